"""What may come next in a SPARQL query that is being typed."""

from collections.abc import Sequence
from dataclasses import dataclass

from workbench.formats.axioms.expected import Expected
from workbench.formats.axioms.lexicon import PROPERTIES
from workbench.formats.queries.keywords import AGGREGATES, FORMS, FUNCTIONS, MODIFIERS, PATTERN_WORDS
from workbench.formats.queries.tokens import Token
from workbench.logic.askable import CLASS, ENTAILED, PROPERTY
from workbench.logic.expressions import Class
from workbench.logic.names import local_name

_CALLS = (*sorted(FUNCTIONS), "EXISTS", "NOT EXISTS")
_SUBJECT, _PREDICATE, _OBJECT, _CLASS, _END = "subject", "predicate", "object", "class", "end"
_AFTER_CLASS = "after a class"
_PROPERTY = "property as an object"
_BEFORE_CLASS, _BEFORE_PROPERTY = (
    tuple(f":{local_name(word)}" for word, (_, kind) in ENTAILED.items() if kind == wanted)
    for wanted in (CLASS, PROPERTY)
)
_CLOSING = {"}": "{", "]": "[", ")": "("}


@dataclass
class _Level:
    """Inside one bracket."""

    bracket: str
    has_triples: bool
    slot: str = _SUBJECT
    keyword: str = ""  # the last one in it


def expected_in_sparql(tokens: Sequence[Token]) -> Expected:
    """Also before the text shows which syntax it is in."""
    if not any(token.keyword in FORMS for token in tokens):
        return Expected((), (*FORMS, "PREFIX") if not tokens or tokens[-1].kind == "iri" else ())
    levels, last = _levels(tokens), tokens[-1]
    level = levels[-1]
    if level.has_triples and level.keyword != "FILTER":
        return _in_pattern(level.slot, last)
    if level.bracket == "(" or level.keyword == "FILTER":
        if last.kind in ("variable", "number", "string") or last.text == ")":
            return Expected((), ("AS", "IN", "NOT IN"))
        outer = next(each for each in reversed(levels) if each.bracket != "(")
        return Expected((), _CALLS if outer.has_triples else (*AGGREGATES, "DISTINCT", *_CALLS))
    if last.keyword in ("SELECT", "GROUP", "ORDER"):
        return Expected((), ("DISTINCT",) if last.keyword == "SELECT" else ("BY",))
    if level.slot != _END:
        return Expected((), ("WHERE",))
    return Expected((), ("ASC", "DESC", *MODIFIERS[3:]) if level.keyword == "ORDER" else MODIFIERS)


def _in_pattern(slot: str, last: Token) -> Expected:
    if slot == _PREDICATE:
        return Expected(PROPERTIES, ("a",))
    if slot == _CLASS:
        return Expected((Class,))
    if slot in (_OBJECT, _PROPERTY):
        return Expected(PROPERTIES if slot == _PROPERTY else ())
    return Expected((), (*{"}": ["UNION"], "{": ["SELECT"]}.get(last.text, []), *PATTERN_WORDS))


def _levels(tokens: Sequence[Token]) -> list[_Level]:
    levels = [_Level("", has_triples=False)]
    for token in tokens:
        level = levels[-1]
        if token.text in ("{", "["):
            levels.append(_Level(token.text, True, _SUBJECT if token.text == "{" else _PREDICATE))
        elif token.text == "(":
            is_path = level.has_triples and level.slot == _PREDICATE and not level.keyword
            levels.append(_Level("(", is_path, _PREDICATE))
        elif _CLOSING.get(token.text) == level.bracket:
            levels.pop()
            _close(levels[-1], token.text)
        elif token.keyword == "SELECT":
            level.has_triples, level.slot = False, _SUBJECT
        elif token.keyword in (PATTERN_WORDS if level.has_triples else ("CONSTRUCT", "WHERE", "GROUP", "ORDER")):
            level.keyword = token.keyword
        elif level.has_triples and not level.keyword:
            level.slot = _next_slot(level.slot, token)
    return levels


def _close(outer: _Level, bracket: str) -> None:
    if not outer.has_triples:
        outer.slot = _END if bracket == "}" and outer.keyword != "CONSTRUCT" else outer.slot
    elif bracket == "}" or outer.keyword:
        outer.slot, outer.keyword = _SUBJECT, ""
    else:
        outer.slot = {_SUBJECT: _PREDICATE, _PREDICATE: _OBJECT}.get(outer.slot, _END)


def _next_slot(slot: str, token: Token) -> str:
    if token.text in (".", ";", "/", "|", "^", "!"):
        return _SUBJECT if token.text == "." else _PREDICATE
    if slot == _PREDICATE:
        if token.text.endswith(_BEFORE_PROPERTY):
            return _PROPERTY
        return _CLASS if token.text in ("a", "rdf:type") or token.text.endswith(_BEFORE_CLASS) else _OBJECT
    if slot == _SUBJECT:
        return _PREDICATE
    if slot in (_CLASS, _AFTER_CLASS):
        return _CLASS if token.kind == "symbol" else _AFTER_CLASS
    return _OBJECT if token.kind == "symbol" else _END
