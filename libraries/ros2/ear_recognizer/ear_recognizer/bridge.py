"""The node's loop: lines in, velocities and words out."""

from collections.abc import Callable
from typing import Protocol

from .events import parse
from .pilot import Pilot, Velocity
from .settings import Settings


class Lines(Protocol):
    def read(self, seconds: float) -> list[str] | None: ...


class Clock(Protocol):
    """The part of the module `time` that is used. A simulator's clock would not do, as it can be paused."""

    def monotonic(self) -> float: ...

    def time(self) -> float: ...

    def sleep(self, seconds: float, /) -> None: ...


class Outlet(Protocol):
    def drive(self, velocity: Velocity) -> None: ...

    def say(self, phrase: str) -> None: ...

    def report(self, line: str) -> None: ...

    def warn(self, warning: str) -> None: ...

    def serve(self) -> None: ...


def run(settings: Settings, ear: Lines, outlet: Outlet, clock: Clock, is_ending: Callable[[], bool]) -> None:
    """Runs until `ear` ends or the node is asked to. However it ends, the last velocity is zero."""
    pilot = Pilot(settings)

    def drive() -> None:
        if (velocity := pilot.take_velocity(clock.monotonic())) is not None:
            outlet.drive(velocity)

    try:
        while (lines := ear.read(pilot.patience(clock.monotonic()))) is not None and not is_ending():
            # All lines are heard before any is acted on, so a stop wins over a motion that came with it.
            events = [parse(line) for line in lines]
            for event in events:
                pilot.hear(event, clock.monotonic(), clock.time())
            drive()

            for line, event in zip(lines, events):
                if event is None or event.name == "heartbeat":
                    continue
                outlet.report(line)
                # A phrase has no date, so whoever gets it could not tell that it is old.
                if event.phrase is not None and (pilot.is_fresh(event, clock.time()) or pilot.is_spoken_stop(event)):
                    outlet.say(event.phrase)

            # A frozen terminal blocks whoever logs, which must not happen while the robot moves.
            while pilot.warnings and not pilot.is_moving:
                outlet.warn(pilot.warnings.pop(0))
            outlet.serve()
    finally:
        pilot.stop()
        while not pilot.is_quiet:
            clock.sleep(pilot.patience(clock.monotonic()))
            drive()
