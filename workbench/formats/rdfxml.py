"""RDF/XML, streamed: the grammar of the W3C recommendation (section 7) over expat's events.

pyoxigraph's parser is not used. It takes a truncated file for a whole one, leaves Windows line ends in values, gives
no line with an error, and refuses valid files: single-quoted entities, `xml:lang=""`, text beside CDATA or a comment.
"""

from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

from workbench.formats.iris import ABSOLUTE, ENCODE_HINT, base_of, resolve
from workbench.formats.rdf_terms import LANGUAGE_HINT, LANGUAGE_TAG, Triple, labelled_node, numbered_node
from workbench.formats.xml_literal import XmlLiteral
from workbench.formats.xml_parser import XmlParser, split_name, written_name
from workbench.logic.terms import Individual, Literal, Term
from workbench.logic.vocabulary import LANG_STRING, RDF, STRING, TYPE

_XML = "http://www.w3.org/XML/1998/namespace"
_ROOT, _DESCRIPTION, _ITEM = RDF + "RDF", RDF + "Description", RDF + "li"
_FIRST, _REST, _NIL = RDF + "first", RDF + "rest", RDF + "nil"
_SYNTAX_ATTRIBUTES = ("about", "ID", "nodeID", "resource", "datatype", "parseType")
_RESERVED = frozenset(RDF + name for name in (*_SYNTAX_ATTRIBUTES, "RDF", "aboutEach", "aboutEachPrefix", "bagID"))
_MAX_REMEMBERED_NAMES = 10_000

# What an open element may contain.
_NODES, _PROPERTIES, _VALUE, _MEMBERS, _NOTHING = range(5)


def parse_rdfxml(text: Iterable[str], path: Path, prefixes: dict[str, str]) -> Iterator[Triple]:
    """The triples in the order of the file. Its xmlns declarations are added to `prefixes`."""
    parser = XmlParser(path)
    grammar = _Grammar(parser, base_of(path), prefixes)
    for piece in text:
        parser.feed(piece)
        yield from grammar.triples
        grammar.triples.clear()
    parser.feed("", final=True)
    yield from grammar.triples


class _Element:
    """An open element. A property element has yet to state `subject predicate ...` if it holds a value or members."""

    __slots__ = ("base", "datatype", "holds", "items", "language", "predicate", "statement", "subject")

    holds: int
    subject: Individual
    predicate: str
    datatype: str | None
    statement: str | None  # the IRI that rdf:ID gives to the triple

    def __init__(self, base: str, language: str) -> None:
        self.base = base
        self.language = language
        self.items = 0


class _Grammar:
    def __init__(self, parser: XmlParser, base: str, prefixes: dict[str, str]) -> None:
        self.triples: list[Triple] = []
        self._parser = parser
        self._prefixes = prefixes
        self._numbers = count(1)
        self._text: list[str] = []
        self._element_iris: dict[str, str] = {}
        self._attribute_keys: dict[str, str] = {}
        document = _Element(base, "")
        document.holds = _NODES
        self._open = [document]
        self._listen()

    def _listen(self) -> None:
        expat = self._parser.expat
        expat.StartElementHandler, expat.EndElementHandler = self._start, self._end
        expat.CharacterDataHandler = self._text.append
        expat.StartNamespaceDeclHandler = self._declare_prefix
        expat.CommentHandler = expat.ProcessingInstructionHandler = None

    def _declare_prefix(self, prefix: str | None, namespace: str | None) -> None:
        if namespace and prefix != "xml":
            self._prefixes.setdefault(prefix or "", namespace)

    def _start(self, name: str, written: dict[str, str]) -> None:
        if self._text:
            self._parser.skip_white_space(self._text, "RDF/XML")
        parent = self._open[-1]
        element = _Element(parent.base, parent.language)
        self._open.append(element)
        attributes = {}
        for key, value in written.items():
            attributes[self._attribute_keys.get(key) or self._attribute_key(key)] = value
        if "xml" in attributes:
            del attributes["xml"]
            self._set_scope(element, written)
        iri = self._element_iris.get(name) or self._element_iri(name)
        if parent.holds == _PROPERTIES:
            self._property_element(iri, attributes, element, parent)
        elif iri == _ROOT:
            element.holds = _NODES
        else:
            self._node_element(iri, attributes, element, parent)

    def _end(self, _name: str) -> None:
        element = self._open.pop()
        if element.holds == _VALUE:
            self._state(element, self._literal("".join(self._text), element, element.datatype))
            self._text.clear()
            return
        if self._text:
            self._parser.skip_white_space(self._text, "RDF/XML")
        if element.holds == _MEMBERS:
            self._state(element, _NIL)

    def _node_element(self, iri: str, attributes: dict[str, str], element: _Element, parent: _Element) -> None:
        node: Individual
        if "about" in attributes:
            node = self._iri(attributes.pop("about"), element)
        elif "ID" in attributes:  # the recommendation forbids repeating one, but well-known ontologies do
            node = self._iri("#" + attributes.pop("ID"), element)
        else:
            node = self._blank_node(attributes.pop("nodeID", None))
        element.holds, element.subject = _PROPERTIES, node
        if parent.holds != _NODES:
            self._attach(node, parent)
        if iri == _ITEM:
            raise self._parser.error("rdf:li is a property, but a thing should be described here.")
        if iri != _DESCRIPTION:
            self.triples.append((node, TYPE, iri))
        if attributes:
            self._property_attributes(node, attributes, element)

    def _attach(self, node: Individual, parent: _Element) -> None:
        if parent.holds == _MEMBERS:
            cell = self._blank_node()
            self._state(parent, cell)
            self.triples.append((cell, _FIRST, node))
            parent.subject, parent.predicate, parent.statement = cell, _REST, None
        elif parent.holds == _VALUE and parent.datatype is None:
            self._state(parent, node)
            parent.holds = _NOTHING
        else:
            hint = 'Repeat the property for each value, or give it rdf:parseType="Collection" for a list.'
            raise self._parser.error("The property around this element already has a value or a datatype.", hint)

    def _property_element(self, iri: str, attributes: dict[str, str], element: _Element, parent: _Element) -> None:
        if iri == _ITEM:
            parent.items += 1
            iri = f"{RDF}_{parent.items}"
        elif iri == _DESCRIPTION:
            raise self._parser.error("rdf:Description stands where a property should.")
        element.subject, element.predicate = parent.subject, iri
        element.statement = self._iri("#" + attributes.pop("ID"), element) if "ID" in attributes else None
        if "resource" in attributes:
            self._empty_property(self._iri(attributes.pop("resource"), element), attributes, element)
        elif not attributes:
            element.holds, element.datatype = _VALUE, None
        elif len(attributes) == 1 and "datatype" in attributes:
            element.holds, element.datatype = _VALUE, self._iri(attributes["datatype"], element)
        elif len(attributes) == 1 and "parseType" in attributes:
            self._parse_type(attributes["parseType"], element)
        else:
            self._empty_property(self._blank_node(attributes.pop("nodeID", None)), attributes, element)

    def _empty_property(self, node: Individual, attributes: dict[str, str], element: _Element) -> None:
        element.holds = _NOTHING
        self._state(element, node)
        if attributes:
            self._property_attributes(node, attributes, element)

    def _parse_type(self, parse_type: str, element: _Element) -> None:
        if parse_type == "Resource":
            node = self._blank_node()
            self._state(element, node)
            element.holds, element.subject = _PROPERTIES, node
        elif parse_type == "Collection":
            element.holds = _MEMBERS
        elif parse_type == "Literal":
            self._xml_literal()
        else:  # to read it as "Literal", as the recommendation has it, would hide a slip such as "collection"
            cause = f'rdf:parseType="{parse_type}" is not supported.'
            raise self._parser.error(cause, 'It can be "Collection", "Resource" or "Literal".')

    def _xml_literal(self) -> None:
        literal = XmlLiteral()

        def end(name: str) -> None:
            if literal.depth:
                literal.end(name)
            else:
                self._state(self._open.pop(), Literal(str(literal), RDF + "XMLLiteral"))
                self._listen()

        expat = self._parser.expat
        expat.StartElementHandler, expat.EndElementHandler = literal.start, end
        expat.CharacterDataHandler, expat.CommentHandler = literal.text, literal.comment
        expat.ProcessingInstructionHandler, expat.StartNamespaceDeclHandler = literal.instruction, None

    def _property_attributes(self, node: Individual, attributes: dict[str, str], element: _Element) -> None:
        for key, value in attributes.items():
            if key in _SYNTAX_ATTRIBUTES:
                raise self._parser.error(f"rdf:{key} is not allowed on this element, or with its other attributes.")
            self.triples.append(
                (node, key, self._iri(value, element) if key == TYPE else self._literal(value, element))
            )

    def _state(self, element: _Element, value: Term) -> None:
        self.triples.append((element.subject, element.predicate, value))
        if statement := element.statement:
            parts = {"type": RDF + "Statement", "subject": element.subject, "predicate": element.predicate}
            self.triples += [(statement, RDF + name, part) for name, part in {**parts, "object": value}.items()]

    def _set_scope(self, element: _Element, written: dict[str, str]) -> None:
        for key, value in written.items():
            match written_name(key):
                case "xml:base":
                    element.base = self._iri(value, element)
                case "xml:lang":
                    element.language = value.lower()
                    if value and not LANGUAGE_TAG.fullmatch(element.language):
                        raise self._parser.error(f'"{value}" is not a language tag.', LANGUAGE_HINT)

    def _iri(self, reference: str, element: _Element) -> str:
        if ABSOLUTE.fullmatch(reference):
            return reference
        if not ABSOLUTE.fullmatch(iri := resolve(reference, element.base)):
            raise self._parser.error(f'"{reference[:200]}" is not a valid IRI.', ENCODE_HINT)
        return iri

    def _blank_node(self, label: str | None = None) -> Individual:
        return numbered_node(next(self._numbers)) if label is None else labelled_node(label)

    @staticmethod
    def _literal(text: str, element: _Element, datatype: str | None = None) -> Literal:
        if element.language and datatype in (None, LANG_STRING):
            return Literal(text, LANG_STRING, element.language)
        return Literal(text, datatype or STRING)

    def _element_iri(self, name: str) -> str:
        iri = self._name_iri(name)
        if iri == _ROOT and len(self._open) == 2:
            return iri
        if iri in _RESERVED:
            raise self._parser.error(f"{written_name(name)} is not allowed as an element here.")
        return _remember(self._element_iris, name, iri)

    def _attribute_key(self, name: str) -> str:
        """One of `_SYNTAX_ATTRIBUTES`, "xml" for those of XML itself, or else the IRI of a property."""
        namespace, local, _ = split_name(name)
        if namespace == _XML or (not namespace and local.lower().startswith("xml")):
            key = "xml"
        elif namespace in (RDF, "") and local in _SYNTAX_ATTRIBUTES:  # early files leave out the "rdf:"
            key = local
        else:
            key = TYPE if name == "type" else self._name_iri(name)
            if key in _RESERVED or key in (_ITEM, _DESCRIPTION):
                raise self._parser.error(f"{written_name(name)} is not allowed as an attribute.")
        return _remember(self._attribute_keys, name, key)

    def _name_iri(self, name: str) -> str:
        namespace, local, _ = split_name(name)
        if not namespace:
            raise self._parser.error(f'"{local}" has no namespace.', "Give it a prefix that xmlns declares.")
        return self._iri(namespace + local, self._open[-1])


def _remember(cache: dict[str, str], name: str, meaning: str) -> str:
    if len(cache) > _MAX_REMEMBERED_NAMES:
        cache.clear()
    cache[name] = meaning
    return meaning
