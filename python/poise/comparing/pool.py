"""Runs commands side by side, and stops them in order when told to."""

import ctypes
import signal
import subprocess
import tempfile
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from typing import IO

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGUSR1)
_PR_SET_PDEATHSIG = 1


@dataclass
class Outcome:
    status: int
    output: str
    errors: str

    @property
    def reason(self) -> str:
        if self.status < 0:
            return f"ended by signal {-self.status} ({signal.strsignal(-self.status)})"
        message = self.errors.rpartition("poise: error: ")[2].strip()
        return message or f"ended with exit status {self.status}"


def _end_with_parent() -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, int(signal.SIGTERM))


def _contents(file: IO[bytes]) -> str:
    with file:
        file.seek(0)
        return file.read().decode(errors="replace")


class _Child:
    def __init__(self, command: Sequence[str]) -> None:
        self._output = tempfile.TemporaryFile()
        self._errors = tempfile.TemporaryFile()
        # In a session of its own it gets Ctrl-C once, from the pool, and not from the terminal too.
        self.process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=self._output, stderr=self._errors,
            start_new_session=True, preexec_fn=_end_with_parent)

    def outcome(self) -> Outcome:
        return Outcome(self.process.wait(), _contents(self._output), _contents(self._errors))


class Pool(ExitStack):
    """While it is entered, a first signal asks the children to stop, and a second kills them."""

    def __init__(self, size: int) -> None:
        super().__init__()
        self.interrupted = False
        self._size = size
        self._running: dict[int, _Child] = {}

    def __enter__(self) -> "Pool":
        for number in _SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                self.callback(signal.signal, number, signal.signal(number, self._stop))
        return self

    def _stop(self, *_: object) -> None:
        for child in self._running.values():
            child.process.send_signal(signal.SIGKILL if self.interrupted else signal.SIGTERM)
        self.interrupted = True

    def run(self, commands: Sequence[Sequence[str]]) -> Iterator[tuple[int, Outcome]]:
        """Yields each command's index and outcome as it ends. None starts after a signal."""
        waiting = deque(enumerate(commands))
        while self._running or (waiting and not self.interrupted):
            while waiting and len(self._running) < self._size and not self.interrupted:
                index, command = waiting.popleft()
                self._running[index] = _Child(command)
                if self.interrupted:  # while it was being started
                    self._running[index].process.terminate()
            time.sleep(0.03)
            for index in [i for i, c in self._running.items() if c.process.poll() is not None]:
                yield index, self._running.pop(index).outcome()
