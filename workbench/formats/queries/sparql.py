"""SPARQL SELECT and ASK over basic graph patterns and UNION. Everything else is refused by name."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

from workbench.formats.queries.cursor import Cursor, cite
from workbench.formats.queries.limits import MAX_ATOMS, MAX_BRANCHES, MAX_COLUMNS, MAX_NESTING
from workbench.formats.queries.resolve import Argument, Resolver
from workbench.formats.queries.terms import Terms
from workbench.formats.queries.tokens import Token
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, Variable, variables_of
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import TYPE, XSD

_UPDATES = ("INSERT", "DELETE", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD", "WITH")
_OTHER_FORMS = {"CONSTRUCT": "CONSTRUCT", "DESCRIBE": "DESCRIBE"} | {word: f"The update {word}" for word in _UPDATES}
_OTHER_PATTERNS = {word: word for word in ("FILTER", "OPTIONAL", "MINUS", "BIND", "VALUES", "GRAPH", "SERVICE")} | {
    "SELECT": "A subquery"
}
_MODIFIERS = {word: word for word in ("HAVING", "LIMIT", "OFFSET", "VALUES")} | {
    "GROUP": "GROUP BY",
    "ORDER": "ORDER BY",
}
_AGGREGATES = ("COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT")
_SUPPORTED = "A query may use SELECT or ASK, triple patterns and UNION."

OPENING_KEYWORDS = ("SELECT", "ASK", *_OTHER_FORMS)

_Union: TypeAlias = list[tuple[Atom, ...]]


class SparqlParser:
    def __init__(self, cursor: Cursor, terms: Terms, resolver: Resolver) -> None:
        self._cursor = cursor
        self._terms = terms
        self._resolver = resolver
        self._mentioned: dict[Variable, None] = {}  # in the pattern, in order; blank nodes are left out
        self._depth = 0

    def query(self) -> Query:
        cursor = self._cursor
        self._refuse(_OTHER_FORMS)
        form = cursor.take()
        is_select = form.keyword == "SELECT"
        distinct = is_select and cursor.at("DISTINCT")
        selected = self._selection() if is_select else ()
        self._refuse({"FROM": "FROM"})
        cursor.accept("WHERE")
        union = self._group()
        self._refuse(_MODIFIERS | _OTHER_PATTERNS)
        cursor.expect_kind(("end",), "the end of the query")
        selected = tuple(self._mentioned) if selected is None else selected
        cursor.check_limit(len(selected), MAX_COLUMNS, "answer variables", form)
        for variable in selected:
            if variable not in self._mentioned:
                self._resolver.warn(f"{variable} is selected, but is not in the pattern, so it is never bound.")
        columns = tuple(variable.name for variable in selected)
        return Query(columns, tuple(_branch(selected, atoms) for atoms in union), distinct, self._resolver.warnings)

    def _refuse(self, features: dict[str, str]) -> None:
        token = self._cursor.peek()
        if token.keyword in features:
            raise self._cursor.unsupported(token, features[token.keyword], _SUPPORTED)

    def _selection(self) -> tuple[Variable, ...] | None:
        """None stands for `*`."""
        cursor = self._cursor
        cursor.accept("DISTINCT", "REDUCED")
        if cursor.accept("*"):
            return None
        selected = []
        while cursor.peek().kind == "variable":
            selected.append(Variable(cursor.take().text[1:]))
        function = cursor.peek(1) if cursor.at("(") else cursor.peek()
        if function.keyword in _AGGREGATES:
            raise cursor.unsupported(function, f"The aggregate {function.keyword}", _SUPPORTED)
        if cursor.at("("):
            raise cursor.unsupported(cursor.peek(), "An expression in SELECT", _SUPPORTED)
        if not selected:
            raise cursor.expected('a variable or "*"')
        return tuple(dict.fromkeys(selected))

    def _group(self) -> _Union:
        """`{ ... }` as a union of conjunctions: a join distributes over the unions in it."""
        cursor = self._cursor
        union: _Union = [()]
        common: list[Atom] = []  # not yet added to each branch
        with self._nested("{") as opening:
            while not cursor.accept("}"):
                start = cursor.peek()
                part = self._alternatives() if cursor.at("{") else [self._triples()]
                if len(part) == 1:
                    common += part[0]
                else:
                    union = self._join(self._join(union, [tuple(common)], start), part, start)
                    common = []
                cursor.accept(".")
        return self._join(union, [tuple(common)], opening)

    def _alternatives(self) -> _Union:
        union = self._group()
        while self._cursor.at("UNION"):
            keyword = self._cursor.take()
            union += self._group()
            self._check_branches(len(union), keyword)
        return union

    def _join(self, left: _Union, right: _Union, place: Token) -> _Union:
        self._check_branches(len(left) * len(right), place)
        longest = max(map(len, left)) + max(map(len, right))
        self._cursor.check_limit(longest, MAX_ATOMS, "triple patterns in one branch", place)
        return [first + second for first in left for second in right]

    def _check_branches(self, number: int, place: Token) -> None:
        self._cursor.check_limit(number, MAX_BRANCHES, "branches once its unions are multiplied out", place)

    @contextmanager
    def _nested(self, bracket: str) -> Iterator[Token]:
        opening = self._cursor.peek()
        self._cursor.expect(bracket)
        if self._depth == MAX_NESTING:
            raise self._cursor.error(opening, f"The query is nested deeper than the limit of {MAX_NESTING} levels.")
        self._depth += 1
        yield opening
        self._depth -= 1

    def _triples(self) -> tuple[Atom, ...]:
        """The triple patterns of one subject."""
        cursor = self._cursor
        self._refuse(_OTHER_PATTERNS | _MODIFIERS)
        if cursor.at("UNION"):
            raise cursor.error(cursor.peek(), "UNION stands between two groups: { ... } UNION { ... }.")
        atoms: list[Atom] = []
        subject = self._node(atoms, 'a triple pattern or "}"')
        if not atoms or not self._at_end_of_triples():  # `[ :p ?o ]` may stand alone
            self._properties(subject, atoms)
        if not self._at_end_of_triples():
            self._refuse(_MODIFIERS)
            raise cursor.expected('"." or "}"')
        return tuple(atoms)

    def _at_end_of_triples(self) -> bool:
        return self._cursor.at(".", "{", "}", "UNION", *_OTHER_PATTERNS)

    def _properties(self, subject: Argument, atoms: list[Atom]) -> None:
        cursor = self._cursor
        while True:
            self._objects(subject, self._verb(), atoms)
            if not cursor.at(";"):
                return
            while cursor.at(";"):
                cursor.take()
            if cursor.at("]") or self._at_end_of_triples():
                return

    def _objects(self, subject: Argument, predicate: str, atoms: list[Atom]) -> None:
        while True:
            if predicate == TYPE and self._cursor.at("["):
                raise self._cursor.unsupported(self._cursor.peek(), "A blank node or an expression in place of a class")
            inner: list[Atom] = []
            value = self._node(inner, "a class" if predicate == TYPE else "a variable, an individual or a literal")
            atoms += [self._resolver.property_atom(predicate, subject, value), *inner]
            if not self._cursor.accept(","):
                return

    def _verb(self) -> str:
        cursor = self._cursor
        if cursor.peek().kind == "variable":
            raise cursor.unsupported(cursor.peek(), "A variable in place of a property")
        self._refuse_path("^", "^-", "!", "(")
        token = cursor.expect_kind(("name", "prefixed", "iri"), "a property")
        self._refuse_path("/", "|", "*", "+", "?")
        return TYPE if token.text == "a" else self._resolver.predicate("property", token)

    def _refuse_path(self, *operators: str) -> None:
        if self._cursor.at(*operators):
            token = self._cursor.peek()
            raise self._cursor.unsupported(token, f"A property path ({cite(token.text)})", _SUPPORTED)

    def _node(self, atoms: list[Atom], wanted: str) -> Argument:
        """A subject or an object. The patterns inside `[ ... ]` are added to `atoms`."""
        cursor = self._cursor
        token = cursor.peek()
        if cursor.at("["):
            return self._blank_node(atoms)
        if cursor.at("("):
            raise cursor.unsupported(token, "A collection", _SUPPORTED)
        if cursor.at("<") and cursor.peek(1).text.startswith("<"):
            raise cursor.unsupported(token, "A quoted triple", _SUPPORTED)
        if cursor.accept("TRUE", "FALSE"):
            return Argument(token, Literal(token.text.lower(), XSD + "boolean"))
        if literal := self._terms.literal():
            return Argument(token, literal)
        cursor.expect_kind(("variable", "blank", "name", "prefixed", "iri"), wanted)
        if token.kind == "variable":
            variable = Variable(token.text[1:])
            self._mentioned[variable] = None
            return Argument(token, variable)
        return Argument(token, Variable(token.text) if token.kind == "blank" else None)

    def _blank_node(self, atoms: list[Atom]) -> Argument:
        with self._nested("[") as opening:
            node = Argument(opening, self._cursor.fresh_variable())
            if not self._cursor.at("]"):
                self._properties(node, atoms)
            self._cursor.expect("]")
        return node


def _branch(selected: tuple[Variable, ...], atoms: tuple[Atom, ...]) -> ConjunctiveQuery:
    bound = set(variables_of(atoms))
    head = tuple(variable if variable in bound else None for variable in selected)
    return ConjunctiveQuery(head, tuple(dict.fromkeys(atoms)))
