"""An ontology as the text of an RDF syntax, and what that text is read back as."""

from collections.abc import Iterator
from pathlib import Path

from workbench.formats.owl.reader import read_graph
from workbench.formats.owl.writing.blank_nodes import blank_nodes, keeps_its_label, relabelled
from workbench.formats.owl.writing.grouping import Places
from workbench.formats.owl.writing.rdf_form import rdf_form
from workbench.formats.owl.writing.rdf_tree import Forest, Node, flattened, labels_by_place
from workbench.formats.owl.writing.rdf_triples import Triples
from workbench.formats.owl.writing.rdfxml_writer import write_rdfxml
from workbench.formats.owl.writing.target import Target
from workbench.formats.owl.writing.turtle_writer import write_n_triples, write_turtle
from workbench.formats.pacing import paced_sorted, release
from workbench.formats.rdf_terms import Triple, is_numbered
from workbench.formats.syntax import document_of
from workbench.formats.triples import read_triples
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode
from workbench.progress import Progress


class RdfText:
    """`stated` is what the text should be read as: the ontology in its `rdf_form`, with labels that can be written."""

    def __init__(self, ontology: Ontology, target: Target, progress: Progress) -> None:
        self._progress = progress
        self.stated = rdf_form(ontology, progress)
        self._own = blank_nodes(self.stated)
        nests = target is not Target.N_TRIPLES
        self._label({node for node in self._own if not (keeps_its_label(node) or (nests and is_numbered(node)))})
        triples, forest = self._forest()
        if stranded := {node for node in self._own if is_numbered(node) and node not in forest.bare}:
            self._label(stranded)
            triples, forest = self._forest()
        self._bare = forest.bare
        self._roots = self._in_order(triples, forest)
        if target is Target.N_TRIPLES:
            self.pieces = write_n_triples(self._each_root())
        else:
            write = write_rdfxml if target is Target.RDF_XML else write_turtle
            self.pieces = write(self._each_root(), ontology.prefixes)

    def read_back(self, path: Path, text: Iterator[str]) -> Ontology:
        """The nodes that were written without a label get theirs back, so that equal axioms are equal objects."""
        prefixes: dict[str, str] = {}
        triples = read_triples(document_of(path, text), prefixes, self._progress)
        if any(map(is_numbered, self._own)):
            triples = self._with_our_labels(list(triples))
        try:
            return read_graph(triples, prefixes, path, self._progress, self.stated.imported)
        finally:
            release(self._roots, self._bare)

    def _with_our_labels(self, read: list[Triple]) -> Iterator[Triple]:
        labels = labels_by_place(read, (each for root in self._each_root() for each in flattened(root)), self._bare)
        read.reverse()
        while read:
            subject, predicate, value = read.pop()
            yield labels.get(subject, subject), predicate, labels.get(value, value)  # type: ignore[misc]
        release(labels)

    def _label(self, nodes: set[BlankNode]) -> None:
        if nodes:
            self.stated = relabelled(self.stated, self._own, nodes)
            self._own = blank_nodes(self.stated)

    def _forest(self) -> tuple[Triples, Forest]:
        triples = Triples(self.stated, self._own, self._progress)
        forest = Forest(triples.triples, lambda node: node in triples.made or is_numbered(node))
        release(triples.triples)
        return triples, forest

    def _in_order(self, triples: Triples, forest: Forest) -> list[Node]:
        """The header, and then each entity followed by the blank nodes of its axioms."""
        places = Places(self.stated.axioms)

        def place(root: Node) -> tuple[int, str, bool, str, str]:
            self._progress.check()
            term = root.term
            if term == triples.header or term in triples.of_header:
                return 0, "", term != triples.header, root.key, str(term)
            if isinstance(term, BlankNode):
                return *places.of(triples.made.get(term)), True, root.key, str(term)
            return *places.of(term), False, "", ""

        roots = paced_sorted(forest.roots(), place)
        release(triples.made)
        return roots

    def _each_root(self) -> Iterator[Node]:
        for root in self._roots:
            self._progress.check()
            yield root
