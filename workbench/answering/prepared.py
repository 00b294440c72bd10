"""A query of either kind, ready to run."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from workbench.answering.cases import widened
from workbench.answering.caveats import caveats_of_union
from workbench.answering.near_misses import near_misses
from workbench.answering.plan import describe
from workbench.answering.planning import make_plan
from workbench.answering.reading import Reading, Translation
from workbench.answering.result import Decoder
from workbench.answering.sparql.doubts import caveats_of
from workbench.answering.sparql.evaluation import Evaluation
from workbench.answering.sparql.program import Program
from workbench.answering.sparql.slips import warnings_of
from workbench.answering.summary.record import SummaryRun
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.queries import Query

_NOT_RUN = "\n\nNothing in the model fits, so the database is not asked."


@dataclass(frozen=True)
class Prepared:
    variables: tuple[str, ...]
    caveats: list[str]
    warnings: list[str]
    plan: str
    pages: Callable[[], Iterator[list[tuple[int, ...]]]]  # runs it, once
    decode: Decoder
    strategy: str = ""
    reason: str = ""
    statements: Sequence[str] = ()
    script: str = ""  # the statements with all that they rely on
    marks: Sequence[int] = ()  # see `Result.mark`. They are filled in as the pages are read
    explain: Callable[[], Iterable[str]] | None = None  # the database's plans, unless that is the store
    new: Sequence[int] = ()  # see `Result.new`. Like the marks, they are filled in as the pages are read
    summary: SummaryRun | None = None


def prepare(reading: Reading, query: Query | AlgebraQuery, strategy: str, ground: bool) -> Prepared:
    if isinstance(query, AlgebraQuery):
        return _of_algebra(reading, query, strategy, ground)
    plan, described, sql, script, is_empty = _translated(reading, query, strategy, ground)
    atoms = (atom for branch in query.branches for atom in branch.atoms)
    return Prepared(
        variables=query.columns,
        caveats=caveats_of_union(reading, query, ground),
        warnings=[*query.warnings, *near_misses(reading, atoms), *reading.warnings],
        strategy=plan.strategy,
        reason=plan.reason,
        plan=described,
        statements=[sql],
        script=script,
        pages=lambda: iter(()) if is_empty else reading.fetch(sql),
        decode=reading.decode,
    )


def _translated(reading: Reading, query: Query, strategy: str, ground: bool) -> Translation:
    known, key = reading.state.translations, (query, strategy, ground)
    if found := known.get(key):
        return found
    plan, builder = make_plan(query, reading.model, strategy, ground, reading.progress), reading.builder(is_whole=True)
    sql = builder.text(builder.statement(plan, len(query.columns), reading.progress))
    described = describe(plan, reading.state.wording) + _NOT_RUN * builder.is_empty
    translation = Translation(plan, described, sql, builder.script(sql), builder.is_empty)
    if not builder.has_functions:
        known[key] = translation
    return translation


def _of_algebra(reading: Reading, query: AlgebraQuery, strategy: str, ground: bool) -> Prepared:
    cases = widened(reading, query, ground)
    program = Program(reading, cases.query, strategy, ground)
    program.caveats += cases.caveats
    prepared = evaluated(reading, query, ground, program, cases.plan(program.plan))
    return replace(
        prepared,
        strategy=program.strategy,
        reason=cases.reason(program.reason),
        statements=program.statements,
        script=program.script,
    )


def evaluated(reading: Reading, query: AlgebraQuery, ground: bool, program: Evaluation, plan: str) -> Prepared:
    """Without its strategy and its SQL."""
    return Prepared(
        variables=program.variables,
        caveats=caveats_of(reading, query.select, program.lowered, list(dict.fromkeys(program.caveats))),
        warnings=list(dict.fromkeys([*query.warnings, *warnings_of(reading, query.select, ground), *reading.warnings])),
        plan=plan,
        pages=program.pages,
        decode=program.decode,
    )
