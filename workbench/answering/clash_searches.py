"""The joins of one or two told facts that an axiom rules out.

A clash among witnesses shows as an unsatisfiable concept of the individual that they hang from.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, not_, select

from workbench.answering.told_patterns import Pattern, edges, instances, is_iri, told_below
from workbench.logic.axioms import Axiom
from workbench.reasoning.normal_form import Concept, Constraint, Exists, Functionality, Role, is_helper, names_in
from workbench.store import schema
from workbench.store.model import CanonicalModel
from workbench.store.tested_values import value_id
from workbench.store.update import News


class Search(NamedTuple):
    facts: int  # in each conflict that it is there to find
    patterns: Sequence[Pattern]
    joined: Sequence[ColumnElement[bool]]
    axioms: list[Axiom]
    apart: tuple[ColumnElement[Any], ...] = ()  # two individuals: there is a conflict only if they differ

    def rows(self, named: bool) -> Select[*tuple[Any, ...]]:
        """The columns of each fact, then those that are `apart`. If `named`, those are no blank nodes."""
        columns = [column for pattern in self.patterns for column in pattern.columns]
        conditions = [condition for pattern in self.patterns for condition in pattern.conditions]
        return select(*columns, *self.apart).where(*conditions, *self.joined, *map(is_iri, self.apart if named else ()))


def bears_on(news: News | None, model: CanonicalModel, constraint: Constraint) -> bool:
    """Whether the constraint has to be checked again."""
    if news is None or news.has_other_roots:
        return True
    above = model.tbox.hierarchy.roles.above
    changed = {role.name for name in news.names for role in above(Role(name))}
    # A helper class has no extent whose change would tell.
    return any(name in changed or (changed and is_helper(name)) for name in names_in(constraint))


def negative_searches(connection: Connection, model: CanonicalModel, news: News | None) -> Iterator[Search]:
    """For disjointness, irreflexivity and data ranges."""
    clashes = model.tbox.clashes
    ruled_out = {
        concepts: axioms
        for type_ in (news.types if news else model.told_types(connection))
        for concepts, axioms in clashes.among_concepts(type_.concepts)
    }
    for concepts, axioms in ruled_out.items():
        yield from _concept_searches(model, concepts, axioms)

    roles = [Role(iri, inverted) for iri in model.told(2) for inverted in (False, True)]
    changed = {role for role in roles if news is None or role.name in news.names}
    for role, axioms in clashes.irreflexive([role for role in roles if role in changed]):
        edge = edges(model, role)
        yield Search(1, [edge], [edge.near == edge.far], axioms)
    for role, other, axioms in clashes.among_roles([r for r in roles if not clashes.is_unsatisfiable(Exists(r))]):
        if changed.isdisjoint([role, other]):
            continue
        first, second = edges(model, role), edges(model, other)
        by_value = model.tbox.generation.leads_to_value(role)
        same = value_id(first.far) == value_id(second.far) if by_value else first.far == second.far
        yield Search(2, [first, second], [first.near == second.near, same], axioms)
        if role == other.inverse:
            yield Search(1, [first], [first.near == first.far], axioms)


def functionality_searches(model: CanonicalModel, functional: Functionality) -> Iterator[Search]:
    role, axiom = functional
    hierarchy, by_value = model.tbox.hierarchy, model.tbox.generation.leads_to_value(role)
    below = told_below(model, role)
    if role.name in hierarchy.reflexive:  # an individual is its own one value
        for sub in below:
            edge = edges(model, sub)
            axioms = [*hierarchy.roles.why(sub, role), *hierarchy.why_reflexive(role.name), axiom]
            joined = [edge.near != edge.far, not_(schema.is_literal(edge.far))]
            yield Search(1, [edge], joined, axioms, (edge.near, edge.far))
    for one, other in combinations_with_replacement(below, 2):
        first, second = edges(model, one), edges(model, other)
        ends = (first.far, second.far)
        joined = [first.near == second.near, first.far < second.far if one == other else first.far != second.far]
        axioms = [*hierarchy.roles.why(one, role), *hierarchy.roles.why(other, role), axiom]
        if by_value:
            joined += [*map(schema.is_literal, ends), value_id(first.far) != value_id(second.far)]
            yield Search(2, [first, second], joined, axioms)
        else:
            yield Search(2, [first, second], [*joined, *(not_(schema.is_literal(end)) for end in ends)], axioms, ends)


def _concept_searches(model: CanonicalModel, concepts: tuple[Concept, ...], axioms: list[Axiom]) -> Iterator[Search]:
    for patterns in product(*(instances(model, concept) for concept in concepts)):
        first, *others = patterns
        why = [*(axiom for pattern in patterns for axiom in pattern.axioms), *axioms]
        joined = [first.near == other.near for other in others]
        yield Search(len(patterns), patterns, joined, why)
        if others and all(_is_edge(model, concept) for concept in concepts):  # one fact can be both
            same = [one == other for one, other in zip(first.columns[:3], others[0].columns, strict=False)]
            yield Search(1, patterns, [*joined, *same], why)


def _is_edge(model: CanonicalModel, concept: Concept) -> bool:
    return isinstance(concept, Exists) or concept in model.tbox.form.value_tests
