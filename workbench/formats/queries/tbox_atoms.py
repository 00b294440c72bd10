"""The TBox atoms of a rule: `?z ⊑ Vegetarian`, `A ⊑ ¬?x`, `?p SubPropertyOf knows`."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from workbench.formats.queries.cursor import Cursor
from workbench.formats.queries.resolve import Argument, Resolver
from workbench.formats.queries.tokens import Token, TokenKind
from workbench.logic import askable
from workbench.logic.algebra import Triple
from workbench.logic.names import Kind
from workbench.logic.queries import Variable

_INCLUSION: dict[Kind, str] = {"class": askable.SUBCLASS_OF, "property": askable.SUBPROPERTY_OF}
_DISJOINTNESS: dict[Kind, str] = {"class": askable.DISJOINT_WITH, "property": askable.PROPERTY_DISJOINT_WITH}
_EQUIVALENCE: dict[Kind, str] = {"class": askable.EQUIVALENT_CLASS, "property": askable.EQUIVALENT_PROPERTY}

# With the kind of its sides, where the word tells.
_CONNECTIVES: dict[str, tuple[dict[Kind, str], Kind | None]] = {
    "⊑": (_INCLUSION, None),
    "SubClassOf": (_INCLUSION, "class"),
    "SubPropertyOf": (_INCLUSION, "property"),
    "DisjointWith": (_DISJOINTNESS, None),
    "≡": (_EQUIVALENCE, None),
    "EquivalentTo": (_EQUIVALENCE, None),
}
_BY_KEYWORD = {word.upper(): meaning for word, meaning in _CONNECTIVES.items()}
CONNECTIVE_WORDS = tuple(word for word in _CONNECTIVES if word.isalpha())

_SIDES: tuple[TokenKind, ...] = ("variable", "blank", "name", "prefixed", "iri", "string")
_BUILDERS = ("∃", "∀", "⊓", "⊔", "⁻", "⁻¹", "^-", "SOME", "ONLY", "(")
_ONLY_NAMES = "Each side of a TBox atom is a name or a variable: ?c ⊑ Student, or ?c ⊑ ¬Student."


class TBoxAtom(NamedTuple):
    connective: Token
    predicates: Mapping[Kind, str]
    kind: Kind | None
    sides: tuple[Argument, ...]


def is_connective(token: Token) -> bool:
    return (token.keyword or token.text) in _BY_KEYWORD


def at_tbox_atom(cursor: Cursor) -> bool:
    if cursor.at("∃", "∀") or (cursor.peek(1).text in ("⁻", "⁻¹", "^-") and is_connective(cursor.peek(2))):
        return True
    return cursor.peek().kind in _SIDES and is_connective(cursor.peek(1))


def tbox_atom(cursor: Cursor) -> TBoxAtom:
    left, connective = _side(cursor), cursor.take()
    predicates, kind = _BY_KEYWORD[connective.keyword or connective.text]
    if cursor.at("¬") or (cursor.at("NOT") and cursor.peek(1).kind in _SIDES):
        if predicates is not _INCLUSION:
            raise cursor.unsupported(cursor.peek(), f"A negation after {connective.text}", _ONLY_NAMES)
        predicates = _DISJOINTNESS
        cursor.take()
    return TBoxAtom(connective, predicates, kind, (left, _side(cursor)))


def triples_of(atoms: Sequence[TBoxAtom], properties: Collection[Variable], resolver: Resolver) -> list[Triple]:
    """An atom is about classes, unless a word, a name, or a variable that is among `properties` says otherwise."""
    kinds = [atom.kind or resolver.kind_of(side.token for side in atom.sides if side.term is None) for atom in atoms]
    known: set[object] = set(properties)
    for _ in atoms:  # `?p ⊑ ?q, ?q ⊑ knows` makes both properties
        for index, atom in enumerate(atoms):
            variables = {side.term for side in atom.sides if side.term}
            if kinds[index] == "property" or (kinds[index] is None and not known.isdisjoint(variables)):
                kinds[index] = "property"
                known |= variables
    return [_triple(atom, kind or "class", resolver) for atom, kind in zip(atoms, kinds, strict=True)]


def _triple(atom: TBoxAtom, kind: Kind, resolver: Resolver) -> Triple:
    left, right = (side.term or resolver.predicate(kind, side.token) for side in atom.sides)
    return Triple(left, atom.predicates[kind], right)


def _side(cursor: Cursor) -> Argument:
    token = cursor.peek()
    if not cursor.at("∃", "∀", "("):
        cursor.expect_kind(_SIDES, "a class, a property or a variable")
    if cursor.at(*_BUILDERS):
        raise cursor.unsupported(cursor.peek(), "An expression in a TBox atom", _ONLY_NAMES)
    if token.kind in ("variable", "blank"):
        return Argument(token, Variable(token.text.lstrip("?$")))
    return Argument(token, cursor.fresh_variable() if token.text == "_" else None)
