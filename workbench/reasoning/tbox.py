"""Everything that is worked out from one ontology, each part when it is first needed."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar, cast

from workbench.logic.axioms import Axiom
from workbench.logic.ontology import Ontology
from workbench.logic.vocabulary import NOTHING
from workbench.reasoning.clashes import Clashes
from workbench.reasoning.feeding import Feeding
from workbench.reasoning.generation import Generation
from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.horn.saturation import Saturation
from workbench.reasoning.horn.triggers import Triggers
from workbench.reasoning.normal_form import Concept, Exists, NormalForm, Role, ValueTest
from workbench.reasoning.normalise import normalise
from workbench.reasoning.relevance import Relevance

_T = TypeVar("_T")


class TBox:
    def __init__(self, ontology: Ontology, only: Sequence[Axiom] | None = None) -> None:
        self.ontology = ontology
        self._only = only
        self._derived: dict[object, object] = {}
        self._tests: dict[str, dict[str, ValueTest]] = {}

    def restricted(self, axioms: Sequence[Axiom]) -> "TBox":
        return TBox(self.ontology, axioms)

    def derived(self, build: Callable[["TBox"], _T]) -> _T:
        """For what a later module works out from it, once."""
        if build not in self._derived:
            self._derived[build] = build(self)
        return cast(_T, self._derived[build])

    def tests_of(self, name: str) -> dict[str, ValueTest]:
        """Those that are asked of a property's told values, by their helper classes."""
        if name not in self._tests:
            above, met = self.hierarchy.roles.above(Role(name)), self.form.demands_met.get(Role(name), ())
            tests = self.form.value_tests.items()
            self._tests[name] = {helper: test for helper, test in tests if test.role in above and helper not in met}
        return self._tests[name]

    @cached_property
    def form(self) -> NormalForm:
        return normalise(self.ontology, self._only)

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self.form)

    @cached_property
    def generation(self) -> Generation:
        return Generation(self.form, self.hierarchy, self._far_end)

    @cached_property
    def triggers(self) -> Triggers:
        return Triggers(self.form.horn, self.hierarchy)

    @cached_property
    def saturation(self) -> Saturation:
        return Saturation(self)

    def _far_end(self, role: Role) -> frozenset[Concept]:
        return self.saturation.types(role) if self.form.horn else self.hierarchy.closure([Exists(role.inverse)])

    def closure(self, concepts: Iterable[Concept]) -> frozenset[Concept]:
        """All that an instance of them is, by the Horn rules too."""
        return (self.saturation if self.form.horn else self.hierarchy).closure(concepts)

    def is_unsatisfiable(self, concept: Concept) -> bool:
        """By the Horn rules too."""
        return self.clashes.is_unsatisfiable(concept) or (
            bool(self.form.horn) and NOTHING in self.saturation.closure([concept])
        )

    @cached_property
    def clashes(self) -> Clashes:
        return Clashes(self.form, self.hierarchy)

    @cached_property
    def feeding(self) -> Feeding:
        return Feeding(self.form)

    @cached_property
    def relevance(self) -> Relevance:
        return Relevance(self.form)
