"""The lines of an OBO file: `tag: value {qualifiers} ! comment`, under a heading such as `[Term]`."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.owl.statements import refuse_nul
from workbench.logic.possessive import possessive
from workbench.progress import Progress

_STANZAS = ("Term", "Typedef", "Instance")
_QUOTED = r'"(?:[^"\\]++|\\.)*+"'
_HEADING = re.compile(r"\[\s*+(\w++)\s*+\]\s*+(?:!.*)?")
_TAG = re.compile(r"([^\s:!\[\"]++)\s*+:\s*+")
_QUALIFIER = rf"\s*+([^\s={{}},\"]++)\s*+=\s*+({_QUOTED}|[^\s,{{}}\"]++)\s*+,?+"
_ONE_QUALIFIER = possessive(_QUALIFIER)
_END = possessive(rf"(?:\{{((?:{_QUALIFIER})++)\s*+\}})?+\s*+(?:!.*)?")
# In free text a quote is a letter like any other, so that `name: 5" disk ! comment` works.
_TEXT = possessive(r"(?:[^\\!{]++|\\.?|(?<!\s)!(?=\S))*+")
_WORDS = possessive(rf'(?:{_QUOTED}|\[(?:{_QUOTED}|[^]"\\]++|\\.)*+\]|[^\\!{{"\[]++|\\.?)*+')
_WORD = possessive(rf'{_QUOTED}|\[(?:{_QUOTED}|[^]"\\]++|\\.)*+\]|(?:[^\s"\\]++|\\.?)++')
_XREF = possessive(rf'((?:[^,"\\{{]++|\\.|\{{(?!{_QUALIFIER}))++)({_QUOTED})?+(?:\s*+\{{(?:{_QUALIFIER})++\}})?+')
_ESCAPES = {"n": "\n", "t": "\t", "W": " "}
# The tags whose values have parts. Any other value is free text.
_WITH_PARTS = re.compile(r"def|(\w+_)?synonym|property_value|subsetdef|synonymtypedef|idspace|expand_\w+_to")


class Clause(NamedTuple):
    tag: str
    value: str  # as it is written, with its quotes and escapes
    qualifiers: tuple[tuple[str, str], ...]
    line: int

    @property
    def text(self) -> str:
        return unescaped(self.value)

    @property
    def words(self) -> list[str]:
        """A quoted string is one, and so is a list in square brackets."""
        return _WORD.findall(self.value)


@dataclass
class Stanza:
    kind: str  # empty for the header
    line: int
    clauses: list[Clause] = field(default_factory=list)
    _by_tag: dict[str, list[Clause]] = field(default_factory=dict)

    def add(self, clause: Clause) -> None:
        self.clauses.append(clause)
        self._by_tag.setdefault(clause.tag, []).append(clause)

    def all(self, tag: str) -> list[Clause]:
        return self._by_tag.get(tag, [])

    def first(self, tag: str) -> str | None:
        return next((clause.text for clause in self.all(tag)), None)


def unescaped(text: str) -> str:
    return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text) if "\\" in text else text


def unquoted(word: str) -> str:
    return unescaped(word[1:-1] if word.startswith('"') else word)


def references(word: str) -> list[str]:
    """The identifiers in `[a, b "description"]`."""
    return [unescaped(found[1].strip()) for found in _XREF.finditer(word[1:-1]) if found[1].strip()]


def stanzas_of(path: Path, text: str, progress: Progress) -> list[Stanza]:
    """The first is the header."""
    refuse_nul(path, text)
    stanzas = [Stanza("", 1)]
    for number, found in enumerate(re.finditer(r"([^\r\n]*+)(?:\r\n?|\n|\Z)", text), 1):
        if not (line := found[1].strip()) or line.startswith(("!", "#")):
            continue
        try:
            if heading := _HEADING.fullmatch(line):
                progress.check()
                stanzas.append(Stanza(_kind(heading[1]), number))
            else:
                stanzas[-1].add(_clause(line, number))
        except InputError as error:
            raise InputError(error.cause, file=str(path), line=number, hint=error.hint) from None
    return stanzas


def _kind(heading: str) -> str:
    if heading not in _STANZAS:
        raise InputError(f"[{heading[:60]}] is no stanza of OBO.", hint="Write [Term], [Typedef] or [Instance].")
    return heading


def _clause(line: str, number: int) -> Clause:
    if not (tag := _TAG.match(line)):
        raise InputError(f'Expected "tag: value" or a stanza such as [Term], but found "{line[:60]}".')
    pattern = _WORDS if _WITH_PARTS.fullmatch(tag[1]) else _TEXT
    position = tag.end()
    while value := pattern.match(line, position):
        position = value.end()
        if end := _END.fullmatch(line, position):
            pairs = _ONE_QUALIFIER.findall(end[1]) if end[1] else []
            qualifiers = tuple((key, unquoted(each)) for key, each in pairs)
            return Clause(tag[1], line[tag.end() : position].rstrip(), qualifiers, number)
        if line[position] != "{":
            break
        position += 1  # it starts no qualifiers, as in the name of a chemical
    raise InputError("A quote or a square bracket here is never closed.", hint="The file may have been cut off.")
