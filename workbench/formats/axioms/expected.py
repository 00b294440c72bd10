"""What can come next in an unfinished axiom, judged from its last few tokens."""

from collections.abc import Sequence
from typing import NamedTuple

from workbench.formats.axioms import keywords as kw
from workbench.formats.axioms.expression_meaning import FILLER_OF, ROLES
from workbench.formats.axioms.lexicon import PROPERTIES, Lexicon
from workbench.formats.axioms.tokens import Token
from workbench.logic import expressions as ex


class Expected(NamedTuple):
    kinds: tuple[kw.Kind, ...] = ()
    keywords: tuple[str, ...] = ()


_CLASS_CONNECTIVES = ("SubClassOf", "EquivalentTo", "DisjointWith", "DisjointUnionOf", "HasKey", "IdentifiedBy")
_PROPERTY_CONNECTIVES = ("SubPropertyOf", "EquivalentTo", "DisjointWith", "InverseOf", "Domain", "Range")
_FACET_WORDS = tuple(word for word in kw.FACETS if word.isalpha())
_OPERAND = Expected((ex.Class, *ROLES), ("not", "inverse"))
_ROLE = Expected(ROLES, ("inverse",))
_STEP = Expected((*ROLES, ex.Class), ("inverse",))
_OBJECT_ROLE = Expected((ex.ObjectProperty,), ("inverse",))
_AFTER = {
    **dict.fromkeys((*kw.CHARACTERISTICS, "InverseOf", "SubPropertyChain", "o"), _OBJECT_ROLE),
    **dict.fromkeys(("∃", "∀", "Functional", "HasKey", "Facts", "EquivalentProperties", "DisjointProperties"), _ROLE),
    **dict.fromkeys(("value", "SameAs", "DifferentFrom", "SameIndividual", "DifferentIndividuals"), Expected()),
    **dict.fromkeys((*kw.CARDINALITIES, ">=", "=", "Individual"), Expected()),
    **{word: Expected((kind,)) for word, kind in kw.DECLARATIONS.items() if kind is not ex.NamedIndividual},
    "inverse": Expected((ex.ObjectProperty,)),
    "SubPropertyOf": Expected(PROPERTIES, ("inverse",)),
    "Annotations": Expected((ex.AnnotationProperty,)),
    "Characteristics": Expected((), tuple(kw.CHARACTERISTICS)),
    "^^": Expected((ex.Datatype,)),
}


def expected_after(tokens: Sequence[Token], lexicon: Lexicon) -> Expected:
    if not tokens:
        return Expected((ex.Class, *PROPERTIES), (*(f"{word}:" for word in kw.OPENERS), *_OPERAND.keywords))
    last, bracket = tokens[-1], _open_bracket(tokens)
    if bracket in ("[", "{") and last.word != "^^":
        return Expected((), _FACET_WORDS if bracket == "[" and last.word in ("[", ",") else ())
    if last.word in ("IdentifiedBy", "o", ",") and _is_identification(tokens):
        return _STEP
    before = tokens[-2].word if len(tokens) > 1 else ""
    if last.word in ("some", "only", "Range", "."):
        return _filler(tokens[:-1], lexicon)
    if last.kind == "number" and before in kw.CARDINALITIES:
        return _filler(tokens[:-2], lexicon)
    if last.kind == "number" and before in kw.QUANTIFIERS:
        return _ROLE
    if last.word == ",":
        return _member(tokens) if not bracket else Expected()
    if _ends_operand(last):
        return _after_operand(tokens, lexicon)
    if last.word == "(" and len(tokens) > 1 and _ends_operand(tokens[-2]) and tokens[-2].kind != "number":
        return Expected()  # the individual of C(a)
    return _AFTER.get(last.word) or _operand(tokens, lexicon)


def _is_identification(tokens: Sequence[Token]) -> bool:
    return [token.text for token in tokens[:2]] == ["(", "id"] or any(each.word == "IdentifiedBy" for each in tokens)


def _ends_operand(token: Token) -> bool:
    return token.kind in ("name", "number", "string") or token.word in (")", "]", "}", "⁻", "?", "⊤", "⊥", "Self")


def _open_bracket(tokens: Sequence[Token]) -> str:
    opened = [""]
    for token in tokens:
        if token.word in ("(", "[", "{"):
            opened.append(token.word)
        elif token.word in (")", "]", "}") and len(opened) > 1:
            opened.pop()
    return opened[-1]


def _filler(tokens: Sequence[Token], lexicon: Lexicon) -> Expected:
    role = next((token.text for token in reversed(tokens) if token.kind == "name"), "")
    kinds = tuple(FILLER_OF[kind] for kind in ROLES if lexicon.knows(role, (kind,)))
    return Expected(kinds or (ex.Class, ex.Datatype))


def _member(tokens: Sequence[Token]) -> Expected:
    return _ROLE if any(token.word == "HasKey" for token in tokens) else _AFTER.get(tokens[0].word, _OPERAND)


def _operand(tokens: Sequence[Token], lexicon: Lexicon) -> Expected:
    """Datatypes are offered only near something to do with data."""
    recent = [token.text for token in tokens[-6:] if token.kind == "name"]
    if any(lexicon.knows(name, (ex.DataProperty, ex.Datatype)) for name in recent):
        return _OPERAND._replace(kinds=(*_OPERAND.kinds, ex.Datatype))
    return _OPERAND


def _after_operand(tokens: Sequence[Token], lexicon: Lexicon) -> Expected:
    last = tokens[-1]
    is_name = last.kind == "name"
    is_role = last.word == "⁻" or (is_name and lexicon.knows(last.text, PROPERTIES))
    is_class = not is_role and (not is_name or lexicon.knows(last.text, (ex.Class,)))
    operators = (() if is_class else kw.RESTRICTIONS) + (() if is_role else ("and", "or"))
    if any(token.word in (*kw.CONNECTIVES, *kw.LISTS, *kw.CHARACTERISTICS, "⊑", "⊒") for token in tokens):
        return Expected((), operators)
    if is_role:
        return Expected((), _PROPERTY_CONNECTIVES + operators)
    if is_class:
        return Expected((ex.AnnotationProperty,) if len(tokens) == 1 else (), _CLASS_CONNECTIVES + operators)
    return Expected(PROPERTIES if len(tokens) == 1 or tokens[-2].word == "not" else (), kw.CONNECTIVES + operators)
