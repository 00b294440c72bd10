"""Horn rules and equality in small cases: what follows, and when a result says that more may."""

import pytest

from tests.support.texts import ALL_STRATEGIES, answers, singles

PARTS = "TransitiveObjectProperty(:in) SubClassOf(:A some(:in :B)) SubClassOf(:B some(:in :C))"


def test_a_variable_has_one_name_in_a_row_and_two_meet_above_a_witness(make_project, db):
    project = make_project("SubClassOf(:A some(:p))", ":a a :A ; owl:sameAs :b .", db)
    every = {(one, other) for one in "ab" for other in "ab"}
    assert answers(project, "q(?x, ?x) <- p(?x, ?z)", ALL_STRATEGIES) == {("a", "a"), ("b", "b")}
    assert answers(project, "q(?x, ?y) <- p(?x, ?z), p(?y, ?z)", ALL_STRATEGIES) == every
    assert answers(project, "q(?x, ?x) <- A(?x)\nq(?x, ?y) <- p(?x, ?y)", ALL_STRATEGIES) == every


def test_what_is_only_the_same_as_itself_is_an_individual(make_project):
    assert singles(make_project("SubClassOf(owl:Thing :A)", ":a owl:sameAs :a ."), "q(x) <- A(x)") == {"a"}


@pytest.mark.parametrize("facts", [":a owl:sameAs :b .", ":x :p :a, :b ."])
def test_merged_members_of_an_all_different_in_the_data_are_not_called_consistent(make_project, facts):
    project = make_project("FunctionalObjectProperty(:p)", f"{facts} [] a owl:AllDifferent ; owl:members (:a :b) .")
    project.unique_names = False
    assert not project.status().fully_checked
    assert "lists a twice" in project.check().warnings[-1]


def test_a_value_that_would_merge_a_witness_is_a_caveat(make_project):
    """The witness has the id of b, and so b is a C."""
    axioms = "InverseFunctionalObjectProperty(:id) SubClassOf(:A some(:r :C)) SubClassOf(:C ObjectHasValue(:id :one))"
    assert not make_project(axioms, ":a a :A . :b :id :one .").query("q(?x) <- C(?x)").complete


def test_so_is_a_rule_that_would_merge_a_blank_node_by_way_of_a_witness(make_project):
    axioms = """FunctionalObjectProperty(:f) SubClassOf(:A some(:r)) Declaration(Class(:Z))
        SubClassOf(:A ObjectAllValuesFrom(:r :B)) SubClassOf(some(:r :B) ObjectHasValue(:f :b))"""
    assert make_project(axioms, ":a a :A . :z a :Z .").query("q(?x) <- Z(?x)").complete
    assert not make_project(axioms, ":a a :A ; :f [ a :Z ] .").query("q(?x) <- Z(?x)").complete


@pytest.mark.parametrize(
    ("body", "is_complete"),
    [("in(?x, ?y)", True), ("in(?x, ?y), name(?y, ?n)", True), ("in(?x, ?y), C(?y)", False)],
)
def test_transitivity_is_a_caveat_only_where_it_matters_which_witness_an_edge_leads_to(make_project, body, is_complete):
    project = make_project(PARTS, ':a a :A ; :in :b . :b :name "b" .')
    assert project.query(f"q(?x) <- {body}").complete is is_complete


def test_a_chain_is_a_caveat_where_any_edge_will_do(make_project):
    axioms = "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) SubClassOf(:B some(:s))"
    assert not make_project(axioms, ":a :r :b . :b a :B .").query("q(?x) <- t(?x, ?y)").complete


def test_a_rule_that_a_witness_does_not_obey_leaves_the_verdict_certain_unless_it_leads_to_a_conflict(make_project):
    axioms = """SubClassOf(:A some(:r :B)) DisjointClasses(:A :Z)
        EquivalentClasses(:B ObjectIntersectionOf(:C ObjectHasValue(:s :b)))"""
    assert make_project(axioms, ":a a :A .").status().fully_checked
    assert not make_project(f"{axioms} ObjectPropertyRange(:s :Z)", ":a a :A . :b a :A .").status().fully_checked


def test_the_literal_of_a_witness_is_a_caveat_only_where_it_is_asked_for_or_could_clash(make_project):
    axioms = 'SubClassOf(:A some(:r :B)) EquivalentClasses(:B DataHasValue(:d "v")) DisjointClasses(:B :Z)'
    project = make_project(axioms, ':a a :A . :b :d "v" .')
    assert project.status().fully_checked
    bodies = "B(?x)", "d(?x, ?v)", "r(?x, ?y), B(?y)", 'r(?x, ?y), d(?y, "v")'
    assert [project.query(f"q(?x) <- {body}").complete for body in bodies] == [True, True, True, False]
    for guard in (
        "DataPropertyRange(:d xsd:integer)",
        'FunctionalDataProperty(:d) SubClassOf(:B DataHasValue(:d "w"))',
    ):
        status = make_project(f"{axioms} {guard}", ":a a :A .").status()
        assert not (status.consistent and status.fully_checked)


@pytest.mark.parametrize(("datatype", "is_complete"), [("integer", True), ("boolean", False)])
def test_an_unknown_value_may_have_to_be_a_listed_one_only_if_there_are_few(make_project, datatype, is_complete):
    listed = " ".join(f'SubClassOf(DataHasValue(:d "{value}"^^xsd:{datatype}) :B)' for value in "01")
    project = make_project(f"SubClassOf(:A DataSomeValuesFrom(:d xsd:{datatype})) {listed}", ":a a :A .")
    assert project.query("q(?x) <- B(?x)").complete is is_complete
