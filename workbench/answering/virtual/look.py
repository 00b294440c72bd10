"""What a reading has of the mapped sources."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from sqlalchemy import Connection

from workbench.answering.virtual.abox import Predicate
from workbench.answering.virtual.clauses import CannotUnfoldError, Clause
from workbench.answering.virtual.statements import Converter, Statement, pages, statements
from workbench.answering.virtual.told import Told
from workbench.answering.virtual.unfolding import Unfolder
from workbench.answering.virtual.unions import reduced
from workbench.errors import InputError, WinnowError
from workbench.logic.queries import Atom
from workbench.logic.terms import Term
from workbench.logic.vocabulary import THING
from workbench.progress import Progress
from workbench.store.mapped.source import Page, Session

if TYPE_CHECKING:
    from workbench.answering.reading import Reading


class Wanted(NamedTuple):
    """Some of the mapped facts."""

    whole: frozenset[Predicate] = frozenset()
    about: tuple[
        tuple[frozenset[Term], frozenset[Predicate]], ...
    ] = ()  # those of the predicates with one of the terms

    def including(self, other: "Wanted") -> "Wanted":
        return Wanted(self.whole | other.whole, self.about + other.about)


_NOTHING = Wanted()


@dataclass(frozen=True)
class Look:
    """One session on each source. After a `failure` there is none, and whatever needs a mapped fact raises it."""

    mappings: Sequence[str]
    connection: Connection  # to the store
    progress: Progress
    sessions: Sequence[Session] = ()
    found: Told | None = None
    failure: WinnowError | None = None
    conflicting: Wanted = _NOTHING  # has each fact that is in a conflict
    has_merges: bool = False  # then `conflicting` also has each fact that makes two names one
    opener: Callable[["Reading", Wanted], "Reading"] | None = None

    @property
    def told(self) -> Told:
        self.must_be_open()
        assert self.found is not None
        return self.found

    def must_be_open(self) -> None:
        if self.failure is not None:
            raise self.failure

    def fragment(self, reading: "Reading", wanted: Wanted = _NOTHING) -> "Reading":
        """A reading of a scratch store that has the stored facts, the conflicting ones and the `wanted`."""
        self.must_be_open()
        assert self.opener is not None
        return self.opener(reading, wanted.including(self.conflicting))

    def behind(self, names: Collection[str] | None) -> Wanted:
        return Wanted(self.told.behind(names))

    def must_be_unfoldable(self, names: Collection[str] | None) -> None:
        if self.has_merges:
            raise CannotUnfoldError("some individuals have several names")
        if self.told.needs_horn_rules(names):
            raise CannotUnfoldError("Horn rules apply to them")

    def unfolder(self) -> Unfolder:
        return Unfolder(lambda atom: self.told.exactly(self.connection, atom), self.told.views, self.progress)

    def statements(self, clauses: Sequence[Clause]) -> list[Statement]:
        return statements(clauses, self.told.abox.dialects)

    def rows(self, clauses: Sequence[Clause], limit: int | None = None) -> Iterator[tuple[Any, ...]]:
        """As terms, perhaps some twice. `limit` holds for each source."""
        return (row for each in self.statements(clauses) for page in self.pages(each, limit=limit) for row in page)

    def pages(
        self, statement: Statement, convert: Converter = list, *, limit: int | None = None, is_scoped: bool = True
    ) -> Iterator[Page]:
        session = self.sessions[statement.source]
        try:
            yield from pages(session, statement, convert, limit=limit, is_scoped=is_scoped)
        except InputError:  # a value makes no valid IRI, or is no valid text
            self.told.abox.blame(statement, session)
            raise

    def has(self, iri: str) -> bool:
        """Whether a mapped fact is about it."""
        found = self.unfolder().join((), {Atom(THING, (iri,)): self.told.mentions(iri)})
        return bool(list(self.rows(reduced(found, self.progress))))
