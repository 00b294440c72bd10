"""What each kind of axiom contributes, and what is said about the rest."""

import pytest

from tests.support.texts import answers, ontology_text, short, singles
from workbench import InconsistentError
from workbench.formats.owl import read_ontology
from workbench.reasoning.normalise import normalise

USED = [
    ("EquivalentClasses(:A :B :C)", ":a a :C .", "q(x) <- B(x)", {"a"}),
    ("EquivalentClasses(:A some(:r))", ":a :r :b . :c a :A .", "q(x) <- A(x), r(x, y)", {"a", "c"}),
    ("SubClassOf(ObjectUnionOf(:A :B) :C)", ":a a :A . :b a :B .", "q(x) <- C(x)", {"a", "b"}),
    ("SubClassOf(:A ObjectIntersectionOf(:B some(:r :C)))", ":a a :A .", "q(x) <- B(x), r(x, y), C(y)", {"a"}),
    ("SubClassOf(:A some(:r some(:s :B)))", ":a a :A ; :r :b .", "q(x) <- r(x, y), s(y, z), B(z)", {"a"}),
    ("SubClassOf(:A ObjectMinCardinality(1 :r :B))", ":a a :A .", "q(x) <- r(x, y), B(y)", {"a"}),
    ("SubClassOf(owl:Thing ObjectAllValuesFrom(:r :B))", ":a :r :b .", "q(x) <- B(x)", {"b"}),
    ("SubClassOf(owl:Thing :A)", ':a :r :b ; :d "v" . :c a owl:NamedIndividual .', "q(x) <- A(x)", {"a", "b", "c"}),
    ("InverseObjectProperties(:r :s)", ":a :r :b .", "q(x) <- s(x, y)", {"b"}),
    ("SymmetricObjectProperty(:r)", ":a :r :b .", "q(x) <- r(x, y)", {"a", "b"}),
    ("EquivalentObjectProperties(:r :s :t)", ":a :t :b .", "q(x) <- s(x, y)", {"a"}),
    ("SubDataPropertyOf(:d :e) DataPropertyDomain(:e :A)", ":a :d 1 .", "q(x) <- A(x), e(x, y)", {"a"}),
    ("SubClassOf(:A DataSomeValuesFrom(:d rdfs:Literal))", ":a a :A . :b :d 9 .", "q(x) <- d(x, y)", {"a", "b"}),
    ("SubClassOf(:A DataSomeValuesFrom(:d rdfs:Literal))", ":a a :A . :b :d 9 .", "q(y) <- d(x, y)", {"9"}),
    ("ClassAssertion(some(:r :B) :a)", "", "q(x) <- r(x, y), B(y)", {"a"}),
    ("ObjectPropertyAssertion(inv(:r) :a :b)", "", "q(x) <- r(x, y)", {"b"}),
    ('AnnotationAssertion(rdfs:label :A "an A") ClassAssertion(:A :a)', "", "q(y) <- label(x, y)", {"an A"}),
    ('AnnotationAssertion(rdfs:label :A "an A") ClassAssertion(:A :a)', "", "q(x) <- owl:Thing(x)", {"a"}),
    ("SubAnnotationPropertyOf(:pref rdfs:label)", ':a :pref "x" .', "q(x) <- rdfs:label(x, y)", {"a"}),
    ("SubAnnotationPropertyOf(:pref rdfs:label)", ':a :pref "x" .', "q(x) <- owl:Thing(x)", set()),
    ("SubAnnotationPropertyOf(:d rdfs:label) SubDataPropertyOf(:e :d)", ":a :e 1 .", "q(y) <- label(x, y)", {"1"}),
    ("AnnotationPropertyRange(:note xsd:string)", ':a :note "x" .', "q(x) <- note(x, y)", {"a"}),
    ("SubClassOf(owl:Thing :A)", ":a owl:differentFrom :b .", "q(x) <- A(x)", {"a", "b"}),
    ("SubObjectPropertyOf(:r owl:topObjectProperty)", ":a :r :b .", "q(x) <- r(x, y)", {"a"}),
]


@pytest.mark.parametrize(("axioms", "facts", "query", "expected"), USED)
def test_axioms_that_are_used_in_full(make_project, axioms, facts, query, expected):
    project = make_project(axioms, facts)
    assert singles(project, query) == expected
    assert project.check().fully_checked


@pytest.mark.parametrize(
    "axiom",
    [
        "SubClassOf(ObjectHasValue(:r :a) some(:r ObjectHasValue(:r :b)))",
        "EquivalentClasses(:A ObjectOneOf(:a :b))",
        "SubClassOf(ObjectOneOf(:a :b) owl:Thing)",
        "ClassAssertion(ObjectMinCardinality(0 :r ObjectOneOf(:b)) :a)",
        "NegativeObjectPropertyAssertion(:r :a :b)",
        'NegativeDataPropertyAssertion(:d :a "1") NegativeDataPropertyAssertion(:d :b "1")',
        "ObjectPropertyAssertion(owl:topObjectProperty :a :b)",
        "SameIndividual(:a :b)",
    ],
)
def test_an_individual_exists_even_if_its_axiom_is_not_used(make_project, axiom):
    assert singles(make_project(f"SubClassOf(owl:Thing :B) {axiom}"), "q(x) <- B(x)") == {"a", "b"}


def test_a_domain_is_never_empty(make_project):
    assert answers(make_project("SubClassOf(owl:Thing some(:r :B))"), "q() <- r(x, y), B(y)") == {()}
    assert answers(make_project("SubClassOf(:A some(:r :B))"), "q() <- r(x, y), B(y)") == set()


def test_an_unknown_value_is_no_individual(make_project):
    project = make_project("SubClassOf(:A DataSomeValuesFrom(:d rdfs:Literal)) SubClassOf(owl:Thing :B)", ":a a :A .")
    assert answers(project, "q() <- d(x, y), B(y)") == set()


def test_a_literal_under_an_object_property_is_no_neighbour(make_project, db):
    project = make_project(
        "SubClassOf(:A some(:r)) ObjectPropertyRange(:r :B) SymmetricObjectProperty(:r)", ':a a :A ; :r "v" .', db
    )
    assert singles(project, "q(x) <- r(x, y), B(y)") == {"a"}
    assert singles(project, "q(x) <- B(x)") == {"a"}
    assert "r is an object property, but some of its values are literals" in project.warnings[0]


INCONSISTENT = [
    ("DisjointClasses(:A :B :C)", ":a a :A , :C ."),
    ("SubClassOf(ObjectIntersectionOf(:A :B) owl:Nothing)", ":a a :A , :B ."),
    ("DisjointClasses(ObjectUnionOf(:A :B) :C)", ":a a :B , :C ."),
    ("DisjointUnion(:U :A :B)", ":a a :A , :B ."),
    ("", ":a a owl:Nothing ."),
    ("", ":a owl:differentFrom :a, :b ."),
    ("DifferentIndividuals(:a :b :a)", ""),
    ("", ":a owl:bottomObjectProperty :b ."),
    ("AsymmetricObjectProperty(:r)", ":a :r :b . :b :r :a ."),
    ("AsymmetricObjectProperty(:r)", ":a :r :a ."),
    ("IrreflexiveObjectProperty(:r) SubObjectPropertyOf(inv(:s) :r)", ":a :s :a ."),
    ("DisjointDataProperties(:d :e)", ":a :d 1 ; :e 1 ."),
    ("SubClassOf(:A some(:r :B)) ObjectPropertyRange(:r :C) DisjointClasses(:B :C)", ":a a :A ."),
    ("SubClassOf(:A some(:r)) SubObjectPropertyOf(:r :s) DisjointObjectProperties(:r :s)", ":a a :A ."),
    ("ClassAssertion(ObjectComplementOf(:A) :a)", ":a a :A ."),
    ("SubClassOf(owl:Thing owl:Nothing)", ""),
]


@pytest.mark.parametrize(("axioms", "facts"), INCONSISTENT)
def test_inconsistency_is_found_and_named(make_project, db, axioms, facts):
    project = make_project(axioms, facts, db)
    (conflict,) = project.check().conflicts
    assert conflict.facts or conflict.axioms
    with pytest.raises(InconsistentError, match="One conflict"):
        project.query("q(?x) <- owl:Thing(?x)")


def test_a_conflict_among_witnesses_is_told_in_the_users_axioms(make_project):
    axioms = """SubClassOf(:Ship some(:engine)) ObjectPropertyRange(:engine :Motor)
        SubClassOf(:Motor some(:maker)) ObjectPropertyRange(:maker :Firm) SubClassOf(:Boat :Vehicle)"""
    project = make_project(axioms, ":s a :Ship .")
    assert singles(project, "q(x) :- engine(x,y), maker(y,z), Firm(z)") == {"s"}
    assert (answers(project, "q(z) :- Firm(z)"), answers(project, "q() :- Firm(z)")) == (set(), {()})
    report = make_project(axioms + "DisjointClasses(:Firm some(inv(:maker)))", ":t a :Boat . :s a :Ship .").check()
    (conflict,) = report.conflicts
    assert [(fact.text, fact.origin.rpartition(".")[2]) for fact in conflict.facts] == [("Ship(s)", "ttl, statement 2")]
    assert len(conflict.axioms) == 5
    assert "maker Range Firm" in conflict.axioms
    assert [iri.rpartition("/")[2] for iri in report.unsatisfiable_classes] == ["Motor", "Ship"]


def test_every_inclusion_remembers_its_axioms(tmp_path):
    (file := tmp_path / "o.ofn").write_text(ontology_text("SubClassOf(:A some(:r :B)) SubClassOf(:C some(:r :B))"))
    ontology = read_ontology(file)
    form = normalise(ontology)
    assert list(form.role_inclusions.values()) == [list(ontology.axioms)]
    assert sorted(map(len, filter(None, form.concept_inclusions.values()))) == [1, 1, 2]


def test_axioms_that_only_state_facts_are_used(make_project):
    project = make_project(
        """EquivalentClasses(:Guest ObjectOneOf(:a :b)) SubClassOf(ObjectOneOf(:c) some(:r :Gift))
        ClassAssertion(ObjectHasValue(inv(:r) :d) :a) ClassAssertion(DataHasValue(:age "7") :b)"""
    )
    assert singles(project, "q(x) <- Guest(x)") == {"a", "b"}
    assert singles(project, "q(x) <- r(x, y), Gift(y)") == {"c"}
    assert answers(project, "q(x, y) <- r(x, y)") == {("d", "a")}
    assert answers(project, "q(x, y) <- age(x, y)") == {("b", "7")}
    assert [(entry.partly_used, entry.reason) for entry in project.check().ignored_axioms] == [
        (True, "ObjectOneOf as a conclusion is beyond the Horn rules")
    ]


def test_a_listed_individual_can_be_in_conflict(make_project):
    (conflict,) = make_project("DisjointClasses(:A ObjectOneOf(:a :b))", ":a a :A . :c a :A .").check().conflicts
    assert ([fact.text for fact in conflict.facts], len(conflict.axioms)) == (["A(a)"], 1)


def test_the_cells_of_a_list_in_the_data_are_no_individuals(make_project, db):
    project = make_project(
        "SubClassOf(owl:Thing :A) ReflexiveObjectProperty(:r)", "[] a owl:AllDifferent ; owl:members (:a :b) .", db
    )
    assert singles(project, "q(x) <- A(x)") == singles(project, "q(x) <- r(x, x)") == {"a", "b"}
    assert project.check().warnings == []
    result = project.query("SELECT ?m { ?l rdf:rest*/rdf:first ?m . ?l rdf:rest/rdf:rest rdf:nil }")
    assert (sorted(short(member) for (member,) in result), result.warnings) == (["a", "b"], [])


def test_deeply_nested_cardinalities_are_left_out_at_once(make_project):
    nested = "ObjectExactCardinality(2 :r " * 90 + ":B" + ")" * 90
    (ignored,) = make_project(f"SubClassOf({nested} :A)").check().ignored_axioms
    assert "ObjectExactCardinality as a condition" in ignored.reason
