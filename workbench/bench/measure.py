"""What the experiments share."""

import gc
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from timeit import timeit

from workbench.answering.result import Result
from workbench.bench.generate import generate
from workbench.project.project import Project

RUNS = 5


@contextmanager
def generated(universities: int, db: str) -> Iterator[Project]:
    """The paper's default data: 5% incomplete, with 20 subjects. Nothing of it is left afterwards."""
    with tempfile.TemporaryDirectory(prefix="winnow-") as directory:
        project = generate(Path(directory, "lubm"), universities, db=db)
        try:
            yield project
        finally:
            project._backing.discard()


def fastest(project: Project, query: str, *strategies: str) -> list[Result]:
    """The best run of each. They take turns, so that a slow spell of the machine hits them alike."""
    rounds = [[project.query(query, strategy) for strategy in strategies] for _ in range(RUNS)]
    return [min(runs, key=lambda result: result.seconds) for runs in zip(*rounds, strict=True)]


def best_seconds(works: Sequence[Callable[[], object]], runs: int = RUNS) -> list[float]:
    """As `fastest`, for any work."""
    rounds = [[timeit(work, setup=gc.enable, number=1) for work in works] for _ in range(runs)]
    return [min(times) for times in zip(*rounds, strict=True)]


def print_row(cells: Sequence[object]) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def print_header(*titles: str) -> None:
    print_row(titles)
    print_row(["---"] * len(titles))
