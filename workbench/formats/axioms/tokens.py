"""The tokens of both notations."""

import re
from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple, TypeAlias, cast

from workbench.formats.axioms.keywords import BOOLEANS, FACETS, SIGNS, WORDS
from workbench.logic.names import BARE_NAME, NAME_CHARACTER
from workbench.logic.possessive import possessive

TokenKind: TypeAlias = Literal["keyword", "name", "string", "number", "comment", "symbol", "error", "end"]


class Token(NamedTuple):
    kind: TokenKind  # "end" is the parser's marker; `tokenize` never gives it
    start: int
    end: int
    text: str
    word: str = ""  # a keyword's main spelling, or a symbol


_NAME = BARE_NAME.pattern
_LOCAL = rf"(?:{NAME_CHARACTER}|%[0-9A-Fa-f]{{2}})"
_QUOTED = r"'(?:[^'\\\r\n]|\\[^\r\n])*+'"
_DIGITS = r"(?:[0-9]+\.[0-9]*|\.?[0-9]+)[eE][+-]?[0-9]+|[0-9]*\.[0-9]+|[0-9]+"
_PATTERNS = {
    "space": r"[\s\ufeff\u200b]+",
    "comment": r"#[^\r\n]*",
    "name": rf'<[A-Za-z\\](?:[^<>"\x00-\x20])*+>|(?:_:)?{_QUOTED}',
    "string": r'"(?:[^"\\\r\n]|\\[^\r\n])*+"(?:@[A-Za-z]+(?:-[A-Za-z0-9]+)*)?',
    "number": rf"[+-]?(?>{_DIGITS})[fF]?+(?![.\-]*+{NAME_CHARACTER})",
    "word": rf"(?:{_NAME})?:(?:{_LOCAL}++(?:[.\-]++{_LOCAL}++)*+)?|{_NAME}",
    "sign": "|".join(map(re.escape, sorted(SIGNS, key=len, reverse=True))),
    "symbol": r"\^\^|[(){}\[\].,?]",
    "error": r"""["'][^\r\n]*|[\s\S]""",
}
_TOKEN = possessive("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()))
_COUNT = re.compile(r"[0-9]+")
_FACET_WORDS = {word.lower(): word for word in FACETS}
_MAX_DOTS = 10  # in the name of a property after a quantifier


def tokenize(text: str) -> Iterator[Token]:
    """All of `text` but its white space. It never raises: what is no token has the kind "error"."""
    return scan(text, lambda _: False, lambda prefix: prefix.lower() not in WORDS)


def scan(text: str, is_property: Callable[[str], bool], is_prefix: Callable[[str], bool]) -> Iterator[Token]:
    """As `tokenize`, with a vocabulary to say where `∃a.b.c` and `range:x` divide."""
    position, previous = 0, Token("end", 0, 0, "")
    in_facets = before_role = False
    while match := _TOKEN.match(text, position):
        group, written = match.lastgroup, match[0]
        if group == "space":
            position = match.end()
            if "\n" in written:
                in_facets = before_role = False
            continue
        if not in_facets and previous.text in ("≥", "≤", "=") and (count := _COUNT.match(text, position)):
            group, written = "number", written if group == "number" else count[0]
        elif group == "word":
            written = _without_argument(_role(written, is_property) if before_role else written, is_prefix)
        token = _token(cast(str, group), position, written, previous, in_facets)
        after_name = previous.kind == "name" or previous.word == ")"
        in_facets = token.word != "]" if in_facets else token.word == "[" and after_name
        before_role = not in_facets and _leads_to_role(token, previous, before_role)
        position, previous = token.end, token
        yield token


def _token(group: str, start: int, text: str, previous: Token, in_facets: bool) -> Token:
    end = start + len(text)
    if group == "sign":
        return Token("keyword", start, end, text, SIGNS[text])
    if group != "word":
        return Token(cast(TokenKind, group), start, end, text, text if group == "symbol" else "")
    folded = text.lower().removesuffix(":")
    word = WORDS.get(folded) or (in_facets and _FACET_WORDS.get(folded)) or (text if text in BOOLEANS else "")
    if folded == "o" and (previous.kind == "name" or previous.word in (")", "⁻", "?")):
        word = "o"
    return Token("keyword" if word else "name", start, end, text, word)


def _leads_to_role(token: Token, previous: Token, before_role: bool) -> bool:
    if token.kind == "number":
        return previous.word in (">=", "<=", "=")
    return token.word in ("∃", "∀") or (before_role and token.word in ("inverse", "("))


def _role(word: str, is_property: Callable[[str], bool]) -> str:
    """The property in `r.C`: the longest known one before a dot, else the whole if that is known, else the shortest."""
    parts = word.split(".", _MAX_DOTS)
    beginnings = [".".join(parts[:count]) for count in range(len(parts) - 1, 0, -1)]
    return next(filter(is_property, [*beginnings, word]), parts[0]) if beginnings else word


def _without_argument(word: str, is_prefix: Callable[[str], bool]) -> str:
    """`Class:` of `Class:A`."""
    prefix, colon, _ = word.partition(":")
    return prefix + colon if colon and prefix.lower() in WORDS and not is_prefix(prefix) else word
