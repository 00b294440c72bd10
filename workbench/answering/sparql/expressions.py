"""The value of an expression for one solution."""

import random
import uuid
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from itertools import count
from typing import TypeAlias

from workbench.answering.sparql.functions import FUNCTIONS
from workbench.answering.sparql.operators import DOUBLE, NoValueError, Number, boolean, compare, truth
from workbench.answering.sparql.strings import plain
from workbench.errors import UnfinishedError
from workbench.formats.iris import ABSOLUTE, resolve
from workbench.logic.algebra import Call, Exists, Expression, Pattern
from workbench.logic.queries import Variable
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import XSD
from workbench.progress import Progress

# By the variable's name, since a string hashes several times faster.
Solution: TypeAlias = dict[str, Term]

# Each call of these gives another value, in another run at least.
VOLATILE = frozenset({"RAND", "NOW", "UUID", "STRUUID", "BNODE"})

_LONG = 10_000
_MAX_LONG_TEXT = 100_000_000  # characters, in all the long strings that are held at once
_ROW = ""  # no variable has this name


class Calculator:
    def __init__(self, base: str | None, progress: Progress, exists: Callable[[Pattern, Solution], bool]) -> None:
        self._base = base
        self._exists = exists
        self._progress = progress
        self._kept = self._passing = 0  # characters in long strings: that were handed out, and within one expression
        self._nodes = count(1)
        self._labelled: dict[tuple[Term, str], BlankNode] = {}
        now = Literal(datetime.now(UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z"), XSD + "dateTime")
        self._functions: dict[str, Callable[..., Term]] = {
            **FUNCTIONS,
            "IRI": self._iri,
            "URI": self._iri,
            "NOW": lambda: now,
            "RAND": lambda: Number(DOUBLE, random.random()).literal,
            "UUID": lambda: uuid.uuid4().urn,
            "STRUUID": lambda: Literal(str(uuid.uuid4())),
        }

    def value(self, expression: Expression, solution: Solution) -> Term | None:
        """None if it has none."""
        self._passing = 0
        term = self._attempted(expression, solution)
        if isinstance(expression, Call):
            self._kept += _length_if_long(term)
        return term

    def holds(self, conditions: Iterable[Expression], solution: Solution) -> bool:
        self._passing = 0
        try:
            return all(truth(self._value(condition, solution)) for condition in conditions)
        except NoValueError:
            return False

    def new_node(self) -> BlankNode:
        """The data's own have labels that start with an f."""
        return BlankNode(f"b{next(self._nodes)}")

    def _attempted(self, expression: Expression, solution: Solution) -> Term | None:
        try:
            return self._value(expression, solution)
        except NoValueError:
            return None

    def _value(self, expression: Expression, solution: Solution) -> Term:
        if isinstance(expression, Variable):
            if (term := solution.get(expression.name)) is None:
                raise NoValueError
            return term
        if isinstance(expression, Exists):
            return boolean(self._exists(expression.pattern, solution))
        if not isinstance(expression, Call):
            return expression
        self._progress.check()
        if (function := self._functions.get(expression.function)) is None:
            return self._special_form(expression.function, expression.arguments, solution)
        term = function(*[self._value(argument, solution) for argument in expression.arguments])
        self._passing += _length_if_long(term)
        if self._kept + self._passing > _MAX_LONG_TEXT:
            raise UnfinishedError(f"The query computes more than the limit of {_MAX_LONG_TEXT:,} characters.")
        return term

    def _special_form(self, name: str, arguments: tuple[Expression, ...], solution: Solution) -> Term:
        """Those that have a value even where an argument has none, and BNODE."""
        if name in ("||", "&&"):
            return self._decided(name == "||", truth, arguments, solution)
        if name == "IN":
            if not arguments[1:]:
                return boolean(False)
            wanted = self._value(arguments[0], solution)
            return self._decided(True, lambda member: compare("=", wanted, member), arguments[1:], solution)
        if name == "BOUND":
            return boolean(self._attempted(arguments[0], solution) is not None)
        if name == "IF":
            return self._value(arguments[1 if truth(self._value(arguments[0], solution)) else 2], solution)
        if name == "BNODE":
            return self._node(plain(self._value(arguments[0], solution)), solution) if arguments else self.new_node()
        assert name == "COALESCE"
        for argument in arguments:
            if (term := self._attempted(argument, solution)) is not None:
                return term
        raise NoValueError

    def _decided(
        self, decisive: bool, test: Callable[[Term], bool], operands: Iterable[Expression], solution: Solution
    ) -> Literal:
        """One decisive operand outweighs any error."""
        failed = False
        for operand in operands:
            try:
                if test(self._value(operand, solution)) == decisive:
                    return boolean(decisive)
            except NoValueError:
                failed = True
        if failed:
            raise NoValueError
        return boolean(not decisive)

    def _node(self, label: str, solution: Solution) -> BlankNode:
        """One for each label and solution. The solution gets a mark, which those that extend it inherit."""
        key = solution.setdefault(_ROW, self.new_node()), label
        return self._labelled.setdefault(key, self.new_node())

    def _iri(self, term: Term) -> str:
        if isinstance(term, str):
            return term
        iri = resolve(plain(term), self._base) if self._base else plain(term)
        if not ABSOLUTE.fullmatch(iri):
            raise NoValueError
        return iri


def _length_if_long(term: Term | None) -> int:
    length = len(term.lexical if isinstance(term, Literal) else term or "")
    return length if length > _LONG else 0


def without_mark(solution: Solution) -> Solution:
    solution.pop(_ROW, None)
    return solution
