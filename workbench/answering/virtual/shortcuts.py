"""What a source can do of the operators around a pattern: stop early, count, and skip rows that nothing would join."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeGuard

from workbench.answering.sparql.leaves import AnyFact, Conjunctive
from workbench.answering.virtual.leaves import Part as Rows
from workbench.answering.virtual.leaves import Unfolded
from workbench.answering.virtual.statements import counting
from workbench.logic import algebra
from workbench.logic.algebra import Aggregation, Bind, Group, Leaf, Part, Select
from workbench.logic.queries import Variable


def only_leaf(pattern: Part) -> Part:
    while isinstance(pattern, Group) and len(pattern.parts) == 1 and not pattern.filters:
        pattern = pattern.parts[0]
    return pattern


def is_plain(part: Part) -> TypeGuard[Conjunctive]:
    """Whether each of its branches binds all its variables, under their own names."""
    return isinstance(part, Conjunctive) and all(branch.head == part.variables for branch in part.branches)


def enough_rows(select: Select, ground: bool) -> Iterator[tuple[Leaf, int]]:
    """A leaf of which each row gives a solution, and how many will do."""
    leaf = only_leaf(select.pattern)
    if isinstance(leaf, Group) and leaf.parts and not leaf.filters:
        leaf = leaf.parts[0] if all(isinstance(each, algebra.Optional | Bind) for each in leaf.parts[1:]) else leaf
    if select.limit is not None and not select.order and isinstance(leaf, Conjunctive | AnyFact):
        is_set = not (leaf.ground if isinstance(leaf, Conjunctive) else ground)
        if not select.distinct or (is_set and set(leaf.variables) <= set(select.columns)):
            yield leaf, select.offset + select.limit


def followers(group: Group) -> Iterator[Conjunctive]:
    """The patterns whose rows matter only if they can join with one of the group's first."""
    for part in group.parts[1:] if group.parts and is_plain(group.parts[0]) else ():
        inner = part.pattern if isinstance(part, algebra.Optional | algebra.Minus) else part
        yield from filter(is_plain, inner.parts if isinstance(inner, Group) and inner is not part else [inner])


def counted_in_source(aggregation: Aggregation, leaf: Conjunctive, found: Unfolded) -> Unfolded | None:
    """Its rows have the keys, and then the counts."""
    if len(found.parts) != 1 or len(found.statements) != 1:
        return None
    places = dict(zip(leaf.variables, found.parts[0].places or range(len(leaf.variables)), strict=True))
    distinct: list[int | None] = []
    for each in aggregation.aggregates:
        if each.function != "COUNT" or not (each.argument in places or (each.argument is None and not each.distinct)):
            return None
        distinct.append(places[each.argument] if each.distinct and isinstance(each.argument, Variable) else None)
    keys = [place for key in aggregation.keys if (place := places.get(key)) is not None]
    if len(keys) < len(aggregation.keys) or not (statement := counting(found.statements[0], keys, distinct)):
        return None
    return replace(found, parts=[Rows([statement])], summary=f"{found.summary}, and counted there")
