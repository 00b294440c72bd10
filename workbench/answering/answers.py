"""Running a query, and asking how it runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from time import perf_counter

from sqlalchemy import except_, select

from workbench.answering.planning import HORN_STRATEGIES, SUMMARY, make_plan
from workbench.answering.prepared import Prepared, prepare
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.result import Result
from workbench.answering.sparql.doubts import can_mark, is_arbitrary
from workbench.answering.spool import spooled
from workbench.answering.summary.doubts import liftable
from workbench.answering.tolerance.semantics import beyond_doubt, prepare_under
from workbench.answering.virtual.preparing import prepare_virtual
from workbench.errors import CancelledError, UnfinishedError
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.plurals import counted
from workbench.logic.queries import Query


def answer(reading: Reading, question: Question, strategy: str, max_rows: int | None = None) -> Result:
    timings: dict[str, float] = {}
    with _timed(timings, "parse"):
        query = question.parse(reading)
    with _timed(timings, "plan"):
        prepared = _prepared(reading, query, strategy, question)
    with _timed(timings, "execute"):
        reading.progress.start("Running the query")
        ids = spooled(prepared.pages(), max_rows)
    may_lift = prepared.caveats and strategy != SUMMARY and question.semantics == "certain"
    return Result(
        variables=prepared.variables,
        caveats=prepared.caveats,
        warnings=prepared.warnings,
        strategy=prepared.strategy,
        reason=prepared.reason,
        plan=prepared.plan,
        sql=prepared.script,
        timings=timings,
        is_graph=isinstance(query, AlgebraQuery) and query.template is not None,
        semantics=question.semantics,
        _marks=prepared.marks,
        _ids=ids,
        _decode=prepared.decode,
        new=prepared.new,
        summary=prepared.summary,
        _is_liftable=liftable(reading, prepared.caveats) if may_lift else bool,
    )


def _prepared(reading: Reading, query: Query | AlgebraQuery, strategy: str, question: Question) -> Prepared:
    if strategy == SUMMARY:
        # Here, because it explains its conflicts with modules that import this one.
        from workbench.answering.summary.strategy import prepare_summary

        return prepare_summary(reading, query, question)
    if reading.virtual is None:
        return prepare_under(reading, query, strategy, question.ground, question.semantics)
    return prepare_virtual(reading, query, strategy, question.ground, question.semantics)


@dataclass(frozen=True)
class Planned:
    """How a query would run."""

    plan: str
    sql: str
    database_plan: str  # the database's EXPLAIN


def planned(reading: Reading, question: Question, strategy: str) -> Planned:
    query = question.parse(reading)
    if reading.virtual or strategy == SUMMARY:
        prepared = _prepared(reading, query, strategy, question)
    else:
        prepared = prepare(beyond_doubt(reading, question.semantics), query, strategy, question.ground)
    explained = (reading.database.explain(reading.connection, sql) for sql in prepared.statements)
    return Planned(prepared.plan, prepared.script, "\n\n".join(prepared.explain() if prepared.explain else explained))


def resting_on_witnesses(reading: Reading, question: Question, result: Result) -> set[tuple[int, ...]]:
    """The answers that no match among named individuals gives, as `Result.ids` has them."""
    if question.semantics != "certain" or not reading.consistent or result.new:  # the rows have other marks then
        return set()
    query, part = (
        question.parse(reading),
        (reading.virtual.told.possible_model if reading.virtual else reading.model).anonymous,
    )
    if isinstance(query, AlgebraQuery):
        return _beyond_ground(reading, question, result) if part.witnesses and can_mark(query) else set()
    if question.ground or all(part.candidates(branch.atoms).keys() <= set(branch.head) for branch in query.branches):
        return set()
    if reading.virtual:
        return _beyond_ground(reading, question, result)
    builder, width = reading.builder(), len(query.columns)
    plans = (make_plan(query, reading.model, "auto", ground, reading.progress) for ground in (False, True))
    certain, named = (
        select(builder.statement(replace(plan, distinct=True), width, reading.progress).subquery()) for plan in plans
    )
    reading.progress.start("Finding the answers that rest on a witness")
    return {row[:width] for rows in reading.fetch(builder.text(except_(certain, named))) for row in rows}


def _beyond_ground(reading: Reading, question: Question, result: Result) -> set[tuple[int, ...]]:
    if question.ground or not result:
        return set()
    named = set(answer(reading, replace(question, ground=True), "auto"))
    rows = reading.progress.through(result, "Finding the answers that rest on a witness", result.kept)
    return {result.ids(index) for index, row in enumerate(rows) if row not in named}


@dataclass(frozen=True)
class Comparison:
    seconds: dict[str, float]  # by strategy
    counts: dict[str, int]
    refusals: dict[str, str]  # why a strategy could not run
    agree: bool  # whether those that ran gave the same rows
    is_arbitrary: bool = False  # the rows may rightly differ from run to run, so they were not compared

    @property
    def verdict(self) -> str:
        if self.is_arbitrary:
            return "The rows of this query may differ from run to run, so only the times are compared."
        if self.agree:
            return f"The strategies agree on {counted(max(self.counts.values(), default=0), 'answer')}."
        return f"The strategies DISAGREE, which is a fault in Winnow: {self.counts}."


def compare(reading: Reading, question: Question) -> Comparison:
    seconds, counts, refusals = {}, {}, {}
    query = question.parse(reading)
    expected: set[object] | None = None
    agree = True
    for strategy in HORN_STRATEGIES:
        try:
            # Twice, so that the first strategy does not pay for a cold cache.
            result = min((answer(reading, question, strategy) for _ in range(2)), key=lambda run: run.seconds)
        except CancelledError:
            raise
        except UnfinishedError as error:
            refusals[strategy] = str(error)
            continue
        seconds[strategy], counts[strategy] = result.seconds, result.count()
        # A computed term has its id in one result only.
        is_stored = isinstance(query, Query) and reading.consistent and not reading.virtual
        rows = set[object](map(result.ids, range(result.kept)) if is_stored else result)
        expected = rows if expected is None else expected
        agree &= rows == expected
    if isinstance(query, AlgebraQuery) and is_arbitrary(query):
        return Comparison(seconds, counts, refusals, agree=True, is_arbitrary=True)
    return Comparison(seconds, counts, refusals, agree and len(set(counts.values())) <= 1)


@contextmanager
def _timed(timings: dict[str, float], phase: str) -> Iterator[None]:
    start = perf_counter()
    yield
    timings[phase] = perf_counter() - start
