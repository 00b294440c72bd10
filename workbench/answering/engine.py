"""One ontology over one store."""

import secrets
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from sqlalchemy import Connection

from workbench.answering.caveats import general_caveats
from workbench.answering.conflicts import find_conflicts
from workbench.answering.reading import Reading, State
from workbench.answering.report import is_users
from workbench.errors import InputError, UnfinishedError
from workbench.logic.names import Names
from workbench.logic.terms import Term
from workbench.progress import Progress
from workbench.reasoning.tbox import TBox
from workbench.store.completion import MODEL_VERSION, Completion
from workbench.store.databases import Database
from workbench.store.dictionary import Encoder, terms_of_ids
from workbench.store.layout import Layout
from workbench.store.meta import read_meta, write_meta
from workbench.store.model import CanonicalModel
from workbench.store.told import ONTOLOGY_SOURCE, Telling, replace_source, sources


class Engine:
    def __init__(self, database: Database, tbox: TBox, names: Names, digest: str) -> None:
        """`digest` changes whenever the ontology does. The store notes which one it was completed with."""
        self._database = database
        self._tbox = tbox
        self.names = names
        self._fingerprint = f"{MODEL_VERSION}:{digest}"
        self._state: State | None = None

    def status(self, progress: Progress) -> tuple[bool, dict[str, int]]:
        """Whether the model is this ontology's, and the number of facts from each source."""
        with self._database.reading(progress) as connection:
            told = {source.name: source.facts for source in sources(connection) if source.name != ONTOLOGY_SOURCE}
            return read_meta(connection).get("fingerprint") == self._fingerprint, told

    def load(
        self,
        tellings: Iterable[Telling],
        progress: Progress,
        layout: Layout,
        before_commit: Callable[[], None] = lambda: None,
    ) -> dict[str, int]:
        """Replace what these sources told and complete the model, whole or not at all. Returns their sizes."""
        database = self._database
        with database.writing(progress) as connection:
            encoder = Encoder(database, connection)
            if read_meta(connection).get("fingerprint") != self._fingerprint:
                replace_source(
                    database, connection, encoder, Telling(ONTOLOGY_SOURCE, "", self._tbox.form.facts), progress
                )
            counts = {told.name: replace_source(database, connection, encoder, told, progress) for told in tellings}
            Completion(database, connection, encoder, self._tbox).run(layout, progress)
            progress.start("Checking consistency")
            conflicts = find_conflicts(connection, CanonicalModel.read(connection, self._tbox), self.names, limit=1)
            consistent = "no" if conflicts else "yes"
            write_meta(
                connection, fingerprint=self._fingerprint, generation=secrets.token_hex(8), consistent=consistent
            )
            progress.start("Saving")
            before_commit()
        return counts

    @contextmanager
    def reading(self, progress: Progress, caveats: Iterable[str] = ()) -> Iterator[Reading]:
        """`caveats` are those that the store cannot know of."""
        with self._database.reading(progress) as connection:
            state = self._current(connection)
            state = replace(state, caveats=[*caveats, *state.caveats])
            yield Reading(self._database, connection, state, self._decode, progress)

    def _current(self, connection: Connection) -> State:
        meta, state = read_meta(connection), self._state
        if meta.get("fingerprint") != self._fingerprint:
            raise UnfinishedError("Another process has just completed this project with another ontology. Try again.")
        if state is None or state.generation != meta["generation"]:
            model = CanonicalModel.read(connection, self._tbox)
            names = self.names.with_data(*(list(filter(is_users, model.told(arity))) for arity in (1, 2)))
            caveats = list(general_caveats(connection, model, names))
            self._state = state = State(
                meta["generation"], model, self.names, names, meta["consistent"] == "yes", caveats
            )
        return state

    def _decode(self, ids: Collection[int]) -> dict[int, Term]:
        if self._database.closed:
            raise InputError("The project is closed.", hint="Read a result's rows before closing its project.")
        with self._database.reading(Progress(), isolated=False) as connection:
            return terms_of_ids(connection, ids)
