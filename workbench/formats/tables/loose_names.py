"""From the words of a heading or a file's name to a class or a property."""

import re
import unicodedata
from collections import defaultdict
from contextlib import suppress

from workbench.errors import InputError
from workbench.formats.tables.headers import folded, stem
from workbench.logic.names import BARE_NAME, Kind, Names, local_name

_KINDS: tuple[Kind, ...] = ("class", "property")
_PLURALS = (("s", ""), ("es", ""), ("ies", "y"), ("people", "person"))
_WORD = re.compile(r"[^\s!-/:-@\[-`{-~]+")  # unlike \w, it keeps the vowel signs of Indic scripts


def find_loosely(kind: Kind, words: str, names: Names) -> str | None:
    """Whatever the case, spaces and punctuation, in the plural too: `Takes course`, `advisor_id`, `students`.

    A name that the ontology has twice is an error.
    """
    if found := names.find_ignoring_case(kind, words):
        return found
    index, word = names.derived(_index)[kind], folded(words)
    spellings = [word, *(word.removesuffix(plural) + one for plural, one in _PLURALS if word.endswith(plural))]
    if kind == "property":
        spellings += [folded(stem(words)), f"has{word}"]
    found_all = next((index[spelling] for spelling in spellings if word and spelling in index), set())
    return next(iter(found_all)) if len(found_all) == 1 else None


def knows_loosely(kind: Kind, words: str, names: Names) -> bool:
    with suppress(InputError):
        return find_loosely(kind, words, names) is not None
    return True


def new_name(kind: Kind, words: str) -> str:
    """For what the ontology lacks. `Birth date` and `BIRTH DATE` both give the property birthDate. May be empty."""
    words = unicodedata.normalize("NFC", words)
    parts = [words] if BARE_NAME.fullmatch(words) else ["".join(BARE_NAME.findall(w)) for w in _WORD.findall(words)]
    if not (parts := [part for part in parts if part]) or (kind == "class" and parts == [words]):
        return "".join(parts)
    parts = [part.lower() if part.isupper() or part.istitle() else part for part in parts]
    name = "".join(part[0].upper() + part[1:] for part in parts[1:])
    return (parts[0][0].upper() if kind == "class" else parts[0][0].lower()) + parts[0][1:] + name


def _index(names: Names) -> dict[Kind, dict[str, set[str]]]:
    index: dict[Kind, dict[str, set[str]]] = {kind: defaultdict(set) for kind in _KINDS}
    for kind in _KINDS:
        for iri in names.known(kind):
            for words in (local_name(iri), *names.labels.get(iri, ())):
                index[kind][folded(words)].add(iri)
        index[kind].pop("", None)
    return index
