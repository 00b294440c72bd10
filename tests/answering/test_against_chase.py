"""Every strategy against a naive chase, on random knowledge bases."""

from random import Random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.support.chase import Chase
from tests.support.random_cases import functional, random_case, rule, turtle
from tests.support.texts import STRATEGIES, answers, short
from workbench import InconsistentError, WitnessNode
from workbench.answering import planning
from workbench.reasoning import witnesses
from workbench.reasoning.filter import Filter

cases = st.integers(0, 2**32).map(lambda seed: random_case(Random(seed)))
cases_with_disjointness = st.integers(0, 2**32).map(lambda seed: random_case(Random(seed), queries=1, negative=True))


def compare_with_chase(make_project, db, examples):
    @settings(max_examples=examples, phases=[Phase.generate], report_multiple_bugs=False)
    @given(cases)
    def compare(case):
        chase = Chase(case.axioms, case.facts)
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            for head, atoms in case.queries:
                expected, text = chase.answers(head, atoms), rule(head, atoms)
                for strategy in STRATEGIES:
                    found = sorted(tuple(map(short, row)) for row in project.query(text, strategy))
                    assert found == sorted(expected), f"{strategy} is wrong on {text}"
                matches = project.matches(text)
                columns = [matches.variables.index(variable[1:]) for variable in head]
                genuine = [[match.terms[column] for column in columns] for match in matches if match.genuine]
                assert not any(isinstance(term, WitnessNode) for row in genuine for term in row)
                assert {tuple(map(short, row)) for row in genuine} == expected, f"the verdicts are wrong on {text}"

    compare()


def test_strategies_and_verdicts_agree_with_the_chase(make_project, db):
    compare_with_chase(make_project, db, 120 if db == "sqlite" else 40)


def test_long_queries_agree_with_the_chase_when_nothing_is_folded(make_project, db, monkeypatch):
    """Most random queries fold to a few atoms, which would leave the branches of the SQL untried."""
    monkeypatch.setattr(planning, "core", lambda query, roles: query)
    for seed in range(30 if db == "sqlite" else 10):
        case = random_case(Random(seed), edges=6)
        chase = Chase(case.axioms, case.facts)
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            for head, atoms in case.queries:
                assert answers(project, rule(head, atoms)) == chase.answers(head, atoms), rule(head, atoms)


def test_the_comparison_fails_with_the_filter_off(make_project, monkeypatch):
    monkeypatch.setattr(Filter, "steps", lambda self, match: iter(()))
    with pytest.raises(AssertionError, match="filter is wrong"):
        compare_with_chase(make_project, "sqlite", 2_000)  # it stops at the first failure


def test_the_comparison_fails_with_two_copies_on_a_self_loop(make_project, monkeypatch):
    monkeypatch.setattr(witnesses, "SELF_LOOP_COPIES", 2)
    with pytest.raises(AssertionError, match=r"filter is wrong|verdicts are wrong"):
        compare_with_chase(make_project, "sqlite", 2_000)  # it stops at the first failure


def test_consistency_agrees_with_the_chase_and_conflicts_are_minimal(make_project, db):
    verdicts = set()

    @settings(max_examples=120 if db == "sqlite" else 40)
    @given(cases_with_disjointness)
    def compare(case):
        consistent = Chase(case.axioms, case.facts).is_consistent()
        verdicts.add(consistent)
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            report = project.check()
            assert report.consistent == project.status().consistent == consistent
            if not consistent:
                with pytest.raises(InconsistentError):
                    project.query(rule(*case.queries[0]))
        found = {frozenset(tuple(map(short, (f.predicate, *f.terms))) for f in c.facts) for c in report.conflicts}
        assert found == minimal_conflicts(case)

    compare()
    assert verdicts == {True, False}


def minimal_conflicts(case):
    """In DL-Lite_R a conflict has at most two facts."""
    subsets = {frozenset(), *(frozenset([one, other]) for one in case.facts for other in case.facts)}
    conflicts = {subset for subset in subsets if not Chase(case.axioms, sorted(subset)).is_consistent()}
    return {conflict for conflict in conflicts if not any(other < conflict for other in conflicts)}
