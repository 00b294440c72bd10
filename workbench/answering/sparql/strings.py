"""SPARQL's functions on strings."""

import hashlib
import math
import re
from collections.abc import Callable
from functools import partial
from typing import Any
from urllib.parse import quote

from workbench.answering.sparql.operators import DOUBLE, NoValueError, boolean, classified, integer, number
from workbench.errors import InputError, UnfinishedError
from workbench.logic.ordinals import Family
from workbench.logic.regexes import compiled
from workbench.logic.terms import Literal, Term

MAX_LENGTH = 10_000_000  # of a string that a query computes

_EMPTY = Literal("")
_REPLACEMENT = re.compile(r"\\([\\$])|\$([0-9]+)|([^\\$]+)|(.)", re.DOTALL)


def text(term: Term) -> Literal:
    """A string, with a language or without."""
    if not isinstance(term, Literal) or classified(term)[0] not in (Family.STRING, Family.TAGGED):
        raise NoValueError
    return term if term.language else Literal(term.lexical)


def plain(term: Term) -> str:
    if text(term).language:
        raise NoValueError
    return str(term)


def check_length(length: int) -> None:
    if length > MAX_LENGTH:
        raise UnfinishedError(f"The query computes a string longer than the limit of {MAX_LENGTH:,} characters.")


def _like(model: Term, lexical: str) -> Literal:
    check_length(len(lexical))
    return text(model)._replace(lexical=lexical)


def _compatible(whole: Term, part: Term) -> tuple[str, str]:
    if text(part).language not in (text(whole).language, None):
        raise NoValueError
    return str(whole), str(part)


def _test(holds: Callable[[str, str], bool], whole: Term, part: Term) -> Literal:
    return boolean(holds(*_compatible(whole, part)))


def _side(after: bool, whole: Term, part: Term) -> Literal:
    searched, wanted = _compatible(whole, part)
    if (start := searched.find(wanted)) < 0:
        return _EMPTY
    return _like(whole, searched[start + len(wanted) :] if after else searched[:start])


def _substring(source: Term, *bounds: Term) -> Literal:
    lexical = text(source).lexical
    rounded = [(x + 0.5) // 1 if math.isfinite(x := number(bound).promoted(DOUBLE)) else x for bound in bounds]
    start, end = rounded[0], sum(rounded) if rounded[1:] else math.inf
    if not start < end:
        return _like(source, "")
    first, last = (int(min(max(position, 1), len(lexical) + 1)) - 1 for position in (start, end))
    return _like(source, lexical[first:last])


def _concatenation(*terms: Term) -> Literal:
    pieces = [text(term) for term in terms]
    check_length(sum(len(piece.lexical) for piece in pieces))
    model = pieces[0] if len({piece.language for piece in pieces}) == 1 else _EMPTY
    return _like(model, "".join(piece.lexical for piece in pieces))


def _language_matches(tag: Term, range_: Term) -> Literal:
    language, wanted = plain(tag).lower(), plain(range_).lower()
    return boolean(language if wanted == "*" else f"{language}-".startswith(f"{wanted}-"))


def _regex(pattern: Term, flags: Term) -> Any:
    try:
        return compiled(plain(pattern), plain(flags))
    except InputError:
        raise NoValueError from None


def _matches(source: Term, pattern: Term, flags: Term = _EMPTY) -> Literal:
    return boolean(_regex(pattern, flags).search(text(source).lexical))


def _replace(source: Term, pattern: Term, replacement: Term, flags: Term = _EMPTY) -> Literal:
    regex, lexical = _regex(pattern, flags), text(source).lexical
    template = [plain(replacement)] if "q" in plain(flags) else _template(plain(replacement), regex.groups)
    if regex.search(""):
        raise NoValueError
    pieces, length, done = [], 0, 0
    for match in regex.finditer(lexical):
        pieces.append(lexical[done : match.start()])
        for piece in template:
            pieces.append(piece if isinstance(piece, str) else match.group(piece) or "")
            check_length(length := length + (len(pieces[-1]) or 1))
        done = match.end()
    return _like(source, "".join([*pieces, lexical[done:]]))


def _template(replacement: str, groups: int) -> list[str | int]:
    """Texts, and the numbers of groups. With one group, $12 is $1 and then 2."""
    template: list[str | int] = []
    for escaped, digits, verbatim, stray in _REPLACEMENT.findall(replacement):
        if stray:
            raise NoValueError
        if not digits:
            template.append(escaped or verbatim)
            continue
        length = max(n for n in range(1, 6) if n == 1 or int(digits[:n]) <= groups)
        template += [group if (group := int(digits[:length])) <= groups else "", digits[length:]]
    return template


def _digest(algorithm: str, term: Term) -> Literal:
    return Literal(hashlib.new(algorithm, plain(term).encode(), usedforsecurity=False).hexdigest())


STRING_FUNCTIONS: dict[str, Callable[..., Term]] = {
    "STRLEN": lambda term: integer(len(text(term).lexical)),
    "UCASE": lambda term: _like(term, text(term).lexical.upper()),
    "LCASE": lambda term: _like(term, text(term).lexical.lower()),
    "ENCODE_FOR_URI": lambda term: _like(_EMPTY, quote(text(term).lexical, safe="")),
    "CONTAINS": partial(_test, str.__contains__),
    "STRSTARTS": partial(_test, str.startswith),
    "STRENDS": partial(_test, str.endswith),
    "STRBEFORE": partial(_side, False),
    "STRAFTER": partial(_side, True),
    "SUBSTR": _substring,
    "CONCAT": _concatenation,
    "LANGMATCHES": _language_matches,
    "REGEX": _matches,
    "REPLACE": _replace,
    **{name: partial(_digest, name.lower()) for name in ("MD5", "SHA1", "SHA256", "SHA384", "SHA512")},
}
