"""The core of a conjunctive query: what is left once the atoms that the others imply are folded onto them."""

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import TypeAlias

from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable, terms_of
from workbench.logic.terms import Literal
from workbench.reasoning.hierarchy import Preorder
from workbench.reasoning.normal_form import Role

# Finding the core is NP-hard. An atom stays if its fold is not found within these.
_MAX_STEPS = 20_000
_MAX_STEPS_PER_ATOM = 2_000

_Mapping: TypeAlias = dict[QueryTerm, QueryTerm]


def core(query: ConjunctiveQuery, roles: Preorder[Role]) -> ConjunctiveQuery:
    """A query with the same certain answers and perhaps fewer atoms.

    q(x) <- r(x, y), r(x, z), B(z)  becomes  q(x) <- r(x, z), B(z), and so it does with s(x, z) for any s ⊑ r.
    """
    folding = _Folding(query, roles)
    order = {term: position for position, term in enumerate(terms_of(query.atoms))}
    # From the far end inwards, so that each fold has little to move.
    for atom in sorted(folding.atoms, key=lambda atom: (max(map(order.__getitem__, atom.terms)), atom.is_class))[::-1]:
        folding.fold(atom)
    return ConjunctiveQuery(query.head, tuple(folding.atoms))


class _Folding:
    def __init__(self, query: ConjunctiveQuery, roles: Preorder[Role]) -> None:
        self.atoms = dict.fromkeys(query.atoms)
        self._head = frozenset(query.head)
        self._roles = roles
        self._steps = _MAX_STEPS
        self._with: dict[QueryTerm, list[Atom]] = defaultdict(list)
        for atom in self.atoms:
            for term in dict.fromkeys(atom.terms):
                self._with[term].append(atom)

    def fold(self, atom: Atom) -> None:
        """Drop `atom` if the query has a homomorphism into what the other atoms imply."""
        if self._maps_without(atom):
            del self.atoms[atom]
            for term in set(atom.terms):
                self._with[term].remove(atom)

    def _maps_without(self, dropped: Atom) -> bool:
        """Only the atoms of a variable that has moved need a new place. The rest map to themselves."""
        queue: deque[tuple[_Mapping, tuple[Atom, ...]]] = deque([({}, (dropped,))])
        last_step = max(0, self._steps - _MAX_STEPS_PER_ATOM)
        while queue and self._steps > last_step:
            mapping, pending = queue.popleft()  # breadth first, as most folds move little
            if not pending:
                return True
            atom = pending[0]
            for image in self._images(atom, mapping, dropped):
                if (new := self._extension(atom, image, mapping)) is not None:
                    moved = (other for term in new if new[term] != term for other in self._with[term] if other != atom)
                    queue.append((mapping | new, (*pending[1:], *moved)))
                    self._steps -= len(queue[-1][1])
        return False

    def _images(self, atom: Atom, mapping: _Mapping, dropped: Atom) -> Iterator[tuple[QueryTerm, ...]]:
        """The terms that the other atoms put in the predicate of `atom`."""
        places = [place for term in atom.terms if (place := self._place(term, mapping)) is not None]
        others = min((self._with[place] for place in places), key=len) if places else self.atoms
        self._steps -= len(others)
        for other in others:
            if other == dropped or other.is_class != atom.is_class:
                continue
            if other.predicate == atom.predicate and atom.is_class:
                yield other.terms
            elif not atom.is_class:
                implied = self._roles.above(Role(other.predicate))
                if Role(atom.predicate) in implied:
                    yield other.terms
                if Role(atom.predicate, inverted=True) in implied and self._is_individual(other.terms[1], dropped):
                    yield other.terms[::-1]

    def _extension(self, atom: Atom, image: tuple[QueryTerm, ...], mapping: _Mapping) -> _Mapping | None:
        """What `mapping` needs to take `atom` to `image`; None if it cannot."""
        new: _Mapping = {}
        for term, target in zip(atom.terms, image, strict=True):
            place = self._place(term, mapping)
            if (new.setdefault(term, target) if place is None else place) != target:
                return None
        return new

    def _place(self, term: QueryTerm, mapping: _Mapping) -> QueryTerm | None:
        return mapping.get(term) if isinstance(term, Variable) and term not in self._head else term

    def _is_individual(self, term: QueryTerm, dropped: Atom) -> bool:
        """A literal that strayed under an object property has no edge back, but it is never a subject."""
        return not isinstance(term, Literal) and any(
            atom.terms[0] == term and atom != dropped for atom in self._with[term]
        )
