"""A query as the ways in which it can hold, each over named terms alone.

Unlike a plan's joins they do not depend on the witnesses that the data needs, so they are right for any facts. Each of
a way's demands follows from one fact or from none.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable, grouped
from workbench.progress import Progress
from workbench.reasoning.folding import core
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.stays import contractions
from workbench.reasoning.tbox import TBox
from workbench.reasoning.tree_witnesses import (
    Budget,
    OverBudgetError,
    TreeWitness,
    compatible_sets,
    remainder,
    tree_witnesses,
)
from workbench.reasoning.witnesses import SOMETHING, AnonymousPart

_MAX_WAYS, _MAX_STEPS = 1_000, 1_000_000


class Kind(NamedTuple):
    """The term is an individual, and is one of these."""

    terms: tuple[QueryTerm]
    concepts: frozenset[Concept]


Demand = Atom | Kind


class Way(NamedTuple):
    head: tuple[QueryTerm | None, ...]
    demands: tuple[Demand, ...]


def ways(query: ConjunctiveQuery, tbox: TBox, is_typed: Callable[[Role], bool], progress: Progress) -> list[Way]:
    """`is_typed` says that whatever has an edge of a role R is an ∃R. Raises `OverBudgetError` if they are too many."""
    part, budget, found = tbox.derived(_every_witness), Budget(_MAX_STEPS, progress), dict[Way, None]()
    for contracted, staying in contractions(core(query, tbox.hierarchy.roles), part, budget):
        atoms, leaves = _without_leaves(contracted, staying, is_typed)
        possible = {v: own for v, own in part.candidates(contracted.atoms).items() if v not in contracted.head}
        choices = [
            _rooted(part, witness, Variable(f"_:#root{number}"))
            for number, witness in enumerate(tree_witnesses(contracted.atoms, possible, part, budget))
            if not witness.interior <= leaves.keys()
        ]
        if len(combinations := list(islice(compatible_sets(choices), _MAX_WAYS + 1))) + len(found) > _MAX_WAYS:
            raise OverBudgetError
        budget.spend(len(combinations))
        for chosen in combinations:
            inside = {variable for witness in chosen for variable in witness.interior}
            kinds = [kind for leaf, kind in leaves.items() if leaf not in inside]
            if staying <= inside and (way := _way(part, contracted.head, atoms, kinds, chosen)):
                found[way] = None
    return list(found)


def _every_witness(tbox: TBox) -> AnonymousPart:
    return AnonymousPart(tbox, {-number: role for number, role in enumerate((SOMETHING, *tbox.generation.roles), 1)})


def parts_of(demands: Sequence[Demand]) -> list[tuple[Demand, ...]]:
    """Those that share no variable."""
    return grouped(demands, lambda demand: variables_in([demand]))


def variables_in(demands: Sequence[Demand]) -> list[Variable]:
    return list(dict.fromkeys(term for demand in demands for term in demand.terms if isinstance(term, Variable)))


def _without_leaves(
    query: ConjunctiveQuery, staying: frozenset[Variable], is_typed: Callable[[Role], bool]
) -> tuple[list[Atom], dict[Variable, Kind]]:
    """r(x, y), with nothing else said of y, asks only that x is an ∃r. That spares a way for each such y."""
    uses = Counter(term for atom in query.atoms for term in atom.terms)
    atoms, leaves = [], {}
    for atom in query.atoms:
        for inverted, (near, far) in enumerate([atom.terms, atom.terms[::-1]] if not atom.is_class else []):
            role = Role(atom.predicate, bool(inverted))
            is_leaf = uses[far] == 1 and far not in (*query.head, *staying)
            is_held = uses[near] > 1 or near in query.head or not isinstance(near, Variable)
            if isinstance(far, Variable) and is_leaf and is_held and is_typed(role):
                leaves[far] = Kind((near,), frozenset({Exists(role)}))
                break
        else:
            atoms.append(atom)
    return atoms, leaves


def _rooted(part: AnonymousPart, witness: TreeWitness, root: Variable) -> TreeWitness:
    """One that may lie anywhere hangs from some individual, unless the ontology alone makes it hold."""
    if witness.roots:
        return witness
    above = part.ancestors(witness.generators)
    if any(part.witnesses[each].role == SOMETHING for each in above):
        return witness
    return replace(witness, roots=(root,), generators=above & part.roots)


def _way(
    part: AnonymousPart,
    head: Sequence[Variable | None],
    atoms: Sequence[Atom],
    kinds: Sequence[Kind],
    chosen: Sequence[TreeWitness],
) -> Way | None:
    # Each kind goes through as a class, so that its term is merged with the others.
    stand_ins = {f"#kind{number}": kind.concepts for number, kind in enumerate(kinds)}
    atoms = [*atoms, *(Atom(name, kind.terms) for name, kind in zip(stand_ins, kinds, strict=True))]
    if (rest := remainder(head, atoms, chosen)) is None:
        return None
    demands: list[Demand] = [
        Kind((atom.terms[0],), stand_ins[atom.predicate]) if atom.predicate in stand_ins else atom
        for atom in rest.atoms
    ]
    demands += [
        Kind((term,), frozenset(Exists(part.witnesses[each].role) for each in witnesses))
        for term, witnesses in rest.anchors
    ]
    return Way(rest.head, tuple(dict.fromkeys(demands)))
