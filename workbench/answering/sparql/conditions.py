"""Filters and sort keys in SQL, over the ordinals in the dictionary. NULL stands for SPARQL's type error."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import (
    BigInteger,
    Boolean,
    ColumnElement,
    FromClause,
    Text,
    and_,
    case,
    false,
    func,
    literal,
    not_,
    null,
    or_,
    select,
    true,
)

from workbench.answering.sparql.expressions import VOLATILE, Calculator
from workbench.answering.sparql.operators import RELATIONS, classified
from workbench.answering.sparql.relations import Column, Columns, Holds, NotInSqlError
from workbench.logic.algebra import Call, Exists, Expression, Pattern, subexpressions
from workbench.logic.ordinals import NUMBERS, ORDERED, Family, ordinal, sort_key
from workbench.logic.queries import Variable
from workbench.logic.terms import Literal, Term
from workbench.store import schema
from workbench.store.databases import Database

_Sql: TypeAlias = ColumnElement[Any]

# SQLite's parser has a small stack, and its expressions a limited depth.
_MAX_DEPTH = 8
_MAX_OPERANDS = 50
_UNKNOWN = null().cast(Boolean)
_NEVER_EQUAL = (Family.BLANK, Family.IRI, Family.TAGGED)  # to another term
_TESTS = {
    "ISIRI": (Family.IRI,),
    "ISURI": (Family.IRI,),
    "ISBLANK": (Family.BLANK,),
    "ISNUMERIC": NUMBERS,
    "ISLITERAL": tuple(family for family in Family if family > Family.IRI),
}


class _Operand(NamedTuple):
    """A row of the dictionary, or a constant."""

    id: _Sql
    family: _Sql | int
    key: _Sql
    as_float: _Sql
    as_double: _Sql

    def is_in(self, families: Sequence[int]) -> _Sql:
        if isinstance(self.family, int):
            return true() if self.family in families else false()
        return self.family.in_([int(family) for family in families])


class Conditions:
    def __init__(
        self,
        database: Database,
        calculator: Calculator,
        id_of: Callable[[Term], int],
        exists: Callable[[Pattern, Columns], _Sql],
    ) -> None:
        self._database = database
        self._calculator = calculator
        self._id_of = id_of
        self._exists = exists

    def condition(self, expression: Expression, columns: Columns, depth: int = 0) -> _Sql:
        """Raises `NotInSqlError` for one that only Python can evaluate."""
        if isinstance(expression, Exists):
            return self._exists(expression.pattern, columns)
        if not isinstance(expression, Call) or depth > _MAX_DEPTH:
            raise NotInSqlError
        name, arguments = expression.function, expression.arguments
        if name in ("!", "&&", "||") and len(arguments) <= _MAX_OPERANDS:
            operands = [self.condition(argument, columns, depth + 1) for argument in arguments]
            return not_(operands[0]) if name == "!" else (and_ if name == "&&" else or_)(*operands)
        values = [self.value(argument, columns) for argument in arguments]
        if name == "IN":
            return self._member(values[0], values[1:])
        if name == "BOUND":
            return values[0].sql.is_not(None) if isinstance(values[0], Column) else false()
        if name == "!=":
            return not_(self._compared("=", *values))
        if name in RELATIONS:
            return self._compared(name, *values)
        if name == "SAMETERM":
            return self._id(values[0]) == self._id(values[1])
        if name in _TESTS:
            return self._looked_up(values, lambda operand: operand.is_in(_TESTS[name]))
        raise NotInSqlError

    def value(self, expression: Expression, columns: Columns) -> Column | Term | None:
        """Of a variable, or of what reads none. None if it never has one."""
        if isinstance(expression, Variable):
            return columns.get(expression)
        for node in subexpressions(expression):
            if isinstance(node, Variable | Exists) or (isinstance(node, Call) and node.function in VOLATILE):
                raise NotInSqlError
        return self._calculator.value(expression, {})

    def sort_key(self, column: Column) -> _Sql:
        if column.holds is Holds.COUNT:
            return column.sql
        return self._database.by_code_point(self._looked_up([column], lambda operand: operand.key))

    def _member(self, wanted: Column | Term | None, members: Sequence[Column | Term | None]) -> _Sql:
        names = [self._id(member) for member in members if _is_itself_only(member)]
        others = [member for member in members if not _is_itself_only(member)]
        if len(others) > _MAX_OPERANDS:
            raise NotInSqlError
        tests = [self._compared("=", wanted, member) for member in others]
        return or_(false(), *([self._id(wanted).in_(names)] if names else []), *tests)

    def _compared(self, relation: str, *values: Column | Term | None) -> _Sql:
        if any(value is None for value in values):
            return _UNKNOWN
        if any(isinstance(value, Column) and value.holds is Holds.COUNT for value in values):
            return RELATIONS[relation](*map(_count, values))  # type: ignore[no-any-return]
        if relation == "=" and any(map(_is_itself_only, values)):
            return self._id(values[0]) == self._id(values[1])
        return self._looked_up(values, lambda left, right: self._comparison(relation, left, right))

    def _comparison(self, relation: str, left: _Operand, right: _Operand) -> _Sql:
        """What `operators.compare` does."""
        holds = RELATIONS[relation]

        def either(*families: int) -> _Sql:
            return or_(left.is_in(families), right.is_in(families))

        numbers = and_(left.is_in(NUMBERS), right.is_in(NUMBERS))
        alike = and_(left.is_in(ORDERED), right.is_in(ORDERED), _sql(left.family) == _sql(right.family))
        cases = [
            (and_(numbers, either(Family.DOUBLE)), func.coalesce(holds(left.as_double, right.as_double), false())),
            (and_(numbers, either(Family.FLOAT)), func.coalesce(holds(left.as_float, right.as_float), false())),
            (or_(numbers, alike), holds(self._database.by_code_point(left.key), right.key)),
        ]
        if relation == "=":
            cases += [(left.id == right.id, true()), (or_(either(*_NEVER_EQUAL), not_(either(Family.OTHER))), false())]
        possible = [(when, then) for when, then in cases if when is not false()]
        return case(*possible).cast(Boolean) if possible else _UNKNOWN

    def _looked_up(self, values: Sequence[Column | Term | None], result: Callable[..., _Sql]) -> _Sql:
        """`result` of the values as operands; NULL if one is unbound."""
        operands, tables, conditions = [], list[FromClause](), []
        for value in values:
            if value is None or (isinstance(value, Column) and value.holds is not Holds.STORED):
                raise NotInSqlError
            if isinstance(value, Column):
                tables.append(table := schema.term.alias())
                conditions.append(table.c.id == value.sql)
                key: _Sql = func.coalesce(table.c.sort_key, table.c.family.cast(Text) + table.c.text)
                operands.append(_Operand(table.c.id, table.c.family, key, table.c.as_float, table.c.as_double))
            else:
                family, _, as_float, as_double = ordinal(value)
                key = self._database.text_constant(sort_key(value))
                operands.append(_Operand(self._id(value), family, key, _sql(as_float), _sql(as_double)))
        return select(result(*operands)).select_from(*tables).where(*conditions).scalar_subquery()

    def _id(self, value: Column | Term | None) -> _Sql:
        if not isinstance(value, Column):
            return _sql(None if value is None else self._id_of(value))
        if value.holds is Holds.COUNT:
            raise NotInSqlError
        return value.sql


def _is_itself_only(value: Column | Term | None) -> bool:
    """Whether it is a constant that equals no other term."""
    return value is not None and not isinstance(value, Column) and classified(value)[0] in _NEVER_EQUAL


def _count(value: Column | Term | None) -> _Sql:
    if isinstance(value, Column) and value.holds is Holds.COUNT:
        return value.sql
    number = classified(value)[1] if isinstance(value, Literal) and classified(value)[0] is Family.DECIMAL else None
    if not isinstance(number, Decimal) or number.copy_abs() > 2**62 or number != int(number):
        raise NotInSqlError
    return _sql(int(number))


def _sql(value: _Sql | int | None) -> _Sql:
    if value is None:
        return null().cast(BigInteger)
    return literal(value, BigInteger) if isinstance(value, int) else value
