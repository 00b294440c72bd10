"""What the user can say about a table, in place of what would be detected."""

import codecs
from dataclasses import dataclass

from workbench.errors import InputError

LAYOUTS = {
    "classes": "Class, individual",
    "properties": "Property, subject, object",
    "one-class": "One class: individual",
    "one-property": "One property: subject, object",
    "one-property-reversed": "One property: object, subject",
}

# Python has these codecs, but no table is saved in them, and some yield text that cannot be stored.
_NOT_FOR_FILES = frozenset({"idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7"})


@dataclass(frozen=True)
class TableOptions:
    """What is None is detected."""

    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    layout: str | None = None  # a key of LAYOUTS
    predicate: str | None = None  # the class or property of a one-predicate file, in place of the file's name

    def check(self, file: str | None = None) -> None:
        """Raise `InputError` unless some table could be read with these."""
        if self.encoding is not None and not _is_encoding(self.encoding):
            hint = "Name one such as utf-8, utf-16 or windows-1252."
            raise InputError(f'The encoding "{self.encoding}" is unknown.', file=file, hint=hint)
        if self.separator is not None and len(self.separator) != 1:
            raise InputError(f'The separator has to be one character, not "{self.separator}".', file=file)
        if self.separator in ('"', "\n", "\r", "\0"):
            raise InputError("A quote, a line end or NUL cannot be the separator.", file=file)
        if self.layout is not None and self.layout not in LAYOUTS:
            hint = f"The layouts are {', '.join(LAYOUTS)}."
            raise InputError(f'The layout "{self.layout}" is unknown.', file=file, hint=hint)
        if self.predicate is not None and not self.predicate.strip():
            raise InputError("The name of the class or property is empty.", file=file)


DETECT = TableOptions()


def _is_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return False
    return codecs.lookup(name).name not in _NOT_FOR_FILES
