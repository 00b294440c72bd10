import pytest

from tests.support.texts import short
from workbench import InconsistentError, UnfinishedError
from workbench.answering.consistency import conflict_search
from workbench.answering.tolerance import semantics

AXIOMS = "FunctionalDataProperty(:age) DisjointClasses(:A :B)"
FACTS = ":a :age 20, 30 . :b :age 3, 40 . :c :age 50 ; a :A, :B ."


def marked(project, query, **options):
    result = project.query(query, semantics="brave", **options)
    return sorted((*map(short, row), result.mark(index)) for index, row in enumerate(result))


def test_operators_are_applied_in_each_repair(make_project, db):
    project = make_project(AXIOMS, FACTS, db)
    grown = "SELECT ?x { ?x :age ?n FILTER (?n > 18) }"
    assert marked(project, grown) == [("a", "likely"), ("b", "possible"), ("c", "sure")]
    assert marked(project, "SELECT (COUNT(?n) AS ?all) { ?x :age ?n }") == [("3", "likely")]
    assert marked(project, "SELECT ?x { ?x :age 50 FILTER NOT EXISTS { ?x a :A } }") == [("c", "possible")]
    assert marked(project, "q(?x) <- age(?x, ?n)", ground=True) == [("a", "likely"), ("b", "likely"), ("c", "sure")]
    assert (
        "need not hold in every repair"
        in project.query("SELECT (COUNT(*) AS ?n) { ?x a :A }", semantics="iar").caveats[0]
    )
    sure = project.query("SELECT ?x ?p ?o { ?x ?p ?o FILTER (?o != owl:Thing) }", semantics="iar")
    assert [tuple(map(short, row)) for row in sure] == [("c", "age", "50")]


def test_the_limits_refuse_and_name_a_way_out(make_project, monkeypatch):
    monkeypatch.setattr(semantics, "MAX_REPAIRS_QUERIED", 7)
    with pytest.raises(UnfinishedError, match="Use iar"):
        make_project(AXIOMS, FACTS).query("SELECT ?x { ?x :age ?n FILTER (?n > 18) }", semantics="ar")
    monkeypatch.setattr(conflict_search.find_clashes, "__defaults__", (2,))
    project = make_project(AXIOMS, FACTS)
    assert str(project.check()).startswith("Inconsistent: at least 2 conflicts.")
    with pytest.raises(UnfinishedError, match="too many"):
        project.query("q(?x) <- A(?x)", semantics="iar")


def test_an_ontology_that_contradicts_itself_has_no_repair(make_project):
    project = make_project("SubClassOf(owl:Thing :A) SubClassOf(:A owl:Nothing)", ":a a :B .")
    assert project.conflicts().repairs() == []
    with pytest.raises(InconsistentError, match="only a change of the ontology"):
        project.query("q(?x) <- B(?x)", semantics="brave")


def test_a_conflict_that_may_be_hidden_is_a_caveat(make_project):
    axioms = f"{AXIOMS} SubClassOf(ObjectAllValuesFrom(:r :D) :B) Declaration(Class(:E))"
    assert (
        "a conflict that was not found"
        in make_project(axioms, FACTS).query("q(x) <- E(x)", semantics="iar").caveats[-1]
    )
    assert make_project(AXIOMS, FACTS).query("q(x) <- A(x)", semantics="ar").complete


def test_an_assertion_with_a_class_expression_can_be_dropped_by_a_repair(make_project):
    project = make_project(
        "ClassAssertion(some(:r :C) :a) ObjectPropertyDomain(:r :A) DisjointClasses(:A :B)", ":a a :B ."
    )
    assert sorted(fact.text for (fact,) in project.conflicts().repairs()) == ["B(a)", "a Type r some C"]
    assert marked(project, "q(?x) <- r(?x, ?y), C(?y)") == [("a", "possible")]


def test_the_hardness_proof_of_the_slides(make_project):
    """Unsat(a) holds in every repair just if the formula cannot be satisfied."""
    signed = [(sign, place) for sign in "TF" for place in (1, 2)]
    axioms = [
        "ObjectPropertyDomain(:R :Unsat)",
        *(f"DisjointClasses(some(inv(:R)) some(inv(:L{s}{p})))" for s, p in signed),
    ]
    axioms += [f"DisjointClasses(some(:LT{one}) some(:LF{other}))" for one in (1, 2) for other in (1, 2)]
    clauses = ["Tx Ty", "Tx Fy", "Fx Ty", "Fx Fy"]
    for count, mark in ((3, "possible"), (4, "likely")):
        facts = [
            f":a :R :c{number} . :{name} :L{sign}{place} :c{number} ."
            for number, clause in enumerate(clauses[:count])
            for place, (sign, name) in enumerate(clause.split(), 1)
        ]
        assert marked(make_project(" ".join(axioms), " ".join(facts)), "q(?x) <- Unsat(?x)") == [("a", mark)]


@pytest.mark.parametrize(("semantics", "answers"), [("ar", 2), ("brave", 3)])
def test_a_limit_with_no_order_cuts_the_outcome_and_not_each_repair(make_project, semantics, answers):
    axioms = "DisjointClasses(:A :B :D) SubClassOf(:A :C) SubClassOf(:B :C)"
    project = make_project(axioms, ":a a :A, :D . :b a :A, :B . :c a :C .")
    whole = project.query("SELECT ?x { ?x a :C }", semantics=semantics).with_marks()
    assert whole.count() == answers
    for limit in (1, 2, 3):
        some = project.query(f"SELECT ?x {{ ?x a :C }} LIMIT {limit}", semantics=semantics)
        assert some.count() == min(limit, answers) and set(some.with_marks()) <= set(whole) and some.complete
    assert not project.query("SELECT ?x { { SELECT ?x { ?x a :C } LIMIT 1 } }", semantics=semantics).complete
