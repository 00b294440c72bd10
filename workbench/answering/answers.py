"""Running a query, and asking how it runs."""

from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain
from time import perf_counter

from sqlalchemy import except_, select

from workbench.answering.plan import describe
from workbench.answering.planning import STRATEGIES, make_plan
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import Result
from workbench.errors import CancelledError, UnfinishedError
from workbench.logic.plurals import counted

# A result is held in memory, at 8 bytes a cell.
MAX_RESULT_CELLS = 250_000_000


def answer(reading: Reading, question: Question, strategy: str) -> Result:
    timings: dict[str, float] = {}
    with _timed(timings, "parse"):
        query = question.parse(reading)
    with _timed(timings, "plan"):
        caveats = question.caveats(reading, query)
        plan, builder = make_plan(query, reading.model, strategy, question.ground, reading.progress), reading.builder()
        sql = builder.text(builder.statement(plan, len(query.columns), reading.progress))
    with _timed(timings, "execute"):
        reading.progress.start("Running the query")
        ids = array("q")
        for rows in reading.fetch(sql):
            ids.extend(chain.from_iterable(rows))
            if len(ids) > MAX_RESULT_CELLS:
                raise UnfinishedError(f"The result has more than {MAX_RESULT_CELLS:,} cells. Narrow the query.")
    return Result(
        variables=query.columns,
        caveats=caveats,
        warnings=[*query.warnings, *reading.warnings],
        strategy=plan.strategy,
        reason=plan.reason,
        plan=describe(plan, reading.state.wording),
        sql=builder.script(sql),
        timings=timings,
        _ids=ids,
        _decode=reading.decode,
    )


@dataclass(frozen=True)
class Planned:
    """How a query would run."""

    plan: str
    sql: str
    database_plan: str  # the database's EXPLAIN


def planned(reading: Reading, question: Question, strategy: str) -> Planned:
    query = question.parse(reading)
    plan, builder = make_plan(query, reading.model, strategy, question.ground, reading.progress), reading.builder()
    sql = builder.text(builder.statement(plan, len(query.columns), reading.progress))
    explained = reading.database.explain(reading.connection, sql)
    return Planned(describe(plan, reading.state.wording), builder.script(sql), explained)


def resting_on_witnesses(reading: Reading, question: Question) -> set[tuple[int, ...]]:
    """The answers that no match among named individuals gives, as `Result.ids` has them."""
    query, part = question.parse(reading), reading.model.anonymous
    if question.ground or all(part.candidates(branch.atoms).keys() <= set(branch.head) for branch in query.branches):
        return set()
    builder, width = reading.builder(), len(query.columns)
    plans = (make_plan(query, reading.model, "auto", ground, reading.progress) for ground in (False, True))
    certain, named = (
        select(builder.statement(replace(plan, distinct=True), width, reading.progress).subquery()) for plan in plans
    )
    reading.progress.start("Finding the answers that rest on a witness")
    return {row[:width] for rows in reading.fetch(builder.text(except_(certain, named))) for row in rows}


@dataclass(frozen=True)
class Comparison:
    seconds: dict[str, float]  # by strategy
    counts: dict[str, int]
    refusals: dict[str, str]  # why a strategy could not run
    agree: bool  # whether those that ran gave the same rows

    @property
    def verdict(self) -> str:
        if self.agree:
            return f"The strategies agree on {counted(max(self.counts.values(), default=0), 'answer')}."
        return f"The strategies DISAGREE, which is a fault in Winnow: {self.counts}."


def compare(reading: Reading, question: Question) -> Comparison:
    seconds, counts, refusals = {}, {}, {}
    expected: set[tuple[int, ...]] | None = None
    agree = True
    for strategy in STRATEGIES:
        try:
            # Twice, so that the first strategy does not pay for a cold cache.
            result = min((answer(reading, question, strategy) for _ in range(2)), key=lambda run: run.seconds)
        except CancelledError:
            raise
        except UnfinishedError as error:
            refusals[strategy] = str(error)
            continue
        seconds[strategy], counts[strategy] = result.seconds, result.count()
        rows = {result.ids(index) for index in range(result.count())}
        expected = rows if expected is None else expected
        agree &= rows == expected
    return Comparison(seconds, counts, refusals, agree and len(set(counts.values())) <= 1)


@contextmanager
def _timed(timings: dict[str, float], phase: str) -> Iterator[None]:
    start = perf_counter()
    yield
    timings[phase] = perf_counter() - start
