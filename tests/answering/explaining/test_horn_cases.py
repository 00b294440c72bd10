"""Explanations, conflicts and repairs where Horn rules or equality apply."""

import pytest

from tests.support.texts import short
from workbench import InconsistentError, Progress, UnfinishedError

CHAIRS = "EquivalentClasses(:Chair ObjectIntersectionOf(:Person some(:headOf :Dept))) SubClassOf(:Prof :Person)"
FAMILY = "FunctionalObjectProperty(:mother) HasKey(:P () (:ssn)) DifferentIndividuals(:g1 :g2)"
TWINS = ":a a :P; :ssn 1; :mother :m1 . :b a :P; :ssn 01; :mother :m2 . :m1 :mother :g1 ."


def facts_of(found):
    return {fact.text for fact in found.facts}


def marked(project, query, semantics):
    result = project.query(query, semantics=semantics)
    return {short(row[0]): result.mark(index) for index, row in enumerate(result)}


def test_a_rule_with_two_premises_shows_both(make_project, db):
    project = make_project(CHAIRS, ":a a :Prof; :headOf :d, :e . :d a :Dept . :b a :Prof .", db)
    found = project.why("q(?x) <- Chair(?x)", ["a"], limit=3)
    (only,) = found.justifications
    assert found.all_listed and facts_of(only) == {"Prof(a)", "headOf(a, d)", "Dept(d)"}
    (chair,) = only.proof.premises
    assert chair.axioms == ("Chair EquivalentTo Person and (headOf some Dept)",)
    assert {step.text for step in chair.premises} == {"Person(a)", "headOf(a, d)", "Dept(d)"}


def test_each_path_of_a_transitive_property_is_a_justification(make_project, db):
    project = make_project("TransitiveObjectProperty(:r)", ":a :r :b, :c . :b :r :d . :c :r :d . :d :r :e .", db)
    found = project.explain("r(a, e)", limit=5)
    assert sorted(map(sorted, map(facts_of, found.justifications))) == [
        ["r(a, b)", "r(b, d)", "r(d, e)"],
        ["r(a, c)", "r(c, d)", "r(d, e)"],
    ]


def test_a_class_that_comes_up_from_witnesses(make_project):
    axioms = "TransitiveObjectProperty(:part) SubClassOf(:Wheel some(:part :Axle)) SubClassOf(:Axle some(:part :Car))"
    project = make_project(f"{axioms} SubClassOf(some(:part :Car) :CarPart) SubClassOf(:Car :Thing2)", ":w a :Wheel .")
    for statement, facts in (("CarPart(w)", {"Wheel(w)"}), ("Wheel SubClassOf CarPart", set())):
        (only,) = project.explain(statement).justifications
        assert facts_of(only) == facts and len(only.axioms) == 4 and "#" not in str(only)
    assert not project.explain("Car SubClassOf CarPart").holds


def test_why_two_names_are_one(make_project, db):
    project = make_project(FAMILY, f"{TWINS} :m2 :mother :g3 . :g3 owl:sameAs :g4 .", db)
    project.unique_names = False
    (only,) = project.explain("g1 SameAs g4").justifications
    assert set(only.axioms) == {"Functional: mother", "P HasKey ssn"} and len(only.facts) == 9
    (asked,) = project.why("SELECT ?x { :m1 owl:sameAs ?x }", ["m2"]).justifications
    assert facts_of(asked) == {"P(a)", "P(b)", "ssn(a, 1)", "ssn(b, 01)", "mother(a, m1)", "mother(b, m2)"}
    assert not project.explain("a SameAs m1").holds


def test_two_names_meet_above_one_witness(make_project, db):
    project = make_project("SubClassOf(:A some(:r))", ":a a :A; owl:sameAs :b . :c a :A .", db)
    query = "q(?x, ?y) <- r(?x, ?z), r(?y, ?z)"
    assert facts_of(project.why(query, ["a", "b"]).justifications[0]) == {"A(a)", "owl:sameAs(a, b)"}
    assert project.why_not(query, ["a", "c"]).spurious
    matches = project.matches(query)
    assert (matches.genuine, matches.spurious) == (2, 2) and "one of them" in matches.warnings[0]


def test_a_very_long_proof_gives_its_facts(make_project):
    links = " ".join(f":n{n} :r :n{n + 1} ." for n in range(150))
    project = make_project("SubClassOf(some(:r :A) :A) DisjointClasses(:A :B)", f"{links} :n150 a :A .")
    (only,) = project.explain("A(n0)").justifications
    assert len(only.facts) == 151 and "too long to show" in only.proof.text
    project.edit_facts(add=["B(n0)"])
    (conflict,) = project.conflicts()
    assert len(conflict.facts) == 152 and conflict.cause == "A DisjointWith B"
    with pytest.raises(UnfinishedError, match="too many ways"):
        project.query("q(?x) <- A(?x)", semantics="iar")


def test_a_suggestion_is_checked_against_the_horn_rules(make_project):
    axioms = "SubClassOf(some(:r :A) :B) DisjointClasses(:B :C) SubClassOf(:D :A)"
    project = make_project(axioms, ":x :r :y; a :C . :z :r :w .")
    assert [each.facts for each in project.why_not("q(?v) <- A(?v)", ["w"]).suggestions] == [("A(w)",)]
    assert project.why_not("q(?v) <- A(?v)", ["y"]).suggestions == []


def test_each_way_to_a_conflict_is_listed_and_answered_around(make_project, db):
    axioms = "SubClassOf(ObjectIntersectionOf(:A some(:r :B)) :C) DisjointClasses(:C :D)"
    facts = ":a a :A, :D; :r :b, :c . :b a :B . :c a :B . :y a :B . :z a :A; :r :b, :y . :w a :A; :r :b ."
    project = make_project(axioms, facts, db)
    assert sorted(sorted(facts_of(each)) for each in project.conflicts()) == [
        ["A(a)", "B(b)", "D(a)", "r(a, b)"],
        ["A(a)", "B(c)", "D(a)", "r(a, c)"],
    ]
    with pytest.raises(InconsistentError, match="against C DisjointWith D"):
        project.query(query := "q(?x) <- C(?x)")
    assert marked(project, query, "iar") == marked(project, query, "ar") == {"z": "sure"}
    assert marked(project, query, "brave") == {"z": "sure", "a": "possible", "w": "possible"}
    assert len(project.why(query, ["w"], semantics="brave").conflicts) == 1


def test_a_conflict_in_a_witness_names_the_axiom_that_is_broken(make_project):
    axioms = "SubClassOf(:E some(:s :F)) SubClassOf(:F some(:r :B)) SubClassOf(some(:r :B) :C) DisjointClasses(:C :F)"
    project = make_project(axioms, ":e a :E .")
    (conflict,) = project.conflicts()
    assert (conflict.cause, facts_of(conflict), len(conflict.axioms)) == ("C DisjointWith F", {"E(e)"}, 4)
    assert set(map(short, project.check().unsatisfiable_classes)) == {"E", "F"}
    outline = project.document.outline(Progress())
    assert len(outline.why_unsatisfiable("http://ex.org/F")) == 3


def test_merged_names_that_must_differ_are_a_conflict(make_project, db):
    project = make_project(FAMILY, f"{TWINS} :m2 :mother :g2 .", db)
    project.unique_names = False
    (conflict,) = project.conflicts()
    assert conflict.cause == "g1 DifferentFrom g2" and len(conflict.facts) == 8
    assert marked(project, "q(?x) <- mother(?x, g1)", "brave") == {"m1": "possible", "m2": "possible"}


def test_a_negative_assertion_is_no_fact_to_drop(make_project):
    project = make_project(
        "NegativeObjectPropertyAssertion(:t :u :v) TransitiveObjectProperty(:t)", ":u :t :m . :m :t :v ."
    )
    assert sorted(fact.text for (fact,) in project.conflicts().repairs()) == ["t(m, v)", "t(u, m)"]


def test_a_question_about_subclasses_follows_the_rules(make_project):
    project = make_project(f"{CHAIRS} SubClassOf(:Head :Prof) SubClassOf(:Head some(:headOf :Dept))")
    result = project.query(query := "SELECT ?x { ?x rdfs:subClassOf :Chair }")
    assert result.complete and {short(name) for (name,) in result} == {"Chair", "Head", "Nothing"}
    assert len(project.why(query, [":Head"]).justifications[0].axioms) == 4
    assert not project.query("SELECT ?x { :headOf rdfs:domain ?x }").complete
    project.edit(add=["Head SubClassOf headOf only Large"])
    assert "more may follow by Horn rules" in project.query(query).caveats[0]


def test_each_pair_of_names_is_a_fact_that_can_be_listed_and_exported(make_project, db, tmp_path):
    project = make_project(FAMILY, f"{TWINS} :m1 owl:sameAs :mum .", db)
    project.unique_names = False
    listed = {fact.text: fact.told for fact in project.facts() if "sameAs" in fact.text}
    assert len(listed) == 2 + 6 and [text for text in listed if listed[text]] == ["owl:sameAs(m1, mum)"]
    project.export(file := tmp_path / "all.nt", "inferred")
    assert file.read_text(encoding="utf-8").count("#sameAs>") == 8
    project.edit_facts(delete=["owl:sameAs(m1, mum)"])
    assert project.query("SELECT * { ?x ?p ?y FILTER(?p = owl:sameAs) }").count() == 4
