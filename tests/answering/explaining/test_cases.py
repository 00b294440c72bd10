"""What the random cases do not reach: assertions in the ontology, SPARQL's operators, values and limits."""

from itertools import product

import pytest

from tests.support.texts import NS
from workbench import Literal, Project
from workbench.answering.explaining import abduction
from workbench.logic.vocabulary import XSD


def parts(justification):
    return {*(fact.text for fact in justification.facts), *justification.axioms}


def test_what_the_ontology_asserts_is_an_axiom_and_a_second_row_is_counted(make_project, db):
    axioms = (
        "ClassAssertion(some(:r :B) :a) ClassAssertion(some(:r :B) :b) ClassAssertion(:C :a) SubClassOf(:C some(:r))"
    )
    found = make_project(axioms, ":a a :C . :a a :C .", db).why("q(?x) <- r(?x, ?y)", "a", limit=9)
    assert sorted(map(sorted, map(parts, found.justifications))) == [
        ["C SubClassOf r some owl:Thing", "C(a)"],
        ["C SubClassOf r some owl:Thing", "a Type C"],
        ["a Type r some B"],
    ]
    assert "statement 1, and 1 other place" in str(found)


def test_a_value_that_passes_a_defined_datatype(make_project):
    axioms = """DatatypeDefinition(:grown DatatypeRestriction(xsd:integer xsd:minInclusive "18"^^xsd:integer))
        SubClassOf(DataSomeValuesFrom(:age :grown) :Adult) SubDataPropertyOf(:years :age)"""
    (found,) = make_project(axioms, ":a :years 30 ; :age 3 .").explain("Adult(a)", limit=3).justifications
    assert ([fact.text for fact in found.facts], len(found.axioms)) == (["years(a, 30)"], 3)


@pytest.mark.parametrize(
    ("statement", "count"),
    [
        ("A SubClassOf Nothing", 3),
        ("A SubClassOf E", 3),  # as it has no instance
        ("r some B SubClassOf inverse s some Thing", 1),
        ("r SubPropertyOf inverse s", 1),
        ("B DisjointWith C", 1),
        ("B SubClassOf C", None),
        ("s SubPropertyOf r", None),
    ],
)
def test_an_inclusion(make_project, statement, count):
    axioms = """SubClassOf(:A some(:q :B)) ObjectPropertyRange(:q :C) DisjointClasses(:B :C) Declaration(Class(:E))
        SubObjectPropertyOf(:r inv(:s))"""
    found = make_project(axioms).explain(statement)
    assert [len(each.axioms) for each in found.justifications] == ([count] if count else [])


def test_a_row_of_a_query_with_operators(make_project, db):
    project = make_project("SubClassOf(:A :B)", ":a a :A ; :age 30 ; :r :c . :b a :A ; :age 3 .", db)
    query = "SELECT ?x (?n + 1 AS ?next) ?y { ?x a :B ; :age ?n FILTER (?n > 18) OPTIONAL { ?x :r ?y } } ORDER BY ?x"
    (row,) = project.query(query)
    assert parts(project.why(query, row).justifications[0]) == {"A(a)", "A SubClassOf B", "age(a, 30)", "r(a, c)"}
    assert not project.why(query, ["a", 31, None]).holds
    assert "the rest of the query" in str(project.why_not(query, ["b", 4, None]))
    assert project.why_not(query, ["a", 31, "b"]).failing == ["r(a, b)"]
    assert project.why_not("SELECT ?x ?c { ?x a ?c }", ["c", "A"]).failing == ["A(c)"]
    assert project.why_not(query, ["c", 4, None]).failing == ["B(c)", "age(c, ?n)"]
    assert parts(project.why("SELECT ?c { :a a ?c }", "B").justifications[0]) == {"A(a)", "A SubClassOf B"}


def test_a_suggestion_respects_functionality_keys_and_ranges(make_project, db):
    axioms = """FunctionalObjectProperty(:r) Declaration(Class(:B)) HasKey(:Car () (:plate))
        DataPropertyRange(:age xsd:positiveInteger)"""
    project = make_project(axioms, ":a :r :b . :c a :B . :d a :Car ; :plate 07 . :e a :Car .", db)
    assert [each.facts for each in project.why_not("q(?x) <- r(?x, ?y), B(?y)", "a").suggestions] == [("B(b)",)]
    plate = "q(?x, ?p) <- plate(?x, ?p)"
    assert [len(project.why_not(plate, ["e", Literal(text, XSD + "integer")]).suggestions) for text in "78"] == [0, 1]
    assert [str(each) for each in project.why_not("q(?x) <- age(?x, ?n)", "a").suggestions] == [
        "age(a, 1)  (1 is made up)"
    ]


def test_the_verdict_is_always_that_of_the_query(make_project):
    project = make_project(
        "DisjointClasses(:A :D) SubClassOf(:A :B)", ":a a :A ; :t :b . :b a :A ; :t :c . :c a :A, :D ."
    )
    for query in (
        "SELECT ?x { ?y :t ?x FILTER NOT EXISTS { ?x a :A } }",
        "SELECT ?x { ?x a :A } ORDER BY ?x LIMIT 1",
        "SELECT ?x { :a :t+ ?x }",
        "q(?x) <- B(?x)",
    ):
        for semantics, name in product(("iar", "ar", "brave"), "abc"):
            is_answer = (NS + name,) in list(project.query(query, semantics=semantics))
            found = project.why(query, name, semantics=semantics)
            assert found.holds == project.why_not(query, name, semantics=semantics).is_answer == is_answer
            assert all(parts(each) for each in found.justifications)


def test_justifications_with_conflicting_facts_come_after_the_others():
    with Project.temporary(example="wine") as project:
        found = project.why("wines", "grechetto", semantics="brave", limit=9)
    first, *others = (each.facts[0].text for each in found.justifications)
    assert (first, set(others)) == ("producedBy(grechetto, p1)", {"RedWine(grechetto)", "WhiteWine(grechetto)"})


def test_what_stands_in_the_way_is_named(make_project):
    project = make_project("DisjointClasses(:B :D) SubClassOf(:U :B) SubClassOf(:U :D)", ":d a :D .")
    assert "contradict: B DisjointWith D" in str(project.why_not("q(?x) <- B(?x)", "d"))
    assert "U is unsatisfiable" in str(project.why_not("q(?x) <- U(?x)"))


def test_an_unused_axiom_is_named_only_if_it_could_matter(make_project):
    project = make_project("SubClassOf(:A ObjectUnionOf(:B some(:r)))", ":a :r :b . :b :r :c .")
    assert "ObjectUnionOf" in project.why_not("q(?x) <- r(?x, c)", "a").caveats[0]
    assert project.why_not("q(?x) <- A(?x)", "a").caveats == []


def test_past_its_limit_the_search_says_that_fewer_facts_might_do(make_project, monkeypatch):
    monkeypatch.setattr(abduction, "_MAX_STEPS", 0)
    found = make_project("ObjectPropertyDomain(:r :A) Declaration(Class(:B))").why_not(
        "q(x) <- A(x), r(x, y), B(y)", "a"
    )
    assert (found.smallest, found.suggestions[0].facts) == (False, ("r(a, new1)", "B(new1)"))
