"""`split`: one join for each way of placing the query, so that no spurious row is ever produced."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from workbench.answering.plan import Anchor, Join
from workbench.logic.queries import Atom, ConjunctiveQuery, Variable, variables_of
from workbench.reasoning.stays import contractions
from workbench.reasoning.tree_witnesses import (
    Budget,
    OverBudgetError,
    TreeWitness,
    compatible_sets,
    remainder,
    tree_witnesses,
)
from workbench.reasoning.witnesses import AnonymousPart


def split_joins(query: ConjunctiveQuery, part: AnonymousPart, max_joins: int, budget: Budget) -> list[Join]:
    """Raises `OverBudgetError` if there would be more than `max_joins`, or the search for them is too long."""
    joins: dict[Join, None] = {}
    for contracted, staying in contractions(query, part, budget):
        joins |= dict.fromkeys(_joins(contracted, staying, part, max_joins, budget))
        if len(joins) > max_joins:
            raise OverBudgetError
    return list(joins)


def _joins(
    query: ConjunctiveQuery, staying: frozenset[Variable], part: AnonymousPart, max_joins: int, budget: Budget
) -> Iterator[Join]:
    """Those with each of `staying` on a witness: on an individual, the model itself has the edge that stays."""
    possible = part.candidates(query.atoms)
    existential = {variable: witnesses for variable, witnesses in possible.items() if variable not in query.head}
    found = tree_witnesses(query.atoms, existential, part, budget)
    # A component that holds somewhere in the anonymous part is true, however else it might match.
    settled = {variable for witness in found if not witness.roots for variable in witness.interior}
    atoms = tuple(atom for atom in query.atoms if settled.isdisjoint(atom.terms))
    leaves = _leaves(atoms, [variable for variable in existential if variable not in settled])
    choices = [witness for witness in found if not witness.interior <= settled and not witness.interior <= leaves]
    if len(choices) > max_joins:
        raise OverBudgetError
    combinations = list(islice(compatible_sets(choices), max_joins + 1))
    if len(combinations) > max_joins:
        raise OverBudgetError
    named = frozenset(possible) - leaves
    budget.spend(len(combinations) if staying else 0)
    for chosen in combinations:
        is_wanted = staying <= leaves.union(settled, *(witness.interior for witness in chosen))
        if is_wanted and (join := _join(query.head, atoms, chosen, named)):
            yield join


def _leaves(atoms: Sequence[Atom], variables: list[Variable]) -> frozenset[Variable]:
    """Variables with one edge, to a named term. No match of theirs is spurious, so they need no join of their own."""
    edges = [atom.terms for atom in atoms if not atom.is_class]
    degree = Counter(term for edge in edges for term in edge)
    leaves: set[Variable] = set()
    for variable in variables:
        if degree[variable] == 1 and leaves.isdisjoint(next(edge for edge in edges if variable in edge)):
            leaves.add(variable)
    return frozenset(leaves)


def _join(
    head: Sequence[Variable | None], atoms: Sequence[Atom], chosen: Sequence[TreeWitness], named: frozenset[Variable]
) -> Join | None:
    if (rest := remainder(head, atoms, chosen)) is None:
        return None
    anchors = tuple(Anchor(*anchor) for anchor in rest.anchors)
    kept = named.intersection(variables_of(rest.atoms)).difference(anchor.term for anchor in anchors)
    return Join(rest.head, rest.atoms, kept, anchors)
