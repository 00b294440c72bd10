"""Annotations of ontologies, axioms and annotations: tables 10 and 17 of the mapping of OWL 2 to RDF."""

from collections import defaultdict

from workbench.formats.owl import rdf_vocabulary as v
from workbench.formats.owl.graph import Graph, MisfitError
from workbench.formats.owl.rdf_kinds import Kinds
from workbench.formats.owl.structure import in_order
from workbench.formats.rdf_terms import Triple
from workbench.logic.axioms import Annotation
from workbench.logic.expressions import AnnotationProperty
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import is_reserved_name


class Annotations:
    """A reifier is a node that names a triple, by source, property and target, in order to annotate it."""

    def __init__(self, graph: Graph, kinds: Kinds) -> None:
        self._graph = graph
        self._kinds = kinds
        self._reifiers: dict[tuple[Term, ...], list[Individual]] = defaultdict(list)
        for node, predicate, _ in graph.triples:
            if predicate == v.ANNOTATED[0] and all(len(graph.values(node, part)) == 1 for part in v.ANNOTATED):
                self._reifiers[tuple(graph.values(node, part)[0] for part in v.ANNOTATED)].append(node)

    def take_reified(self, reifier: Individual) -> Triple:
        self._graph.take_types(reifier, v.REIFICATION_TYPES)
        source, predicate, target = (self._graph.take(reifier, part) for part in v.ANNOTATED)
        if isinstance(source, Literal) or not isinstance(predicate, str):
            raise MisfitError("an annotation of something that is not a triple")
        return source, predicate, target

    def of_node(self, node: Individual) -> tuple[Annotation, ...]:
        about = self._graph.about(node)
        triples = [(node, predicate, value) for predicate in about for value in about[predicate]]
        with self._graph.inside(node):
            return in_order([self.take(triple) for triple in triples if self.is_annotation(triple)])

    def is_annotation(self, triple: Triple) -> bool:
        _, predicate, value = triple
        structured = value in self._kinds.expressions or value in self._kinds.scaffolding
        is_part = is_reserved_name(predicate) or predicate.startswith(v.SWRL)
        return not is_part and not (structured and isinstance(value, BlankNode))

    def take(self, triple: Triple) -> Annotation:
        self._graph.take_triple(triple)
        nested: list[Annotation] = []
        for reifier in self._reifiers.get(triple, ()):
            self.take_reified(reifier)
            nested += self.of_node(reifier)
        return Annotation(AnnotationProperty(triple[1]), triple[2], annotations=in_order(nested))
