"""The node's parameters, and their checks."""

import os
import shlex
from collections.abc import Mapping
from dataclasses import dataclass

HEARTBEAT_SECONDS = 0.1

DEFAULTS: Mapping[str, object] = {
    "ear": "ear",
    "model": "drive",
    "arguments": "",
    "speed": 0.2,
    "turn_rate": 0.8,
    "timeout": 0.5,
    "stamped": True,
    "frame_id": "base_link",
    "forward_codes": [1, 6],
    "back_codes": [2],
    "left_codes": [3],
    "right_codes": [4],
    "speed_codes": [10],
}

# The signs of the linear and the angular velocity. In ROS, a turn to the left is positive.
_DIRECTIONS = {"forward_codes": (1, 0), "back_codes": (-1, 0), "left_codes": (0, 1), "right_codes": (0, -1)}


class UserError(Exception):
    """Something that the user can mend. Its text gives the cause and the remedy."""


@dataclass(frozen=True)
class Settings:
    command: list[str]
    speed: float
    turn_rate: float
    timeout: float
    stamped: bool
    frame_id: str
    directions: Mapping[int, tuple[int, int]]
    speed_codes: frozenset[int]


def read_settings(given: Mapping[str, object]) -> Settings:
    values = {**DEFAULTS, **given}
    meanings = _meanings(values)
    stamped = values["stamped"]
    if not isinstance(stamped, bool):
        raise _refusal(values, "stamped", "true for TwistStamped or false for Twist")

    return Settings(
        command=_command(values),
        speed=_number(values, "speed", 0.01, 10, "meters a second"),
        turn_rate=_number(values, "turn_rate", 0.01, 6.3, "radians a second"),
        timeout=_number(values, "timeout", 2 * HEARTBEAT_SECONDS, 2, "seconds"),
        stamped=stamped,
        frame_id=_text(values, "frame_id", "the name of the robot's frame, such as base_link"),
        directions={code: _DIRECTIONS[name] for code, name in meanings.items() if name in _DIRECTIONS},
        speed_codes=frozenset(code for code, name in meanings.items() if name == "speed_codes"),
    )


def _command(values: Mapping[str, object]) -> list[str]:
    ear = _text(values, "ear", "the path of the program ear")
    model = _text(values, "model", "a shipped model, such as drive, or the path of an .earmodel file")
    # A shell leaves the ~ in model:=~/my.earmodel as it is.
    return [
        os.path.expanduser(ear), "listen", "--json", "--heartbeat", str(HEARTBEAT_SECONDS),
        "--model", os.path.expanduser(model), *_arguments(values),
    ]


def _arguments(values: Mapping[str, object]) -> list[str]:
    text = values["arguments"]
    if not isinstance(text, str):
        raise _refusal(values, "arguments", "one text with options of 'ear listen', such as \"--input 2\"")
    try:
        arguments = shlex.split(text)
    except ValueError:
        raise _refusal(values, "arguments", "a text whose quotes are closed, with no backslash at its end") from None

    for option in (argument.partition("=")[0] for argument in arguments):
        if option in ("--json", "--heartbeat", "--model", "-m"):
            raise UserError(
                f"The parameter 'arguments' has {option}, which the node gives by itself. Leave it out."
                + (" The parameter 'model' chooses the model." if option in ("--model", "-m") else ""))
    return arguments


def _meanings(values: Mapping[str, object]) -> dict[int, str]:
    """Finds, for each code, the parameter that lists it."""
    meanings: dict[int, str] = {}
    for name in (*_DIRECTIONS, "speed_codes"):
        value = values[name]
        # ROS gives an empty list as None.
        for code in [] if value is None else value if isinstance(value, list) else [value]:
            if type(code) is not int or not 0 <= code <= 255:
                raise _refusal(values, name, f"a list of codes from 0 to 255, such as {DEFAULTS[name]}")
            if meanings.setdefault(code, name) != name:
                raise UserError(f"The code {code} is in both '{meanings[code]}' and '{name}'. Take it out of one.")
    return meanings


def _number(values: Mapping[str, object], name: str, least: float, most: float, unit: str) -> float:
    value = values[name]
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not least <= value <= most:
        raise _refusal(values, name, f"{unit} from {least} to {most}, such as {DEFAULTS[name]}")
    return float(value)


def _text(values: Mapping[str, object], name: str, wanted: str) -> str:
    value = values[name]
    if not isinstance(value, str) or not value.strip():
        raise _refusal(values, name, wanted)
    return value


def _refusal(values: Mapping[str, object], name: str, wanted: str) -> UserError:
    return UserError(f"The parameter '{name}' cannot be {values[name]!r}. Give {wanted}.")
