"""The patterns of a query within which cases are taken: its runs of joins, and its unions."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import TypeAlias

from workbench.logic import algebra
from workbench.logic.algebra import AlgebraQuery, Basic, Bind, Group, Part, Pattern, Select, mentioned, read_by, visible
from workbench.logic.queries import Query, Variable
from workbench.reasoning.cases.branches import TooLargeError, branches_of, conditions_in, is_tbox_atom
from workbench.reasoning.cases.splits import splits_of

# From a block, and its variables that are read outside it, to what takes its place.
Change: TypeAlias = Callable[[Pattern, tuple[Variable, ...]], Pattern]


def may_need_cases(query: Query | AlgebraQuery) -> bool:
    """Whether, over some ontology, it could have an answer that no single grounding proves. Only its form counts."""
    found = False

    def note(block: Pattern, columns: tuple[Variable, ...]) -> Pattern:
        nonlocal found
        try:
            found = found or bool(splits_of(branches_of(block, columns)))
        except TooLargeError:
            found = True
        return block

    if isinstance(query, AlgebraQuery):
        with_blocks(query, note)
    return found


def with_blocks(query: AlgebraQuery, change: Change) -> AlgebraQuery:
    """Each block with a TBox atom is changed, the inner ones first. Aggregates count groundings, so they have none."""
    if any(isinstance(part, algebra.Aggregation) for part in algebra.walk(query.select)):
        return query
    select = _pattern(query.select, set(), change)
    assert isinstance(select, Select)
    return replace(query, select=select)


def _pattern(pattern: Pattern, needed: set[Variable], change: Change) -> Pattern:
    if not _has_tbox_atom(pattern):
        return pattern
    match pattern:
        case Select():
            inner = set(pattern.columns).union(*map(read_by, algebra.expressions_in(pattern)))
            return replace(pattern, pattern=_pattern(pattern.pattern, inner, change))
        case algebra.Union():
            union = algebra.Union(tuple(_pattern(branch, needed, change) for branch in pattern.branches))
            return _changed(union, needed, change)
        case Basic():
            return _changed(pattern, needed, change)
        case Group():
            return _group(pattern, needed, change)
    return pattern


def _group(group: Group, needed: set[Variable], change: Change) -> Group:
    given, needed = needed, needed.union(*map(read_by, group.filters))
    runs = [list(run) for _, run in groupby(group.parts, lambda part: algebra.is_barrier(part) and id(part))]
    parts: list[Part] = []
    for run, outside in zip(runs, _shared([Group(tuple(run)) for run in runs], needed), strict=True):
        parts += [_barrier(run[0], outside, change)] if algebra.is_barrier(run[0]) else _run(run, outside, change)
    return Group(tuple(parts), _tests(group.filters, given.union(visible(group)), change))


def _run(run: Sequence[Part], needed: set[Variable], change: Change) -> Sequence[Part]:
    parts = []
    for part, shared in zip(run, _shared(run, needed), strict=True):
        assert not isinstance(part, algebra.Optional | algebra.Minus | Bind)
        parts.append(_pattern(part, shared, change))
    if len(parts) == 1:
        return parts
    changed = _changed(joined := Group(tuple(parts)), needed, change)
    return parts if changed is joined else [changed]


def _shared(parts: Sequence[Part], needed: set[Variable]) -> list[set[Variable]]:
    """Of each part's variables, those that are needed or that another part has too."""
    own = [mentioned(part) for part in parts]
    uses = Counter(variable for variables in own for variable in variables)
    return [{each for each in variables if each in needed or uses[each] > 1} for variables in own]


def _barrier(part: Part, needed: set[Variable], change: Change) -> Part:
    if isinstance(part, Bind):
        return Bind(part.variable, *_tests([part.expression], needed, change))
    if isinstance(part, algebra.Minus):
        return algebra.Minus(_pattern(part.pattern, needed, change))
    assert isinstance(part, algebra.Optional)
    pattern = _pattern(part.pattern, needed.union(*map(read_by, part.filters)), change)
    return algebra.Optional(pattern, _tests(part.filters, needed.union(visible(part)), change))


def _tests(
    expressions: Sequence[algebra.Expression], needed: set[Variable], change: Change
) -> tuple[algebra.Expression, ...]:
    return tuple(algebra.with_patterns(each, lambda inner: _pattern(inner, needed, change)) for each in expressions)


def _changed(block: Pattern, needed: set[Variable], change: Change) -> Pattern:
    return change(block, tuple(each for each in visible(block) if each in needed)) if _has_tbox_atom(block) else block


def _has_tbox_atom(part: Part) -> bool:
    return any(map(is_tbox_atom, conditions_in(part)))
