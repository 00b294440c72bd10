"""The axioms and the names that mappings yield, and the ontology with them."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from workbench.errors import InputError
from workbench.formats.owl.graph import Graph, LimitError
from workbench.formats.owl.rdf_mapping import placed_axioms
from workbench.formats.rdf_terms import Triple
from workbench.logic.axioms import Axiom
from workbench.logic.expressions import DataProperty
from workbench.logic.mapping_parts import DATA_PROPERTY, classes_and_properties
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.progress import Progress
from workbench.project.document import Revision
from workbench.reasoning.tbox import TBox
from workbench.store.told import scoped_node


@dataclass(frozen=True)
class Vocabulary:
    """Of one mapping over its source."""

    statements: tuple[Triple, ...] = ()  # the axioms in RDF, sorted
    predicates: frozenset[tuple[str, str]] = frozenset()  # the classes and properties of its facts, with their kinds
    prefixes: Mapping[str, str] = field(default_factory=dict)
    lines: tuple[int, ...] = ()  # of the assertion behind each statement

    @cached_property
    def digest(self) -> str:
        """Of what its axioms depend on."""
        values = sorted(name for name, kind in self.predicates if kind == DATA_PROPERTY)
        return hashlib.sha256(json.dumps([self.statements, values]).encode()).hexdigest()

    def as_json(self) -> dict[str, Any]:
        predicates = sorted(self.predicates)
        return {"statements": self.statements, "predicates": predicates, "prefixes": self.prefixes, "lines": self.lines}

    @classmethod
    def from_json(cls, saved: dict[str, Any]) -> "Vocabulary":
        triples: Any = (tuple(map(_term, statement)) for statement in saved["statements"])
        return cls(tuple(triples), frozenset(map(tuple, saved["predicates"])), saved["prefixes"], tuple(saved["lines"]))


def _term(saved: str | list[Any]) -> Term:
    return saved if isinstance(saved, str) else Literal(*saved) if saved[1:] else BlankNode(*saved)


def mapped_predicates(vocabularies: Iterable[Vocabulary]) -> tuple[set[str], set[str]]:
    return classes_and_properties([entry for each in vocabularies for entry in each.predicates])


def enriched(revision: Revision, vocabularies: Mapping[str, Vocabulary], progress: Progress) -> Revision:
    """With the axioms and the prefixes of the mappings. The ontology's own prefixes come first."""
    ontology, names, digest = revision.tbox.ontology, revision.names, hashlib.sha256()
    prefixes = {name: iri for each in reversed(list(vocabularies.values())) for name, iri in each.prefixes.items()}
    if yielding := {name: each for name, each in sorted(vocabularies.items()) if each.statements}:
        digest.update(json.dumps([(name, each.digest) for name, each in yielding.items()]).encode())
        yielded = _axioms(yielding, ontology, names, {**prefixes, **names.prefixes}, progress)
        for axiom in ontology.axioms:
            yielded.pop(axiom, None)
        ontology = replace(ontology, axioms=(*ontology.axioms, *yielded), origins=yielded)
        names = Names.of(ontology, names.namespace)
        revision = Revision(f"{revision.digest}+{digest.hexdigest()[:32]}", revision.closure, TBox(ontology), names)
    # A second prefix for one namespace would change how the ontology's names are shown.
    new = {name: iri for name, iri in prefixes.items() if iri not in names.prefixes.values()}
    return replace(revision, names=replace(names, prefixes={**new, **names.prefixes})) if new else revision


def _axioms(
    vocabularies: Mapping[str, Vocabulary],
    ontology: Ontology,
    names: Names,
    prefixes: Mapping[str, str],
    progress: Progress,
) -> dict[Axiom, str]:
    """Each with its origin. A property that nothing declares is a data property if a mapping gives it values."""
    with_values = {name for each in vocabularies.values() for name, kind in each.predicates if kind == DATA_PROPERTY}
    known = ontology.entities.union(map(DataProperty, with_values - names.properties))
    try:
        placed = placed_axioms(Graph(_scoped(vocabularies), progress), prefixes, known)
    except LimitError as error:
        raise InputError(f"An axiom that the mapping yields cannot be read: {error}", file=min(vocabularies)) from None
    origins = [f"{name}, line {line}" if line else name for name, each in vocabularies.items() for line in each.lines]
    return {axiom: origins[number - 1] for number, axiom in placed}


def _scoped(vocabularies: Mapping[str, Vocabulary]) -> Iterator[Triple]:
    for name, vocabulary in vocabularies.items():
        for statement in vocabulary.statements:
            scoped: Any = tuple(scoped_node(t, name) if isinstance(t, BlankNode) else t for t in statement)
            yield scoped
