"""A program's plan, for people to read."""

from collections.abc import Callable, Iterable, Iterator

from workbench.answering.sparql.leaves import AnyFact, Axioms, Conjunctive
from workbench.answering.sparql.relations import Relation
from workbench.answering.wording import Wording
from workbench.logic import algebra
from workbench.logic.algebra import Aggregate, Call, Exists, Expression, Group, Part, expressions_in, tests_in
from workbench.logic.plurals import counted

_INFIX = ("||", "&&", "=", "!=", "<", ">", "<=", ">=", "+", "-", "*", "/")


class Description:
    def __init__(self, wording: Wording, leaf_lines: Callable[[Conjunctive], Iterable[str]]) -> None:
        self._wording = wording
        self._leaf_lines = leaf_lines

    def lines(self, part: Part, is_in_sql: bool = False) -> Iterator[str]:
        if isinstance(part, Relation):
            inner = self.lines(part.pattern, True)
            yield from inner if is_in_sql else ["In the database:", *_indented(inner)]
        elif isinstance(part, Conjunctive):
            yield from self._leaf_lines(part)
        elif isinstance(part, Group):
            for each in part.parts:
                yield from self.lines(each, is_in_sql)
            yield from (f"Filter {self._expression(condition)}" for condition in part.filters)
            yield from self._tests(part, is_in_sql)
        else:
            yield self._heading(part)
            for pattern in algebra.patterns_in(part):
                inner = self.lines(pattern, is_in_sql)
                yield from _indented(iter(["Either:", *_indented(inner)]) if isinstance(part, algebra.Union) else inner)
            yield from self._tests(part, is_in_sql)

    def _tests(self, part: Part, is_in_sql: bool) -> Iterator[str]:
        return _indented(line for test in tests_in(part) for line in self.lines(test.pattern, is_in_sql))

    def _heading(self, part: Part) -> str:
        show, term = self._expression, self._wording.term
        match part:
            case algebra.Select():
                order = ", ".join(f"{show(key.expression)}{' descending' * key.descending}" for key in part.order)
                words = [
                    f"Select {'distinct ' * part.distinct}({', '.join(map(term, part.columns))})",
                    order and f"ordered by {order}",
                    part.offset and f"skipping {part.offset:,}",
                    part.limit is not None and f"at most {part.limit:,}",
                ]
                return ", ".join(str(word) for word in words if word)
            case algebra.Aggregation():
                results = "".join(f", {each.variable} = {self._aggregate(each)}" for each in part.aggregates)
                return f"Group by ({', '.join(map(term, part.keys))}){results}"
            case algebra.Bind():
                return f"Bind {part.variable} = {show(part.expression)}"
            case algebra.Optional():
                return "Optional" + "".join(f", if {show(condition)}" for condition in expressions_in(part))
            case algebra.Reach():
                ends = f"from {term(part.subject)} to {term(part.object)}"
                return f"Path ({part.operator}) {ends}, each step from {part.start} to {part.end}"
            case AnyFact():
                return f"Any fact {' '.join(map(term, part.triple.terms))}"
            case Axioms():
                return f"From the ontology, {counted(len(part.rows), 'row')}: {' '.join(map(term, part.triple.terms))}"
            case algebra.Values():
                return f"Values ({', '.join(map(term, part.variables))}), {counted(len(part.rows), 'row')}"
        return type(part).__name__

    def _aggregate(self, aggregate: Aggregate) -> str:
        argument = "*" if aggregate.argument is None else self._expression(aggregate.argument)
        return f"{aggregate.function}({'DISTINCT ' * aggregate.distinct}{argument})"

    def _expression(self, expression: Expression) -> str:
        if isinstance(expression, Exists):
            return "EXISTS"
        if not isinstance(expression, Call):
            return self._wording.term(expression)
        name, arguments = expression.function, [self._expression(argument) for argument in expression.arguments]
        if name in _INFIX and arguments[1:]:
            return f"({f' {name} '.join(arguments)})"
        return f"{self._wording.term(name) if ':' in name else name}({', '.join(arguments)})"


def _indented(lines: Iterator[str]) -> Iterator[str]:
    return (f"  {line}" for line in lines)
