"""One name on its own, as in a dialog's field or after a flag."""

import re
from collections.abc import Sequence

from workbench.errors import InputError
from workbench.logic.names import Kind, Names, iri_in

_FULL = re.compile(r"<([^<>\s]+)>|([A-Za-z][A-Za-z0-9+.\-]*://[^<>\s]+|urn:[^<>\s]+)")


def iri_of(text: str, names: Names) -> str:
    """A full IRI, a prefixed name, or a bare name in the default namespace."""
    text = text.strip()
    if full := _FULL.fullmatch(text):
        return iri_in("", (iri := full[1] or full[2]).partition("#")[0]) + "".join(iri.partition("#")[1:])
    prefix, _, name = text.rpartition(":")
    if prefix not in names.prefixes and prefix:
        raise InputError(f'The prefix "{prefix}:" is unknown.')
    if not name or re.search(r"[\s\x00-\x1f<>\"]", name):
        raise InputError(f'"{text}" cannot be a name.', hint="Write it without spaces, such as GraduateStudent.")
    return iri_in(names.prefixes.get(prefix, names.namespace), name)


def resolve_name(text: str, names: Names, kinds: Sequence[Kind]) -> str:
    """A known class or property, also by its local name or its label."""
    for kind in kinds:
        if found := names.find(kind, text.strip().strip("'")):
            return found
    if ":" in text and any((iri := iri_of(text, names)) in names.known(kind) for kind in kinds):
        return iri
    close = next(filter(None, (names.suggest(kind, text) for kind in kinds)), None)
    raise InputError(f'There is no {" or ".join(kinds)} "{text}".', hint=close and f'Did you mean "{close}"?')
