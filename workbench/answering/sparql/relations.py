"""Patterns that run inside the database, and the ids of the terms that it does not have."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from itertools import count, filterfalse
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import CTE, ColumnElement, Connection

from workbench.answering.result import FIRST_LOCAL, Decoder
from workbench.answering.sparql.operators import integer
from workbench.logic.algebra import Leaf, Pattern
from workbench.logic.queries import Variable
from workbench.logic.terms import IRI, Term, WitnessNode
from workbench.store.dictionary import ids_of
from workbench.store.unions import UNBOUND, Statement

ZERO_COUNT = 2**61


class NotInSqlError(Exception):
    """The operator is left to Python."""


class Holds(Enum):
    STORED = auto()  # ids of the dictionary
    LOCAL = auto()  # local ids too, whose values SQL cannot look up
    COUNT = auto()  # numbers, and no ids


class Column(NamedTuple):
    """NULL where the variable is unbound."""

    sql: ColumnElement[Any]
    is_certain: bool = True
    holds: Holds = Holds.STORED


Columns: TypeAlias = Mapping[Variable, Column]


@dataclass(frozen=True, eq=False)
class Relation(Leaf):
    """`rows` has a column c0, c1, … for each variable."""

    rows: Statement
    columns: tuple[Column, ...]
    needs: tuple[CTE, ...]  # innermost first
    pattern: Pattern  # what it stands for
    tables: int = 1  # that it adds to a join into which the database merges it
    depth: int = 1
    is_ordered: bool = False

    @property
    def certain(self) -> set[Variable]:
        return {variable for variable, column in zip(self.variables, self.columns, strict=True) if column.is_certain}


class LocalTerms:
    def __init__(self, decode: Decoder = lambda _: {}) -> None:
        self._decode = decode
        self._ids: dict[Term | None, int] = {None: UNBOUND}
        self._terms: dict[int, Term] = {}

    def local_id(self, term: Term) -> int:
        if (id_ := self._ids.get(term)) is None:
            id_ = self._ids[term] = FIRST_LOCAL + len(self._terms)
            self._terms[id_] = IRI(term) if type(term) is str else term
        return id_

    def local_ids(self, terms: Iterable[Term | None]) -> list[int]:
        """Of terms that are as a result shows them. None is unbound."""
        own, first = list(terms), FIRST_LOCAL + len(self._terms)
        new: list[Any] = list(filterfalse(self._ids.__contains__, dict.fromkeys(own)))
        self._ids.update(zip(new, count(first)))
        self._terms.update(enumerate(new, first))
        return list(map(self._ids.__getitem__, own))

    def every(self, _: Collection[int]) -> Mapping[int, Term]:
        """A decoder for ids that are all local."""
        return self._terms

    def ids(self, connection: Connection, terms: Iterable[Term]) -> dict[Term, int]:
        """The dictionary's, where it has the term."""
        wanted = dict.fromkeys(terms)
        stored = ids_of(connection, wanted)
        return {term: stored.get(term) or self.local_id(term) for term in wanted}

    def decode(self, ids: Collection[int], stored: Decoder | None = None) -> dict[int, Term]:
        distinct = set(ids)
        known = (stored or self._decode)([id_ for id_ in distinct if id_ < FIRST_LOCAL])
        terms = {id_: known[id_] for id_ in distinct if id_ in known}
        for id_ in distinct:
            if id_ < 0:  # Python may join on one, but it is never selected
                terms[id_] = WitnessNode(str(id_))
            elif id_ >= FIRST_LOCAL:
                terms[id_] = integer(id_ - ZERO_COUNT) if id_ >= ZERO_COUNT else self._terms[id_]
        return terms
