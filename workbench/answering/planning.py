"""Picks a strategy, and says why."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from workbench.answering.filter_strategy import filter_join
from workbench.answering.plan import Join, Plan
from workbench.answering.rewriting_strategies import REWRITINGS, size_of
from workbench.answering.split_strategy import split_joins
from workbench.answering.told_rewriting import told_rewriting
from workbench.errors import InputError, UnfinishedError
from workbench.logic.plurals import counted
from workbench.logic.queries import ConjunctiveQuery, Query
from workbench.progress import Progress
from workbench.reasoning.folding import core
from workbench.reasoning.redundancy import without_implied
from workbench.reasoning.tree_witnesses import Budget, OverBudgetError
from workbench.reasoning.witnesses import AnonymousPart
from workbench.store.model import CanonicalModel

SUMMARY = "summary"
HORN_STRATEGIES = ("auto", "filter", "split", *REWRITINGS)  # these give the same answers
STRATEGIES = (*HORN_STRATEGIES, SUMMARY)


class _Limits(NamedTuple):
    """For one conjunctive query."""

    joins: int
    steps: int  # of the search for tree witnesses


# Past those of `auto`, the filter's one join is likely the cheaper. A step takes a few microseconds.
_LIMITS = {"auto": _Limits(32, 5_000), "split": _Limits(1_000, 1_000_000)}


def check_strategy(strategy: str) -> None:
    if strategy not in STRATEGIES:
        raise InputError(f'There is no strategy "{strategy}".', hint=f"Choose one of {', '.join(STRATEGIES)}.")


def make_plan(
    query: Query, model: CanonicalModel, strategy: str, ground: bool, progress: Progress | None = None
) -> Plan:
    check_strategy(strategy)
    plan = _plan(query, model, strategy, ground, progress or Progress())
    return replace(plan, heads=tuple(b.head for b in query.branches)) if model.first_names and not ground else plan


def _plan(query: Query, model: CanonicalModel, strategy: str, ground: bool, progress: Progress) -> Plan:
    model.prepare(progress)
    part, branches = model.anonymous, _checked(_under_first_names(query, model), progress)
    if ground:
        joins = tuple(Join(branch.head, branch.atoms, frozenset(part.candidates(branch.atoms))) for branch in branches)
        return Plan("split", "every variable is named, so no match can be spurious", joins, query.distinct)
    if strategy in REWRITINGS:
        program = told_rewriting(list(branches), model, strategy, progress)
        return Plan(strategy, f"{size_of(program.size, strategy)} over the told facts", (), program=program)
    hierarchy = model.tbox.hierarchy
    folded = (core(branch, hierarchy.roles) for branch in branches)
    cores = [without_implied(branch, hierarchy, model.starts_at_things, model.size) for branch in folded]
    if strategy == "filter":
        return _filter_plan(_checked(cores, progress), part, "asked for")
    try:
        joins = _split(_checked(cores, progress), part, _LIMITS[strategy], progress)
    except OverBudgetError:
        if strategy == "auto":
            reason = "the query can lie on the witnesses in too many ways to split it"
            return _filter_plan(_checked(cores, progress), part, reason)
        raise UnfinishedError(
            "The query can lie on the witnesses in too many ways to split it. Use the strategy filter or auto."
        ) from None
    count = counted(len(joins), "join")
    return Plan("split", "asked for" if strategy == "split" else f"{count}, with the filter decided in advance", joins)


def _under_first_names(query: Query, model: CanonicalModel) -> Sequence[ConjunctiveQuery]:
    if not model.first_names:
        return query.branches
    return [replace(branch, atoms=model.under_first_names(branch.atoms)) for branch in query.branches]


def _filter_plan(branches: Iterable[ConjunctiveQuery], part: AnonymousPart, reason: str) -> Plan:
    return Plan("filter", reason, tuple(filter_join(branch, part) for branch in branches))


def _split(
    branches: Iterable[ConjunctiveQuery], part: AnonymousPart, limits: _Limits, progress: Progress
) -> tuple[Join, ...]:
    joins = (split_joins(branch, part, limits.joins, Budget(limits.steps, progress)) for branch in branches)
    return tuple(dict.fromkeys(chain.from_iterable(joins)))


def _checked(branches: Iterable[ConjunctiveQuery], progress: Progress) -> Iterator[ConjunctiveQuery]:
    for branch in branches:
        progress.check()
        yield branch
