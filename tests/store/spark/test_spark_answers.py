"""Winnow as a whole on the cluster."""

import gzip
import json
from collections import Counter
from contextlib import closing
from pathlib import Path
from random import Random

import pyoxigraph
import pytest

from tests.support.random_cases import functional, random_case, reflexivity, rule, turtle
from tests.support.sampling import IS_THOROUGH
from tests.support.shared import CASES, CORPUS, needs_shared
from tests.support.texts import answers
from workbench import Progress, Project
from workbench.reasoning.filter import Reason
from workbench.store.databases import locate

pytestmark = pytest.mark.xdist_group("spark")


@needs_shared
def test_lubm_ex_counts_with_both_workers_doing_tasks(cluster, tmp_path):
    corpus, before = CORPUS / "lubm-ex", cluster.tasks_by_worker()
    # As one file it is large enough for the cluster to number its terms.
    with (data := tmp_path / "uni1.nt").open("wb") as out:
        for file in sorted((corpus / "data-uni1").iterdir()):
            triples = pyoxigraph.parse(gzip.decompress(file.read_bytes()), pyoxigraph.RdfFormat.RDF_XML)
            pyoxigraph.serialize(triples, out, pyoxigraph.RdfFormat.N_TRIPLES)
    cases = [json.loads(line) for line in (CASES / "lubm-ex-answers.jsonl").read_text(encoding="utf-8").splitlines()]
    assert len(cases) == 15
    with Project.temporary(corpus / "eugen/ontologies/lubm-ex-20.owl", [data], cluster.url) as project:
        loaded = cluster.tasks_by_worker()
        for case in cases:
            result = project.query(case["query"])
            assert (result.count(), result.caveats) == (case["answers"], []), case["name"]
        asked = cluster.tasks_by_worker()
    assert set(loaded - before) == set(asked - loaded) == {"worker-1", "worker-2"}


QUERIES = [
    "SELECT ?x ?age { ?x a :Student OPTIONAL { ?x :age ?age FILTER(?age > 20) } } ORDER BY DESC(?age) ?x",
    "SELECT ?x ?p ?y { ?x ?p ?y } ORDER BY DESC(?y) ?x ?p LIMIT 5 OFFSET 1",
    "SELECT ?x ?n { ?x :age ?n FILTER NOT EXISTS { ?y :age ?m FILTER(?m > ?n) } } ORDER BY ?x OFFSET 0",
    "SELECT ?c (COUNT(*) AS ?n) { ?x :takesCourse ?c MINUS { ?x :age 1 } } GROUP BY ?c ORDER BY ?c",
]


def everything(project, folder):
    project.export(folder / "inferred.nt", "inferred")
    return (
        [set(project.query("classmates", strategy)) for strategy in ("filter", "perfectref", "presto")],
        [list(project.query(text)) for text in QUERIES],
        Counter(project.facts(containing="AN")),
        sorted((folder / "inferred.nt").read_text(encoding="utf-8").splitlines()),
        project.check().consistent,
    )


def test_a_project_moves_there_and_back_and_answers_alike(cluster, tmp_path):
    with Project.create(tmp_path / "p", example="students") as project:
        expected = everything(project, tmp_path)
        assert all(expected) and all(expected[1])
        project.move_to(cluster.url)
        assert everything(project, tmp_path) == expected
        project.move_to("sqlite")
        assert everything(project, tmp_path) == expected
    assert not list(cluster.folder.glob("warehouse/*"))


def test_inconsistent_data_is_answered_and_explained(cluster):
    with Project.temporary(example="wine", db=cluster.url) as project:
        assert project.query("wines", semantics="brave").marks == {"sure": 2, "likely": 0, "possible": 1}
        assert project.why("wines", "guinness", semantics="brave").conflicts


@pytest.mark.skipif(not IS_THOROUGH, reason="each round of the rules is a job on the cluster")
def test_horn_rules_and_equality(cluster, make_project):
    axioms = "TransitiveObjectProperty(:in) SubClassOf(ObjectIntersectionOf(:A some(:in :B)) some(:p))"
    project = make_project(
        axioms, ":a a :A ; :in :b ; owl:sameAs :e . :c :in :d ; owl:sameAs :b . :d a :B .", cluster.url
    )
    rows = answers(project, "q(?x, ?y) <- p(?x, ?z), p(?y, ?z)", ["auto"])
    assert rows == {(one, other) for one in "ae" for other in "ae"}


def test_the_function_on_the_workers_decides_as_the_filter_does(cluster, make_project):
    hard = []  # matches that have an edge between witnesses
    for seed in range(30):
        case = random_case(Random(seed), extras=[reflexivity] * (seed % 2))
        if not (project := make_project(functional(case.axioms), turtle(case.facts))).status().consistent:
            continue
        for _, atoms in case.queries:
            judged = project.matches(rule([], atoms)).judged
            verdicts = {
                tuple(match): rejection and rejection.reason
                for filter_, match, rejection in judged
                if any(match[s] < 0 and match[t] < 0 for _, s, t in filter_.role_atoms)
            }
            if len(set(verdicts.values())) > 1:
                hard.append((judged[0][0], verdicts))
    assert {reason for _, verdicts in hard for reason in verdicts.values()} == {None, Reason.FORK, Reason.CYCLE}
    with closing(locate(cluster.url).open(Path, "winnow_test")) as spark, spark.reading(Progress()) as connection:
        for filter_, verdicts in hard:
            spark.install_filter(connection, "f", filter_)
            terms = ", ".join(f"m{index}" for index in range(len(filter_.terms)))
            sql = f"SELECT * FROM VALUES {', '.join(map(str, verdicts))} AS t({terms}) WHERE f({terms})"
            genuine = {match for match, reason in verdicts.items() if not reason}
            assert set(map(tuple, connection.exec_driver_sql(sql))) == genuine, filter_.atoms
