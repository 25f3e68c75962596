import pytest
from rig import Rig, Script, line

STARTED = (0.1, 0.2, 0)


def going():
    return Script().say("go").beat(1)


@pytest.mark.parametrize("word, linear, angular", [
    ("up", 0.2, 0), ("go", 0.2, 0), ("back", -0.2, 0), ("left", 0, 0.8), ("right", 0, -0.8)])
def test_a_word_moves_from_its_heartbeat_until_the_stop(word, linear, angular):
    rig = Rig(Script().say(word).beat(1).hang(0.02).say("stop").beat(2)).run()
    assert rig.changes() == [(0.1, linear, angular), (1.02, 0, 0)]
    assert rig.warnings == []


def test_a_motion_is_repeated_twenty_times_a_second():
    times = [at for at, velocity in Rig(going().hang(0.01)).run().velocities if velocity.linear]
    assert times == pytest.approx([0.1 + 0.05 * count for count in range(19)])


def test_an_amount_is_an_angle_or_a_distance():
    assert Rig(Script().say("left", 90).beat(4)).run().changes() == [(0.1, 0, 0.8), (2.063, 0, 0)]
    assert Rig(Script().say("back", 2).beat(6), speed=0.5).run().changes() == [(0.1, -0.5, 0), (4.1, 0, 0)]


def test_an_amount_of_zero_halts_and_moves_nothing():
    assert Rig(going().say("left", 0).beat(1)).run().changes() == [STARTED, (1.1, 0, 0)]


def test_the_same_turn_can_be_said_twice():
    rig = Rig(Script().say("left", 45).beat(2).say("left", 45).beat(2)).run()
    assert rig.changes() == [(0.1, 0, 0.8), (1.082, 0, 0), (2.1, 0, 0.8), (3.082, 0, 0)]


def test_a_speed_holds_from_the_next_motion_and_leaves_turns_alone():
    rig = Rig(going().say("speed", 3).beat(1).say("go", 1).beat(4).say("left").beat(1), speed=0.9).run()
    assert rig.changes() == [(0.1, 0.9, 0), (2.1, 0.3, 0), (5.433, 0, 0), (6.1, 0, 0.8), (7, 0, 0)]


@pytest.mark.parametrize("level, age", [(None, 0), (0, 0), (10, 0), (3, 0.6)])
def test_a_speed_that_is_no_level_or_is_old_is_ignored(level, age):
    assert Rig(Script().say("speed", level, age).say("go").beat(1)).run().changes()[0] == STARTED


def test_other_codes_can_be_given_a_direction():
    assert Rig(Script().say("climb").beat(1), back_codes=11).run().changes()[0] == (0.1, -0.2, 0)


def test_a_motion_without_a_direction_halts_and_is_explained_once():
    rig = Rig(going().say("climb").beat(1)).run()
    assert rig.changes() == [STARTED, (1.1, 0, 0)]
    assert sum("Add its code, 11," in warning for warning in rig.warnings) == 1


def test_words_that_are_no_motion_change_nothing():
    script = going().say("yes").beat(1).print("rejected", code=9).beat(1).say("left", is_motion=False).beat(1)
    assert Rig(script).run().changes() == [STARTED, (4, 0, 0)]


@pytest.mark.parametrize("why", ["timeout", "fault", "late", "voice", "correction", "exit", "a-later-release's"])
def test_each_of_ears_own_stops_halts_at_once(why):
    assert Rig(going().hang(0.02).halt(why).beat(1)).run().changes() == [STARTED, (1.02, 0, 0)]


def test_a_distance_that_the_timeout_cuts_short_is_explained():
    assert "motion-timeout=20" in Rig(Script().say("go", 9).beat(5).halt("timeout").beat(1)).run().warnings[0]
    assert Rig(Script().say("go").beat(5).halt("timeout").beat(1)).run().warnings == []


def test_a_stop_wins_over_a_motion_that_is_read_with_it():
    assert Rig(Script().say("go").beat(0.1).say("stop").beat(1)).run().changes() == [(0.1, 0, 0)]


@pytest.mark.parametrize("timeout", [0.5, 1])
def test_silence_halts_and_only_a_new_word_starts_again(timeout):
    rig = Rig(going().hang(2).beat(1).say("back").beat(1), timeout=timeout).run()
    assert rig.changes() == [STARTED, (1 + timeout, 0, 0), (4.1, -0.2, 0), (5, 0, 0)]
    assert "heartbeat" in rig.warnings[0]


def test_silence_is_counted_from_when_the_heartbeat_was_written():
    assert Rig(going().beat(0.1, age=0.27).hang(2)).run().changes() == [STARTED, (1.33, 0, 0)]


@pytest.mark.parametrize("age", [0.6, -0.6])
def test_a_line_that_is_old_or_from_the_future_halts_and_starts_nothing(age):
    assert Rig(going().beat(0.1, age).beat(1)).run().changes() == [STARTED, (1.1, 0, 0)]
    rig = Rig(going().say("left", age=age).beat(1)).run()
    assert max(velocity.angular for _, velocity in rig.velocities) == 0
    assert "Say it again" in rig.warnings[-1]


def test_a_word_that_grows_old_before_its_heartbeat_starts_nothing():
    assert Rig(Script().say("go").hang(0.5).beat(1)).run().changes() == [(1.5, 0, 0)]


@pytest.mark.parametrize("text", [
    "", "go", "[]", "5", "null", '{"event":"heartbeat","code":6,"moving":true}', line(1, "rejected", "true"),
    line(1, "command", True, word="go", code=6, amount=-1), line(1, "command", True, word="go", code=6, amount="2"),
    line(1, "command", True, word=6, code=6), line(1, "command", True, word="go", code=[6]),
    line(float("nan"), "rejected", True), line(1, 5, True), '{"event":"wake","moving":true,"unixTime":"now"}'])
def test_a_line_that_cannot_be_read_halts(text):
    rig = Rig(going().hang(0.02).garble(text).beat(1)).run()
    assert rig.changes() == [STARTED, (1.02, 0, 0)]
    assert len(rig.warnings) == 1


def test_the_death_of_ear_is_followed_by_a_second_of_zeros():
    zeros = [at for at, velocity in Rig(going().hang(0.02)).run().velocities if velocity == (0, 0)]
    assert zeros == pytest.approx([1.02 + 0.05 * count for count in range(20)])


def test_the_nodes_own_end_halts():
    assert Rig(going().beat(5), ending_at=1.98).run().changes() == [STARTED, (2, 0, 0)]


def test_an_exception_halts():
    class Failing(Rig):
        def serve(self):
            if self.now > 0.48:
                raise RuntimeError

    rig = Failing(going())
    with pytest.raises(RuntimeError):
        rig.run()
    assert rig.changes() == [STARTED, (0.5, 0, 0)]


def test_while_idle_only_a_spoken_stop_and_the_end_are_published():
    script = Script().beat(1).say("yes").print("rejected", code=9).halt("fault").garble("?").hang(2).beat(1, age=9)
    rig = Rig(script.say("stop", age=9).beat(1)).run()
    assert [(round(at, 3), velocity) for at, velocity in rig.velocities] == [(at, (0, 0)) for at in (4, 4.05, 5, 5.05)]


def test_the_timeout_after_a_finished_turn_disturbs_no_other_controller():
    rig = Rig(Script().say("left", 45).beat(5).halt("timeout").beat(5)).run()
    assert [at for at, _ in rig.velocities if 2.1 < at < 9.9] == []


def test_words_are_published_unless_they_are_old_and_no_stop():
    script = Script().say("left", 90).beat(1).say("yes").print("rejected", code=9).beat(1)
    rig = Rig(script.say("go", age=1).say("stop", age=1)).run()
    assert rig.phrases == ["left 90", "yes", "stop"]
    assert rig.reports == ["boot", "command", "command", "rejected", "command", "command"]
