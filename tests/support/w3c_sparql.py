"""The W3C's SPARQL evaluation tests: their manifests, and their expected results, read by pyoxigraph."""

from collections import Counter, defaultdict
from typing import NamedTuple

import pyoxigraph as ox

from tests.support.shared import CORPUS
from workbench import BlankNode, Literal

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_SYNTAXES = {".ttl": ox.RdfFormat.TURTLE, ".rdf": ox.RdfFormat.RDF_XML}


class Case(NamedTuple):
    name: str
    query: object
    data: tuple
    result: object  # None if the query must be refused
    has_named_graphs: bool
    is_lax: bool  # REDUCED may keep any number of duplicates
    regimes: frozenset  # with the profiles


def _term(node):
    if isinstance(node, ox.Literal):
        return Literal(node.value, node.datatype.value, node.language)
    return BlankNode(node.value) if isinstance(node, ox.BlankNode) else node.value


def _triples(file):
    quads = ox.parse(path=file, format=_SYNTAXES[file.suffix], base_iri=f"file:///{file.name}")
    return [tuple(map(_term, quad.triple)) for quad in quads]


def _local(iri):
    return iri.rpartition("#")[2]


class _Graph:
    """Properties go by their local names."""

    def __init__(self, triples):
        self.about = defaultdict(lambda: defaultdict(list))
        for subject, predicate, value in triples:
            self.about[subject][_local(predicate)].append(value)

    def members(self, node):
        while isinstance(node, BlankNode):
            yield self.about[node]["first"][0]
            node = self.about[node]["rest"][0]
        if node != _RDF + "nil":
            yield node

    def of_type(self, name):
        return [node for node, own in list(self.about.items()) if name in map(_local, own["type"])]


def cases():
    for manifest in sorted((CORPUS / "w3c").glob("sparql1*/*/manifest.ttl")):
        graph, folder = _Graph(_triples(manifest)), manifest.parent
        for node in graph.members(graph.about[graph.of_type("Manifest")[0]]["entries"][0]):
            test = graph.about[node]
            action = graph.about[test["action"][0]]
            query, data, result = (
                [folder / iri.removeprefix("file:///") for iri in iris]
                for iris in (action["query"] or test["action"], action["data"], test["result"])
            )
            marks = (*action["entailmentRegime"], *action["EntailmentProfile"])
            yield Case(
                f"{folder.name}/{_local(node)}",
                query[0],
                tuple(data),
                result[0] if result else None,
                bool(action["graphData"]),
                bool(test["resultCardinality"]),
                frozenset(iri.rpartition("/")[2] for mark in marks for iri in graph.members(mark)),
            )


def expected(file):
    """A Boolean, or the solutions in their order. A graph's are its triples."""
    if file.suffix not in _SYNTAXES:
        found = ox.parse_query_results(path=file)
        if isinstance(found, ox.QueryBoolean):
            return bool(found)
        names = [variable.value for variable in found.variables]
        return [{name: _term(row[name]) for name in names if row[name] is not None} for row in found]
    graph = _Graph(triples := _triples(file))
    if not (sets := graph.of_type("ResultSet")):
        return [dict(zip(("subject", "predicate", "object"), triple, strict=True)) for triple in triples]
    if boolean := graph.about[sets[0]]["boolean"]:
        return str(boolean[0]) == "true"
    rows = sorted(map(graph.about.__getitem__, graph.about[sets[0]]["solution"]), key=_index)
    bindings = [[graph.about[node] for node in row["binding"]] for row in rows]
    return [{str(each["variable"][0]): each["value"][0] for each in row} for row in bindings]


def _index(row):
    return int(str(row["index"][0])) if row["index"] else 0


def are_same(rows, others, is_ordered):
    """Up to the labels of blank nodes."""

    def shape(row):
        return frozenset((name, None if isinstance(term, BlankNode) else term) for name, term in row.items())

    def pairs_up(rest, candidates, labels):
        if not rest:
            return True
        for index, other in enumerate(candidates[:1] if is_ordered else candidates):
            if shape(other) == shape(rest[0]):
                more = labels | {(term, other[name]) for name, term in rest[0].items() if isinstance(term, BlankNode)}
                is_one_to_one = len(more) == len(dict(more)) == len({label for _, label in more})
                if is_one_to_one and pairs_up(rest[1:], candidates[:index] + candidates[index + 1 :], more):
                    return True
        return False

    return Counter(map(shape, rows)) == Counter(map(shape, others)) and pairs_up(rows, others, set())
