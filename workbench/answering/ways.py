"""The ways of a query, as joins over the canonical model."""

from collections.abc import Sequence

from workbench.answering.plan import Join, Typed
from workbench.answering.reading import Reading
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, variables_of
from workbench.reasoning.normal_form import Role
from workbench.reasoning.ways import Demand, Kind, Way, ways


def ways_of(reading: Reading, query: ConjunctiveQuery) -> list[Way]:
    """Raises `OverBudgetError` if they are too many."""
    model = reading.model

    def is_typed(role: Role) -> bool:
        is_annotation = role.name in model.tbox.form.annotation_properties
        return model.starts_at_things(role) and model.starts_at_things(role.inverse) and not is_annotation

    return ways(query, model.tbox, is_typed, reading.progress)


def join_for(reading: Reading, demands: Sequence[Demand], head: Sequence[QueryTerm]) -> Join:
    """Over the whole model."""
    atoms = tuple(demand for demand in demands if isinstance(demand, Atom))
    instances = reading.model.census.instances
    typed = tuple(
        Typed(kind.terms[0], frozenset[int]().union(*map(instances, kind.concepts)))
        for kind in demands
        if isinstance(kind, Kind)
    )
    return Join(tuple(head), atoms, frozenset(variables_of(atoms)), typed)
