"""The lines that `ear listen --json --heartbeat` prints."""

import json
from dataclasses import dataclass


@dataclass(frozen=True)
class Event:
    name: str
    moving: bool
    unix_time: float
    word: str | None = None
    code: int | None = None
    amount: int | None = None

    @property
    def phrase(self) -> str | None:
        """The word with its amount, such as "left 90"."""
        return self.word if self.word is None or self.amount is None else f"{self.word} {self.amount}"


def parse(line: str) -> Event | None:
    """Gives None for a line that is not as `ear` prints them."""
    try:
        fields = json.loads(line)
        event = Event(
            fields["event"], fields["moving"], fields["unixTime"],
            fields.get("word"), fields.get("code"), fields.get("amount"))
    except (ValueError, KeyError, TypeError):
        return None

    is_sound = (
        type(event.name) is str
        and type(event.moving) is bool
        and type(event.unix_time) in (int, float)
        and (event.word is None or type(event.word) is str)
        and all(number is None or type(number) is int and number >= 0 for number in (event.code, event.amount)))
    return event if is_sound else None
