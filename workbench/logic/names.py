"""From the names that people write to IRIs, and back."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal as OneOf
from typing import TypeAlias, TypeVar, cast
from urllib.parse import quote

from workbench.errors import InputError
from workbench.logic.axioms import (
    AnnotationAssertion,
    ClassAssertion,
    DataPropertyAssertion,
    DataPropertyRange,
    DifferentIndividuals,
    EquivalentDataProperties,
    ObjectPropertyAssertion,
    ObjectPropertyDomain,
    ObjectPropertyRange,
    SameIndividual,
    SubDataPropertyOf,
)
from workbench.logic.expressions import (
    AnnotationProperty,
    Class,
    DataProperty,
    DataRange,
    Entity,
    NamedIndividual,
    ObjectProperty,
)
from workbench.logic.ontology import Ontology
from workbench.logic.possessive import possessive
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import (
    BUILT_IN_ANNOTATION_PROPERTIES,
    LABEL,
    NOTHING,
    STANDARD_PREFIXES,
    STRING,
    THING,
    XSD,
)

Kind: TypeAlias = OneOf["class", "property"]
_KINDS: tuple[Kind, ...] = ("class", "property")
_Index: TypeAlias = tuple[dict[str, list[str]], dict[str, list[str]]]  # IRIs by local name, and by label
_Derived = TypeVar("_Derived")

FALLBACK_NAMESPACE = "http://example.org/winnow#"

# SPARQL's PN_CHARS without the hyphen, and without the ⁻ of an inverse. Unlike \w it has the combining marks.
NAME_CHARACTER = (
    r"[^\x00-/:-@\[-^`{-\xb6\xb8-\xbf\xd7\xf7\u037e\u1680\u2000-\u200b\u200e-\u203e\u2041-\u206f\u207b"
    r"\u2190-\u2bff\u2ff0-\u3000\ud800-\uf8ff\ufdd0-\ufdef\ufeff\ufff0-\uffff\U0003fffe-\U0010ffff]"
)
BARE_NAME = possessive(rf"{NAME_CHARACTER}++(?:[.\-]++{NAME_CHARACTER}++)*+")
_UNIT = rf"(?:{NAME_CHARACTER}|%[0-9A-Fa-f]{{2}})"
_ESCAPED_NAME = possessive(rf"{_UNIT}++(?:[.\-]++{_UNIT}++)*+")  # after a prefix, as of a table's cell with a space

_UNFIT_FOR_IRI = re.compile(
    r'[\x00-\x20"#<>\[\\\]^`{|}\x7f-\x9f\ue000-\uf8ff\ufdd0-\ufdef\ufff0-\uffff'
    r"\U0001fffe\U0001ffff\U0002fffe\U0002ffff\U0003fffe-\U0010ffff]"
    r"|%(?![0-9A-Fa-f]{2})"
)
_STRING_ESCAPES = str.maketrans({"\\": r"\\", '"': r"\"", "\n": r"\n", "\r": r"\r", "\t": r"\t"})
_INTEGER = re.compile(r"[+-]?[0-9]+")
_LEAST_SIMILARITY = 60  # per cent


def other_kind(kind: Kind) -> Kind:
    return "property" if kind == "class" else "class"


def local_name(iri: str) -> str:
    return iri[max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1 :]


def iri_in(namespace: str, name: str) -> str:
    """The IRI of a bare name: its accents composed, and what an IRI cannot hold percent-encoded."""
    return namespace + _UNFIT_FOR_IRI.sub(lambda unfit: quote(unfit[0]), _composed(name))


def quoted(text: str) -> str:
    """A string as Turtle, SPARQL and rules write it."""
    return f'"{text.translate(_STRING_ESCAPES)}"'


def is_plain_integer(literal: Literal) -> bool:
    """Whether the lexical form alone is read back as this literal."""
    return literal.datatype == XSD + "integer" and _INTEGER.fullmatch(literal.lexical) is not None


def default_namespace(ontology: Ontology) -> str:
    """Where the ontology keeps its own terms: `:` or its IRI if any term is there, else where most of them are."""
    standard = set(STANDARD_PREFIXES.values())
    used = Counter(entity.iri.removesuffix(local_name(entity.iri)) for entity in ontology.entities)
    stated = [ontology.prefixes[""]] if "" in ontology.prefixes else []
    if iri := ontology.iri:
        stated += [iri] if iri.endswith(("#", "/")) else [iri + "#", iri + "/"]
    by_use = sorted(used, key=lambda namespace: (-used[namespace], namespace))
    candidates = [namespace for namespace in stated if namespace in used] + by_use + stated
    return next((namespace for namespace in candidates if namespace not in standard), FALLBACK_NAMESPACE)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that `name` is most likely a slip for."""
    return _Spellings(known).nearest(name)


class _Spellings:
    """Names, folded once for many searches."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = sorted(known)
        self._folded = [name.casefold() for name in self._known]

    def nearest(self, name: str) -> str | None:
        from rapidfuzz import fuzz, process  # only a slip pays for the import

        best = process.extractOne(name.casefold(), self._folded, scorer=fuzz.ratio, score_cutoff=_LEAST_SIMILARITY)
        return self._known[best[2]] if best else None


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


@dataclass(frozen=True)
class Names:
    """The vocabulary that a query or a table is read against."""

    namespace: str = FALLBACK_NAMESPACE
    prefixes: Mapping[str, str] = field(default_factory=lambda: STANDARD_PREFIXES)
    classes: frozenset[str] = frozenset()
    object_properties: frozenset[str] = frozenset()
    data_properties: frozenset[str] = frozenset()
    annotation_properties: frozenset[str] = frozenset()
    other_properties: frozenset[str] = frozenset()  # only the data has them
    ranges: Mapping[str, DataRange] = field(default_factory=dict)  # of data properties, inherited ones too
    labels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # English ones first, then untagged ones
    incomplete: bool = False  # an import is unresolved, so an unknown name may be right
    domains: frozenset[tuple[str, str]] = frozenset()  # (object property, class), as told
    range_classes: frozenset[tuple[str, str]] = frozenset()
    entities: frozenset[Entity] = frozenset()  # the ontology's own: datatypes too, and a pun under each of its kinds
    individuals: frozenset[str] = frozenset()  # that the ontology declares, or asserts something of

    @classmethod
    def of(cls, ontology: Ontology, namespace: str | None = None) -> "Names":
        namespace = namespace or default_namespace(ontology)
        objects, data = ontology.iris(ObjectProperty), ontology.iris(DataProperty)
        return cls(
            namespace=namespace,
            prefixes={**STANDARD_PREFIXES, **ontology.prefixes, "": namespace},
            classes=ontology.iris(Class) | {THING, NOTHING},
            object_properties=objects,
            data_properties=data,
            annotation_properties=(ontology.iris(AnnotationProperty) | BUILT_IN_ANNOTATION_PROPERTIES) - objects - data,
            ranges=_ranges(ontology),
            labels=_labels(ontology),
            incomplete=bool(ontology.imports),
            domains=_told_classes(ontology, ObjectPropertyDomain),
            range_classes=_told_classes(ontology, ObjectPropertyRange),
            entities=ontology.entities,
            individuals=_individuals(ontology),
        )

    def with_data(self, classes: Collection[str], properties: Collection[str]) -> "Names":
        """These names, and those that the data uses."""
        others = self.other_properties | (frozenset(properties) - self.properties)
        return replace(self, classes=self.classes.union(classes), other_properties=others)

    @cached_property
    def properties(self) -> frozenset[str]:
        return self.object_properties | self.data_properties | self.annotation_properties | self.other_properties

    def known(self, kind: Kind) -> frozenset[str]:
        return self.classes if kind == "class" else self.properties

    def find(self, kind: Kind, name: str) -> str | None:
        """The class or property with this local name, or else with this label. An ambiguous name is an error."""
        by_local_name, by_label = self._index[kind]
        return self._only(name, by_local_name.get(_composed(name)) or by_label.get(_composed(name), []))

    def find_ignoring_case(self, kind: Kind, name: str) -> str | None:
        """As `find`, but where nothing is spelt exactly so, letter case does not count."""
        by_local_name, by_label = self._folded_index[kind]
        folded = _composed(name).casefold()
        return self.find(kind, name) or self._only(name, by_local_name.get(folded) or by_label.get(folded, []))

    def suggest(self, kind: Kind, name: str) -> str | None:
        by_local_name, by_label = self._spellings[kind]
        return by_local_name.nearest(name) or by_label.nearest(name)

    def derived(self, build: Callable[["Names"], _Derived]) -> _Derived:
        """`build(self)`, made once and kept with these names: for the indexes of other layers."""
        if build not in self._derived:
            self._derived[build] = build(self)
        return cast(_Derived, self._derived[build])

    def prefixed(self, iri: str, local: re.Pattern[str] = BARE_NAME) -> str:
        """`prefix:name` where a prefix fits, else `<iri>`."""
        for prefix, namespace in self._longest_first:
            if iri.startswith(namespace) and local.fullmatch(iri, len(namespace)):
                return f"{prefix}:{iri[len(namespace) :]}"
        return f"<{iri}>"

    def show(self, term: Term) -> str:
        """A term as a rule with `?variables` would write it."""
        if isinstance(term, BlankNode):
            return str(term)
        if not isinstance(term, Literal):
            written = self.prefixed(term, _ESCAPED_NAME if "%" in term else BARE_NAME)
            return written[1:] if written[0] == ":" and self._reads_bare(written[1:], term) else written
        if is_plain_integer(term):
            return term.lexical
        text = quoted(term.lexical)
        if term.language:
            return f"{text}@{term.language}"
        return text if term.datatype == STRING else f"{text}^^{self.prefixed(term.datatype)}"

    def _reads_bare(self, name: str, iri: str) -> bool:
        """Without its colon, `:42` would be a number, `:true` a Boolean and `:_` a variable."""
        is_word = name[0].isalpha() and name not in ("true", "false") and "%" not in name
        return is_word and self.namespace + _composed(name) == iri

    def _only(self, name: str, found: list[str]) -> str | None:
        # Nobody means rdfs:label by `label` when their own ontology has one.
        found = [iri for iri in found if not iri.startswith(tuple(STANDARD_PREFIXES.values()))] or found
        if len(found) > 1:
            candidates = ", ".join(self.prefixed(iri) for iri in found)
            raise InputError(f'"{name}" is ambiguous: it could be {candidates}.', hint="Write the one that you mean.")
        return found[0] if found else None

    @cached_property
    def _longest_first(self) -> list[tuple[str, str]]:
        writable = [entry for entry in self.prefixes.items() if not entry[0] or _is_prefix(entry[0])]
        return sorted(writable, key=lambda entry: (-len(entry[1]), entry[0]))

    @cached_property
    def _index(self) -> dict[Kind, _Index]:
        return {kind: self._index_of(kind, _composed) for kind in _KINDS}

    @cached_property
    def _folded_index(self) -> dict[Kind, _Index]:
        return {kind: self._index_of(kind, lambda name: _composed(name).casefold()) for kind in _KINDS}

    @cached_property
    def _spellings(self) -> dict[Kind, tuple[_Spellings, ...]]:
        return {kind: tuple(map(_Spellings, self._index[kind])) for kind in _KINDS}

    @cached_property
    def _derived(self) -> dict[object, object]:
        return {}

    def _index_of(self, kind: Kind, key: Callable[[str], str]) -> _Index:
        by_local_name, by_label = defaultdict(list), defaultdict(list)
        for iri in sorted(self.known(kind)):
            by_local_name[key(local_name(iri))].append(iri)
            for label in {key(label) for label in self.labels.get(iri, ())}:
                by_label[label].append(iri)
        return dict(by_local_name), dict(by_label)


def _is_prefix(text: str) -> bool:
    return text[0].isalpha() and BARE_NAME.fullmatch(text) is not None


def _labels(ontology: Ontology) -> dict[str, tuple[str, ...]]:
    stated = [a for a in ontology.axioms if isinstance(a, AnnotationAssertion) and a.property.iri == LABEL]
    labels: dict[str, tuple[str, ...]] = defaultdict(tuple)
    for axiom in sorted(stated, key=_language_rank):
        labels[str(axiom.subject)] += (str(axiom.object),)
    return dict(labels)


def _language_rank(label: AnnotationAssertion) -> int:
    language = label.object.language if isinstance(label.object, Literal) else None
    return 1 if not language else 0 if language.partition("-")[0] == "en" else 2


def _individuals(ontology: Ontology) -> frozenset[str]:
    asserted: list[Term] = []
    for axiom in ontology.axioms:
        if isinstance(axiom, ClassAssertion):
            asserted.append(axiom.individual)
        elif isinstance(axiom, (ObjectPropertyAssertion, DataPropertyAssertion)):
            asserted += (axiom.subject, axiom.object)
        elif isinstance(axiom, (SameIndividual, DifferentIndividuals)):
            asserted += axiom.individuals
    return ontology.iris(NamedIndividual).union(term for term in asserted if isinstance(term, str))


def _told_classes(
    ontology: Ontology, kind: type[ObjectPropertyDomain | ObjectPropertyRange]
) -> frozenset[tuple[str, str]]:
    told = (tuple(axiom.parts()) for axiom in ontology.axioms if isinstance(axiom, kind))
    return frozenset(
        (role.iri, end.iri) for role, end in told if isinstance(role, ObjectProperty) and isinstance(end, Class)
    )


def _ranges(ontology: Ontology) -> dict[str, DataRange]:
    ranges: dict[str, DataRange] = {}
    inherits: list[tuple[str, str]] = []
    for axiom in ontology.axioms:
        if isinstance(axiom, DataPropertyRange):
            ranges.setdefault(axiom.property.iri, axiom.range)
        elif isinstance(axiom, SubDataPropertyOf):
            inherits.append((axiom.sub.iri, axiom.sup.iri))
        elif isinstance(axiom, EquivalentDataProperties):
            inherits += [(one.iri, other.iri) for one in axiom.operands for other in axiom.operands]
    while found := {sub: ranges[sup] for sub, sup in inherits if sub not in ranges and sup in ranges}:
        ranges |= found
    return ranges
