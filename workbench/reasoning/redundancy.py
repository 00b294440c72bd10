"""Atoms that the ontology makes redundant: whatever satisfies the rest of the query satisfies them too."""

from collections.abc import Callable, Iterable

from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.witnesses import edges_from


def without_implied(
    query: ConjunctiveQuery, hierarchy: Hierarchy, starts_at_things: Callable[[Role], bool], size: Callable[[Atom], int]
) -> ConjunctiveQuery:
    """With ∃r⁻ ⊑ B and A ⊑ ∃s,  q(x, y) <- A(x), r(x, y), B(y), s(x, z)  becomes  q(x, y) <- A(x), r(x, y).

    `starts_at_things` says that no edge of a role starts at a literal, or at the subject of a mere annotation: the
    ontology says nothing of those.
    """
    around: dict[QueryTerm, list[Atom]] = {}
    atoms = dict.fromkeys(query.atoms)
    for atom in atoms:
        for term in dict.fromkeys(atom.terms):
            around.setdefault(term, []).append(atom)

    def implies(others: Iterable[Atom], term: QueryTerm, concept: Concept) -> bool:
        others = list(others)
        known: list[Concept] = [other.predicate for other in others if other.is_class]
        known += [Exists(role) for role, _ in edges_from(term, others) if starts_at_things(role)]
        return bool(known) and concept in hierarchy.closure(known)

    def is_implied(atom: Atom) -> bool:
        if atom.is_class:
            rest = [each for each in around[atom.terms[0]] if each != atom]
            # Where edges meet, a small class lets a join start there, or stop before it fans out.
            is_useful = len(rest) > 1 and 2 * size(atom) < min(map(size, rest))
            return not is_useful and implies(rest, atom.terms[0], atom.predicate)
        for inverted, (near, far) in enumerate([atom.terms, atom.terms[::-1]]):
            is_leaf = isinstance(far, Variable) and far != near and far not in query.head and around[far] == [atom]
            others = (each for each in around[near] if each != atom)
            if is_leaf and implies(others, near, Exists(Role(atom.predicate, bool(inverted)))):
                return True
        return False

    # Classes first: an edge usually sifts as well as a class, and an edge to a leaf goes only once the leaf is bare.
    pending = sorted(atoms, key=lambda atom: atom.is_class)
    while pending:
        if (atom := pending.pop()) in atoms and is_implied(atom):
            del atoms[atom]
            for term in set(atom.terms):
                around[term].remove(atom)
                pending += around[term] if len(around[term]) == 1 else ()
    return ConjunctiveQuery(query.head, tuple(atoms))
