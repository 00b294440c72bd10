"""Moves as much of a pattern as it can into the database, from the leaves up."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from workbench.answering.reading import Reading
from workbench.answering.sparql.block import Block
from workbench.answering.sparql.expressions import Calculator
from workbench.answering.sparql.relations import NotInSqlError, Relation
from workbench.answering.sparql.sources import Sources
from workbench.logic import algebra
from workbench.logic.algebra import (
    Aggregation,
    Bind,
    Exists,
    Expression,
    Group,
    Leaf,
    Part,
    Pattern,
    Reach,
    Select,
    Values,
    expressions_in,
    is_barrier,
    mentioned,
    read_by,
    subexpressions,
    visible,
    with_patterns,
)
from workbench.logic.queries import Variable

_Variables: TypeAlias = frozenset[Variable]
_MAX_FILTER_SIZE = 1_000  # operators and operands in SQL, in all
_NONE: _Variables = frozenset()


class Pushdown:
    """`outer` has the variables to which an enclosing EXISTS may give values, which SQL would not see."""

    def __init__(self, reading: Reading, sources: Sources, calculator: Calculator, leaves_only: bool) -> None:
        self._progress = reading.progress
        self._sources = sources
        self._leaves_only = leaves_only
        self._budget: float = _MAX_FILTER_SIZE
        self.block = partial(Block, reading.database, sources, calculator)

    def pattern(self, pattern: Pattern, outer: _Variables = _NONE) -> Pattern:
        self._progress.check()
        match pattern:
            case Group():
                return self._group(pattern, outer)
            case algebra.Union():
                return self._union(algebra.Union(tuple(self.pattern(branch, outer) for branch in pattern.branches)))
            case Reach():
                return replace(pattern, step=self.pattern(pattern.step))
            case Select():
                return self._select(pattern)
            case Aggregation():
                return self._aggregation(pattern)
        assert isinstance(pattern, Leaf)
        return pattern if self._leaves_only and isinstance(pattern, Values) else self._sources.relation(pattern)

    def _union(self, union: algebra.Union) -> Pattern:
        branches = [branch for branch in union.branches if isinstance(branch, Relation)]
        return (
            len(branches) == len(union.branches) and self._tried(lambda block: block.united(branches, union))
        ) or union

    def _select(self, select: Select) -> Pattern:
        scope = frozenset(visible(select.pattern))
        order = tuple(key._replace(expression=self._expression(key.expression, scope)) for key in select.order)
        select = replace(select, pattern=(inner := self.pattern(select.pattern)), order=order)
        return (isinstance(inner, Relation) and self._tried(lambda block: block.selected(inner, select))) or select

    def _aggregation(self, whole: Aggregation) -> Pattern:
        scope = frozenset(visible(whole.pattern))
        aggregates = tuple(
            each if each.argument is None else replace(each, argument=self._expression(each.argument, scope))
            for each in whole.aggregates
        )
        whole = Aggregation(inner := self.pattern(whole.pattern), whole.keys, aggregates)
        return (isinstance(inner, Relation) and self._tried(lambda block: block.grouped(inner, whole))) or whole

    def _group(self, group: Group, outer: _Variables) -> Pattern:
        scope = outer.union(visible(group))
        parts = [self._part(part, outer, scope) for part in group.parts]
        filters = [self._expression(condition, scope) for condition in group.filters]
        if not parts or is_barrier(parts[0]):
            parts.insert(0, self.pattern(Values((), ((),))))
        if not isinstance(done := parts[0], Relation):
            return Group(tuple(parts), tuple(filters))
        taken = 1
        while taken < len(parts) and (longer := self._applied(done, parts[taken], outer)):
            done, taken = longer, taken + 1
        unseen = outer.union(*map(visible, parts[taken:])) - done.certain
        left = []
        for condition in filters:
            if unseen.isdisjoint(read_by(condition)) and (narrower := self._filtered(done, condition)):
                done = narrower
            else:
                left.append(condition)
        return Group((done, *parts[taken:]), tuple(left)) if left or parts[taken:] else done

    def _applied(self, done: Relation, part: Part, outer: _Variables) -> Relation | None:
        given = outer & mentioned(part) if is_barrier(part) else _NONE
        if given - done.certain or (given and isinstance(part, algebra.Minus)):
            return None
        if not self._affords(part.filters if isinstance(part, algebra.Optional) else ()):
            return None
        return self._tried(lambda block: block.applied(done, part, Group((done, part))))

    def _filtered(self, done: Relation, condition: Expression) -> Relation | None:
        if not self._affords([condition]):
            return None
        return self._tried(lambda block: block.filtered(done, [condition], Group((done,), (condition,))))

    def _part(self, part: Part, outer: _Variables, scope: _Variables) -> Part:
        if isinstance(part, Bind):
            return Bind(part.variable, self._expression(part.expression, scope))
        if isinstance(part, algebra.Minus):
            return algebra.Minus(self.pattern(part.pattern, outer))
        if isinstance(part, algebra.Optional):
            filters = tuple(self._expression(condition, scope) for condition in part.filters)
            return algebra.Optional(self.pattern(part.pattern, outer), filters)
        return self.pattern(part, outer)

    def _expression(self, expression: Expression, scope: _Variables) -> Expression:
        return with_patterns(expression, lambda pattern: self.pattern(pattern, scope))

    def _affords(self, filters: Sequence[Expression]) -> bool:
        """A comparison takes much SQL, and a name in a list little."""
        nodes = (node for each in filters for node in subexpressions(each))
        tests = [node.pattern for each in filters for node in subexpressions(each) if isinstance(node, Exists)]
        cost = sum(0.2 if isinstance(node, str) else 1 for node in nodes)
        if cost > self._budget or not all(self._affords(expressions_in(test)) for test in tests):
            return False
        self._budget -= cost
        return True

    def _tried(self, build: Callable[[Block], Relation]) -> Relation | None:
        self._progress.check()
        if not self._leaves_only:
            with suppress(NotInSqlError):
                return build(self.block())
        return None
