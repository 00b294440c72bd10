"""Semi-naive evaluation in SQL: each round joins only the facts that the round before it found."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Connection,
    FromClause,
    MetaData,
    Table,
    and_,
    bindparam,
    case,
    exists,
    func,
    insert,
    or_,
    select,
    union,
)

from workbench.progress import Progress
from workbench.reasoning.horn.program import End, When
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.scratch import Row, rows_of
from workbench.store.unions import Rows

_COLUMNS = ["relation", "subject", "object", "round"]


class Fixpoint:
    """Fills `target`, while rules read `schema.horn_fact`. Those are one table, except to find what a loss may undo."""

    def __init__(self, connection: Connection, progress: Progress, target: Table = schema.horn_fact) -> None:
        self._connection, self._progress, self._target = connection, progress, target
        self._database = Database.of(connection)
        self.round = connection.scalar(select(func.max(target.c.round))) or 0
        self.added = 0
        self._analysed = 0  # how many had been added when statistics were last taken

    def add(self, selects: Sequence[Rows]) -> int:
        """As one round. Returns how many of the rows were new."""
        return self._step(self._inserting(selects))

    def fire(self, premises: FromClause, leading_only: bool = False) -> list[Rows]:
        """What follows in one step from `premises`. Where those are all the facts, one side of each join will do."""
        return [self.copies(premises), self._joins(premises, leading_only)]

    def finish(self, limit: int | None = None) -> bool:
        """Goes on from the last round. False if it has stopped, with more than `limit` facts added."""
        statement = self._inserting(self.fire(self.latest))
        while limit is None or self.added <= limit:
            if not self._step(statement):
                return True
        return False

    @property
    def latest(self) -> FromClause:
        return select(self._target).where(self._target.c.round == bindparam("last", type_=BigInteger)).subquery()

    def since(self, round_: int, relations: Collection[int] | None = None) -> set[Row]:
        found = rows_of(self._connection, select(*tuple(self._target.c)[:3]).where(self._target.c.round > round_))
        return found if relations is None else {fact for fact in found if fact[0] in relations}

    def copies(self, premises: FromClause) -> Rows:
        fact, rule = premises.c, (rules := schema.horn_copy.alias()).c
        fits = or_(
            rule.condition == When.ALWAYS.value,
            rule.condition == When.INDIVIDUAL.value + fact.object % 2,
            and_(rule.condition == When.LOOP.value, fact.subject == fact.object),
        )
        ends = (_chosen(place, fact.subject, fact.object) for place in (rule.subject, rule.object))
        return self._concluding(rule.head, ends, [premises, rules]).where(rule.premise == fact.relation, fits)

    def _joins(self, premises: FromClause, leading_only: bool) -> Rows:
        fact, rule, other = premises.c, (rules := schema.horn_join.alias()).c, (others := schema.horn_fact.alias()).c
        ends = (_chosen(place, fact.object, other.object) for place in (rule.subject, rule.object))
        joined = rule.premise == fact.relation, other.relation == rule.other, other.subject == fact.subject
        rows = self._concluding(rule.head, ends, [premises, rules, others]).where(*joined)
        return rows.where(rule.leads == 1) if leading_only else rows

    def _concluding(
        self, head: ColumnElement[Any], ends: Iterable[ColumnElement[Any]], loops: list[FromClause]
    ) -> Rows:
        rows = select(*(column.label(name) for column, name in zip((head, *ends), _COLUMNS, strict=False)))
        return rows.select_from(*(loops if self._database.has_hash_joins else [self._database.in_order(loops)]))

    def _inserting(self, selects: Sequence[Rows]) -> Any:
        found, known = (union(*selects) if selects[1:] else selects[0].distinct()).subquery(), self._target.alias()
        is_known = exists().where(*(own == other for own, other in zip(known.c, found.c, strict=False)))
        new = select(found, bindparam("last", type_=BigInteger) + 1).where(~is_known)
        return insert(self._target).from_select(_COLUMNS, new)

    def _step(self, statement: Any) -> int:
        self._connection.execute(statement, {"last": self.round})
        self.round += 1
        count = self._connection.scalar(select(func.count()).where(self._target.c.round == self.round)) or 0
        self.added += count
        if self.added > 2 * self._analysed + 1_000:
            self._database.analyse(self._connection, [self._target])
            self._analysed = self.added
        self._progress.advance(count)
        return count


def like_horn_facts(connection: Connection, name: str) -> Table:
    """A temporary table."""
    keys = map(schema.key, _COLUMNS[:3])
    table = Table(name, MetaData(), *keys, schema.number("round"), prefixes=["TEMPORARY"], sqlite_with_rowid=False)
    table.create(connection)
    schema.create_index(connection, table, "round")
    return table


def _chosen(place: ColumnElement[Any], first: ColumnElement[Any], second: ColumnElement[Any]) -> ColumnElement[Any]:
    return case((place == End.FIRST.value, first), (place == End.SECOND.value, second), else_=place)
