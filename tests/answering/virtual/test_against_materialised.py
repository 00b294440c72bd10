"""Seeded random mappings give the same virtual as materialised, where each mapping's own SQL makes the facts."""

import os
from collections import Counter
from random import Random

import pytest

from tests.support import random_horn
from tests.support.random_cases import constraints, functional, random_case, reflexivity, rule, turtle, values
from tests.support.random_mappings import random_assertions, random_rows
from tests.support.random_sparql import VALUES, Queries
from tests.support.sampling import IS_THOROUGH
from tests.support.sources import SourceDatabase

FIRST = int(os.environ.get("WINNOW_FIRST_SEED", 0))
SEEDS = range(FIRST, FIRST + (150 if IS_THOROUGH else 12))
pytestmark = pytest.mark.sampled


def both(mapped, db, tmp_path, random, axioms, facts="", **names):
    database = SourceDatabase(db, tmp_path, random_rows(random))
    assertions = random_assertions(random, **names)
    print(axioms, facts, *assertions, sep="\n")
    return [mapped(database, axioms, assertions, facts, materialise) for materialise in (False, True)]


@pytest.mark.parametrize("seed", SEEDS)
def test_conjunctive_queries(seed, db, mapped, tmp_path):
    random = Random(seed)
    case = random_case(
        random, queries=12 if IS_THOROUGH else 8, edges=4 if IS_THOROUGH else 3, extras=[reflexivity] * (seed % 5 == 4)
    )
    virtual, stored = both(mapped, db, tmp_path, random, functional(case.axioms), turtle(case.facts) * (seed % 3 == 2))
    for number, (head, atoms) in enumerate(case.queries):
        text, ground = rule(head, atoms), number % 4 == 3
        found = virtual.query(text, "perfectref" if number == 0 and len(atoms) < 4 else "auto", ground=ground)
        assert Counter(found) == Counter(stored.query(text, ground=ground)), (text, ground, found.sql)
        assert "scratch" not in found.reason or "joins" in found.reason


@pytest.mark.parametrize("seed", SEEDS)
def test_conflicts_tolerant_semantics_and_explanations(seed, db, mapped, tmp_path):
    random = Random(seed)
    extras = [[], [values], [constraints], [values, constraints], [reflexivity]][seed % 5]
    case = random_case(random, queries=3, negative=seed % 4 > 0, edges=2, extras=extras)
    virtual, stored = both(mapped, db, tmp_path, random, functional(case.axioms), data="de" * (values in extras))

    def conflicts(project):
        return {frozenset(fact.text for fact in conflict.facts) for conflict in project.conflicts()}

    assert conflicts(virtual) == conflicts(stored)
    assert virtual.status().fully_checked == stored.status().fully_checked
    if frozenset() in conflicts(stored):
        return
    for (head, atoms), semantics in zip(case.queries, ("iar", "ar", "brave"), strict=True):
        text = rule(head, atoms)
        ours, theirs = (project.query(text, semantics=semantics) for project in (virtual, stored))
        assert Counter(ours.with_marks()) == Counter(theirs.with_marks()), (text, semantics)
        assert ours.caveats == theirs.caveats
        for row in sorted(theirs, key=str)[:1]:
            found, expected = (project.why(text, row, semantics=semantics) for project in (virtual, stored))
            assert found.statement == expected.statement
            assert len(found.justifications) == len(expected.justifications)


@pytest.mark.parametrize("seed", SEEDS[: None if IS_THOROUGH else 6])
def test_horn_rules_and_equality(seed, db, mapped, tmp_path):
    features = [[], ["functional"], ["key"], ["same"], ["data"], ["negation"]][seed % 6]
    case, random = random_horn.RandomHorn(seed, features, among=random_horn.MIXED), Random(seed)
    axioms, facts = random_horn.functional(case.axioms), turtle(case.facts) * (seed % 4 == 2)
    names = {"data": "de" * ("data" in case.features), "same": seed % 12 == 3}
    virtual, stored = both(mapped, db, tmp_path, random, axioms, facts, **names)
    virtual.unique_names = stored.unique_names = seed % 5 == 0
    ours, theirs = virtual.status(), stored.status()
    assert (ours.consistent, ours.fully_checked) == (theirs.consistent, theirs.fully_checked)
    for head, branches, ground in (*case.queries(3), *case.atomic_queries()) if theirs.consistent else ():
        text = "\n".join(rule(head, atoms) for atoms in branches)
        found, expected = (project.query(text, ground=ground) for project in (virtual, stored))
        assert Counter(found) == Counter(expected), (text, ground, found.reason)
        assert expected.complete or not found.complete, (text, ground, found.reason, expected.caveats)


@pytest.mark.parametrize("seed", SEEDS)
def test_sparql(seed, db, mapped, tmp_path):
    random = Random(seed)
    axioms = functional(random_case(random, queries=0).axioms) if seed % 2 else functional([("sub", "A", "B")])
    virtual, stored = both(mapped, db, tmp_path, random, axioms, classes="AB", properties="pq", data="de")
    queries = Queries(random, ["1", "2", '"a"', "1.5", *random.sample(VALUES, 2)])
    one, other = queries.triple(), queries.triple()
    shortcuts = [
        f"SELECT ?x (COUNT(*) AS ?n) (COUNT(DISTINCT ?y) AS ?m) {{ ?x :p ?y . {one} }} GROUP BY ?x",
        "SELECT (COUNT(?x) AS ?n) { ?x :q [] }",
        f"SELECT * {{ ?x :p|:q :{random.choice('a12')} OPTIONAL {{ {other} }} }}",
        f"SELECT * {{ :{random.choice('a12')} :p ?x OPTIONAL {{ ?x :q ?y }} MINUS {{ {one} }} }}",
        f"SELECT * {{ ?x :d ?v FILTER(?v {random.choice(['>', '<=', '='])} {random.choice(['1', '1.5'])}) }}",
    ]
    for number, text in enumerate([*(queries.query()[0] for _ in range(7)), *shortcuts], seed):
        ours, theirs = (project.query(text, ground=number % 3 == 0) for project in (virtual, stored))
        if "LIMIT" in text or "OFFSET" in text:  # which of two equal values comes first is left open
            assert ours.count() == theirs.count(), text
        elif not (ours.caveats or theirs.caveats):
            assert Counter(ours) == Counter(theirs), (text, ours.plan)
