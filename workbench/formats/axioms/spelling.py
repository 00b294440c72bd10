"""The shortest way to write a name or a value that reads back as the same."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from workbench.errors import InputError
from workbench.formats.axioms.escapes import in_angles, in_quotes
from workbench.formats.axioms.keywords import BOOLEANS, Kind, is_reserved
from workbench.formats.axioms.lexicon import EVERYTHING, Lexicon, is_standard
from workbench.logic.names import BARE_NAME, Names, is_plain_integer, local_name
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import STRING, XSD

_DECIMAL = re.compile(r"[+-]?[0-9]+\.[0-9]+")


class Speller:
    """Get one with `names.derived(Speller)`."""

    def __init__(self, names: Names) -> None:
        self.lexicon = names.derived(Lexicon)
        self._names = names
        self._spelt: dict[tuple[tuple[Kind, ...], bool], dict[str, str]] = {}

    def name(self, iri: str, rivals: tuple[Kind, ...], labels: bool) -> str:
        """`rivals` are the kinds of thing that could stand in the same place."""
        spelt = self._spelt.setdefault((rivals, labels), {})
        if iri not in spelt:
            fitting = (written for written in self._bare_forms(iri, labels) if self.reads_as(written, iri, rivals))
            spelt[iri] = next(fitting, None) or self.prefixed(iri)
        return spelt[iri]

    def prefixed(self, iri: str) -> str:
        written = self._names.prefixed(iri)
        return in_angles(iri) if written.startswith("<") else written

    def suggestion(self, word: str, kinds: tuple[Kind, ...]) -> str | None:
        written = as_word(word)
        try:
            found = self.lexicon.find(written, kinds)
        except InputError:
            return None
        return self.prefixed(found[0].iri) if len({entity.iri for entity in found}) > 1 else written

    def literal(self, literal: Literal) -> str:
        lexical, datatype, language = literal
        is_decimal = datatype == XSD + "decimal" and _DECIMAL.fullmatch(lexical)
        if is_plain_integer(literal) or is_decimal or (datatype == XSD + "boolean" and lexical in BOOLEANS):
            return lexical
        text = in_quotes(lexical, '"')
        if language:
            return f"{text}@{language}"
        return text if datatype == STRING else f"{text}^^{self.prefixed(datatype)}"

    def reads_as(self, written: str, iri: str, rivals: tuple[Kind, ...]) -> bool:
        try:
            if found := self.lexicon.find(written, rivals):
                return all(entity.iri == iri for entity in found)
            return self.lexicon.iri(written) == iri and not self.lexicon.find(written, EVERYTHING)
        except InputError:
            return False

    def _bare_forms(self, iri: str, labels: bool) -> Iterator[str]:
        if is_standard(iri):
            return
        if labels:
            yield from map(as_word, self._names.labels.get(iri, ())[:1])
        local = local_name(iri)
        if _is_plain(local):
            yield local
        elif "%" in local:
            yield in_quotes(unquote(local), "'")


def as_word(text: str) -> str:
    return text if _is_plain(text) else in_quotes(text, "'")


def blank(node: BlankNode) -> str:
    return "_:" + (node.label if BARE_NAME.fullmatch(node.label) else in_quotes(node.label, "'"))


def _is_plain(word: str) -> bool:
    """`o` is a keyword only after a name, but `a o b` has it there."""
    return (
        word[:1].isalpha() and BARE_NAME.fullmatch(word) is not None and not is_reserved(word) and word.lower() != "o"
    )
