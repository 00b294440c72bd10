"""Patterns that are simply joined, as leaves. All that share an existential variable become one conjunctive query."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from workbench.answering.sparql.anonymity import Anonymity
from workbench.answering.sparql.flattening import connected
from workbench.answering.sparql.leaves import AnyFact, Conjunctive
from workbench.formats.queries.limits import MAX_ATOMS, MAX_BRANCHES
from workbench.logic import algebra
from workbench.logic.algebra import Group, Part, Triple, Values, variables_in, visible
from workbench.logic.queries import Atom, ConjunctiveQuery, Variable, components, variables_of


class _Branch(NamedTuple):
    atoms: tuple[Atom, ...] = ()
    others: tuple[Triple | Values, ...] = ()


class Joining:
    def __init__(self, anonymity: Anonymity, atoms: Sequence[Atom], loose: Collection[Variable], ground: bool) -> None:
        """`loose` are the existential variables that could lie on a witness, and are in more than one place."""
        self._anonymity = anonymity
        self._atoms = atoms
        self._loose = loose
        self._ground = ground
        self._branches = [_Branch(tuple(atoms))]

    def take_union(self, union: Sequence[tuple[Atom, ...]]) -> bool:
        """False if multiplying it out would make the query too large."""
        return self._multiply([_Branch(atoms) for atoms in union])

    def take_triple(self, triple: Triple) -> bool:
        """Either its loose variables are named, or it is one of the few atoms that hold of a witness."""
        loose = set(triple.terms).intersection(self._loose)
        near = [atom for atom in self._atoms if not loose.isdisjoint(atom.terms)]
        instances = islice(self._anonymity.instances(triple, loose, near), MAX_BRANCHES) if loose else ()  # type: ignore[arg-type]
        return self._multiply([_Branch((), (triple,)), *(_Branch((atom,), (values,)) for atom, values in instances)])

    def leaves(self, needed: Collection[Variable]) -> list[Part]:
        if len(self._branches) == 1:
            return self._leaves(self._branches[0], needed)
        if any(branch.others for branch in self._branches):
            groups = (Group(tuple(connected(self._leaves(branch, needed), ()))) for branch in self._branches)
            return [algebra.Union(tuple(groups))]
        return [conjunctive([branch.atoms for branch in self._branches], needed, self._ground)]

    def _multiply(self, choices: Sequence[_Branch]) -> bool:
        size = max(len(branch.atoms) for branch in self._branches) + max(len(choice.atoms) for choice in choices)
        if len(choices) > 1 and (len(self._branches) * len(choices) > MAX_BRANCHES or size > MAX_ATOMS):
            return False
        self._branches = [_Branch(a.atoms + b.atoms, a.others + b.others) for a in self._branches for b in choices]
        return True

    def _leaves(self, branch: _Branch, needed: Collection[Variable]) -> list[Part]:
        places = [other.terms if isinstance(other, Triple) else visible(other) for other in branch.others]
        uses = Counter(term for terms in (*places, variables_of(branch.atoms)) for term in terms)
        named = {*needed, *(variable for variable in variables_in(uses) if uses[variable] > 1)}
        parts = components(dict.fromkeys(branch.atoms), lambda term: isinstance(term, Variable))
        return [
            *(conjunctive([part], named, self._ground) for part in parts),
            *(any_fact(other, named) if isinstance(other, Triple) else other for other in branch.others),
        ]


def conjunctive(union: Sequence[tuple[Atom, ...]], needed: Collection[Variable], ground: bool) -> Conjunctive:
    head = tuple(each for each in variables_of(atom for atoms in union for atom in atoms) if each in needed)
    branches = []
    for atoms in union:
        bound = set(variables_of(atoms))
        branches.append(ConjunctiveQuery(tuple(v if v in bound else None for v in head), tuple(dict.fromkeys(atoms))))
    return Conjunctive(head, tuple(branches), ground)


def any_fact(triple: Triple, needed: Collection[Variable]) -> AnyFact:
    """No match of a single edge is spurious, so a variable that is nowhere else may stay on its witness."""
    variables = tuple(variable for variable in variables_in(triple.terms) if variable in needed)
    return AnyFact(variables, triple, frozenset(variables))
