"""An XML parser that reads nothing but the text it is given, and fails with a line and a cause."""

import re
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from workbench.errors import InputError

# Expat expands entities by recursion, so a long chain of them would overflow the stack.
MAX_NESTED_ENTITIES = 500

_SEPARATOR = "\x1f"  # XML cannot contain it
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
# In a document that is not standalone, expat silently drops an undefined entity from an attribute's value.
_STANDALONE = '<?xml version="1.0" standalone="yes"?>'

_CUT_OFF = "The file ends before its XML does.", "It may have been cut off: download or save it again."
_EXPLANATIONS = {
    "no element found": _CUT_OFF,
    "unclosed token": _CUT_OFF,
    "unclosed CDATA section": _CUT_OFF,
    "mismatched tag": ("This closing tag does not match the element that is open.", None),
    "unbound prefix": ("A prefix here has no xmlns declaration.", None),
    "undefined entity": ("An entity here is not defined in the file.", "Define it in the DOCTYPE, or write it out."),
    "not well-formed (invalid token)": (
        "This is not well-formed XML.",
        "Look for a missing quote or bracket. In text, write & as &amp; and < as &lt;.",
    ),
    "limit on input amplification factor (from DTD and entities) breached": (
        "The XML entities expand to more than 100 times the size of the file.",
        None,
    ),
}


def split_name(name: str) -> tuple[str, str, str]:
    """The namespace, local name and prefix in a name that a handler is given."""
    parts = name.split(_SEPARATOR)
    return ("", name, "") if len(parts) == 1 else (parts[0], parts[1], "".join(parts[2:]))


def written_name(name: str) -> str:
    _, local, prefix = split_name(name)
    return f"{prefix}:{local}" if prefix else local


def without_declaration(text: str) -> str:
    """It may name an encoding that decoded text no longer has."""
    return text[found.end() :] if (found := _DECLARATION.match(text)) else text


class XmlParser:
    """Set handlers on `expat`, then `feed` it the text. The first piece must hold the whole XML declaration."""

    def __init__(self, path: Path) -> None:
        self.expat = expat.ParserCreate(namespace_separator=_SEPARATOR)
        self.expat.namespace_prefixes = True
        self.expat.buffer_text = True
        self.expat.EntityDeclHandler = self._declare_entity
        self.expat.ExternalEntityRefHandler = self._refuse_external_entity
        self._path = path
        self._started = False
        self._nested_entities = 0

    def feed(self, text: str, *, final: bool = False) -> None:
        if not self._started:
            self._started = True
            declaration = found[0] if (found := _DECLARATION.match(text)) else ""
            text = _STANDALONE + re.sub(r"[^\r\n]", "", declaration) + text[len(declaration) :]
        try:
            self.expat.Parse(text, final)
        except expat.ExpatError as error:
            message = expat.errors.messages[error.code]
            cause, hint = _EXPLANATIONS.get(message, (f"This is not well-formed XML: {message}.", None))
            column = error.offset + 1 if error.lineno > 1 else None  # the first line is not quite the user's
            raise InputError(cause, file=str(self._path), line=error.lineno, column=column, hint=hint) from None

    def error(self, cause: str, hint: str | None = None, *, lines_back: int = 0) -> InputError:
        """For a handler to raise."""
        line = max(1, self.expat.CurrentLineNumber - lines_back)
        return InputError(cause, file=str(self._path), line=line, hint=hint)

    def skip_white_space(self, text: list[str], syntax: str) -> None:
        """Empty the text that has been collected where the syntax allows none."""
        if stray := "".join(text).lstrip():
            cause = f'The text "{stray[:40].splitlines()[0].rstrip()}" stands where {syntax} allows no text.'
            raise self.error(cause, lines_back=stray.count("\n"))
        text.clear()

    def _declare_entity(self, _name: str, _is_parameter: bool, value: str | None, *_: str | None) -> None:
        self._nested_entities += "&" in (value or "")
        if self._nested_entities > MAX_NESTED_ENTITIES:
            raise self.error(f"More than {MAX_NESTED_ENTITIES} XML entities are defined by other entities.")

    def _refuse_external_entity(
        self, _context: str | None, _base: str | None, address: str | None, *_: object
    ) -> NoReturn:
        raise self.error(f'The external entity "{address}" is never read.', "Put its text in the file itself.")
