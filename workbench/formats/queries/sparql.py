"""SPARQL 1.1 SELECT, ASK and CONSTRUCT. Everything else is refused by name."""

from dataclasses import dataclass, field, replace

from workbench.formats.queries.cursor import Cursor
from workbench.formats.queries.expressions import ExpressionParser
from workbench.formats.queries.keywords import AGGREGATES, FORMS, PATTERN_WORDS
from workbench.formats.queries.limits import MAX_ATOMS, MAX_COLUMNS
from workbench.formats.queries.paths import Piece, parts_of
from workbench.formats.queries.resolve import Resolver
from workbench.formats.queries.terms import Terms
from workbench.formats.queries.tokens import Token
from workbench.formats.queries.triples import TemplateParser, TriplesParser
from workbench.logic import algebra
from workbench.logic.algebra import (
    Aggregate,
    Aggregation,
    AlgebraQuery,
    Bind,
    Expression,
    Group,
    Order,
    Part,
    Pattern,
    Select,
    Values,
    is_written,
    subexpressions,
    variables_in,
    visible,
)
from workbench.logic.queries import Variable
from workbench.logic.terms import Term

_UPDATES = ("INSERT", "DELETE", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD", "WITH")
_ONE_GRAPH = "A project is one graph, and a query reads all of it."
_REFUSED = {
    "DESCRIBE": ("DESCRIBE", "Write CONSTRUCT WHERE { :thing ?p ?o }."),
    "FROM": ("FROM", _ONE_GRAPH),
    "GRAPH": ("GRAPH", _ONE_GRAPH),
    "SERVICE": ("SERVICE", "A query never reaches the network."),
    **{word: (f"The update {word}", "A query only reads.") for word in _UPDATES},
}
_LARGEST_SLICE = 2**60  # no result is so long, and the databases count in 64 bits

OPENING_KEYWORDS = (*FORMS, "DESCRIBE", *_UPDATES)


@dataclass
class _Selection:
    """What stands between SELECT and WHERE."""

    place: Token
    distinct: bool = False
    columns: dict[Variable, Token] | None = field(default_factory=dict)  # None stands for `*`
    computed: dict[Variable, Expression] = field(default_factory=dict)
    aggregates: list[Aggregate] = field(default_factory=list)


class SparqlParser:
    def __init__(self, cursor: Cursor, terms: Terms, resolver: Resolver) -> None:
        self._cursor = cursor
        self._terms = terms
        self._resolver = resolver
        self._triples = TriplesParser(cursor, terms, resolver)
        self._expressions = ExpressionParser(cursor, terms, resolver, self._group)

    def query(self) -> AlgebraQuery:
        cursor, template = self._cursor, None
        self._refuse("DESCRIBE", *_UPDATES)
        if cursor.at("SELECT"):
            select = self._select(self._selection())
        elif (form := cursor.take()).keyword == "ASK":
            select = self._select(_Selection(form))
        else:
            self._refuse("FROM")
            start = cursor.position
            is_short = cursor.accept("WHERE")
            template = TemplateParser(cursor, self._terms, self._resolver).template()
            if is_short:  # the template is the pattern too
                cursor.position = start
            used = filter(is_written, variables_in(term for triple in template for term in triple.terms))
            select = self._select(_Selection(form, columns=dict.fromkeys(used, form)))
        cursor.expect_kind(("end",), "the end of the query")
        columns = tuple(variable.name for variable in select.columns)
        return AlgebraQuery(select, columns, template, self._terms.base, self._resolver.warnings)

    def _refuse(self, *keywords: str) -> None:
        if (token := self._cursor.peek()).keyword in keywords:
            raise self._cursor.unsupported(token, *_REFUSED[token.keyword])

    def _selection(self) -> _Selection:
        cursor = self._cursor
        selection = _Selection(cursor.take(), distinct=cursor.at("DISTINCT"))
        cursor.accept("DISTINCT", "REDUCED")
        if cursor.accept("*"):
            return replace(selection, columns=None)
        columns: dict[Variable, Token] = {}
        while (token := cursor.peek()).kind == "variable" or cursor.at("("):
            if token.kind == "variable":
                columns.setdefault(self._expressions.variable(), token)
                continue
            with self._expressions.aggregating(selection.aggregates):
                bind, token = self._binding()
            if bind.variable in columns:
                raise cursor.error(token, f"{bind.variable} is selected already.")
            columns[bind.variable], selection.computed[bind.variable] = token, bind.expression
        if cursor.at(*AGGREGATES):
            raise cursor.error(token, f"{token.keyword} needs a name.", f"Write ({token.keyword}(...) AS ?name).")
        if not columns:
            raise cursor.expected('a variable or "*"')
        return replace(selection, columns=columns)

    def _binding(self) -> tuple[Bind, Token]:
        """`(expression AS ?variable)`, and where the variable stands."""
        with self._cursor.nested("(", ")"):
            expression = self._expressions.expression()
            self._cursor.expect("AS")
            token = self._cursor.peek()
            self._cursor.count_part(token)
            return Bind(self._new_variable(), expression), token

    def _new_variable(self) -> Variable:
        variable = self._expressions.variable()
        self._triples.written[variable] = None
        return variable

    def _select(self, selection: _Selection) -> Select:
        """From WHERE to the end of the query or subquery: section 18.2.4 of the specification."""
        cursor = self._cursor
        self._refuse("FROM")
        cursor.accept("WHERE")
        pattern: Pattern = self._group()
        keys, pattern = self._grouping(pattern)
        with self._expressions.aggregating(selection.aggregates):
            having = self._having()
            order = self._order()
        offset, limit = self._slice()
        if keys or selection.aggregates:
            pattern = self._aggregation(pattern, keys, selection, [*having, *(key.expression for key in order)])
        parts: list[Part] = [pattern, self._values()] if cursor.accept("VALUES") else [pattern]
        bound = set(visible(Group(tuple(parts))))
        columns = selection.columns
        if columns is None:
            columns = {variable: selection.place for variable in self._triples.written if variable in bound}
        cursor.check_limit(len(columns), MAX_COLUMNS, "answer variables", selection.place)
        for variable, token in columns.items():
            if variable in selection.computed and variable in bound:
                raise cursor.error(token, f"{variable} has a value already, so AS cannot give it one.")
            if variable not in selection.computed and variable not in bound:
                self._resolver.warn(f"{variable} is selected, but is not in the pattern, so it is never bound.")
        parts += [Bind(*entry) for entry in selection.computed.items()]
        pattern = Group(tuple(parts), having) if parts[1:] or having else pattern
        return Select(pattern, tuple(columns), selection.distinct, order, offset, limit)

    def _grouping(self, pattern: Pattern) -> tuple[tuple[Variable, ...], Pattern]:
        """The keys, and the pattern with a variable for each key that is computed."""
        cursor, expressions = self._cursor, self._expressions
        if not cursor.accept("GROUP"):
            return (), pattern
        cursor.expect("BY")
        keys: dict[Variable, None] = {}
        binds = []
        bound = set(visible(pattern))
        while not keys or cursor.peek().kind == "variable" or expressions.at_constraint():
            token, key = cursor.peek(), None
            if cursor.at("("):
                with cursor.nested("(", ")"):
                    expression = expressions.expression()
                    key = self._new_variable() if cursor.accept("AS") else None
            else:
                expression = expressions.constraint() if expressions.at_constraint() else expressions.variable()
            key = key or (expression if isinstance(expression, Variable) else cursor.hidden_variable(token))
            if key != expression:
                if key in bound or key in keys:
                    raise cursor.error(token, f"{key} has a value already, so AS cannot give it one.")
                binds.append(Bind(key, expression))
            keys[key] = None
            cursor.check_limit(len(keys), MAX_COLUMNS, "keys to group by", token)
        return tuple(keys), Group((pattern, *binds)) if binds else pattern

    def _aggregation(
        self, pattern: Pattern, keys: tuple[Variable, ...], selection: _Selection, later: list[Expression]
    ) -> Aggregation:
        if selection.columns is None:
            raise self._cursor.error(selection.place, "SELECT * does not go with GROUP BY or an aggregate.")
        known = {*keys, *(aggregate.variable for aggregate in selection.aggregates)}
        for column, token in selection.columns.items():
            for variable in variables_in(subexpressions(selection.computed.get(column, column))):
                if variable not in known:
                    hint = f"Add it to GROUP BY, or write SAMPLE({variable})."
                    raise self._cursor.error(token, f"{variable} is neither grouped nor aggregated.", hint)
            known.add(column)
        read = variables_in(node for expression in later for node in subexpressions(expression))
        samples = [Aggregate(variable, "SAMPLE", variable) for variable in read if variable not in known]
        return Aggregation(pattern, keys, (*selection.aggregates, *samples))

    def _having(self) -> tuple[Expression, ...]:
        conditions = [self._expressions.constraint()] if self._cursor.accept("HAVING") else []
        while conditions and self._expressions.at_constraint():
            self._cursor.count_part(self._cursor.peek())
            conditions.append(self._expressions.constraint())
        return tuple(conditions)

    def _order(self) -> tuple[Order, ...]:
        cursor, expressions = self._cursor, self._expressions
        if not cursor.accept("ORDER"):
            return ()
        cursor.expect("BY")
        order: list[Order] = []
        while not order or cursor.peek().kind == "variable" or expressions.at_constraint():
            cursor.check_limit(len(order) + 1, MAX_COLUMNS, "keys to order by", cursor.peek())
            descending = cursor.at("DESC")
            is_call = cursor.accept("ASC", "DESC") or expressions.at_constraint()
            order.append(Order(expressions.constraint() if is_call else expressions.variable(), descending))
        return tuple(order)

    def _slice(self) -> tuple[int, int | None]:
        cursor = self._cursor
        given: dict[str, int] = {}
        while cursor.at("LIMIT", "OFFSET") and cursor.peek().keyword not in given:
            keyword = cursor.take().keyword
            if cursor.peek().kind != "number" or not cursor.peek().text.isdigit():
                raise cursor.expected("a whole number")
            given[keyword] = min(int(cursor.take().text.lstrip("0")[:20] or 0), _LARGEST_SLICE)
        return given.get("OFFSET", 0), given.get("LIMIT")

    def _group(self) -> Group:
        cursor = self._cursor
        parts: list[Part] = []
        filters: list[Expression] = []
        pieces: list[Piece] = []  # a filter does not end a basic graph pattern
        bound: set[Variable] = set()
        with cursor.nested("{", "}") as opening:
            cursor.count_part(opening)
            if cursor.at("SELECT"):
                return Group((self._select(self._selection()),))
            while not cursor.at("}"):
                self._refuse("GRAPH", "SERVICE")
                if cursor.at("UNION"):
                    raise cursor.error(cursor.peek(), "UNION stands between two groups: { ... } UNION { ... }.")
                if cursor.at("SELECT"):
                    raise cursor.error(cursor.peek(), "A subquery stands in a group of its own: { SELECT ... }.")
                if cursor.at("FILTER"):
                    cursor.count_part(cursor.take())
                    filters.append(self._expressions.constraint())
                elif cursor.at("{", *PATTERN_WORDS):
                    parts += (triples := parts_of(pieces))
                    bound.update(*map(visible, triples))
                    parts.append(self._part(bound))
                    bound.update(visible(parts[-1]))
                    pieces = []
                else:
                    pieces += self._triples.triples()
                    cursor.check_limit(len(pieces), MAX_ATOMS, "triple patterns in a row", opening)
                cursor.accept(".")
        return Group((*parts, *parts_of(pieces)), tuple(filters))

    def _part(self, before: set[Variable]) -> Part:
        """`before` has the variables of the parts before it."""
        cursor = self._cursor
        if cursor.accept("OPTIONAL"):
            group = self._group()
            return algebra.Optional(Group(group.parts), group.filters)
        if cursor.accept("MINUS"):
            return algebra.Minus(self._group())
        if cursor.accept("VALUES"):
            return self._values()
        if cursor.accept("BIND"):
            bind, token = self._binding()
            if bind.variable in before:
                raise cursor.error(token, f"{bind.variable} has a value already, so BIND cannot give it one.")
            return bind
        branches = [self._group()]
        while cursor.accept("UNION"):
            branches.append(self._group())
        return algebra.Union(tuple(branches)) if branches[1:] else branches[0]

    def _values(self) -> Values:
        cursor = self._cursor
        cursor.count_part(start := cursor.peek())
        variables: list[Variable] = []
        if bracketed := cursor.accept("("):
            while not cursor.accept(")"):
                variables.append(self._new_variable())
        else:
            variables.append(self._new_variable())
        if len(set(variables)) < len(variables):
            raise cursor.error(start, "VALUES lists a variable twice.")
        rows = []
        with cursor.nested("{", "}"):
            while not cursor.at("}"):
                rows.append(self._row(len(variables)) if bracketed else (self._value(),))
        return Values(tuple(variables), tuple(rows))

    def _row(self, width: int) -> tuple[Term | None, ...]:
        row = []
        with self._cursor.nested("(", ")") as opening:
            while not self._cursor.at(")"):
                row.append(self._value())
        if len(row) != width:
            raise self._cursor.error(opening, f"This row needs a value or UNDEF for each of the {width} variables.")
        return tuple(row)

    def _value(self) -> Term | None:
        if self._cursor.accept("UNDEF"):
            return None
        if literal := self._terms.literal(any_case=True):
            return literal
        token = self._cursor.expect_kind(("name", "prefixed", "iri"), "an IRI, a literal or UNDEF")
        return self._resolver.name(token)
