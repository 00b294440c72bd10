"""From the names that people write to IRIs, and back."""

import difflib
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal as OneOf
from typing import TypeAlias

from workbench.errors import InputError
from workbench.logic.axioms import AnnotationAssertion, DataPropertyRange, EquivalentDataProperties, SubDataPropertyOf
from workbench.logic.expressions import (
    AnnotationProperty,
    Class,
    DataProperty,
    DataRange,
    ObjectProperty,
)
from workbench.logic.ontology import Ontology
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

FALLBACK_NAMESPACE = "http://example.org/winnow#"
_PLAIN_NAME = re.compile(r"\w(?:[\w.\-]*\w)?")


def local_name(iri: str) -> str:
    return iri[max(iri.rfind("#"), iri.rfind("/"), iri.rfind(":")) + 1 :]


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
    folded = {candidate.casefold(): candidate for candidate in sorted(known)}
    close = difflib.get_close_matches(name.casefold(), folded, n=1)
    return folded[close[0]] if close else None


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
    labels: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    incomplete: bool = False  # an import is unresolved, so an unknown name may be right

    @classmethod
    def of(cls, ontology: Ontology, namespace: str | None = None) -> "Names":
        namespace = namespace or default_namespace(ontology)
        objects, data = ontology.iris(ObjectProperty), ontology.iris(DataProperty)
        labels: dict[str, tuple[str, ...]] = defaultdict(tuple)
        for axiom in ontology.axioms:
            if isinstance(axiom, AnnotationAssertion) and axiom.property.iri == LABEL:
                labels[str(axiom.subject)] += (str(axiom.object),)
        return cls(
            namespace=namespace,
            prefixes={**STANDARD_PREFIXES, **ontology.prefixes, "": namespace},
            classes=ontology.iris(Class) | {THING, NOTHING},
            object_properties=objects,
            data_properties=data,
            annotation_properties=(ontology.iris(AnnotationProperty) | BUILT_IN_ANNOTATION_PROPERTIES) - objects - data,
            ranges=_ranges(ontology),
            labels=dict(labels),
            incomplete=bool(ontology.imports),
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
        found = by_local_name.get(name) or by_label.get(name, [])
        # Nobody means rdfs:label by `label` when their own ontology has one.
        found = [iri for iri in found if not iri.startswith(tuple(STANDARD_PREFIXES.values()))] or found
        if len(found) > 1:
            candidates = ", ".join(self.prefixed(iri) for iri in found)
            raise InputError(f'"{name}" is ambiguous: it could be {candidates}.', hint="Write the one that you mean.")
        return found[0] if found else None

    def suggest(self, kind: Kind, name: str) -> str | None:
        return nearest(name, self._index[kind][0])

    def prefixed(self, iri: str) -> str:
        """`prefix:name` where a prefix fits, else `<iri>`."""
        for prefix, namespace in self._longest_first:
            if iri.startswith(namespace) and _PLAIN_NAME.fullmatch(iri, len(namespace)):
                return f"{prefix}:{iri[len(namespace) :]}"
        return f"<{iri}>"

    def show(self, term: Term) -> str:
        """A term as a rule would write it."""
        if isinstance(term, BlankNode):
            return str(term)
        if not isinstance(term, Literal):
            return self.prefixed(term).removeprefix(":")
        if term.datatype == XSD + "integer" and re.fullmatch(r"[+-]?[0-9]+", term.lexical):
            return term.lexical
        text = term.lexical.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n").replace("\r", "\\r")
        if term.language:
            return f'"{text}"@{term.language}'
        return f'"{text}"' if term.datatype == STRING else f'"{text}"^^{self.prefixed(term.datatype)}'

    @cached_property
    def _longest_first(self) -> list[tuple[str, str]]:
        return sorted(self.prefixes.items(), key=lambda entry: (-len(entry[1]), entry[0]))

    @cached_property
    def _index(self) -> dict[Kind, tuple[dict[str, list[str]], dict[str, list[str]]]]:
        return {"class": self._index_of(self.classes), "property": self._index_of(self.properties)}

    def _index_of(self, iris: frozenset[str]) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        by_local_name, by_label = defaultdict(list), defaultdict(list)
        for iri in sorted(iris):
            by_local_name[local_name(iri)].append(iri)
            for label in set(self.labels.get(iri, ())):
                by_label[label].append(iri)
        return dict(by_local_name), dict(by_label)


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
