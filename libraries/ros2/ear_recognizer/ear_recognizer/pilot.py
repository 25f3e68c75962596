"""Decides which velocity to publish, and when. It reads no clock and knows nothing of ROS."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from .events import Event
from .settings import Settings

REPEAT_SECONDS = 0.05
FULL_SPEED = 9

# A network loses messages, so a stop is sent twice, and for a second if it ends a motion.
IDLE_ZEROS = 2
ENDING_ZEROS = 20


class Velocity(NamedTuple):
    linear: float
    angular: float


ZERO = Velocity(0.0, 0.0)


@dataclass(frozen=True)
class _Motion:
    command: Event
    velocity: Velocity
    ends_at: float


class Pilot:
    """In all methods, `now` is a steady clock's seconds, and `unix_now` the time of day, by which lines are dated."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._level = FULL_SPEED
        self._stop_code: int | None = None
        self._unknown_codes: set[int | None] = set()
        self._asked: Event | None = None
        self._motion: _Motion | None = None
        self._trusted_until = -math.inf
        self._zeros_left = 0
        self._due_at = -math.inf
        self.warnings: list[str] = []

    @property
    def is_moving(self) -> bool:
        return self._motion is not None

    @property
    def is_quiet(self) -> bool:
        """Nothing is left to publish, so another controller has the robot to itself."""
        return self._motion is None and self._zeros_left == 0

    def is_fresh(self, event: Event, unix_now: float) -> bool:
        # A line from the future means that the clock was set back, so its age is unknown.
        return abs(unix_now - event.unix_time) < self._settings.timeout

    def is_spoken_stop(self, event: Event) -> bool:
        return event.name == "command" and event.code == self._stop_code

    def hear(self, event: Event | None, now: float, unix_now: float) -> None:
        """Takes the next line, which is None if it could not be read."""
        self._expire(now)
        if event is None:
            self._halt("A line from ear could not be read. Check that ear and this package are of the same release.")
            return

        if event.name == "boot":
            self._stop_code = event.code

        if self.is_spoken_stop(event):
            self.stop()
        elif not self.is_fresh(event, unix_now):
            # A stop may be waiting behind it.
            self._halt("A line from ear was too old. The computer may be too busy, or its clock was set.")
            if event.name == "command":
                self.warnings.append(f"'{event.phrase}' came too late, and was not obeyed. Say it again.")
        else:
            self._follow(event, now, unix_now)

    def stop(self) -> None:
        """Publishes zero even if this pilot has started no motion."""
        self._halt()
        self._zeros_left = max(self._zeros_left, IDLE_ZEROS)
        self._due_at = -math.inf

    def take_velocity(self, now: float) -> Velocity | None:
        """Gives what must be published now, if anything."""
        self._expire(now)
        if self.is_quiet or now < self._due_at:
            return None

        self._due_at = now + REPEAT_SECONDS
        if self._motion is not None:
            return self._motion.velocity
        self._zeros_left -= 1
        return ZERO

    def patience(self, now: float) -> float:
        """Gives the seconds that may pass before `take_velocity` is called again."""
        if self.is_quiet:
            return REPEAT_SECONDS
        ends_at = math.inf if self._motion is None else min(self._motion.ends_at, self._trusted_until)
        return max(0.0, min(self._due_at, ends_at) - now)

    def _follow(self, event: Event, now: float, unix_now: float) -> None:
        if event.name == "command":
            if event.code in self._settings.directions:
                self._asked = event
            elif event.code in self._settings.speed_codes and event.amount and event.amount <= FULL_SPEED:
                self._level = event.amount

        if not event.moving:
            is_cut_short = event.name == "timeout" and self._motion is not None and self._motion.ends_at < math.inf
            self._halt(
                "The motion timeout came before the distance or angle was reached. "
                "For 20 s, give arguments:=\"--set motion-timeout=20\"." if is_cut_short else None)
        elif event.name == "heartbeat":
            self._trusted_until = now + self._settings.timeout - max(0.0, unix_now - event.unix_time)
            self._confirm(event, now, unix_now)

    def _confirm(self, beat: Event, now: float, unix_now: float) -> None:
        # A command's own line does not tell whether its word is a motion. The next heartbeat does.
        asked, self._asked = self._asked, None
        if asked is not None and _is_same(asked, beat) and self.is_fresh(asked, unix_now):
            self._start(asked, now)
        elif self._motion is not None and not _is_same(self._motion.command, beat):
            # Whoever said it no longer wanted what the robot was doing.
            self._halt(f"'{beat.phrase}' was not obeyed.")

        if beat.code not in self._settings.directions and beat.code not in self._unknown_codes:
            self._unknown_codes.add(beat.code)
            self.warnings.append(
                f"'{beat.word}' has no direction. Add its code, {beat.code}, to forward_codes or another such list.")

    def _start(self, command: Event, now: float) -> None:
        assert command.code is not None
        forward, left = self._settings.directions[command.code]
        speed = self._settings.speed * self._level / FULL_SPEED
        if command.amount is None:
            seconds = math.inf
        else:
            seconds = math.radians(command.amount) / self._settings.turn_rate if left else command.amount / speed

        self._motion = _Motion(command, Velocity(forward * speed, left * self._settings.turn_rate), now + seconds)
        self._due_at = -math.inf

    def _expire(self, now: float) -> None:
        if self._motion is None:
            return
        if now >= self._trusted_until:
            self._halt("The heartbeat of ear was missed. If the computer is only busy, raise the parameter 'timeout'.")
        elif now >= self._motion.ends_at:
            # A command that waits for its heartbeat is still good.
            self._end_motion()

    def _halt(self, why: str | None = None) -> None:
        self._asked = None
        if self._motion is not None:
            self._end_motion()
            if why is not None:
                self.warnings.append(f"Stopped. {why}")

    def _end_motion(self) -> None:
        self._motion = None
        self._zeros_left = ENDING_ZEROS
        self._due_at = -math.inf


def _is_same(command: Event, beat: Event) -> bool:
    return (command.word, command.code, command.amount) == (beat.word, beat.code, beat.amount)
