"""Query testing bases: the paper's examples, and the test data against the naive chase."""

from itertools import combinations, product

import pytest

from tests.support.horn_chase import HornChase
from tests.support.random_cases import notation
from tests.support.random_horn import CLASSES, PROPERTIES, RandomHorn, functional
from tests.support.sampling import IS_THOROUGH
from workbench import InputError
from workbench.logic.queries import Variable

EXAMPLE_8 = """EquivalentClasses(:Student some(:takesCourse :Course)) SubClassOf(:GradCourse :Course)
SubClassOf(:GradStudent some(:takesCourse :GradCourse))"""


def bodies(base):
    return [query.rule.partition(" <- ")[2] for query in base.queries]


def aboxes(base, body):
    return {", ".join(sorted(abox.facts)) for abox in base.queries[bodies(base).index(body)].aboxes}


def test_example_8_is_weakly_acyclic_and_has_the_five_queries_of_example_12(make_project):
    base = make_project(EXAMPLE_8, ":ann a :Student .").testbase()
    assert (base.kind, base.cycle, base.depth, base.caveats) == ("chase", (), None, [])
    edge = "takesCourse(?x, ?y)"
    assert bodies(base) == ["Course(?x)", "Student(?x)", edge, f"{edge}, Course(?y)", f"{edge}, GradCourse(?y)"]
    assert [query.is_existential for query in base.queries] == [False, False, True, True, True]
    assert aboxes(base, "Student(?x)") == {
        "Student(a)",
        "GradStudent(a)",
        "Course(b), takesCourse(a, b)",
        "GradCourse(b), takesCourse(a, b)",
    }


@pytest.mark.parametrize(
    "axioms", ["SubClassOf(:A some(:R :A))", "SubClassOf(:A some(:R)) SubClassOf(some(inv(:R)) :A)"]
)
def test_the_tboxes_of_theorem_6_get_their_cycle_and_a_bounded_base(make_project, axioms):
    base = (project := make_project(axioms)).testbase()
    steps = [(step.source, step.target, step.makes_individual) for step in base.cycle]
    assert steps == [("A", "object of R", True), ("object of R", "A", False)]
    assert base.depth == 2 and base.title.startswith("Depth-bounded") and "more than 2 edges" in base.caveats[0]
    assert bodies(project.testbase(depth=3))[-1] == "R(?x, ?y1), R(?y1, ?y2), R(?y2, ?y3), A(?y3)"


@pytest.mark.parametrize(
    ("axioms", "is_acyclic"),
    [
        ("SubClassOf(owl:Thing some(:r :B))", False),
        ("SubClassOf(:A some(:r :B)) SubClassOf(ObjectIntersectionOf(:B :C) :A)", False),
        ("SubClassOf(:A some(:r)) SubObjectPropertyOf(:r inv(:s)) ObjectPropertyDomain(:s :A)", False),
        ("SubClassOf(:A some(:r :B)) SubClassOf(:B some(:r :C)) SubClassOf(some(:r :C) :B)", True),
        ("SubClassOf(:A some(:r :B)) SubClassOf(:B some(:s :C)) SubClassOf(some(:s :C) :B)", True),
        ("SubClassOf(:A some(:r)) ReflexiveObjectProperty(:s) SubClassOf(:B ObjectHasValue(:r :o))", True),
    ],
)
def test_weak_acyclicity(make_project, axioms, is_acyclic):
    base = make_project(axioms).testbase()
    assert (not base.cycle, base.depth is None) == (is_acyclic, is_acyclic) and "#" not in str(base)
    assert [step.source for step in base.cycle] == [step.target for step in (*base.cycle[-1:], *base.cycle[:-1])]


def test_theorem_18_asks_for_each_class_and_property(make_project):
    axioms = "SubClassOf(:A ObjectAllValuesFrom(:r :B)) TransitiveObjectProperty(:s) FunctionalObjectProperty(:r)"
    adult = 'DatatypeRestriction(xsd:integer xsd:minExclusive "17"^^xsd:integer)'
    base = make_project(f"{axioms} SubClassOf(DataSomeValuesFrom(:age {adult}) :A)").testbase()
    assert base.kind == "dlp"
    assert bodies(base) == ["A(?x)", "B(?x)", "age(?x, ?y)", "r(?x, ?y)", "s(?x, ?y)", "owl:sameAs(?x, ?y)"]
    assert aboxes(base, "B(?x)") == {"B(a)", "A(b), r(b, a)", "age(b, 18), r(b, a)"}
    assert [len(abox.facts) for abox in base.queries[4].aboxes] == [1, 2, 3]
    assert [query.name for query in base.queries if not query.is_exhaustive] == ["Q5"] and "Q5" in base.caveats[0]


def test_data_that_is_inconsistent_tests_nothing(make_project):
    base = make_project(
        "SubClassOf(ObjectIntersectionOf(:A :B) :C) SubClassOf(:D :A) DisjointClasses(:D :B)"
    ).testbase()
    assert aboxes(base, "C(?x)") == {"C(a)", "A(a), B(a)"}


def test_what_is_left_out_is_said(make_project):
    project = make_project("SubClassOf(:A ObjectUnionOf(:B :C)) SubClassOf(:B some(:r))")
    assert "ObjectUnionOf" in project.testbase().caveats[0]
    assert "beyond DLP" in project.testbase(kind="dlp").caveats[-1]
    assert "at most 1" in project.testbase(max_aboxes=1).caveats[-1]
    with pytest.raises(InputError, match="union of conjunctive queries"):
        project.testbase("SELECT * { ?x a :A OPTIONAL { ?x :r ?y } }")


def maps_into(small, large, root):
    """By a homomorphism that takes the first individual to `root`."""
    terms = sorted({term for _, *own in small for term in own})
    for images in product(sorted({term for _, *own in large for term in own}), repeat=len(terms)):
        image = dict(zip(terms, images, strict=True))
        if images[0] == root and all((name, *map(image.get, own)) in large for name, *own in small):
            return True
    return False


@pytest.mark.parametrize("features", [(), ("inverse",)])
def test_each_abox_has_its_answers_and_no_small_one_is_lacking(make_project, features):
    every = [*product(CLASSES, "ab"), *product(PROPERTIES, "a", "b"), *product(PROPERTIES, "b", "a")]
    covered = 0
    for seed in range(300 if IS_THOROUGH else 6):
        axioms = RandomHorn(seed, features).axioms
        with make_project(functional(axioms)) as project:
            base = project.testbase(kind="chase", depth=1, max_aboxes=40)
        chases = {facts: HornChase(axioms, facts) for size in (1, 2) for facts in combinations(every, size)}
        for query in base.queries:
            (branch,) = query.query.branches
            head = [str(variable) for variable in branch.head]
            atoms = [(notation(atom.predicate), *map(Variable.__str__, atom.terms)) for atom in branch.atoms]
            known = [[(notation(p), *(t[-1] for t in ts if t)) for p, *ts in abox.statements] for abox in query.aboxes]
            for abox, facts in zip(query.aboxes, known, strict=True):
                expected, certain = (
                    {tuple(t[-1] for t in row) for row in abox.rows},
                    HornChase(axioms, facts, True, 9, 300),
                )
                assert expected <= (found := certain.answers(head, atoms)), (seed, query.rule, facts)
                assert features or expected == found, (seed, query.rule, facts)
            if query.is_exhaustive and len(head) == 1 and not any("mixes" in each for each in base.caveats):
                for facts in (facts for facts, chase in chases.items() if ("a",) in chase.answers(head, atoms)):
                    assert any(maps_into(own, facts, "a") for own in known), (seed, query.rule, facts)
                    covered += 1
    assert covered > 50
