"""Repairs the slow and obvious way: every subset of the facts is tried."""

from itertools import combinations

from tests.support.chase import Chase


def repairs(axioms, facts):
    found = []
    for size in range(len(facts := sorted(set(facts))), -1, -1):
        for subset in map(frozenset, combinations(facts, size)):
            if not any(subset < larger for larger in found) and Chase(axioms, sorted(subset)).is_consistent():
                found.append(subset)
    return found


def marked_answers(axioms, all_repairs, head, atoms):
    each = [Chase(axioms, sorted(repair)).answers(head, atoms) for repair in all_repairs]
    marks = dict.fromkeys(set.union(*each), "possible") | dict.fromkeys(set.intersection(*each), "likely")
    return marks | dict.fromkeys(
        Chase(axioms, sorted(frozenset.intersection(*all_repairs))).answers(head, atoms), "sure"
    )
