import json
import signal
import sys
import time
from pathlib import Path

import pytest

import follow

NOW = 1_800_000_000


def line(event, code, age=0):
    return json.dumps({"event": event, "code": code, "moving": code != 5, "unixTime": NOW - age})


class Reader:
    """Runs the example with a clock that stands still, and with signals that come only when a test sends them."""

    def __init__(self, monkeypatch):
        self.codes, self.alarms, self.handlers = [], [], {}
        self._monkeypatch = monkeypatch

    def read(self, lines):
        with self._monkeypatch.context() as patch:
            patch.setattr(time, "time", lambda: NOW)
            patch.setattr(signal, "alarm", self.alarms.append)
            patch.setattr(signal, "signal", self.handlers.__setitem__)
            patch.setattr(sys, "stdin", lines)
            follow.follow(self.codes.append)
        return self.codes


@pytest.fixture
def reader(monkeypatch):
    return Reader(monkeypatch)


def test_it_follows_the_heartbeat_and_stops_at_once(reader):
    lines = [line("command", 3), line("heartbeat", 3), line("rejected", 9), line("command", 7), line("timeout", 5)]
    assert reader.read(lines) == [3, 5, 5]


def test_the_end_of_the_output_is_a_stop(reader):
    assert reader.read([line("heartbeat", 1)]) == [1, 5]


@pytest.mark.parametrize("age", [0.6, -0.6])
def test_a_line_that_is_old_or_from_the_future_is_a_stop(reader, age):
    assert reader.read([line("heartbeat", 1, 0.4), line("heartbeat", 2, age)]) == [1, 5, 5]


def test_a_broken_line_ends_it_with_a_stop(reader):
    with pytest.raises(ValueError):
        reader.read([line("heartbeat", 1), '{"event":', line("heartbeat", 2)])
    assert reader.codes == [1, 5]


@pytest.mark.parametrize("ending, outcome", [
    (signal.SIGALRM, "ear fell silent."), (signal.SIGINT, 0), (signal.SIGTERM, 0), (signal.SIGHUP, 0)])
def test_silence_or_a_signal_ends_it_with_a_stop(reader, ending, outcome):
    def lines():
        yield from [line("heartbeat", 1)] * 2
        reader.handlers[ending](ending, None)

    with pytest.raises(SystemExit) as ended:
        reader.read(lines())
    assert (reader.codes, reader.alarms, ended.value.code) == ([1, 1, 5], [1, 1, 0], outcome)


def test_the_manual_lists_the_file():
    source = Path(follow.__file__)
    assert f"```python\n{source.read_text()}```\n" in (source.parents[2] / "docs/python.md").read_text()
