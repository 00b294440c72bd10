"""Every strategy against a naive chase, on random knowledge bases."""

from itertools import combinations
from random import Random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.support.chase import Chase
from tests.support.merging_chase import MergingChase
from tests.support.random_cases import constraints, functional, notation, random_case, reflexivity, rule, turtle, values
from tests.support.sampling import IS_THOROUGH, share
from tests.support.texts import ALL_STRATEGIES, answers
from workbench import InconsistentError, WitnessNode
from workbench.answering import planning
from workbench.reasoning import witnesses
from workbench.reasoning.filter import Filter
from workbench.reasoning.generation import Generation

EXTRAS = {"core": (), "reflexivity": (reflexivity,), "values": (values,), "all": (reflexivity, values, constraints)}


def cases(**options):
    return st.integers(0, 2**32).map(lambda seed: random_case(Random(seed), **options))


def compare_answers(project, case):
    chase = Chase(case.axioms, case.facts)
    for head, atoms in case.queries:
        expected, text = chase.answers(head, atoms), rule(head, atoms)
        for strategy in ALL_STRATEGIES:
            found = sorted(tuple(map(notation, row)) for row in project.query(text, strategy))
            assert found == sorted(expected), f"{strategy} is wrong on {text}"
        matches = project.matches(text)
        columns = [matches.variables.index(variable[1:]) for variable in head]
        genuine = [[match.terms[column] for column in columns] for match in matches if match.genuine]
        assert not any(isinstance(term, WitnessNode) for row in genuine for term in row)
        assert {tuple(map(notation, row)) for row in genuine} == expected, f"the verdicts are wrong on {text}"


def compare_with_chase(make_project, db, examples, extras=()):
    @settings(max_examples=examples, phases=[Phase.generate], report_multiple_bugs=False)
    @given(cases(extras=extras).filter(lambda case: Chase(case.axioms, case.facts).is_consistent()))
    def compare(case):
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            compare_answers(project, case)

    compare()


@pytest.mark.parametrize("extras", EXTRAS)
def test_strategies_and_verdicts_agree_with_the_chase(make_project, db, extras):
    examples = (60 if extras == "core" else 24) * (3 if IS_THOROUGH else 1)
    compare_with_chase(make_project, db, len(share(db, range(examples))), EXTRAS[extras])


def test_long_queries_agree_with_the_chase_when_nothing_is_folded(make_project, db, monkeypatch):
    """Most random queries fold to a few atoms, which would leave the branches of the SQL untried."""
    monkeypatch.setattr(planning, "core", lambda query, roles: query)
    for seed in share(db, range(30)):
        case = random_case(Random(seed), edges=6, extras=[reflexivity] * (seed % 3 == 0))
        chase = Chase(case.axioms, case.facts)
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            for head, atoms in case.queries:
                assert answers(project, rule(head, atoms)) == chase.answers(head, atoms), rule(head, atoms)


@pytest.mark.parametrize(
    ("owner", "name", "broken", "extras", "first"),
    [
        (Filter, "steps", lambda self, match: iter(()), (), 3),
        (witnesses, "SELF_LOOP_COPIES", 2, (), 6),
        (Filter, "stays", lambda self, atom, subject, object_: False, (reflexivity,), 23),
        (Generation, "_can_stay", lambda self, role: False, (reflexivity,), 65),
    ],
    ids=["no filter", "two copies on a self-loop", "no stay step", "no copies to tell staying from descending"],
)
def test_the_comparison_fails_with(make_project, monkeypatch, owner, name, broken, extras, first):
    """`first` is the first seed that shows it. If the generator changes, the search goes on from there."""
    monkeypatch.setattr(owner, name, broken)
    with pytest.raises(AssertionError, match=r"(filter is|verdicts are) wrong"):
        for seed in range(first, 2_000):
            case = random_case(Random(seed), extras=extras)
            if Chase(case.axioms, case.facts).is_consistent():
                with make_project(functional(case.axioms), turtle(case.facts)) as project:
                    compare_answers(project, case)


def compare_conflicts(project, case):
    consistent = Chase(case.axioms, case.facts).is_consistent()
    report = project.check()
    assert report.consistent == project.status().consistent == consistent
    if not consistent:
        with pytest.raises(InconsistentError):
            project.query(rule(*case.queries[0]))
    found = {frozenset(tuple(map(notation, (f.predicate, *f.terms))) for f in c.facts) for c in report.conflicts}
    assert found >= small_conflicts(case.axioms, case.facts)
    for conflict in found:
        assert not Chase(case.axioms, sorted(conflict)).is_consistent()
        assert all(Chase(case.axioms, sorted(conflict - {fact})).is_consistent() for fact in conflict)
    return consistent


def small_conflicts(axioms, facts):
    """Only a key has larger ones."""
    subsets = {frozenset(subset) for size in range(3) for subset in combinations(facts, size)}
    conflicts = {subset for subset in subsets if not Chase(axioms, sorted(subset)).is_consistent()}
    return {conflict for conflict in conflicts if not any(other < conflict for other in conflicts)}


@pytest.mark.parametrize(
    ("extras", "negative"),
    [((), True), ((reflexivity,), True), ((values,), True), ((constraints,), False), ((values, constraints), False)],
    ids=["core", "reflexivity", "values", "constraints", "constraints on values"],
)
def test_consistency_agrees_with_the_chase_and_conflicts_are_minimal(make_project, db, extras, negative):
    verdicts = set()

    @settings(max_examples=len(share(db, range(48))))
    @given(cases(queries=1, negative=negative, extras=extras))
    def compare(case):
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            verdicts.add(compare_conflicts(project, case))

    compare()
    assert verdicts == {True, False}


def compare_with_merging(project, case):
    """Returns whether merging showed something that Winnow does not find."""
    merged, report = MergingChase(case.axioms, case.facts), project.check()
    if not report.consistent:
        return False
    assert merged.consistent or not report.fully_checked
    is_missing = not merged.consistent
    for head, atoms in case.queries if merged.consistent else ():
        result = project.query(rule(head, atoms))
        missed = merged.answers(head, atoms) - {tuple(map(notation, row)) for row in result}
        assert not (missed and result.complete), rule(head, atoms)
        is_missing |= bool(missed)
    assert report.fully_checked or not is_dl_lite_a(case.axioms)
    return is_missing


def is_dl_lite_a(axioms):
    """No role of a constraint has a sub-role or a qualified existential."""
    paths = [path for axiom in axioms if axiom[0] == "id" for path in axiom[2]]
    paths += [axiom[1:] for axiom in axioms if axiom[0] == "functional"]
    specialised = [axiom[2] for axiom in axioms if axiom[0] == "role" or (axiom[0] == "some" and axiom[3])]
    specialised += [axiom[1] for axiom in axioms if axiom[0] == "reflexive"]
    return {step[0] for path in paths for step in path}.isdisjoint(role[0] for role in specialised)


def test_whatever_merging_would_add_has_a_caveat_and_dl_lite_a_has_none(make_project):
    missing = []
    for seed in range(120 if IS_THOROUGH else 50):
        case = random_case(Random(seed), extras=[*[reflexivity] * (seed % 5 == 0), constraints])
        case.queries.extend((["?x", "?y"], [(name, "?x", "?y")]) for name in "pqr")
        case.queries.extend((["?x"], [(name, "?x")]) for name in "ABC")
        with make_project(functional(case.axioms), turtle(case.facts)) as project:
            missing.append(compare_with_merging(project, case))
    assert any(missing)
