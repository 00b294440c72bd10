"""Generating roles and loops: which witnesses the ontology asks for."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property

from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.normal_form import Concept, Exists, NormalForm, Role


class Generation:
    """The paper's ⇝, leaving out each witness whose work another neighbour does.

    What remains is still a model, and part of the paper's, so it gives the same answers with fewer spurious matches.
    """

    def __init__(self, form: NormalForm, hierarchy: Hierarchy, far_end: Callable[[Role], frozenset[Concept]]) -> None:
        self._form = form
        self._far_end = far_end
        self._hierarchy = hierarchy
        # Along a reflexive role, everything is its own witness.
        self.demands = frozenset(
            sup
            for _, sup in form.concept_inclusions
            if isinstance(sup, Exists) and sup.role.name not in hierarchy.reflexive
        )
        self._needs: dict[frozenset[Exists], tuple[Role, ...]] = {}
        self._successors: dict[Role, tuple[Role, ...]] = {}
        self._types: dict[Role, frozenset[Concept]] = {}

    @cached_property
    def roles(self) -> tuple[Role, ...]:
        """The roles that can be generating: those with some B ⊑ ∃R."""
        return tuple(sorted(demand.role for demand in self.demands))

    def types(self, role: Role) -> frozenset[Concept]:
        """What the far end of an R-edge is: each B with ∃R⁻ ⊑ B. A data value has only the tests that it passes."""
        if role not in self._types:
            self._types[role] = (
                frozenset(self._form.demands_met.get(role, ())) if self.leads_to_value(role) else self._far_end(role)
            )
        return self._types[role]

    def leads_to_value(self, role: Role) -> bool:
        return role.name in self._form.data_properties and not role.inverted

    def satisfies(self, edge: Role, demand: Role) -> bool:
        """Whether any neighbour along `edge` does as the witness for `demand`."""
        labels = self._hierarchy.roles.above(edge)
        if demand in labels:
            return True
        qualified = self._form.helper_roles.get(demand)
        return qualified is not None and qualified.role in labels and qualified.filler in self.types(edge)

    def needs(self, types: frozenset[Concept], edges: Iterable[Role] = ()) -> tuple[Role, ...]:
        """The witnesses that something of these types needs, given the edges that it has already."""
        demands = self.demands & types
        if demands not in self._needs:
            self._needs[demands] = self._strongest(sorted(demand.role for demand in demands))
        edges = tuple(edges)
        return tuple(
            role
            for role in self._needs[demands]
            if not self._is_own_witness(types, role) and not any(self.satisfies(edge, role) for edge in edges)
        )

    def successors(self, role: Role) -> tuple[Role, ...]:
        """Each S with ∃R⁻ ⇝ ∃S."""
        if role not in self._successors:
            self._successors[role] = self.needs(self.types(role), [role.inverse])
        return self._successors[role]

    def is_loop(self, first: Role, second: Role) -> bool:
        """Whether each role generates the other and one property labels the edge both ways.

        A witness's parent and child then look alike, so the filter needs separate copies to tell them apart.
        So it does where a role generates itself under a reflexive property: the child looks like the witness.
        """
        above = self._hierarchy.roles.above
        return (
            second in self.successors(first)
            and first in self.successors(second)
            and (not above(first).isdisjoint(above(second.inverse)) or (first == second and self._can_stay(first)))
        )

    @cached_property
    def loops(self) -> tuple[tuple[Role, Role], ...]:
        return tuple(
            (first, second)
            for first in self.roles
            for second in self.successors(first)
            if first <= second and self.is_loop(first, second)
        )

    def _can_stay(self, role: Role) -> bool:
        return any(label.name in self._hierarchy.reflexive for label in self._hierarchy.roles.above(role))

    def _is_own_witness(self, types: frozenset[Concept], demand: Role) -> bool:
        """For ∃R.C, where R is reflexive, or a told value has passed the test of C."""
        role, filler = self._form.helper_roles.get(demand, (demand, None))
        return filler in types and (role.name in self._hierarchy.reflexive or filler in self._form.value_tests)

    def _strongest(self, roles: list[Role]) -> tuple[Role, ...]:
        """Without those that another satisfies; of two that satisfy each other, the first stays."""
        satisfied = self._satisfied_among(roles)
        weaker = {
            role
            for other in roles
            for role in satisfied[other]
            if role != other and (other < role or other not in satisfied[role])
        }
        return tuple(role for role in roles if role not in weaker)

    def _satisfied_among(self, roles: list[Role]) -> dict[Role, set[Role]]:
        """`satisfies` for each pair of `roles`, without trying each pair."""
        helpers: dict[Role, dict[Concept, Role]] = defaultdict(dict)  # R_C by R and C
        for role in roles:
            if (qualified := self._form.helper_roles.get(role)) and qualified.filler:
                helpers[qualified.role][qualified.filler] = role
        satisfied, demands = {}, set(roles)
        for edge in roles:
            labels = self._hierarchy.roles.above(edge)
            satisfied[edge] = demands & labels
            for by_filler in (helpers[label] for label in labels if label in helpers):
                satisfied[edge].update(by_filler[filler] for filler in self.types(edge) if filler in by_filler)
        return satisfied
