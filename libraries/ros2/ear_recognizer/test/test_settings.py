from pathlib import Path

import pytest

from ear_recognizer.settings import UserError, read_settings


def test_the_command_has_the_model_and_the_arguments():
    settings = read_settings({"ear": "~/ear", "model": "~/my.earmodel", "arguments": "--input 'USB Audio'"})
    assert settings.command == [
        str(Path.home() / "ear"), "listen", "--json", "--heartbeat", "0.1",
        "--model", str(Path.home() / "my.earmodel"), "--input", "USB Audio"]


def test_a_whole_number_becomes_the_float_that_a_message_needs():
    assert type(read_settings({"turn_rate": 1}).turn_rate) is float


@pytest.mark.parametrize("nothing", [[], None])
def test_a_direction_can_be_turned_off(nothing):
    assert sorted(read_settings({"back_codes": nothing}).directions) == [1, 3, 4, 6]


@pytest.mark.parametrize("name, value", [
    ("speed", 0), ("speed", -0.2), ("speed", "fast"), ("speed", True), ("speed", float("nan")), ("speed", 11),
    ("turn_rate", 45), ("timeout", 0.1), ("timeout", 60), ("stamped", "maybe"), ("frame_id", 3), ("ear", " "),
    ("model", None), ("arguments", ["--input", "2"]), ("arguments", "--input 'USB"), ("left_codes", ["left"]),
    ("left_codes", [256]), ("left_codes", [-1]), ("speed_codes", 1.5)])
def test_a_bad_value_is_named_with_a_remedy(name, value):
    with pytest.raises(UserError, match=f"^The parameter '{name}' cannot be .+\\. Give .+\\.$"):
        read_settings({name: value})


def test_a_code_cannot_have_two_meanings():
    with pytest.raises(UserError, match="The code 3 is in both 'back_codes' and 'left_codes'"):
        read_settings({"back_codes": [2, 3]})


@pytest.mark.parametrize("arguments", ["--heartbeat 9", "--heartbeat=9", "--input 2 -m rover", "--json"])
def test_the_nodes_own_options_are_refused(arguments):
    with pytest.raises(UserError, match="Leave it out"):
        read_settings({"arguments": arguments})
