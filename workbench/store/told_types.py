"""Individuals grouped by what the data states of them. Reasoning is done once for each group."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

from sqlalchemy import (
    Column,
    CompoundSelect,
    Connection,
    MetaData,
    Select,
    Table,
    Text,
    func,
    insert,
    not_,
    select,
    union,
)

from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.layout import PredicateKey
from workbench.store.tested_values import passing_subjects


class _Part(IntEnum):
    """The part that an individual plays in a fact. A concept's code is 4 × the predicate's id + this."""

    MEMBER = 0
    SUBJECT = 1
    SUBJECT_OF_LITERAL = 2
    OBJECT = 3


PARTS = len(_Part)


@dataclass(frozen=True, eq=False)
class ToldType:
    id: int
    concepts: tuple[Concept, ...]
    edges: tuple[Role, ...]  # to other individuals
    values: tuple[Role, ...]  # to literals


def parse_type(id_: int, codes: str, predicates: Mapping[int, str]) -> ToldType:
    classes: list[Concept] = []
    edges: list[Role] = []
    values: list[Role] = []
    for code in sorted(map(int, codes.split(","))):
        predicate, part = divmod(code, PARTS)
        if part == _Part.MEMBER:
            classes.append(predicates[predicate])
        else:
            role = Role(predicates[predicate], inverted=part == _Part.OBJECT)
            (values if part == _Part.SUBJECT_OF_LITERAL else edges).append(role)
    return ToldType(id_, tuple(dict.fromkeys([*classes, *map(Exists, edges + values)])), tuple(edges), tuple(values))


class Typing(NamedTuple):
    """Which facts make their terms individuals."""

    names: dict[int, str]  # of the predicates
    left_out: list[PredicateKey]  # these never do
    objects_only: list[int]  # properties that make only their objects so

    def including(self, other: "Typing") -> "Typing":
        """For the predicates of both."""
        return Typing(other.names | self.names, self.left_out + other.left_out, self.objects_only + other.objects_only)

    def stated(
        self, terms: Select[Any] | None = None, predicates: Select[Any] | None = None, with_tests: bool = True
    ) -> CompoundSelect[Any, Any]:
        """Each individual with the code of each basic concept that is told of it; or only some of each."""
        member, pair = schema.told_class.c, schema.told_property.c
        classes, properties = ([id_ for id_, arity in self.left_out if arity == wanted] for wanted in (1, 2))
        base = pair.predicate * PARTS
        parts: list[Select[Any, Any]] = [
            select(member.subject, (member.predicate * PARTS).label("code")).where(member.predicate.not_in(classes)),
            select(pair.subject, base + _Part.SUBJECT.value + pair.object % 2).where(
                pair.predicate.not_in([*properties, *self.objects_only])
            ),
            select(pair.object, base + _Part.OBJECT.value).where(
                pair.predicate.not_in(properties), not_(schema.is_literal(pair.object))
            ),
        ]
        if predicates is not None:
            tables = (member, pair, pair)
            parts = [part.where(told.predicate.in_(predicates)) for part, told in zip(parts, tables, strict=True)]
        parts += [passing_subjects(PARTS)] if with_tests else []
        return union(*(part if terms is None else part.where(part.selected_columns[0].in_(terms)) for part in parts))

    def group_individuals(self, connection: Connection) -> dict[ToldType, int]:
        """Fill the tables of types and individuals, and return each type with its number of individuals."""
        database, stated = Database.of(connection), self.stated().subquery()
        columns = schema.number("id"), Column("concepts", Text)
        (described := Table("described", MetaData(), *columns, prefixes=["TEMPORARY"])).create(connection)
        descriptions = select(stated.c.subject, database.concatenate(stated.c.code)).group_by(stated.c.subject)
        connection.execute(insert(described).from_select(["id", "concepts"], descriptions))

        counts = connection.execute(select(described.c.concepts, func.count()).group_by("concepts"))
        groups = [(id_, *group) for id_, group in enumerate(sorted(map(tuple, counts)))]
        database.append(connection, schema.told_type, groups)
        database.analyse(connection, [described, schema.told_type])
        typed = select(described.c.id, schema.told_type.c.id).where(described.c.concepts == schema.told_type.c.concepts)
        connection.execute(insert(schema.individual).from_select(["id", "type"], typed.order_by(described.c.id)))
        described.drop(connection)
        schema.create_index(connection, schema.individual, "type", "id")
        database.analyse(connection, [schema.individual, schema.told_class, schema.told_property])
        return self._parsed(groups)

    def stored_types(self, connection: Connection) -> dict[ToldType, int]:
        return self._parsed(connection.execute(select(schema.told_type)))

    def _parsed(self, rows: Iterable[Sequence[Any]]) -> dict[ToldType, int]:
        return {parse_type(id_, codes, self.names): size for id_, codes, size in rows}
