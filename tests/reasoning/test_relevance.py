"""A result names each unused axiom that could add an answer to it, and is complete otherwise."""

import pytest

from tests.support.texts import singles, turtle_text
from workbench import Project

DECLARED = "Declaration(Class(:A)) Declaration(Class(:B)) Declaration(Class(:Z)) Declaration(ObjectProperty(:r))"
EDGE_OR_CLASS = "SubClassOf(:B ObjectUnionOf(:A some(:r)))"


@pytest.mark.parametrize(
    ("axioms", "affected", "unaffected"),
    [
        ("SubClassOf(:B ObjectUnionOf(:C some(:s))) SubObjectPropertyOf(:s :r)", "r(x, y)", "A(x)"),
        ("SubClassOf(:B ObjectUnionOf(:C some(:r))) ObjectPropertyDomain(:r :A)", "A(x)", "B(x)"),
        (
            "SubClassOf(:B ObjectUnionOf(:C some(:s))) SubObjectPropertyOf(ObjectPropertyChain(:s :t) :r)",
            "r(x, y)",
            "t(x, y)",
        ),
        ("SubClassOf(:B ObjectUnionOf(:C :D)) SubClassOf(ObjectIntersectionOf(:C :Z) :A)", "A(x)", "Z(x)"),
        ("SubClassOf(:B ObjectUnionOf(:C :D)) SubClassOf(some(:r :C) :A)", "A(x)", "r(x, y)"),
        ("SubClassOf(:B ObjectUnionOf(:C :D)) SubClassOf(:C ObjectHasValue(:r :b))", "r(x, y)", "B(x)"),
        ("SubClassOf(:B ObjectUnionOf(:C :D)) SubClassOf(:C ObjectHasSelf(:r))", "r(x, x)", "B(x)"),
        ("AnnotationPropertyDomain(:note :B) SubClassOf(:B :A)", "A(x)", "Z(x)"),
        ("AnnotationPropertyRange(:note :B)", "B(x)", "A(x)"),
        ("SubAnnotationPropertyOf(:note :r) ObjectPropertyDomain(:r :A)", "A(x)", "B(x)"),
        ("SubClassOf(ObjectMinCardinality(2 :r :A) :B)", "B(x)", "Z(x)"),
        ("SubClassOf(:A ObjectUnionOf(:B :C))", "B(x)", "A(x)"),
        ("SubClassOf(:A ObjectAllValuesFrom(:r ObjectUnionOf(:B :C)))", "B(x)", "r(x, y)"),
        ("SubClassOf(ObjectComplementOf(:A) :B)", "A(x)", "Z(x)"),
        ("SubClassOf(ObjectAllValuesFrom(:r :A) :B)", "r(x, y)", "A(x)"),
        ("SubClassOf(:A ObjectMaxCardinality(1 :r))", "r(x, y)", "B(x)"),
        ("SubClassOf(:A ObjectMaxCardinality(1 :r)) SubClassOf(:A some(:r :B))", "B(x)", "Z(x)"),
        ("SubClassOf(:C ObjectOneOf(:c)) SubClassOf(:A some(:r :C))", "r(x, y)", "Z(x)"),
    ],
)
def test_a_caveat_goes_with_the_queries_that_it_can_affect(make_project, axioms, affected, unaffected):
    project = make_project(f"{DECLARED} {axioms}")
    (ignored,) = project.check().ignored_axioms
    (caveat,) = project.query(f"q(x) <- {affected}").caveats
    assert ignored.axiom in caveat
    assert project.query(f"q(x) <- {unaffected}").complete


def test_the_usable_half_of_an_equivalence_is_used(make_project):
    project = make_project(
        "EquivalentClasses(:Shipped ObjectIntersectionOf(:Order ObjectAllValuesFrom(:carrier :Firm)))",
        ":o1 a :Order ; :carrier :f1 . :f1 a :Firm . :o2 a :Shipped ; :carrier :f2 .",
    )
    assert singles(project, "q2(x) :- carrier(x,y), Firm(y)") == {"o1", "o2"}
    assert singles(project, "q1(x) :- Shipped(x)") == {"o2"}
    (caveat,) = project.query("q1(x) :- Shipped(x)").caveats
    assert caveat.startswith("Partly used (ObjectAllValuesFrom as a condition is beyond the Horn rules): Equivalent")


def test_an_axiom_that_only_rules_data_out_is_unchecked_but_no_caveat(make_project):
    project = make_project("SubClassOf(:A DataAllValuesFrom(:age xsd:integer))", ':a a :A ; :age "many" .')
    report = project.check()
    assert (report.consistent, report.fully_checked) == (True, False)
    assert str(report).startswith("No conflict found, but not all axioms were checked.")
    assert project.query("q(x) <- age(x, y)").complete


@pytest.mark.parametrize(
    ("left_out", "guard"),
    [
        (EDGE_OR_CLASS, "IrreflexiveObjectProperty(:r) SubClassOf(:A owl:Nothing)"),
        (EDGE_OR_CLASS, "SubObjectPropertyOf(:r inv(:s)) AsymmetricObjectProperty(:s) DisjointClasses(:A :B)"),
        (EDGE_OR_CLASS, "FunctionalObjectProperty(:r) DisjointClasses(:A :B)"),
        (EDGE_OR_CLASS, "ObjectPropertyRange(:r :A) DisjointClasses(:A :B)"),
        (EDGE_OR_CLASS, "DisjointObjectProperties(:r :s) DisjointClasses(:A :B)"),
        (
            EDGE_OR_CLASS,
            "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyRange(:t :A) DisjointClasses(:A :B)",
        ),
        ("SubClassOf(ObjectAllValuesFrom(:r :B) :A)", "SubClassOf(:A owl:Nothing)"),
        ("SubClassOf(ObjectAllValuesFrom(:r :B) :A)", "SubClassOf(:A some(:s :C)) DisjointClasses(:B :C)"),
        ("SubClassOf(ObjectAllValuesFrom(:r :B) :A)", "SubClassOf(some(:s :A) :C) DisjointClasses(:B :C)"),
        ("SubClassOf(:C ObjectUnionOf(:A :B))", "DisjointClasses(:A :B :C)"),
        ("SubClassOf(ObjectComplementOf(:B) :A)", "DisjointClasses(:B :C) HasKey(:A (:r) ())"),
        ("AnnotationPropertyDomain(:note :A)", "DisjointClasses(:A :B)"),
    ],
)
def test_the_verdict_is_certain_unless_an_axiom_that_is_left_out_can_reach_a_conflict(make_project, left_out, guard):
    elsewhere = "DisjointClasses(:X :Y) SubClassOf(:X :Z) FunctionalObjectProperty(:f)"
    project = make_project(f"{left_out} {elsewhere}")
    assert str(project.check()).startswith("Consistent: no axiom that is left out could cause a conflict.")
    assert project.status().fully_checked
    project = make_project(f"{left_out} {elsewhere} {guard}")
    assert (project.check().fully_checked, project.status().fully_checked) == (False, False)


def test_distinct_members_in_the_data_are_checked(make_project):
    project = make_project(DECLARED, "[] a owl:AllDifferent ; owl:members (:a :b) . :c :r (:a :a) .")
    assert not any("twice" in warning for warning in project.check().warnings)
    assert project.check().fully_checked


def test_without_unique_names_counting_can_affect_anything(make_project):
    project = make_project(f"{DECLARED} SubClassOf(:B ObjectMaxCardinality(1 :r))")
    assert project.query("q(x) <- A(x)").complete
    project.unique_names = False
    assert not project.query("q(x) <- A(x)").complete


@pytest.mark.parametrize(
    ("axioms", "facts", "caveat"),
    [
        ("", ':a owl:sameAs "b" .', "1 owl:sameAs statement in the data"),
        ("", ":B rdfs:subClassOf :A .", "1 rdfs:subClassOf statement in the data"),
        ("", ":r a owl:TransitiveProperty .", "1 owl:TransitiveProperty statement in the data"),
        ("", ":a a [] .", "1 rdf:type statement in the data"),
        ("SubObjectPropertyOf(:kind rdf:type)", "", "changes the meaning of the vocabulary"),
        ("SubAnnotationPropertyOf(:same owl:sameAs)", "", "changes the meaning of the vocabulary"),
        ("SubClassOf(:Order owl:TransitiveProperty)", "", "changes the meaning of the vocabulary"),
        ("FunctionalObjectProperty(:r)", ":a :r [ a :A ], :c .", "makes a blank node one with another individual"),
        ("SubClassOf(:B ObjectOneOf(:o))", "[] a :A, :B .", "may make a blank node one with another individual"),
        ("", "<> owl:imports <urn:ex:base> .", "<urn:ex:base> is not loaded"),
        ("Import(<urn:ex:base>)", "", "<urn:ex:base> is not loaded"),
    ],
)
def test_some_caveats_hold_for_every_query(make_project, axioms, facts, caveat):
    (found,) = make_project(f"{axioms} {DECLARED}", facts).query("q(x) <- A(x)").caveats
    assert caveat in found


def test_declarations_in_the_data_are_neither_caveats_nor_individuals(make_project):
    project = make_project(DECLARED, "<> a owl:Ontology ; owl:imports <http://ex.org/> . :A a owl:Class . :a a :A .")
    assert project.query("q(x) <- A(x)").complete
    assert singles(project, "q(x) <- owl:Thing(x)") == {"a"}


@pytest.mark.parametrize(
    "triple",
    [
        ":kind rdfs:subPropertyOf <http://www.w3.org/1999/02/22-rdf-syntax-ns#type>",
        ":same rdfs:subPropertyOf owl:sameAs",
        "rdfs:subClassOf owl:equivalentProperty :narrower",
        ":broader owl:inverseOf rdfs:subClassOf",
        ":Order rdfs:subClassOf owl:TransitiveProperty",
    ],
)
def test_triples_that_extend_the_vocabulary_are_a_caveat_of_every_query(tmp_path, triple):
    (file := tmp_path / "o.ttl").write_text(turtle_text(f":A a owl:Class . {triple} ."))
    with Project.temporary(file) as project:
        (ignored,) = project.check().ignored_axioms
        assert project.query("q(x) <- A(x)").caveats == [f"Not used ({ignored.reason}): {ignored.axiom}"]


def test_a_blank_node_that_is_no_individual_cannot_be_merged(make_project):
    project = make_project(f"{DECLARED} SubClassOf(:B ObjectMaxCardinality(1 :r))", "[] a owl:Ontology . :a a :A .")
    assert project.query("q(x) <- A(x)").complete


@pytest.mark.parametrize(
    ("axioms", "facts", "warning"),
    [
        ("", "[] a owl:AllDifferent ; owl:members (:a :b :a) .", "lists a twice"),
        ("", ':a :r "v" .', "values are literals"),
        ("Declaration(DataProperty(:d))", ":a :d :b .", "values are individuals"),
    ],
)
def test_data_that_may_hide_a_conflict_is_not_called_consistent(make_project, axioms, facts, warning):
    project = make_project(f"{DECLARED} {axioms}", facts)
    report = project.check()
    assert (report.consistent, report.fully_checked, project.status().fully_checked) == (True, False, False)
    assert warning in report.warnings[-1]


@pytest.mark.parametrize("facts", [":a a [] .", ":a owl:bottomObjectProperty :b ."])
def test_no_ontology_lacks_a_built_in_property(make_project, facts):
    assert make_project(DECLARED, facts).check().warnings == []
