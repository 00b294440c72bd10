"""a ⇝ ∃R: which individuals get which witnesses."""

from collections.abc import Iterator, Mapping
from typing import Any

from sqlalchemy import Connection, Select, Table, except_, func, insert, select

from workbench.reasoning.normal_form import Concept, Role
from workbench.reasoning.tbox import TBox
from workbench.store import schema
from workbench.store.rules import Rules
from workbench.store.told_types import ToldType


def anchor_witnesses(
    connection: Connection,
    rules: Rules,
    tbox: TBox,
    closures: Mapping[ToldType, frozenset[Concept]],
    type_class: Table,
    ids: Mapping[str, int],
) -> dict[int, tuple[Role, int]]:
    """Fill the anchor table. Returns, by witness, its role and how many individuals generate it.

    No witness is made for an existential that a named neighbour satisfies. For ∃R the told type shows that;
    for ∃R.C it takes a look at the neighbours.
    """
    needs = {type_: tbox.generation.needs(closure, _edges(tbox, type_)) for type_, closure in closures.items()}
    roles = sorted({role for needed in needs.values() for role in needed})
    numbers = {role: -index for index, role in enumerate(roles, 1)}
    need = rules.table("need", "type witness", ((type_.id, numbers[role]) for type_ in needs for role in needs[type_]))
    satisfier = rules.table(
        "satisfier",
        "inverted source witness filler",
        (
            (int(edge.inverted), ids[edge.name], numbers[role], ids[filler])
            for edge, role, filler in _qualified_needs(tbox, needs)
            if filler in ids
        ),
    )
    needed = select(need.c.witness, schema.individual.c.id).where(need.c.type == schema.individual.c.type)
    unsatisfied = except_(needed, *(_satisfied(satisfier, type_class, inverted) for inverted in (False, True)))
    connection.execute(insert(schema.anchor).from_select(["witness", "individual"], unsatisfied))
    counts = connection.execute(select(schema.anchor.c.witness, func.count()).group_by(schema.anchor.c.witness))
    return {number: (roles[-number - 1], count) for number, count in counts}


def _edges(tbox: TBox, type_: ToldType) -> list[Role]:
    # A literal that strayed under an object property has no classes, so it cannot stand in for a witness.
    return [*type_.edges, *(role for role in type_.values if role.name in tbox.form.data_properties)]


def _qualified_needs(tbox: TBox, needs: Mapping[ToldType, tuple[Role, ...]]) -> Iterator[tuple[Role, Role, str]]:
    """Each told role that satisfies a needed R_C if it leads to a C, with R_C and C."""
    for type_, roles in needs.items():
        for role in roles:
            if (qualified := tbox.form.helper_roles.get(role)) and qualified.filler:
                for edge in type_.edges:
                    if qualified.role in tbox.hierarchy.roles.above(edge):
                        yield edge, role, qualified.filler


def _satisfied(satisfier: Table, type_class: Table, inverted: bool) -> Select[Any, Any]:
    told, neighbour = schema.told_property.c, schema.individual.c
    near, far = (told.object, told.subject) if inverted else (told.subject, told.object)
    return select(satisfier.c.witness, near).where(
        satisfier.c.inverted == int(inverted),
        told.predicate == satisfier.c.source,
        neighbour.id == far,
        type_class.c.target == satisfier.c.filler,
        type_class.c.type == neighbour.type,
    )
