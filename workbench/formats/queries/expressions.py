"""SPARQL's expressions."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from workbench.errors import InputError
from workbench.formats.queries.cursor import Cursor, cite
from workbench.formats.queries.keywords import AGGREGATES, CASTS, FUNCTIONS
from workbench.formats.queries.limits import MAX_OPERATOR_DEPTH
from workbench.formats.queries.resolve import DATE, Resolver
from workbench.formats.queries.terms import Terms
from workbench.formats.queries.tokens import Token
from workbench.logic.algebra import Aggregate, Call, Exists, Expression, Pattern
from workbench.logic.names import nearest
from workbench.logic.queries import Variable
from workbench.logic.regexes import compiled
from workbench.logic.terms import Literal

COMPARISONS = {"=": "=", "!=": "!=", "<": "<", ">": ">", "<=": "<=", ">=": ">=", "≠": "!=", "≤": "<=", "≥": ">="}

_NUMBER_AND_MINUS = re.compile(r"[0-9.]+(?:[eE]-?[0-9]+)?(?=-)")
_FLAGS_AT = {"REGEX": 2, "REPLACE": 3}


def comparison(cursor: Cursor) -> str | None:
    """The comparison that comes next. Without spaces, `<-5` was taken for an arrow and `<5&&?y>` for an IRI."""
    token = cursor.peek()
    if token.text == "<-" or token.kind == "iri":
        cursor.split(2 if token.text.startswith("<=") else 1)
    if not cursor.at(*COMPARISONS):
        return None
    token = cursor.take()
    if token.text == ">" and cursor.peek().start == token.end and cursor.accept("="):
        return ">="
    return COMPARISONS[token.text]


class ExpressionParser:
    def __init__(self, cursor: Cursor, terms: Terms, resolver: Resolver, group: Callable[[], Pattern]) -> None:
        self._cursor = cursor
        self._terms = terms
        self._resolver = resolver
        self._group = group
        self._aggregates: list[Aggregate] | None = None
        self._deepest = 0  # of the operators in any expression so far
        self._within: dict[Exists, int] = {}

    @contextmanager
    def aggregating(self, aggregates: list[Aggregate] | None) -> Iterator[None]:
        """Within the block, an aggregate is added to the list and read as its variable. With None it is an error."""
        outer, self._aggregates = self._aggregates, aggregates
        yield
        self._aggregates = outer

    def expression(self) -> Expression:
        start = self._cursor.peek()
        alternatives = [[self._relation()]]
        while self._cursor.at("||", "&&"):
            if self._cursor.take().text == "||":
                alternatives.append([])
            alternatives[-1].append(self._relation())
        expression = _connected("||", [_connected("&&", operands) for operands in alternatives])
        self._deepest = max(self._deepest, self._depth(expression))
        self._cursor.check_limit(self._deepest, MAX_OPERATOR_DEPTH, "operators inside each other", start)
        return expression

    def at_constraint(self) -> bool:
        cursor = self._cursor
        is_call = cursor.peek().kind in ("name", "prefixed", "iri") and cursor.peek(1).text == "("
        return cursor.at("(", "NOT", "EXISTS") or (is_call and not cursor.at("HAVING", "VALUES"))

    def constraint(self) -> Expression:
        """What follows FILTER or HAVING: an expression in brackets, or a call."""
        if not self.at_constraint():
            raise self._cursor.expected("a condition in brackets")
        return self._primary()

    def variable(self) -> Variable:
        return Variable(self._cursor.expect_kind(("variable",), "a variable").text[1:])

    def _depth(self, expression: Expression) -> int:
        depth, deepest, level = 0, 0, [expression]
        while level:
            deepest = max(deepest, depth, *(depth + self._within[node] for node in level if isinstance(node, Exists)))
            level = [argument for node in level if isinstance(node, Call) for argument in node.arguments]
            depth += 1
        return deepest

    def _relation(self) -> Expression:
        cursor = self._cursor
        left = self._sum()
        if operator := comparison(cursor):
            return _compared(operator, left, self._sum())
        if cursor.accept("IN"):
            return _compared("IN", left, *self._arguments())
        if cursor.accept("NOT"):
            cursor.expect("IN")
            return Call("!", (_compared("IN", left, *self._arguments()),))
        return left

    def _sum(self) -> Expression:
        cursor = self._cursor
        total = self._product()
        while True:
            if cursor.peek().kind == "number" and cursor.peek().text[0] in "+-":
                cursor.split(1)
            if not cursor.at("+", "-"):
                return total
            total = Call(cursor.take().text, (total, self._product()))

    def _product(self) -> Expression:
        product = self._unary()
        while self._cursor.at("*", "/"):
            product = Call(self._cursor.take().text, (product, self._unary()))
        return product

    def _unary(self) -> Expression:
        if self._cursor.at("!", "+", "-"):
            return Call(self._cursor.take().text, (self._primary(),))
        return self._primary()

    def _primary(self) -> Expression:
        cursor = self._cursor
        if cursor.at("("):
            with cursor.nested("(", ")"):
                return self.expression()
        if cursor.peek().kind == "name" and (number := _NUMBER_AND_MINUS.match(cursor.peek().text)):
            if DATE.fullmatch(text := cursor.peek().text):
                self._resolver.warn(f'{text} is a subtraction. For a date, write "{text}"^^xsd:date.')
            cursor.split(number.end())  # 2-1 was taken for a name
        if literal := self._terms.literal(any_case=True):
            return literal
        if cursor.peek().kind == "variable":
            return self.variable()
        if cursor.at("NOT", "EXISTS"):
            return self._exists()
        token = cursor.expect_kind(("name", "prefixed", "iri"), "an expression")
        if not cursor.at("("):
            return self._resolver.name(token)
        return self._aggregate(token) if token.keyword in AGGREGATES else self._call(token)

    def _exists(self) -> Expression:
        negated = self._cursor.accept("NOT")
        self._cursor.expect("EXISTS")
        outer, self._deepest = self._deepest, 0
        with self.aggregating(None):
            test = Exists(self._group())
        self._within[test], self._deepest = self._deepest, max(outer, self._deepest)
        return Call("!", (test,)) if negated else test

    def _call(self, token: Token) -> Call:
        cursor = self._cursor
        name = token.keyword or self._terms.iri(token)
        if name not in FUNCTIONS and name not in CASTS:
            near = nearest(name, [*FUNCTIONS, *AGGREGATES]) if token.keyword else None
            raise cursor.unsupported(token, f"The function {cite(token.text)}", near and f"Did you mean {near}?")
        arguments = self._arguments()
        least, most = FUNCTIONS.get(name, (1, 1))
        if len(arguments) < least or (most is not None and len(arguments) > most):
            wanted = f"{least} argument{'s' * (least != 1)}" if least == most else f"{least} or {most} arguments"
            raise cursor.error(token, f"{token.text} takes {wanted}, and here it has {len(arguments)}.")
        if name == "BOUND" and not isinstance(arguments[0], Variable):
            raise cursor.error(token, f"{token.text} takes a variable.")
        if name in _FLAGS_AT:
            self._check_regex(token, [arguments[1], *arguments[_FLAGS_AT[name] :]])
        return Call(name, arguments)

    def _check_regex(self, token: Token, pattern_and_flags: list[Expression]) -> None:
        """A slip in it would make the filter drop every row."""
        texts = [argument.lexical for argument in pattern_and_flags if isinstance(argument, Literal)]
        if len(texts) == len(pattern_and_flags):
            try:
                compiled(*texts)
            except InputError as error:
                raise self._cursor.error(token, error.cause) from None

    def _arguments(self) -> tuple[Expression, ...]:
        with self._cursor.nested("(", ")"):
            arguments = [] if self._cursor.at(")") else [self.expression()]
            while self._cursor.accept(","):
                arguments.append(self.expression())
        return tuple(arguments)

    def _aggregate(self, token: Token) -> Variable:
        cursor, aggregates, separator = self._cursor, self._aggregates, " "
        if aggregates is None:
            hint = "An aggregate stands in SELECT, HAVING or ORDER BY, and not inside another."
            raise cursor.error(token, f"{token.keyword} cannot stand here.", hint)
        with cursor.nested("(", ")"), self.aggregating(None):
            distinct = cursor.accept("DISTINCT")
            argument = None if token.keyword == "COUNT" and cursor.accept("*") else self.expression()
            if token.keyword == "GROUP_CONCAT" and cursor.accept(";"):
                cursor.expect("SEPARATOR")
                cursor.expect("=")
                separator = self._terms.string(cursor.expect_kind(("string",), "a string"))
        aggregates.append(Aggregate(cursor.hidden_variable(token), token.keyword, argument, distinct, separator))
        return aggregates[-1].variable


def _compared(relation: str, *operands: Expression) -> Call:
    """A language has no letter case, and is stored in lower case: LANG(?l) = "en-GB" has to find it."""
    if any(isinstance(each, Call) and each.function == "LANG" for each in operands[: 1 if relation == "IN" else 2]):
        operands = tuple(
            Literal(each.lexical.lower()) if isinstance(each, Literal) and each == Literal(each.lexical) else each
            for each in operands
        )
    return Call(relation, operands)


def _connected(connective: str, operands: list[Expression]) -> Expression:
    return Call(connective, tuple(operands)) if operands[1:] else operands[0]
