"""Justifications and suggestions, checked by the naive chase."""

from itertools import combinations, product
from random import Random

import pytest

from tests.support.chase import LITERALS, Chase
from tests.support.random_cases import (
    axiom_text,
    constraints,
    functional,
    notation,
    random_case,
    reflexivity,
    rule,
    turtle,
    values,
)
from tests.support.sampling import IS_THOROUGH, share
from tests.support.texts import NS, ontology_text
from workbench import IRI
from workbench.formats.owl import read_ontology
from workbench.progress import Progress

EXTRAS = {"core": (), "reflexivity": (reflexivity,), "values": (values,), "constraints": (constraints,)}


def consistent_cases(extras, count):
    seed = 0
    while count:
        case = random_case(Random(seed := seed + 1), queries=3, negative=seed % 2, edges=3, extras=extras)
        if Chase(case.axioms, case.facts).is_consistent():
            count -= 1
            yield case


def in_notation(axioms, tmp_path):
    """From Winnow's axioms to the chase's."""
    found = {}
    for axiom in axioms:
        (file := tmp_path / "one.ofn").write_text(ontology_text(axiom_text(axiom)), encoding="utf-8")
        (parsed,) = read_ontology(file, Progress()).axioms
        found[parsed] = axiom
    return found


def as_terms(row):
    return [name if name in LITERALS else IRI(NS + name) for name in row]


def fact_of(predicate, *terms):
    return tuple(notation(term) for term in (predicate, *terms) if term is not None)


def steps(step):
    yield step
    for premise in step.premises:
        yield from steps(premise)


@pytest.mark.parametrize("extras", ["core", "reflexivity", "values"])
def test_a_justification_entails_its_answer_and_has_nothing_to_spare(make_project, db, extras, tmp_path):
    counts = []
    for case in share(db, consistent_cases(EXTRAS[extras], 300 if IS_THOROUGH else 14)):
        known = in_notation(case.axioms, tmp_path)
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            for head, atoms in case.queries:
                for row in sorted(Chase(case.axioms, case.facts).answers(head, atoms))[:2]:

                    def entails(parts, row=row, head=head, atoms=atoms, known=known):
                        axioms = [part for part in parts if part in known.values()]
                        return row in Chase(axioms, sorted(set(parts) - set(axioms))).answers(head, atoms)

                    found, seen = project.why(rule(head, atoms), as_terms(row), limit=4), set()
                    for each in found.justifications:
                        parts = {
                            *(known[a.axiom] for a in each.axioms),
                            *(fact_of(f.predicate, *f.terms) for f in each.facts),
                        }
                        assert entails(parts), (rule(head, atoms), row)
                        assert not any(entails(parts - {part}) for part in parts), (rule(head, atoms), row)
                        assert {step.fact for step in steps(each.proof)} - {None} == set(each.facts)
                        assert {axiom for step in steps(each.proof) for axiom in step.axioms} == set(each.axioms)
                        assert "#" not in str(each)
                        seen.add(frozenset(parts))
                    assert 0 < len(seen) == len(found.justifications)
                    counts.append(len(seen))
                    if found.all_listed:  # without some part of each, nothing is left to make it an answer
                        assert not any(entails({*case.axioms, *case.facts} - set(out)) for out in product(*seen))
    assert max(counts) > 1 or db != "sqlite"


def one_fact_does(case, head, atoms, row):
    names = sorted({*"abc", *row, "new"} - LITERALS.keys())
    singles = [*product("ABC", names), *product("pqr", names, names)]
    chases = (Chase(case.axioms, [*case.facts, fact]) for fact in singles)
    return any(row in chase.answers(head, atoms) and chase.is_consistent() for chase in chases)


@pytest.mark.parametrize("extras", ["core", "reflexivity", "constraints"])
def test_a_suggestion_makes_the_row_an_answer_and_the_failing_atoms_are_the_fewest(make_project, db, extras):
    sizes = []
    for case in share(db, consistent_cases(EXTRAS[extras], 200 if IS_THOROUGH else 14)):
        chase = Chase(case.axioms, case.facts)
        with make_project(functional(case.axioms), turtle(case.facts), db) as project:
            for head, atoms in case.queries:
                head, atoms = (
                    list(dict.fromkeys(head)),
                    [(p, *(t if t[0] == "?" else "?k" for t in ts)) for p, *ts in atoms],
                )
                atoms = list(dict.fromkeys(atoms))
                for row in sorted(set(product("abz", repeat=len(head))) - chase.answers(head, atoms))[-2:]:
                    found = project.why_not(rule(head, atoms), as_terms(row))
                    filled = {(p, *(dict(zip(head, row, strict=True)).get(t, t) for t in ts)) for p, *ts in atoms}
                    if len(filled) == len(atoms):
                        fewest = len(found.failing)
                        assert any(chase.answers([], rest) for rest in combinations(filled, len(atoms) - fewest))
                        assert not any(
                            chase.answers([], rest) for rest in combinations(filled, len(atoms) - fewest + 1)
                        )
                    for suggestion in found.suggestions:
                        more = Chase(case.axioms, [*case.facts, *(fact_of(*fact) for fact in suggestion.statements)])
                        assert row in more.answers(head, atoms) and more.is_consistent(), (rule(head, atoms), row)
                    sizes.append(size := len(found.suggestions[0].facts) if found.suggestions else None)
                    assert size == 1 or not one_fact_does(case, head, atoms, row), (rule(head, atoms), row)
                    if size is None and found.smallest:
                        assert not Chase(case.axioms, [*case.facts, *filled]).is_consistent()
    assert {1, 2} <= set(sizes) or db != "sqlite"
