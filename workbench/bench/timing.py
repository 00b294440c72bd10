"""Measuring one query on one store."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from workbench.answering.answers import answer
from workbench.answering.judging import judge
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import Result, Row
from workbench.answering.sparql.doubts import is_arbitrary
from workbench.bench.digest import digest
from workbench.bench.records import MatchCount, Timing
from workbench.bench.setups import Setup, Value
from workbench.errors import CancelledError, InputError, UnfinishedError, WinnowError
from workbench.logic.algebra import AlgebraQuery
from workbench.progress import Progress
from workbench.project.project import Project

_ROWS_PER_PAGE = 50_000


@dataclass(frozen=True)
class Stopwatch:
    setup: Setup
    value: Value
    db: str
    project: Project
    progress: Progress

    def time(self, query: str, question: Question) -> list[Timing]:
        """The best run under each strategy. They take turns, so that a slow spell of the machine hits them alike."""
        timings = [Timing(self.value, self.db, strategy, query) for strategy in self.setup.strategies]
        for _ in range(self.setup.runs):
            timings = [timing if timing.problem else self._run(timing, question) for timing in timings]
        return timings

    def count_matches(self, query: str, question: Question) -> MatchCount:
        try:
            with self._reading() as reading:
                matches = judge(reading, question, sample=0, limit=None)
        except (InputError, UnfinishedError) as error:
            self.progress.check()
            return MatchCount(self.value, query, problem=str(error))
        return MatchCount(self.value, query, matches.genuine, matches.spurious)

    def _run(self, before: Timing, question: Question) -> Timing:
        try:
            with self._reading() as reading:
                result = answer(reading, question, before.strategy)
                if before.seconds is not None:
                    return replace(before, seconds=min(before.seconds, result.seconds))
                parsed = question.parse(reading)
            may_differ = isinstance(parsed, AlgebraQuery) and is_arbitrary(parsed)
            found = None if may_differ else digest(self._rows(result))
        except (InputError, UnfinishedError) as error:
            self.progress.check()
            # A run that just made it counts, whatever the next one does.
            return before if before.seconds is not None else _failed(before, error)
        return replace(before, seconds=result.seconds, answers=result.count(), digest=found, caveats=(*result.caveats,))

    def _rows(self, result: Result) -> Iterator[Row]:
        for start in range(0, result.kept, _ROWS_PER_PAGE):
            self.progress.check()
            yield from result.rows(start, start + _ROWS_PER_PAGE)

    @contextmanager
    def _reading(self) -> Iterator[Reading]:
        own = Progress()  # a time limit cancels its handle for good
        with self.progress.interrupting(own.cancel), self.project.reading(own, self.setup.timeout) as reading:
            yield reading


def _failed(timing: Timing, error: WinnowError) -> Timing:
    return replace(timing, outcome="timed out" if isinstance(error, CancelledError) else "refused", problem=str(error))
