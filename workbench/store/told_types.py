"""Individuals grouped by what the data states of them. Reasoning is done once for each group."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from sqlalchemy import (
    Column,
    Connection,
    FromClause,
    MetaData,
    Select,
    Subquery,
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
# One object for all stores, so that its statements are compiled once.
_DESCRIBED = Table("described", MetaData(), schema.number("id"), Column("concepts", Text), prefixes=["TEMPORARY"])
_role = attrgetter("role")


@dataclass(frozen=True, eq=False)
class ToldType:
    id: int
    concepts: tuple[Concept, ...]
    edges: tuple[Role, ...]  # to other individuals
    values: tuple[Role, ...]  # to literals


def parse_type(id_: int, codes: str, predicates: Mapping[int, str]) -> ToldType:
    classes: list[Concept] = []
    edges: list[Exists] = []
    values: list[Exists] = []
    by_part = {_Part.SUBJECT.value: edges, _Part.SUBJECT_OF_LITERAL.value: values, _Part.OBJECT.value: edges}
    for code in sorted(map(int, codes.split(","))):
        predicate, part = divmod(code, PARTS)
        if part:
            by_part[part].append(_exists(predicates[predicate], part))
        else:
            classes.append(predicates[predicate])
    concepts = tuple(dict.fromkeys([*classes, *edges, *values]))
    return ToldType(id_, concepts, tuple(map(_role, edges)), tuple(map(_role, values)))


@lru_cache(maxsize=10_000)
def _exists(name: str, part: int) -> Exists:
    """Thousands of types share a few of these."""
    return Exists(Role(name, inverted=part == _Part.OBJECT))


def seen_from(edges: FromClause, inverted: bool) -> Select[Any, Any, Any]:
    near, far = (edges.c.object, edges.c.subject) if inverted else (edges.c.subject, edges.c.object)
    return select(edges.c.predicate, near.label("near"), far.label("far"))


class Typing(NamedTuple):
    """Which facts make their terms individuals."""

    names: dict[int, str]  # of the predicates
    left_out: list[PredicateKey]  # these never do
    objects_only: list[int]  # properties that make only their objects so
    facts: schema.FactTables

    def including(self, other: "Typing") -> "Typing":
        """For the predicates of both."""
        left_out, objects_only = self.left_out + other.left_out, self.objects_only + other.objects_only
        return Typing(other.names | self.names, left_out, objects_only, self.facts)

    def stated(self, classes: FromClause, starts: Subquery, ends: Subquery) -> list[Select[Any, Any]]:
        """Each individual with the code of each basic concept that these facts state of it.

        `starts` and `ends` are edges, with the columns `predicate`, `near` and `far`.
        """
        member, start, end = classes.c, starts.c, ends.c
        no_class, no_property = ([id_ for id_, arity in self.left_out if arity == wanted] for wanted in (1, 2))
        return [
            select(member.subject, (member.predicate * PARTS).label("code")).where(member.predicate.not_in(no_class)),
            select(start.near, start.predicate * PARTS + _Part.SUBJECT.value + start.far % 2).where(
                start.predicate.not_in([*no_property, *self.objects_only])
            ),
            select(end.near, end.predicate * PARTS + _Part.OBJECT.value).where(
                end.predicate.not_in(no_property), not_(schema.is_literal(end.near))
            ),
        ]

    def group_individuals(self, connection: Connection) -> dict[ToldType, int]:
        """Fill the tables of types and individuals, and return each type with its number of individuals."""
        database, edges = Database.of(connection), (seen_from(self.facts.properties, way) for way in (False, True))
        parts = self.stated(self.facts.classes, *(each.subquery() for each in edges))
        stated = union(*parts, passing_subjects(self.facts.properties, PARTS)).subquery()
        (described := _DESCRIBED).create(connection)
        descriptions = select(stated.c.subject, database.concatenate(stated.c.code)).group_by(stated.c.subject)
        last = connection.scalar(select(func.max(schema.term.c.id))) or 0
        for start in range(0, last + 1, step := database.ids_per_concatenation or last + 1):
            some = (
                descriptions.where(stated.c.subject.between(start, start + step - 1)) if step <= last else descriptions
            )
            connection.execute(insert(described).from_select(["id", "concepts"], some))

        counts = connection.execute(select(described.c.concepts, func.count()).group_by("concepts"))
        groups = [(id_, *group) for id_, group in enumerate(sorted(map(tuple, counts)))]
        database.append(connection, schema.told_type, groups)
        database.analyse(connection, [described, schema.told_type])
        typed = select(described.c.id, schema.told_type.c.id).where(described.c.concepts == schema.told_type.c.concepts)
        with database.filling(connection, schema.individual):
            connection.execute(insert(schema.individual).from_select(["id", "type"], typed.order_by(described.c.id)))
        described.drop(connection)
        schema.create_index(connection, schema.individual, "type", "id")
        database.analyse(connection, [schema.individual, *dict.fromkeys([*schema.TOLD, *self.facts])])
        return self._parsed(groups)

    def stored_types(self, connection: Connection) -> dict[ToldType, int]:
        return self._parsed(connection.execute(select(schema.told_type)))

    def _parsed(self, rows: Iterable[Sequence[Any]]) -> dict[ToldType, int]:
        return {parse_type(id_, codes, self.names): size for id_, codes, size in rows}
