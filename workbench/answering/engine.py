"""One ontology over one store."""

import json
import secrets
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from functools import partial

from sqlalchemy import Connection

from workbench.answering.breaches import find_breaches
from workbench.answering.caveats import general_caveats
from workbench.answering.conflicts import has_clash
from workbench.answering.data_warnings import is_users
from workbench.answering.reading import Reading, State
from workbench.errors import InputError, UnfinishedError
from workbench.logic.fact_edits import FactEdits
from workbench.logic.names import Names
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE
from workbench.progress import Progress
from workbench.reasoning.normal_form import Breach
from workbench.reasoning.tbox import TBox
from workbench.store import told
from workbench.store.completion import MODEL_VERSION, Completion
from workbench.store.databases import Database
from workbench.store.dictionary import Encoder, terms_of_ids
from workbench.store.layout import Layout
from workbench.store.meta import read_meta, write_meta
from workbench.store.model import CanonicalModel
from workbench.store.told import ADDED_SOURCE, ONTOLOGY_SOURCE, Source, Telling


class OvertakenError(UnfinishedError):
    """The model is no longer the one that this process had completed."""


class Engine:
    def __init__(self, database: Database, tbox: TBox, names: Names, edits: FactEdits, digest: str) -> None:
        """`digest` changes whenever the ontology or the edits do. The store notes which it was completed with."""
        self._database = database
        self._tbox = tbox
        self._edits = edits
        self.names = names
        self.digest = digest
        self._fingerprint = f"{MODEL_VERSION}:{digest}"
        self._states: dict[bool, tuple[str, State]] = {}  # with unique names and without, each for one completion

    def status(self, progress: Progress) -> tuple[bool, dict[str, Source]]:
        """Whether the model is this ontology's, and the imported sources by name."""
        with self._database.reading(progress) as connection:
            return read_meta(connection).get("fingerprint") == self._fingerprint, told.imported_sources(connection)

    def load(
        self,
        tellings: Iterable[Telling],
        progress: Progress,
        layout: Layout,
        removed: Collection[str] = (),
        before_commit: Callable[[], None] = lambda: None,
    ) -> dict[str, int]:
        """Replace what these sources told and complete the model, whole or not at all. Returns their sizes."""
        database = self._database
        with database.writing(progress) as connection:
            encoder = Encoder(database, connection)
            replace_source = partial(told.replace_source, database, connection, encoder, progress=progress)
            told.restore_deleted(connection)
            for name in removed:
                told.remove_source(connection, name)
            if read_meta(connection).get("fingerprint") != self._fingerprint:
                replace_source(Telling(ONTOLOGY_SOURCE, "", self._tbox.form.facts))
                replace_source(Telling(ADDED_SOURCE, "", [(*fact, 0) for fact in self._edits.added]))
            counts = {telling.name: replace_source(telling) for telling in tellings}
            if counts or removed or "imports" not in read_meta(connection):
                write_meta(connection, imports=secrets.token_hex(8))
            encoder.encode([TYPE])  # a variable can stand for it, and SQL sorts only what the dictionary has
            told.set_aside(connection, self._edits.deleted)
            Completion(database, connection, encoder, self._tbox).run(layout, progress)
            progress.start("Checking consistency")
            model = CanonicalModel.read(connection, self._tbox)
            write_meta(
                connection,
                fingerprint=self._fingerprint,
                generation=secrets.token_hex(8),
                consistent="no" if has_clash(connection, model) else "yes",
                breaches=json.dumps(find_breaches(database, connection, model, progress)),
            )
            progress.start("Saving")
            before_commit()
        return counts

    @contextmanager
    def reading(
        self, progress: Progress, caveats: Iterable[str] = (), warnings: Iterable[str] = (), unique_names: bool = True
    ) -> Iterator[Reading]:
        """`caveats` and `warnings` are those that the store cannot know of."""
        with self._database.reading(progress) as connection:
            state = self._current(connection, unique_names)
            yield Reading(
                self._database,
                connection,
                state,
                self._decode,
                progress,
                [*caveats, *state.caveats],
                [*warnings],
                unique_names,
            )

    def _current(self, connection: Connection, unique_names: bool) -> State:
        meta, (completion, state) = read_meta(connection), self._states.get(unique_names, (None, None))
        if meta.get("fingerprint") != self._fingerprint:
            raise OvertakenError("Another process has just completed this project with another ontology. Try again.")
        if state is None or completion != meta["generation"]:
            model = CanonicalModel.read(connection, self._tbox)
            names = self.names.with_data(*(list(filter(is_users, model.told(arity))) for arity in (1, 2)))
            breaches = {int(index): Breach(kind) for index, kind in json.loads(meta["breaches"]).items()}
            consistent = meta["consistent"] == "yes" and not (unique_names and Breach.NAMES in breaches.values())
            caveats = list(general_caveats(connection, model, names, breaches, unique_names))
            # The same after a mere rebuild. Two windows with different ontologies would else refresh in turn for ever.
            generation = f"{self._fingerprint}:{meta.get('imports')}"
            state = State(generation, model, self.names, names, consistent, caveats, breaches)
            self._states[unique_names] = meta["generation"], state
        return state

    def _decode(self, ids: Collection[int]) -> dict[int, Term]:
        if self._database.closed:
            raise InputError("The project is closed.", hint="Read a result's rows before closing its project.")
        with self._database.reading(Progress(), isolated=False) as connection:
            return terms_of_ids(connection, ids)
