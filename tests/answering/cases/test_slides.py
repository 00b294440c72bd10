"""The metaqueries of "Ontology-based data management". The pizzas' data is our own."""

import pytest

from tests.support.texts import ALL_STRATEGIES, answers

PIZZAS = """
    SubClassOf(:margherita :vegetarian) SubClassOf(:ortolana :vegetarian) SubClassOf(:vegetarian :pizza)
    SubClassOf(:diavola :pizza) DisjointClasses(:diavola :vegetarian)
    SubObjectPropertyOf(:devoured :ate) SubObjectPropertyOf(:devoured :liked) Declaration(ObjectProperty(:dislike))
    SubClassOf(:Neapolitan some(:devoured :margherita))"""
DINERS = """
    :p1 a :margherita . :p2 a :ortolana . :p3 a :diavola .
    :ann :ate :p1 ; :liked :p1 ; :dislike :margherita .
    :bob :ate :p1 ; :liked :p1 ; :dislike :diavola .
    :cid :devoured :p2 ; :dislike :ortolana .
    :dan :devoured :p3 ; :dislike :diavola .
    :eve :ate :p1 ; :liked :p2 ; :dislike :margherita .
    :fay a :Neapolitan ; :dislike :vegetarian ."""
LIKED = "ate(x, y), liked(x, y)"

O1 = "SubClassOf(:A ObjectComplementOf(:C))", ":F a :B, :C . :C :R :A . :B :R :C . :E a :A ."
O2 = O1[0], O1[1] + " :E :R :E . :F :R :F ."
Q1 = "Q1() ← A ⊑ ¬x, B(y), R(x, z), z(y)"


def pairs(text):
    return {tuple(row.split(":")) for row in text.split()}


def test_the_pizzas(make_project, db):
    """Nobody knows which margherita fay had."""
    project = make_project(PIZZAS, DINERS, db)
    vegetarian = "ann:margherita fay:vegetarian"
    for query, expected in {
        f"q(x) <- {LIKED}, margherita(y)": "ann bob fay",
        f"q(x) <- {LIKED}, margherita(y), dislike(x, :margherita)": "ann",
        f"q(x, z) <- {LIKED}, z(y), dislike(x, z)": f"{vegetarian} cid:ortolana dan:diavola",
        f"q(x, z) <- {LIKED}, z(y), dislike(x, z), z ⊑ vegetarian": f"{vegetarian} cid:ortolana",
        f"q(x, z) <- {LIKED}, z(y), dislike(x, z), z ⊑ vegetarian, z ≠ ortolana": vegetarian,
    }.items():
        assert answers(project, query, ALL_STRATEGIES if db == "sqlite" else ["auto"]) == pairs(expected)
        result = project.query(query)
        assert (result.caveats, result.warnings) == ([], [])
        assert "cases" not in result.reason + result.plan


def test_the_cars(make_project):
    facts = """:Coupé a :TypeOfCar . :SUV a :TypeOfCar . :Sedan a :TypeOfCar .
        :AB111 a :Coupé . :BP666 a :Coupé . :AF333 a :SUV . :tram1 a :Vehicle ."""
    project = make_project("SubClassOf(:Car :Vehicle) SubClassOf(:Coupé :Car) SubClassOf(:SUV :Car)", facts)
    assert answers(project, "q(x, y) ← y(x), Car(x), TypeOfCar(y)") == pairs("AB111:Coupé BP666:Coupé AF333:SUV")
    assert answers(project, "q(x) ← x(:AB111)") == answers(project, "q(?x) ← ?x(AB111)") == pairs("Coupé Car Vehicle")


def test_no_single_grounding_proves_q1(make_project, db):
    project = make_project(*O1, db)
    before = project.status().generation
    assert answers(project, Q1, ALL_STRATEGIES) == {()}
    result = project.query(Q1)
    assert result.complete
    assert result.reason.endswith("1 solution by cases")
    assert "By cases over the uncertain negative axioms" in result.plan
    assert not project.query("q(x, z) ← A ⊑ ¬x, B(y), R(x, z), z(y)")
    assert not project.query(Q1, ground=True)
    assert project.status().generation == before
    statement, opening, *cases = str(project.why(Q1, ())).splitlines()
    assert statement == "The query holds, by cases: no single grounding proves it."
    assert opening == "Every model is in one of these cases:"
    assert sorted(cases) == [
        "  If A and B are disjoint, it holds with ?x = B, ?z = C.",
        "  If something matches B(?y), A(?y), it holds with ?x = C, ?z = A.",
    ]
    assert project.why_not(Q1, ()).is_answer


@pytest.mark.parametrize(
    ("axiom", "facts", "grounding"),
    [("DisjointClasses(:A :B)", "", ("B", "C")), ("", ":s a :A, :B .", ("C", "A"))],
)
def test_each_completion_of_o2_has_a_grounding(make_project, axiom, facts, grounding):
    project = make_project(f"{O2[0]} {axiom}", f"{O2[1]} {facts}")
    assert answers(project, Q1.replace("()", "(x, z)")) == {grounding}
    assert "by cases" not in project.query(Q1).reason


def test_o2_proves_q1_unless_a_case_is_left_open(make_project):
    assert make_project(*O2).query(Q1)
    for fact in (":C :R :A .", ":B :R :C ."):
        result = make_project(O2[0], O2[1].replace(fact, "")).query(Q1)
        assert (bool(result), result.caveats) == (False, [])
