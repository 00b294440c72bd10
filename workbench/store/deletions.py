"""Told facts that the user has struck out. They are set aside, so that they can come back."""

from collections import Counter
from collections.abc import Collection

from sqlalchemy import Connection, literal, select

from workbench.logic.fact_edits import Statement
from workbench.logic.terms import Term
from workbench.store.databases import Database
from workbench.store.dictionary import ids_of
from workbench.store.schema import source, told_class, told_deleted, told_property
from workbench.store.scratch import Row, Scratch, exchange, rows_of
from workbench.store.told import ADDED_SOURCE, ONTOLOGY_SOURCE


def set_aside(connection: Connection, facts: Collection[Statement]) -> Counter[Row]:
    """Leave just `facts` out of what the imported files tell. Returns by how many rows each fact is told more often."""
    known = ids_of(connection, {term for fact in facts for term in fact if term is not None})
    ids = dict[Term | None, int]([(None, 0), *known.items()])
    wanted = {tuple(ids[term] for term in fact) for fact in facts if all(term in ids for term in fact)}
    back = {row for row in rows_of(connection, select(told_deleted)) if row[:3] not in wanted}
    gone = _told_in_files(connection, wanted) if wanted else set()
    exchange(connection, told_deleted, back, gone)
    exchange(connection, told_class, *([(*row[:2], *row[3:]) for row in rows if not row[2]] for rows in (gone, back)))
    exchange(connection, told_property, *([row for row in rows if row[2]] for rows in (gone, back)))
    changes = Counter(row[:3] for row in back)
    changes.subtract(row[:3] for row in gone)
    return changes


def _told_in_files(connection: Connection, facts: Collection[Row]) -> set[Row]:
    scratch = Scratch(Database.of(connection), connection)
    wanted, found = scratch.table("predicate subject object", facts).c, set()
    files = select(source.c.id).where(source.c.name.not_in([ONTOLOGY_SOURCE, ADDED_SOURCE]))
    for told in (told_class.c, told_property.c):
        terms = told.predicate, told.subject, told.get("object", literal(0))
        same = (one == other for one, other in zip(wanted, terms, strict=True))
        found |= rows_of(connection, select(*wanted, told.source, told.position).where(*same, told.source.in_(files)))
    scratch.drop()
    return found
