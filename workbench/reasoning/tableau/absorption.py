"""From inclusions to rules that fire only where their condition is known to hold. Horn axioms leave no choice."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from workbench.progress import Progress
from workbench.reasoning.tableau.concepts import ALL, AND, AT_LEAST, ATOM, BOTTOM, NOT_ATOM, OR, SOME, TOP, Concepts
from workbench.reasoning.tableau.dependencies import FREE, Dependency

Conclusions: TypeAlias = list[tuple[int, Dependency]]


class Inclusion(NamedTuple):
    sub: int
    sup: int
    why: Dependency


class AbsorbedTBox:
    """In the model that a forest stands for, an atom holds just where it is in the label, unless it is `defined`."""

    def __init__(self, concepts: Concepts, inclusions: Sequence[Inclusion], progress: Progress) -> None:
        self.universal: Conclusions = []  # ⊤ ⊑ C
        self.unfolding: dict[int, Conclusions] = {}  # A ⊑ C, and ¬A ⊑ C for a defined A
        self.binary: dict[int, dict[int, Conclusions]] = {}  # A ⊓ B ⊑ C, under both
        self.domains: dict[int, Conclusions] = {}  # ∃R.⊤ ⊑ C
        self.defined: dict[int, int] = {}  # each with an atom, or ⊤, that is in the label wherever it holds
        self._concepts = concepts
        self._guards: dict[int, int] = {}
        self._markers: dict[int, int] = {}
        self._rewritten: dict[int, int] = {}
        unfolded = self._unfold_definitions(inclusions)
        for sub, sup, why in inclusions:
            progress.check()
            if (sub, sup) not in unfolded:
                self._absorb(sub, sup, why)

    def _unfold_definitions(self, inclusions: Sequence[Inclusion]) -> set[tuple[int, int]]:
        """Lazy unfolding in both directions, for A ≡ C where absorbing C ⊑ A would leave a choice.

        It is safe if no such definition leads back to itself, and no other rule waits for A.
        """
        concepts = self._concepts
        whys = {(sub, sup): why for sub, sup, why in inclusions}
        times = Counter(sub for sub, _ in whys)
        definitions = {
            sub: sup for sub, sup in whys if concepts.kind[sub] == ATOM and times[sub] == 1 and (sup, sub) in whys
        }
        lazy = []
        for atom in _acyclic(concepts, definitions):
            if (guard := self._guard(definitions[atom])) != definitions[atom]:
                self.defined[atom] = self._guards[atom] = self._marker(guard)
                lazy.append((atom, definitions[atom]))
        for atom, definition in lazy:
            self.unfolding[atom] = [(self._without_choices(definition), whys[atom, definition])]
            self.unfolding[atom ^ 1] = [(self._without_choices(definition ^ 1), whys[definition, atom])]
        return {*lazy, *((definition, atom) for atom, definition in lazy)}

    def _absorb(self, sub: int, sup: int, why: Dependency) -> None:
        concepts = self._concepts
        for condition in concepts.disjuncts(sub):
            is_known = condition != TOP and self._guard(condition) == condition
            for conclusion in concepts.conjuncts(sup):
                if is_known and concepts.kind[conclusion] != OR:
                    self._add_rule(condition, self._without_choices(conclusion), why)
                else:
                    self._absorb_clause(concepts.disjunction((condition ^ 1, conclusion)), why)

    def _absorb_clause(self, clause: int, why: Dependency) -> None:
        """⊤ ⊑ D₁ ⊔ … ⊔ Dₙ need only be applied where each Dᵢ may be false."""
        concepts = self._concepts
        guards = {disjunct: self._guard(disjunct ^ 1) for disjunct in concepts.disjuncts(clause)}
        rest = [self._without_choices(disjunct) for disjunct, guard in guards.items() if guard != disjunct ^ 1]
        self._add_rule(concepts.conjunction(guards.values()), concepts.disjunction(rest), why)

    def _guard(self, concept: int) -> int:
        """What `concept` implies that rules can recognise: it is made of atoms that are not defined, ⊓, ⊔ and ∃."""
        if concept not in self._guards:
            concepts = self._concepts
            kind, guards = concepts.kind[concept], map(self._guard, concepts.parts[concept])
            if kind == AND:
                guard = concepts.conjunction(guards)
            elif kind == OR:
                guard = concepts.disjunction(guards)
            elif kind in (SOME, AT_LEAST):
                guard = concepts.some(concepts.role[concept], next(guards, TOP))
            else:
                guard = concept if kind == ATOM else TOP
            self._guards[concept] = guard
        return self._guards[concept]

    def _without_choices(self, concept: int) -> int:
        """With an atom of our own for each disjunction in it that can be absorbed."""
        if concept not in self._rewritten:
            concepts, rewritten = self._concepts, concept
            kind, parts = concepts.kind[concept], concepts.parts[concept]
            if kind == AND:
                rewritten = concepts.conjunction(map(self._without_choices, parts))
            elif kind in (SOME, ALL):
                restriction = concepts.some if kind == SOME else concepts.all
                rewritten = restriction(concepts.role[concept], self._without_choices(parts[0]))
            elif kind == OR and any(self._guard(part ^ 1) == part ^ 1 for part in parts):
                rewritten = concepts.atom(("implies", concept))
                self._absorb_clause(concepts.disjunction((rewritten ^ 1, concept)), FREE)
            elif kind == OR:
                rewritten = concepts.disjunction(map(self._without_choices, parts))
            self._rewritten[concept] = rewritten
        return self._rewritten[concept]

    def _add_rule(self, guard: int, conclusion: int, why: Dependency) -> None:
        concepts = self._concepts
        kind, parts = concepts.kind[guard], concepts.parts[guard]
        if conclusion in (TOP, guard):
            return
        if guard == TOP:
            self.universal.append((conclusion, why))
        elif kind == ATOM:
            self.unfolding.setdefault(guard, []).append((conclusion, why))
            if concepts.kind[conclusion] == NOT_ATOM and conclusion ^ 1 not in self.defined:
                # Not needed, but it rules a disjunct out before it is tried.
                self.unfolding.setdefault(conclusion ^ 1, []).append((guard ^ 1, why))
        elif kind == OR:
            for part in parts:
                self._add_rule(part, conclusion, why)
        elif kind == AND:
            first, second = self._marker(concepts.conjunction(parts[:-1])), self._marker(parts[-1])
            conclusions = self.binary.setdefault(first, {}).setdefault(second, [])
            self.binary.setdefault(second, {})[first] = conclusions
            conclusions.append((conclusion, why))
        elif parts[0] == TOP:
            self.domains.setdefault(concepts.role[guard], []).append((conclusion, why))
        else:  # ∃R.C ⊑ D  is  C ⊑ ∀R⁻.D
            self._add_rule(parts[0], concepts.all(concepts.role[guard] ^ 1, conclusion), why)

    def _marker(self, guard: int) -> int:
        """An atom that is put in the label wherever `guard` holds."""
        concepts = self._concepts
        if guard in (TOP, BOTTOM) or concepts.kind[guard] == ATOM:
            return guard
        if guard not in self._markers:
            parts = concepts.conjuncts(guard)
            for length in range(2, len(parts)):  # from the shortest, so that a long conjunction does not recurse
                self._mark(concepts.conjunction(parts[:length]))
            self._mark(guard)
        return self._markers[guard]

    def _mark(self, guard: int) -> None:
        if guard not in self._markers:
            self._markers[guard] = self._concepts.atom(("marks", guard))
            self._add_rule(guard, self._markers[guard], FREE)


def _acyclic(concepts: Concepts, definitions: dict[int, int]) -> list[int]:
    """The atoms whose definitions reach no cycle, each after those that it uses."""
    users: dict[int, list[int]] = defaultdict(list)
    waiting = {}
    for atom, definition in definitions.items():
        used = {part & ~1 for part in concepts.within(definition)} & definitions.keys()
        waiting[atom] = len(used)
        for other in used:
            users[other].append(atom)
    order = [atom for atom, count in waiting.items() if not count]
    for atom in order:
        for user in users[atom]:
            waiting[user] -= 1
            if not waiting[user]:
                order.append(user)
    return order
