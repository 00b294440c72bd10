"""Putting a data set into a database for a while, and what that costs."""

import re
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter
from typing import TypeAlias

from workbench.answering.report import size_of
from workbench.bench.generate import lay_out
from workbench.bench.records import Sizes
from workbench.bench.setups import Setup, Value
from workbench.errors import InputError, UnfinishedError
from workbench.logic.vocabulary import THING
from workbench.progress import Progress
from workbench.project.folder import Filled, NewFolder
from workbench.project.project import Project
from workbench.project.sources import visible_files

Fill: TypeAlias = Callable[[NewFolder], Filled]

_LOADING = "Importing"  # the stage in which facts are read and stored. What follows it is the completion.


@dataclass(frozen=True)
class Loaded:
    project: Project
    load_seconds: float | None = None
    completion_seconds: float | None = None


@contextmanager
def part_of(progress: Progress, name: str, noticed: Callable[[str], None] = lambda _: None) -> Iterator[Progress]:
    """A handle whose stages are shown under `name`."""

    def forward(stage: str, done: int, total: int | None) -> None:
        noticed(stage)
        progress.start(f"{name}: {stage}", total)
        progress.advance(done)

    part = Progress(forward)
    with progress.interrupting(part.cancel):
        yield part


def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="winnow-", ignore_cleanup_errors=True)


@contextmanager
def generated_files(setup: Setup, value: Value, progress: Progress) -> Iterator[Fill]:
    """They are written once, for all databases."""
    universities, incompleteness, subclasses = setup.parameters(value).values()
    with _scratch() as scratch:
        files = NewFolder(Path(scratch))
        with part_of(progress, setup.data_name(value)) as part:
            filled = lay_out(files, int(universities), incompleteness, int(subclasses), setup.seed, part)

        def fill(folder: NewFolder) -> Filled:
            for file in visible_files(files.directory):
                folder.copy(file, file.relative_to(files.directory))
            return filled

        yield fill


def must_be_copyable(project: Project, progress: Progress) -> None:
    """A copy imports the sources afresh. With other facts than the project has, it would seem to answer wrongly."""
    with project.reading(progress) as reading:
        causes = list(reading.warnings)
    sources = project.sources(progress=progress)
    causes += [
        f"{each.name} is gone. Put it back, or remove the source." for each in sources if each.facts and not each.exists
    ]
    if causes:
        raise InputError(f"A copy in another database would not have this project's facts. {causes[0]}")


def must_be_like(copy: Project, project: Project, progress: Progress) -> None:
    """A source in a hidden folder, for one, is not copied."""
    ours, theirs = (each.status(progress=progress).sources for each in (project, copy))
    if differing := [name for name, facts in ours.items() if theirs.get(name) != facts]:
        raise UnfinishedError(f"The copy did not get the same facts from {differing[0]} as the project has.")


@contextmanager
def temporary(fill: Fill, db: str, name: str, progress: Progress) -> Iterator[Loaded]:
    """A new project in `db`, of which nothing is left afterwards."""
    stages: list[tuple[str, float]] = []

    def timed_fill(folder: NewFolder) -> Filled:
        filled = fill(folder)
        stages[:] = [(_LOADING, perf_counter())]
        return filled

    def noticed(stage: str) -> None:
        if stages and stages[-1][0] != stage:
            stages.append((stage, perf_counter()))

    with _scratch() as scratch:
        with part_of(progress, name, noticed) as part:
            project = Project._create(Path(scratch, "bench"), db, timed_fill, part)
        try:
            stages.append(("", end := perf_counter()))
            loaded = stages[max(index for index, (stage, _) in enumerate(stages) if stage == _LOADING) + 1][1]
            yield Loaded(project, loaded - stages[0][1], end - loaded)
        finally:
            project._backing.discard()


def sizes(project: Project, progress: Progress) -> Sizes:
    """As in the paper, that everything is an owl:Thing does not count as a fact."""
    with project.reading(progress) as reading:
        size, completed = size_of(reading.model), Counter[int]()
        for (iri, _), extent in reading.model.extents.items():
            completed[extent.arity] += extent.size * (iri != THING)
    return Sizes(
        size.told_class_facts,
        completed[1],
        size.told_property_facts,
        completed[2],
        size.individuals,
        size.individuals + size.witnesses,
    )


def peak_bytes() -> int | None:
    """The most memory that this process has held since it started, where the system tells."""
    if sys.platform == "darwin":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    with suppress(OSError):  # Linux's getrusage also counts the process that started this one
        if found := re.search(rb"VmHWM:\s*(\d+) kB", Path("/proc/self/status").read_bytes()):
            return int(found[1]) * 1024
    return None
