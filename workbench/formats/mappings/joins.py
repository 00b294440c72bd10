"""A referencing object map as one query."""

import re
from collections.abc import Callable
from dataclasses import replace

from workbench.formats.mappings.naming import distinct
from workbench.formats.mappings.templates import column_text
from workbench.logic.mappings import Assertion, Column, LogicalTable, Maker, TermMap, TripleMap

_LONGEST_NAME = 56  # bytes, before a number: PostgreSQL cuts a name off at 63


def flattened(assertion: Assertion) -> Assertion:
    """The same facts with no `parent`: the source is R2RML's joint SQL query, in which each column has its own name."""
    if (parent := assertion.parent) is None:
        return assertion
    tables = {False: assertion.source, True: parent.table}

    def reference(column: Column) -> str:
        return f"{'parent' if column.of_parent else 'child'}.{_spelt(column, tables[column.of_parent])}"

    used = dict.fromkeys(column for term_map in assertion.term_maps for column in term_map.columns)
    wanted = [f"{'parent_' * c.of_parent}{c.name}".encode()[:_LONGEST_NAME].decode(errors="ignore") for c in used]
    names = distinct(wanted, "_", ignore_case=True)
    aliases = {column: Column(name, column.quoted) for column, name in zip(used, names, strict=True)}
    selected = ", ".join(f"{reference(column)} AS {column_text(alias)}" for column, alias in aliases.items())
    conditions = " AND ".join(
        f"{reference(near)} = {reference(far._replace(of_parent=True))}" for near, far in parent.joins
    )
    sql = (
        f"SELECT {selected or '1 AS one'}\nFROM {_in_from(assertion.source)} AS child\n"
        f"JOIN {_in_from(parent.table)} AS parent ON {conditions or '1 = 1'}"
    )
    targets = (TripleMap(*(renamed(maker, aliases.__getitem__) for maker in triple)) for triple in assertion.targets)
    return replace(assertion, source=LogicalTable(sql), targets=tuple(targets), parent=None)


def renamed(maker: Maker, rename: Callable[[Column], Column]) -> Maker:
    if not isinstance(maker, TermMap):
        return maker
    return replace(maker, parts=tuple(rename(part) if isinstance(part, Column) else part for part in maker.parts))


def of_parent(subject: Maker) -> Maker:
    """A parent's subject, as the object of its child."""
    return renamed(subject, lambda column: column._replace(of_parent=True))


def _spelt(column: Column, table: LogicalTable) -> str:
    """A mapping may leave out the quotes that a query puts around its column, but SQL may not."""
    if column.quoted or table.is_name:
        return column_text(column)
    name = str(column._replace(quoted=True))
    return name if re.search(rf"(?<![\w\"]){re.escape(name)}\s*(,|(?i:FROM)\b)", table.text) else column_text(column)


def _in_from(table: LogicalTable) -> str:
    if table.is_name:
        return table.text
    return f"({table.sql}\n)" if "--" in table.sql.rpartition("\n")[2] else f"({table.sql})"
