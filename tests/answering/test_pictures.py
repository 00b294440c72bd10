from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.random_cases import functional, random_case, rule, turtle
from tests.support.texts import NS, short
from workbench import Project
from workbench.answering.answers import resting_on_witnesses
from workbench.answering.judging import judge
from workbench.answering.loops import find_loops
from workbench.answering.match_pictures import picture
from workbench.answering.model_pictures import View, draw_model
from workbench.logic.diagrams import EdgeKind, NodeKind


def edges(diagram):
    labels = {node.id: node.label for node in diagram.nodes}
    return sorted((labels[edge.source], edge.label, labels[edge.target], edge.kind) for edge in diagram.edges)


def test_a_match_comes_apart_exactly_when_it_is_a_fork_or_a_cycle(make_project):
    reasons = set()

    @settings(max_examples=40)
    @given(st.integers(0, 2**32))
    def check(seed):
        case = random_case(Random(seed), queries=3)
        with make_project(functional(case.axioms), turtle(case.facts)) as project, project.reading() as reading:
            for view in (
                View(),
                View(anonymous_only=True),
                View(NS + "a", depth=3),
                View(anonymous_only=True, depth=2),
            ):
                edges(draw_model(reading, view).diagram)  # every edge has both its ends
            assert all(loop.axioms for loop in find_loops(reading).loops)
            for head, atoms in case.queries:
                matches = judge(reading, project.question(rule(head, atoms), False), 3, 200)
                for index, match in enumerate(matches):
                    drawn = picture(reading, matches, index)
                    is_torn = EdgeKind.MUST_EQUAL in [kind for *_, kind in edges(drawn.whole.unravelled)]
                    reasons.add(match.reason)
                    assert match.reason == "anonymous answer" or is_torn == (not match.genuine), rule(head, atoms)

    check()
    assert reasons == {None, "fork", "cycle", "anonymous answer"}


def test_told_and_inferred_edges_and_unravelling(db):
    with Project.temporary(example="payroll", db=db) as project, project.reading() as reading:
        start = "http://example.org/payroll#bea"
        assert edges(draw_model(reading, View(start)).diagram) == [
            ("acme", "isAffiliatedWith", "bea", EdgeKind.INFERRED),
            ("bea", "worksFor", "acme", EdgeKind.TOLD),
        ]
        for depth in (1, 5):  # two chains without end: one from ali, one from acme
            nodes = draw_model(reading, View(depth=depth)).diagram.nodes
            assert [node.kind for node in nodes].count(NodeKind.WITNESS) == 2 * depth


def test_the_answers_that_rest_on_a_witness(db):
    with Project.temporary(example="students", db=db) as project:
        for query, expected in (
            ("enrolled", [("cho",), ("dev",), ("eva",)]),
            ("q() <- takesCourse(:dev, y)", [()]),
            ("q(x) <- Person(x)", []),
        ):
            result = project.query(query)
            with project.reading() as reading:
                resting = resting_on_witnesses(reading, project.question(query, False), result)
            assert (
                sorted(tuple(map(short, row)) for i, row in enumerate(result) if result.ids(i) in resting) == expected
            )
