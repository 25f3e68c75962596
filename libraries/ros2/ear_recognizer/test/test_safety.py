"""Random talk and faults, judged from the lines and the published velocities alone."""

import json
import math
import random

import pytest
from rig import EPOCH, Rig, Script

TIMEOUT = 0.5
SLACK = 1e-5
SIGNS = {1: (1, 0), 6: (1, 0), 2: (-1, 0), 3: (0, 1), 4: (0, -1)}


def random_script(dice):
    script = Script()

    def age():
        return dice.choice([0] * 8 + [dice.uniform(0, 0.45), dice.uniform(0.55, 3), -dice.uniform(0.55, 3)])

    def move():
        script.say(dice.choice(["up", "go", "back", "left", "right"]), dice.choice([None, None, 0, 1, 20, 90]), age())

    def lose_a_line():
        dice.choice([move, lambda: script.say("stop")])()
        script.lines.pop()

    steps = [move] * 5 + [lambda: script.beat(dice.uniform(0, 1.5))] * 8 + [
        lambda: script.beat(0.1, age()),
        lambda: script.hang(dice.uniform(0, 1)),
        lambda: script.say("stop", age=age()),
        lambda: script.say(dice.choice(["yes", "climb", "speed"]), dice.randrange(12), age()),
        lambda: script.say("back", dice.randrange(100, 999), is_motion=False),
        lambda: script.halt(dice.choice(["timeout", "fault", "late"])),
        lambda: script.garble(script.lines[-1][1][:dice.randrange(20)]),
        lose_a_line,
    ]
    for _ in range(60):
        dice.choice(steps)()
    return script


def heard(script):
    """Each line as its arrival, the time that it was written, and its fields. One that demands a halt has none."""
    for at, text in script.lines:
        try:
            fields = json.loads(text)
        except ValueError:
            yield at, at, None
            continue
        written = fields["unixTime"] - EPOCH
        yield at, written, fields if fields["moving"] and abs(at - written) < TIMEOUT else None


def phrase(fields):
    return fields["code"], fields.get("amount")


def allowed_until(lines, now, velocity):
    """The latest time until which the lines justify the velocity that was published now."""
    past = [each for each in lines if each[0] <= now]
    last_halt = max(index for index, (_, _, fields) in enumerate(past) if fields is None)
    since = past[last_halt + 1:]
    beats = [(index, *each) for index, each in enumerate(since) if each[2]["event"] == "heartbeat"]
    assert beats, "It moves after a stop, an old line or a broken one."
    last_beat, _, written, beat = beats[-1]
    commands = [
        index for index, (_, _, fields) in enumerate(since[:last_beat])
        if fields["event"] == "command" and phrase(fields) == phrase(beat)]
    assert commands, "It moves without a fresh command."
    assert SIGNS[beat["code"]] == tuple((part > 0) - (part < 0) for part in velocity)
    assert abs(velocity.linear) <= 0.2 and abs(velocity.angular) <= 0.8

    own = [each for each in beats if each[0] > commands[-1]]
    assert all(phrase(each[3]) == phrase(beat) for each in own), "It has resumed a motion."
    assert all(later[1] < earlier[2] + TIMEOUT + SLACK for earlier, later in zip(own, own[1:])), "It has resumed."
    rate = abs(velocity.linear) or math.degrees(abs(velocity.angular))
    for at, later, fields in lines:
        if now < at < written + TIMEOUT and fields is not None and fields["event"] == "heartbeat":
            written = later
    next_halt = min((at for at, _, fields in lines if at > now and fields is None), default=math.inf)
    return min(written + TIMEOUT, own[0][1] + beat.get("amount", math.inf) / rate, next_halt)


@pytest.mark.parametrize("seed", range(4))
def test_it_never_moves_without_a_fresh_command_and_halts_in_time(seed):
    dice, moves = random.Random(seed), 0
    for _ in range(25):
        script = random_script(dice)
        rig = Rig(script, ending_at=dice.uniform(5, 40)).run()
        lines = list(heard(script))
        assert rig.velocities[-1][1] == (0, 0)
        # A velocity holds until the next message.
        for (at, velocity), (next_at, _) in zip(rig.velocities, rig.velocities[1:]):
            if velocity != (0, 0):
                moves += 1
                assert next_at <= min(allowed_until(lines, at, velocity), script.now, at + 0.05) + SLACK

    assert moves > 1000, "A node that never moves would pass too."
