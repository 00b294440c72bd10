"""The tokens of both syntaxes."""

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias, cast

from workbench.logic.names import BARE_NAME, NAME_CHARACTER
from workbench.logic.possessive import possessive

TokenKind: TypeAlias = Literal[
    "comment",
    "arrow",
    "iri",
    "string",
    "language",
    "variable",
    "blank",
    "prefixed",
    "number",
    "name",  # keywords too: `Order` is one only where SPARQL expects it
    "symbol",
    "error",
    "end",  # the parsers' marker; `tokenize` never gives it
]


class Token(NamedTuple):
    kind: TokenKind
    start: int
    end: int
    text: str

    @property
    def keyword(self) -> str:
        return self.text.upper() if self.kind == "name" else ""


_NAME = BARE_NAME.pattern
_LOCAL = rf"(?:{NAME_CHARACTER}|:|%[0-9A-Fa-f]{{2}}|\\[_~.\-!$&'()*+,;=/?#@%])"
_DIGITS = r"(?:[0-9]+\.[0-9]*|\.?[0-9]+)[eE][+-]?[0-9]+|[0-9]*\.[0-9]+|[0-9]+"
_LONG_STRING = r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"""'
_SHORT_STRING = r'(?!""")"(?:[^"\\\r\n]|\\[^\r\n])*+"'
_OPEN_STRING = r'"""[\s\S]*|"[^\r\n]*'


def _either_quote(pattern: str) -> str:
    return pattern + "|" + pattern.replace('"', "'")


_PATTERNS = {
    "space": r"[\s\ufeff\u200b]+|\x1a\Z",
    "comment": r"#[^\r\n]*",
    "arrow": r"<-|:-|←",
    "iri": r'<(?:[^<>"{}|^`\\\x00-\x20]|\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8})*+>',
    "string": _either_quote(f"{_LONG_STRING}|{_SHORT_STRING}"),
    "language": r"@[A-Za-z]+(?:-[A-Za-z0-9]+)*",
    "variable": rf"[?$]{NAME_CHARACTER}+",
    "blank": rf"_:{_NAME}-*",
    "prefixed": rf"(?:(?![0-9_]){_NAME}-*+)?:(?!-)(?:{_LOCAL}(?:\.*+(?:{_LOCAL}|-))*+)?",
    "number": rf"[+-]?(?>{_DIGITS})(?!-*+{NAME_CHARACTER}|\.[0-9])",
    "name": _NAME,
    "symbol": r"\^\^|\^-|⁻¹?|[<>!]=|->|&&|\|\||\\\+|[(){}\[\].,;*+\-/|^?!=<>&∧∨¬≠≤≥→⊑≡]",
    "error": _either_quote(_OPEN_STRING) + r"|[\s\S]",
}
_TOKEN = possessive("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()))


def tokenize(text: str) -> Iterator[Token]:
    """All of `text` but its white space. It never raises: what is no token has the kind "error"."""
    for match in _TOKEN.finditer(text):
        if match.lastgroup != "space":
            yield Token(cast(TokenKind, match.lastgroup), match.start(), match.end(), match[0])
