"""The health of a project, of its saved queries and of other reasoners."""

import os
from collections.abc import Iterable
from pathlib import Path

from workbench.answering.consistency.conflicts import Conflicts, all_conflicts
from workbench.answering.planning import SUMMARY, check_strategy
from workbench.answering.report import Report, Status, make_report, make_status
from workbench.answering.summary.checking import report_by_summary, run_summary
from workbench.answering.summary.record import SummaryRun
from workbench.answering.virtual.dependencies import Dependencies, find_dependencies
from workbench.logic.queries import Query
from workbench.progress import Progress
from workbench.project import regressions
from workbench.project.calls.arguments import PathLike, as_texts
from workbench.project.calls.base import Base
from workbench.project.regressions import Difference
from workbench.project.testbase import MAX_ABOXES, TestingBase, conjunctive, make_base


class CheckCalls(Base):
    def status(self, *, progress: Progress | None = None) -> Status:
        """Sizes, sources and consistency. Unlike `check`, it searches nothing."""
        with self.reading(progress) as reading:
            return make_status(reading)

    def check(self, *, page: int = 1, strategy: str = "auto", progress: Progress | None = None) -> Report:
        """A `page` of the conflicts, the unsatisfiable classes, the loops, and the axioms that are not used."""
        check_strategy(strategy)
        with self.reading(progress, strategy=strategy) as reading:
            return (report_by_summary if strategy == SUMMARY else make_report)(reading, page)

    def conflicts(self, *, progress: Progress | None = None) -> Conflicts:
        with self.reading(progress) as reading:
            return all_conflicts(reading)

    def summary(self, *, timeout: float | None = None, progress: Progress | None = None) -> SummaryRun:
        """Summarise the data, and refine the summary until it is consistent or shows a real conflict."""
        with self.reading(progress, timeout, SUMMARY) as reading:
            return run_summary(reading)

    def dependencies(self, *, progress: Progress | None = None) -> Dependencies:
        """The ontology's inclusions that the virtual mappings obey already, and the axioms that are so redundant."""
        with self.reading(progress) as reading:
            return find_dependencies(reading)

    def changes(self, *, progress: Progress | None = None) -> list[Difference]:
        """What each saved query has gained and lost since this was last called for the project."""
        with self.reading(progress) as reading:
            return regressions.since_last_time(reading, self.directory)

    def pin(
        self, name: str, *, semantics: str = "certain", ground: bool = False, progress: Progress | None = None
    ) -> Path:
        """Keep a saved query's answers as those that it is meant to have. Returns their file."""
        with self.reading(progress) as reading:
            return regressions.pin_answers(reading, self.directory, name, semantics, ground)

    def test(
        self, names: Iterable[str] = (), *, timeout: float | None = None, progress: Progress | None = None
    ) -> list[Difference]:
        """Compare these saved queries, or all that are pinned, with their pins."""
        with self.reading(progress, timeout) as reading:
            return list(regressions.against_pins(reading, self.directory, as_texts(names)))

    def testbase(
        self,
        queries: Iterable[PathLike] | PathLike = (),
        *,
        kind: str = "auto",
        depth: int | None = None,
        max_aboxes: int = MAX_ABOXES,
        progress: Progress | None = None,
    ) -> TestingBase:
        """The queries that show whether a reasoner is complete for the ontology, or else these, each with test data."""
        self._must_be_open()
        revision, given = self.document.current(progress := progress or Progress()), dict[str, Query]()
        for number, query in enumerate([queries] if isinstance(queries, str | os.PathLike) else queries, 1):
            with self.reading(progress) as reading:
                given |= [conjunctive(reading, self.question(query, ground=False), number)]
        return make_base(revision.tbox, revision.names, given, kind, depth, max_aboxes, progress)
