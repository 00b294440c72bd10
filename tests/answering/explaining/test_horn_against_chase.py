"""Justifications, conflicts and repairs under Horn rules and equality, checked by the naive chase."""

from collections import Counter
from itertools import combinations

import pytest

from tests.support.chase import LITERALS
from tests.support.horn_chase import HornChase
from tests.support.random_cases import notation, rule, turtle
from tests.support.random_horn import EQUALITY, MIXED, NEGATIVE, RandomHorn, functional
from tests.support.sampling import IS_THOROUGH
from tests.support.texts import NS, ontology_text
from workbench import IRI, Progress
from workbench.formats.owl import read_ontology
from workbench.logic.vocabulary import OWL

KINDS = {
    "EL": {"features": NEGATIVE},
    "mixed": {"among": MIXED},
    "sameAs": {"features": ("same",), "among": MIXED},
    "merging": {"features": ("functional",), "among": (*NEGATIVE, *EQUALITY, "data", "inverse"), "unique_names": False},
}


def cases(kind, consistent, is_enough):
    """A quick run stops once it has met what it is there to test."""
    for seed in range(1, 600):
        case = RandomHorn(seed, **KINDS[kind])
        if case.chase.consistent == consistent and HornChase(case.axioms, [], case.unique_names).consistent:
            yield case
            if not IS_THOROUGH and seed > 4 and is_enough():
                return


def opened(make_project, case):
    project = make_project(functional(case.axioms), turtle(case.facts))
    project.unique_names = case.unique_names
    return project


def in_notation(axioms, tmp_path):
    found = {}
    for axiom in axioms:
        (file := tmp_path / "one.ofn").write_text(ontology_text(functional([axiom])), encoding="utf-8")
        found |= dict.fromkeys(read_ontology(file, Progress()).axioms, axiom)
    return found


def fact_of(fact):
    return (fact.predicate.replace(OWL, "owl:").removeprefix(NS), *map(notation, fact.terms))


def steps(step):
    yield step
    for premise in step.premises:
        yield from steps(premise)


@pytest.mark.parametrize("kind", KINDS)
def test_a_justification_entails_its_answer(make_project, kind, tmp_path):
    seen = Counter()
    for case in cases(kind, True, lambda: seen["branching"]):
        known = in_notation(case.axioms, tmp_path)
        with opened(make_project, case) as project:
            for head, (atoms, *_), _ in (*case.queries(2), *case.atomic_queries()):
                rows = sorted(tuple(map(notation, row)) for row in project.query(rule(head, atoms)))
                for row in rows[-1:]:

                    def entails(axioms, facts, row=row, head=head, atoms=atoms, case=case):
                        return row in HornChase(axioms, sorted(facts), case.unique_names, 9, 300).answers(head, atoms)

                    terms = [name if name in LITERALS else IRI(NS + name) for name in row]
                    found, place = project.why(rule(head, atoms), terms, limit=2), (case.seed, rule(head, atoms), row)
                    assert found.justifications, place
                    for each in found.justifications:
                        axioms, facts = [known[a.axiom] for a in each.axioms], set(map(fact_of, each.facts))
                        assert entails(axioms, facts), place
                        assert {step.fact for step in steps(each.proof)} - {None} == set(each.facts), place
                        assert {axiom for step in steps(each.proof) for axiom in step.axioms} == set(each.axioms), place
                        assert "#" not in str(each), place
                        seen["branching"] += any(step.premises[1:] for step in list(steps(each.proof))[1:])
                        if kind == "EL":  # elsewhere a smaller one may rest on what has a caveat
                            assert not any(entails(axioms, facts - {fact}) for fact in facts), place
                            assert not any(entails([a for a in axioms if a != out], facts) for out in axioms), place
    assert seen["branching"]


@pytest.mark.parametrize("kind", KINDS if IS_THOROUGH else ["EL", "merging"])
def test_conflicts_and_answers_are_those_of_the_repairs(make_project, kind):
    seen = Counter()
    for case in cases(kind, False, lambda: seen["possible"]):
        if len(facts := sorted(set(case.facts))) > (8 if IS_THOROUGH else 6):
            continue
        with opened(make_project, case) as project:
            if project.status().consistent:
                continue
            subsets = (frozenset(some) for size in range(len(facts) + 1) for some in combinations(facts, size))
            chases = {some: HornChase(case.axioms, sorted(some), case.unique_names) for some in subsets}
            conflicts = [frozenset(map(fact_of, each.facts)) for each in project.conflicts()]
            if not all(each <= set(facts) and each for each in conflicts):  # the ontology's own assertions take part
                continue
            assert not any(chases[each].consistent for each in conflicts), case.seed
            assert all("#" not in str(project.conflicts().why(index)) for index in range(len(conflicts)))
            repairs = [some for some in chases if chases[some].consistent]
            repairs = [some for some in repairs if not any(some < other for other in repairs)]
            for head, (atoms, *_), _ in (*case.queries(2), *list(case.atomic_queries())[::2]):
                result = project.query(rule(head, atoms), semantics="brave")
                if result.complete:
                    each = [chases[repair].answers(head, atoms) for repair in repairs]
                    marks = dict.fromkeys(set.union(*each), "possible") | dict.fromkeys(
                        set.intersection(*each), "likely"
                    )
                    marks |= dict.fromkeys(chases[frozenset.intersection(*repairs)].answers(head, atoms), "sure")
                    found = {tuple(map(notation, row)): result.mark(index) for index, row in enumerate(result)}
                    assert found == marks, (case.seed, rule(head, atoms))
                    seen.update(marks.values())
    assert seen["possible"]
