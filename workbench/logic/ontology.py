"""An ontology as its file states it, whether or not the engine can use all of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from workbench.logic.axioms import Annotation, Axiom
from workbench.logic.expressions import Entity


@dataclass(frozen=True)
class Ontology:
    axioms: tuple[Axiom, ...] = ()
    iri: str | None = None
    version_iri: str | None = None
    imports: tuple[str, ...] = ()
    annotations: tuple[Annotation, ...] = ()
    prefixes: Mapping[str, str] = field(default_factory=dict)  # without the colon; "" is the default prefix

    @cached_property
    def entities(self) -> frozenset[Entity]:
        """Everything that is declared or used."""
        return frozenset(entity for axiom in self.axioms for entity in axiom.entities())

    def iris(self, kind: type[Entity]) -> frozenset[str]:
        return frozenset(entity.iri for entity in self.entities if isinstance(entity, kind))
