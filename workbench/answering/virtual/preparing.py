"""A query over virtual mappings, ready to run: unfolded where that is exact, and else on a scratch store."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from workbench.answering.cases import may_need_cases
from workbench.answering.caveats import caveats_of_union
from workbench.answering.consistency.conflicts import must_be_consistent
from workbench.answering.planning import check_strategy
from workbench.answering.prepared import Prepared, evaluated
from workbench.answering.reading import NEEDS_THE_MODEL, Reading
from workbench.answering.rewriting_strategies import REWRITINGS
from workbench.answering.sparql.relations import LocalTerms
from workbench.answering.tolerance.doubts import Doubts
from workbench.answering.tolerance.semantics import check_semantics, prepare_under
from workbench.answering.virtual.clauses import CannotUnfoldError
from workbench.answering.virtual.leaves import Unfolded, conjunctive, looked
from workbench.answering.virtual.look import Look
from workbench.answering.virtual.program import VirtualProgram
from workbench.answering.virtual.statements import Statement
from workbench.answering.virtual.support import names_read, support
from workbench.errors import UnfinishedError
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.queries import Query

_NOT_RUN = "\n\nNo mapping fits, so the source is not asked."


def prepare_virtual(
    reading: Reading, query: Query | AlgebraQuery, strategy: str, ground: bool, semantics: str
) -> Prepared:
    check_strategy(strategy)
    check_semantics(semantics)
    if strategy not in ("auto", *REWRITINGS):
        raise UnfinishedError(f"The strategy {strategy} {NEEDS_THE_MODEL}, or use the strategy auto.")
    look = looked(reading)
    behind = look.behind(names_read(query))
    if semantics == "certain":
        must_be_consistent(reading)
    try:
        look.must_be_unfoldable(names_read(query))
        if not reading.consistent:
            _must_be_beyond_doubt(reading, query)
        how = ("presto" if strategy == "auto" else strategy, ground)
        prepared = _of_union(reading, query, *how) if isinstance(query, Query) else _of_algebra(reading, query, *how)
    except CannotUnfoldError as cause:
        wanted = support(reading, query.branches)[0] if isinstance(query, Query) else behind
        prepared = _of_fragment(look.fragment(reading, wanted), query, ground, semantics, str(cause))
    misfits = sorted({text for name, _ in behind.whole for text in look.told.abox.misfits.get(name, ())})
    return replace(prepared, warnings=list(dict.fromkeys([*prepared.warnings, *misfits])))


def _must_be_beyond_doubt(reading: Reading, query: Query | AlgebraQuery) -> None:
    """If the query reads no predicate that a conflicting fact has, each repair gives the same answers."""
    look = looked(reading)
    doubts, feeding = look.fragment(reading).remembered(Doubts), look.told.feeding(names_read(query))
    if doubts.caveats or feeding is None or any(fact[0] in feeding for fact in doubts.graph.facts):
        raise CannotUnfoldError("some of those are in conflict")


def _of_union(reading: Reading, query: Query, strategy: str, ground: bool) -> Prepared:
    look, key = looked(reading), (query, strategy, ground)
    if not isinstance(found := look.told.translations.get(key), Unfolded):
        is_set = not ground or query.distinct or not query.columns
        found = look.told.translations[key] = conjunctive(
            reading, query.branches, strategy, ground=ground, is_set=is_set
        )
    terms = LocalTerms()

    def pages() -> Iterator[list[tuple[int, ...]]]:
        rows = found.pages(look, terms.local_ids)
        if query.columns:
            yield from rows
        elif any(rows):
            yield [(1,)]

    plan = "\n".join([f"Strategy {strategy}: {found.summary}.", "", *found.lines]) + _NOT_RUN * (not found.statements)
    prepared = Prepared(
        variables=query.columns,
        caveats=caveats_of_union(reading, query, ground),
        warnings=[*query.warnings, *reading.warnings],
        strategy=strategy,
        reason=found.summary,
        plan=plan,
        pages=pages,
        decode=terms.every,
    )
    return _with_statements(prepared, look, found.statements)


def _of_algebra(reading: Reading, query: AlgebraQuery, strategy: str, ground: bool) -> Prepared:
    if may_need_cases(query) and not ground:
        raise CannotUnfoldError("it may need reasoning by cases")
    program = VirtualProgram(reading, query, strategy, ground)
    found = list(program.unfolded.values())
    reason = found[0].summary if len(found) == 1 else "each basic graph pattern is unfolded on the source"
    prepared = replace(evaluated(reading, query, ground, program, program.plan), strategy=strategy, reason=reason)
    return _with_statements(prepared, looked(reading), [each for own in found for each in own.statements])


def _with_statements(prepared: Prepared, look: Look, statements: Sequence[Statement]) -> Prepared:
    shown = [each.shown for each in statements]

    def explain() -> list[str]:
        return [look.sessions[each.source].explain(each.sql, each.values) for each in statements]

    return replace(prepared, statements=shown, script=";\n\n".join(shown), explain=explain)


def _of_fragment(fragment: Reading, query: Query | AlgebraQuery, ground: bool, semantics: str, cause: str) -> Prepared:
    prepared = from_scratch(fragment, prepare_under(fragment, query, "auto", ground, semantics))
    note = f"on a scratch copy of the mapped facts that it reads, as {cause}"
    return replace(prepared, reason=note, plan=f"The query runs {note}.\n\n{prepared.plan}")


def from_scratch(fragment: Reading, prepared: Prepared) -> Prepared:
    """Its ids mean nothing outside the scratch store, so its terms are numbered afresh."""
    terms = LocalTerms()

    def explain() -> list[str]:
        return [fragment.database.explain(fragment.connection, sql) for sql in prepared.statements]

    def pages() -> Iterator[list[tuple[int, ...]]]:
        for page in prepared.pages():
            known = prepared.decode(set(chain.from_iterable(page))) if prepared.variables else None
            yield page if known is None else [tuple(terms.local_ids(map(known.get, row))) for row in page]

    return replace(prepared, pages=pages, decode=terms.every, explain=explain)
