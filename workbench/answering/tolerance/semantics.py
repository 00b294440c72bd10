"""A query under each semantics.

IAR is the query over the model of the facts that are in no conflict. An answer over all the facts that is not one of
those is in doubt, and a SAT solver says whether it holds in every repair, or in one.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, filterfalse, islice

from workbench.answering.consistency.conflicts import must_be_consistent
from workbench.answering.prepared import Prepared, prepare
from workbench.answering.reading import Reading
from workbench.answering.result import MARKS, Row
from workbench.answering.sparql.doubts import is_monotone
from workbench.answering.sparql.relations import LocalTerms
from workbench.answering.tolerance.doubts import Doubts
from workbench.answering.tolerance.lineage import lineages
from workbench.errors import InputError, UnfinishedError
from workbench.logic.algebra import AlgebraQuery, Part, Select, walk
from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Query
from workbench.reasoning.repairs import Lineage
from workbench.reasoning.tree_witnesses import OverBudgetError
from workbench.store.unions import UNBOUND

SEMANTICS = ("certain", "iar", "ar", "brave")
MAX_REPAIRS_QUERIED = 128

_NOT_MONOTONE = (
    "These are the rows over the facts that are in no conflict. With more facts this query can lose a row, so one that "
    "is marked sure need not hold in every repair. Ask under ar for those that do."
)
_ANY_FEW = "A LIMIT or OFFSET with no ORDER BY may pick other rows in each repair. Add an ORDER BY."
_SURE, _LIKELY, _POSSIBLE = range(len(MARKS))
_Pages = Iterator[list[tuple[int, ...]]]


def check_semantics(semantics: str) -> None:
    if semantics not in SEMANTICS:
        raise InputError(f'There is no semantics "{semantics}".', hint=f"Choose one of {', '.join(SEMANTICS)}.")


def beyond_doubt(reading: Reading, semantics: str) -> Reading:
    """The model that a query runs on first."""
    check_semantics(semantics)
    if semantics == "certain":
        must_be_consistent(reading)
    return reading if reading.consistent else reading.remembered(Doubts).of_sure(reading)


def prepare_under(
    reading: Reading, query: Query | AlgebraQuery, strategy: str, ground: bool, semantics: str
) -> Prepared:
    if semantics in ("ar", "brave") and not reading.consistent and isinstance(query, AlgebraQuery):
        select = query.select
        if select.is_sliced and not select.order and query.template is None:
            whole = replace(query, select=replace(select, offset=0, limit=None))
            return _sliced(prepare_under(reading, whole, strategy, ground, semantics), select.offset, select.limit)
    sure = prepare(beyond_doubt(reading, semantics), query, strategy, ground)
    if reading.consistent:
        return sure
    doubts = reading.remembered(Doubts)
    sure = replace(sure, caveats=[*sure.caveats, *doubts.caveats])
    if semantics == "iar":
        is_fickle = isinstance(query, AlgebraQuery) and not is_monotone(query.select)
        return replace(sure, caveats=sure.caveats + [_NOT_MONOTONE] * is_fickle)
    lowest = _LIKELY if semantics == "ar" else _POSSIBLE

    def run(over: Reading) -> Prepared:
        return prepare(over, query, strategy, ground)

    if isinstance(query, Query) and not ground:
        marks = bytearray()
        return replace(sure, marks=marks, pages=lambda: _by_lineage(reading, query, sure, strategy, semantics, marks))
    if isinstance(query, AlgebraQuery) and any(map(_is_any_few, walk(query.select))):
        sure = replace(sure, caveats=[*sure.caveats, _ANY_FEW])
    return _by_repairs(reading, run, sure, lowest, isinstance(query, AlgebraQuery) and bool(query.select.order))


def _is_any_few(part: Part) -> bool:
    return isinstance(part, Select) and part.is_sliced and not part.order


def _sliced(whole: Prepared, offset: int, limit: int | None) -> Prepared:
    """With no order each repair could give other rows, so the slice is of their outcome."""
    marks, end = bytearray(), None if limit is None else offset + limit

    def pages() -> _Pages:
        rows = list(islice(chain.from_iterable(whole.pages()), offset, end))
        marks.extend(whole.marks[offset:end])
        yield rows

    return replace(whole, pages=pages, marks=marks)


def _by_lineage(
    reading: Reading, query: Query, over_sure: Prepared, strategy: str, semantics: str, marks: bytearray
) -> _Pages:
    sure = set[tuple[int, ...]]()
    for page in over_sure.pages():
        sure.update(page)
        marks += bytes(len(page))
        yield page
    every = prepare(reading, query, strategy, ground=False).pages()
    doubtful = sorted(row for page in every for row in filterfalse(sure.__contains__, page))
    del sure
    found = weighed(reading, query, doubtful, strategy, semantics)
    for wanted in (_LIKELY, _POSSIBLE):
        page = [row for row in found if found[row] == wanted]
        marks += bytes([wanted]) * len(page)
        yield page


def weighed(
    reading: Reading, query: Query, rows: Sequence[tuple[int, ...]], strategy: str, semantics: str
) -> dict[tuple[int, ...], int]:
    """Of answers that are in doubt, those that `ar` or `brave` gives, with their places in `MARKS`."""
    doubts, progress = reading.remembered(Doubts), reading.progress

    @cache
    def mark(lineage: Lineage) -> int | None:
        if doubts.graph.in_every_repair(lineage, progress):
            return _LIKELY
        return _POSSIBLE if semantics == "brave" and doubts.graph.in_some_repair(lineage, progress) else None

    progress.start("Weighing the answers that are in doubt")
    try:
        found = {row: mark(each) for row, each in lineages(reading, doubts.losses(reading), query, rows).items()}
    except OverBudgetError:
        repairs = _repairs(doubts, "can lie on the witnesses in so many ways")
        runs = (prepare(doubts.of_repair(reading, each), query, strategy, ground=False) for each in repairs)
        times = Counter(row for run in runs for page in run.pages() for row in page)
        lower = _POSSIBLE if semantics == "brave" else None
        found = {row: _LIKELY if times[row] == len(repairs) else lower for row in rows if times[row]}
    return {row: mark for row, mark in found.items() if mark is not None}


def _repairs(doubts: Doubts, why: str) -> list[tuple[Statement, ...]]:
    if (repairs := doubts.graph.repairs(MAX_REPAIRS_QUERIED)) is None:
        raise UnfinishedError(
            f"This query {why} that ar and brave must run it on each repair, and there are more than "
            f"{MAX_REPAIRS_QUERIED}. Use iar, or resolve some conflicts."
        )
    return repairs


def _by_repairs(
    reading: Reading, run: Callable[[Reading], Prepared], sure: Prepared, lowest: int, is_ordered: bool
) -> Prepared:
    """A row may depend on what a repair lacks, or on how many matches it has, so nothing less will do."""
    doubts, terms, marks = reading.remembered(Doubts), LocalTerms(reading.decode), bytearray()
    repairs = _repairs(doubts, "goes so far beyond a union of conjunctive queries")

    def rows_of(prepared: Prepared) -> Counter[Row]:
        rows = list(chain.from_iterable(prepared.pages()))
        if not prepared.variables:
            return Counter(() for _ in rows)
        known = prepared.decode(set(chain.from_iterable(rows)))
        return Counter(tuple(map(known.get, row)) for row in rows)

    def pages() -> _Pages:
        always, ever = None, Counter[Row]()
        for dropped in repairs:
            rows = rows_of(run(doubts.of_repair(reading, dropped)))
            always, ever = rows if always is None else always & rows, ever | rows
        assert always is not None
        certain = rows_of(sure) & always
        for row, times in (ever if lowest == _POSSIBLE else always).items():
            marks.extend(_SURE if n < certain[row] else _LIKELY if n < always[row] else _POSSIBLE for n in range(times))
            yield [tuple(UNBOUND if term is None else terms.local_id(term) for term in row) or (1,)] * times

    note = ["The rows of the repairs are united one after the other, so ORDER BY holds within each only."]
    warnings = sure.warnings + note * (is_ordered and lowest == _POSSIBLE)
    return replace(sure, pages=pages, decode=terms.decode, marks=marks, warnings=warnings)
