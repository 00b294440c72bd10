"""The ABox 𝒜 that is summarised: what the Horn model says of named individuals, each under one of its names."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import Any

from sqlalchemy import ColumnElement, FromClause, MetaData, Table, delete, literal, select

from workbench.answering.reading import Reading
from workbench.answering.summary.signature import Signature
from workbench.logic.queries import Query
from workbench.logic.terms import Term
from workbench.store import schema
from workbench.store.dictionary import ids_of
from workbench.store.model import Scan
from workbench.store.unions import Rows

_numbers = count()


def table_name() -> str:
    return f"summary_{next(_numbers)}"


class ABox:
    """For one transaction."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.connection, self.database = reading, reading.connection, reading.database
        self.signature = reading.model.tbox.derived(Signature)
        self.shin = self.signature.shin
        self.marks: dict[int, Query | str | tuple[int, int]] = {}  # who was given each concept that a test needed
        self._tables: dict[str, Table] = {}

    def members(self, name: str) -> Scan | None:
        extent = self.reading.model.extents.get((name, 1))
        return extent.scan(table_name()) if extent and extent.size else None

    def edges(self, role: int) -> Scan | None:
        """Its terms are the near end and the far one. Either may be a witness or a literal."""
        name, inverted = self.shin.rbox.names[role]
        if not (extent := self.reading.model.extents.get((name, 2))) or not extent.size:
            return None
        scan = extent.scan(table_name())
        return scan._replace(terms=scan.terms[::-1]) if inverted else scan

    @cached_property
    def first_names(self) -> dict[int, int]:
        """For each name that the Horn model has merged into another, that other."""
        rows = self.rows(select(schema.same)) if self.reading.model.first_names else ()
        return {name: first for name, first in rows if name != first}

    def names_of(self, individual: int) -> Sequence[int]:
        return individual, *self._other_names.get(individual, ())

    def ids(self, terms: Iterable[Term]) -> dict[Term, int]:
        """Of their first names."""
        return {term: self.first_names.get(id_, id_) for term, id_ in ids_of(self.connection, terms).items()}

    def rows(self, statement: Any) -> Sequence[Any]:
        self.reading.progress.check()
        return self.connection.execute(statement).all()

    def joined(self, tables: Sequence[FromClause], *conditions: ColumnElement[bool]) -> Rows:
        """Nested loops go in this order: a planner knows too little of how groups sift."""
        loops = tables if self.database.has_hash_joins else [self.database.in_order(tables)]
        return select(literal(1)).select_from(*loops).where(*conditions)

    def listed(self, columns: str, rows: Collection[tuple[int, ...]]) -> Table:
        """Until the next call with these columns. PostgreSQL would hold a lock for each new table."""
        if (table := self._tables.get(columns)) is not None:
            self.connection.execute(delete(table))
        else:
            table = self._tables[columns] = schema.clustered(table_name(), MetaData(), *columns.split(), temporary=True)
            table.create(self.connection)
        self.database.append(self.connection, table, sorted(set(rows)))
        self.database.analyse(self.connection, [table])
        return table

    @cached_property
    def _other_names(self) -> dict[int, list[int]]:
        found = defaultdict(list)
        for name, first in self.first_names.items():
            found[first].append(name)
        return found
