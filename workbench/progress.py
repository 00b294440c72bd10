"""The handle through which long work reports how far it is, and learns that it should stop."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import TypeVar

from workbench.errors import CancelledError

_T = TypeVar("_T")


class Progress:
    """Pass one to any long call. `cancel` may be called from another thread.

    `listener(stage, done, total)` is called on the working thread; `total` is None where it is unknown.
    """

    def __init__(self, listener: Callable[[str, int, int | None], None] | None = None) -> None:
        self._listener = listener
        self._stage = ""
        self._done = 0
        self._total: int | None = None
        self._stopped_because: str | None = None
        self._interrupts: list[Callable[[], None]] = []

    def cancel(self, reason: str = "Cancelled.") -> None:
        """Make the work raise `CancelledError` as soon as it can, inside the database too."""
        self._stopped_because = self._stopped_because or reason
        for interrupt in tuple(self._interrupts):
            interrupt()

    @property
    def cancelled(self) -> bool:
        return self._stopped_because is not None

    def check(self) -> None:
        if self._stopped_because is not None:
            raise CancelledError(self._stopped_because)

    def start(self, stage: str, total: int | None = None) -> None:
        self._stage, self._done, self._total = stage, 0, total
        self.advance(0)

    def advance(self, amount: int = 1) -> None:
        self.check()
        self._done += amount
        if self._listener:
            self._listener(self._stage, self._done, self._total)

    def through(self, items: Iterable[_T], stage: str, total: int | None = None) -> Iterator[_T]:
        """The same items, counted as a stage of the work."""
        self.start(stage, total)
        rest = iter(items)
        while some := list(islice(rest, 1000)):
            yield from some
            self.advance(len(some))

    @contextmanager
    def interrupting(self, interrupt: Callable[[], None]) -> Iterator[None]:
        """Within the block, `cancel` also calls `interrupt`: for work that cannot stop to `check`."""
        self._interrupts.append(interrupt)
        try:
            self.check()
            yield
        finally:
            self._interrupts.remove(interrupt)

    @contextmanager
    def holding(self, lock: "threading.RLock") -> Iterator[None]:
        """Take `lock` for the block. The wait for it can be cancelled."""
        while not lock.acquire(timeout=0.05):
            self.check()
        try:
            yield
        finally:
            lock.release()

    @contextmanager
    def time_limit(self, seconds: float | None) -> Iterator[None]:
        """Cancel the work in the block if it takes longer than `seconds`."""
        if seconds is None:
            yield
            return
        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self.cancel, [f"Timed out after {seconds:g} s."])
        timer.daemon = True
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
