"""The SPARQL 1.1 Protocol, as clients speak it."""

import json
import os
import shutil
import subprocess
from urllib.parse import urlencode

import pytest
from pyoxigraph import RdfFormat, parse
from SPARQLWrapper import CSV, GET, JSON, POST, POSTDIRECTLY, TSV, TURTLE, URLENCODED, XML, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

from tests.support.endpoints import ask, values
from tests.support.texts import NS
from workbench.endpoint.operation import MAX_BODY_BYTES

TAKERS = "SELECT ?x { ?x :takes [] } ORDER BY ?x"  # two of them only by the ontology
ALL_THREE = [("ann",), ("bob",), ("cho",)]
NAMED = 'SELECT ?x ?name { ?x :name ?name FILTER (?name = "Änn ☃"@de && 1 + 1 = 2) }'
GRAPH = "CONSTRUCT WHERE { ?x a :Person }"
AS_JSON, AS_XML = "application/sparql-results+json", "application/sparql-results+xml"
DIRECT, FORM = "application/sparql-query", "application/x-www-form-urlencoded"


def wrapped(url, query, format_):
    client = SPARQLWrapper(url, returnFormat=format_)
    client.setQuery(query)
    return client


def posting(body, content_type, **headers):
    return {
        "method": "POST",
        "body": body,
        "headers": headers | ({"Content-Type": content_type} if content_type else {}),
    }


@pytest.mark.parametrize(("method", "manner"), [(GET, URLENCODED), (POST, URLENCODED), (POST, POSTDIRECTLY)])
def test_sparqlwrapper_asks_in_each_way(url, method, manner):
    client = wrapped(url, NAMED, JSON)
    client.setMethod(method)
    client.setRequestMethod(manner)
    assert values(client.queryAndConvert()) == [("ann", "Änn ☃")]


@pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::DeprecationWarning")
def test_sparqlwrapper_gets_each_format_that_it_asks_for(url):
    iris = [NS + name for (name,) in ALL_THREE]
    assert wrapped(url, TAKERS, CSV).queryAndConvert().decode().split("\r\n") == ["x", *iris, ""]
    assert wrapped(url, TAKERS, TSV).queryAndConvert().decode().split() == ["?x", *(f"<{iri}>" for iri in iris)]
    assert [n.firstChild.data for n in wrapped(url, TAKERS, XML).queryAndConvert().getElementsByTagName("uri")] == iris
    assert wrapped(url, "ASK { :bob :takes [] }", JSON).queryAndConvert()["boolean"] is True
    assert wrapped(url, "ASK { :logic a :Person }", JSON).queryAndConvert()["boolean"] is False
    assert sorted(map(str, wrapped(url, GRAPH, XML).queryAndConvert().subjects())) == iris
    assert len(list(parse(wrapped(url, GRAPH, TURTLE).queryAndConvert(), RdfFormat.TURTLE))) == 3


def test_a_bad_query_gets_400_with_its_place_and_cause(url):
    with pytest.raises(QueryBadFormed, match=r"line 2, column 8: .*nope"):
        wrapped(url, "SELECT ?x {\n  ?x a nope:Student }", JSON).query()


@pytest.mark.skipif(not shutil.which("curl") and not os.environ.get("CI"), reason="curl is not installed")
def test_curl(url, tmp_path):
    def curl(*arguments):
        return subprocess.run(
            ["curl", "-qsS", url, *arguments], capture_output=True, encoding="utf-8", check=True
        ).stdout

    (file := tmp_path / "q.rq").write_text(f"\ufeff{TAKERS}", encoding="utf-8")
    assert values(json.loads(curl("--get", "--data-urlencode", f"query={TAKERS}"))) == ALL_THREE
    assert values(json.loads(curl("--data-urlencode", f"query@{file}"))) == ALL_THREE
    direct = "-H", f"Content-Type: {DIRECT}", "--data-binary", f"@{file}"
    assert curl(*direct, "-H", "Accept: text/csv", "-H", "Transfer-Encoding: chunked").split()[1] == NS + "ann"
    failed = curl("--data-urlencode", "query=SELECT ?x {", "--write-out", "%{http_code}")
    assert "line 1, column" in failed and failed.endswith("400")


@pytest.mark.parametrize(
    ("query", "accept", "media_type"),
    [
        (TAKERS, "", AS_JSON),
        (TAKERS, "application/json", AS_JSON),
        (TAKERS, f"{AS_JSON};q=0.4, text/csv;q=0.5, {AS_XML};q=0.3", "text/csv"),
        (TAKERS, f"{AS_JSON};q=0, */*", AS_XML),
        (TAKERS, f"{AS_JSON};q=0, application/json, text/csv;q=0.1", "text/csv"),
        (TAKERS, "text/*, text/csv;q=0.5", "text/tab-separated-values"),
        (TAKERS, "*/*, Text/CSV; charset=UTF-8", "text/csv"),
        (TAKERS, "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", AS_XML),
        (TAKERS, "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", AS_JSON),
        (GRAPH, "*/*", "text/turtle"),
        (GRAPH, f"{AS_JSON}, application/n-triples;q=0.2", "application/n-triples"),
        (GRAPH, "text/turtle;q=0.9, application/rdf+xml", "application/rdf+xml"),
    ],
)
def test_negotiation(url, query, accept, media_type):
    reply = ask(url, query, headers={"Accept": accept})
    assert (reply.status, reply.media_type) == (200, media_type) and "Accept" in reply.headers["Vary"]
    if query == GRAPH:
        assert len(list(parse(reply.text, RdfFormat.from_media_type(media_type)))) == 3


REFUSALS = {
    "rows as a graph": (406, "text/csv", {"query": TAKERS, "headers": {"Accept": "text/turtle"}}),
    "a graph as rows": (406, "text/turtle", {"query": GRAPH, "headers": {"Accept": AS_JSON}}),
    "not for XML": (406, "XML", {"query": "SELECT * { ?x :bell ?y }", "headers": {"Accept": AS_XML}}),
    "PUT": (405, "GET or POST", {"query": TAKERS, "method": "PUT"}),
    "another path": (404, "/sparql", {"query": TAKERS, "path": "/update"}),
    "another type": (415, "text/plain", posting(TAKERS, "text/plain")),
    "no type": (415, "missing", posting(TAKERS, None)),
    "UTF-16": (415, "UTF-8", posting(TAKERS.encode("utf-16"), f"{DIRECT}; charset=UTF-16")),
    "packed": (415, "gzip", posting(TAKERS, DIRECT, **{"Content-Encoding": "gzip"})),
    "too long": (413, "10,000,000 bytes", posting(" " * (MAX_BODY_BYTES + 1), DIRECT)),
    "Latin-1": (400, "UTF-8", posting('ASK { ?x :name "Ä" }'.encode("latin-1"), DIRECT)),
    "Latin-1 in a form": (
        400,
        "UTF-8",
        posting(urlencode({"query": 'ASK { ?x :name "Ä" }'}, encoding="latin-1"), FORM),
    ),
    "no query": (400, "no query", {"qeury": TAKERS}),
    "a bare query as a form": (400, DIRECT, posting(TAKERS, FORM)),
    "an empty query": (400, "query", {"query": ""}),
    "two queries": (400, "query 2 times", {"query": [TAKERS, GRAPH]}),
    "one in the URL and one posted": (400, "query 2 times", {"query": GRAPH, **posting(TAKERS, DIRECT)}),
    "a default graph": (400, "default-graph-uri", {"query": TAKERS, "default-graph-uri": NS}),
    "a named graph": (400, "named-graph-uri", {"named-graph-uri": NS, **posting(TAKERS, DIRECT)}),
    "FROM": (400, "FROM", {"query": "SELECT * FROM :g { ?s ?p ?o }"}),
    "an update": (403, "read-only", posting("CLEAR ALL", "application/sparql-update")),
    "an update in a form": (403, "read-only", posting("update=CLEAR+ALL", FORM)),
    "an update as a query": (400, "only reads", {"query": "INSERT DATA { :dev a :Student }"}),
    "a strategy": (400, "presto", {"query": TAKERS, "strategy": "fast"}),
    "a semantics": (400, "brave", {"query": TAKERS, "semantics": "bold"}),
    "a flag": (400, "true or false", {"query": TAKERS, "ground": "maybe"}),
    "a time-out": (400, "seconds", {"query": TAKERS, "timeout": "soon"}),
    "a time-out that is no number": (400, "seconds", {"query": TAKERS, "timeout": "nan"}),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_refusal_says_why(url, case):
    status, cause, request = REFUSALS[case]
    reply = ask(url, **request)
    assert (reply.status, reply.media_type) == (status, "text/plain") and cause in reply.text
    assert reply.headers["Allow"] == "GET, HEAD, POST, OPTIONS"


def test_a_query_is_never_a_file_or_a_saved_query(school, url):
    file = school.save_query("takers", TAKERS)
    assert school.query("takers").count() == school.query(str(file)).count() == 3
    for text in ("takers", "takerz", str(file)):
        reply = ask(url, text)
        assert reply.status == 400 and reply.text.startswith("query, line 1, column") and "saved" not in reply.text


def test_what_clients_also_send_is_answered(url):
    for extra in ({"path": "/"}, {"path": "/sparql/"}, {"default-graph-uri": "", "timeout": "", "format": "json"}):
        assert ask(url, TAKERS, **extra).rows == ALL_THREE
    assert ask(url, "q(?x) <- takes(?x, ?c)").rows == ALL_THREE


def test_a_select_with_no_variable_gives_rows_and_not_a_boolean(url):
    assert ask(url, "PREFIX select: <urn:x:> SELECT * { :ann a :Person }").rows == [()]
    assert ask(url, "SELECT * { :logic a :Person }").rows == []
    assert json.loads(ask(url, "# SELECT\nASK { { SELECT * { :ann a :Person } } }").text)["boolean"] is True


def test_head_and_options(url):
    head, get = ask(url, NAMED, method="HEAD"), ask(url, NAMED)
    assert head.status == 200 and int(head.headers["Content-Length"]) == len(get.text.encode())
    options = ask(url, method="OPTIONS")
    assert options.status == 204 and "POST" in options.headers["Allow"]


def test_with_no_query_it_describes_itself(url):
    said = {
        (each.predicate.value.rpartition("#")[2], each.object.value) for each in parse(ask(url).text, RdfFormat.TURTLE)
    }
    assert {("endpoint", url), ("resultFormat", "http://www.w3.org/ns/formats/SPARQL_Results_CSV")} <= said
    for page in (ask(url, path="/"), ask(url, headers={"Accept": "text/html,application/xml;q=0.9,*/*;q=0.8"})):
        assert page.media_type == "text/plain" and f"curl {url}" in page.text
