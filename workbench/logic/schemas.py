"""A relational schema, as the schema browser shows it and a mapping is bootstrapped from it."""

from typing import NamedTuple


class ColumnInfo(NamedTuple):
    name: str
    type: str  # in the database's own words
    datatype: str | None  # the natural one; None if it depends on the value
    nullable: bool


class ForeignKey(NamedTuple):
    columns: tuple[str, ...]
    schema: str
    table: str
    referred: tuple[str, ...]
    is_enforced: bool = True  # the row that it refers to is sure to be found


class TableInfo(NamedTuple):
    schema: str
    name: str
    sql: str  # its name as a query writes it: quoted, and with its schema if it needs that
    is_view: bool
    columns: tuple[ColumnInfo, ...]
    primary_key: tuple[str, ...]
    foreign_keys: tuple[ForeignKey, ...]
    is_partition: bool = False  # its rows are those of another table too
    is_readable: bool = True
