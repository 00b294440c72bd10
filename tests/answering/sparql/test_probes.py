"""A pattern that has two ends given, or fans out from one, is looked up for each row and never computed whole."""

from collections import Counter

import pytest

from tests.answering.sparql.test_random_sparql import run
from workbench.answering.sparql import probes

AXIOMS = "SubClassOf(:Member some(:in :Club)) SubObjectPropertyOf(:leads :in)"
FACTS = """
:a :knows :b, :c, :a ; :in :x, :y ; :age 3 . :b :in :x ; :leads :y ; :knows :d ; :age 3.0 . :c :in :z ; :age 4 .
:d a :Member ; :knows :d, :a . :e :knows :e . :x a :Club .
"""
PATTERNS = [
    "?s :in ?c . ?o :in ?c",
    "?s :in ?c . ?o :in ?c . ?c a :Club",
    "?s :in ?c . ?o :in ?c FILTER(?c != :x)",
    "?s :in ?c . ?o :leads ?d",
    "?s :age ?m . ?o :age ?n FILTER(?m = ?n)",
    "?s :in ?c . ?o :in ?c FILTER(?s != ?o && !BOUND(?none))",
    "?s :in ?c . ?o :in ?c FILTER NOT EXISTS { ?o :leads ?c }",
    "{ ?s :in ?c . ?o :leads ?c } UNION { ?o :knows ?s }",
    "{ ?s :in ?c . ?o :leads ?c } UNION { ?s :age 4 }",
    "?s :in ?c . ?o :none ?c",
    "?s :in ?c . ?other :in ?c FILTER(?other != ?s)",
    "?s :in ?c . ?other :in ?c . ?other :knows ?third",
    "?o :knows ?s",
]
FORMS = [
    "SELECT ?s ?o {{ ?s :knows ?o FILTER EXISTS {{ {} }} }}",
    "SELECT ?s ?o {{ ?s :knows ?o FILTER NOT EXISTS {{ {} }} }}",
    "SELECT ?s ?o {{ ?s :knows ?o MINUS {{ {} }} }}",
    "SELECT ?s ?o ?c {{ ?s :knows ?o OPTIONAL {{ {} }} }}",
    "SELECT ?s (COUNT(*) AS ?rows) {{ ?s :knows ?o, ?again OPTIONAL {{ {} }} }} GROUP BY ?s",
    "SELECT ?s ?o {{ ?s :knows ?any OPTIONAL {{ ?any :knows ?o }} FILTER NOT EXISTS {{ {} }} }}",
]


@pytest.mark.parametrize("ground", [False, True])
def test_probes_agree_with_python(make_project, db, ground, monkeypatch):
    monkeypatch.setattr(probes, "_FAN_OUT", 0)  # so few facts never would
    project = make_project(AXIOMS, FACTS, db)
    for text in (form.format(pattern) for form in FORMS for pattern in PATTERNS):
        in_sql, in_python = (Counter(run(project, text, ground, only)[0]) for only in (False, True))
        assert in_sql == in_python, text


@pytest.mark.parametrize(
    "query",
    [
        *(form.format(PATTERNS[index]) for form in FORMS[:4] for index in (0, 2, -1)),
        FORMS[0].format("?s :in ?c . ?other :in ?c FILTER(?other != ?s)"),
        "SELECT (COUNT(*) AS ?n) { ?s :knows ?o FILTER NOT EXISTS { ?s :in ?c . ?other :in ?c . ?other :knows ?k } }",
        "SELECT ?other { :m1 :knows ?s OPTIONAL { ?s :in ?c . ?other :in ?c } }",
    ],
)
def test_the_work_grows_with_the_rows_and_not_with_their_square(make_project, query):
    size = 600
    project = make_project(AXIOMS, " ".join(f":m{n} :in :y ; :knows :m{(n + 1) % size} ." for n in range(size)))
    sql, thousands_of_steps = project.plan(query).sql, []
    with project.reading() as reading:
        connection = reading.connection.connection.driver_connection
        connection.set_progress_handler(lambda: thousands_of_steps.append(1), 1000)
        connection.execute(sql).fetchall()
        connection.set_progress_handler(None, 0)
    assert 0 < len(thousands_of_steps) * 1000 < size * size / 2
