"""SQLAlchemy Core as Spark SQL. A change becomes the query for the rows that its table gains, or is left with."""

from functools import reduce
from typing import Any

from sqlalchemy import ColumnElement, Delete, Insert, Update, case, false, func, null, select, true
from sqlalchemy.sql import compiler, operators

from workbench.store.databases.base import has_subquery
from workbench.store.databases.spark.literals import literal

_NO_LIMIT = 2**40  # more rows than any result has. Spark takes 32 bits, and refuses a limit between the two


class Preparer(compiler.IdentifierPreparer):
    def __init__(self, dialect: Any) -> None:
        super().__init__(dialect, initial_quote="`", escape_quote="`")


class TypeCompiler(compiler.GenericTypeCompiler):
    def visit_TEXT(self, type_: Any, **options: Any) -> str:
        return "STRING"

    visit_VARCHAR = visit_TEXT


class Compiler(compiler.SQLCompiler):
    def render_literal_value(self, value: Any, type_: Any) -> str:
        return literal(value)

    def limit_clause(self, select: Any, **options: Any) -> str:
        limit, offset = (getattr(clause, "value", None) for clause in (select._limit_clause, select._offset_clause))
        limiting = "" if limit is None or limit >= _NO_LIMIT else f"\n LIMIT {limit:d}"
        return limiting + (f"\n OFFSET {offset:d}" if offset else "")

    def _generate_prefixes(self, *_: Any, **__: Any) -> str:
        """MATERIALIZED is only a hint, and not one of Spark's."""
        return ""

    def translate_select_structure(self, rows: Any, **options: Any) -> Any:
        """Spark sorts by no subquery, so such keys are selected first."""
        if not has_subquery(*rows._order_by_clauses) or rows._distinct or rows._group_by_clauses:
            return rows
        width, keys = len(rows.selected_columns), [_bare(key) for key in rows._order_by_clauses]
        whole = rows.order_by(None).limit(None).offset(None)
        inner = list(whole.add_columns(*(key.label(f"key{n}") for n, (key, _) in enumerate(keys))).subquery().c)
        order = [
            reduce(lambda key, wrap: wrap(key), wraps, key) for key, (_, wraps) in zip(inner[width:], keys, strict=True)
        ]
        return select(*inner[:width]).order_by(*order).limit(rows._limit_clause).offset(rows._offset_clause)

    def visit_floordiv_binary(self, binary: Any, operator: Any, **options: Any) -> str:
        return f"({self.process(binary.left, **options)} DIV {self.process(binary.right, **options)})"

    def visit_insert(self, statement: Insert, **options: Any) -> str:  # type: ignore[override]
        if statement.select is None:
            return str(super().visit_insert(statement, **options))  # type: ignore[no-untyped-call]
        rows, names = statement.select, list(statement._select_names or ())
        if names != statement.table.c.keys():
            given = dict(zip(names, rows.subquery().c, strict=True))
            rows = select(*(given.get(name, null()) for name in statement.table.c.keys()))  # noqa: SIM118
        return self.process(rows, **options)

    def visit_delete(self, statement: Delete, **options: Any) -> str:  # type: ignore[override]
        return self._rewritten(statement, select(statement.table).where(~_affected(statement)), options)

    def visit_update(self, statement: Update, **options: Any) -> str:  # type: ignore[override]
        new = {getattr(key, "key", key): value for key, value in (statement._values or {}).items()}
        if not new:
            raise NotImplementedError("An UPDATE on Spark needs its values in the statement.")
        columns = [
            case((_affected(statement), new[column.key]), else_=column) if column.key in new else column
            for column in statement.table.c
        ]
        return self._rewritten(statement, select(*columns).select_from(statement.table), options)

    def _rewritten(self, statement: Delete | Update, rows: Any, options: dict[str, Any]) -> str:
        if len(rows.get_final_froms()) > 1:  # the join would repeat and lose rows
            raise NotImplementedError(f"A change to {statement.table} on Spark can read others only in a subquery.")
        return self.process(rows, **options)


def _bare(key: Any) -> tuple[Any, list[Any]]:
    """A sort key without its direction and its place for NULL, and those, innermost first."""
    if (modifier := getattr(key, "modifier", None)) and operators.is_ordering_modifier(modifier):
        bare, wraps = _bare(key.element)
        return bare, [*wraps, modifier]
    return key, []


def _affected(statement: Delete | Update) -> ColumnElement[bool]:
    return true() if statement.whereclause is None else func.coalesce(statement.whereclause, false())
