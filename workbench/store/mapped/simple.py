"""A mapping's SQL as a join of relations, with its conditions."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from workbench.store.mapped.relations import Field, Relation

Place: TypeAlias = tuple[int, Field]


class Equal(NamedTuple):
    """The column's text is that of another column, or this one."""

    place: Place
    other: Place | str


class Known(NamedTuple):
    """It is not NULL."""

    place: Place


class Other(NamedTuple):
    """SQL, with a column between each two pieces."""

    pieces: tuple[str, ...]
    places: tuple[Place, ...]


Test: TypeAlias = Equal | Known | Other


@dataclass(frozen=True)
class Simple:
    tables: tuple[Relation, ...]
    columns: tuple[tuple[str, Place], ...]  # what it selects, by name
    conditions: tuple[tuple[tuple[Test, ...], ...], ...] = ()  # each is an OR of ANDs

    @property
    def fields(self) -> list[Field]:
        return [field._replace(name=name) for name, (_, field) in self.columns]

    def place(self, name: str) -> Place:
        return next(place for own, place in self.columns if own == name)

    def origin(self, name: str) -> tuple[Relation, Field]:
        table, field = self.place(name)
        return self.tables[table], field
