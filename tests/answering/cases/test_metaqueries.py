"""Cases among other operators, their limits, inequality, puns, and the explanations of metaqueries."""

import pytest

from tests.answering.cases.test_slides import DINERS, O1, PIZZAS, Q1, pairs
from tests.support.texts import answers, short
from workbench import InputError
from workbench.answering.cases import weighing
from workbench.reasoning.cases import search

PATTERN = "?a owl:disjointWith ?x . ?x :R ?z . ?y a :B, ?z ."
FIFTH = "q(?x, ?z) <- ate(?x, ?y), liked(?x, ?y), ?z(?y), dislike(?x, ?z), ?z ⊑ pizza, ?z != ortolana"


def found(project, query, **options):
    result = project.query(query, **options)
    return {tuple(map(short, row)) for row in result}, result.caveats


def test_other_operators_act_on_the_rows_that_hold_by_cases(make_project):
    project = make_project(O1[0], O1[1] + ':A rdfs:label "a" .')
    by_cases = f"{{ {PATTERN} }}"
    for query, expected in {
        f"SELECT ?a ?l {{ {PATTERN} OPTIONAL {{ ?a rdfs:label ?l }} FILTER(?a = :A) }}": "A:a",
        f"SELECT ?a {by_cases} ORDER BY ?a LIMIT 1": "A",
        f"SELECT ?a {{ VALUES ?a {{ :A :C }} FILTER NOT EXISTS {by_cases} }}": "C",
        f"SELECT ?a {{ VALUES ?a {{ :A :C }} MINUS {by_cases} }}": "C",
        f"SELECT ?a {{ ?e a ?a {{ SELECT ?a {by_cases} }} }}": "A",
        f"CONSTRUCT {{ ?a :R ?a }} {{ {PATTERN} FILTER(?a = :A) }}": "A:R:A",
    }.items():
        assert found(project, query) == (pairs(expected), []), query


def test_an_inclusion_holds_where_its_left_side_is_empty(make_project):
    project = make_project("Declaration(Class(:A)) Declaration(Class(:B)) SubClassOf(:A some(:p))", ":a a :B .")
    assert project.query("q() <- A ⊑ B\nq() <- p(_, _)")
    assert not project.query("q() <- B ⊑ A\nq() <- p(_, _)")


@pytest.mark.parametrize(("module", "limit"), [(search, "MAX_STEPS"), (weighing, "MAX_ROWS")])
def test_past_a_limit_the_groundings_come_with_a_caveat(make_project, monkeypatch, module, limit):
    project, query = make_project(*O1), f"SELECT ?a {{ {PATTERN} }}"
    assert found(project, query) == (pairs("A Nothing"), [])
    monkeypatch.setattr(module, limit, 1)
    rows, (caveat,) = found(project, query)
    assert rows == pairs("Nothing")
    assert "too many cases" in caveat


def test_cases_are_taken_over_the_facts_that_are_in_no_conflict(make_project):
    assert make_project(O1[0], O1[1] + ":G a :A, :C .").query(Q1, semantics="iar")
    assert not make_project(O1[0], O1[1] + ":F a :A .").query(Q1, semantics="iar")


def test_disjoint_properties_follow_from_their_edges_ends_and_values(make_project):
    project = make_project(
        """DisjointObjectProperties(:p :q) SubObjectPropertyOf(:p1 :p) InverseObjectProperties(:p :pi)
        ObjectPropertyRange(:r :A) ObjectPropertyRange(:s :B) ObjectPropertyDomain(:t :B) DisjointClasses(:A :B)
        DataPropertyRange(:d xsd:string) DataPropertyRange(:e xsd:integer) DataPropertyRange(:f xsd:decimal)"""
    )
    expected = pairs("p:q p1:q r:s d:e d:f")
    assert found(project, "q(?p, ?q) <- owl:propertyDisjointWith(?p, ?q)") == (
        expected | {p[::-1] for p in expected},
        [],
    )
    assert answers(project, "q(?p) <- ?p ⊑ ¬q") == pairs("p p1")


def test_a_disjointness_that_takes_a_merge_is_a_caveat(make_project):
    axioms = "SubClassOf(:A some(:p :C)) SubClassOf(:B some(:p :D)) DisjointClasses(:C :D) FunctionalObjectProperty(:p)"
    (caveat,) = make_project(axioms).query("q() <- A ⊑ ¬B").caveats
    assert caveat.endswith("FunctionalObjectProperty(:p)")


def test_inequality_under_unique_names(make_project, db):
    facts = ':a :p :a, :b ; :v 1, "01"^^xsd:integer . :c :p :c . :d :v 1, 2 . :e :p :f . :e owl:sameAs :f .'
    project = make_project("SubClassOf(:A :B)", facts, db)
    assert answers(project, "q(?x) <- p(?x, ?y), ?x != ?y") == pairs("a")
    assert answers(project, "q(?x) <- v(?x, ?y), v(?x, ?z), ?y ≠ ?z") == pairs("d")
    assert answers(project, "SELECT ?x { :e owl:differentFrom ?x }") == pairs("a b c d")
    assert answers(project, "SELECT ?c { ?c rdfs:subClassOf :B { ?c owl:differentFrom :B } UNION {?c a :A} }") == pairs(
        "A Nothing"
    )


def test_inequality_is_a_caveat_only_where_a_witness_could_be_compared(make_project):
    project = make_project("SubClassOf(:A some(:p)) TransitiveObjectProperty(:t)", ":a a :A . :b :p :c ; :q :c .")
    assert found(project, "q(?x) <- q(?x, ?y), ?y != ?x") == (pairs("b"), [])
    rows, (caveat,) = found(project, "q(?x) <- p(?x, ?y), ?y != ?x")
    assert (rows, caveat[:35]) == (pairs("b"), "?y is matched with named terms only")


def test_without_unique_names_inequality_must_follow(make_project, db):
    axioms = """DifferentIndividuals(:a :b :c) DisjointClasses(:A :B some(inv(:p))) SubClassOf(:A1 :A)
        IrreflexiveObjectProperty(:r)"""
    project = make_project(axioms, ":d a :A1 . :e a :B . :f :p :g . :h owl:differentFrom :a . :i :r :j . :k a :B .", db)
    project.unique_names = False
    expected = pairs("a:b a:c b:c d:e d:g e:g d:k g:k h:a i:j")
    expected |= {pair[::-1] for pair in expected}
    assert found(project, "SELECT ?x ?y { ?x owl:differentFrom ?y }") == (expected, [])
    assert found(project, "SELECT ?x { ?x owl:differentFrom :e }", ground=True) == (pairs("d g"), [])
    rows, (caveat,) = found(project, "q(?x) <- B(?x), owl:Thing(?y), ?x != ?y")
    assert (rows, caveat[:20]) == (pairs("e k"), "Without unique names")


def test_a_blank_node_has_no_unique_name(make_project):
    project = make_project("DisjointClasses(:A :B)", ":a :p [], :b . :c :p [] . :d a :A ; :p [ a :B ] . :e :p 1 .")
    rows, caveats = found(project, "q(?x, ?y) <- p(?x, ?y), ?x != ?y")
    assert (sorted(row[0] for row in rows), caveats) == (["a", "d", "e"], [])


def test_a_class_is_an_individual_in_tables_typed_facts_and_queries(make_project, tmp_path):
    other = "<http://other.org/marinara>"
    project = make_project(f"{PIZZAS} SubClassOf({other} :vegetarian) Declaration(Class(:Kind))")
    table, data = tmp_path / "facts.csv", tmp_path / "kinds.ttl"
    table.write_text(f"property,subject,object\ndislike,ann,margherita\ndislike,bob,{other}\n")
    data.write_text("@prefix : <http://ex.org/> . :bianca a :Kind . :p1 a :bianca .")
    assert project.import_files([table, data]).warnings == []
    project.edit_facts(add=["dislike(cid, diavola)", "Kind(diavola)", "dislike(cid, ate)"])
    assert answers(project, "q(?x) <- dislike(?x, ?z), ?z ⊑ vegetarian") == pairs("ann bob")
    assert answers(project, "q(?x) <- dislike(?x, marinara)") == pairs("bob")
    assert answers(project, "q(?x) <- dislike(?x, diavola), dislike(?x, ate)") == pairs("cid")
    (warning,) = project.query("q(?x) <- dislike(?x, ortolana)").warnings
    assert warning.startswith("ortolana is a class, and no fact has it as an individual")
    with pytest.raises(InputError, match=f"write {other}"):
        project.edit_facts(add=["dislike(dan, marinara)"])
    table.write_text("property,subject,object\ndislike,bob,marinara\n")
    (warning,) = project.import_files([table]).warnings
    assert warning.endswith(f"marinara. For the class itself, write {other}.")


def test_why_and_why_not_go_by_groundings(make_project):
    project = make_project(PIZZAS, DINERS)
    why = project.why(FIFTH, ["fay", "vegetarian"])
    (justification,) = why.justifications
    assert why.notes == ["The grounding is ?z = vegetarian."]
    assert {fact.text for fact in justification.facts} == {"Neapolitan(fay)", "dislike(fay, vegetarian)"}
    assert "vegetarian SubClassOf pizza" in justification.axioms
    assert [step.text for step in justification.proof.premises[-2:]] == [
        "vegetarian SubClassOf pizza",
        "vegetarian != ortolana",
    ]
    (justification,) = project.why("q(?z) <- ?z ⊑ ¬diavola", ["ortolana"]).justifications
    assert len(justification.axioms) == 2
    assert project.why("q() <- ?p(p3, ?c), ?c ⊑ ¬vegetarian", ()).notes == [
        "The grounding is ?c = diavola, ?p = rdf:type."
    ]
    optional = "SELECT ?z { ?z rdfs:subClassOf :pizza . ?y a ?z . :dan :ate ?y OPTIONAL { ?z rdfs:label ?l } }"
    assert len(project.why(optional, ["diavola"]).justifications[0].facts) == 2
    assert project.why_not(FIFTH, ["fay", "vegetarian"]).is_answer
    assert project.why_not(FIFTH, ["cid", "ortolana"]).failing == ["ortolana != ortolana"]
    assert project.why_not(FIFTH, ["bob", "diavola"]).failing == ["diavola(?y)"]
    assert project.why_not("q(?x) <- ate(?x, ?y), dislike(?x, ?z), ?z ⊑ Neapolitan").empty == [
        ["dislike(?x, ?z)", "?z SubClassOf Neapolitan"]
    ]
