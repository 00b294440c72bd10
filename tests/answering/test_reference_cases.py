"""Cases whose answers were worked out elsewhere, under each strategy and on both databases."""

import csv
import gzip
import json
from collections import defaultdict
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pyoxigraph
import pytest

from tests.support.sampling import IS_THOROUGH, share
from tests.support.shared import CASES, CORPUS, needs_shared
from tests.support.texts import ALL_STRATEGIES, STRATEGIES, answers
from workbench import Project

pytestmark = needs_shared


def read_cases(name):
    return [json.loads(line) for line in (CASES / name).read_text(encoding="utf-8").splitlines()]


@pytest.mark.sampled
@pytest.mark.parametrize("part", range(6))
def test_certain_answers(part, db, tmp_path):
    cases = read_cases("certain-answers.jsonl")
    assert len(cases) == 300
    # A union of a thousand joins takes the other databases a minute to plan.
    strategies = ALL_STRATEGIES if db == "sqlite" or IS_THOROUGH else (*STRATEGIES, "presto")
    for case in cases[part::6]:
        (tmp_path / "case.ofn").write_text(case["ontology"], encoding="utf-8")
        (tmp_path / "case.ttl").write_text(case["data"], encoding="utf-8")
        with Project.temporary(tmp_path / "case.ofn", [tmp_path / "case.ttl"], db) as project:
            found = answers(project, case["query"], strategies)
            assert found == {tuple(row) for row in case["answers"]}, case["name"]


def ontop_tests():
    """Each ontology with its queries and their result files."""
    tests = defaultdict(list)
    for manifest in sorted((CORPUS / "ontop/completeness").glob("*/manifest*.ttl")):
        store = pyoxigraph.Store()
        store.load(path=manifest, base_iri=manifest.as_uri())
        for row in store.query(
            "PREFIX mf: <http://obda.org/quest/tests/test-manifest#> PREFIX qt: <http://obda.org/quest/tests/test-query#>"
            "SELECT ?o ?q ?r { [] mf:action [ qt:ontology ?o ; qt:query ?q ] ; mf:result ?r } ORDER BY ?q"
        ):
            ontology, query, result = (Path(url2pathname(urlparse(term.value).path)) for term in row)
            tests[ontology].append((query, result))
    return tests


def expected_rows(file, variables):
    results = pyoxigraph.parse_query_results(path=file, format=pyoxigraph.QueryResultsFormat.XML)
    if isinstance(results, pyoxigraph.QueryBoolean):
        return [()] if results else []
    return sorted({tuple(solution[variable].value for variable in variables) for solution in results})


def test_ontop_completeness_suite(db):
    suite = ontop_tests()
    assert sum(map(len, suite.values())) == 637
    for ontology, tests in share(db, suite.items()):
        with Project.temporary(ontology, db=db) as project:
            for query, expected in tests:
                for strategy in ALL_STRATEGIES:
                    result = project.query(query, strategy)
                    assert sorted(result) == expected_rows(expected, result.variables), (query, strategy)
                    assert result.complete


def test_lubm_ex_counts(db):
    corpus = CORPUS / "lubm-ex"
    with Project.temporary(corpus / "eugen/ontologies/lubm-ex-20.owl", [corpus / "data-uni1"], db) as project:
        cases = read_cases("lubm-ex-answers.jsonl")
        assert len(cases) == 15
        for case in cases:
            for strategy in ALL_STRATEGIES if db == "sqlite" or IS_THOROUGH else (*STRATEGIES, "presto"):
                result = project.query(case["query"], strategy)
                assert (result.count(), result.caveats) == (case["answers"], []), (case["name"], strategy)
            assert len(set(project.query(case["query"], ground=True))) == case["answers_from_named_matches_only"]


def test_the_original_lubm_gives_the_reference_answers(db):
    if db != "sqlite" and not IS_THOROUGH:
        pytest.skip("the thorough run loads it into every database")
    corpus = CORPUS / "lubm"
    with Project.temporary(corpus / "univ-bench.owl", [corpus / "data"], db) as project:
        for number in range(1, 15):
            (file,) = (corpus / "answers").glob(f"answers_query{number}.csv*")
            with (gzip.open if file.suffix == ".gz" else open)(file, "rt", encoding="utf-8") as lines:
                _, *expected = map(tuple, filter(None, csv.reader(lines)))
            result = project.query(corpus / f"queries/q{number}.rq")
            assert (sorted(tuple(map(str, row)) for row in result), result.caveats) == (sorted(expected), []), number
