"""A query as the ways in which it can hold, each over named terms alone.

Unlike a plan's joins they do not depend on the witnesses that the data needs, so they are right for any facts. Each of
a way's demands follows from one fact or from none.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice
from typing import NamedTuple

from workbench.answering.plan import Join, Typed
from workbench.answering.reading import Reading
from workbench.answering.split_strategy import compatible_sets, join_of
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable, variables_of
from workbench.reasoning.folding import core
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.stays import contractions
from workbench.reasoning.tree_witnesses import Budget, OverBudgetError, TreeWitness, tree_witnesses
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


def ways(reading: Reading, query: ConjunctiveQuery) -> list[Way]:
    """Raises `OverBudgetError` if they are too many."""
    part, budget, found = reading.remembered(_every_witness), Budget(_MAX_STEPS, reading.progress), dict[Way, None]()
    for contracted, staying in contractions(core(query, reading.model.tbox.hierarchy.roles), part, budget):
        atoms, leaves = _without_leaves(reading, contracted, staying)
        possible = {v: own for v, own in part.candidates(contracted.atoms).items() if v not in contracted.head}
        choices = [
            _rooted(part, witness, Variable(f"_:#root{number}"))
            for number, witness in enumerate(tree_witnesses(contracted.atoms, possible, part, budget))
            if not witness.interior <= leaves.keys()
        ]
        for chosen in islice(compatible_sets(choices), _MAX_WAYS + 1):
            budget.spend(_MAX_STEPS // (2 * _MAX_WAYS))
            inside = {variable for witness in chosen for variable in witness.interior}
            kinds = [kind for leaf, kind in leaves.items() if leaf not in inside]
            if staying <= inside and (way := _way(part, contracted.head, atoms, kinds, chosen)):
                found[way] = None
        if len(found) > _MAX_WAYS or sum(1 for _ in islice(compatible_sets(choices), _MAX_WAYS + 1)) > _MAX_WAYS:
            raise OverBudgetError
    return list(found)


def join_for(reading: Reading, demands: Sequence[Demand], head: Sequence[QueryTerm]) -> Join:
    """Over the whole model."""
    atoms = tuple(demand for demand in demands if isinstance(demand, Atom))
    instances = reading.model.census(reading.connection).instances
    typed = tuple(
        Typed(kind.terms[0], frozenset[int]().union(*map(instances, kind.concepts)))
        for kind in demands
        if isinstance(kind, Kind)
    )
    return Join(tuple(head), atoms, frozenset(variables_of(atoms)), typed)


def parts_of(demands: Sequence[Demand]) -> list[tuple[Demand, ...]]:
    """Those that share no variable."""
    groups: list[tuple[set[QueryTerm], list[Demand]]] = []
    for demand in demands:
        own: set[QueryTerm] = {term for term in demand.terms if isinstance(term, Variable)}
        joined = [group for group in groups if not own.isdisjoint(group[0])]
        groups = [group for group in groups if own.isdisjoint(group[0])]
        groups.append((own.union(*(terms for terms, _ in joined)), [*(d for _, each in joined for d in each), demand]))
    return [tuple(group) for _, group in groups]


def variables_in(demands: Sequence[Demand]) -> list[Variable]:
    return list(dict.fromkeys(term for demand in demands for term in demand.terms if isinstance(term, Variable)))


def _every_witness(reading: Reading) -> AnonymousPart:
    tbox = reading.model.tbox
    return AnonymousPart(tbox, dict(zip(count(-1, -1), (SOMETHING, *tbox.generation.roles), strict=False)))


def _without_leaves(
    reading: Reading, query: ConjunctiveQuery, staying: frozenset[Variable]
) -> tuple[list[Atom], dict[Variable, Kind]]:
    """r(x, y), with nothing else said of y, asks only that x is an ∃r. That spares a way for each such y."""
    uses = Counter(term for atom in query.atoms for term in atom.terms)
    atoms, leaves = [], {}
    for atom in query.atoms:
        for inverted, (near, far) in enumerate([atom.terms, atom.terms[::-1]] if not atom.is_class else []):
            role = Role(atom.predicate, bool(inverted))
            is_leaf = isinstance(far, Variable) and uses[far] == 1 and far not in (*query.head, *staying)
            is_held = uses[near] > 1 or near in query.head or not isinstance(near, Variable)
            if is_leaf and is_held and _is_typed(reading, role):
                assert isinstance(far, Variable)
                leaves[far] = Kind((near,), frozenset({Exists(role)}))
                break
        else:
            atoms.append(atom)
    return atoms, leaves


def _is_typed(reading: Reading, role: Role) -> bool:
    model = reading.model
    is_annotation = role.name in model.tbox.form.annotation_properties
    return model.starts_at_things(role) and model.starts_at_things(role.inverse) and not is_annotation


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
    settled = {variable for witness in chosen if not witness.roots for variable in witness.interior}
    # Each kind goes through the join as a class, so that its term is merged with the others.
    stand_ins = {f"#kind{number}": kind.concepts for number, kind in enumerate(kinds)}
    atoms = [*atoms, *(Atom(name, kind.terms) for name, kind in zip(stand_ins, kinds, strict=True))]
    rest = [atom for atom in atoms if settled.isdisjoint(atom.terms)]
    if (join := join_of(head, rest, [witness for witness in chosen if witness.roots], frozenset())) is None:
        return None
    demands: list[Demand] = [
        Kind((atom.terms[0],), stand_ins[atom.predicate]) if atom.predicate in stand_ins else atom
        for atom in join.atoms
    ]
    for anchor in join.anchors:
        assert not isinstance(anchor, Typed)
        demands.append(Kind((anchor.term,), frozenset(Exists(part.witnesses[each].role) for each in anchor.witnesses)))
    return Way(join.head, tuple(dict.fromkeys(demands)))
