import pytest

from tests.support.texts import singles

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
