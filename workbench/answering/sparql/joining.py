"""Patterns that are simply joined, as leaves. All that share an existential variable become one conjunctive query."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from workbench.answering.sparql.anonymity import Anonymity
from workbench.answering.sparql.flattening import connected
from workbench.answering.sparql.leaves import AnyFact, Axioms, Conjunctive
from workbench.formats.queries.limits import MAX_ATOMS, MAX_BRANCHES
from workbench.logic import algebra
from workbench.logic.algebra import Condition, Group, Part, Triple, Values, is_about_axioms, variables_in, visible
from workbench.logic.queries import Atom, ConjunctiveQuery, Variable, components, grouped, variables_of
from workbench.logic.vocabulary import TYPE

_MAX_SCANS = 64  # each reads every table of the model


@dataclass(frozen=True, slots=True)
class Projection(algebra.Select):
    """No subquery: the variables that it drops are the query's own."""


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
        count = len(self._branches) * len(choices)
        scans = len(choices) * sum(isinstance(other, Triple) for branch in self._branches for other in branch.others)
        if count > 1 and (count > MAX_BRANCHES or size > MAX_ATOMS or scans > _MAX_SCANS):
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


def projected(parts: Sequence[Part], named: Collection[Variable], meta: Collection[Variable]) -> list[Part]:
    """Parts that meet the rest in classes and properties only lose their individuals first, which are far more.

    The ontology's pairs come last: there may be millions, and by then both their ends are known.
    """
    if not meta:
        return list(parts)
    groups = grouped(parts, lambda part: (each for each in visible(part) if each not in meta))
    found: list[Part] = []
    for group in groups:
        variables = visible(Group(group))
        columns = tuple(each for each in variables if each in meta)
        if groups[1:] and group[1:] and columns and all(each in meta or each not in named for each in variables):
            found.append(Projection(Group(tuple(connected(group, ()))), columns, distinct=True))
        else:
            found += group
    return sorted(found, key=lambda part: isinstance(part, Axioms) and len(part.variables) > 1)


def unchecked(conditions: Sequence[Condition], loose: set[Variable], elsewhere: set[Variable]) -> set[Variable]:
    """Those of `loose` that can be joined on their witnesses as they are, with no filter.

    They have classes and at most one edge, which has a variable property and leads to nothing that needs the filter.
    """
    edges = [each for each in conditions if not (each.is_class if isinstance(each, Atom) else _is_typing(each))]
    degree = Counter(term for edge in edges for term in edge.terms)
    open_triples = [each for each in conditions if isinstance(each, Triple) and not is_about_axioms(each)]
    found = {term for term in variables_in(t for each in open_triples for t in each.terms) if degree[term] <= 1}
    found &= loose - elsewhere
    for edge in edges:
        if edge not in open_triples or not found.issuperset(loose.intersection(edge.terms)):
            found.difference_update(edge.terms)
    return found


def _is_typing(condition: Condition) -> bool:
    return isinstance(condition, Triple) and condition.predicate == TYPE and not is_about_axioms(condition)


def any_fact(triple: Triple, needed: Collection[Variable], anonymous: Collection[Variable] = ()) -> AnyFact:
    """No match of a single edge is spurious, so a variable that is nowhere else may stay on its witness."""
    variables = tuple(variable for variable in variables_in(triple.terms) if variable in needed)
    return AnyFact(variables, triple, frozenset(variables).difference(anonymous))
