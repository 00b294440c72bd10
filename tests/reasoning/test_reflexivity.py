"""Reflexive properties, which the filter paper lacks, and the top property."""

import pytest

from tests.support.texts import answers, singles

CHAIN = """SubClassOf(:A some(:s)) SubClassOf(some(inv(:s)) some(:s))
    SubObjectPropertyOf(:s :r) ReflexiveObjectProperty(:r)"""


def test_an_atom_may_stay_on_a_witness(make_project, db):
    project = make_project(CHAIN, ":a a :A .", db)
    assert singles(project, "q(x) <- s(x, y), r(y, z), s(x, z)") == {"a"}
    assert singles(project, "q(x) <- s(x, y), s(y, z), r(z, z)") == {"a"}
    assert answers(project, "q() <- s(y, z), r(z, y)") == set()
    assert answers(project, "q() <- s(y, y)") == set()


def test_every_individual_has_the_edge_and_no_value_does(make_project, db):
    axioms = "ReflexiveObjectProperty(:r) SubObjectPropertyOf(inv(:r) :s) ObjectPropertyRange(:s :B)"
    project = make_project(f"{axioms} Declaration(DataProperty(:d))", ":a :r :b . :c :d 1 .", db)
    assert answers(project, "q(x, y) <- s(x, y)") == {("a", "a"), ("b", "b"), ("c", "c"), ("b", "a")}
    assert singles(project, "q(x) <- B(x)") == {"a", "b", "c"}
    assert project.check().fully_checked


def test_the_loop_says_why_it_needs_copies(make_project):
    from workbench.answering.loops import find_loops

    with make_project(CHAIN, ":a a :A .").reading() as reading:
        (loop,) = find_loops(reading).loops
    assert "r leads from a witness both to itself and to its child" in loop.explanation
    assert sorted(type(axiom).__name__ for axiom in loop.axioms) == [
        "ReflexiveObjectProperty",
        "SubClassOf",
        "SubObjectPropertyOf",
    ]


def test_the_picture_of_a_match_shows_the_stay(make_project):
    from workbench.answering.match_pictures import picture

    project = make_project(CHAIN, ":a a :A .")
    matches = project.matches("q(x) <- s(x, y), r(y, z), s(x, z)")
    (index,) = [index for index, match in enumerate(matches) if match.genuine]
    with project.reading() as reading:
        drawn = picture(reading, matches, index)
    assert drawn.steps[0].caption == "r(?y, ?z) is reflexive, and stays on one witness."
    assert len(drawn.whole.unravelled.nodes) == 2


@pytest.mark.parametrize(
    ("axioms", "facts", "told"),
    [
        ("IrreflexiveObjectProperty(:s) SubObjectPropertyOf(:r :s)", "", []),
        ("AsymmetricObjectProperty(:r)", "", []),
        ("DisjointObjectProperties(:r :s)", ":a :s :a, :b .", ["s(a, a)"]),
        ("ObjectPropertyDomain(:r :A) DisjointClasses(:A :B)", ":b a :B .", ["B(b)"]),
        ("FunctionalObjectProperty(:r)", ":a :r :a, :b .", ["r(a, b)"]),
    ],
)
def test_conflicts_name_the_reflexivity(make_project, axioms, facts, told):
    (conflict,) = make_project(f"ReflexiveObjectProperty(:r) {axioms}", facts).check().conflicts
    assert [fact.text for fact in conflict.facts] == told
    assert "Reflexive: r" in conflict.axioms


@pytest.mark.parametrize(
    ("axioms", "query", "expected"),
    [
        ("SubClassOf(owl:Thing ObjectHasSelf(:r))", "q(x) <- r(x, x)", {"a"}),
        ("ObjectPropertyDomain(owl:topObjectProperty :B)", "q(x) <- B(x)", {"a"}),
        ("SubClassOf(:A ObjectSomeValuesFrom(owl:topObjectProperty :B))", "q(x) <- A(x), B(y)", {"a"}),
        ("SubClassOf(:A ObjectSomeValuesFrom(owl:topObjectProperty :B))", "q(x) <- B(x)", set()),
    ],
)
def test_other_ways_to_speak_of_everything(make_project, axioms, query, expected):
    project = make_project(axioms, ":a a :A .")
    assert singles(project, query) == expected
    assert project.check().fully_checked
