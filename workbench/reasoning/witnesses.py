"""The anonymous part of the canonical model."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cached_property
from itertools import count
from typing import NamedTuple

from workbench.logic.queries import Atom, QueryTerm, Variable, variables_of
from workbench.logic.vocabulary import THING
from workbench.reasoning.generation import Generation
from workbench.reasoning.normal_form import HELPER_PREFIX, Concept, Role, is_helper
from workbench.reasoning.tbox import TBox

# With the paper's two copies, the parent and the child of a witness on a self-loop would be the same copy.
SELF_LOOP_COPIES = 3

# A domain is never empty. Where the data names no individual, this role's witness stands for whatever there is.
SOMETHING = Role(HELPER_PREFIX + "something")


class Witness(NamedTuple):
    """c_{R,i}"""

    role: Role
    copy: int = 0


def child(generation: Generation, parent: Witness, role: Role) -> Witness:
    """The copy that `parent` generates along `role`. Once round a loop, the index has changed."""
    if not generation.is_loop(parent.role, role):
        return Witness(role)
    if role == parent.role:
        return Witness(role, (parent.copy + 1) % SELF_LOOP_COPIES)
    return Witness(role, parent.copy if role < parent.role else (parent.copy + 1) % 2)


class AnonymousPart:
    """The witnesses that the roots lead to. Each has a negative number; named terms have the others."""

    def __init__(self, tbox: TBox, roots: Mapping[int, Role], beside: "AnonymousPart | None" = None) -> None:
        """`roots` are the roles that some individual generates. The same roots always give the same numbers.

        A witness that is also in the part `beside` has the number that it has there.
        """
        self._tbox = tbox
        self.roots = frozenset(roots)
        self.reflexive = tbox.hierarchy.reflexive
        self.witnesses = {number: Witness(roots[number]) for number in sorted(roots, reverse=True)}
        self.children: dict[int, frozenset[int]] = {}
        self._labelled: dict[Role, frozenset[int]] = {}
        self._with_edge: dict[Role, frozenset[int]] = {}
        numbers = {witness: number for number, witness in self.witnesses.items()}
        known = {witness: number for number, witness in beside.witnesses.items()} if beside else {}
        pending, unused = list(self.witnesses), count(min((0, *roots, *known.values())) - 1, -1)
        for number in pending:  # grows while it is read
            parent = self.witnesses[number]
            children = [child(tbox.generation, parent, role) for role in tbox.generation.successors(parent.role)]
            for witness in children:
                if witness not in numbers:
                    pending.append(known.get(witness) or next(unused))
                    numbers[witness], self.witnesses[pending[-1]] = pending[-1], witness
            self.children[number] = frozenset(numbers[witness] for witness in children)

    def types(self, witness: int) -> frozenset[Concept]:
        return self._tbox.generation.types(self.witnesses[witness].role)

    def labels(self, witness: int) -> frozenset[Role]:
        """The roles that lead from its parent down to it."""
        return self._tbox.hierarchy.roles.above(self.witnesses[witness].role)

    @cached_property
    def things(self) -> frozenset[int]:
        """The witnesses that are no data values."""
        return frozenset(witness for witness in self.witnesses if THING in self.types(witness))

    def generates(self, parent: int, role: Role, witness: int) -> bool:
        """d ⇝_R d', for two witnesses."""
        return witness in self.children[parent] and role in self.labels(witness)

    def labelled(self, role: Role) -> frozenset[int]:
        """The witnesses that `role` leads down to."""
        if role not in self._labelled:
            below = self._tbox.hierarchy.roles.below(role)
            self._labelled[role] = frozenset(witness for sub in below for witness in self._copies.get(sub, ()))
        return self._labelled[role]

    def parents_of(self, witnesses: Iterable[int]) -> frozenset[int]:
        return frozenset[int]().union(*(self._parents[witness] for witness in witnesses))

    def children_of(self, witnesses: Iterable[int]) -> frozenset[int]:
        return frozenset[int]().union(*(self.children[witness] for witness in witnesses))

    def ancestors(self, witnesses: Iterable[int]) -> frozenset[int]:
        """With the witnesses themselves."""
        reached = frozenset(witnesses)
        while more := self.parents_of(reached) - reached:
            reached |= more
        return reached

    def facts(self) -> Iterator[tuple[str, tuple[int, ...]]]:
        """Those among witnesses, of the classes and properties that a query can name."""
        for witness, children in self.children.items():
            classes = (name for name in self.types(witness) if isinstance(name, str) and not is_helper(name))
            yield from ((name, (witness,)) for name in classes)
            for below in children:
                for name, inverted in (label for label in self.labels(below) if not is_helper(label.name)):
                    yield name, (below, witness) if inverted else (witness, below)
        yield from ((name, (witness, witness)) for name in self.reflexive for witness in self.things)

    def edges_down(self, role: Role) -> list[tuple[int, int]]:
        """Each pair of witnesses with d ⇝_R d'."""
        return [(parent, witness) for witness in sorted(self.labelled(role)) for parent in self._parents[witness]]

    def candidates(self, atoms: Collection[Atom]) -> dict[Variable, frozenset[int]]:
        """For each variable that can lie on a witness, the witnesses that have its classes and its edges."""
        found = {}
        for variable, own in atoms_by_variable(atoms).items():
            classes = {atom.predicate for atom in own if atom.is_class}
            having = [self._having(role) for role, _ in edges_from(variable, own)]
            possible = frozenset.intersection(*having) if having else self.witnesses
            if fitting := frozenset(witness for witness in possible if not classes or classes <= self.types(witness)):
                found[variable] = fitting
        return found

    def _having(self, role: Role) -> frozenset[int]:
        """The witnesses with such an edge: up, down or to themselves."""
        if role not in self._with_edge:
            staying = self.things if role.name in self.reflexive else frozenset()
            self._with_edge[role] = self.labelled(role.inverse) | self.parents_of(self.labelled(role)) | staying
        return self._with_edge[role]

    @cached_property
    def _copies(self) -> dict[Role, list[int]]:
        copies = defaultdict(list)
        for number, witness in self.witnesses.items():
            copies[witness.role].append(number)
        return copies

    @cached_property
    def _parents(self) -> dict[int, list[int]]:
        parents: dict[int, list[int]] = {witness: [] for witness in self.witnesses}
        for parent, children in self.children.items():
            for witness in children:
                parents[witness].append(parent)
        return parents


def atoms_by_variable(atoms: Collection[Atom]) -> dict[Variable, list[Atom]]:
    found: dict[Variable, list[Atom]] = {variable: [] for variable in variables_of(atoms)}
    for atom in atoms:
        for variable in variables_of([atom]):
            found[variable].append(atom)
    return found


def edge_atom(role: Role, near: QueryTerm, far: QueryTerm) -> Atom:
    return Atom(role.name, (far, near) if role.inverted else (near, far))


def edges_from(term: QueryTerm, atoms: Iterable[Atom]) -> Iterator[tuple[Role, QueryTerm]]:
    """Each R and t with R(term, t) in the query, reading P(t, term) as P⁻(term, t)."""
    for atom in atoms:
        if not atom.is_class:
            subject, object_ = atom.terms
            if subject == term:
                yield Role(atom.predicate), object_
            if object_ == term:
                yield Role(atom.predicate, inverted=True), subject
