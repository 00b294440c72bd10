"""The told facts behind some given ones, where Horn rules or equality apply."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice, pairwise

from sqlalchemy import select

from workbench.answering.reading import Reading
from workbench.answering.told_abox import ToldABox
from workbench.answering.told_patterns import ToldRow
from workbench.logic.fact_edits import Statement
from workbench.logic.graphs import nx
from workbench.logic.terms import Term
from workbench.logic.vocabulary import SAME_AS
from workbench.reasoning.chase import Chase, Claim, Element, Link
from workbench.reasoning.horn.concluding import TooLongError
from workbench.reasoning.normal_form import Functionality
from workbench.reasoning.violations import breaches
from workbench.store import schema
from workbench.store.dictionary import batches
from workbench.store.horn.equality import STATED, Merge, by_first, first_names
from workbench.store.horn.premises import Premises
from workbench.store.scratch import Row, rows_of

MAX_FACTS = 20_000


class Behind:
    def __init__(self, reading: Reading, given: ToldABox, breadth: int | None, most: int = MAX_FACTS) -> None:
        """With a `breadth` it follows a few derivations, which may not do where merges and rules feed each other.

        With None it finds each fact that any derivation has. Past the `most` facts it raises `TooLongError`.
        """
        self._reading, self._given, self._breadth = reading, given, breadth
        self._most = most
        self._chase = Chase(reading.model.tbox, given, reading.progress)
        self._premises = Premises(reading.connection, reading.progress, breadth)
        self._first, self._groups = reading.remembered(_merged)
        self._asked: set[Row] = set()
        self._used: dict[int, set[int]] = defaultdict(set)  # the names that occur, by their first
        self._joined: set[object] = set()
        self.rows: dict[Statement, list[ToldRow]] = defaultdict(list)

    @property
    def is_whole(self) -> bool:
        return self._breadth is None or (self._premises.is_whole and not self._used)

    def add(self, facts: Iterable[Statement], names: Iterable[Term] = ()) -> None:
        """With what makes one of those `names` that are merged."""
        self._use(filter(None, map(self._given.id_of, names)))
        wanted = set(map(self._ids, facts))
        while True:
            self._use(term for fact in wanted for term in fact[1:])
            firsts = {self._as_first(fact) for fact in wanted}
            told = list(islice(self._premises.told(firsts), self._most + 1))
            self._look_up({*wanted, *told} - self._asked)
            self._asked |= wanted
            if max(len(told), len(self.rows)) > self._most:
                raise TooLongError
            if not (wanted := set(self._reasons_to_merge()) - self._asked):
                return

    def _ids(self, fact: Statement) -> Row:
        return tuple(0 if term is None else self._given.id_of(term) for term in fact)

    def _as_first(self, fact: Row) -> Row:
        return fact[0], *(self._first.get(term, term) for term in fact[1:])

    def _use(self, terms: Iterable[int]) -> None:
        for term in terms:
            if term in self._first:
                self._used[self._first[term]].add(term)

    def _look_up(self, facts: set[Row]) -> None:
        """Under whichever names they are told."""
        database, found = self._reading.database, defaultdict[Row, list[ToldRow]](list)
        for table, is_edge in zip(schema.TOLD, (False, True), strict=True):
            own = [fact for fact in facts if bool(fact[2]) == is_edge]
            subjects = {
                name for _, subject, _ in own for name in self._groups.get(self._first.get(subject, 0), [subject])
            }
            for some in batches(sorted(subjects), database.values_per_statement):
                near = (
                    database.among(table.c.predicate, {fact[0] for fact in own}),
                    database.among(table.c.subject, some),
                )
                for row in sorted(rows_of(self._reading.connection, select(table).where(*near))):
                    told = ToldRow._make(row if is_edge else (*row[:2], 0, *row[2:]))
                    found[self._as_first(told[:3])].append(told)
        rows: set[ToldRow] = set()
        for fact in facts:
            every = found.get(self._as_first(fact), [])
            nearest = sorted({row[:3] for row in every}, key=lambda each: (each != fact, each))[: self._breadth]
            rows.update(row for row in every if row[:3] in nearest)
        self._use(term for row in rows for term in row[1:3])
        self._given.learn(id_ for row in rows for id_ in row[:3])
        for row in sorted(rows):
            own_rows = self.rows[self._given.statement(row)]
            own_rows += [row] * (row not in own_rows)

    def _reasons_to_merge(self) -> Iterator[Row]:
        for first, used in list(self._used.items()):
            if self._breadth is None and first not in self._joined:
                self._joined.add(first)
                yield from self._all_reasons(first)
            for name in sorted(used)[1:] if self._breadth else ():
                for one, other in pairwise(nx.shortest_path(self._merges, min(used), name)):
                    if (merge := self._merges.edges[one, other]["merge"]) not in self._joined:
                        self._joined.add(merge)
                        yield from self._reasons(merge)

    def _reasons(self, merge: Merge) -> Iterator[Row]:
        if merge.constraint == STATED:
            yield self._given.id_of(SAME_AS), merge.one, merge.other
            return
        self._given.learn([*merge[:2], *merge[3:]])
        constraint, terms = self._chase.tbox.form.constraints[merge.constraint], self._given.terms
        if isinstance(constraint, Functionality):
            ends = (merge.from_one, merge.one), (merge.from_other, merge.other)
            yield from self._supports(Link(Element(terms[s]), constraint.role, Element(terms[t])) for s, t in ends)
        else:
            yield from self._supports(
                next(breaches(self._chase, constraint, terms[merge.one], terms[merge.other])).claims
            )

    def _all_reasons(self, first: int) -> Iterator[Row]:
        """A fact is given under each name, so those about the first will do."""
        if same := self._given.id_of(SAME_AS):
            yield same, first, first
        self._given.learn([first])
        element = Element(term := self._given.terms[first])
        for constraint in () if self._reading.unique_names else self._chase.tbox.form.constraints:
            if isinstance(constraint, Functionality):
                starts = self._chase.step(element, constraint.role.inverse)
                yield from self._supports(Link(start, constraint.role, element) for start in starts)
            else:
                yield from self._supports(
                    c for each in breaches(self._chase, constraint, term, term) for c in each.claims
                )

    def _supports(self, claims: Iterable[Claim]) -> Iterator[Row]:
        return (self._ids(fact) for claim in dict.fromkeys(claims) for fact in self._chase.supports(claim) or ())

    @cached_property
    def _merges(self) -> "nx.Graph[int]":
        merges = (Merge(*row[1:]) for row in rows_of(self._reading.connection, select(schema.merge)))
        return nx.Graph([(merge.one, merge.other, {"merge": merge}) for merge in merges])


def _merged(reading: Reading) -> tuple[dict[int, int], dict[int, list[int]]]:
    return (first := first_names(reading.connection)), by_first(first)
