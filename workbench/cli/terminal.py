"""Standard error: messages, and a progress bar for work that turns out to be long."""

import errno
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING

from workbench.progress import Progress

if TYPE_CHECKING:
    from rich import progress as bars

_SECONDS_BEFORE_A_BAR = 0.5
_MAX_CAVEATS_SHOWN = 10
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")

SUMMARY_MAY_HELP = "--strategy summary may find the remaining answers."


def printable(text: str) -> str:
    """Messages quote users' files, which must not be able to drive the terminal."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def note(message: str) -> None:
    print(printable(message), file=sys.stderr)


def reader_has_left(error: BaseException) -> bool:
    """Whether that is the cause, as when `head` has what it wanted. All further output is then dropped."""
    if not isinstance(error, BrokenPipeError):
        # Windows calls it an invalid argument, as it does much else. Only a closed pipe refuses another write too.
        if not (isinstance(error, OSError) and error.errno == errno.EINVAL):
            return False
        with suppress(OSError):
            print(flush=True)
            return False
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python would complain when it flushes at exit
    return True


def note_caveats(
    heading: str, caveats: Sequence[str], rest: str = "`winnow check` lists all that is not used."
) -> None:
    if caveats:
        note(f"{heading}:")
    for caveat in caveats[:_MAX_CAVEATS_SHOWN]:
        note(f"  {caveat}")
    if (more := len(caveats) - _MAX_CAVEATS_SHOWN) > 0:
        note(f"  and {more:,} more. {rest}")


@contextmanager
def working() -> Iterator[Progress]:
    """A handle that shows a bar on a terminal, and that Ctrl+C cancels."""
    with ExitStack() as stack:
        progress = Progress(stack.enter_context(_Bar()).update if sys.stderr.isatty() else None)
        yield stack.enter_context(cancelled_by_signals(progress))


@contextmanager
def cancelled_by_signals(progress: Progress) -> Iterator[Progress]:
    def interrupt(*_: object) -> None:
        if progress.cancelled:  # the first did not help
            raise KeyboardInterrupt
        progress.cancel()

    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                stack.callback(signal.signal, number, signal.signal(number, interrupt))
        yield progress


class _Bar:
    def __init__(self) -> None:
        self._state: tuple[str, int, int | None] = ("Starting", 0, None)
        self._finished = threading.Event()
        self._thread = threading.Thread(target=self._draw, daemon=True)

    def __enter__(self) -> "_Bar":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._finished.set()
        self._thread.join()

    def update(self, stage: str, done: int, total: int | None) -> None:
        self._state = stage, done, total

    def _draw(self) -> None:
        if self._finished.wait(_SECONDS_BEFORE_A_BAR):
            return
        with rich_bar() as bar:
            shown, task = None, None
            while not self._finished.is_set():
                stage, done, total = self._state
                if task is None or shown != (stage, total):
                    if task is not None:
                        bar.remove_task(task)
                    shown, task = (stage, total), bar.add_task(stage, total=total)
                bar.update(task, completed=done, refresh=True)
                self._finished.wait(0.1)


def rich_bar() -> "bars.Progress":
    from rich import progress as bars
    from rich.console import Console

    return bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
