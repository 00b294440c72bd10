"""From tokens to the tree of an axiom. Its root is a keyword, or "declaration", "fact" or "not fact"."""

from difflib import get_close_matches

from workbench.errors import InputError
from workbench.formats.axioms import keywords as kw
from workbench.formats.axioms.cursor import Cursor
from workbench.formats.axioms.expression_grammar import ExpressionGrammar, Node
from workbench.logic.names import nearest

_RIGHT_SIDES = {
    "SubClassOf": "a class",
    "SubPropertyOf": "a property",
    "InverseOf": "a property",
    "Domain": "a class",
    "Range": "a class or a datatype",
    "Type": "a class",
    "DisjointWith": "a class or a property",
    "⊑": "a class or a property",
}
_ONE_TO_A_LINE = "Write one axiom to a line."


class AxiomGrammar:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._grammar = ExpressionGrammar(cursor)

    def axiom(self) -> Node:
        cursor = self._cursor
        if self._at_identification():
            node = self._identification()
        else:
            node = self._opened() if self._at_opener() else self._about(self._grammar.expression("an axiom"))
        if cursor.peek().kind != "end":
            another = cursor.at(",", "⊑", *kw.CONNECTIVES, *kw.SECTIONS, *kw.OPENERS)
            raise cursor.expected("the end of the axiom", _ONE_TO_A_LINE if another else self._slip(kw.RESTRICTIONS))
        return node

    def _at_identification(self) -> bool:
        """`(id A r)` is one. In `(id some A)`, `id` is a property."""
        cursor = self._cursor
        continues = cursor.peek(2).word in (*kw.RESTRICTIONS, "and", "or", "o", "⁻", "[", ")")
        return cursor.at("(") and cursor.peek(1).text.lower() == "id" and not continues

    def _identification(self) -> Node:
        cursor, grammar = self._cursor, self._grammar
        token, _ = cursor.take(), cursor.take()
        parts = (grammar.operand(), *grammar.listed(grammar.path))
        cursor.expect(")", '"," or ")"')
        return Node("IdentifiedBy", token, parts)

    def _at_opener(self) -> bool:
        """`Class A` opens with a keyword. `Class SubClassOf A` does not."""
        token, following = self._cursor.peek(), self._cursor.peek(1)
        if token.word not in kw.OPENERS or token.text.endswith(":"):
            return token.word in kw.OPENERS
        continues = following.word in ("⊑", "<=", "and", "or", *kw.CONNECTIVES, *kw.RESTRICTIONS)
        is_subject = following.word == "(" or self._cursor.peek(2).kind in ("string", "number", "name")
        return not continues and not (is_subject and self._grammar.is_name(token))

    def _opened(self) -> Node:
        cursor, grammar = self._cursor, self._grammar
        token = cursor.take()
        if token.word in kw.CHARACTERISTICS:
            return Node(token.word, token, (grammar.role(),))
        if token.word in kw.LISTS:
            return Node(token.word, token, tuple(grammar.listed(grammar.expression, least=2)))
        subject = grammar.name(kind=token.word)
        if cursor.peek().kind == "end" or cursor.at(","):
            return Node("declaration", token, (subject,))
        if not cursor.at(*kw.CONNECTIVES, *kw.SECTIONS, "⊑", "<="):
            raise cursor.expected("a keyword such as SubClassOf, or the end of the axiom", self._slip(kw.CONNECTIVES))
        return self._about(subject)

    def _about(self, left: Node) -> Node:
        cursor, grammar = self._cursor, self._grammar
        if cursor.at(*kw.CONNECTIVES, "⊑", "⊒", "<="):
            return self._connected(left)
        if cursor.at(*kw.SECTIONS):
            return self._section(left)
        if cursor.at("(") and not grammar.at_marked_name() and cursor.peek(1).word != "inverse":
            return self._applied(left)
        subject = left.parts[0] if left.form == "not" else left
        starts_fact = cursor.at("not", "inverse", "(") or grammar.is_name(cursor.peek())
        if subject.form not in ("name", "blank") or not starts_fact or self._misspelt_connective():
            raise self._no_connective()
        return self._fact(subject, negated=left.form == "not")

    def _connected(self, left: Node) -> Node:
        cursor, grammar = self._cursor, self._grammar
        token = cursor.take()
        form = "⊑" if token.word in ("<=", "⊒") else token.word
        if form in ("HasKey", "DisjointUnionOf"):
            parts = [left, *grammar.listed(grammar.expression, least=1 if form == "HasKey" else 2)]
        elif form == "IdentifiedBy":
            parts = [left, *grammar.listed(grammar.path)]
        elif form in ("SameAs", "DifferentFrom"):
            parts = [left, grammar.name("an individual")]
        else:
            parts = [left, grammar.expression(_RIGHT_SIDES.get(form, "a class or a property"))]
            while form == "EquivalentTo" and cursor.accept(form):
                parts.append(grammar.expression())
        return Node(form, token, tuple(parts[::-1] if token.word == "⊒" else parts))

    def _section(self, subject: Node) -> Node:
        cursor = self._cursor
        token = cursor.take()
        if token.word == "SubPropertyChain":
            return Node("SubPropertyOf", token, (self._grammar.expression("a property"), subject))
        if token.word == "Characteristics":
            if not cursor.at(*kw.CHARACTERISTICS):
                raise cursor.expected("a characteristic such as Transitive")
            return Node(cursor.take().word, token, (subject,))
        if token.word == "Facts":
            return self._fact(subject, negated=False)
        annotation = self._grammar.name("an annotation property", "AnnotationProperty")
        return Node("fact", token, (subject, annotation, self._grammar.term()))

    def _fact(self, subject: Node, negated: bool) -> Node:
        negated = negated or self._cursor.accept("not")
        parts = (subject, self._grammar.role(), self._grammar.term())
        return Node("not fact" if negated else "fact", subject.token, parts)

    def _applied(self, predicate: Node) -> Node:
        """DL's `C(a)` and `r(a, b)`."""
        cursor, grammar = self._cursor, self._grammar
        token = cursor.take()
        subject = grammar.name("an individual")
        if not cursor.accept(","):
            cursor.expect(")", '"," or ")"')
            return Node("Type", token, (subject, predicate))
        value = grammar.term()
        cursor.expect(")")
        if predicate.form == "not":
            return Node("not fact", token, (subject, predicate.parts[0], value))
        return Node("fact", token, (subject, predicate, value))

    def _misspelt_connective(self) -> bool:
        """`A SubClasOf B` would otherwise be a fact with a new property."""
        token = self._cursor.peek()
        if token.kind != "name" or not token.text.isalpha() or self._cursor.lexicon.knows(token.text):
            return False
        return bool(get_close_matches(token.text.lower(), map(str.lower, kw.CONNECTIVES), cutoff=0.8))

    def _no_connective(self) -> InputError:
        cursor = self._cursor
        hint = "Write ≡ or == between classes, and SameAs between individuals." if cursor.at("=") else None
        return cursor.expected("a keyword such as SubClassOf or ⊑", hint or self._slip(kw.CONNECTIVES))

    def _slip(self, keywords: tuple[str, ...]) -> str | None:
        token = self._cursor.peek()
        near = token.kind == "name" and token.text.rstrip(":").isalpha() and nearest(token.text, keywords)
        return f"Did you mean {near}?" if near else None
