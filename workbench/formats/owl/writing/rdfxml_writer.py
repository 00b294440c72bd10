"""Writing RDF/XML."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import chain, count
from xml.parsers import expat

from workbench.formats.owl.rdf_vocabulary import FIRST, NIL, REST
from workbench.formats.owl.writing.rdf_tree import Collection, Node, Value
from workbench.formats.pacing import in_pieces
from workbench.formats.rdf_terms import UnwritableError
from workbench.logic.terms import BlankNode, Individual, Literal
from workbench.logic.vocabulary import OWL, RDF, RDFS, STANDARD_PREFIXES, STRING, TYPE

_INDENT = "    "
# A parser would turn a bare CR into LF.
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
TEXT_ESCAPES = str.maketrans(_ESCAPES)
ATTRIBUTE_ESCAPES = str.maketrans(_ESCAPES | {'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


def write_rdfxml(roots: Iterable[Node], prefixes: Mapping[str, str]) -> list[str]:
    """The text, in pieces."""
    names = QualifiedNames(prefixes)
    writer = _Writer(names)
    body = list(in_pieces(line for root in roots for line in chain(["\n"], writer.node(root, _INDENT))))
    declarations = "".join(
        f'\n{_INDENT}xmlns{":" * bool(name)}{name}="{iri.translate(ATTRIBUTE_ESCAPES)}"'
        for name, iri in sorted(names.declared.items())
    )
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<{names.rdf}:RDF{declarations}>\n'
    return [head, *body, f"\n</{names.rdf}:RDF>\n"]


class QualifiedNames:
    """An element's name needs a prefix, so `declared` gains one for each namespace that lacks it."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.declared = {name: iri for name, iri in given.items() if not name or (_is_name(name) and name != "xml")}
        self._prefixes = {iri: name for name, iri in sorted(self.declared.items(), key=lambda entry: entry[0])}
        self._written: dict[str, str] = {}
        self.rdf = self._prefixes.get(RDF) or self._declare(RDF)  # attributes cannot use the default namespace

    def of(self, iri: str) -> str:
        return self._written.get(iri) or self._written.setdefault(iri, self._qualified(iri))

    def _qualified(self, iri: str) -> str:
        start = len(iri)
        while start and _is_name("_" + iri[start - 1]):
            start -= 1
        while start < len(iri) and not _is_name(iri[start]):
            start += 1
        namespace, local = iri[:start], iri[start:]
        if not local:
            raise UnwritableError(f"A property's IRI has to end in an XML name, and <{iri}> does not.")
        prefix = self._prefixes[namespace] if namespace in self._prefixes else self._declare(namespace)
        return f"{prefix}:{local}" if prefix else local

    def _declare(self, namespace: str) -> str:
        standard = (name for name, iri in STANDARD_PREFIXES.items() if iri == namespace)
        name = next(each for each in chain(standard, map("ns{}".format, count(1))) if each not in self.declared)
        self.declared[name], self._prefixes[namespace] = namespace, name
        return name


@cache
def _is_name(text: str) -> bool:
    """The editions of XML differ on which letters a name can have, and expat's is the strictest."""
    try:
        expat.ParserCreate().Parse(f'<a {text}x=""/>', True)
    except (expat.ExpatError, UnicodeError):
        return False
    return ":" not in text and not any(map(str.isspace, text))


class _Writer:
    def __init__(self, names: QualifiedNames) -> None:
        self._names, self._rdf = names, names.rdf

    def node(self, node: Node, indent: str) -> Iterator[str]:
        tag, statements = f"{self._rdf}:Description", node.statements
        if statements and statements[0][0] == TYPE and (kind := _built_in_type(statements[0][1])):
            tag, statements = self._names.of(kind), statements[1:]
        opening = tag if node.is_bare else f"{tag} {self._reference(node.term, 'about')}"
        if not statements:
            yield f"{indent}<{opening}/>\n"
            return
        yield f"{indent}<{opening}>\n"
        for predicate, value in statements:
            yield from self._property(predicate, value, indent + _INDENT)
        yield f"{indent}</{tag}>\n"

    def _property(self, predicate: str, value: Value, indent: str) -> Iterator[str]:
        tag = self._names.of(predicate)
        if isinstance(value, Literal):
            yield f"{indent}<{tag}{self._kind_of(value)}>{value.lexical.translate(TEXT_ESCAPES)}</{tag}>\n"
        elif isinstance(value, Node):
            yield f"{indent}<{tag}>\n"
            yield from self.node(value, indent + _INDENT)
            yield f"{indent}</{tag}>\n"
        elif isinstance(value, Collection):
            yield from self._collection(tag, value.members, indent)
        else:
            yield f"{indent}<{tag} {self._reference(value, 'resource')}/>\n"

    def _collection(self, tag: str, members: list[Value], indent: str) -> Iterator[str]:
        things = [member for member in members if not isinstance(member, Literal | Collection)]
        if len(things) < len(members):
            yield from self._cells(tag, members, indent)
            return
        yield f'{indent}<{tag} {self._rdf}:parseType="Collection">\n'
        for thing in things:
            yield from self.node(thing if isinstance(thing, Node) else Node(thing, False, [], ""), indent + _INDENT)
        yield f"{indent}</{tag}>\n"

    def _cells(self, tag: str, members: list[Value], indent: str) -> Iterator[str]:
        """The short form of a list holds no literals. The cells are not indented further, as there can be many."""
        inner, rest = indent + _INDENT, self._names.of(REST)
        for index, member in enumerate(members):
            yield f'{inner if index else indent}<{rest if index else tag} {self._rdf}:parseType="Resource">\n'
            yield from self._property(FIRST, member, inner)
        yield from self._property(REST, NIL, inner)
        yield f"{inner}</{rest}>\n" * (len(members) - 1) + f"{indent}</{tag}>\n"

    def _reference(self, term: Individual, attribute: str) -> str:
        if isinstance(term, BlankNode):
            return f'{self._rdf}:nodeID="{term.label}"'
        return f'{self._rdf}:{attribute}="{term.translate(ATTRIBUTE_ESCAPES)}"'

    def _kind_of(self, literal: Literal) -> str:
        if literal.language:
            return f' xml:lang="{literal.language.translate(ATTRIBUTE_ESCAPES)}"'
        return "" if literal.datatype == STRING else f" {self._reference(literal.datatype, 'datatype')}"


def _built_in_type(value: Value) -> str | None:
    is_built_in = isinstance(value, str) and value.startswith((OWL, RDFS)) and value.partition("#")[2].isalpha()
    return str(value) if is_built_in else None
