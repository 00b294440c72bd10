"""A fact as the store has it, with where it came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from workbench.logic.fact_edits import Statement
from workbench.logic.names import Names
from workbench.logic.positions import position_text
from workbench.logic.terms import IRI, Literal, Term
from workbench.store.told import Source


@dataclass(frozen=True)
class StoredFact:
    predicate: IRI
    terms: tuple[Term, ...]
    text: str
    source: str | None  # None if it is inferred, "" if the ontology tells it
    origin: str  # the file with the line or statement, for people

    @property
    def told(self) -> bool:
        return self.source is not None

    @property
    def statement(self) -> Statement:
        subject, *rest = self.terms
        assert not isinstance(subject, Literal)
        return self.predicate, subject, rest[0] if rest else None

    def __str__(self) -> str:
        return f"{self.text}  ({self.origin})"


def show_fact(terms: Sequence[Term | None], names: Names) -> str:
    """`terms` are the predicate, the subject, and the object if there is one."""
    predicate, *arguments = (names.show(term) for term in terms if term is not None)
    return f"{predicate}({', '.join(arguments)})"


def stored_fact(row: Sequence[int], terms: Mapping[int, Term], files: Mapping[int, Source], names: Names) -> StoredFact:
    """`row` is predicate, subject, object or 0, source or 0, and position."""
    predicate, *arguments = (terms[id_] for id_ in row[:3] if id_)
    text = show_fact([predicate, *arguments], names)
    if (source := files.get(row[3])) is None:
        return StoredFact(IRI(predicate), tuple(arguments), text, None, "inferred")
    place = f"{source.name}, {position_text(source.unit, row[4])}" if source.unit else source.name
    return StoredFact(IRI(predicate), tuple(arguments), text, source.name, place or "the ontology")
