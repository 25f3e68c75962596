"""Runs the node's loop in simulated time, with a script in the place of `ear` and a record in the place of ROS."""

import json

from ear_recognizer import bridge
from ear_recognizer.settings import read_settings

EPOCH = 1_800_000_000
CODES = {"up": 1, "back": 2, "left": 3, "right": 4, "stop": 5, "go": 6, "yes": 7, "speed": 10, "climb": 11}


def line(at, event, moving, **fields):
    present = {name: value for name, value in fields.items() if value is not None}
    return json.dumps({"event": event, **present, "moving": moving, "unixTime": EPOCH + at})


class Script:
    """What `ear` prints, as pairs of the time at which a line arrives and the line."""

    def __init__(self):
        self.now = 0.0
        self.lines = []
        self.motion = None
        self.halt("boot")

    def print(self, event, age=0.0, **fields):
        self.lines.append((self.now, line(self.now - age, event, self.motion is not None, **fields)))
        return self

    def say(self, word, amount=None, age=0.0, is_motion=None):
        said = {"word": word, "code": CODES[word], "amount": amount}
        if word == "stop":
            self.motion = None
        elif word not in ("yes", "speed") if is_motion is None else is_motion:
            self.motion = said
        return self.print("command", age, **said)

    def halt(self, why):
        self.motion = None
        return self.print(why, code=5)

    def beat(self, seconds, age=0.0):
        for _ in range(round(seconds * 10)):
            self.now += 0.1
            self.print("heartbeat", age, **(self.motion or {"code": 5}))
        return self

    def hang(self, seconds):
        self.now += seconds
        return self

    def garble(self, text):
        self.lines.append((self.now, text))
        return self


class Rig:
    """The script's output ends at its last moment, as if `ear` had died."""

    def __init__(self, script, ending_at=float("inf"), **parameters):
        self.now = 0.0
        self.velocities, self.phrases, self.reports, self.warnings = [], [], [], []
        self._waiting, self._dies_at = list(script.lines), script.now
        self._ending_at, self._settings = ending_at, read_settings(parameters)

    def run(self):
        bridge.run(self._settings, self, self, self, lambda: self.now >= self._ending_at)
        return self

    def changes(self):
        """The time, linear and angular velocity of each message that differs from the one before."""
        before = [None] + [velocity for _, velocity in self.velocities]
        return [
            (round(at, 3), round(velocity.linear, 3), round(velocity.angular, 3))
            for (at, velocity), last in zip(self.velocities, before) if velocity != last]

    def read(self, seconds):
        if not self._waiting and self.now >= self._dies_at:
            return None
        next_at = self._waiting[0][0] if self._waiting else self._dies_at
        self.now = max(self.now, min(self.now + seconds, next_at))
        lines = []
        while self._waiting and self._waiting[0][0] <= self.now:
            lines.append(self._waiting.pop(0)[1])
        return lines

    def monotonic(self):
        return self.now

    def time(self):
        return EPOCH + self.now

    def sleep(self, seconds):
        self.now += seconds

    def drive(self, velocity):
        self.velocities.append((self.now, velocity))

    def say(self, phrase):
        self.phrases.append(phrase)

    def report(self, text):
        self.reports.append(json.loads(text)["event"])

    def warn(self, warning):
        assert not self.velocities or self.velocities[-1][1] == (0, 0), "Logging may block, so it must wait for a stop."
        self.warnings.append(warning)

    def serve(self):
        pass
