"""How long the window stops answering while it works, and how soon Cancel takes effect.

Run it with `python -m workbench.gui.stalls`. It is for maintainers, and no part of the public interface.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from random import Random
from time import perf_counter

from PySide6.QtCore import QEventLoop, Qt, QTimer

from workbench.bench.classification import write_classes
from workbench.bench.generate import generate
from workbench.bench.measure import print_header, print_row
from workbench.formats.tables import DETECT
from workbench.gui.app import make_window, settle
from workbench.gui.data.import_dialog import ImportDialog
from workbench.gui.request import Request
from workbench.gui.shell.window import Window
from workbench.project.import_draft import ImportDraft
from workbench.project.project import Project

_Step = Callable[[], object]
# Cyclic, with hardly any rows, so that all its time is spent inside the database.
_SLOW_QUERY = """q(?d) <- memberOf(?a, ?d), UndergraduateStudent(?a), takesCourse(?a, ?c), takesCourse(?b, ?c),
    memberOf(?b, ?e), subOrganizationOf(?e, ?u), subOrganizationOf(?d, ?u), memberOf(?p, ?e), Professor(?p),
    publicationAuthor(?w, ?p), publicationAuthor(?w, ?s), GraduateStudent(?s), memberOf(?s, ?d)"""


def _wait(milliseconds: int) -> None:
    QTimer.singleShot(milliseconds, (loop := QEventLoop()).quit)
    loop.exec()


def _measure(window: Window, title: str, steps: Iterable[_Step], pause: int = 16) -> None:
    """A timer asks to be called every 2 ms. The longest that it has to wait is the worst stall."""
    beats = [perf_counter()]
    timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append(perf_counter()))
    timer.start()
    for step in steps:
        step()
        _wait(pause)
    settle(window)
    timer.stop()
    gaps = sorted(later - earlier for earlier, later in pairwise(beats))
    print_row([title, f"{beats[-1] - beats[0]:.1f} s", f"{gaps[-1] * 1000:.0f} ms", sum(gap > 0.1 for gap in gaps)])


def _cancelling(window: Window, title: str, start: _Step, stage: str) -> str:
    start()
    tasks = window.context.tasks
    while not any(task.stage == stage for task in tasks.running):
        if not tasks.running:
            raise AssertionError(f"{title} ended before it could be cancelled")
        _wait(5)
    _wait(300)
    (task,) = (task for task in tasks.running if task.stage == stage)
    began = perf_counter()
    window.status.cancel.click()
    while task in tasks.running:
        _wait(1)
    seconds = perf_counter() - began
    settle(window)
    return f"Cancelling {title} took {seconds * 1000:.0f} ms."


def _universities(window: Window, folder: Path, count: int, db: str) -> list[str]:
    generate(folder / "generated", count).close()
    project = Project.temporary(folder / "generated/university.ofn", db=db)
    window.saving.replace_project(project)
    window.show_workspace("data")
    settle(window)
    dialog = ImportDialog(
        window, window.context, ImportDraft(dict.fromkeys(sorted((folder / "generated/data").iterdir()), DETECT))
    )
    cancels = [
        _cancelling(window, f"an import in the stage {stage}", dialog.start, stage)
        for stage in ("Importing", "Grouping individuals")
    ]
    _measure(window, f"Importing {count} universities", [dialog.start])
    dialog.reject()

    _measure(window, "Running q1", [lambda: window.run_query(str(folder / "generated/queries/q1.cq"))])
    page = window.query.page
    assert page is not None
    page.results.tabs.setCurrentWidget(grid := page.results.answers)
    bar, random = grid.verticalScrollBar(), Random(0)
    places = [*range(0, 9_000, 30), *(random.randrange(bar.maximum()) for _ in range(300))]
    _measure(
        window, f"Scrolling its {grid.model().rowCount():,} answers", (partial(bar.setValue, place) for place in places)
    )
    _measure(
        window,
        "Selecting and sorting them",
        [grid.selectAll, lambda: grid.horizontalHeader().setSortIndicator(1, Qt.SortOrder.AscendingOrder)],
    )
    return [
        *cancels,
        _cancelling(window, "a query inside the database", lambda: window.run_query(_SLOW_QUERY), "Running the query"),
    ]


def _classes(window: Window, folder: Path, count: int) -> None:
    write_classes(file := folder / "large.ofn", count)
    browser, details = window.ontology.browser, window.ontology.details
    window.saving.replace_project(None)
    opening = partial(window.project_actions.open_temporary, file, then=lambda: window.show_workspace("ontology"))
    _measure(window, f"Opening {count:,} classes", [opening])

    def typing() -> Iterator[_Step]:
        for text in ("kind 4711", "C49", "thing"):
            yield from (partial(browser.search.setText, text[:length]) for length in range(len(text) + 1))
            yield browser.search.returnPressed.emit
        yield browser.search.clear

    _measure(window, "Searching them", typing(), pause=200)
    _measure(window, "Showing the inferred tree", [lambda: browser.source.choose("inferred")])
    _measure(window, "Adding an axiom", [lambda: details.entry.begin("C7 SubClassOf r1 some C9"), details.entry.submit])
    _measure(window, "Showing the text", [lambda: window.ontology.tabs.setCurrentIndex(1), lambda: _wait(15_000)])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m workbench.gui.stalls", description=__doc__)
    parser.add_argument("--universities", type=int, default=10)
    parser.add_argument("--classes", type=int, default=50_000)
    parser.add_argument("--db", default="sqlite")
    arguments = parser.parse_args()
    window = make_window(Request(), is_interactive=False)
    with tempfile.TemporaryDirectory(prefix="winnow-") as folder:
        try:
            settle(window)
            print_header("Work", "Time", "Longest stall", "Stalls over 100 ms")
            _measure(window, "Nothing", [])
            cancels = (
                _universities(window, Path(folder), arguments.universities, arguments.db)
                if arguments.universities
                else []
            )
            if arguments.classes:
                _classes(window, Path(folder), arguments.classes)
            print("", *cancels, sep="\n")
        finally:
            window.close_now()


if __name__ == "__main__":
    main()
