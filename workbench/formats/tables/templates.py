"""IRI templates such as `item/{code}`, filled in as R2RML does."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from workbench.errors import InputError
from workbench.formats.iris import SCHEME
from workbench.formats.tables.cells import SCHEMES_WITHOUT_SLASHES, valid_iri
from workbench.formats.tables.source import cite
from workbench.logic import mappings
from workbench.logic.names import Names

_FIELD = re.compile(r"\{([^{}]*)\}")


def iri_safe(value: str) -> str:
    """R2RML's IRI-safe version of a string, with its accents composed."""
    return mappings.iri_safe(unicodedata.normalize("NFC", value))


class Template:
    """It may start with a prefix. One with neither a prefix nor a scheme is in the default namespace."""

    def __init__(self, text: str, names: Names, column_of: Callable[[str], int]) -> None:
        pieces = _FIELD.split(text.strip().removeprefix("<").removesuffix(">"))
        fixed, fields = pieces[::2], pieces[1::2]
        if not fields or any(brace in piece for piece in fixed for brace in "{}"):
            hint = "Put each heading in braces, as in item/{code}."
            raise InputError(f"The template {cite(text)} needs a column, and braces that match.", hint=hint)
        prefix, colon, rest = fixed[0].partition(":")
        if colon and prefix in names.prefixes and not rest.startswith("//"):
            fixed[0] = names.prefixes[prefix] + rest
        elif not SCHEME.match(fixed[0]):
            fixed[0] = names.namespace + fixed[0]
        elif not (rest.startswith("//") or prefix.lower() in SCHEMES_WITHOUT_SLASHES or text.lstrip().startswith("<")):
            hint = "Declare the prefix in the ontology, or write the full IRI."
            raise InputError(f"The prefix {cite(prefix + ':')} of the template {cite(text)} is unknown.", hint=hint)
        valid_iri("1".join(fixed))
        self.columns = [column_of(field) for field in fields]
        self._format = "{}".join(fixed).format
        # In a host or a port, even a safe value can make an IRI that is not valid.
        self._needs_check = re.match(r"[^/]*//[^/?#]*[/?#]", fixed[0]) is None or "%" in text

    def fill(self, cells: Sequence[str]) -> str | None:
        """None if one of its cells is empty."""
        values = [cells[column] for column in self.columns]
        if not all(values):
            return None
        iri = self._format(*map(iri_safe, values))
        return valid_iri(iri) if self._needs_check else iri
