"""R2RML's triples maps as assertions."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from urllib.parse import unquote

from workbench.errors import InputError
from workbench.formats.mappings.graph import Graph
from workbench.formats.mappings.joins import of_parent
from workbench.formats.mappings.naming import distinct
from workbench.formats.mappings.r2rml_terms import RR, Node, Position, constant, term_map
from workbench.formats.mappings.templates import SQL_NAME, checked_predicate, named_graphs_refusal
from workbench.logic.mappings import Assertion, LogicalTable, Maker, Mapping, Parent, TripleMap
from workbench.logic.names import nearest
from workbench.logic.terms import Individual
from workbench.logic.vocabulary import TYPE

_TERM_MAP = "constant column template termType language datatype inverseExpression"
_GRAPHS = "graph graphMap"
# What each node may have, by the property that leads to it.
_ALLOWED = {
    role: frozenset(RR + name for name in names.split())
    for role, names in {
        "": "logicalTable subject subjectMap predicateObjectMap",
        "logicalTable": "tableName sqlQuery sqlVersion",
        "subjectMap": f"{_TERM_MAP} {_GRAPHS} class",
        "predicateObjectMap": f"predicate predicateMap object objectMap {_GRAPHS}",
        "predicateMap": _TERM_MAP,
        "objectMap": f"{_TERM_MAP} parentTriplesMap joinCondition",
        "graphMap": _TERM_MAP,
        "joinCondition": "child parent",
    }.items()
}
_KNOWN = frozenset().union(*_ALLOWED.values())
_OTHER_LANGUAGES = {
    ("http://semweb.mmlab.be/ns/rml#", "http://w3id.org/rml/", "http://semweb.mmlab.be/ns/fnml#"): "RML",
    ("http://www.wiwiss.fu-berlin.de/suhl/bizer/D2RQ/",): "D2RQ",
}
_TABLE_NAME = re.compile(rf"{SQL_NAME}(?:\s*\.\s*{SQL_NAME})*")


def parse_r2rml(text: str, file: str, is_xml: bool = False) -> Mapping:
    """The text has only line feeds between its lines."""
    graph = Graph(text, file, is_xml)
    try:
        reader = _Reader(graph)
        assertions = reader.assertions()
    except InputError as error:
        error.file = file or None
        raise
    for warning in reader.warnings:
        warning.file = file or None
    warnings = dict.fromkeys(str(each) for each in sorted(reader.warnings, key=lambda each: each.line or 0))
    prefixes = {prefix: namespace for prefix, namespace in graph.prefixes.items() if namespace != RR}
    return Mapping(assertions, prefixes, graph.base, file, tuple(warnings))


class _Reader:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.warnings: list[InputError] = []
        self._parents: set[Individual] = set()
        found = [
            Node(graph, term, "", graph.start(term))
            for term, properties in graph.nodes.items()
            if RR + "TriplesMap" in properties.get(TYPE, ()) or not _ALLOWED[""].isdisjoint(properties)
        ]
        self._maps = {node.term: node for node in sorted(found, key=lambda node: node.line)}
        self._ids = dict(zip(self._maps, distinct(list(map(_id, self._maps))), strict=True))
        self._heads: dict[Individual, tuple[LogicalTable, Maker]] = {}

    def assertions(self) -> tuple[Assertion, ...]:
        self._check_vocabulary()
        for term, node in self._maps.items():
            with self._within(node):
                self._heads[term] = self._head(node)
        made = {term: self._assertions(node) for term, node in self._maps.items()}
        for term, own in made.items():
            if not own and term not in self._parents:
                cause = f'The triples map "{self._ids[term]}" has no rr:class or rr:predicateObjectMap, so no facts.'
                self.warnings.append(InputError(cause, line=self._maps[term].line))
        found = [assertion for own in made.values() for assertion in own]
        return tuple(replace(a, id=name) for a, name in zip(found, distinct([a.id for a in found]), strict=True))

    def _check_vocabulary(self) -> None:
        lines: dict[str, int] = {}
        for properties in self._graph.nodes.values():
            for iri in properties.keys() - _KNOWN - lines.keys():
                lines[iri] = min(properties[iri].values())
        for iri, line in sorted(lines.items(), key=lambda entry: entry[::-1]):
            for namespaces, language in _OTHER_LANGUAGES.items():
                # Some R2RML tools describe the database in D2RQ's words.
                if iri.startswith(namespaces) and (language == "RML" or not self._maps):
                    hint = "Winnow reads R2RML and Ontop's .obda."
                    raise InputError(f"This is {language} (<{iri}>), which is not supported.", line=line, hint=hint)
            if iri.startswith(RR):
                near = nearest(name := iri.removeprefix(RR), (known.removeprefix(RR) for known in _KNOWN))
                cause = f"rr:{name} is not part of R2RML, and is ignored." + f" Did you mean rr:{near}?" * bool(near)
                self.warnings.append(InputError(cause, line=line))
        if not self._maps and (self._graph.nodes or RR not in self._graph.prefixes.values()):
            hint = f"A mapping has triples maps, each with an rr:logicalTable, where rr: is <{RR}>."
            raise InputError("The file has no R2RML mapping.", hint=hint)

    @contextmanager
    def _within(self, node: Node) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            error.cause = f'In the triples map "{self._ids[node.term]}": {error.cause}'
            error.line = error.line or node.line
            # A misspelt property is the likely cause of a missing one.
            slips = [str(each) for each in self.warnings if "Did you mean" in each.cause]
            error.hint = error.hint or next((f"See {slip}" for slip in slips), None)
            raise

    def _nodes(self, owner: Node, name: str) -> list[Node]:
        return [self._checked(node) for node in owner.nodes(name)]

    def _checked(self, node: Node) -> Node:
        for iri in sorted(_KNOWN.intersection(self._graph.nodes.get(node.term, ())) - _ALLOWED[node.role]):
            name, place = iri.removeprefix(RR), f"an rr:{node.role}" if node.role else "a triples map"
            if name in _GRAPHS.split():
                self._check_graphs(node)
            self.warnings.append(node.error(f"rr:{name} has no meaning in {place}, and is ignored.", name))
        return node

    def _head(self, node: Node) -> tuple[LogicalTable, Maker]:
        self._checked(node)
        (table,) = self._nodes(node, node.which("logicalTable"))
        kind = table.which("tableName", "sqlQuery")
        if not (text := (table.string(kind) or "").strip()):
            raise table.error(f"The rr:{kind} is empty.", kind)
        if kind == "tableName" and not _TABLE_NAME.fullmatch(text):
            hint = 'Put a name with odd characters in quotes, as in "\\"my table\\"". A query is an rr:sqlQuery.'
            raise table.error(f"{text} is not the name of a table.", kind, hint)
        node.which("subjectMap", "subject")
        (subject,) = self._makers(node, "subject")
        return LogicalTable(text, kind == "tableName"), subject

    def _makers(self, node: Node, position: Position) -> list[Maker]:
        maps = (each for each in self._nodes(node, f"{position}Map") if not _is_referencing(each))
        constants = [constant(value, position, line) for value, line in node.values(position).items()]
        return constants + [term_map(each, position, self.warnings) for each in maps]

    def _check_graphs(self, node: Node) -> None:
        for name in _GRAPHS.split():
            if node.values(name) and any(graph != RR + "defaultGraph" for graph in self._makers(node, "graph")):
                refusal = named_graphs_refusal(f"rr:{name}")
                raise node.error(refusal.cause, name, refusal.hint)

    def _assertions(self, node: Node) -> list[Assertion]:
        (table, subject), name = self._heads[node.term], self._ids[node.term]
        with self._within(node):
            own, joined = [TripleMap(subject, TYPE, each) for each in self._classes(node)], []
            for pair in self._nodes(node, "predicateObjectMap"):
                self._check_graphs(pair)
                predicates = [checked_predicate(each) for each in self._makers(pair, "predicate")]
                objects = self._makers(pair, "object")
                references = list(filter(_is_referencing, pair.nodes("objectMap")))
                if not predicates or not (objects or references):
                    lacking = "object" if predicates else "predicate"
                    raise pair.error(f"An rr:predicateObjectMap has no rr:{lacking} or rr:{lacking}Map.")
                for reference in references:
                    parent, object_ = self._parent(reference, table)
                    if parent.joins:
                        triples = tuple(TripleMap(subject, each, of_parent(object_)) for each in predicates)
                        joined.append(Assertion(name, table, triples, parent, self._graph.line(reference.term)))
                    else:
                        objects.append(object_)
                own += [TripleMap(subject, *each) for each in product(predicates, objects)]
        return [Assertion(name, table, tuple(dict.fromkeys(own)), line=node.line)] * bool(own) + joined

    def _classes(self, node: Node) -> Iterator[str]:
        for subject_map in node.nodes("subjectMap"):
            self._check_graphs(subject_map)
            for value, line in subject_map.values("class").items():
                if not isinstance(value, str):
                    raise InputError("The value of rr:class must be an IRI.", line=line)
                yield value

    def _parent(self, reference: Node, child: LogicalTable) -> tuple[Parent, Maker]:
        name = "parentTriplesMap"
        if reference.values(name):
            reference.which(name, "constant", "column", "template")
        (parent,) = reference.nodes(reference.which(name))
        if parent.term not in self._maps:
            near = nearest(_id(parent.term), self._ids.values())
            cause = f'The rr:{name} "{_id(parent.term)}" is not a triples map of this file.'
            raise reference.error(cause, name, near and f'Did you mean "{near}"? Its whole IRI must be the same.')
        self._parents.add(parent.term)
        table, subject = self._heads[parent.term]
        joins = tuple((each.column("child"), each.column("parent")) for each in self._nodes(reference, "joinCondition"))
        if not joins and table.sql.split() != child.sql.split():
            cause = (
                f'The parent "{self._ids[parent.term]}" has another logical table, so an rr:joinCondition is needed.'
            )
            raise reference.error(cause, name)
        return Parent(table, joins), subject


def _is_referencing(node: Node) -> bool:
    return node.role == "objectMap" and bool(node.values("parentTriplesMap") or node.values("joinCondition"))


def _id(term: Individual) -> str:
    if not isinstance(term, str):
        return "TriplesMap"
    last = term.partition("#")[2] or term.rstrip("/#").rpartition("/")[2].removeprefix("urn:")
    return unquote(last) or term
