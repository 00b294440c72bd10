"""The regular expressions of XPath, on RE2, whose time is linear in the text whatever the pattern."""

import re
from functools import lru_cache
from typing import Any

from workbench.errors import InputError

_PIECE = re.compile(r"\\[pP]\{[^}]*\}|\\.|.", re.DOTALL)
# What XPath means by each, for use inside [ ]. RE2's own are ASCII only.
_CLASSES = {
    r"\d": r"\p{Nd}",
    r"\D": r"\P{Nd}",
    r"\w": r"\p{L}\p{M}\p{N}\p{S}_",
    r"\W": r"\p{Z}\p{C}\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}\p{Po}",
    r"\i": r"\p{L}_:",
    r"\c": r"\p{L}\p{M}\p{Nd}_:.\-",
}


@lru_cache(maxsize=64)
def compiled(pattern: str, flags: str = "") -> Any:
    """Raises `InputError` for one that is not valid, or that needs backtracking."""
    import re2  # only a query that has one pays for the import

    if unknown := set(flags) - set("smixq"):
        raise InputError(f'"{min(unknown)}" is no flag of a regular expression. The flags are s, m, i, x and q.')
    options = re2.Options()
    options.log_errors = False
    options.case_sensitive = "i" not in flags
    options.literal = "q" in flags
    try:
        return re2.compile(pattern if options.literal else _translated(pattern, flags), options)
    except re2.error as error:
        cause = error.args[0].decode(errors="replace") if isinstance(error.args[0], bytes) else error.args[0]
        raise InputError(f"The regular expression cannot be used: {cause[:100]}.") from None


def _translated(pattern: str, flags: str) -> str:
    pieces, in_class = [f"(?{flag})" for flag in "sm" if flag in flags], False
    for piece in _PIECE.findall(pattern):
        if piece == "[" and in_class and pieces[-1] == "-":
            raise InputError("Subtraction of character classes in a regular expression is not supported.")
        if piece[0] == "\\" and piece[1:].isdigit():
            raise InputError("A back-reference in a regular expression is not supported.")
        in_class = piece == "[" or (in_class and piece != "]")
        if piece in _CLASSES:
            pieces.append(_CLASSES[piece] if in_class else f"[{_CLASSES[piece]}]")
        elif piece == "." and not in_class and "s" not in flags:
            pieces.append(r"[^\n\r]")
        elif in_class or "x" not in flags or piece not in " \t\r\n":
            pieces.append(piece)
    return "".join(pieces)
