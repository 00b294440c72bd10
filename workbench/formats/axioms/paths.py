"""The paths of an identification as text that needs no prefixes: what follows `IdentifiedBy`, with full IRIs."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import cast

from workbench.errors import InputError
from workbench.formats.axioms.escapes import in_angles
from workbench.formats.axioms.lexicon import is_standard
from workbench.formats.axioms.parse import read_axiom
from workbench.formats.axioms.tokens import tokenize
from workbench.formats.axioms.writer import KIND_WORDS, Writer
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Term
from workbench.logic.vocabulary import STANDARD_PREFIXES

_FULL = ("<", "_:", *(f"{name}:" for name in STANDARD_PREFIXES))


class PathText:
    """A name with no kind before it is a data property if it is among `data_properties`."""

    def __init__(self, data_properties: Collection[str]) -> None:
        self._data = data_properties
        self._names = Names.of(Ontology(tuple(ax.Declaration(ex.DataProperty(iri)) for iri in data_properties)))

    def written(self, paths: Sequence[ax.IdentifyingPath]) -> str:
        kinds = Counter(entity.iri for entity in {entity for path in paths for entity in path.entities()})
        writer = _FullWriter(self._names, {*self._data, *(iri for iri, count in kinds.items() if count > 1)})
        return ", ".join(map(writer.expression, paths))

    def read(self, text: str) -> tuple[ax.IdentifyingPath, ...]:
        for token in tokenize(text):
            if token.kind == "name" and not token.text.startswith(_FULL):
                raise InputError(f"{token.text} is not a full IRI.")
        return cast(ax.Identification, read_axiom(f"owl:Thing IdentifiedBy {text}", self._names)[0]).paths


class _FullWriter(Writer):
    def __init__(self, names: Names, doubtful: Collection[str]) -> None:
        super().__init__(names, "manchester", labels=False)
        self._doubtful = doubtful

    def _entity(self, entity: ex.Entity) -> str:
        iri = entity.iri
        if isinstance(entity, ex.Class | ex.ObjectProperty) and iri not in self._doubtful and not is_standard(iri):
            return in_angles(iri)
        return f"({KIND_WORDS[type(entity)]}: {in_angles(iri)})"

    def _term(self, term: Term) -> str:
        return in_angles(term) if isinstance(term, str) else super()._term(term)
