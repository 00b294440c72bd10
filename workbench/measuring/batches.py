"""ABoxes that can be loaded together, as a system takes about as long to start on one as on hundreds."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Variable, components
from workbench.progress import Progress
from workbench.project.testbase import TestABox, TestingBase, TestQuery
from workbench.reasoning.horn.concluding import TooLongError
from workbench.reasoning.testing.units import NAMESPACE, chase_as_owl, matches
from workbench.reasoning.violations import violations

_MAX_ABOXES = 1_000


class Case(NamedTuple):
    query: TestQuery
    abox: TestABox


def facts_of(cases: Sequence[Case]) -> list[Statement]:
    return list(dict.fromkeys(fact for _, abox in cases for fact in abox.statements))


def owner(term: object) -> str | None:
    """The name of the ABox that made this individual up."""
    is_made_up = isinstance(term, str) and term.startswith(NAMESPACE)
    return str(term).removeprefix(NAMESPACE).rpartition(":")[0] if is_made_up else None


def batches_of(base: TestingBase, separately: bool, progress: Progress) -> Iterator[list[Case]]:
    """In each, an answer follows from its own ABox and from no other."""
    cases, together = [Case(query, abox) for query in base.queries for abox in query.aboxes], []
    for case in cases:
        if separately or not _is_self_contained(case):
            yield [case]
        else:
            together.append(case)
    form = base.tbox.form
    may_meet = bool(form.horn.values or form.nominals or form.constraints)  # at a term that an axiom names, or by a key
    for start in range(0, len(together), _MAX_ABOXES):
        some = together[start : start + _MAX_ABOXES]
        yield from _apart(base, some, progress) if may_meet else [some]


def _is_self_contained(case: Case) -> bool:
    parts = (components(each.atoms, lambda term: isinstance(term, Variable)) for each in case.query.query.branches)
    return (
        all(len(own) == 1 for own in parts)
        and all(any(map(owner, row)) for row in case.abox.rows)
        and all(owner(term) for _, *terms in case.abox.statements for term in terms if isinstance(term, str))
    )


def _apart(base: TestingBase, cases: list[Case], progress: Progress) -> Iterator[list[Case]]:
    if len(cases) == 1 or _are_independent(base, cases, progress):
        yield cases
    else:
        for half in (cases[: len(cases) // 2], cases[len(cases) // 2 :]):
            yield from _apart(base, half, progress)


def _are_independent(base: TestingBase, cases: list[Case], progress: Progress) -> bool:
    try:
        chase = chase_as_owl(base.tbox, facts_of(cases), progress)
    except TooLongError:
        return False
    if next(violations(chase, chase.terms, unique_names=False), None):
        return False
    for query in {case.query.name: case.query for case in cases}.values():
        own = {abox.name: abox for each, abox in cases if each is query}
        found = {row for row in matches(chase, query.query.branches) if not own.keys().isdisjoint(map(owner, row))}
        if found != {row for abox in own.values() for row in abox.rows}:
            return False
    return True
