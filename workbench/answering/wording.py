"""Witnesses and verdicts in the user's words. Helper roles never show."""

import re
from collections.abc import Mapping, Sequence

from workbench.logic.names import Names, local_name
from workbench.logic.terms import Term, WitnessNode
from workbench.reasoning.filter import Path, Reason, Rejection
from workbench.reasoning.normal_form import NormalForm, Qualification, Role
from workbench.reasoning.witnesses import SOMETHING, Witness


def _plain(role: Role, form: NormalForm) -> Qualification:
    return form.helper_roles.get(role, Qualification(role, None))


def show_role(role: Role, form: NormalForm, names: Names) -> str:
    """As it follows ∃ in DL notation: `advisor`, `memberOf⁻.Student`."""
    (name, inverted), filler = _plain(role, form)
    qualifier = f".{names.show(filler)}" if filler else ".(…)" if role in form.helper_roles else ""
    return f"{names.show(name)}{'⁻' if inverted else ''}{qualifier}"


class Wording:
    def __init__(self, witnesses: Mapping[int, Witness], form: NormalForm, names: Names) -> None:
        self._witnesses = witnesses
        self._form = form
        self._names = names
        self.nodes: dict[int, WitnessNode] = {}
        taken = set()
        for number, witness in witnesses.items():
            label = self._label(witness)
            self.nodes[number] = WitnessNode(f"{label}_w{-number}" if label in taken else label)
            taken.add(label)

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
            one, other = sorted((self._names.show(match[first[0]]), self._names.show(match[second[0]])))
            return f"{one} and {other} {self._each(first[1:])}, but nothing says it is the same one."
        one, other = self._path(first, match), self._path(second, match)
        return f"{term} is reached by {one} and by {other}, but nothing says that both lead to the same thing."

    def _each(self, witnesses: Path) -> str:
        if len(witnesses) > 1:
            return f"each reach something by {' → '.join(map(self._role, witnesses))}"
        (name, inverted), filler = _plain(self._witnesses[witnesses[0]].role, self._form)
        role, kind = self._names.show(name), self._names.show(filler) if filler else None
        if inverted:
            return f"are each the {role} of {f'some {kind}' if kind else 'something'}"
        return f"each have some {role}" + (f" of class {kind}" if kind else "")

    def _path(self, path: Path, match: Sequence[Term]) -> str:
        start = self._names.show(match[path[0]]) if path[0] >= 0 else str(self.nodes[path[0]])
        return " → ".join([start, *map(self._role, path[1:])])

    def _role(self, witness: int) -> str:
        return show_role(self._witnesses[witness].role, self._form, self._names)

    def _label(self, witness: Witness) -> str:
        if witness.role == SOMETHING:
            return "something"
        (name, inverted), filler = _plain(witness.role, self._form)
        words = ("some", inverted and "inverse", local_name(name), filler and local_name(filler), witness.copy)
        return re.sub(r"[^A-Za-z0-9_]", "_", "_".join(str(word) for word in words if word))
