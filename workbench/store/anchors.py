"""a ⇝ ∃R: which individuals get which witnesses."""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import CompoundSelect, Select, Table, except_, select

from workbench.store import schema
from workbench.store.databases import Ids
from workbench.store.schema import need_rule, satisfier_rule


def anchors(witnesses: Ids, edges: Table) -> CompoundSelect[Any, Any]:
    """Of these witnesses, each with the individuals whose type needs it and whose neighbours do not satisfy it."""
    individual, need = schema.individual.c, need_rule.c
    needed = select(need.witness, individual.id).where(need.type == individual.type, need.witness.in_(witnesses))
    return except_(needed, *_satisfied(witnesses, edges))


def _satisfied(witnesses: Ids, edges: Table) -> Iterator[Select[Any, Any]]:
    told, neighbour, satisfier = edges.c, schema.individual.c, satisfier_rule.c
    for inverted, (near, far) in enumerate([(told.subject, told.object), (told.object, told.subject)]):
        yield select(satisfier.witness, near).where(
            satisfier.inverted == inverted,
            satisfier.witness.in_(witnesses),
            told.predicate == satisfier.source,
            neighbour.id == far,
            schema.class_rule.c.target == satisfier.filler,
            schema.class_rule.c.type == neighbour.type,
        )
