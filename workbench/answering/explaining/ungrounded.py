"""The atoms of a metaquery that no grounding satisfies."""

from collections.abc import Sequence
from typing import TypeAlias

from workbench.answering.cases.weighing import rows_of
from workbench.answering.explaining.groundings import filled
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.logic.algebra import Basic, Triple
from workbench.logic.queries import Atom, Variable
from workbench.logic.vocabulary import DIFFERENT_FROM
from workbench.reasoning.cases.branches import Branch

_Conditions: TypeAlias = list[Atom | Triple]


def sorted_out(reading: Reading, branches: Sequence[Branch], row: Row, ground: bool) -> tuple[_Conditions, _Conditions]:
    """Of the branch that comes nearest to giving the row, atoms that hold together, and those that then fail."""
    found = []
    for branch in branches:
        if (values := branch.values(row)) is not None:
            holding: _Conditions = []
            conditions = [filled(each, values) for each in _inequalities_last(branch)]
            for condition in conditions:
                holding += [condition] * _holds(reading, [*holding, condition], (), ground)
            found.append((holding, [each for each in conditions if each not in holding]))
    return min(found, key=lambda pair: len(pair[1]), default=([], []))


def fewest_empty(reading: Reading, branch: Branch, ground: bool) -> _Conditions:
    """Some that have no match, and of which none can be spared. None at all if the filters are at fault."""
    kept, named = _inequalities_last(branch), [each for each in branch.head if each]
    if _holds(reading, kept, named, ground):
        return []
    for condition in reversed(kept):
        rest = [each for each in kept if each != condition]
        if _is_safe(rest) and not _holds(reading, rest, named, ground):
            kept = rest
    return kept


def _inequalities_last(branch: Branch) -> _Conditions:
    return sorted(dict.fromkeys(branch.conditions), key=lambda each: each.predicate == DIFFERENT_FROM)


def _is_safe(conditions: _Conditions) -> bool:
    """Whether each compared variable is still in another atom."""
    bound = {term for each in conditions if each.predicate != DIFFERENT_FROM for term in each.terms}
    return all(term in bound or not isinstance(term, Variable) for each in conditions for term in each.terms)


def _holds(reading: Reading, conditions: _Conditions, named: Sequence[Variable], ground: bool) -> bool:
    columns = [each for each in dict.fromkeys(named) if any(each in condition.terms for condition in conditions)]
    return bool(rows_of(reading, Basic(tuple(conditions)), columns, {}, ground=ground, limit=1))
