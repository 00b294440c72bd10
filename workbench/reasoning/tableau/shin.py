"""An ontology as the tableau uses it."""

from collections.abc import Callable, Container, Hashable, Iterable
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from workbench.logic import expressions as owl
from workbench.logic.axioms import Axiom
from workbench.progress import Progress
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.tableau.absorption import AbsorbedTBox, Conclusions
from workbench.reasoning.tableau.assertions import Assertion
from workbench.reasoning.tableau.concepts import AND, AT_LEAST, AT_MOST, OR, SOME, Concepts
from workbench.reasoning.tableau.dependencies import FREE, Dependency, both
from workbench.reasoning.tableau.rbox import RBox
from workbench.reasoning.tableau.translation import Translation
from workbench.reasoning.tbox import TBox
from workbench.reasoning.unused import UNBOUNDED, UnusedAxiom

_T = TypeVar("_T")


class _Memo(dict[int, _T]):
    def __init__(self, work_out: Callable[[int], _T]) -> None:
        self._work_out = work_out

    def __missing__(self, key: int) -> _T:
        return self.setdefault(key, self._work_out(key))


class Shin:
    """Concepts and roles are numbers that mean something only to the `Shin` that gave them. Threads may share it."""

    def __init__(
        self, axioms: Iterable[Axiom], progress: Progress | None = None, value_tests: Container[str] | None = None
    ) -> None:
        """`value_tests` are those that told values are put to, if that is not left to `assertions`."""
        progress = progress or Progress()
        self.concepts, self.rbox = Concepts(), RBox()
        self._translation = Translation(self.concepts, self.rbox, list(axioms), value_tests, progress)
        self.tbox = AbsorbedTBox(self.concepts, self._translation.inclusions, progress)
        self.implied = _Memo(self._implied)
        self.passed_on = _Memo(self._passed_on)

    @staticmethod
    def of(tbox: TBox) -> "Shin":
        return Shin(tbox.ontology.axioms, value_tests=tbox.form.value_tests)

    @property
    def assertions(self) -> dict[Assertion, Axiom]:
        """The ontology's own ABox."""
        return self._translation.stored | self._translation.unstored

    @property
    def extra_assertions(self) -> dict[Assertion, Axiom]:
        """The part of it that a store's told facts lack: equality, difference, and the classes for nominals."""
        return self._translation.unstored

    @cached_property
    def unused(self) -> list[UnusedAxiom]:
        """Where there are choices, whatever rules a case out can add any fact."""
        found = self._translation.unused()
        return found if self.is_horn else [replace(each, effect=each.effect | UNBOUNDED) for each in found]

    @cached_property
    def is_horn(self) -> bool:
        """Whether the axioms leave the tableau no choice."""
        tbox, concepts = self.tbox, self.concepts
        rules = [tbox.universal, *tbox.unfolding.values(), *tbox.domains.values()]
        rules += (conclusions for partners in tbox.binary.values() for conclusions in partners.values())
        return not tbox.defined and not any(
            (concepts.kind[part] == OR and concepts.parts[part])
            or (concepts.kind[part] == AT_MOST and concepts.number[part] > 1)
            for conclusion in {conclusion for conclusions in rules for conclusion, _ in conclusions}
            for part in concepts.within(conclusion)
        )

    def role(self, role: Role | str) -> int:
        return self.rbox.number(Role(role) if isinstance(role, str) else role)

    def concept(self, concept: Concept | owl.ClassExpression) -> int:
        """For a class, a helper class of the normal form, ∃R or an expression. Its negation is `concept ^ 1`."""
        expressions = self._translation.expressions
        if isinstance(concept, Exists):
            return expressions.exists(concept.role)
        return expressions.named(concept) if isinstance(concept, str) else expressions.translate(concept)

    def fresh(self, key: Hashable) -> int:
        """An atom that no axiom mentions: the same one for the same key."""
        return self.concepts.atom(("fresh", key))

    def _implied(self, concept: int) -> Conclusions:
        """What comes into a label with `concept`."""
        kind = self.concepts.kind[concept]
        if kind == AND:
            return [(part, FREE) for part in self.concepts.parts[concept]]
        if kind in (SOME, AT_LEAST):  # the edge would bring the domains too, but too late for blocking
            above = self.rbox.above(self.concepts.role[concept]).items()
            return [(domain, both(why, up)) for sup, up in above for domain, why in self.tbox.domains.get(sup, ())]
        return self.tbox.unfolding.get(concept, [])

    def _passed_on(self, universal: int) -> list[tuple[int, int, Dependency]]:
        """∀S.C gives C to each S-neighbour, and ∀R.C to each R-neighbour for a transitive R ⊑* S."""
        role, (filler,) = self.concepts.role[universal], self.concepts.parts[universal]
        transitive = self.rbox.transitive_below(role).items()
        return [(role, filler, FREE), *((sub, self.concepts.all(sub, filler), why) for sub, why in transitive)]
