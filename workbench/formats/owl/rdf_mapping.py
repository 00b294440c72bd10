"""From an RDF graph to an ontology, after "OWL 2 Mapping to RDF Graphs", section 3.

The recommendation gives up on a graph that is not OWL 2 DL. Here each triple ends in the header, in an axiom, or in
an `Uninterpreted`.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

from workbench.formats.owl import rdf_vocabulary as v
from workbench.formats.owl.graph import Graph, MisfitError
from workbench.formats.owl.rdf_annotations import Annotations
from workbench.formats.owl.rdf_axioms import Axioms
from workbench.formats.owl.rdf_kinds import Kind, Kinds
from workbench.formats.owl.rdf_leftovers import leftovers
from workbench.formats.owl.rdf_misspellings import misspelling
from workbench.formats.owl.structure import identity
from workbench.formats.pacing import paced_sorted, release
from workbench.formats.rdf_terms import Triple
from workbench.logic.axioms import Annotation, Axiom
from workbench.logic.expressions import Entity
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Individual, Term
from workbench.logic.vocabulary import IMPORTS, TYPE


def map_graph(graph: Graph, prefixes: Mapping[str, str], imported: frozenset[Entity] = frozenset()) -> Ontology:
    return _Mapping(graph, imported).ontology(prefixes)


def placed_axioms(graph: Graph, prefixes: Mapping[str, str], imported: frozenset[Entity]) -> list[tuple[int, Axiom]]:
    """Of a graph that has no header: each axiom with the number of its triple."""
    return _Mapping(graph, imported).placed(prefixes)


class _Mapping:
    def __init__(self, graph: Graph, imported: frozenset[Entity]) -> None:
        self._graph = graph
        self._kinds = Kinds(graph, imported)
        self._axioms = Axioms(graph, self._kinds)
        self._annotations = Annotations(graph, self._kinds)
        self._header = _main_header(graph)
        self._ontology_annotations: list[Annotation] = []
        self._stated: dict[object, tuple[int, Axiom]] = {}  # by identity, each with its place in the file
        self._annotated: dict[object, list[Axiom]] = {}  # these take the place of the stated axiom
        self._reasons: dict[Triple, str] = {}

    def ontology(self, prefixes: Mapping[str, str]) -> Ontology:
        self._take_header_types()
        imports, version_iri = self._take_imports(), self._take_version()
        placed = self.placed(prefixes)
        axioms = tuple(axiom for _, axiom in paced_sorted(placed, key=lambda entry: entry[0]))
        release(placed, self._stated, self._annotated)
        return Ontology(
            axioms=axioms,
            iri=self._header if isinstance(self._header, str) else None,
            version_iri=version_iri,
            imports=imports,
            annotations=tuple(self._ontology_annotations),
            prefixes=prefixes,
        )

    def placed(self, prefixes: Mapping[str, str]) -> list[tuple[int, Axiom]]:
        for triple in self._graph:
            self._attempt(self._read_statement, triple)
        for triple in self._graph:
            if triple[1] == v.ANNOTATED[0]:
                self._attempt(self._read_reifier, triple)
        placed = [
            (number, axiom)
            for key, (number, stated) in self._stated.items()
            for axiom in dict.fromkeys(self._annotated.get(key, [stated]))
        ]
        placed += leftovers(self._graph, self._kinds, self._reasons, prefixes)
        return placed

    def _take_imports(self) -> tuple[str, ...]:
        """From any subject, because a missed import would pass for a complete ontology."""
        triples = [triple for triple in self._graph.triples if triple[1] == IMPORTS and isinstance(triple[2], str)]
        self._graph.used.update(triples)
        return tuple(dict.fromkeys(str(value) for _, _, value in triples))

    def _take_header_types(self) -> None:
        """OWL 1 files also type the ontologies that they refer to."""
        if self._header is not None:
            referred = [value for value in _referred_by(self._graph, self._header) if isinstance(value, str)]
            self._graph.used.update((node, TYPE, v.ONTOLOGY) for node in (self._header, *referred))

    def _take_version(self) -> str | None:
        if self._header is None:
            return None
        for version in self._graph.values(self._header, v.VERSION_IRI):
            if isinstance(version, str):
                self._graph.used.add((self._header, v.VERSION_IRI, version))
                return version
        return None

    def _attempt(self, read: Callable[[Triple], bool], triple: Triple) -> None:
        self._graph.attempt(triple)
        try:
            if read(triple):
                self._graph.succeed()
        except MisfitError as misfit:
            self._reasons[triple] = str(misfit)

    def _read_statement(self, triple: Triple) -> bool:
        subject, predicate, value = triple
        if slip := misspelling(value if predicate == TYPE and isinstance(value, str) else predicate):
            raise MisfitError(slip)
        if subject == self._header and self._annotates_ontology(triple):
            self._ontology_annotations.append(self._annotations.take(triple))
            return True
        axioms = self._axioms.stated_by(*triple)
        if axioms and predicate == TYPE and subject in self._kinds.scaffolding:
            annotations = self._annotations.of_node(subject)
            axioms = [replace(axiom, annotations=annotations) for axiom in axioms]
        for axiom in axioms:
            self._stated.setdefault(identity(axiom), (self._graph.triples[triple], axiom))
        return bool(axioms)

    def _annotates_ontology(self, triple: Triple) -> bool:
        return self._annotations.is_annotation(triple) and not self._kinds.of(triple[1]) & (Kind.OBJECT | Kind.DATA)

    def _read_reifier(self, triple: Triple) -> bool:
        """Writers often copy the blank nodes of the annotated triple, so its axiom is found by structure."""
        if triple in self._graph.used:  # it annotates an annotation
            return False
        reified = self._annotations.take_reified(triple[0])
        keys = [identity(axiom) for axiom in self._axioms.stated_by(*reified)]
        if not keys or not all(key in self._stated for key in keys):
            raise MisfitError("an annotation of an axiom that the file does not state")
        if reified in self._graph.triples:
            self._graph.take_triple(reified)
        annotations = self._annotations.of_node(triple[0])
        for key in keys:
            self._annotated.setdefault(key, []).append(replace(self._stated[key][1], annotations=annotations))
        return True


def _main_header(graph: Graph) -> Individual | None:
    """Of several, the first that no other refers to, and if possible one with a version IRI."""
    headers = [subject for subject, predicate, value in graph.triples if predicate == TYPE and value == v.ONTOLOGY]
    referred = {value for header in headers for value in _referred_by(graph, header) if value != header}
    return min(headers, key=lambda node: (node in referred, not graph.values(node, v.VERSION_IRI)), default=None)


def _referred_by(graph: Graph, header: Individual) -> list[Term]:
    return [value for predicate in v.ONTOLOGY_REFERENCES for value in graph.values(header, predicate)]
