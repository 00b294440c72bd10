"""OWL/XML. An element is named after its construct, and its children are the construct's fields in order."""

import re
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any, NamedTuple, get_args, get_origin, get_type_hints

from workbench.errors import InputError
from workbench.formats.iris import ABSOLUTE, ENCODE_HINT, base_of, resolve
from workbench.formats.owl.statements import Statements
from workbench.formats.owl.structure import (
    MAX_CARDINALITY_DIGITS,
    MAX_NESTING,
    PLAIN_LITERAL,
    TOO_DEEP,
    TOO_LARGE,
    in_order,
)
from workbench.formats.rdf_terms import LANGUAGE_HINT, LANGUAGE_TAG
from workbench.formats.syntax import Document
from workbench.formats.xml_parser import XmlParser, split_name, written_name
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.ontology import Ontology
from workbench.logic.swrl import rule_of
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LANG_STRING, LITERAL, OWL, STANDARD_PREFIXES, STRING, THING
from workbench.progress import Progress


class _Body(NamedTuple):
    atoms: tuple[swrl.Atom, ...]


class _Head(NamedTuple):
    atoms: tuple[swrl.Atom, ...]


class _Rule(NamedTuple):
    body: _Body
    head: _Head


_NO_ELEMENTS = (
    *(ex.Construct, ex.Entity, ex.ClassExpression, ex.DataRange, swrl.Atom),
    *(ax.Axiom, ax.Uninterpreted, ax.Identification, ax.IdentifyingPath),
)
_KINDS: dict[str, Any] = {
    name: each
    for module in (ax, ex, swrl)
    for name, each in vars(module).items()
    if isinstance(each, type) and issubclass(each, ex.Construct) and each not in _NO_ELEMENTS
} | {"Body": _Body, "Head": _Head, "DLSafeRule": _Rule}
_WITH_TEXT = ("Literal", "IRI", "AbbreviatedIRI", "Import")
_LEAVES = (*_WITH_TEXT, "AnonymousIndividual", "Prefix")
_MAY_BE_EMPTY = (ax.HasKey, _Body, _Head)
_UNQUALIFIED = {ex.ClassExpression: ex.Class(THING), ex.DataRange: ex.Datatype(LITERAL)}
_DESCRIPTIONS = {
    ex.Entity: "an entity",
    ex.ClassExpression: "a class expression",
    ex.DataRange: "a data range",
    ex.ObjectProperty: "an object property",
    str: "an individual or an IRI",
    swrl.Variable: "a variable or a value",
}
# Attributes outside these and the namespaces of XML would be lost, and are most often slips.
_ATTRIBUTES = {"IRI", "abbreviatedIRI", "name", "nodeID", "datatypeIRI", "cardinality", "facet"}
_ATTRIBUTES |= {"ontologyIRI", "versionIRI"}


@dataclass(slots=True)
class _Element:
    name: str
    attributes: dict[str, str]
    line: int
    base: str
    children: list[tuple["_Element", object]] = field(default_factory=list)


def read_owlxml(document: Document, progress: Progress) -> Statements:
    parser = XmlParser(document.path)
    reader = _Reader(parser, document)
    for piece in document.text:
        progress.check()
        parser.feed(piece)
    parser.feed("", final=True)
    header = replace(
        reader.header,
        imports=tuple(sorted(reader.imports)),
        annotations=in_order(reader.annotations),
        prefixes=reader.prefixes,
    )
    return Statements(header, reader.axioms)


class _Reader:
    def __init__(self, parser: XmlParser, document: Document) -> None:
        self.header = Ontology()
        self.prefixes: dict[str, str] = {}
        self.imports: set[str] = set()
        self.annotations: list[ax.Annotation] = []
        self.axioms: list[tuple[int, ax.Axiom]] = []
        self._parser, self._path = parser, document.path
        self._open = [_Element("", {}, 1, base_of(document.path))]
        self._text: list[str] = []
        parser.expat.StartElementHandler, parser.expat.EndElementHandler = self._start, self._end
        parser.expat.CharacterDataHandler = self._text.append

    def _start(self, name: str, written: dict[str, str]) -> None:
        namespace, local, _ = split_name(name)
        parent = self._open[-1]
        attributes = {written_name(key): value for key, value in written.items()}
        element = _Element(local, attributes, self._parser.expat.CurrentLineNumber, parent.base)
        if parent.name in _LEAVES:
            hint = "In text, write < as &lt;." if parent.name in _WITH_TEXT else None
            raise self._error(f"<{parent.name}> cannot hold an element.", element, hint)
        self._parser.skip_white_space(self._text, "OWL/XML")
        if namespace not in (OWL, "") or not (local in _KINDS or local in _LEAVES or not parent.name):
            raise self._error(f"<{written_name(name)}> is not an element of OWL/XML, or not here.", element)
        if unknown := [key for key in attributes if key not in _ATTRIBUTES and ":" not in key]:
            raise self._error(f'"{unknown[0]}" is not an attribute of OWL/XML.', element)
        if len(self._open) > MAX_NESTING + 4:  # the document, the ontology, the axiom and the names do not count
            raise self._error(TOO_DEEP, element)
        if "xml:base" in attributes:
            element.base = resolve(attributes["xml:base"], parent.base)
        if "xml:lang" in parent.attributes:
            attributes.setdefault("xml:lang", parent.attributes["xml:lang"])
        self._open.append(element)
        if not parent.name:
            iri, version = (attributes.get(key) for key in ("ontologyIRI", "versionIRI"))
            iri, version = (self._iri(each, element) if each else None for each in (iri, version))
            self.header = Ontology(iri=iri, version_iri=version)

    def _end(self, _name: str) -> None:
        element = self._open.pop()
        text = ""
        if element.name in _WITH_TEXT:
            text = "".join(self._text)
            self._text.clear()
        self._parser.skip_white_space(self._text, "OWL/XML")
        if len(self._open) == 2:
            self._state(element, text)
        elif len(self._open) > 2:
            self._open[-1].children.append((element, self._value(element, text)))

    def _state(self, element: _Element, text: str) -> None:
        if element.name == "Prefix":
            name = self._attribute(element, "name").removesuffix(":")
            self.prefixes[name] = self._iri(self._attribute(element, "IRI"), element)
        elif element.name == "Import":
            self.imports.add(self._iri(text, element))
        elif isinstance(value := self._value(element, text), ax.Annotation):
            self.annotations.append(value)
        elif isinstance(value, ax.Axiom):
            self.axioms.append((element.line, value))
        else:
            raise self._error(f"Expected an axiom, but found <{element.name}>.", element)

    def _value(self, element: _Element, text: str) -> object:
        match element.name:
            case "Literal":
                return self._literal(element, text)
            case "IRI":
                return self._iri(text, element)
            case "AbbreviatedIRI":
                return self._expanded(text, element)
            case "AnonymousIndividual":
                return BlankNode(self._attribute(element, "nodeID").removeprefix("_:"))
            case "Prefix" | "Import":
                raise self._error(f"<{element.name}> belongs directly inside <Ontology>.", element)
        return self._construct(element, _KINDS[element.name])

    def _construct(self, element: _Element, kind: Any) -> object:
        rest = element.children[::-1]
        annotations: list[Any] = []
        if kind is _Rule or issubclass(kind, ax.Axiom | ax.Annotation):
            annotations = [each for _, each in rest if isinstance(each, ax.Annotation)]
            rest = [child for child in rest if not isinstance(child[1], ax.Annotation)]
        parts = self._attribute_parts(element, kind)
        for expected, is_list in _fields(kind)[len(parts) :]:
            found: list[object] = []
            while rest and (is_list or not found) and (part := _as(expected, rest[-1][1])) is not None:
                found.append(part)
                rest.pop()
            if not found and not rest and "cardinality" in element.attributes and expected[0] in _UNQUALIFIED:
                found.append(_UNQUALIFIED[expected[0]])
            if not found and not (is_list and kind in _MAY_BE_EMPTY):
                wanted = _DESCRIPTIONS.get(expected[0], f"<{expected[0].__name__.lstrip('_')}>")
                if rest:
                    raise self._error(f"Expected {wanted}, but found <{rest[-1][0].name}>.", rest[-1][0])
                raise self._error(f"<{element.name}> lacks {wanted}.", element)
            parts.append(tuple(found) if is_list else found[0])
        if rest:
            raise self._error(f"Did not expect <{rest[-1][0].name}> here in <{element.name}>.", rest[-1][0])
        if kind is _Rule:
            return rule_of(parts[0].atoms, parts[1].atoms, in_order(annotations))
        return kind(*parts, annotations=in_order(annotations)) if annotations else kind(*parts)

    def _attribute_parts(self, element: _Element, kind: Any) -> list[Any]:
        if issubclass(kind, ex.Entity | swrl.Variable | swrl.BuiltInAtom):
            if "abbreviatedIRI" in element.attributes:
                return [self._expanded(element.attributes["abbreviatedIRI"], element)]
            return [self._iri(self._attribute(element, "IRI"), element)]
        if kind is ex.FacetRestriction:
            return [self._iri(self._attribute(element, "facet"), element)]
        if not element.name.endswith("Cardinality"):
            return []
        if not (number := re.fullmatch(r"\s*\+?([0-9]+)\s*", self._attribute(element, "cardinality"))):
            raise self._error("A cardinality is a whole number, such as 2.", element)
        if len(number[1]) > MAX_CARDINALITY_DIGITS:
            raise self._error(TOO_LARGE, element)
        return [int(number[1])]

    def _literal(self, element: _Element, text: str) -> Literal:
        written = element.attributes.get("datatypeIRI")
        datatype = PLAIN_LITERAL if written is None else self._iri(written, element)
        language = element.attributes.get("xml:lang", "").lower()
        if language and datatype in (PLAIN_LITERAL, LANG_STRING):
            if not LANGUAGE_TAG.fullmatch(language):
                raise self._error(f'"{language}" is not a language tag.', element, LANGUAGE_HINT)
            return Literal(text, LANG_STRING, language)
        return Literal(text, STRING if datatype == PLAIN_LITERAL else datatype)

    def _attribute(self, element: _Element, name: str) -> str:
        if name not in element.attributes:
            raise self._error(f'<{element.name}> lacks its attribute "{name}".', element)
        return element.attributes[name]

    def _iri(self, reference: str, element: _Element) -> str:
        if ABSOLUTE.fullmatch(reference := reference.strip()):
            return reference
        # Protégé makes the ontology's IRI the base, and shortens an IRI by cutting that off: "/A" is no absolute path.
        # With no such IRI the base is OWL's namespace, and "Thing" is cut from that.
        is_namespace = element.base == self.header.iri or element.base.endswith("#")
        is_cut = is_namespace and not reference.startswith(("./", "../", "//"))
        if is_cut and not (reference.startswith("#") and "#" in element.base):
            return self._valid(element.base + reference, reference, element)
        return self._valid(resolve(reference, element.base), reference, element)

    def _expanded(self, name: str, element: _Element) -> str:
        prefix, local = name.strip().split(":", 1) if ":" in name else ("", name.strip())
        if (namespace := self.prefixes.get(prefix, STANDARD_PREFIXES.get(prefix))) is None:
            hint = f'Add <Prefix name="{prefix}" IRI="..."/> before the axioms.'
            raise self._error(f'The prefix "{prefix}:" is not declared.', element, hint)
        return self._valid(namespace + local, name, element)

    def _valid(self, iri: str, written: str, element: _Element) -> str:
        if not ABSOLUTE.fullmatch(iri):
            raise self._error(f'"{written[:200]}" is not a valid IRI.', element, ENCODE_HINT)
        return iri

    def _error(self, cause: str, element: _Element, hint: str | None = None) -> InputError:
        return InputError(cause, file=str(self._path), line=element.line, hint=hint)


@cache
def _fields(kind: Any) -> list[tuple[tuple[Any, ...], bool]]:
    """For each field, the types that it takes, and whether it takes any number of them."""
    hints = get_type_hints(kind)
    names = [each.name for each in fields(kind) if not each.kw_only] if issubclass(kind, ex.Construct) else hints
    found = []
    for name in names:
        is_list = get_origin(hints[name]) is tuple
        hint = get_args(hints[name])[0] if is_list else hints[name]
        found.append((get_args(hint) or (hint,), is_list))
    return found


def _as(expected: tuple[Any, ...], value: object) -> object | None:
    if isinstance(value, ex.NamedIndividual) and str in expected:
        return value.iri
    return value if isinstance(value, expected) else None
