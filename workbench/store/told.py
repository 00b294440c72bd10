"""Told facts, each with the source and the position that it came from."""

import hashlib
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import compress, repeat
from operator import is_, itemgetter, not_
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, delete, func, insert, literal, select, update

from workbench.logic.fact_edits import Statement
from workbench.logic.terms import BlankNode, Fact, Term
from workbench.progress import Progress
from workbench.store.databases import Database
from workbench.store.dictionary import Encoder, batches, ids_of
from workbench.store.schema import source, told_class, told_deleted, told_property
from workbench.store.staging import Staging

# The source of the assertions inside the ontology file, whatever that file is called.
ONTOLOGY_SOURCE = ""
# Single facts. Its blank nodes are those of the other sources.
ADDED_SOURCE = "facts/added.ttl"

_FACTS_PER_BATCH = 20_000


class Source(NamedTuple):
    id: int
    name: str
    unit: str
    facts: int
    stamp: str


class Telling(NamedTuple):
    """All that one source tells. `facts` is read once, while it is stored."""

    name: str
    unit: str
    facts: Iterable[Fact]
    stamp: str = ""


def sources(connection: Connection) -> list[Source]:
    return [Source(*row) for row in connection.execute(select(source).order_by(source.c.id))]


def imported_sources(connection: Connection) -> dict[str, Source]:
    """By name, without the ontology and the single facts."""
    return {found.name: found for found in sources(connection) if found.name not in (ONTOLOGY_SOURCE, ADDED_SOURCE)}


def replace_source(
    database: Database, connection: Connection, encoder: Encoder, told: Telling, progress: Progress
) -> int:
    """Store the facts in place of what this source told before, and return their number."""
    source_id = _emptied_source(connection, told.name)
    count, staging = 0, None
    for batch in batches(told.facts, _FACTS_PER_BATCH):
        progress.check()
        if not (staging or database.has_indexes) and len(batch) == _FACTS_PER_BATCH:
            is_known = database.keeps_dictionary_in_memory and encoder.knows_all(3 * len(batch))
            staging = None if is_known else Staging(database, connection, encoder)
        for table, terms, positions in _by_table(batch, told.name):
            columns = [*(staging or encoder).columns(terms), [source_id] * len(positions), positions]
            database.append_columns(connection, staging.staged[table] if staging else table, columns)
        count += len(batch)
    if staging:
        staging.finish()
    connection.execute(
        update(source).where(source.c.id == source_id).values(unit=told.unit, facts=count, stamp=told.stamp)
    )
    return count


def _emptied_source(connection: Connection, name: str) -> int:
    existing = connection.execute(select(source).where(source.c.name == name)).first()
    if existing is None:
        source_id: int = (connection.scalar(select(func.max(source.c.id))) or 0) + 1
        connection.execute(insert(source).values(id=source_id, name=name, unit="", facts=0, stamp=""))
        return source_id
    if existing.facts:
        for table in (told_class, told_property):
            connection.execute(delete(table).where(table.c.source == existing.id))
    return int(existing.id)


def remove_source(connection: Connection, name: str) -> None:
    connection.execute(delete(source).where(source.c.id == _emptied_source(connection, name)))


def restore_deleted(connection: Connection) -> None:
    gone = told_deleted.c
    classes = select(gone.predicate, gone.subject, gone.source, gone.position).where(gone.object == 0)
    connection.execute(insert(told_class).from_select(told_class.c.keys(), classes))
    connection.execute(insert(told_property).from_select(gone.keys(), select(told_deleted).where(gone.object != 0)))
    connection.execute(delete(told_deleted))


def set_aside(connection: Connection, facts: Collection[Statement]) -> None:
    """Take `facts` out of what the imported files tell."""
    ids = ids_of(connection, {term for fact in facts for term in fact if term is not None})
    files = select(source.c.id).where(source.c.name.not_in([ONTOLOGY_SOURCE, ADDED_SOURCE]))
    for fact in facts:
        table, terms = (told_class, fact[:2]) if fact[2] is None else (told_property, fact)
        same = [column == ids.get(term, 0) for column, term in zip(table.c, terms, strict=False) if term is not None]
        rows = select(table.c.predicate, table.c.subject, table.c.get("object", literal(0)), *tuple(table.c)[-2:])
        connection.execute(
            insert(told_deleted).from_select(told_deleted.c.keys(), rows.where(*same, table.c.source.in_(files)))
        )
        connection.execute(delete(table).where(*same, table.c.source.in_(files)))


def _by_table(facts: list[Fact], name: str) -> Iterator[tuple[Table, list[Sequence[Term]], Sequence[int]]]:
    """The columns of terms and of positions. Whole columns go through C, where single facts would not."""
    objects = list(map(itemgetter(2), facts))
    is_class = list(map(is_, objects, repeat(None)))
    for table, width, chosen in ((told_class, 2, is_class), (told_property, 3, map(not_, is_class))):
        if own := list(compress(facts, chosen)):
            terms: list[Sequence[Any]] = [list(map(itemgetter(index), own)) for index in range(width)]
            if name != ADDED_SOURCE and any(BlankNode in set(map(type, column)) for column in terms[1:]):
                terms = [[_scoped_node(t, name) if isinstance(t, BlankNode) else t for t in each] for each in terms]
            yield table, terms, list(map(itemgetter(3), own))


def _scoped_node(node: BlankNode, source_name: str) -> BlankNode:
    """A blank node is an individual of its own file only. Its label is the same in every clone, and valid in RDF."""
    scope = hashlib.blake2s(source_name.encode(), digest_size=5).hexdigest()
    return BlankNode(f"f{scope}-" + re.sub("[^A-Za-z0-9]", lambda unfit: f"-{ord(unfit[0]):x}-", node.label))
