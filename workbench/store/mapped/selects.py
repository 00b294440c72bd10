"""Looks inside a mapping's SQL. A plain join of tables is taken apart, so that its keys can be used.

Anything else is kept as it was written, as one relation, which is always right.
"""

import logging
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache

import sqlglot
from sqlglot import exp
from sqlglot.errors import SqlglotError

from workbench.store.mapped.families import Family
from workbench.store.mapped.relations import Relation
from workbench.store.mapped.simple import Equal, Known, Other, Place, Simple, Test
from workbench.store.mapped.source import Session

logging.getLogger("sqlglot").setLevel(logging.ERROR)

_MAX_LISTED = 50
_PLACE = "\0"  # no SQL has one
_BARE_FUNCTIONS = ("user", "current_role", "session_user", "system_user", "current_catalog", "current_schema")
# What means the same after sqlglot has read and written it, and depends on nothing but its row.
_UNDERSTOOD = (exp.Column, exp.Identifier, exp.Literal, exp.Null, exp.Boolean, exp.Neg, exp.Paren, exp.And, exp.Or)
_UNDERSTOOD_TESTS = (exp.Not, exp.EQ, exp.NEQ, exp.LT, exp.LTE, exp.GT, exp.GTE, exp.Is, exp.In, exp.Between, exp.Like)


class _BeyondError(Exception):
    """The query is no plain join, or may be wrong: then the database is asked."""


def as_simple(session: Session, sql: str) -> Simple:
    with suppress(_BeyondError):
        return _Analysis(session).simple(_parsed(sql, session.dialect.name))
    relation = session.query(sql)
    return Simple((relation,), tuple((field.name, (0, field)) for field in relation.fields))


@lru_cache(maxsize=20_000)
def _parsed(sql: str, dialect: str) -> exp.Expr | None:
    try:
        return sqlglot.parse_one(sql, dialect=dialect) if _PLACE not in sql else None
    except (SqlglotError, RecursionError):
        return None


def loadable_dialects() -> list[str]:
    """sqlglot imports each by name when it is first used, which a bundle can miss."""
    return [name for name in ("sqlite", "duckdb", "postgres") if _parsed("SELECT 1", name)]


def _only(node: exp.Expr, *allowed: str) -> None:
    if any(value for key, value in node.args.items() if key not in allowed):
        raise _BeyondError


def _operands(node: exp.Expr, kind: type[exp.Expr]) -> Iterator[exp.Expr]:
    pending = [node]
    while pending:
        if isinstance(node := pending.pop().unnest(), kind):
            pending += [node.expression, node.this]
        else:
            yield node


class _Analysis:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._tables: list[Relation] = []
        self._aliases: list[str] = []

    def simple(self, select: exp.Expr | None) -> Simple:
        if not isinstance(select, exp.Select) or not select.args.get("from_"):
            raise _BeyondError
        # Facts are a set, so DISTINCT changes nothing, unless it goes by a collation.
        _only(select, "expressions", "from_", "joins", "where", "distinct")
        conditions = [where.this] if (where := select.args.get("where")) else []
        self._add(select.args["from_"].this)
        for join in select.args.get("joins") or ():
            _only(join, "this", "on", "kind")
            if join.kind not in ("", "INNER", "CROSS"):
                raise _BeyondError
            self._add(join.this)
            conditions += filter(None, [join.args.get("on")])
        columns = tuple(column for each in select.expressions for column in self._selected(each))
        if distinct := select.args.get("distinct"):
            _only(distinct)
            if not all(field.is_plain for _, (_, field) in columns):
                raise _BeyondError
        parts = (part for condition in conditions for part in _operands(condition, exp.And))
        return Simple(tuple(self._tables), columns, tuple(map(self._alternatives, parts)))

    def _name(self, identifier: object) -> str:
        if not isinstance(identifier, exp.Identifier):
            raise _BeyondError
        if not self._session.dialect.folds_case or identifier.quoted:
            return identifier.name
        if not identifier.name.isascii():  # its folding depends on the server's encoding
            raise _BeyondError
        return identifier.name.lower()

    def _same(self, one: str, other: str) -> bool:
        return one == other if self._session.dialect.folds_case else one.lower() == other.lower()

    def _add(self, table: exp.Expr) -> None:
        if not isinstance(table, exp.Table):
            raise _BeyondError
        _only(table, "this", "db", "alias")
        if alias := table.args.get("alias"):
            _only(alias, "this")
        schema, name = table.args.get("db"), self._name(alias.this if alias else table.this)
        relation = self._session.table(self._name(schema) if schema else None, self._name(table.this))
        if relation is None or any(self._same(name, other) for other in self._aliases):
            raise _BeyondError
        self._tables.append(relation)
        self._aliases.append(name)

    def _places(self, table: object) -> list[Place]:
        numbers = [n for n, alias in enumerate(self._aliases) if not table or self._same(alias, self._name(table))]
        if not numbers:
            raise _BeyondError
        return [(number, field) for number in numbers for field in self._tables[number].fields]

    def _place(self, column: exp.Expr) -> Place:
        if not isinstance(column, exp.Column):
            raise _BeyondError
        _only(column, "this", "table")
        name = self._name(column.this)
        if self._session.dialect.folds_case and name in _BARE_FUNCTIONS and not column.this.quoted and not column.table:
            raise _BeyondError
        found = [place for place in self._places(column.args.get("table")) if self._same(place[1].name, name)]
        if len(found) != 1:
            raise _BeyondError
        return found[0]

    def _selected(self, item: exp.Expr) -> Sequence[tuple[str, Place]]:
        if isinstance(star := item.this if isinstance(item, exp.Column) else item, exp.Star):
            _only(star)
            _only(item, "this", "table")
            return [(place[1].name, place) for place in self._places(item.args.get("table"))]
        if isinstance(item, exp.Alias):
            return [(self._name(item.args["alias"]), self._place(item.this))]
        return [((place := self._place(item))[1].name, place)]

    def _alternatives(self, condition: exp.Expr) -> tuple[tuple[Test, ...], ...]:
        found: list[tuple[Test, ...]] = []
        for part in _operands(condition, exp.Or):
            listed = part.expressions if isinstance(part, exp.In) and len(part.expressions) <= _MAX_LISTED else []
            if listed and all(equals := [self._equal(part.this, value) for value in listed]):
                found += [(equal,) for equal in equals if equal]
            else:
                found.append(tuple(map(self._test, _operands(part, exp.And))))
        return tuple(found)

    def _equal(self, column: exp.Expr, other: exp.Expr) -> Equal | None:
        """Only where SQL's equality is that of the texts."""
        if not isinstance(column, exp.Column) or not (field := (place := self._place(column))[1]).is_plain:
            return None
        if isinstance(other, exp.Column):
            far = self._place(other)
            return Equal(place, far) if far[1].is_plain and far[1].family is field.family else None
        if isinstance(other, exp.Boolean) and field.family is Family.BOOLEAN:
            return Equal(place, Family.BOOLEAN.text(other.this))
        if not isinstance(other, exp.Literal) or not field.family.has(other.name):
            return None
        exact = (Family.TEXT, Family.DATE, Family.BOOLEAN) if other.is_string else (Family.INTEGER,)
        return Equal(place, other.name) if field.family in exact else None

    def _test(self, test: exp.Expr) -> Test:
        if isinstance(test, exp.EQ) and (
            equal := self._equal(test.left, test.right) or self._equal(test.right, test.left)
        ):
            return equal
        inner, is_negated = (test.this, True) if isinstance(test, exp.Not) else (test, False)
        is_null_test = isinstance(inner, exp.Is) and isinstance(inner.expression, exp.Null)
        if is_null_test and is_negated != bool(inner.args.get("negate")) and isinstance(inner.this, exp.Column):
            return Known(self._place(inner.this))
        if not all(isinstance(node, _UNDERSTOOD + _UNDERSTOOD_TESTS) for node in test.walk()):
            raise _BeyondError
        # sqlglot and the databases bind `a = b NOT IN (1)` differently.
        tests = (node for node in test.walk() if isinstance(node, _UNDERSTOOD_TESTS) and not isinstance(node, exp.Not))
        if any(isinstance(operand, _UNDERSTOOD_TESTS) for node in tests for operand in node.iter_expressions()):
            raise _BeyondError
        places: list[Place] = []

        def marked(node: exp.Expr) -> exp.Expr:
            if not isinstance(node, exp.Column):
                return node
            places.append(self._place(node))
            return exp.var(f"{_PLACE}{len(places) - 1}{_PLACE}")

        pieces = test.transform(marked).sql(dialect=self._session.dialect.name, comments=False).split(_PLACE)
        return Other(tuple(pieces[::2]), tuple(places[int(number)] for number in pieces[1::2]))
