"""Told facts, each with the source and the position that it came from."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import compress, repeat
from operator import is_, itemgetter, not_
from types import NoneType
from typing import Any, NamedTuple

from sqlalchemy import BigInteger, Connection, MetaData, Select, Table, delete, func, insert, literal, select, union_all

from workbench.logic.terms import BlankNode, Fact, Term
from workbench.progress import Progress
from workbench.store.databases import Database
from workbench.store.dictionary import Encoder, batches
from workbench.store.schema import number, source, told_class, told_deleted, told_property
from workbench.store.scratch import Row, exchange, rows_of
from workbench.store.staging import Staging

# The source of the assertions inside the ontology file, whatever that file is called.
ONTOLOGY_SOURCE = ""
# Single facts. Its blank nodes are those of the other sources.
ADDED_SOURCE = "facts/added.ttl"

_FACTS_PER_BATCH = 10_000
_FACT = ["predicate", "subject", "object"]


class Source(NamedTuple):
    id: int
    name: str
    unit: str
    facts: int
    stamp: str


class Telling(NamedTuple):
    """All that one source tells. `facts` is read once, while it is stored. A `stamp` can be made after that."""

    name: str
    unit: str
    facts: Iterable[Fact]
    stamp: str | Callable[[], str] = ""


def sources(connection: Connection) -> list[Source]:
    return [Source(*row) for row in connection.execute(select(source).order_by(source.c.id))]


def imported_sources(connection: Connection) -> dict[str, Source]:
    """By name, without the ontology and the single facts."""
    return {found.name: found for found in sources(connection) if found.name not in (ONTOLOGY_SOURCE, ADDED_SOURCE)}


class Teller:
    """Changes what the sources tell, in one transaction, and notes the difference while it is small."""

    def __init__(self, connection: Connection, encoder: Encoder, progress: Progress, max_changes: int) -> None:
        self._database = Database.of(connection)
        self._connection = connection
        self._encoder = encoder
        self._progress = progress
        self._max_changes = max_changes
        self._sources = {each.name: each for each in sources(connection)}
        # By how many rows each fact is told more often. The object of a class is 0.
        self._changes: Counter[Row] | None = Counter() if max_changes else None

    @property
    def changes(self) -> dict[Row, int] | None:
        """None if they are too many."""
        changes = {fact: count for fact, count in (self._changes or {}).items() if count}
        return None if self._changes is None or len(changes) > self._max_changes else changes

    def note(self, changes: Iterable[Row] | Mapping[Row, int]) -> None:
        if self._changes is not None:
            self._changes.update(changes)

    def tell_if_changed(self, name: str, facts: Sequence[Fact]) -> None:
        stamp = hashlib.sha256(repr(facts).encode(errors="backslashreplace")).hexdigest()
        if name not in self._sources or self._sources[name].stamp != stamp:
            self.tell(Telling(name, "", facts, stamp))

    def tell(self, told: Telling) -> int:
        """Store the facts in place of what this source told before, and return their number."""
        last = max((each.id for each in self._sources.values()), default=0)
        old = self._sources.get(told.name, Source(last + 1, told.name, "", 0, ""))
        before = self._empty(old)
        count, few = self._load(told, old.id)
        if before is None and few is not None:
            self.note(few)
        elif abs(count - (0 if before is None else old.facts)) > self._max_changes:
            self._changes = None
        elif self._changes is not None:
            self._compare(before, old.id)
        if before is not None:
            before.drop(self._connection)
        new = Source(old.id, told.name, told.unit, count, told.stamp() if callable(told.stamp) else told.stamp)
        exchange(self._connection, source, [old] if told.name in self._sources else [], [new])
        self._sources[told.name] = new
        return count

    def remove(self, name: str) -> None:
        if old := self._sources.pop(name, None):
            if old.facts > self._max_changes:
                self._changes = None
            self._empty(old)
            exchange(self._connection, source, [old], [])

    def _empty(self, old: Source) -> Table | None:
        """Returns a copy of its facts, if they are too many to note one by one. Most may come again."""
        if not old.facts:
            return None
        connection, before = self._connection, None
        connection.execute(delete(told_deleted).where(told_deleted.c.source == old.id))
        if self._changes is not None and old.facts <= self._max_changes:
            for table in (told_class, told_property):
                rows = rows_of(connection, select(table).where(table.c.source == old.id))
                self._changes.subtract((*row[:-2], 0)[:3] for row in rows)
                exchange(connection, table, rows, [])
            return None
        if self._changes is not None:
            before = Table("told_before", MetaData(), *map(number, _FACT), prefixes=["TEMPORARY"])
            before.create(connection)
            connection.execute(insert(before).from_select(_FACT, union_all(*_facts_of(old.id))))
        for table in (told_class, told_property):
            connection.execute(delete(table).where(table.c.source == old.id))
        return before

    def _load(self, told: Telling, source_id: int) -> tuple[int, list[Row] | None]:
        """The number of facts and, if they fill no batch, the facts as ids."""
        database, connection, encoder = self._database, self._connection, self._encoder
        count, staging, few = 0, None, list[Row]()
        for batch in batches(told.facts, _FACTS_PER_BATCH):
            self._progress.check()
            count += len(batch)
            if not staging and database.numbers_in_bulk and len(batch) == _FACTS_PER_BATCH:
                is_known = database.keeps_dictionary_in_memory and encoder.knows_all(3 * len(batch))
                staging = None if is_known else Staging(database, connection, encoder)
            for table, terms, positions in _by_table(batch, told.name):
                ids = (staging or encoder).columns(terms)
                columns = [*ids, [source_id] * len(positions), positions]
                database.append_columns(connection, staging.staged[table] if staging else table, columns)
                if count < _FACTS_PER_BATCH:
                    few += zip(*(*ids, repeat(0))[:3], strict=False)
        if staging:
            staging.finish()
        return count, few if count < _FACTS_PER_BATCH else None

    def _compare(self, before: Table | None, source_id: int) -> None:
        signed = [facts.add_columns(literal(1).label("sign")) for facts in _facts_of(source_id)]
        *fact, sign = union_all(*signed, *([] if before is None else [select(before, literal(-1))])).subquery().c
        net = select(*fact, func.sum(sign)).group_by(*fact).having(func.sum(sign) != 0).limit(self._max_changes + 1)
        rows = self._connection.execute(net).all()
        self.note({tuple(row[:3]): int(row[3]) for row in rows})
        if len(rows) > self._max_changes:
            self._changes = None


def _facts_of(source_id: int) -> Iterator[Select[Any, Any, Any]]:
    for told in (told_class.c, told_property.c):
        object_ = told.get("object", literal(0, BigInteger)).label("object")
        yield select(told.predicate, told.subject, object_).where(told.source == source_id)


def _by_table(facts: list[Fact], name: str) -> Iterator[tuple[Table, list[Sequence[Term]], Sequence[int]]]:
    """The columns of terms and of positions. Whole columns go through C, where single facts would not."""
    predicates, subjects, objects, positions = (list(map(itemgetter(place), facts)) for place in range(4))
    kinds = set(map(type, objects))
    if NoneType in kinds and len(kinds) > 1:
        is_class = list(map(is_, objects, repeat(None)))
        for chosen in (is_class, map(not_, is_class)):
            yield from _by_table(list(compress(facts, chosen)), name)
        return
    terms: list[Sequence[Term]] = [predicates, subjects] if NoneType in kinds else [predicates, subjects, objects]
    if name != ADDED_SOURCE and BlankNode in kinds.union(map(type, subjects)):
        terms = [[scoped_node(term, name) if isinstance(term, BlankNode) else term for term in each] for each in terms]
    yield told_class if NoneType in kinds else told_property, terms, positions


def scoped_node(node: BlankNode, source_name: str) -> BlankNode:
    """A blank node is an individual of its own file only. Its label is the same in every clone, and valid in RDF."""
    return BlankNode(_scope(source_name) + re.sub("[^A-Za-z0-9]", lambda unfit: f"-{ord(unfit[0]):x}-", node.label))


def unscoped_node(node: BlankNode, source_name: str) -> BlankNode | None:
    """As its source has it. None if it is not of that source."""
    label = node.label.removeprefix(_scope(source_name))
    found = BlankNode(re.sub("-((?:10|[0-9a-f])?[0-9a-f]{1,4})-", lambda code: chr(int(code[1], 16)), label))
    return found if scoped_node(found, source_name) == node else None


def _scope(source_name: str) -> str:
    return f"f{hashlib.blake2s(source_name.encode(), digest_size=5).hexdigest()}-"
