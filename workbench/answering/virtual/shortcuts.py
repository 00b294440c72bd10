"""What a source can do of the operators around a pattern: stop early, count, and skip rows that nothing would join."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeGuard

from workbench.answering.sparql.leaves import AnyFact, Conjunctive
from workbench.answering.virtual.leaves import Part as Rows
from workbench.answering.virtual.leaves import Unfolded
from workbench.answering.virtual.statements import counting
from workbench.logic import algebra
from workbench.logic.algebra import Aggregation, Group, Part, Select
from workbench.logic.queries import Atom, QueryTerm, Variable, terms_of


def only_leaf(pattern: Part) -> Part:
    while isinstance(pattern, Group) and len(pattern.parts) == 1 and not pattern.filters:
        pattern = pattern.parts[0]
    return pattern


def is_plain(part: Part) -> TypeGuard[Conjunctive]:
    """Whether each of its branches binds all its variables, under their own names."""
    return isinstance(part, Conjunctive) and all(branch.head == part.variables for branch in part.branches)


def enough_rows(select: Select, ground: bool) -> int | None:
    """Of its pattern, if that is one leaf."""
    leaf = only_leaf(select.pattern)
    if select.limit is None or select.order or not isinstance(leaf, Conjunctive | AnyFact):
        return None
    is_set = not (leaf.ground if isinstance(leaf, Conjunctive) else ground)
    is_distinct = is_set and set(leaf.variables) <= set(select.columns)
    return select.offset + select.limit if is_distinct or not select.distinct else None


def guards(group: Group) -> Iterator[tuple[Conjunctive, tuple[Atom, ...]]]:
    """The patterns under OPTIONAL or MINUS, each with one before it that has a constant and shares a variable."""
    if not group.parts or not is_plain(first := group.parts[0]) or len(first.branches) != 1:
        return
    atoms = first.branches[0].atoms
    if all(isinstance(term, Variable) for term in terms_of(atoms)):
        return
    for part in (part for part in group.parts if isinstance(part, algebra.Optional | algebra.Minus)):
        for leaf in part.pattern.parts if isinstance(part.pattern, Group) else [part.pattern]:
            if is_plain(leaf) and (shared := set(first.variables).intersection(leaf.variables)):
                yield leaf, tuple(Atom(a.predicate, tuple(_apart(t, shared) for t in a.terms)) for a in atoms)


def _apart(term: QueryTerm, shared: set[Variable]) -> QueryTerm:
    return Variable(f"_:#guard-{term.name}") if isinstance(term, Variable) and term not in shared else term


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
