"""Random SHIN knowledge bases: against HermiT, and each short cut against a run from nothing."""

import os
from collections import Counter

from tests.support.hermit import are_consistent, needs_hermit
from tests.support.random_shin import RandomBeyondShin, RandomHornShin, RandomShin
from workbench.reasoning.normal_form import Exists, Role
from workbench.reasoning.tableau import ConceptAssertion, Shin, Tableau, justifications, minimal

THOROUGH = bool(os.environ.get("WINNOW_THOROUGH"))
SEEDS = range(2000 if THOROUGH else 60)


def clash(shin, assertions):
    return Tableau(shin).add(assertions)


def cases():
    for seed in SEEDS:
        case = RandomShin(seed)
        yield seed, case, Shin(case.axioms)


@needs_hermit
def test_consistency_agrees_with_hermit():
    """Beyond SHIN, a clash is still always right, and so is a model if no axiom is listed as unused."""
    sizes = {RandomShin: 250, RandomHornShin: 20, RandomBeyondShin: 60}
    drawn = [(kind, seed) for kind, size in sizes.items() for seed in range(size * (48 if THOROUGH else 1))]
    verdicts = are_consistent([kind(seed).axioms for kind, seed in drawn])
    for (kind, seed), verdict in zip(drawn, verdicts, strict=True):
        shin = Shin(kind(seed).axioms)
        assert kind is RandomBeyondShin or not shin.unused
        if verdict is not None:
            is_consistent = clash(shin, shin.assertions) is None
            assert is_consistent == verdict or (is_consistent and shin.unused), (kind, seed)
    assert min(Counter(verdicts)[verdict] for verdict in (True, False)) > 0.4 * len(verdicts)


def test_a_justification_is_inconsistent_by_itself_and_can_be_made_minimal():
    for seed, _, shin in cases():
        if traced := clash(shin, shin.assertions):
            least = minimal(shin, traced)
            assert set(least.assertions) <= set(traced.assertions)
            for found in (traced, least):
                alone = Shin([*found.axioms, *(shin.assertions[each] for each in found.assertions)])
                assert clash(alone, alone.assertions), seed
            for left_out in least.assertions:
                assert not clash(shin, [each for each in least.assertions if each != left_out]), seed


def test_retracting_one_assertion_of_each_justification_leaves_no_clash():
    for seed, _, shin in cases():
        found = justifications(shin, shin.assertions, lambda each: each.assertions[:1])
        assert all(clash(shin, each.assertions) for each in found), seed
        retracted = {assertion for each in found for assertion in each.assertions[:1]}
        if all(each.assertions for each in found):
            assert not clash(shin, [each for each in shin.assertions if each not in retracted]), seed


def test_assertions_can_be_added_one_by_one():
    for seed, _, shin in cases():
        tableau = Tableau(shin)
        outcomes = [tableau.add([assertion]) for assertion in shin.assertions]
        assert bool(outcomes[-1]) == bool(clash(shin, shin.assertions)), seed


def test_tests_leave_no_trace_and_the_forest_bounds_what_is_entailed():
    for seed, case, shin in cases():
        tableau = Tableau(shin)
        if tableau.add(shin.assertions):
            continue
        for individual in list(tableau.forest().individuals):
            for asked in (*case.classes, case.concept(), Exists(Role(case.properties[0].iri))):
                concept, forest = shin.concept(asked), tableau.forest()
                denial = ConceptAssertion(individual, concept ^ 1)
                is_entailed = bool(clash(shin, [*shin.assertions, denial]))
                assert bool(tableau.test([denial])) == bool(tableau.clashes([denial])) == is_entailed, seed
                assert forest.is_deterministic(individual, concept) <= is_entailed, seed
                assert is_entailed <= forest.may_hold(individual, concept), seed


def test_the_forest_has_every_entailed_edge():
    for seed, case, shin in cases():
        tableau, mark = Tableau(shin), shin.fresh("mark")
        if tableau.add(shin.assertions):
            continue
        forest = tableau.forest()
        for object_ in forest.individuals:
            with tableau.assuming([ConceptAssertion(object_, mark)]):
                for subject in forest.individuals:
                    for role in (shin.role(name.iri) for name in case.properties):
                        if tableau.test([ConceptAssertion(subject, shin.concepts.all(role, mark ^ 1))]):
                            assert forest.alpha(object_) in forest.neighbours(subject, role), seed
