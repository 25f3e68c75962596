"""Runs `ear`, and reads its lines without ever waiting for the end of one."""

import os
import select
import subprocess

from .settings import UserError

_PIPE_BYTES = 65536
_ENDING_SECONDS = 3


class EarProcess:
    def __init__(self, command: list[str]) -> None:
        try:
            # It shares our standard input and error, so sound can be piped in and its messages are seen.
            self._process = subprocess.Popen(command, stdout=subprocess.PIPE)
        except OSError as error:
            raise UserError(
                f"'{command[0]}' could not be started: {error.strerror}. "
                "Install ear, or give its full path as the parameter 'ear'.") from None
        assert self._process.stdout is not None
        self._output = self._process.stdout
        self._unfinished = b""

    def read(self, seconds: float) -> list[str] | None:
        """Gives the lines that have come, after waiting at most so long for any, or None when the output has ended."""
        if not select.select([self._output], [], [], seconds)[0]:
            return []
        block = os.read(self._output.fileno(), _PIPE_BYTES)
        if not block:
            return None
        *lines, self._unfinished = (self._unfinished + block).split(b"\n")
        return [line.decode(errors="replace") for line in lines]

    def close(self) -> int:
        """Ends `ear` if it still runs, and gives its exit code."""
        self._process.terminate()
        try:
            self._process.wait(_ENDING_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
        self._output.close()
        return self._process.wait()
