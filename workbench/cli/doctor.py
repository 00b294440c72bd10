"""`winnow doctor`. Each line is printed at once, so that a crash shows what it was trying."""

import io
from argparse import Namespace
from collections.abc import Iterator
from contextlib import redirect_stderr
from itertools import chain
from pathlib import Path

from workbench.cli.main import DONE, UNFINISHED
from workbench.cli.terminal import printable, rich_bar
from workbench.endpoint.doctor import endpoint_trial
from workbench.measuring.doctor import measuring_trial
from workbench.progress import Progress
from workbench.project.doctor import Diagnosis, Trial, attempt, describe, system, trials


def doctor(arguments: Namespace) -> int:
    diagnosis = Diagnosis(system(), [])
    print(printable(describe(diagnosis.system)), end="\n\n", flush=True)
    for trial in chain(trials(arguments.db, Progress()), _other_trials(), _window_trials()):
        diagnosis.trials.append(trial)
        print(printable(str(trial)), flush=True)
    print(f"\n{diagnosis.verdict}")
    return DONE if diagnosis.passed else UNFINISHED


def _other_trials() -> Iterator[Trial]:
    def draw(_: Path) -> None:
        with redirect_stderr(io.StringIO()):
            bar = rich_bar()
            bar.add_task("Café", total=2)
            bar.console.print(bar.get_renderable())

    yield endpoint_trial()
    yield measuring_trial()
    yield attempt("progress bars", draw)


def _window_trials() -> Iterator[Trial]:
    def start(_: Path) -> None:
        from workbench.gui.app import try_window

        try_window()

    yield (started := attempt("the window", start))
    if started.passed:
        from workbench.gui.doctor import window_trials

        yield from window_trials()
