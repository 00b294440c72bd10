"""The tolerant semantics against a list of every repair."""

import json
from collections import Counter
from random import Random

import pytest

from tests.support.chase import Chase
from tests.support.random_cases import constraints, functional, notation, random_case, reflexivity, rule, turtle, values
from tests.support.repairs import marked_answers, repairs
from tests.support.sampling import IS_THOROUGH, share
from tests.support.shared import CASES, needs_shared
from tests.support.texts import short
from workbench import Project
from workbench.answering.tolerance import leaving_out
from workbench.reasoning import ways
from workbench.store.databases import Database
from workbench.store.layout import Layout

KEPT = {"iar": {"sure"}, "ar": {"sure", "likely"}, "brave": {"sure", "likely", "possible"}}
EXTRAS = {"core": (), "reflexivity": (reflexivity,), "values": (values,), "constraints": (values, constraints)}


@needs_shared
def test_the_reference_cases(db, tmp_path):
    cases = [json.loads(line) for line in (CASES / "repairs.jsonl").read_text(encoding="utf-8").splitlines()]
    assert len(cases) == 80
    for case in share(db, cases):
        (tmp_path / "case.ofn").write_text(case["ontology"], encoding="utf-8")
        (tmp_path / "case.ttl").write_text(case["data"], encoding="utf-8")
        with Project.temporary(tmp_path / "case.ofn", [tmp_path / "case.ttl"], db) as project:
            assert len(project.conflicts().repairs(1_000)) == case["repairs"], case["name"]
            for semantics, expected in case["answers"].items():
                found = sorted([*map(short, row)] for row in project.query(case["query"], semantics=semantics))
                assert found == sorted(expected), (case["name"], semantics)


def rivals(random, axioms, facts, negative):
    """Facts that contradict each other and agree in something, or that take a witness's place. Chance makes few."""
    name, (first, second, common) = random.choice("abc"), random.sample("ABC", 3)
    if random.random() < 0.6:
        axioms += [("disjoint", first, second), ("sub", first, common), ("sub", second, common)]
        facts += [(first, name), (second, name)]
    for _, concept, (predicate, inverted), filler in [axiom for axiom in axioms if axiom[0] == "some"][:3]:
        if predicate in "pqr" and concept in ("A", "B", "C") and random.random() < 0.4:
            near, far = random.sample("abc", 2)
            facts += [(concept, near), (predicate, far, near) if inverted else (predicate, near, far)]
            facts += [(filler, far)] if filler else []


def inconsistent_cases(extras, count):
    seed = 0
    while count:
        case = random_case(Random(seed := seed + 1), queries=4, negative=seed % 2, extras=(rivals, *extras))
        can_be_repaired = len(set(case.facts)) <= 9 and Chase(case.axioms, []).is_consistent()
        if can_be_repaired and not Chase(case.axioms, case.facts).is_consistent():
            count -= 1
            yield case


def compare(project, case):
    """Returns the marks that came up."""
    expected_repairs, told, seen = repairs(case.axioms, case.facts), set(case.facts), Counter()
    listed = project.conflicts().repairs(1_000)
    dropped = [frozenset(tuple(map(notation, (fact.predicate, *fact.terms))) for fact in each) for each in listed]
    assert Counter(dropped) == Counter(frozenset(told - repair) for repair in expected_repairs)
    for number, (head, atoms) in enumerate([*case.queries, (["?x"], [(Random(len(told)).choice("ABC"), "?x")])]):
        expected = marked_answers(case.axioms, expected_repairs, head, atoms)
        seen.update(expected.values())
        for semantics, kept in KEPT.items():
            result = project.query(rule(head, atoms), ("auto", "filter")[number % 2], semantics=semantics)
            found = sorted((tuple(map(notation, row)), result.mark(index)) for index, row in enumerate(result))
            wanted = sorted((row, mark) for row, mark in expected.items() if mark in kept)
            assert found == wanted, f"{semantics} is wrong on {rule(head, atoms)}"
    return seen


def compare_cases(make_project, db, cases):
    seen = Counter()
    for case in cases:
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            seen += compare(project, case)
    return seen


@pytest.mark.parametrize("extras", EXTRAS)
def test_each_semantics_agrees_with_the_repairs(make_project, db, extras, monkeypatch):
    if extras in ("core", "constraints"):
        monkeypatch.setattr(Database, "layout", Layout(min_rows=3, max_tables=4))
    seen = compare_cases(make_project, db, share(db, inconsistent_cases(EXTRAS[extras], 400 if IS_THOROUGH else 18)))
    assert seen.keys() == KEPT["brave"] or db != "sqlite"


def test_a_query_with_too_many_ways_is_run_on_each_repair(make_project, monkeypatch):
    monkeypatch.setattr(ways, "_MAX_STEPS", -1)
    assert compare_cases(make_project, "sqlite", inconsistent_cases((), 12)).keys() == KEPT["brave"]


def test_the_comparison_fails_if_a_dropped_neighbour_leaves_no_witness(make_project, monkeypatch):
    monkeypatch.setattr(leaving_out.LeavingOut, "_needs", lambda self, told: ())
    with pytest.raises(AssertionError, match="is wrong"):
        compare_cases(make_project, "sqlite", inconsistent_cases((), 200))
