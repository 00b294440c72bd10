"""Told facts that the user has struck out. They are set aside, so that they can come back."""

from collections import Counter
from collections.abc import Collection, Iterator

from sqlalchemy import Connection, select

from workbench.logic.fact_edits import Statement
from workbench.logic.terms import Term
from workbench.store.databases import Database
from workbench.store.dictionary import batches, ids_of
from workbench.store.schema import told_class, told_deleted, told_property
from workbench.store.scratch import Row, exchange, rows_of
from workbench.store.told import imported_sources, sources

_FACTS_PER_STATEMENT = 500


def set_aside(connection: Connection, facts: Collection[Statement]) -> Counter[Row]:
    """Leave just `facts` out of what the imported files tell. Returns by how many rows each fact is told more often."""
    wanted, files = _as_ids(connection, facts), {each.id for each in imported_sources(connection).values()}
    back = {row for row in rows_of(connection, select(told_deleted)) if row[:3] not in wanted}
    gone = {row for row in _told(connection, wanted) if row[3] in files}
    exchange(connection, told_deleted, back, gone)
    exchange(connection, told_class, *([(*row[:2], *row[3:]) for row in rows if not row[2]] for rows in (gone, back)))
    exchange(connection, told_property, *([row for row in rows if row[2]] for rows in (gone, back)))
    changes = Counter(row[:3] for row in back)
    changes.subtract(row[:3] for row in gone)
    return changes


def sources_telling(connection: Connection, facts: Collection[Statement]) -> dict[Statement, set[str]]:
    wanted, names = _as_ids(connection, facts), {each.id: each.name for each in sources(connection)}
    found: dict[Statement, set[str]] = {fact: set() for fact in facts}
    for row in _told(connection, wanted):
        found[wanted[row[:3]]].add(names[row[3]])
    return found


def _as_ids(connection: Connection, facts: Collection[Statement]) -> dict[Row, Statement]:
    """Those whose terms the dictionary has."""
    known = ids_of(connection, {term for fact in facts for term in fact if term is not None})
    ids = dict[Term | None, int]([(None, 0), *known.items()])
    return {tuple(ids[term] for term in fact): fact for fact in facts if all(term in ids for term in fact)}


def _told(connection: Connection, facts: Collection[Row]) -> Iterator[Row]:
    """The rows that tell them, as `told_deleted` would have them."""
    among = Database.of(connection).among
    for table, is_property in ((told_class, False), (told_property, True)):
        for batch in batches(sorted(fact for fact in facts if bool(fact[2]) == is_property), _FACTS_PER_STATEMENT):
            near = (among(table.c[place], {fact[place] for fact in batch}) for place in (0, 1))
            for row in connection.execute(select(table).where(*near)).all():
                if (whole := tuple(row) if is_property else (*row[:2], 0, *row[2:]))[:3] in facts:
                    yield whole
