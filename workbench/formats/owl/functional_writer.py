"""Axioms, expressions and whole ontologies in OWL 2 functional syntax."""

from collections.abc import Callable, Iterator
from pathlib import Path

from workbench.formats.owl.functional_reader import read_functional
from workbench.formats.owl.structure import distinct
from workbench.formats.owl.writing.blank_nodes import blank_nodes, keeps_its_label, relabelled
from workbench.formats.owl.writing.grouping import Places, owner
from workbench.formats.owl.writing.prefixes import Prefixes
from workbench.formats.pacing import in_pieces, paced_sorted, release
from workbench.formats.rdf_terms import UnwritableError
from workbench.formats.syntax import document_of
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LITERAL, STANDARD_PREFIXES, STRING, THING
from workbench.progress import Progress

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"'})
# The syntax has no escape for a line end, but a message must stay on one line.
_LINE_ENDS = str.maketrans({"\n": "\\n", "\r": "\\r"})
_UNQUALIFIED = (ex.Class(THING), ex.Datatype(LITERAL))


def render(construct: ex.Construct, names: Names) -> str:
    """One line, without annotations, such as `SubClassOf(:Chef ObjectSomeValuesFrom(:cooks :Dish))`."""
    text = _Writer(names.prefixed, annotated=False).construct(construct)
    return text.translate(_LINE_ENDS) if "\n" in text or "\r" in text else text


class FunctionalText:
    """`stated` is what the text should be read as: the ontology, with labels that can be written."""

    def __init__(self, ontology: Ontology, progress: Progress) -> None:
        nodes = blank_nodes(ontology)
        self.stated = relabelled(ontology, nodes, {node for node in nodes if not keeps_its_label(node)})
        self._progress = progress
        self._prefixes = Prefixes(ontology.prefixes)
        self._writer = _Writer(self._prefixes.name, annotated=True)
        body = [*in_pieces(self._header()), *in_pieces(self._axioms()), ")\n"]
        declared = sorted(self._prefixes.declared.items())
        self.pieces = ["".join(f"Prefix({name}:=<{iri}>)\n" for name, iri in declared) + "\n" * bool(declared), *body]

    def read_back(self, path: Path, text: Iterator[str]) -> Ontology:
        return read_functional(document_of(path, text), self._progress)

    def _header(self) -> Iterator[str]:
        ontology = self.stated
        yield f"Ontology({' '.join(f'<{iri}>' for iri in (ontology.iri, ontology.version_iri) if iri)}\n"
        yield from (f"Import(<{address}>)\n" for address in sorted(set(ontology.imports)))
        yield from sorted({self._writer.construct(annotation) + "\n" for annotation in ontology.annotations})

    def _axioms(self) -> Iterator[str]:
        """A paragraph for each entity: its declaration, its annotations, and then its other axioms."""
        places = Places(self.stated.axioms)
        lines = paced_sorted(
            (
                *places.of(owner(axiom)),
                not isinstance(axiom, ax.Declaration),
                not isinstance(axiom, ax.AnnotationAssertion),
                self._line(axiom),
            )
            for axiom in distinct(self.stated.axioms)
        )
        previous = None
        for _, iri, _, _, line in lines:
            yield line if iri == previous else "\n" + line
            previous = iri
        release(lines)

    def _line(self, axiom: ax.Axiom) -> str:
        self._progress.check()
        if isinstance(axiom, ax.Uninterpreted):
            if axiom.triples:
                raise UnwritableError("Only RDF can hold triples that are no axiom.")
            for name, iri in STANDARD_PREFIXES.items():  # its file may have used them without a declaration
                if f"{name}:" in axiom.text:
                    self._prefixes.declared.setdefault(name, iri)
        return self._writer.construct(axiom) + "\n"


class _Writer:
    def __init__(self, name: Callable[[str], str], *, annotated: bool) -> None:
        self._name, self._annotated = name, annotated

    def construct(self, construct: ex.Construct) -> str:
        match construct:
            case ex.Entity():
                return self._name(construct.iri)
            case ax.Uninterpreted():
                return construct.text
            case ex.FacetRestriction(facet, value):
                return self._part((facet, value))
        annotations = getattr(construct, "annotations", ()) if self._annotated else ()
        arguments = [*sorted(map(self.construct, annotations)), *self._arguments(construct)]
        return f"{type(construct).__name__}({' '.join(arguments)})"

    def _arguments(self, construct: ex.Construct) -> list[str]:
        match construct:
            case ax.Declaration(entity):
                return [f"{type(entity).__name__}({self._name(entity.iri)})"]
            case ax.HasKey(keyed, objects, data):
                return [self._part(keyed), f"({self._part(objects)})", f"({self._part(data)})"]
            case ax.Identification(keyed, paths):  # only ever shown: a file has it as OWL
                return [self._part(keyed), ", ".join(" o ".join(map(self._step, path.steps)) for path in paths)]
        parts = tuple(construct.parts())
        if isinstance(parts[0], int) and parts[-1] in _UNQUALIFIED:
            parts = parts[:-1]
        return list(map(self._part, parts))

    def _step(self, step: ex.Construct) -> str:
        return self.construct(step) + "?" * isinstance(step, ex.ClassExpression)

    def _part(self, part: object) -> str:
        if isinstance(part, ex.Construct):
            return self.construct(part)
        if isinstance(part, Literal):
            return self._literal(part)
        if isinstance(part, str):
            return self._name(part)
        if isinstance(part, tuple) and not isinstance(part, BlankNode):
            return " ".join(map(self._part, part))
        return str(part)

    def _literal(self, literal: Literal) -> str:
        text = f'"{literal.lexical.translate(_ESCAPES)}"'
        if literal.language:
            return f"{text}@{literal.language}"
        return text if literal.datatype == STRING else f"{text}^^{self._name(literal.datatype)}"
