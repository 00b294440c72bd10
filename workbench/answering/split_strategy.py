"""`split`: one join for each way of placing the query, so that no spurious row is ever produced."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from workbench.answering.plan import Anchor, Join
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable, variables_of
from workbench.reasoning.stays import contractions
from workbench.reasoning.tree_witnesses import Budget, OverBudgetError, TreeWitness, tree_witnesses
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
        if is_wanted and (join := join_of(query.head, atoms, chosen, named)):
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


def compatible_sets(witnesses: list[TreeWitness]) -> Iterator[tuple[TreeWitness, ...]]:
    yield ()
    for index, first in enumerate(witnesses):
        for rest in compatible_sets([other for other in witnesses[index + 1 :] if first.is_compatible(other)]):
            yield (first, *rest)


def join_of(
    head: Sequence[Variable | None], atoms: Sequence[Atom], chosen: Sequence[TreeWitness], named: frozenset[Variable]
) -> Join | None:
    """None where two different constants would have to be one individual."""
    same: dict[QueryTerm, QueryTerm] = {}

    def merged(term: QueryTerm) -> QueryTerm:
        return merged(same[term]) if term in same else term

    for witness in chosen:
        first, *others = sorted(dict.fromkeys(map(merged, witness.roots)), key=lambda term: isinstance(term, Variable))
        if not all(isinstance(other, Variable) for other in others):
            return None
        same |= dict.fromkeys(others, first)
    anonymous = {variable for witness in chosen for variable in witness.interior}
    rest = (Atom(atom.predicate, tuple(map(merged, atom.terms))) for atom in atoms if anonymous.isdisjoint(atom.terms))
    remaining = tuple(dict.fromkeys(rest))
    anchors = tuple(dict.fromkeys(Anchor(merged(witness.roots[0]), witness.generators) for witness in chosen))
    return Join(
        head=tuple(variable and merged(variable) for variable in head),
        atoms=remaining,
        named=named.intersection(variables_of(remaining)).difference(anchor.term for anchor in anchors),
        anchors=anchors,
    )
