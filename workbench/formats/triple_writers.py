"""Any number of triples as Turtle, N-Triples or RDF/XML, written as they come."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import groupby, islice
from operator import itemgetter
from typing import TextIO

from workbench.errors import InputError
from workbench.formats.owl.writing.prefixes import Prefixes
from workbench.formats.owl.writing.rdfxml_writer import QualifiedNames
from workbench.formats.rdf_terms import Triple, UnwritableError
from workbench.formats.term_text import bracketed, node_label, turtle_term, xml_text
from workbench.logic.terms import BlankNode, Individual, Literal
from workbench.logic.vocabulary import RDF, STANDARD_PREFIXES, STRING, TYPE

TRIPLE_SYNTAXES = ("turtle", "ntriples", "rdfxml")
TRIPLE_SUFFIXES = {".ttl": "turtle", ".nt": "ntriples", ".rdf": "rdfxml", ".owl": "rdfxml", ".xml": "rdfxml"}

_BATCH = 10_000
_NOT_XML = "Use Turtle or N-Triples."
# RDF/XML reads these as its own syntax, and never as properties.
_RESERVED = {
    RDF + name
    for name in (
        *("RDF", "Description", "ID", "about", "parseType", "resource", "nodeID", "datatype", "li"),
        *("aboutEach", "aboutEachPrefix", "bagID"),
    )
}


def write_triples(out: TextIO, syntax: str, triples: Iterable[Triple], prefixes: Mapping[str, str]) -> None:
    """`syntax` is one of `TRIPLE_SYNTAXES`. Neighbouring triples with one subject are written together.

    `out` is UTF-8, opened with `newline=""`. What RDF/XML cannot hold is an error, once it is reached.
    """
    if syntax not in TRIPLE_SYNTAXES:
        raise InputError(f'There is no RDF syntax "{syntax}".', hint=f"Choose from {', '.join(TRIPLE_SYNTAXES)}.")
    given = {
        name: iri for name, iri in {**STANDARD_PREFIXES, **prefixes}.items() if iri and bracketed(iri)[1:-1] == iri
    }
    if syntax == "turtle":
        out.writelines(_turtle(iter(triples), given))
    elif syntax == "rdfxml":
        out.writelines(_rdfxml(triples, given))
    else:
        out.writelines(" ".join([turtle_term(term, bare_integers=False) for term in each]) + " .\n" for each in triples)


def _turtle(triples: Iterator[Triple], given: Mapping[str, str]) -> Iterator[str]:
    yield from (f"@prefix {name}: <{iri}> .\n" for name, iri in sorted(Prefixes(given).declared.items()))
    while batch := list(islice(triples, _BATCH)):
        yield from _turtle_blocks(batch, Prefixes(given))  # a new one, since it remembers every name


def _turtle_blocks(triples: list[Triple], prefixes: Prefixes) -> Iterator[str]:
    def name(iri: str) -> str:
        return bracketed(iri) if (short := prefixes.name(iri))[0] == "<" else short

    for subject, about in groupby(triples, itemgetter(0)):
        parts = [f"{'a' if verb == TYPE else name(verb)} {turtle_term(value, name)}" for _, verb, value in about]
        yield f"\n{turtle_term(subject, name)} " + " ;\n    ".join(parts) + " .\n"


def _rdfxml(triples: Iterable[Triple], given: Mapping[str, str]) -> Iterator[str]:
    names = QualifiedNames({**given, "rdf": RDF})
    at_the_root = dict(names.declared)

    @cache
    def element(predicate: str) -> tuple[str, str]:
        """Its name, and the declaration that it needs because the root was written before it came."""
        if predicate in _RESERVED:
            raise InputError(f"RDF/XML cannot have <{predicate}> as a property.", hint=_NOT_XML)
        try:
            tag = names.of(predicate)
        except UnwritableError as error:
            raise InputError(f"RDF/XML cannot hold these triples. {error}", hint=_NOT_XML) from None
        prefix = tag.rpartition(":")[0]
        return tag, "" if prefix in at_the_root else f" {_declaration(prefix, names.declared[prefix])}"

    declarations = "".join(f"\n    {_declaration(*entry)}" for entry in sorted(at_the_root.items()))
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{declarations}>\n'
    for subject, about in groupby(triples, itemgetter(0)):
        yield f"    <rdf:Description {_reference(subject, 'about')}>\n"
        for _, predicate, value in about:
            tag, declaration = element(predicate)
            if isinstance(value, Literal):
                yield f"        <{tag}{declaration}{_kind(value)}>{xml_text(value.lexical)}</{tag}>\n"
            else:
                yield f"        <{tag}{declaration} {_reference(value, 'resource')}/>\n"
        yield "    </rdf:Description>\n"
    yield "</rdf:RDF>\n"


def _declaration(prefix: str, namespace: str) -> str:
    return f'xmlns{":" * bool(prefix)}{prefix}="{xml_text(namespace)}"'


def _reference(term: Individual, attribute: str) -> str:
    if isinstance(term, BlankNode):
        return f'rdf:nodeID="n{node_label(term)}"'  # an XML name cannot start with a digit
    return f'rdf:{attribute}="{xml_text(term)}"'


def _kind(literal: Literal) -> str:
    if literal.language:
        return f' xml:lang="{xml_text(literal.language)}"'
    return "" if literal.datatype == STRING else f" {_reference(literal.datatype, 'datatype')}"
