import json
import signal
import sys
import time
from collections.abc import Callable

STOP = 5


def follow(drive: Callable[[int], None]) -> None:
    for ending in signal.SIGALRM, signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        signal.signal(ending, lambda number, _: sys.exit("ear fell silent." if number == signal.SIGALRM else 0))
    try:
        for event in map(json.loads, sys.stdin):
            signal.alarm(1)  # A second without a line means that ear hangs.
            if not event["moving"] or abs(time.time() - event["unixTime"]) > 0.5:
                drive(STOP)  # A stop may be waiting behind an old line.
            elif event["event"] == "heartbeat":
                drive(event["code"])
    finally:
        signal.alarm(0)
        drive(STOP)


if __name__ == "__main__":
    follow(lambda code: print(code, flush=True))  # Drive your motors here.
