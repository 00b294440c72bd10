"""Tables and queries of a source, with what the database guarantees of them."""

from dataclasses import dataclass
from typing import NamedTuple

from workbench.logic.mappings import Column
from workbench.logic.schemas import ForeignKey
from workbench.store.mapped.families import Family


def quoted(name: str) -> str:
    return str(Column(name, quoted=True))


class Typing(NamedTuple):
    """A natural datatype, and the SQL condition under which a value has it. `{}` stands for the column."""

    datatype: str
    condition: str = ""


class Field(NamedTuple):
    """A column. `wrap` is the SQL that gives its values as members of `family`."""

    name: str
    family: Family
    nullable: bool = True
    wrap: str = "{}"
    typings: tuple[Typing, ...] = ()  # if they are not the family's

    @property
    def is_plain(self) -> bool:
        """Whether the database compares its values as their texts compare."""
        return self.wrap == "{}"

    @property
    def datatype(self) -> str:
        """The natural one, if it has one only."""
        return self.typings[0].datatype if self.typings else self.family.datatype

    def raw(self, table: str) -> str:
        return f"{table}.{quoted(self.name)}"

    def sql(self, table: str) -> str:
        return self.wrap.replace("{}", self.raw(table))


@dataclass(frozen=True, eq=False)
class Relation:
    """A catalogue has one for each table or query, so they are compared by identity."""

    sql: str  # for a FROM clause
    fields: tuple[Field, ...]
    keys: tuple[frozenset[str], ...] = ()  # no two rows agree on one, unless in a NULL
    foreign_keys: tuple[ForeignKey, ...] = ()  # only those that are known to hold
    is_stored: bool = False  # its rows change only when the database does
    misfits: tuple[tuple[str, str], ...] = ()  # a column with values that are not of its type, and a sentence on it
