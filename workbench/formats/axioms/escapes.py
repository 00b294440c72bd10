"""Strings, quoted names and IRIs, written so that they survive one line of a text editor."""

import re

from workbench.errors import InputError
from workbench.formats.queries.cursor import cite

_ESCAPE = re.compile(r"\\(u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[\s\S]?)")
_ESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f", '"': '"', "'": "'", "\\": "\\"}
_SHORT = {character: "\\" + letter for letter, character in _ESCAPED.items()}
_UNFIT_FOR_IRI = re.compile(r'[ <>"\\]|^[^A-Za-z]')


def in_quotes(text: str, quote: str) -> str:
    return quote + _printable(text.replace("\\", "\\\\").replace(quote, "\\" + quote)) + quote


def in_angles(iri: str) -> str:
    return f"<{_printable(_UNFIT_FOR_IRI.sub(lambda unfit: _by_number(unfit[0]), iri))}>"


def unescaped(text: str) -> str:
    text = _ESCAPE.sub(lambda escape: _character(escape[1]), text)
    if "\0" in text:
        raise InputError("A name or a value cannot hold the character U+0000.")
    try:
        return text.encode("utf-16", "surrogatepass").decode("utf-16")  # joins the pairs that JSON and Java write
    except UnicodeDecodeError:
        raise InputError("A name or a value cannot hold a lone surrogate, which is no character.") from None


def _printable(text: str) -> str:
    """Editors turn a no-break space into a space, and U+2028 into a line end."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else _SHORT.get(each) or _by_number(each) for each in text)


def _by_number(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"


def _character(escape: str) -> str:
    if escape in _ESCAPED:
        return _ESCAPED[escape]
    if len(escape) > 1 and (code := int(escape[1:], 16)) <= 0x10FFFF:
        return chr(code)
    written = "\\" + escape
    raise InputError(f"{cite(written)} is not a valid escape.", hint=r"A backslash is written \\.")
