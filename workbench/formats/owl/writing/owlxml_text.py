"""A whole ontology in OWL/XML. IRIs are written in full, which every tool reads alike."""

from collections.abc import Iterator

from workbench.formats.owl.functional_writer import written_parts
from workbench.formats.owl.writing.axiom_text import AxiomText
from workbench.formats.owl.writing.rdfxml_writer import ATTRIBUTE_ESCAPES, TEXT_ESCAPES
from workbench.formats.pacing import in_pieces
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import OWL, STRING
from workbench.progress import Progress

_INDENT = "    "
# In these an IRI stands for itself, and elsewhere for an individual.
_ANNOTATING = (ax.Annotation, ax.AnnotationAssertion, ax.AnnotationPropertyDomain, ax.AnnotationPropertyRange)


class OwlXmlText(AxiomText):
    def __init__(self, ontology: Ontology, progress: Progress) -> None:
        super().__init__(ontology, progress)
        axioms = self._paragraphs(lambda axiom: _construct(axiom, _INDENT))
        self.pieces = [*in_pieces(self._header()), *in_pieces(axioms), "</Ontology>\n"]

    def _header(self) -> Iterator[str]:
        ontology = self.stated
        attributes = _attributes(xmlns=OWL, ontologyIRI=ontology.iri, versionIRI=ontology.version_iri)
        yield f'<?xml version="1.0" encoding="UTF-8"?>\n<Ontology{attributes}>\n'
        for name, iri in sorted(ontology.prefixes.items()):
            yield _element("Prefix", _attributes(name=name, IRI=iri), "", _INDENT)
        yield from (_text_element("Import", "", address, _INDENT) for address in sorted(set(ontology.imports)))
        yield from sorted({_construct(annotation, _INDENT) for annotation in ontology.annotations})


def _construct(construct: ex.Construct, indent: str) -> str:
    inner = indent + _INDENT
    children = sorted(_construct(each, inner) for each in getattr(construct, "annotations", ()))
    attributes = ""
    if isinstance(construct, swrl.DLSafeRule):
        for tag, atoms in (("Body", construct.body), ("Head", construct.head)):
            children.append(_element(tag, "", _part(atoms, construct, inner + _INDENT), inner))
    else:
        parts = written_parts(construct)
        if name := _attribute_name(construct):
            attributes, parts = _attributes(**{name: str(parts[0])}), parts[1:]
        children.append(_part(parts, construct, inner))
    return _element(type(construct).__name__, attributes, "".join(children), indent)


def _attribute_name(construct: ex.Construct) -> str | None:
    """For the first part, where that is an attribute."""
    if isinstance(construct, ex.Entity | swrl.Variable | swrl.BuiltInAtom):
        return "IRI"
    if isinstance(construct, ex.FacetRestriction):
        return "facet"
    return "cardinality" if hasattr(construct, "cardinality") else None


def _part(part: object, parent: ex.Construct, indent: str) -> str:
    if isinstance(part, ex.Construct):
        return _construct(part, indent)
    if isinstance(part, Literal):
        datatype = None if part.language or part.datatype == STRING else part.datatype
        attributes = _attributes(**{"xml:lang": part.language}, datatypeIRI=datatype)
        return _text_element("Literal", attributes, part.lexical, indent)
    if isinstance(part, BlankNode):
        return _element("AnonymousIndividual", _attributes(nodeID=part.label), "", indent)
    if isinstance(part, tuple):
        return "".join([_part(each, parent, indent) for each in part])
    if isinstance(parent, _ANNOTATING):
        return _text_element("IRI", "", str(part), indent)
    return _construct(ex.NamedIndividual(str(part)), indent)


def _element(tag: str, attributes: str, children: str, indent: str) -> str:
    return (
        f"{indent}<{tag}{attributes}>\n{children}{indent}</{tag}>\n" if children else f"{indent}<{tag}{attributes}/>\n"
    )


def _text_element(tag: str, attributes: str, text: str, indent: str) -> str:
    return f"{indent}<{tag}{attributes}>{text.translate(TEXT_ESCAPES)}</{tag}>\n"


def _attributes(**values: str | None) -> str:
    return "".join(f' {key}="{each.translate(ATTRIBUTE_ESCAPES)}"' for key, each in values.items() if each is not None)
