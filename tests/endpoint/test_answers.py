"""What an endpoint answers: to many at once, at its limits, and while the project changes."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from urllib.parse import urlsplit

import pytest
from SPARQLWrapper import JSON, SPARQLWrapper

from tests.support.endpoints import ENDLESS, HUGE, THINGS, ask, received, sent, values
from workbench import InputError, serve
from workbench.endpoint.server import QUERIES_AT_ONCE

CLIENTS = 20
PEOPLE = "SELECT ?x { ?x a :Person }"
IN_PYTHON = 'BIND (REPLACE(STR(?a), "t", "u") AS ?z) }'  # the database does not run this


@pytest.fixture
def running(monkeypatch):
    """Gives a queue that gets an item whenever the project starts to run a query."""

    def watch(project):
        started, query = SimpleQueue(), project.query
        monkeypatch.setattr(project, "query", lambda *given, **options: started.put(1) or query(*given, **options))
        return started

    return watch


def test_twenty_clients_at_once_each_get_their_own_answers(make_project, db):
    """Client n asks who shares a course within its class of n + 1. A shared witness is no shared course."""
    axioms = " ".join(f"SubClassOf(:C{n} some(:takes))" for n in range(CLIENTS))
    facts = " ".join(f":s{n}_{k} a :C{n} ." for n in range(CLIENTS) for k in range(n + 1))
    facts += " ".join(f":s{n}_0 :takes :c{n} . :s{n}_{n} :takes :c{n} ." for n in range(CLIENTS))
    endpoint, together = serve(make_project(axioms, facts, db), port=0), threading.Barrier(CLIENTS)

    def client(n):
        wrapper = SPARQLWrapper(endpoint.url, returnFormat=JSON)
        wrapper.setQuery(f"SELECT ?x ?y {{ ?x a :C{n} ; :takes ?c . ?y a :C{n} ; :takes ?c }}")
        wrapper.addParameter("strategy", ("filter", "split", "perfectref", "presto")[n % 4])
        together.wait(60)
        return [values(wrapper.queryAndConvert()) for _ in range(2)]

    with ThreadPoolExecutor(CLIENTS) as pool:
        for n, found in enumerate(pool.map(client, range(CLIENTS))):
            pairs = {*((k, k) for k in range(n + 1)), (0, n), (n, 0)}
            assert found == [sorted((f"s{n}_{x}", f"s{n}_{y}") for x, y in pairs)] * 2


def test_past_a_limit_there_is_an_error_and_no_row(make_project, db):
    url = serve(make_project("", THINGS, db), port=0, max_rows=60).url
    for query in (HUGE, "SELECT * { ?a a :T . ?b a :T " + IN_PYTHON, "CONSTRUCT { ?x a :T, :U } { ?x a :T }"):
        reply = ask(url, query)
        assert reply.status == 500 and reply.text.startswith("The result has more than the limit of 60 rows")
    for query in (ENDLESS, HUGE[:-1] + IN_PYTHON):
        assert ask(url, query, timeout=0.05)[::2] == (500, "Timed out after 0.05 s.\n")
    assert len(ask(url, "SELECT * { ?x a :T }").rows) == 60


def test_a_request_cannot_raise_the_time_out(school):
    with serve(school, port=0, timeout=0.1) as endpoint:
        assert ask(endpoint.url, ENDLESS, timeout=1000).text == "Timed out after 0.1 s.\n"


def test_a_large_result_arrives_whole(url):
    reply = ask(
        url,
        "SELECT * { ?a a :T . ?b a :T . ?c a :Person . ?d a :Person . ?e a :Person }",
        headers={"Accept": "text/csv"},
    )
    assert len(reply.text) > 5_000_000 and len(set(reply.text.splitlines())) == 1 + 60**2 * 3**3


def test_clients_that_leave_free_their_places(school, running):
    started = running(school)
    with serve(school, port=0, timeout=None) as endpoint:
        clients = [sent(endpoint.url, ENDLESS) for _ in range(QUERIES_AT_ONCE)]
        for _ in clients:
            started.get(timeout=60)
        for client in clients:
            client.close()
        assert len(ask(endpoint.url, PEOPLE).rows) == 3


def test_closing_the_project_stops_its_endpoint_and_the_running_query(make_project, running, school):
    started = running(project := make_project("", THINGS))
    endpoint = serve(project, port=0, timeout=None)
    client = sent(endpoint.url, ENDLESS)
    started.get(timeout=60)
    project.close()
    assert received(client)[::2] == (503, "The endpoint is stopping.\n")
    serve(school, port=urlsplit(endpoint.url).port).close()
    endpoint.close()
    with pytest.raises(InputError, match="closed"):
        serve(project, port=0)


def test_caveats_and_warnings_reach_the_client(url):
    whole = ask(url, PEOPLE).headers
    assert whole["Winnow-Complete"] == "true" and "Winnow-Caveats" not in whole and "Winnow-Warnings" not in whole
    doubtful = ask(url, "SELECT * { ?x :knows ?y }").headers
    assert doubtful["Winnow-Complete"] == "false" and "UnionOf" in json.loads(doubtful["Winnow-Caveats"])[0]
    assert "Stüdent" in json.loads(ask(url, "SELECT * { ?x a :Stüdent }").headers["Winnow-Warnings"])[0]


def test_many_long_caveats_fit_in_a_header(make_project):
    project = make_project(
        " ".join(f"SubClassOf(:{'関' * 300}{n} ObjectUnionOf(:A :B))" for n in range(40)), ":a :p :b ."
    )
    header = ask(serve(project, port=0).url, everything := "SELECT * { ?s ?p ?o }").headers["Winnow-Caveats"]
    *listed, more = json.loads(header)
    assert header.isascii() and len(header) <= 1_500 and "関" in listed[0]
    assert more == f"and {len(project.query(everything).caveats) - len(listed)} more"


def test_a_request_may_choose_otherwise_than_the_endpoint(school):
    with serve(school, port=0, ground=True) as endpoint:
        assert ask(endpoint.url, "SELECT ?x { ?x :takes ?c }").rows == [("ann",)]
        assert len(ask(endpoint.url, "SELECT ?x { ?x :takes ?c }", ground="false").rows) == 3


def test_inconsistent_data_is_refused_unless_a_tolerant_semantics_is_chosen(make_project):
    project = make_project("DisjointClasses(:Person :Cat)", ":ann a :Person . :tom a :Person, :Cat .")
    strict, tolerant = serve(project, port=0).url, serve(project, port=0, semantics="iar").url
    refusal = ask(strict, PEOPLE)
    assert refusal.status == 500 and all(word in refusal.text for word in ("inconsistent", "tom", "iar"))
    assert (reply := ask(tolerant, PEOPLE)).rows == [("ann",)] and reply.headers["Winnow-Semantics"] == "iar"
    assert ask(strict, PEOPLE, semantics="brave", marks="true").rows == [("ann", "sure"), ("tom", "possible")]


def test_each_answer_is_from_the_ontology_as_it_is_then(make_project):
    project = make_project("Declaration(Class(:Person))", " ".join(f":x{n} a :C{n} ." for n in range(5)))
    url, finished = serve(project, port=0).url, threading.Event()

    def keep_asking():
        seen = []
        while not finished.wait(0.01):
            seen.append(ask(url, PEOPLE).rows)
        return seen

    states = [[(f"x{k}",) for k in range(n)] for n in range(6)]
    with ThreadPoolExecutor(3) as pool:
        others = [pool.submit(keep_asking) for _ in range(3)]
        try:
            for n in range(5):
                project.edit(add=f":C{n} SubClassOf :Person")
                assert ask(url, PEOPLE).rows == states[n + 1]
        finally:
            finished.set()
        for other in others:
            assert (order := list(map(states.index, other.result()))) == sorted(order)


def test_a_broken_ontology_is_the_server_s_fault_until_it_is_mended(make_project):
    project = make_project("SubClassOf(:Student :Person)", ":ann a :Student .")
    url, text = serve(project, port=0).url, (file := project.ontology_file).read_text(encoding="utf-8")
    file.write_text(text.replace(":Person)", ":Person"), encoding="utf-8")
    assert (reply := ask(url, PEOPLE)).status == 503 and file.name in reply.text
    file.write_text(text, encoding="utf-8")
    assert ask(url, PEOPLE).rows == [("ann",)]
