"""One look at the store: a reading transaction, with what is known of the model that it sees."""

from collections.abc import Callable, Collection, Generator, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, cast

from sqlalchemy import Connection

from workbench.answering.plan import Plan
from workbench.answering.result import Decoder
from workbench.answering.sql import SqlBuilder
from workbench.answering.wording import Wording
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.names import Names
from workbench.logic.queries import Query
from workbench.progress import Progress
from workbench.reasoning.normal_form import Breach
from workbench.store.databases import Database
from workbench.store.known_terms import KnownTerms
from workbench.store.model import CanonicalModel
from workbench.store.told import Source

if TYPE_CHECKING:
    from workbench.answering.copies import Copies
    from workbench.answering.virtual.look import Look

_K = TypeVar("_K")
_V = TypeVar("_V")
_MAX_REMEMBERED = 200
NEEDS_THE_MODEL = "needs the canonical model, and virtual mappings are not in it. Materialise them"


class Latest(dict[_K, _V]):
    """What was worked out for the latest queries: many take longer to read and plan than to run."""

    def __setitem__(self, key: _K, value: _V) -> None:
        if len(self) >= _MAX_REMEMBERED:
            self.clear()
        super().__setitem__(key, value)


class Translation(NamedTuple):
    plan: Plan
    described: str
    sql: str
    script: str
    is_empty: bool


@dataclass(frozen=True)
class State:
    """What is true of the store from one completion to the next."""

    generation: str
    basis: str  # the same, but it stays when only the rows of a virtual mapping's source change
    model: CanonicalModel
    ontology_names: Names
    names: Names  # the ontology's and the data's
    consistent: bool
    caveats: list[str]
    breaches: Mapping[int, Breach]  # by the constraint's place in the normal form
    sources: dict[str, Source]  # the imported ones
    terms: KnownTerms
    parsed: Latest[tuple[str, str], Query | AlgebraQuery] = field(default_factory=Latest)  # by text and file
    translations: Latest[tuple[Query, str, bool], Translation] = field(default_factory=Latest)
    memory: dict[object, Any] = field(default_factory=dict)  # see `Reading.remembered`

    @cached_property
    def wording(self) -> Wording:
        return Wording(self.model.anonymous, self.model.tbox, self.names)


@dataclass(frozen=True)
class Reading:
    database: Database
    connection: Connection
    state: State
    decode: Decoder  # still works after the transaction
    progress: Progress
    caveats: list[str]  # for every query
    warnings: list[str]
    unique_names: bool
    copies: "Copies"
    virtual: "Look | None" = None  # with virtual mappings. Their facts are not in the model

    @property
    def consistent(self) -> bool:
        return self.state.consistent

    @property
    def model(self) -> CanonicalModel:
        return self.state.model

    @property
    def names(self) -> Names:
        return self.state.names

    def remembered(self, work: Callable[["Reading"], _V]) -> _V:
        """Its outcome, until the model changes."""
        if work not in self.state.memory:
            self.state.memory[work] = work(self)
        return cast(_V, self.state.memory[work])

    def with_facts(self, names: Collection[str] | None = None) -> "Reading":
        """One whose model has all that bears on these classes and properties, or on any."""
        return self.virtual.fragment(self, self.virtual.behind(names)) if self.virtual else self

    def builder(self, *, is_whole: bool = False) -> SqlBuilder:
        return SqlBuilder(self.database, self.connection, self.model, is_whole)

    def fetch(self, sql: str) -> Generator[list[tuple[int, ...]], None, None]:
        with closing(self.database.fetch(self.connection, sql)) as pages:
            for rows in pages:
                self.progress.advance(len(rows))
                yield rows

    # These two are what the query parser asks of the data.
    def has(self, iri: str) -> bool:
        return self.model.mentions(self.connection, iri) or (self.virtual is not None and self.virtual.has(iri))

    def like(self, iri: str) -> Iterable[str]:
        return self.model.individuals_like(self.connection, iri)
