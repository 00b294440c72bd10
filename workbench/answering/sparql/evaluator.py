"""The operators of the algebra, in Python: for whatever does not run inside the database."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Protocol, TypeVar

from workbench.answering.sparql.aggregates import aggregated, total_order
from workbench.answering.sparql.expressions import Calculator, Solution, without_mark
from workbench.answering.sparql.operators import integer
from workbench.errors import UnfinishedError
from workbench.logic import algebra
from workbench.logic.algebra import Aggregation, Bind, Group, Leaf, Part, Pattern, Reach, Select, is_written, visible
from workbench.logic.graphs import reached
from workbench.logic.ordinals import sort_key
from workbench.logic.queries import QueryTerm, Variable
from workbench.logic.terms import Term
from workbench.progress import Progress

_T = TypeVar("_T")

MAX_SIZE = 12_000_000  # of one step: a solution counts for 4, and 1 for each value. A unit takes 30 to 50 bytes
_BETWEEN_CHECKS = 500


class Source(Protocol):
    def solutions(self, leaf: Leaf) -> Iterable[Solution]: ...

    def groups(self, aggregation: Aggregation) -> Iterable[Solution] | None:
        """Its solutions, if they need not be worked out here."""

    def nodes(self) -> Iterable[Term]:
        """Every subject and object of the data."""


class _Table:
    """Solutions, with an index for each set of variables that they are looked up by."""

    def __init__(self, solutions: list[Solution]) -> None:
        self.solutions = solutions
        self._by_domain: dict[frozenset[str], list[Solution]] = defaultdict(list)
        self._indexes: dict[tuple[frozenset[str], tuple[str, ...]], dict[tuple[Term, ...], list[Solution]]] = {}

    def compatible(self, solution: Solution) -> Iterator[Solution]:
        if not solution:
            yield from self.solutions
            return
        if not self._by_domain:
            for own in self.solutions:
                self._by_domain[frozenset(own)].append(own)
        for domain, solutions in self._by_domain.items():
            shared = tuple([name for name in domain if name in solution])
            if (index := self._indexes.get((domain, shared))) is None:
                index = self._indexes[domain, shared] = defaultdict(list)
                for own in solutions:
                    index[tuple([own[name] for name in shared])].append(own)
            yield from index.get(tuple([solution[name] for name in shared]), ())


class Evaluator:
    """`outer` is the solution that an enclosing EXISTS is tested for. Every solution within extends it."""

    def __init__(self, source: Source, base: str | None, progress: Progress) -> None:
        self._source = source
        self._progress = progress
        self.calculator = Calculator(base, progress, lambda pattern, outer: bool(self.solutions(pattern, outer)))
        # By identity: hashing a pattern would walk it.
        self._tables: dict[int, _Table] = {}
        self._edges: dict[tuple[int, bool], dict[Term, list[Term]]] = {}

    def solutions(self, pattern: Pattern, outer: Solution) -> list[Solution]:
        if isinstance(pattern, Group):
            solutions = [dict(outer)]
            for part in pattern.parts:
                solutions = self._held(self._applied(part, solutions, outer)) if solutions else []
            holds = self.calculator.holds
            return [without_mark(each) for each in self._checked(solutions) if holds(pattern.filters, each)]
        if isinstance(pattern, algebra.Union):
            return self._held(chain.from_iterable(self.solutions(branch, outer) for branch in pattern.branches))
        return self._held(self._applied(pattern, [outer], outer))

    def _applied(self, part: Part, solutions: list[Solution], outer: Solution) -> Iterator[Solution]:
        rows = self._checked(solutions)
        if isinstance(part, Bind):
            return chain.from_iterable(self._extended(solution, part) for solution in rows)
        if isinstance(part, Reach):
            return chain.from_iterable(self._reached(solution, part) for solution in rows)
        if isinstance(part, algebra.Optional):
            return self._left_join(rows, self._table(part.pattern, outer), part)
        if isinstance(part, algebra.Minus):
            table = self._table(part.pattern, outer)
            return (
                solution
                for solution in rows
                if not any((solution.keys() & other) - outer.keys() for other in table.compatible(solution))
            )
        table = self._table(part, outer)
        return (solution | other for solution in rows for other in table.compatible(solution))

    def _table(self, pattern: Pattern, outer: Solution) -> _Table:
        if not isinstance(pattern, Leaf | Select | Aggregation):
            return _Table(self.solutions(pattern, outer))
        if id(pattern) not in self._tables:
            if isinstance(pattern, Leaf):
                solutions = self._source.solutions(pattern)
            else:
                solutions = self._selected(pattern) if isinstance(pattern, Select) else self._grouped(pattern)
            self._tables[id(pattern)] = _Table(self._held(solutions))
        return self._tables[id(pattern)]

    def _left_join(self, solutions: Iterable[Solution], table: _Table, part: algebra.Optional) -> Iterator[Solution]:
        for solution in solutions:
            merged = (solution | other for other in self._checked(table.compatible(solution)))
            yield from [each for each in merged if self.calculator.holds(part.filters, each)] or [solution]

    def _extended(self, solution: Solution, bind: Bind) -> Iterator[Solution]:
        value = self.calculator.value(bind.expression, solution)
        if value is None or solution.setdefault(bind.variable.name, value) == value:
            yield solution

    def _reached(self, solution: Solution, path: Reach) -> Iterator[Solution]:
        """From an end that is known, if there is one."""
        backwards = _known(path.subject, solution) is None and _known(path.object, solution) is not None
        near, far = path.terms[::-1] if backwards else path.terms
        edges = self._edges_of(path, backwards)
        starts: Iterable[Term] = edges
        if (known := _known(near, solution)) is not None:
            starts = [known]
        elif path.operator != "+":
            starts = dict.fromkeys(chain(self._source.nodes(), edges, *edges.values()))
        for start in starts:
            begun = solution | {near.name: start} if isinstance(near, Variable) else solution
            ends = self._closure(edges, start, path.operator)
            if isinstance(far, Variable) and far.name not in begun:
                yield from (begun | {far.name: end} for end in ends)
            elif _known(far, begun) in ends:
                yield dict(begun)

    def _closure(self, edges: dict[Term, list[Term]], start: Term, operator: str) -> Collection[Term]:
        self._progress.check()
        first = dict.fromkeys(chain([] if operator == "+" else [start], edges.get(start, ())))
        return first if operator == "?" else dict.fromkeys(reached(first, lambda node: edges.get(node, ())))

    def _edges_of(self, path: Reach, backwards: bool) -> dict[Term, list[Term]]:
        if (key := (id(path), backwards)) not in self._edges:
            near, far = (path.end, path.start) if backwards else (path.start, path.end)
            edges = self._edges[key] = defaultdict(list)
            for solution in self.solutions(path.step, {}):
                edges[solution[near.name]].append(solution[far.name])
        return self._edges[key]

    def _grouped(self, aggregation: Aggregation) -> Iterator[Solution]:
        if (ready := self._source.groups(aggregation)) is not None:
            yield from ready
            return
        keys = [key.name for key in aggregation.keys]
        groups: dict[tuple[Term | None, ...], list[Solution]] = defaultdict(list, {} if keys else {(): []})
        for solution in self._checked(self.solutions(aggregation.pattern, {})):
            groups[tuple(map(solution.get, keys))].append(solution)
        written = [variable.name for variable in visible(aggregation.pattern) if is_written(variable)]
        for values, group in groups.items():
            found = dict(zip(keys, values, strict=True))
            for aggregate in aggregation.aggregates:
                if (argument := aggregate.argument) is None:
                    counted = {tuple(map(row.get, written)) for row in group} if aggregate.distinct else group
                    found[aggregate.variable.name] = integer(len(counted))
                else:
                    terms = [self.calculator.value(argument, row) for row in self._checked(group)]
                    found[aggregate.variable.name] = aggregated(aggregate, terms)
            yield {name: term for name, term in found.items() if term is not None}

    def _selected(self, select: Select) -> Iterator[Solution]:
        names = [column.name for column in select.columns]
        solutions = self.solutions(select.pattern, {})
        if select.order:
            # Ties are settled too, so that no database's own order shows through.
            solutions = self._sorted(solutions, lambda row: [total_order(row.get(name)) for name in names], False)
            for expression, descending in reversed(select.order):
                key = lambda row, by=expression: sort_key(self.calculator.value(by, row))  # noqa: E731
                solutions = self._sorted(solutions, key, descending)
        rows: Iterable[tuple[Term | None, ...]] = (tuple(map(row.get, names)) for row in self._checked(solutions))
        rows = dict.fromkeys(rows) if select.distinct else rows
        for row in islice(rows, select.offset, None if select.limit is None else select.offset + select.limit):
            yield {name: term for name, term in zip(names, row, strict=True) if term is not None}

    def _sorted(self, rows: Sequence[Solution], key: Callable[[Solution], object], reverse: bool) -> list[Solution]:
        keys = [key(row) for row in self._checked(rows)]
        order = sorted(range(len(rows)), key=keys.__getitem__, reverse=reverse)  # type: ignore[arg-type]
        return [rows[index] for index in order]

    def _checked(self, items: Iterable[_T]) -> Iterator[_T]:
        for number, item in enumerate(items):
            if not number % _BETWEEN_CHECKS:
                self._progress.check()
            yield item

    def _held(self, solutions: Iterable[Solution]) -> list[Solution]:
        held: list[Solution] = []
        rest, size = iter(solutions), 0
        while some := list(islice(rest, _BETWEEN_CHECKS)):
            self._progress.check()
            held += some
            check_size(size := size + sum(map(len, some)) + 4 * len(some))
        return held


def _known(term: QueryTerm, solution: Solution) -> Term | None:
    return solution.get(term.name) if isinstance(term, Variable) else term


def check_size(size: int) -> None:
    if size > MAX_SIZE:
        raise UnfinishedError("A step that runs outside the database has too many solutions to hold. Narrow the query.")
