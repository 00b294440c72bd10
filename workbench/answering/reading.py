"""One look at the store: a reading transaction, with what is known of the model that it sees."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sqlalchemy import Connection

from workbench.answering.result import Decoder
from workbench.answering.sql import SqlBuilder
from workbench.answering.wording import Wording
from workbench.logic.names import Names
from workbench.progress import Progress
from workbench.reasoning.normal_form import Breach
from workbench.store.databases import Database
from workbench.store.model import CanonicalModel
from workbench.store.told import Source


@dataclass(frozen=True)
class State:
    """What is true of the store from one completion to the next."""

    generation: str
    model: CanonicalModel
    ontology_names: Names
    names: Names  # the ontology's and the data's
    consistent: bool
    caveats: list[str]
    breaches: Mapping[int, Breach]  # by the constraint's place in the normal form
    sources: dict[str, Source]  # the imported ones
    translations: dict[Hashable, Any] = field(default_factory=dict)  # of the latest queries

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

    @property
    def consistent(self) -> bool:
        return self.state.consistent

    @property
    def model(self) -> CanonicalModel:
        return self.state.model

    @property
    def names(self) -> Names:
        return self.state.names

    def builder(self) -> SqlBuilder:
        return SqlBuilder(self.database, self.connection, self.model)

    def fetch(self, sql: str) -> Iterator[list[tuple[int, ...]]]:
        with closing(self.database.fetch(self.connection, sql)) as pages:
            for rows in pages:
                self.progress.advance(len(rows))
                yield rows

    # These two are what the query parser asks of the data.
    def has(self, iri: str) -> bool:
        return self.model.mentions(self.connection, iri)

    def like(self, iri: str) -> Iterable[str]:
        return self.model.individuals_like(self.connection, iri)
