"""All the conflicts of one model, and the model of what is beyond doubt."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from workbench.answering.conflict_search import Clashing, find_clashes
from workbench.answering.conflicts import must_be_consistent
from workbench.answering.reading import Latest, Reading, State
from workbench.answering.report import is_fully_checked
from workbench.answering.tolerance.leaving_out import LeavingOut
from workbench.errors import UnfinishedError
from workbench.formats.owl.functional_writer import render
from workbench.logic.fact_edits import Statement
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Breach, Functionality, Role
from workbench.reasoning.repairs import ConflictGraph


class Doubts:
    def __init__(self, reading: Reading) -> None:
        if reading.model.tbox.clashes.is_unsatisfiable(THING):
            must_be_consistent(reading)  # there is no repair
        self.clashing: Clashing = reading.remembered(find_clashes)
        if not self.clashing.is_whole:
            raise UnfinishedError(
                f"There are more than {len(self.clashing.clashes):,} conflicts, which is too many to answer around. "
                "So many usually come from one wrong axiom or column: check the project."
            )
        self.graph = ConflictGraph([clash.facts for clash in self.clashing.clashes])
        reading.progress.start("Setting the conflicts aside")
        self.sure = self.leaving_out(reading, self.graph.facts)
        self._state = _state(reading, self.sure)
        self.caveats = list(_caveats(reading))

    def leaving_out(self, reading: Reading, facts: Collection[Statement]) -> LeavingOut:
        return LeavingOut(reading, {fact: next(iter(self.clashing.rows[fact])) for fact in facts})

    def of_sure(self, reading: Reading) -> Reading:
        """Over the intersection of all repairs."""
        return replace(reading, state=self._state)

    def of_repair(self, reading: Reading, dropped: Collection[Statement]) -> Reading:
        return replace(reading, state=_state(reading, self.leaving_out(reading, dropped)))


def _state(reading: Reading, rest: LeavingOut) -> State:
    return replace(reading.state, model=rest.model, consistent=True, translations=Latest(), memory={})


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
