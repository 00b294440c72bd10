"""Picks a strategy, and says why."""

from collections.abc import Sequence

from workbench.answering.filter_strategy import filter_join
from workbench.answering.plan import Join, Plan
from workbench.answering.split_strategy import split_joins
from workbench.errors import InputError, UnfinishedError
from workbench.logic.plurals import counted
from workbench.logic.queries import ConjunctiveQuery, Query
from workbench.reasoning.tree_witnesses import OverBudgetError
from workbench.reasoning.witnesses import AnonymousPart
from workbench.store.model import CanonicalModel

STRATEGIES = ("auto", "filter", "split")

# Joins for one conjunctive query. Past the first, the filter's one join is likely the cheaper.
AUTO_BUDGET = 32
SPLIT_BUDGET = 1_000


def make_plan(query: Query, model: CanonicalModel, strategy: str, ground: bool) -> Plan:
    if strategy not in STRATEGIES:
        raise InputError(f'There is no strategy "{strategy}".', hint=f"Choose one of {', '.join(STRATEGIES)}.")
    part, branches = model.anonymous, query.branches
    if ground:
        joins = tuple(Join(branch.head, branch.atoms, frozenset(part.candidates(branch.atoms))) for branch in branches)
        return Plan("split", "every variable is named, so no match can be spurious", joins, query.distinct)
    if strategy == "filter":
        return _filter_plan(branches, part, "asked for")
    try:
        budget = AUTO_BUDGET if strategy == "auto" else SPLIT_BUDGET
        joins = tuple(dict.fromkeys(join for branch in branches for join in split_joins(branch, part, budget)))
    except OverBudgetError:
        if strategy == "auto":
            return _filter_plan(branches, part, "the query can lie on the witnesses in too many ways to split it")
        raise UnfinishedError(
            "The query can lie on the witnesses in too many ways to split it. Use the strategy filter or auto."
        ) from None
    count = counted(len(joins), "join")
    return Plan("split", "asked for" if strategy == "split" else f"{count}, and no spurious rows", joins)


def _filter_plan(branches: Sequence[ConjunctiveQuery], part: AnonymousPart, reason: str) -> Plan:
    return Plan("filter", reason, tuple(filter_join(branch, part) for branch in branches))
