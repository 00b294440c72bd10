"""Winnow against `horn_chase`: always sound, and complete unless it says otherwise."""

import re
from collections import Counter

from tests.support.chase import THING
from tests.support.horn_chase import HornChase
from tests.support.random_cases import notation, rule, turtle
from tests.support.random_horn import functional


def own(text, case):
    """With names that no other case has, so that many can share a project."""
    return re.sub(r"(?<!\w):(\w)\b", rf":\1_{case.seed}", text)


def texts(*cases):
    """The axioms and the facts."""
    axioms = "\n".join(own(functional(case.axioms), case) for case in cases)
    return axioms, "\n".join(own(turtle(case.facts), case) for case in cases)


def deeper(case):
    """For what Winnow finds and the first chase does not."""
    yield case.chase
    for depth, nulls in ((9, 300), (20, 1_500)):
        yield HornChase(case.axioms, case.facts, case.unique_names, depth, nulls)


def try_verdict(project, case):
    """Returns a word for the outcome."""
    status = project.status()
    if not status.consistent:
        assert any(not chase.consistent for chase in deeper(case)), f"no conflict in {_shown(case)}"
        return "inconsistent"
    assert case.chase.consistent or not status.fully_checked, f"a conflict is missed in {_shown(case)}"
    return "consistent" if status.fully_checked else "unchecked" if case.chase.consistent else "conflict hidden"


def try_queries(project, case, queries, strategies):
    """Counts the results that are complete, that lack answers, and that have a caveat but lack none."""
    outcomes = Counter()
    for head, branches, ground in queries:
        text = own("\n".join(rule(head, atoms) for atoms in branches), case)

        def certain(chase, head=head, branches=branches, ground=ground):
            return set().union(*(chase.answers(head, atoms, ground) for atoms in branches))

        expected = certain(case.chase)
        for strategy in strategies:
            result, where = project.query(text, strategy, ground=ground), f"{strategy}, {ground=}, {text}"
            rows = [tuple(notation(term).removesuffix(f"_{case.seed}") for term in row) for row in result]
            if any(atom[0] == THING for atoms in branches for atom in atoms):
                rows = [row for row in rows if not any("_" in term for term in row)]  # of other cases
            found = set(rows)
            assert len(rows) == len(found) or ground, f"duplicates: {where} in {_shown(case)}"
            is_sound = found <= expected or any(not c.consistent or found <= certain(c) for c in deeper(case))
            assert is_sound, f"wrong {found - expected}: {where} in {_shown(case)}"
            assert expected <= found or result.caveats, f"missing {expected - found}: {where} in {_shown(case)}"
            outcomes["complete" if result.complete else "needless caveat" if expected <= found else "lacking"] += 1
    return outcomes


def _shown(case):
    return f"case {case.seed}, unique names {case.unique_names}:\n{functional(case.axioms)}\n{turtle(case.facts)}"
