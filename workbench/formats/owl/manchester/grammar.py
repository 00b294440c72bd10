"""From tokens to trees. Whether `p some X` is about objects or data is known only at the end of the file."""

from typing import Any, NamedTuple

from workbench.formats.owl.manchester import keywords as kw
from workbench.formats.owl.manchester.cursor import Cursor
from workbench.formats.owl.structure import MAX_CARDINALITY_DIGITS, MAX_NESTING, TOO_DEEP, TOO_LARGE, in_order
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl

_CARDINALITIES = ("min", "max", "exactly")


class Node(NamedTuple):
    """`form` is an operator, or one of "name", "term", "set", "facets", "atom" and "equality"."""

    form: str
    start: int
    parts: tuple["Node", ...] = ()
    value: Any = None
    depth: int = 0


class Grammar:
    def __init__(self, cursor: Cursor) -> None:
        self.uses: list[tuple[Node, Node]] = []  # a property with a filler or a value, which may show its kind
        self._cursor = cursor
        self._open = 0

    def annotations(self, depth: int = 0) -> tuple[ax.Annotation, ...]:
        """Those that stand before an item, if any do."""
        if not self._cursor.accept("Annotations:"):
            return ()
        if depth >= MAX_NESTING:
            raise self._cursor.error(TOO_DEEP)
        return in_order(self._cursor.listed(lambda: self.annotation(depth + 1)))

    def annotation(self, depth: int = 0) -> ax.Annotation:
        nested = self.annotations(depth)
        named = ex.AnnotationProperty(self._cursor.iri("an annotation property"))
        return ax.Annotation(named, self._cursor.term(), annotations=nested)

    def expression(self) -> Node:
        """`and` binds more tightly than `or`."""
        cursor = self._cursor
        groups = [[self._primary()]]
        while cursor.word in ("and", "that", "or"):
            if cursor.take() == "or":
                groups.append([])
            groups[-1].append(self._primary())
        return self._joined("or", [self._joined("and", group) for group in groups])

    def name(self, wanted: str = "a name") -> Node:
        return Node("name", self._cursor.start, value=self._cursor.iri(wanted))

    def term(self) -> Node:
        return Node("term", self._cursor.start, value=self._cursor.term())

    def role(self) -> Node:
        cursor, start = self._cursor, self._cursor.start
        if not cursor.accept("inverse"):
            return self.name("a property")
        is_bracketed = cursor.accept("(")
        inverted = self.name("a property")
        if is_bracketed:
            cursor.expect(")")
        return Node("inverse", start, (inverted,))

    def fact(self) -> Node:
        """`value` tells whether it is negative."""
        start, is_negative = self._cursor.start, self._cursor.accept("not")
        self.uses.append(pair := (self.role(), self.term()))
        return Node("value", start, pair, is_negative)

    def atoms(self) -> tuple[Node, ...]:
        """One side of a rule."""
        cursor = self._cursor
        return () if cursor.word == "->" or cursor.kind in ("heading", "end") else cursor.listed(self._atom)

    def _atom(self) -> Node:
        cursor, start = self._cursor, self._cursor.start
        word = cursor.take() if cursor.word in ("SameAs", "DifferentFrom", "sameAs", "differentFrom") else None
        predicate = () if word else (self._primary(),)
        cursor.expect("(")
        arguments = cursor.listed(self._argument)
        cursor.expect(")")
        if predicate:
            self.uses.append((predicate[0], arguments[-1]))
        return Node("equality" if word else "atom", start, (*predicate, *arguments), word)

    def _argument(self) -> Node:
        cursor, start = self._cursor, self._cursor.start
        if not cursor.accept("?"):
            return self.term()
        is_bare = cursor.kind == "word" and ":" not in cursor.word
        return Node("term", start, value=swrl.Variable(kw.VARIABLES + cursor.take() if is_bare else cursor.iri()))

    def _primary(self) -> Node:
        cursor, start = self._cursor, self._cursor.start
        self._open += 1
        if self._open > 2 * MAX_NESTING + 2:  # a level takes one for its operator, and one for its brackets
            raise cursor.error(TOO_DEEP)
        if cursor.accept("not"):
            node = self._node("not", start, (self._primary(),))
        elif cursor.accept("("):
            node = self.expression()
            cursor.expect(")")
        elif cursor.accept("{"):
            node = self._node("set", start, cursor.listed(self.term))
            cursor.expect("}")
        else:
            node = self.role() if cursor.word == "inverse" else self.name("a class, a datatype or a property")
        if node.form == "name" and cursor.accept("["):
            node = Node("facets", start, (node,), cursor.listed(self._facet), 1)
            cursor.expect("]")
        elif node.form in ("name", "inverse") and (cursor.word in kw.RESTRICTIONS or cursor.word == "Self"):
            node = self._restriction(node)
        self._open -= 1
        return node

    def _restriction(self, role: Node) -> Node:
        cursor = self._cursor
        form = cursor.take()
        if form == "Self" or (form == "some" and cursor.accept("Self")):
            return self._node("Self", role.start, (role,))
        count = self._count() if form in _CARDINALITIES else None
        if count is not None and not (cursor.at_name() or cursor.word in ("not", "inverse", "(", "{")):
            return self._node(form, role.start, (role,), count)
        self.uses.append(pair := (role, self.term() if form == "value" else self._primary()))
        return self._node(form, role.start, pair, count)

    def _count(self) -> int:
        cursor = self._cursor
        if cursor.kind != "number" or not cursor.word.isdigit():
            raise cursor.expected("a whole number")
        if len(cursor.word) > MAX_CARDINALITY_DIGITS:
            raise cursor.error(TOO_LARGE)
        return int(cursor.take())

    def _facet(self) -> ex.FacetRestriction:
        cursor = self._cursor
        if cursor.word in kw.FACETS:
            return ex.FacetRestriction(kw.FACETS[cursor.take()], cursor.literal())
        raise cursor.expected("a facet such as >=, < or pattern")

    def _joined(self, form: str, operands: list[Node]) -> Node:
        return self._node(form, operands[0].start, tuple(operands)) if len(operands) > 1 else operands[0]

    def _node(self, form: str, start: int, parts: tuple[Node, ...], count: int | None = None) -> Node:
        depth = 1 + max(part.depth for part in parts)
        if depth > MAX_NESTING:
            raise self._cursor.error(TOO_DEEP, start)
        return Node(form, start, parts, count, depth)
