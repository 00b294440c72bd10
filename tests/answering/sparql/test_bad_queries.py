"""Broken and oversized queries, from the text to the rows: an answer or a clear error, and nothing else."""

import subprocess
import sys
from contextlib import suppress
from random import Random

import pytest

from tests.support.shared import CORPUS, needs_shared
from workbench import InputError, Project
from workbench.formats.completion import complete_query
from workbench.formats.queries import parse_query, tokenize
from workbench.gui.widgets.syntax import query_colours

SAMPLES = [
    "SELECT DISTINCT ?x (COUNT(DISTINCT ?c) AS ?n) (GROUP_CONCAT(STR(?c); SEPARATOR=', ') AS ?all) { ?x a :Student ;"
    " :takesCourse ?c OPTIONAL { ?x :age ?a FILTER(?a >= 18 && ?a NOT IN (1, 2.5)) } }"
    " GROUP BY ?x HAVING (COUNT(*) > 0) ORDER BY DESC(?n) ?x LIMIT 5 OFFSET 0",
    "CONSTRUCT { ?x :met [ :in ?t ] } WHERE { ?x (:takesCourse/^:takesCourse)+|!a ?y ; a ?t ."
    " ?t rdfs:subClassOf* :Person MINUS { ?y ?p 21 } VALUES (?x ?z) { (:ann UNDEF) } }",
    "ASK { { SELECT ?x (AVG(?a * -2 / 3) AS ?m) { ?x :age ?a } GROUP BY ?x } UNION { ?x a [ owl:onProperty :age ;"
    " owl:minCardinality 1 ] } BIND(IF(BOUND(?m), xsd:integer(?m), SUBSTR('abc'@en, 2)) AS ?k)"
    " FILTER NOT EXISTS { ?x :age (1 ?k) } FILTER(REGEX(STR(?x), '[a-z]+$', 'i') || ?k < 1e3) }",
    "q(?x, ?t) <- ?t(?x), age(?x, ?a), ?a >= 21, ?x != ben\nq(?x, ?y) <- rdfs:subClassOf(?x, ?y)",
]


@pytest.fixture(scope="module")
def students():
    with Project.temporary(example="students") as project:
        yield project


@pytest.mark.parametrize("sample", SAMPLES)
def test_every_prefix_is_coloured_completed_and_parsed(students, sample):
    assert students.query(sample)
    with students.reading() as reading:
        for length in range(len(sample)):
            text = sample[:length]
            assert all(0 <= start < end <= length for start, end, _ in query_colours(text))
            assert complete_query(text, length, reading.names).start <= length
            try:
                parse_query(text, reading.names, reading)
            except InputError as error:
                assert error.line and 1 <= error.column <= length + 1


def test_a_mutated_query_runs_or_is_refused(students):
    random, ran = Random(4), 0
    samples = [list(tokenize(sample)) for sample in SAMPLES]
    every = [token for tokens in samples for token in tokens]
    for _ in range(800):
        tokens = list(random.choice(samples))
        for _ in range(random.randint(1, 2)):
            at = random.randrange(len(tokens))
            alike = [token for token in every if token.kind == tokens[at].kind]
            tokens[at : at + 1] = random.choice([[], [random.choice(every)], *([[random.choice(alike)]] * 3)])
        text = " ".join(token.text for token in tokens)
        with suppress(InputError):
            list(students.query(text, ground=random.random() < 0.3))
            students.matches(text)
            ran += 1
    assert ran > 50


def many(number, pattern, separator=" "):
    return separator.join(pattern.replace("#", str(index)).replace("@", str(index + 1)) for index in range(number))


TOO_LARGE = {
    "1,000,000 characters": "ASK {" + " " * 1_000_000 + "}",
    "200,000 tokens": "ASK { VALUES ?x {" + " 1" * 200_000 + "} }",
    "50 levels": "ASK " + "{ FILTER EXISTS " * 50_000,
    "100 operators": "ASK " + "{ FILTER(EXISTS " * 20 + "{}" + (" + 1" * 90 + ") }") * 20,
    "5,000 groups": "ASK { ?x " + many(20_000, ":age*", "/") + " ?y }",
    "1,000 triple patterns": "ASK { ?x :age (" + " 1" * 20_000 + ") }",
    "10,000,000 characters": f"ASK {{ BIND('ab' AS ?v0) {many(60, 'BIND(CONCAT(?v#, ?v#) AS ?v@)')} }}",
    "100,000,000 characters": f"ASK {{ BIND('ab' AS ?v0) {many(22, 'BIND(CONCAT(?v#, ?v#) AS ?v@)')}"
    f" {many(500, 'BIND(UCASE(?v22) AS ?w#)')} }}",
    "too many solutions": f"ASK {{ BIND(RAND() AS ?r) {many(40, 'VALUES ?v# { 1 2 3 }')} }}",
}
UNDER_A_CAP = """
import pathlib, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from workbench import Project, WinnowError
with Project.temporary(example="students") as project:
    for file in sys.argv[1:]:
        try:
            print(project.query(file).count())
        except WinnowError as error:
            print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_limits_hold_under_a_memory_cap(tmp_path):
    files = [tmp_path / f"{number}.rq" for number in range(len(TOO_LARGE))]
    for file, text in zip(files, TOO_LARGE.values(), strict=True):
        file.write_text(text)
    done = subprocess.run([sys.executable, "-c", UNDER_A_CAP, *files], capture_output=True, text=True)
    assert done.stderr == ""
    for words, line in zip(TOO_LARGE, done.stdout.splitlines(), strict=True):
        assert words in line


@pytest.mark.parametrize(
    "body",
    [
        many(70, "OPTIONAL { ?x :age ?v# }"),
        many(48, "OPTIONAL { ?x :age ?v") + "}" * 48,
        many(48, "FILTER EXISTS { ?x :age ?v# FILTER(?v# >= ?a)") + "}" * 48,
        f"FILTER({many(2_000, '?a = #', '||')})",
        many(300, "FILTER(?a != -#)"),
        f"VALUES ?a {{ {many(12_000, '#')} }}",
        many(80, "{ ?x :age ?v# FILTER(?v# = ?a || BOUND(?x)) }"),
    ],
    ids=range(7),
)
def test_a_query_that_is_too_large_for_one_statement_runs_all_the_same(make_project, db, body):
    project = make_project("", ":a :age 21 . :b :age 23 .", db)
    assert project.query(f"SELECT ?x {{ ?x :age ?a {body} }}").count() == 2


@needs_shared
def test_the_npd_queries(tmp_path):
    """The benchmark has no rows, so one licensee is added."""
    (data := tmp_path / "licence.ttl").write_text(
        "@prefix : <http://sws.ifi.uio.no/vocab/npd-v2#> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .\n"
        "<urn:licence> a :ProductionLicence . [] a :ProductionLicenceLicensee ; :licenseeInterest 12.5 ;\n"
        ':dateLicenseeValidFrom "1985-01-01"^^xsd:date ; :licenseeForLicence <urn:licence> .'
    )
    with Project.temporary(CORPUS / "npd/npd-v2-ql.owl.gz", data) as project:
        results = {file.stem: project.query(file) for file in sorted(CORPUS.glob("npd/queries/*.rq"))}
        assert len(results) == 31
        assert [[*map(str, row)] for name in ("01", "15") for row in results[name]] == [
            ["urn:licence", "12.5", "1985-01-01"],
            ["urn:licence", "12.5"],
        ]
