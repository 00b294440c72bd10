"""An ontology as its file states it, whether or not the engine can use all of it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from workbench.logic.axioms import Annotation, Axiom
from workbench.logic.expressions import Entity, leaves


@dataclass(frozen=True)
class Ontology:
    axioms: tuple[Axiom, ...] = ()
    iri: str | None = None
    version_iri: str | None = None
    imports: tuple[str, ...] = ()
    annotations: tuple[Annotation, ...] = ()
    prefixes: Mapping[str, str] = field(default_factory=dict)  # without the colon; "" is the default prefix
    # What other files have: it tells the kind of a name that this one uses without declaring it.
    imported: frozenset[Entity] = field(default=frozenset(), compare=False, repr=False)
    # Of a file that is to be written: the entities of the ontology's other files, declared there or not.
    elsewhere: frozenset[Entity] = field(default=frozenset(), compare=False, repr=False)
    # Of an ontology that is merged with its imports, whose `imports` are then those that could not be loaded.
    import_causes: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    loaded: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # every address of its files
    # Of an ontology that has the axioms of mappings too: where each of those comes from.
    origins: Mapping[Axiom, str] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def entities(self) -> frozenset[Entity]:
        """Everything that is declared or used."""
        return frozenset(entity for by_iri in self._entities.values() for entity in by_iri.values())

    def iris(self, kind: type[Entity]) -> frozenset[str]:
        return frozenset().union(*(by_iri for each, by_iri in self._entities.items() if issubclass(each, kind)))

    @cached_property
    def _entities(self) -> dict[type[Entity], dict[str, Entity]]:
        """By kind and IRI, which hash much faster than an entity does."""
        found: dict[type[Entity], dict[str, Entity]] = defaultdict(dict)
        for leaf in leaves(self.axioms):
            if isinstance(leaf, Entity):
                found[type(leaf)][leaf.iri] = leaf
        return found

    def import_caveats(self, in_data: Iterable[str] = ()) -> Iterator[str]:
        """One for each import that is missing, of the ontology or among those that data files state."""
        for iri in dict.fromkeys([*self.imports, *in_data]):
            if cause := self.import_causes.get(iri):
                yield f"The import <{iri}> is not loaded. {cause}"
            elif iri not in (self.iri, self.version_iri) and iri not in self.loaded:
                yield f"The import <{iri}> is not loaded."
