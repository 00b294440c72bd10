"""Taking needless groups out of a pattern, and ordering the parts of a join."""

from collections.abc import Iterable

from workbench.logic.algebra import (
    Call,
    Exists,
    Expression,
    Group,
    Part,
    Reach,
    certain,
    is_barrier,
    subexpressions,
    visible,
)
from workbench.logic.queries import Variable


def flattened(group: Group) -> Group:
    """{ { A FILTER(f && g) } B }  becomes  { A B FILTER(f) FILTER(g) }, if A binds all that f and g read."""
    parts: list[Part] = []
    filters = _conjuncts(group.filters)
    for part in group.parts:
        inner = flattened(part) if isinstance(part, Group) else None
        if inner and not (parts and any(map(is_barrier, inner.parts))) and _is_self_contained(inner):
            parts += inner.parts
            filters += inner.filters
        else:
            parts.append(part)
    return Group(tuple(parts), tuple(filters))


def connected(parts: Iterable[Part], bound: Iterable[Variable]) -> list[Part]:
    """In an order in which each shares a variable with those before it, where it can. A path waits for an end."""
    pending = [(part, frozenset(visible(part))) for part in parts]
    known, ordered = set(bound), []

    def rank(index: int) -> tuple[bool, bool]:
        part, variables = pending[index]
        is_path = isinstance(part, Reach)
        return known.isdisjoint(variables) and not (is_path and len(variables) < 2), is_path

    while pending:
        first = next((index for index in range(len(pending)) if not any(rank(index))), None)
        part, variables = pending.pop(min(range(len(pending)), key=rank) if first is None else first)
        ordered.append(part)
        known |= variables
    return ordered


def _is_self_contained(group: Group) -> bool:
    bound = certain(group) if group.filters else set()
    nodes = (node for condition in group.filters for node in subexpressions(condition))
    return all(node in bound for node in nodes if isinstance(node, Variable | Exists))


def _conjuncts(conditions: Iterable[Expression]) -> list[Expression]:
    return [
        conjunct
        for each in conditions
        for conjunct in (_conjuncts(each.arguments) if isinstance(each, Call) and each.function == "&&" else [each])
    ]
