"""Every entity that a written name could stand for."""

import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable

from workbench.errors import InputError
from workbench.formats.axioms.escapes import unescaped
from workbench.formats.axioms.keywords import Kind
from workbench.formats.iris import SCHEME
from workbench.formats.queries.cursor import cite
from workbench.logic import expressions as ex
from workbench.logic.names import Names, iri_in, local_name
from workbench.logic.vocabulary import LANG_STRING, LITERAL, NOTHING, OWL, RDF, STANDARD_PREFIXES, THING, XSD

PROPERTIES: tuple[Kind, ...] = (ex.ObjectProperty, ex.DataProperty, ex.AnnotationProperty)
SCHEMA: tuple[Kind, ...] = (ex.Class, *PROPERTIES, ex.Datatype)
INDIVIDUALS: tuple[Kind, ...] = (ex.NamedIndividual,)
EVERYTHING = (*SCHEMA, *INDIVIDUALS)

_STANDARD = tuple(STANDARD_PREFIXES.values())

# Only these may go without a prefix: whoever writes `Name` or `language` means a term of their own.
_COMMON_DATATYPES = "string boolean integer int decimal double float date dateTime anyURI nonNegativeInteger"
_OTHER_DATATYPES = (
    "long short byte positiveInteger negativeInteger nonPositiveInteger unsignedLong unsignedInt unsignedShort"
    " unsignedByte normalizedString token language Name NCName NMTOKEN hexBinary base64Binary dateTimeStamp time"
    " duration dayTimeDuration yearMonthDuration gYear gYearMonth gMonth gMonthDay gDay"
)
_PREFIXED_ONLY = frozenset(
    [XSD + name for name in _OTHER_DATATYPES.split()]
    + [LITERAL, LANG_STRING, RDF + "PlainLiteral", RDF + "XMLLiteral", OWL + "real", OWL + "rational"]
)
BUILT_IN: tuple[ex.Entity, ...] = (
    ex.Class(THING),
    ex.Class(NOTHING),
    ex.ObjectProperty(OWL + "topObjectProperty"),
    ex.ObjectProperty(OWL + "bottomObjectProperty"),
    ex.DataProperty(OWL + "topDataProperty"),
    ex.DataProperty(OWL + "bottomDataProperty"),
    *(ex.Datatype(XSD + name) for name in _COMMON_DATATYPES.split()),
    *map(ex.Datatype, sorted(_PREFIXED_ONLY)),
)


def is_standard(iri: str) -> bool:
    return iri.startswith(_STANDARD)


def is_bare(written: str) -> bool:
    """Whether the name has neither a prefix nor a full IRI. It may be in quotes."""
    return written.startswith("'") or not (written.startswith("<") or ":" in written)


def word_of(written: str) -> str:
    """A bare name without its quotes."""
    return _composed(unescaped(written[1:-1]) if written.startswith("'") else written)


class Lexicon:
    """Get one with `names.derived(Lexicon)`."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.prefixes = {"": names.namespace, **names.prefixes}
        self.kinds: dict[str, tuple[Kind, ...]] = {}
        for kind, iris in _by_kind(names).items():
            for iri in iris:
                self.kinds[iri] = (*self.kinds.get(iri, ()), kind)
        self._by_local_name: dict[str, list[str]] = defaultdict(list)
        self._by_label: dict[str, list[str]] = defaultdict(list)
        for iri in self.kinds.keys() - _PREFIXED_ONLY:
            self._by_local_name[_composed(local_name(iri))].append(iri)
            for label in {_composed(label) for label in names.labels.get(iri, ())}:
                self._by_label[label].append(iri)

    def find(self, written: str, kinds: Collection[Kind]) -> list[ex.Entity]:
        """What has this name and one of these kinds: by local name, or else by label."""
        if is_bare(written):
            word = word_of(written)
            # A quoted name may have been percent-encoded when it was first typed.
            found = self._having(self._by_local_name.get(word, ()), kinds)
            found = found or self._having(self._by_label.get(word, ()), kinds)
            if found:
                return [entity for entity in found if not is_standard(entity.iri)] or found
        return self._having([self.iri(written)], kinds)

    def iri(self, written: str) -> str:
        """The IRI that the name spells, whether or not anything has it."""
        if is_bare(written):
            if not (word := word_of(written)).strip():
                raise InputError("A name cannot be empty.")
            return iri_in(self.names.namespace, word)
        if written.startswith("<"):
            iri = unescaped(written[1:-1])
            if not SCHEME.match(iri) and iri not in self.kinds:
                raise InputError(f"{cite(written)} is a relative IRI.", hint="Write the whole IRI, or a prefixed name.")
            return iri
        prefix, _, local = written.partition(":")
        if prefix not in self.prefixes:
            hint = "Write a full IRI between < and >."
            raise InputError(f"{cite(prefix + ':')} is neither a keyword nor a prefix of the ontology.", hint=hint)
        if not local:
            raise InputError(f"Expected a name straight after {cite(written)}.")
        return self.prefixes[prefix] + local

    def knows(self, written: str, kinds: Collection[Kind] = EVERYTHING) -> bool:
        try:
            return bool(self.find(written, kinds))
        except InputError:
            return False

    def _having(self, iris: Iterable[str], kinds: Collection[Kind]) -> list[ex.Entity]:
        return [kind(iri) for iri in sorted(iris) for kind in self.kinds.get(iri, ()) if kind in kinds]


def _by_kind(names: Names) -> dict[Kind, set[str]]:
    iris: dict[Kind, set[str]] = {
        ex.Class: set(names.classes),
        ex.ObjectProperty: set(names.object_properties),
        ex.DataProperty: set(names.data_properties),
        ex.AnnotationProperty: set(names.annotation_properties),
        ex.Datatype: set(),
        ex.NamedIndividual: set(names.individuals),
    }
    for entity in (*BUILT_IN, *names.entities):
        iris[type(entity)].add(entity.iri)
    for kind in PROPERTIES:
        iris[kind] |= names.other_properties  # the data does not say which kind they are
    return iris


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)
