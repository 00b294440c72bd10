import mmap
import re

import pytest

from tests.support.texts import singles
from workbench.answering import result, spool
from workbench.store import known_terms
from workbench.store.databases import sqlite

AXIOMS = """SubClassOf(:A some(:r :B)) SubClassOf(:B :C) ObjectPropertyDomain(:r :D) ObjectPropertyRange(:r :E)
SubObjectPropertyOf(:s :r) Declaration(AnnotationProperty(:note)) Declaration(DataProperty(:age))"""


@pytest.mark.parametrize(
    ("query", "atoms"),
    [
        ("q(?x) <- B(?x), C(?x), owl:Thing(?x)", ["B(?x)"]),
        ("q(?x, ?y) <- D(?x), s(?x, ?y), E(?y)", ["s(?x, ?y)"]),
        ("q(?x) <- A(?x), r(?x, ?y), E(?y)", ["A(?x)"]),
        ("q(?x, ?y) <- A(?x), r(?x, ?y)", ["A(?x)", "r(?x, ?y)"]),
    ],
)
def test_what_the_ontology_implies_is_not_joined(make_project, query, atoms):
    plan = make_project(AXIOMS, ":a a :A ; :s :b . :b a :B .").plan(query).plan
    assert [line.strip() for line in plan.splitlines() if line.startswith("  ") and line.endswith(")")] == atoms


def test_a_class_stays_where_an_edge_may_lead_to_something_that_is_no_individual(make_project, tmp_path):
    project = make_project(AXIOMS, ':a :r :b ; :age 3 . :B :note "a class" .')
    assert singles(project, "q(?y) <- r(?x, ?y), E(?y)") == {"b"}
    (file := tmp_path / "stray.nt").write_text('<http://ex.org/a> <http://ex.org/s> "stray" .')
    for _ in ("once it is added", "once all is completed again"):
        project.import_files(file)
        assert singles(project, "q(?y) <- r(?x, ?y), E(?y)") == {"b"}
        project = make_project(AXIOMS, ':a :r :b ; :s "stray" ; :age 3 . :B :note "a class" .')
    assert singles(project, "q(?x) <- note(?x, ?y), owl:Thing(?x)") == set()
    assert singles(project, "q(?y) <- age(?x, ?y), owl:Thing(?y)") == set()


def test_a_query_that_no_individual_fits_is_not_run_until_one_does(make_project):
    project, query = make_project(AXIOMS, ":a a :A . :b a :B ; :s :c ."), "q(?x, ?y) <- A(?x), r(?x, ?y)"
    assert "the database is not asked" in project.query(query).plan
    assert singles(project, "q(?x) <- A(?x), r(?x, ?y), C(?y)") == {"a"}  # a witness will do
    project.edit_facts(add=["s(a, c)"])
    assert project.query(query).count() == 1


def test_rows_are_the_same_however_they_are_paged(make_project, monkeypatch):
    facts = " ".join(f":x{n} :r :y{n % 3} ." for n in range(11))
    project, query = make_project(AXIOMS, facts), "SELECT ?x ?y ?z { ?x :r ?y OPTIONAL { ?y :r ?z } } ORDER BY ?x"
    whole = project.query(query).rows()
    monkeypatch.setattr(sqlite, "ROWS_PER_FETCH", 2)
    monkeypatch.setattr(spool, "_CELLS_IN_MEMORY", 7)
    found = project.query(query)
    assert isinstance(found._ids.obj, mmap.mmap)
    monkeypatch.setattr(result, "_ROWS_PER_PAGE", 4)
    monkeypatch.setattr(known_terms, "_MAX_BYTES", 500)
    assert len(set(whole)) == 11 and list(found) == whole
    assert (found.rows(-2), found.rows(7, 3), found.pick([9, 0])) == (whole[-2:], [], [whole[9], whole[0]])


def test_a_query_is_read_again_when_the_names_change(make_project):
    project, query = make_project(AXIOMS, ":a :r :b ."), "q(?x) <- r(?x, :c)"
    assert project.query(query).warnings
    project.edit_facts(add=["r(a, c)"])
    assert (project.query(query).warnings, singles(project, query)) == ([], {"a"})


def test_postgresql_can_answer_from_its_indexes_alone_right_after_an_import(make_project, postgres_url):
    project = make_project(AXIOMS, " ".join(f":x{n} :r :y ." for n in range(1_000)), postgres_url)
    with project.reading() as reading:
        name = f"model_property_{reading.model.extents['http://ex.org/r', 2].id}"
        sql = f"SELECT relallvisible FROM pg_class WHERE oid = '{name}'::regclass"
        assert reading.connection.exec_driver_sql(sql).scalar() > 0


def test_sqlite_starts_at_the_class_that_sifts_most_and_tests_a_class_at_once(make_project):
    people = " ".join(f":p{n} :r :d{n % 20} ; :s :w{n}, :v{n} ; a :{'B' if n % 2 else 'F'} ." for n in range(600))
    project = make_project("Declaration(Class(:G))", f"{people} :d1 a :G .")
    query = "q(?d, ?p, ?w) <- s(?p, ?w), B(?p), r(?p, ?d), G(?d)"
    with project.reading() as reading:
        b, r, s = (reading.model.extents[f"http://ex.org/{n}", a].id for n, a in (("B", 1), ("r", 2), ("s", 2)))
    loops = rf"model_class AS \w+ CROSS JOIN model_property_{r} .* JOIN model_class_{b} .* JOIN model_property_{s} "
    assert re.search(loops, project.plan(query).sql)
    assert project.query(query).count() == 60
