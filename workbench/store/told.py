"""Told facts, each with the source and the position that it came from."""

from collections.abc import Iterable
from operator import itemgetter
from typing import NamedTuple

from sqlalchemy import Connection, delete, func, insert, select, update

from workbench.logic.terms import BlankNode, Fact, Term
from workbench.progress import Progress
from workbench.store.databases import Database
from workbench.store.dictionary import Encoder, batches
from workbench.store.schema import source, told_class, told_property

# The source of the assertions inside the ontology file, whatever that file is called.
ONTOLOGY_SOURCE = ""

_FACTS_PER_BATCH = 20_000


class Source(NamedTuple):
    id: int
    name: str
    unit: str
    facts: int


class Telling(NamedTuple):
    """All that one source tells. `facts` is read once, while it is stored."""

    name: str
    unit: str
    facts: Iterable[Fact]


def sources(connection: Connection) -> list[Source]:
    return [Source(*row) for row in connection.execute(select(source).order_by(source.c.id))]


def replace_source(
    database: Database, connection: Connection, encoder: Encoder, told: Telling, progress: Progress
) -> int:
    """Store the facts in place of what this source told before, and return their number."""
    source_id = _emptied_source(connection, told.name)
    count = 0
    for batch in batches(told.facts, _FACTS_PER_BATCH):
        progress.check()
        terms = _terms(batch)
        if BlankNode in map(type, terms):
            batch = [_scoped(fact, source_id) for fact in batch]
            terms = _terms(batch)
        ids = encoder.encode(terms)
        classes = [(ids[p], ids[s], source_id, position) for p, s, o, position in batch if o is None]
        properties = [(ids[p], ids[s], ids[o], source_id, position) for p, s, o, position in batch if o is not None]
        database.append(connection, told_class, classes)
        database.append(connection, told_property, properties)
        count += len(batch)
    connection.execute(update(source).where(source.c.id == source_id).values(unit=told.unit, facts=count))
    return count


def _emptied_source(connection: Connection, name: str) -> int:
    existing = connection.execute(select(source).where(source.c.name == name)).first()
    if existing is None:
        source_id: int = (connection.scalar(select(func.max(source.c.id))) or 0) + 1
        connection.execute(insert(source).values(id=source_id, name=name, unit="", facts=0))
        return source_id
    if existing.facts:
        for table in (told_class, told_property):
            connection.execute(delete(table).where(table.c.source == existing.id))
    return int(existing.id)


def _scoped(fact: Fact, source_id: int) -> Fact:
    """A blank node is an individual of its own file only."""
    predicate, subject, object_, position = fact
    if isinstance(subject, BlankNode):
        subject = BlankNode(f"f{source_id}_{subject.label}")
    if isinstance(object_, BlankNode):
        object_ = BlankNode(f"f{source_id}_{object_.label}")
    return predicate, subject, object_, position


def _terms(facts: list[Fact]) -> list[Term]:
    return [*map(itemgetter(0), facts), *map(itemgetter(1), facts), *filter(None, map(itemgetter(2), facts))]
