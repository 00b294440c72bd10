"""Triple patterns with their abbreviations, in a WHERE clause or in the template of a CONSTRUCT."""

from workbench.formats.queries.classes import ClassParser
from workbench.formats.queries.cursor import Cursor
from workbench.formats.queries.keywords import PATTERN_WORDS
from workbench.formats.queries.paths import Path, PathParser, Piece
from workbench.formats.queries.resolve import Argument, Resolver
from workbench.formats.queries.terms import Terms
from workbench.logic.algebra import Triple
from workbench.logic.queries import Variable
from workbench.logic.vocabulary import RDF, TYPE

_AFTER_TRIPLES = (".", "{", "}", "UNION", "GRAPH", "SERVICE", *PATTERN_WORDS)


class TriplesParser:
    def __init__(self, cursor: Cursor, terms: Terms, resolver: Resolver) -> None:
        self._cursor = cursor
        self._terms = terms
        self._resolver = resolver
        self._paths = PathParser(cursor, resolver)
        self._classes = ClassParser(cursor, terms, resolver)
        self.written: dict[Variable, None] = {}  # in order of first use

    def triples(self) -> list[Piece]:
        """Those of one subject."""
        cursor = self._cursor
        pieces: list[Piece] = []
        subject = self._node(pieces, 'a triple pattern or "}"')
        if not pieces or not cursor.at(*_AFTER_TRIPLES):  # `[ :p ?o ]` may stand alone
            self._properties(subject, pieces)
        if not cursor.at(*_AFTER_TRIPLES):
            raise cursor.expected('"." or "}"')
        return pieces

    def _verb(self) -> Path | Variable:
        return self._variable() if self._cursor.peek().kind == "variable" else self._paths.path()

    def _pieces(self, subject: Argument, verb: Path | Variable, object_: Argument) -> list[Piece]:
        if isinstance(verb, Variable):
            return [*self._resolver.triple(subject, verb, object_)]
        return self._paths.pieces(subject, verb, object_)

    def _properties(self, subject: Argument, pieces: list[Piece]) -> None:
        cursor = self._cursor
        while True:
            verb = self._verb()
            while True:
                pieces += self._object(subject, verb)
                if not cursor.accept(","):
                    break
            if not cursor.at(";"):
                return
            while cursor.at(";"):
                cursor.take()
            if cursor.at("]", *_AFTER_TRIPLES):
                return

    def _object(self, subject: Argument, verb: Path | Variable) -> list[Piece]:
        if verb == TYPE and self._at_class_expression():
            return [self._classes.membership(subject)]
        inner: list[Piece] = []
        object_ = self._node(inner, "a class" if verb == TYPE else "a variable, an individual or a literal")
        return [*self._pieces(subject, verb, object_), *inner]

    def _at_class_expression(self) -> bool:
        return self._classes.at_expression()

    def _node(self, pieces: list[Piece], wanted: str) -> Argument:
        """A subject or an object. The patterns inside `[ ... ]` and `( ... )` are added to `pieces`."""
        cursor = self._cursor
        token = cursor.peek()
        if cursor.at("["):
            with cursor.nested("[", "]"):
                node = Argument(token, cursor.fresh_variable())
                if not cursor.at("]"):
                    self._properties(node, pieces)
            return node
        if cursor.at("("):
            return self._collection(pieces)
        if cursor.at("<") and cursor.peek(1).text.startswith("<"):
            raise cursor.unsupported(token, "A quoted triple")
        if literal := self._terms.literal(any_case=True):
            return Argument(token, literal)
        if token.kind == "variable":
            return Argument(token, self._variable())
        cursor.expect_kind(("blank", "name", "prefixed", "iri"), wanted)
        return Argument(token, Variable(token.text) if token.kind == "blank" else None)

    def _collection(self, pieces: list[Piece]) -> Argument:
        cursor = self._cursor
        with cursor.nested("(", ")") as opening:
            members = []
            while not cursor.at(")"):
                members.append(self._node(pieces, 'a member of the list or ")"'))
        nil = Argument(opening._replace(kind="iri", text=f"<{RDF}nil>"))
        cells = [*(Argument(opening, cursor.fresh_variable()) for _ in members), nil]
        for cell, member, rest in zip(cells, members, cells[1:], strict=False):
            pieces += self._pieces(cell, RDF + "first", member) + self._pieces(cell, RDF + "rest", rest)
        return cells[0]

    def _variable(self) -> Variable:
        variable = Variable(self._cursor.take().text[1:])
        self.written[variable] = None
        return variable


class TemplateParser(TriplesParser):
    """A template may coin any name, and has no paths."""

    def template(self) -> tuple[Triple, ...]:
        triples: list[Piece] = []
        with self._cursor.nested("{", "}"):
            while not self._cursor.at("}"):
                if self._cursor.at(*_AFTER_TRIPLES):
                    raise self._cursor.expected('a triple or "}"', "A template holds only triples.")
                triples += self.triples()
                self._cursor.accept(".")
        return tuple(triple for triple in triples if isinstance(triple, Triple))

    def _verb(self) -> Path | Variable:
        if self._cursor.peek().kind == "variable":
            return self._variable()
        token = self._cursor.expect_kind(("name", "prefixed", "iri"), "a property")
        return TYPE if token.text == "a" else self._resolver.coined(token, ("property",))

    def _pieces(self, subject: Argument, verb: Path | Variable, object_: Argument) -> list[Piece]:
        assert isinstance(verb, str | Variable)
        coined = self._resolver.coined
        value = object_.term or (coined(object_.token, ("class",)) if verb == TYPE else coined(object_.token))
        return [Triple(subject.term or coined(subject.token), verb, value)]

    def _at_class_expression(self) -> bool:
        return False
