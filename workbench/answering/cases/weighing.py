"""Which rows of one block hold by cases. The data is read by ordinary queries, and nothing is written."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial

from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.answering.sparql.axioms import tbox_atoms
from workbench.answering.sparql.program import Program
from workbench.logic.algebra import (
    AlgebraQuery,
    Basic,
    Pattern,
    Select,
    Triple,
    mentioned,
    variables_in,
    visible,
)
from workbench.logic.queries import Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE
from workbench.reasoning.cases.branches import Branch, TooLargeError, metavariables
from workbench.reasoning.cases.search import Budget, Case, Search, Start, Table
from workbench.reasoning.cases.splits import Floating, Split
from workbench.store.dictionary import terms_of_ids

MAX_ROWS = 1_000_000  # of each query that is read


def rows_of(
    reading: Reading,
    pattern: Pattern,
    columns: Sequence[Variable],
    caveats: dict[str, None],
    *,
    ground: bool = False,
    limit: int = MAX_ROWS + 1,
) -> list[Row]:
    """By metagrounding."""
    select = Select(pattern, tuple(columns), limit=limit)
    program = Program(reading, AlgebraQuery(select, tuple(each.name for each in columns)), "auto", ground)
    caveats |= dict.fromkeys(program.caveats)
    rows = [row[: len(columns)] for page in program.pages() for row in page]
    if len(rows) > MAX_ROWS:
        raise TooLargeError
    terms = program.decode({id_ for row in rows for id_ in row}, partial(terms_of_ids, reading.connection))
    return [tuple(map(terms.get, row)) for row in rows]


class Weighing:
    def __init__(self, reading: Reading, splits: Sequence[Split], budget: Budget, caveats: dict[str, None]) -> None:
        """The caveats of the queries that it reads are added to `caveats`."""
        self._reading, self._splits, self._budget = reading, splits, budget
        self._cases = cache(lambda starts: self._search.cases(starts))
        self._table = cache(Table)  # equal ones are one
        self._caveats = caveats

    def beyond(self, block: Pattern, columns: Sequence[Variable]) -> Iterator[Row]:
        """Those that hold by cases only."""
        if candidates := dict.fromkeys(row for split in self._splits for row in self._where_all_is_violated(split)):
            grounded = set(rows_of(self._reading, block, columns, {}))
            yield from (row for row in candidates if row not in grounded and self._cases(self._starts(row)))

    def cases(self, row: Row) -> list[Case]:
        """Empty if it is no answer."""
        return self._search.fewest(found) if (found := self._cases(self._starts(row))) else []

    @cached_property
    def _search(self) -> Search:
        reading = self._reading
        return Search(reading.model.tbox, tbox_atoms(reading), self._splits, self._certain, self._budget)

    def _certain(self, part: Floating) -> Iterator[tuple[Term, ...]]:
        rows = rows_of(self._reading, Basic(part.atoms), part.variables, self._caveats)
        return (tuple(term for term in row if term is not None) for row in rows)

    def _where_all_is_violated(self, split: Split) -> Iterator[Row]:
        """An answer holds in that completion too, where a TBox atom is true only if it follows."""
        frame, head = split.frame, variables_in(split.frame.head)
        pattern = _bound(frame._replace(conditions=frame.conditions + split.axioms), split, head).pattern
        for row in rows_of(self._reading, pattern, head, self._caveats):
            values: dict[Variable | None, Term | None] = dict(zip(head, row, strict=True))
            yield tuple(map(values.get, frame.head))

    def _starts(self, row: Row) -> tuple[Start, ...]:
        """Rows with the same ones have the same verdict, whatever individuals they are about."""
        starts: list[Start] = []
        for index, split in enumerate(self._splits):
            if (values := split.frame.values(row)) is not None:
                own = tuple(each for each in split.kinds if each in values)
                tables = [self._table(own, frozenset([tuple(values[each] for each in own)]))]
                found = [by_keys.get(tuple(map(values.get, keys))) for keys, by_keys in self._frames[index]]
                if None not in found:
                    starts.append(Start(index, (*tables, *filter(None, found))))
        return tuple(starts)

    @cached_property
    def _frames(self) -> list[list[tuple[tuple[Variable, ...], dict[Row, Table]]]]:
        return [
            [self._part(split, part) for part in _bound(split.frame, split, ()).components()] for split in self._splits
        ]

    def _part(self, split: Split, part: Branch) -> tuple[tuple[Variable, ...], dict[Row, Table]]:
        """The answer variables in a part of a frame, and by their values what it gives the other metavariables."""
        varying = visible(Basic((*split.axioms, *(atom for each in split.floating for atom in each.atoms))))
        keys = tuple(each for each in part.variables if each in split.frame.head)
        shared = tuple(each for each in part.variables if each in varying and each not in keys)
        by_keys = defaultdict(set)
        for row in rows_of(self._reading, part.pattern, (*keys, *shared), self._caveats):
            by_keys[row[: len(keys)]].add(row[len(keys) :])
        return keys, {key: self._table(shared, frozenset(rows)) for key, rows in by_keys.items()}


def _bound(branch: Branch, split: Split, wanted: Sequence[Variable]) -> Branch:
    """Each metavariable that is wanted or used here still stands for a class or a property."""
    loose = mentioned(branch.pattern).union(wanted).difference(metavariables(branch.conditions))
    kinds = tuple(Triple(each, TYPE, kind) for each, kind in split.kinds.items() if each in loose)
    return branch._replace(conditions=branch.conditions + kinds)
