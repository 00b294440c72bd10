"""All the conflicts of one model, and the model of what is beyond doubt."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from workbench.answering.consistency.clashes import Clashing
from workbench.answering.consistency.conflict_search import MAX_CONFLICTS, find_clashes
from workbench.answering.consistency.conflicts import must_be_consistent
from workbench.answering.reading import Latest, Reading
from workbench.answering.report import is_fully_checked
from workbench.answering.tolerance.leaving_out import LeavingOut
from workbench.answering.tolerance.tracing import Tracing, reaches_far
from workbench.errors import UnfinishedError
from workbench.formats.owl.functional_writer import render
from workbench.logic.fact_edits import Statement
from workbench.reasoning.normal_form import Breach, Functionality, Role
from workbench.reasoning.repairs import ConflictGraph

_NEW_CONFLICTS = (
    "Without the facts that are in conflict, names that they made one are different, and in conflict again. "
    "Resolve the conflicts that have an owl:sameAs, or ask without unique names."
)


class Doubts:
    def __init__(self, reading: Reading) -> None:
        self.clashing: Clashing = reading.remembered(find_clashes)
        if not all(clash.facts for clash in self.clashing.clashes):
            must_be_consistent(reading)  # there is no repair
        if not self.clashing.is_whole and len(self.clashing.clashes) < MAX_CONFLICTS // 2:
            raise UnfinishedError(
                "The Horn rules lead to a conflict in too many ways to answer around it. Check the project."
            )
        if not self.clashing.is_whole:
            raise UnfinishedError(
                f"There are more than {len(self.clashing.clashes):,} conflicts, which is too many to answer around. "
                "So many usually come from one wrong axiom or column: check the project."
            )
        self.graph = ConflictGraph([clash.facts for clash in self.clashing.clashes])
        reading.progress.start("Setting the conflicts aside")
        self._reaches_far = reaches_far(reading, self.graph.facts)
        self._sure = self._without(reading, self.graph.facts)
        self.caveats = list(_caveats(reading))

    def losses(self, reading: Reading) -> LeavingOut | Tracing:
        """Tells which of the conflicting facts the rest of the model needs."""
        return self._sure.rest if isinstance(self._sure, _InPlace) else Tracing(reading, frozenset(self.graph.facts))

    def of_sure(self, reading: Reading) -> Reading:
        """Over the intersection of all repairs."""
        return self._sure(reading)

    def of_repair(self, reading: Reading, dropped: Collection[Statement]) -> Reading:
        """Until the next is asked for."""
        return self._without(reading, dropped, is_passing=True)(reading)

    def _without(
        self, reading: Reading, facts: Collection[Statement], is_passing: bool = False
    ) -> Callable[[Reading], Reading]:
        rows = {fact: next(iter(self.clashing.rows[fact])) for fact in facts}
        if not self._reaches_far:
            return _InPlace(reading, LeavingOut(reading, rows))
        engine = reading.copies.without(reading, [row[:3] for row in rows.values()])

        def opened(outer: Reading) -> Reading:
            own = outer.copies.open(engine, outer, is_passing)
            if not own.consistent:
                raise UnfinishedError(_NEW_CONFLICTS)
            # The copy has the same dictionary, and the names of all the data.
            state = replace(own.state, names=outer.state.names, parsed=outer.state.parsed)
            caveats = list(dict.fromkeys([*outer.caveats, *own.caveats]))
            return replace(own, state=state, decode=outer.decode, caveats=caveats, warnings=outer.warnings)

        return opened


class _InPlace:
    def __init__(self, reading: Reading, rest: LeavingOut) -> None:
        self.rest = rest
        self._state = replace(reading.state, model=rest.model, consistent=True, translations=Latest(), memory={})

    def __call__(self, reading: Reading) -> Reading:
        return replace(reading, state=self._state)


def _caveats(reading: Reading) -> Iterator[str]:
    """What the whole model obeys, a repair need not: a witness may take the place of a neighbour that is dropped."""
    tbox, model = reading.model.tbox, reading.model
    if not is_fully_checked(reading):
        yield "Not all axioms were checked, so a row may rest on a conflict that was not found."

    def is_specialised(role: Role) -> bool:
        order = tbox.hierarchy.roles
        return not (order.below(role) - order.above(role)).isdisjoint(tbox.generation.roles)

    for index, constraint in enumerate(tbox.form.constraints):
        if isinstance(constraint, Functionality):
            roles = [constraint.role]
        else:
            roles = [] if constraint.named_only else [role.inverse for role in constraint.local_roles]
        shown = render(constraint.axiom, reading.names)
        if roles and all(map(is_specialised, roles)):
            yield f"Partly used (in a repair it may make a witness one with something else): {shown}"
        elif reading.state.breaches.get(index) is Breach.NAMES and model.has_blank_individuals(reading.connection):
            yield f"Partly used (blank nodes are not merged with other individuals): {shown}"
