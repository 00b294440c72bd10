"""Examples 1 to 8 of "The Combined Approach to OBDA: Taming Role Hierarchies using Filters"."""

from collections import Counter

import pytest

from tests.support.chase import Chase
from tests.support.texts import NS, answers, short, singles
from workbench import Project
from workbench.logic.queries import Atom, Variable
from workbench.reasoning.filter import Filter, Reason

STUDENTS = "SubClassOf(:Student :Person) SubClassOf(:Student some(:takesCourse))"
FACULTY = """
SubClassOf(:Faculty some(:degreeFrom))   SubClassOf(some(inv(:degreeFrom)) :Univ)
SubClassOf(:Univ some(inv(:deptOf)))     SubClassOf(some(:deptOf) :Dept)
SubClassOf(:Dept some(inv(:teachesAt)))  SubClassOf(some(:teachesAt) :Faculty)
"""
PAYROLL = """
SubClassOf(:Employee some(:worksFor))      SubClassOf(some(inv(:worksFor)) :Employer)
SubClassOf(:Employer some(:paysSalaryOf))  SubClassOf(some(inv(:paysSalaryOf)) :Employee)
SubObjectPropertyOf(inv(:worksFor) :isAffiliatedWith)  SubObjectPropertyOf(:paysSalaryOf :isAffiliatedWith)
"""
Q2_BODY = "Faculty(x), degreeFrom(x, y), Univ(y), deptOf(z, y), Dept(z), teachesAt(x, z)"
B, C, D = "_:some_degreeFrom", "_:some_inverse_teachesAt", "_:some_inverse_deptOf"
W0, W1, P0, P1 = "_:some_worksFor", "_:some_worksFor_1", "_:some_paysSalaryOf", "_:some_paysSalaryOf_1"


def verdicts(project, query):
    return {tuple(map(short, match.terms)): match.reason for match in project.matches(query)}


def extent(project, atom):
    return set(verdicts(project, f"q() <- {atom}"))


def run_filter(project, atoms, match):
    """The last step of the filter on π, with paths spelled out. π is by variable; witnesses are (role, copy)."""
    with project.reading() as reading:
        part = reading.state.model.anonymous
    numbers = {(short(witness.role.name), witness.copy): number for number, witness in part.witnesses.items()}
    numbers |= {"a": 2, "a1": 4, "a2": 6}
    filter_ = Filter([Atom(NS + role, (Variable(s), Variable(t))) for role, s, t in atoms], (), part)
    *_, last = filter_.steps([numbers[match[term.name]] for term in filter_.terms])
    spelled = {number: value for value, number in numbers.items()}
    paths = {term.name: [spelled[number] for number in path] for term, path in last.paths.items()}
    if last.rejection is None:
        return paths, None
    both = [[spelled[number] for number in path] for path in last.rejection.paths]
    return paths, (last.rejection.reason, last.rejection.term.name, both)


def test_example_1_completion_adds_a_class_and_a_witness(make_project, db):
    project = make_project(STUDENTS, ":a a :Student .", db)
    assert singles(project, "q1(x) <- Person(x), takesCourse(x, y)") == {"a"}
    assert extent(project, "takesCourse(x, y)") == {("a", "_:some_takesCourse")}


def test_example_2_a_finite_model_holds_an_infinite_chain(make_project, db):
    project = make_project(FACULTY, ":a a :Faculty .", db)
    turns = [f"degreeFrom(?f{i}, ?u{i}), deptOf(?d{i}, ?u{i}), teachesAt(?f{i + 1}, ?d{i})" for i in range(4)]
    assert singles(project, f"q(?f0) <- {', '.join(turns)}") == {"a"}
    assert project.status().size.witnesses == 3


def test_example_3_the_cycle_gives_a_spurious_answer(make_project, db):
    project = make_project(FACULTY, ":a a :Faculty .", db)
    assert verdicts(project, f"q2(x) <- {Q2_BODY}") == {(C, B, D): "anonymous answer"}
    assert answers(project, f"q2(x) <- {Q2_BODY}") == set()


def test_example_4_the_canonical_model_is_figure_1(make_project, db):
    project = make_project(FACULTY, ":a a :Faculty .", db)
    assert extent(project, "degreeFrom(x, y)") == {("a", B), (C, B)}
    assert extent(project, "deptOf(x, y)") == {(D, B)}
    assert extent(project, "teachesAt(x, y)") == {(C, D)}
    assert [extent(project, f"{name}(x)") for name in ("Faculty", "Univ", "Dept")] == [{("a",), (C,)}, {(B,)}, {(D,)}]
    assert project.check().loops == []


def test_example_5_a_loop_has_two_copies_as_in_figure_2(make_project, db):
    project = make_project(PAYROLL, ":a a :Employee .", db)
    assert project.check().loops == [("paysSalaryOf", "worksFor")]
    assert extent(project, "worksFor(x, y)") == {("a", W0), (P0, W1), (P1, W0)}
    assert extent(project, "paysSalaryOf(x, y)") == {(W0, P0), (W1, P1)}
    assert extent(project, "isAffiliatedWith(x, y)") == {(W0, "a"), (W1, P0), (W0, P1), (W0, P0), (W1, P1)}


def test_example_6_a_fork(make_project, db):
    project = make_project(STUDENTS, ":a1 a :Student . :a2 a :Student . :a3 a :Student .", db)
    q3 = "q3(x, y) <- Student(x), Student(y), takesCourse(x, z), takesCourse(y, z)"
    assert answers(project, q3) == {("a1", "a1"), ("a2", "a2"), ("a3", "a3")}
    assert Counter(verdicts(project, q3).values()) == {None: 3, "fork": 6}
    c = ("takesCourse", 0)
    atoms = [("takesCourse", "x", "z"), ("takesCourse", "y", "z")]
    _, rejection = run_filter(project, atoms, {"x": "a1", "y": "a2", "z": c})
    assert rejection == (Reason.FORK, "z", [["a1", c], ["a2", c]])


def test_example_7_a_cycle(make_project, db):
    project = make_project(FACULTY, ":a a :Faculty .", db)
    assert verdicts(project, f"q2() <- {Q2_BODY}") == {(C, B, D): "cycle"}
    assert answers(project, f"q2() <- {Q2_BODY}") == set()
    b, c, d = ("degreeFrom", 0), ("teachesAt", 0), ("deptOf", 0)
    atoms = [("degreeFrom", "x", "y"), ("deptOf", "z", "y"), ("teachesAt", "x", "z")]
    paths, rejection = run_filter(project, atoms, {"x": c, "y": b, "z": d})
    assert paths == {"x": [c], "y": [c, b], "z": [c, b, d]}
    assert rejection == (Reason.CYCLE, "x", [[c], [c, b, d, c]])


def test_example_8_the_copies_decide_between_parent_and_child(make_project, db):
    project = make_project(PAYROLL, ":a a :Employee .", db)
    assert singles(project, "q4(x) <- worksFor(x, y), paysSalaryOf(y, z), isAffiliatedWith(u, z)") == {"a"}
    w0, w1, p0 = ("worksFor", 0), ("worksFor", 1), ("paysSalaryOf", 0)
    atoms = [("worksFor", "x", "y"), ("paysSalaryOf", "y", "z"), ("isAffiliatedWith", "u", "z")]
    paths = {"x": ["a"], "y": ["a", w0], "z": ["a", w0, p0]}
    match = {"x": "a", "y": w0, "z": p0}
    assert run_filter(project, atoms, {**match, "u": w1}) == ({**paths, "u": ["a", w0, p0, w1]}, None)
    assert run_filter(project, atoms, {**match, "u": w0}) == ({**paths, "u": ["a", w0]}, None)


def test_a_self_loop_needs_three_copies(make_project, db):
    axioms = """SubClassOf(:A some(:s)) SubClassOf(some(inv(:s)) some(:s))
        SubObjectPropertyOf(:s :t) SubObjectPropertyOf(inv(:s) :t)"""
    project = make_project(axioms, ":a a :A .", db)
    assert singles(project, "q(x) <- s(x, y), s(y, z), s(z, w), t(z, w)") == {"a"}
    assert (project.status().size.witnesses, project.check().loops) == (3, [("s",)])


def test_the_copy_index_returns_to_zero_off_the_loop(make_project):
    project = make_project(PAYROLL + "SubClassOf(:Employer some(:owns))", ":a a :Employee .")
    assert extent(project, "owns(x, y)") == {(W0, "_:some_owns"), (W1, "_:some_owns")}


def test_the_filter_runs_on_each_component(make_project, db):
    project = make_project(FACULTY, ":a a :Faculty .", db)
    assert answers(project, "q() <- deptOf(x, y), teachesAt(u, v)") == {()}
    assert answers(project, f"q() <- deptOf(u, v), {Q2_BODY}") == set()


@pytest.mark.parametrize(("facts", "witnesses"), [(":a :r :b . :b a :B .", 0), (":a :s :b .", 0), (":a :r :b .", 1)])
def test_a_named_neighbour_stands_in_for_a_qualified_witness(make_project, db, facts, witnesses):
    axioms = "SubClassOf(:A some(:r :B)) SubObjectPropertyOf(:s :r) ObjectPropertyRange(:s :B)"
    project = make_project(axioms, f":a a :A . {facts}", db)
    assert project.status().size.witnesses == witnesses
    assert singles(project, "q(x) <- r(x, y), B(y)") == {"a"}


@pytest.mark.parametrize(
    ("example", "query", "count", "causes"),
    [
        ("students", "classmates", 7, {"fork on ?z": 6}),
        ("students", "enrolled", 5, {}),
        ("faculty", "anyone-stayed", 1, {"cycle on ?x": 1}),
        ("faculty", "who-stayed", 1, {"anonymous answer on ?x": 1}),
        ("payroll", "affiliated", 2, {"anonymous answer on ?x": 5, "fork on ?z": 2}),
    ],
)
def test_the_example_projects_show_what_they_promise(example, query, count, causes):
    with Project.temporary(example=example) as project:
        result = project.query(query)
        assert (result.count(), result.complete, project.warnings) == (count, True, [])
        assert project.matches(query).causes == causes


def test_the_chase_knows_example_7():
    """The oracle itself: a chain without end, and no cycle."""
    r = ("r", False)
    chase = Chase([("some", "A", r, "A")], [("A", "a")])
    assert chase.answers(["?x"], [("r", "?x", "?y"), ("r", "?y", "?z"), ("r", "?z", "?w")]) == {("a",)}
    assert chase.answers([], [("r", "?x", "?y"), ("r", "?y", "?x")]) == set()
