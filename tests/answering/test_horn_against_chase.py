"""Horn rules and equality against a naive chase, on random knowledge bases."""

import os
from collections import Counter

import pytest

from tests.support.horn_trials import texts, try_queries, try_verdict
from tests.support.random_horn import EQUALITY, MIXED, NEGATIVE, RandomHorn
from tests.support.sampling import IS_THOROUGH, share
from tests.support.texts import ALL_STRATEGIES
from workbench.answering import horn_caveats
from workbench.reasoning.horn.gaps import Gaps
from workbench.reasoning.horn.saturation import Saturation

FIRST = int(os.environ.get("WINNOW_FIRST_SEED", 1))
PER_PROJECT = 20


def seeds(usual, thorough):
    return range(FIRST, FIRST + (thorough if IS_THOROUGH else usual))


def in_turn(case):
    return ALL_STRATEGIES if IS_THOROUGH else [ALL_STRATEGIES[case.seed % len(ALL_STRATEGIES)]]


def try_el(make_project, db, some_seeds):
    """The cases have no name in common, so they can share a project."""
    cases, outcomes = list(map(RandomHorn, some_seeds)), Counter()
    with make_project(*texts(*cases), db) as project:
        assert try_verdict(project, cases[0]) == "consistent"
        for case in cases:
            outcomes += try_queries(project, case, case.queries(4 if IS_THOROUGH else 2), in_turn(case))
    return outcomes


def try_alone(make_project, db, case):
    with make_project(*texts(case), db) as project:
        project.unique_names = case.unique_names
        outcomes = Counter([try_verdict(project, case)])
        if case.chase.consistent and not outcomes["inconsistent"]:
            outcomes += try_queries(project, case, case.queries(4), in_turn(case))
            outcomes += try_queries(project, case, case.atomic_queries(), ["auto"])
    return outcomes


def test_el_is_exact(make_project, db):
    own = share(db, seeds(200, 2_000))[: None if db == "sqlite" or IS_THOROUGH else 12]
    for start in range(0, len(own), PER_PROJECT):
        assert try_el(make_project, db, own[start : start + PER_PROJECT]).keys() == {"complete"}


def test_el_with_negation_is_exact(make_project):
    outcomes = sum((try_alone(make_project, "sqlite", RandomHorn(s, NEGATIVE)) for s in seeds(8, 500)), Counter())
    assert outcomes.keys() == {"consistent", "inconsistent", "complete"}


def test_mixtures_are_sound_and_complete_or_say_so(make_project, db):
    cases = [RandomHorn(seed, among=MIXED) for seed in share(db, seeds(6, 600))]
    assert sum((try_alone(make_project, db, case) for case in cases), Counter())["complete"]


def test_so_is_equality_with_unique_names_and_without(make_project, db):
    cases = [
        RandomHorn(seed, [EQUALITY[seed % 3]], among=(*EQUALITY, *EQUALITY, *MIXED), unique_names=seed % 5 == 1)
        for seed in share(db, seeds(6, 600))
    ]
    assert sum((try_alone(make_project, db, case) for case in cases), Counter())["complete"]


@pytest.mark.parametrize(
    ("owner", "name", "broken", "features"),
    [
        (Saturation, "gives", lambda self, role: {}, ()),
        (horn_caveats, "find_gaps", lambda *_: Gaps([], {}), ("all", "inverse", "top")),
    ],
    ids=["nothing handed up", "no gaps"],
)
def test_the_comparison_fails_with(make_project, monkeypatch, owner, name, broken, features):
    monkeypatch.setattr(owner, name, broken)
    with pytest.raises(AssertionError, match="missing"):
        for seed in range(500):  # it stops at the first failure
            try_alone(make_project, "sqlite", RandomHorn(seed, features))
