"""Individuals grouped by what the data states of them. Reasoning is done once for each group."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from enum import IntEnum

from sqlalchemy import Column, Connection, MetaData, Table, Text, func, insert, not_, select, union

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
        predicate, part = divmod(code, len(_Part))
        if part == _Part.MEMBER:
            classes.append(predicates[predicate])
        else:
            role = Role(predicates[predicate], inverted=part == _Part.OBJECT)
            (values if part == _Part.SUBJECT_OF_LITERAL else edges).append(role)
    return ToldType(id_, tuple(dict.fromkeys([*classes, *map(Exists, edges + values)])), tuple(edges), tuple(values))


def group_individuals(
    database: Database,
    connection: Connection,
    predicates: Mapping[int, str],
    left_out: Collection[PredicateKey],
    objects_only: Collection[int],
) -> dict[ToldType, int]:
    """Fill the tables of types and individuals, and return each type with its number of individuals.

    `left_out` are the classes and the properties whose facts do not make their terms individuals, and
    `objects_only` the properties that make only their objects so.
    """
    member, pair = schema.told_class.c, schema.told_property.c
    classes, properties = ([id_ for id_, arity in left_out if arity == wanted] for wanted in (1, 2))
    base, counts = pair.predicate * len(_Part), pair.predicate.not_in(properties)
    stated = union(
        select(member.subject, (member.predicate * len(_Part)).label("code")).where(member.predicate.not_in(classes)),
        select(pair.subject, base + _Part.SUBJECT.value + pair.object % 2).where(
            pair.predicate.not_in([*properties, *objects_only])
        ),
        select(pair.object, base + _Part.OBJECT.value).where(counts, not_(schema.is_literal(pair.object))),
        passing_subjects(len(_Part)),
    ).subquery()
    described = Table("described", MetaData(), schema.number("id"), Column("concepts", Text), prefixes=["TEMPORARY"])
    described.create(connection)
    descriptions = select(stated.c.subject, database.concatenate(stated.c.code)).group_by(stated.c.subject)
    connection.execute(insert(described).from_select(["id", "concepts"], descriptions))

    groups = sorted(
        (codes, size)
        for codes, size in connection.execute(select(described.c.concepts, func.count()).group_by("concepts"))
    )
    database.append(connection, schema.told_type, [(id_, *group) for id_, group in enumerate(groups)])
    database.analyse(connection, [described, schema.told_type])
    typed = select(described.c.id, schema.told_type.c.id).where(described.c.concepts == schema.told_type.c.concepts)
    connection.execute(insert(schema.individual).from_select(["id", "type"], typed.order_by(described.c.id)))
    described.drop(connection)
    schema.create_index(connection, schema.individual, "type", "id")
    database.analyse(connection, [schema.individual, schema.told_class, schema.told_property])
    return {parse_type(id_, codes, predicates): size for id_, (codes, size) in enumerate(groups)}
