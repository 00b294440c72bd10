"""Negative axioms, and what follows from violating one."""

from collections.abc import Collection, Iterable, Iterator
from itertools import product
from typing import NamedTuple

from workbench.logic.algebra import Triple, variables_in
from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Atom, Variable, variables_of
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import THING, TYPE
from workbench.progress import Progress
from workbench.reasoning.cases.splits import Floating
from workbench.reasoning.chase import Binding, Chase, Element
from workbench.reasoning.normal_form import Concept, Exists, Role, is_listed
from workbench.reasoning.tbox import TBox

_SUBJECT, _OBJECT, _VALUE = BlankNode("s"), BlankNode("t"), Literal("")


class Overlap(NamedTuple):
    """That something is in both of two classes, or a pair in both of two properties. With one name, in that one."""

    names: tuple[str, ...]
    of_classes: bool

    @classmethod
    def of(cls, names: Iterable[str], of_classes: bool) -> "Overlap":
        return cls(tuple(sorted(set(names))), of_classes)


class ViolationSet:
    """The least that makes an overlap so, as an ABox of fresh individuals. Of a value only its ranges are known."""

    def __init__(self, tbox: TBox, overlap: Overlap) -> None:
        self._facts: list[Statement] = []
        self._concepts: dict[Term, list[Concept]] = {_SUBJECT: list(overlap.names)}
        if not overlap.of_classes:
            end = _OBJECT if tbox.form.data_properties.isdisjoint(overlap.names) else _VALUE
            self._facts = [(name, _SUBJECT, end) for name in overlap.names]
            self._concepts[_SUBJECT] = [Exists(Role(name)) for name in overlap.names]
            if end is _OBJECT:
                self._concepts[end] = [Exists(Role(name, inverted=True)) for name in overlap.names]
        self.terms = list(self._concepts)

    def concepts(self, term: Term) -> Collection[Concept]:
        return self._concepts.get(term, ())

    def edges(self, term: Term, role: Role) -> Iterable[Statement]:
        return (fact for fact in self._facts if fact[0] == role.name and fact[1 + role.inverted] == term)

    def stating(self, term: Term, concept: Concept) -> Iterable[Statement]:
        return ()

    def spellings(self, literal: Literal, name: str) -> Iterable[Literal]:
        return ()


class Violation:
    """The model of a violation set."""

    def __init__(self, tbox: TBox, overlap: Overlap, progress: Progress) -> None:
        abox = ViolationSet(tbox, overlap)
        self._chase = Chase(tbox, abox, progress, abox.terms)

    def groundings(self, part: Floating) -> Iterator[tuple[str, ...] | None]:
        """The values of its metavariables with which it matches here. None is a try that gave none, to be counted."""
        triples = [each for each in part.atoms if isinstance(each, Triple)]
        properties = variables_in(each.predicate for each in triples)
        for names in product(self._properties() if properties else (), repeat=len(properties)):
            yield None
            chosen = dict(zip(properties, names, strict=True))
            for binding in self._matches([_atom(each, chosen) for each in part.atoms]):
                yield None
                possible = {variable: {name} for variable, name in chosen.items()}
                for each in (each for each in triples if each.predicate == TYPE):
                    assert isinstance(each.subject, Variable)
                    assert isinstance(each.object, Variable)
                    classes = self._classes(binding[each.subject])
                    possible[each.object] = classes & possible.get(each.object, classes)
                yield from product(*(possible[variable] for variable in part.variables))

    def _matches(self, atoms: list[Atom]) -> Iterator[Binding]:
        if not all(atom.is_class for atom in atoms):
            return self._chase.matches(atoms, {})
        # The usual case, and much faster.
        (variable,), classes = variables_of(atoms), {atom.predicate for atom in atoms}
        return ({variable: each} for each in self._chase.representatives if classes <= self._chase.types(each))

    def _classes(self, element: Element) -> set[str]:
        return {name for name in self._chase.types(element) if isinstance(name, str) and is_listed(name)}

    def _properties(self) -> list[str]:
        types = (concept for element in self._chase.representatives for concept in self._chase.types(element))
        names = {concept.role.name for concept in types if isinstance(concept, Exists)}
        return sorted(filter(is_listed, names | self._chase.tbox.hierarchy.reflexive))


def _atom(atom: Atom | Triple, properties: dict[Variable, str]) -> Atom:
    """A variable class is read off the match afterwards."""
    if isinstance(atom, Atom):
        return atom
    if isinstance(atom.predicate, Variable):
        return Atom(properties[atom.predicate], (atom.subject, atom.object))
    return Atom(THING, (atom.subject,))
