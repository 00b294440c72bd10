"""The joins of one or two told edges that an axiom rules out."""

from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, not_, select

from workbench.answering.told_patterns import Pattern, edges, is_iri, told_below
from workbench.logic.axioms import Axiom
from workbench.reasoning.normal_form import Constraint, Exists, Functionality, Role, is_helper, names_in
from workbench.store import schema
from workbench.store.horn.equality import first_name
from workbench.store.model import CanonicalModel
from workbench.store.tested_values import value_id
from workbench.store.update import News


class Search(NamedTuple):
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


def role_searches(model: CanonicalModel, news: News | None) -> Iterator[Search]:
    """For disjoint, asymmetric and irreflexive properties."""
    clashes = model.tbox.clashes
    roles = [Role(iri, inverted) for iri in model.given(2) for inverted in (False, True)]
    changed = {role for role in roles if news is None or role.name in news.names}
    for role, axioms in clashes.irreflexive([role for role in roles if role in changed]):
        edge = edges(model, role)
        yield Search([edge], [edge.near == edge.far], axioms)
    for role, other, axioms in clashes.among_roles([r for r in roles if not clashes.is_unsatisfiable(Exists(r))]):
        if changed.isdisjoint([role, other]):
            continue
        first, second = edges(model, role), edges(model, other)
        by_value = model.tbox.generation.leads_to_value(role)
        same = value_id(first.far) == value_id(second.far) if by_value else first.far == second.far
        yield Search([first, second], [first.near == second.near, same], axioms)


def functionality_searches(model: CanonicalModel, functional: Functionality) -> Iterator[Search]:
    role, axiom = functional
    hierarchy, by_value = model.tbox.hierarchy, model.tbox.generation.leads_to_value(role)
    below = told_below(model, role)

    def differ(one: ColumnElement[Any], other: ColumnElement[Any]) -> list[ColumnElement[bool]]:
        return [first_name(one) != first_name(other)] if model.first_names else []

    if role.name in hierarchy.reflexive:  # an individual is its own one value
        for sub in below:
            edge = edges(model, sub)
            axioms = [*hierarchy.roles.why(sub, role), *hierarchy.why_reflexive(role.name), axiom]
            joined = [edge.near != edge.far, not_(schema.is_literal(edge.far)), *differ(edge.near, edge.far)]
            yield Search([edge], joined, axioms, (edge.near, edge.far))
    for one, other in combinations_with_replacement(below, 2):
        first, second = edges(model, one), edges(model, other)
        ends = (first.far, second.far)
        joined = [first.near == second.near, first.far < second.far if one == other else first.far != second.far]
        joined += differ(*ends)
        if one.inverted and other.inverted:  # the facts have no index on their objects, and the extent has
            known = second.extent.scan("known")
            joined += [*known.conditions, known.terms[1] == first.near, known.terms[0] == second.far]
        axioms = [*hierarchy.roles.why(one, role), *hierarchy.roles.why(other, role), axiom]
        if by_value:
            joined += [*map(schema.is_literal, ends), value_id(first.far) != value_id(second.far)]
            yield Search([first, second], joined, axioms)
        else:
            yield Search([first, second], [*joined, *(not_(schema.is_literal(end)) for end in ends)], axioms, ends)
