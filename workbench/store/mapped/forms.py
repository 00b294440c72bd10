"""How a term is made of SQL values."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from workbench.errors import InputError
from workbench.formats.iris import SCHEME
from workbench.formats.tables.cells import valid_iri
from workbench.logic.mappings import TermType, iri_safe
from workbench.logic.terms import IRI, BlankNode, Literal, Term
from workbench.logic.vocabulary import LANG_STRING, STRING
from workbench.store.mapped.families import Family


@dataclass(frozen=True)
class Form:
    """A template over typed slots. With none it is a constant."""

    type: TermType
    fixed: tuple[str, ...]  # one more than there are slots
    families: tuple[Family, ...] = ()
    tag: str = ""  # a literal's datatype, or `@` and its language; the source of a blank node
    is_encoded: bool = False  # whether the values are made IRI-safe
    base: str = ""  # for an IRI that is a column's value

    @classmethod
    def of(cls, term: Term) -> "Form":
        """A blank node is one of the store's, with its source in its label."""
        if isinstance(term, Literal):
            return cls(TermType.LITERAL, (term.lexical,), tag=f"@{term.language}" if term.language else term.datatype)
        if isinstance(term, BlankNode):
            return cls(TermType.BLANK_NODE, (term.label,))
        return cls(TermType.IRI, (term,), is_encoded=True)

    @property
    def datatype(self) -> str:
        return LANG_STRING if self.tag.startswith("@") else self.tag or STRING

    @cached_property
    def make(self) -> Callable[[Sequence[Any]], Term]:
        """From the values of the slots. Raises `InputError` for an IRI that is not valid."""
        text = self._text()
        if self.type is TermType.LITERAL:
            datatype, language = self.datatype, self.tag[1:] if self.tag.startswith("@") else None
            return lambda values: Literal(text(values), datatype, language)
        if self.type is TermType.BLANK_NODE:
            return lambda values: BlankNode(text(values))
        if not self.is_encoded:
            return lambda values: IRI(valid_iri(iri if SCHEME.match(iri := text(values)) else self.base + iri))
        return (lambda values: IRI(text(values))) if self._is_safe else lambda values: IRI(valid_iri(text(values)))

    def make_each(self, rows: Iterable[tuple[Any, ...]]) -> Iterator[Term]:
        if self.is_encoded and set(self.families) == {Family.INTEGER} and self._is_safe:  # the usual case, all in C
            return map(IRI, map(self._pattern.__mod__, rows))
        return map(self.make, rows)

    @property
    def _pattern(self) -> str:
        return "%s".join(piece.replace("%", "%%") for piece in self.fixed)

    @cached_property
    def _is_safe(self) -> bool:
        """In a host or a port, or after a `%`, even a safe value can make an IRI that is not valid."""
        if not self.families:
            return True
        try:
            valid_iri("~".join(self.fixed))
        except InputError:
            return False
        return re.match(r"[^/]*//[^/?#]*[/?#]|[^/:]*:[^/]", self.fixed[0]) is not None

    def _text(self) -> Callable[[Sequence[Any]], str]:
        pattern = self._pattern
        texts = [_safely(each.text) if self.is_encoded and each != "integer" else each.text for each in self.families]
        if all(text is str for text in texts):
            return lambda values: pattern % tuple(values)
        return lambda values: pattern % tuple([text(value) for text, value in zip(texts, values, strict=True)])

    def __str__(self) -> str:
        return "{}".join(self.fixed)

    def __hash__(self) -> int:
        return hash(self.fixed)


def _safely(text: Callable[[Any], str]) -> Callable[[Any], str]:
    return lambda value: iri_safe(text(value))
