"""Witnesses and verdicts in the user's words. Helper roles never show."""

import re
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property

from workbench.logic import askable
from workbench.logic.algebra import Triple
from workbench.logic.diagrams import Node, NodeKind
from workbench.logic.expressions import Datatype
from workbench.logic.names import Names, local_name
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.logic.terms import Term, WitnessNode
from workbench.logic.vocabulary import DIFFERENT_FROM, THING, TYPE
from workbench.reasoning.filter import Path, Reason, Rejection
from workbench.reasoning.normal_form import NormalForm, Qualification, Role, is_helper
from workbench.reasoning.tbox import TBox
from workbench.reasoning.witnesses import SOMETHING, AnonymousPart, Witness

_SIGNS: dict[object, str] = {
    askable.SUBCLASS_OF: "SubClassOf",
    askable.SUBPROPERTY_OF: "SubPropertyOf",
    **dict.fromkeys((askable.DISJOINT_WITH, askable.PROPERTY_DISJOINT_WITH), "DisjointWith"),
    **dict.fromkeys((askable.EQUIVALENT_CLASS, askable.EQUIVALENT_PROPERTY), "EquivalentTo"),
    DIFFERENT_FROM: "!=",
}


def _plain(role: Role, form: NormalForm) -> Qualification:
    plain, filler = form.helper_roles.get(role, Qualification(role, None))
    return Qualification(plain, None if filler in form.value_tests else filler)


def show_role(role: Role, form: NormalForm, names: Names) -> str:
    """As it follows ∃ in DL notation: `advisor`, `memberOf⁻.Student`."""
    (name, inverted), filler = _plain(role, form)
    if role in form.helper_roles and (test := form.value_tests.get(form.helper_roles[role].filler or "")):
        filler = test.range.iri if isinstance(test.range, Datatype) else None
    qualifier = f".{names.show(filler)}" if filler else ".(…)" if role in form.helper_roles else ""
    return f"{names.show(name)}{'⁻' if inverted else ''}{qualifier}"


def witness_label(witness: Witness, form: NormalForm) -> str:
    if witness.role == SOMETHING:
        return "something"
    (name, inverted), filler = _plain(witness.role, form)
    words = ("some", inverted and "inverse", local_name(name), filler and local_name(filler), witness.copy)
    return re.sub(r"[^A-Za-z0-9_]", "_", "_".join(str(word) for word in words if word))


class Wording:
    def __init__(self, part: AnonymousPart, tbox: TBox, names: Names) -> None:
        self._part = part
        self._witnesses = part.witnesses
        self._form = tbox.form
        self._hierarchy = tbox.hierarchy
        self._copied = {witness.role for witness in part.witnesses.values() if witness.copy}
        self.tbox = tbox
        self.names = names

    @cached_property
    def nodes(self) -> dict[int, WitnessNode]:
        nodes, taken = {}, set()
        for number, witness in self._witnesses.items():
            label = witness_label(witness, self._form)
            nodes[number] = WitnessNode(f"{label}_w{-number}" if label in taken else label)
            taken.add(label)
        return nodes

    def title(self, witness: int) -> str:
        """Such as "some worksFor (copy 2)"."""
        role, copy = self._witnesses[witness]
        title = "something" if role == SOMETHING else f"some {self._role(witness)}"
        return f"{title} (copy {copy + 1})" if role in self._copied else title

    def node(self, key: str, witness: int, classes: str, *, is_unravelled: bool) -> Node:
        """A witness in a picture. Unravelled, it is no longer a copy of anything."""
        role, copy = self._witnesses[witness]
        title = (
            "something"
            if role == SOMETHING
            else f"some {show_role(_plain(role, self._form).role, self._form, self.names)}"
        )
        which = f"copy {copy + 1}" if role in self._copied and not is_unravelled else ""
        return Node(key, title, NodeKind.WITNESS, " · ".join(filter(None, (classes, which))))

    def term(self, term: QueryTerm | None) -> str:
        return "_" if term is None else str(term) if isinstance(term, Variable) else self.names.show(term)

    def atom(self, atom: Atom) -> str:
        return f"{self.names.show(atom.predicate)}({', '.join(map(self.term, atom.terms))})"

    def condition(self, condition: Atom | Triple) -> str:
        """As a rule writes it."""
        if isinstance(condition, Atom):
            return self.atom(condition)
        subject, predicate, object_ = map(self.term, condition.terms)
        if condition.predicate == TYPE:
            return f"{object_}({subject})"
        sign = _SIGNS.get(condition.predicate)
        return f"{subject} {sign} {object_}" if sign else f"{predicate}({subject}, {object_})"

    def labels(self, witness: int) -> list[Role]:
        """The properties from its parent down to it, its own first."""
        own = _plain(self._witnesses[witness].role, self._form).role
        named = (role for role in self._part.labels(witness) if not is_helper(role.name))
        return self.distinct([own, *sorted(named, key=lambda role: (role.inverted != own.inverted, role))])

    def distinct(self, roles: Iterable[Role]) -> list[Role]:
        """The first of each set of equivalent roles: a picture need not show an edge and its named inverse."""
        return list({self._hierarchy.roles.above(role): role for role in reversed(list(roles))}.values())[::-1]

    def most_specific(self, classes: Collection[str]) -> str:
        above = self._hierarchy.concepts.above
        named = [iri for iri in classes if iri != THING and not is_helper(iri)]
        lowest = [iri for iri in named if not any(iri in above(low) and low not in above(iri) for low in named)]
        return ", ".join(sorted(map(self.names.show, lowest)))

    def explain(self, rejection: Rejection, match: Sequence[Term]) -> str:
        """One sentence. `match` holds the term at each of the filter's positions."""
        term = rejection.term
        if rejection.reason is Reason.ANONYMOUS_ANSWER:
            return f"{term} is something that the ontology says exists, but it has no name, so it cannot be an answer."
        if rejection.reason is Reason.CYCLE:
            return (
                f"The edges come back to {term} only because the model reuses one witness for a whole chain; "
                "nothing says that the chain ever returns."
            )
        first, second = rejection.paths
        if first[0] >= 0 and second[0] >= 0 and first[1:] == second[1:]:
            one, other = sorted((self.names.show(match[first[0]]), self.names.show(match[second[0]])))
            return f"{one} and {other} {self._each(first[1:])}, but nothing says it is the same one."
        one, other = self._path(first, match), self._path(second, match)
        return f"{term} is reached by {one} and by {other}, but nothing says that both lead to the same thing."

    def _each(self, witnesses: Path) -> str:
        if len(witnesses) > 1:
            return f"each reach something by {' → '.join(map(self._role, witnesses))}"
        (name, inverted), filler = _plain(self._witnesses[witnesses[0]].role, self._form)
        role, kind = self.names.show(name), self.names.show(filler) if filler else None
        if inverted:
            return f"are each the {role} of {f'some {kind}' if kind else 'something'}"
        return f"each have some {role}" + (f" of class {kind}" if kind else "")

    def _path(self, path: Path, match: Sequence[Term]) -> str:
        start = self.names.show(match[path[0]]) if path[0] >= 0 else str(self.nodes[path[0]])
        return " → ".join([start, *map(self._role, path[1:])])

    def _role(self, witness: int) -> str:
        return show_role(self._witnesses[witness].role, self._form, self.names)
