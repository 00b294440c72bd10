"""Everything that is worked out from one ontology, each part when it is first needed."""

from functools import cached_property

from workbench.logic.ontology import Ontology
from workbench.reasoning.clashes import Clashes
from workbench.reasoning.generation import Generation
from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.normal_form import NormalForm
from workbench.reasoning.normalise import normalise
from workbench.reasoning.relevance import Relevance


class TBox:
    def __init__(self, ontology: Ontology) -> None:
        self.ontology = ontology

    @cached_property
    def form(self) -> NormalForm:
        return normalise(self.ontology)

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self.form)

    @cached_property
    def generation(self) -> Generation:
        return Generation(self.form, self.hierarchy)

    @cached_property
    def clashes(self) -> Clashes:
        return Clashes(self.form, self.hierarchy)

    @cached_property
    def relevance(self) -> Relevance:
        return Relevance(self.form)
