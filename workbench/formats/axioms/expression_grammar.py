"""From tokens to the tree of an expression. Whether `a ⊓ b` joins classes or datatypes is settled later."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.axioms import keywords as kw
from workbench.formats.axioms.cursor import Cursor
from workbench.formats.axioms.escapes import unescaped
from workbench.formats.axioms.lexicon import is_bare
from workbench.formats.axioms.tokens import Token
from workbench.formats.owl.structure import MAX_CARDINALITY_DIGITS, MAX_NESTING, number_literal, typed_literal
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LANG_STRING, XSD

_TOO_DEEP = f"The expression is nested more than {MAX_NESTING} deep."
_OPERAND_STARTS = ("not", "inverse", "∃", "∀", "⊤", "⊥", "(", "{")


class Node(NamedTuple):
    """`form` is a keyword, or one of "name", "blank", "literal", "set", "facets", "facet", "path" and "test"."""

    form: str
    token: Token  # where an error about it points
    parts: tuple["Node", ...] = ()
    value: Literal | BlankNode | int | str | None = None  # of a name: the keyword that states its kind, if one does
    depth: int = 0


class ExpressionGrammar:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._open = 0

    def expression(self, wanted: str = "a class or a property") -> Node:
        """`and` binds more tightly than `or`."""
        cursor = self._cursor
        groups = [[self._unary(wanted)]]
        if cursor.at("o"):
            while cursor.accept("o"):
                groups[0].append(self.role())
            return self._joined("o", groups[0])
        while cursor.at("and", "or"):
            if cursor.take().word == "or":
                groups.append([])
            groups[-1].append(self._unary("a class"))
        return self._joined("or", [self._joined("and", group) for group in groups])

    def operand(self) -> Node:
        return self._unary("a class")

    def path(self) -> Node:
        """`r o C? o s`: properties and class tests."""
        cursor = self._cursor
        steps: list[Node] = []
        while not steps or cursor.accept("o"):
            step = self._unary("a property, or a class and ?")
            steps.append(self._node("test", step.token, [step]) if cursor.accept("?") else step)
        return self._node("path", steps[0].token, steps)

    def listed(self, item: Callable[[], Node], least: int = 1) -> list[Node]:
        """Items with commas between them. Fewer than OWL asks for, which some files have, go in brackets."""
        cursor = self._cursor
        if cursor.accept("["):
            return self._until("]", item)
        items = [item()]
        while cursor.accept(","):
            items.append(item())
        if len(items) < least:
            raise cursor.expected('"," and another member')
        return items

    def name(self, wanted: str = "a name", kind: str | None = None) -> Node:
        cursor = self._cursor
        if self.at_marked_name():
            cursor.take()
            stated = cursor.take().word
            node = Node("name", self._name_token(wanted), value=stated)
            cursor.expect(")")
            return node
        token = self._name_token(wanted)
        if token.text.startswith("_:"):
            return Node("blank", token, value=BlankNode(cursor.read(token, _blank_label)))
        return Node("name", token, value=kind)

    def term(self, wanted: str = "an individual or a value") -> Node:
        token = self._cursor.peek()
        if token.kind in ("string", "number") or token.word in kw.BOOLEANS:
            return Node("literal", token, value=self._literal())
        return self.name(wanted)

    def at_marked_name(self) -> bool:
        """Whether `(Class: A)` comes next."""
        following = self._cursor.peek(1)
        return self._cursor.at("(") and following.word in kw.DECLARATIONS and following.text.endswith(":")

    def is_name(self, token: Token) -> bool:
        """Where only a name can stand, a keyword is one if the ontology has it."""
        if token.kind == "keyword":
            return token.text.isalpha() and self._cursor.lexicon.knows(token.text)
        return token.kind == "name"

    def _name_token(self, wanted: str) -> Token:
        cursor = self._cursor
        token = cursor.peek()
        if not self.is_name(token):
            hint = f"For a name that is also a keyword, write :{token.text}." if token.text.isalpha() else None
            raise cursor.expected(wanted, hint)
        return cursor.take()

    def _unary(self, wanted: str) -> Node:
        cursor = self._cursor
        self._descend()
        token = cursor.peek()
        if cursor.accept("not"):
            node = self._node("not", token, [self._unary("a class")])
        elif token.word in kw.QUANTIFIERS:
            node = self._quantified()
        elif cursor.at("(") and not self.at_marked_name():
            cursor.take()
            node = self.expression(wanted)
            cursor.expect(")")
            node = self._restricted(self._inverted(node))
        else:
            node = self._restricted(self._primary(wanted))
        self._open -= 1
        return node

    def _primary(self, wanted: str) -> Node:
        cursor = self._cursor
        token = cursor.peek()
        if cursor.accept("⊤", "⊥"):
            return Node(token.word, token)
        if cursor.accept("{"):
            return self._node("set", token, self._until("}", self.term))
        if cursor.at("and", "or", "o") and cursor.peek(1).word == "[":
            return self._node(cursor.take().word, token, self.listed(self.expression))
        if cursor.at("inverse"):
            return self.role()
        node = self.name(wanted)
        if cursor.accept("["):
            return self._node("facets", token, [node, *self._until("]", self._facet)])
        return self._inverted(node)

    def role(self) -> Node:
        cursor = self._cursor
        self._descend()
        token = cursor.peek()
        if cursor.accept("inverse"):
            node = self._node("inverse", token, [self.role()])
        elif not self.at_marked_name() and cursor.accept("("):
            node = self.role()
            cursor.expect(")")
        else:
            node = self.name("a property")
        self._open -= 1
        return self._inverted(node)

    def _inverted(self, node: Node) -> Node:
        while self._cursor.accept("⁻"):
            node = self._node("inverse", node.token, [node])
        return node

    def _restricted(self, role: Node) -> Node:
        """Manchester's `r some C` and its like, if one follows."""
        cursor = self._cursor
        if not cursor.at(*kw.RESTRICTIONS):
            return role
        form = cursor.take().word
        if form == "Self" or (form == "some" and self._accept_self()):
            return self._node("Self", role.token, [role])
        if form == "value":
            return self._node(form, role.token, [role, self.term()])
        count = self._count() if form in kw.CARDINALITIES else None
        fillers = [self._unary("a class or a datatype")] if count is None or self._at_operand() else []
        return self._node(form, role.token, [role, *fillers], count)

    def _quantified(self) -> Node:
        """DL's `∃r.C` and its like."""
        cursor = self._cursor
        token = cursor.take()
        form = kw.QUANTIFIERS[token.word]
        count = self._count() if form in kw.CARDINALITIES else None
        role = self.role()
        if form == "only" and not cursor.at("."):
            raise cursor.expected('"." and a class')
        if not cursor.accept("."):
            return self._node(form, token, [role], count)
        if form == "some" and self._accept_self():
            return self._node("Self", token, [role])
        return self._node(form, token, [role, self._unary("a class or a datatype")], count)

    def _accept_self(self) -> bool:
        cursor = self._cursor
        token = cursor.peek()
        if cursor.at("Self") and self.is_name(token):
            hint = f"Write :{token.text} for the name, or r Self for the restriction."
            raise cursor.error(token, f'"{token.text}" is both a keyword and a name of the ontology.', hint)
        return cursor.accept("Self")

    def _at_operand(self) -> bool:
        token, following = self._cursor.peek(), self._cursor.peek(1)
        counts = token.word in kw.QUANTIFIERS and following.kind == "number"
        return token.kind == "name" or token.word in _OPERAND_STARTS or counts

    def _count(self) -> int:
        cursor = self._cursor
        token = cursor.peek()
        if token.kind != "number" or not token.text.isdigit():
            raise cursor.expected("a whole number")
        if len(token.text) > MAX_CARDINALITY_DIGITS:
            raise cursor.error(token, f"A cardinality has at most {MAX_CARDINALITY_DIGITS} digits.")
        return int(cursor.take().text)

    def _facet(self) -> Node:
        cursor = self._cursor
        token = cursor.peek()
        if token.word not in kw.FACETS and (token.kind != "name" or is_bare(token.text)):
            raise cursor.expected("a facet such as >=, < or pattern")
        facet = kw.FACETS.get(cursor.take().word) or cursor.read(token, cursor.lexicon.iri)
        return Node("facet", token, (self.term("a value"),), facet)

    def _literal(self) -> Literal:
        cursor = self._cursor
        token = cursor.take()
        if token.kind != "string":
            return number_literal(token.text) if token.kind == "number" else Literal(token.text, XSD + "boolean")
        body, _, tag = token.text[1:].rpartition('"')
        lexical = cursor.read(token, lambda _: unescaped(body))
        if tag:
            return Literal(lexical, LANG_STRING, tag[1:].lower())
        return typed_literal(lexical, self._datatype()) if cursor.accept("^^") else Literal(lexical)

    def _datatype(self) -> str:
        cursor = self._cursor
        token = cursor.peek()
        if token.kind != "name" or is_bare(token.text):
            raise cursor.expected("a datatype with its prefix, such as xsd:date")
        if (datatype := cursor.read(cursor.take(), cursor.lexicon.iri)) == LANG_STRING:
            raise cursor.error(token, "An rdf:langString needs a language.", 'Write "text"@en.')
        return datatype

    def _until(self, closer: str, item: Callable[[], Node]) -> list[Node]:
        cursor = self._cursor
        items: list[Node] = []
        self._descend()
        while not cursor.accept(closer):
            if items:
                cursor.expect(",", f'"," or "{closer}"')
            items.append(item())
        self._open -= 1
        return items

    def _descend(self) -> None:
        """A level of an expression takes two of these: one for its operator, and one for its parentheses."""
        self._open += 1
        if self._open > 2 * MAX_NESTING + 2:
            raise self._cursor.error(self._cursor.peek(), _TOO_DEEP)

    def _joined(self, form: str, operands: Sequence[Node]) -> Node:
        return self._node(form, operands[0].token, operands) if len(operands) > 1 else operands[0]

    def _node(self, form: str, token: Token, parts: Sequence[Node], count: int | None = None) -> Node:
        depth = 1 + max((part.depth for part in parts), default=0)
        if depth > MAX_NESTING:
            raise self._cursor.error(token, _TOO_DEEP)
        return Node(form, token, tuple(parts), count, depth)


def _blank_label(text: str) -> str:
    if text == "_:":
        raise InputError('Expected a label straight after "_:".')
    return unescaped(text[3:-1]) if text.endswith("'") else text[2:]
