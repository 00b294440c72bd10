"""The classes and properties that facts use and the ontology lacks."""

from collections.abc import Callable, Iterable, Iterator

from workbench.logic.expressions import Class, DataProperty, Entity, ObjectProperty
from workbench.logic.names import Names
from workbench.logic.terms import Fact, Literal
from workbench.logic.vocabulary import OWL, RDF, RDFS, XSD

_Kind = type[Class | ObjectProperty | DataProperty]
_USES: dict[_Kind, str] = {Class: "as a class", ObjectProperty: "with individuals", DataProperty: "with values"}


class MissingTerms:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._uses: dict[str, set[_Kind]] = {}

    def watching(self, facts: Iterable[Fact]) -> Iterator[Fact]:
        known = self._names.classes | self._names.properties
        for fact in facts:
            if fact[0] not in known:
                kind = Class if fact[2] is None else DataProperty if isinstance(fact[2], Literal) else ObjectProperty
                self._uses.setdefault(fact[0], set()).add(kind)
            yield fact

    def entities(self, warn: Callable[[str], None]) -> list[Entity]:
        """A name that is used in two ways is left out: either declaration would make some of its facts wrong."""
        found: list[Entity] = []
        for iri, kinds in self._uses.items():
            if len(kinds) > 1:
                uses = " and ".join(words for kind, words in _USES.items() if kind in kinds)
                warn(f"{self._names.show(iri)} was not added to the ontology, since it is used {uses}.")
            elif not iri.startswith((OWL, RDF, RDFS, XSD)):
                found += [kind(iri) for kind in kinds]
        return found
