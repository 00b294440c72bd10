"""One ontology over one store."""

import json
import secrets
import weakref
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from functools import partial

from sqlalchemy import Connection

from workbench.answering.caveats import general_caveats
from workbench.answering.consistency.breaches import find_breaches
from workbench.answering.consistency.conflict_search import has_clash
from workbench.answering.consistency.merging import forced_merges
from workbench.answering.copies import Copies
from workbench.answering.data_warnings import is_users
from workbench.answering.reading import Reading, State
from workbench.answering.virtual.looking import Looking
from workbench.errors import InputError, UnfinishedError
from workbench.logic.fact_edits import FactEdits
from workbench.logic.names import Names
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE
from workbench.progress import Progress
from workbench.reasoning.normal_form import Breach
from workbench.reasoning.tbox import TBox
from workbench.store import told
from workbench.store.completion import MODEL_VERSION, complete, empty_model, revise
from workbench.store.copying import copy_from
from workbench.store.databases import Database
from workbench.store.databases.temporary import ScratchDatabase
from workbench.store.deletions import set_aside
from workbench.store.dictionary import Encoder, terms_of_ids
from workbench.store.draft import Draft
from workbench.store.horn.equality import Merge
from workbench.store.known_terms import KnownTerms
from workbench.store.layout import Layout
from workbench.store.mapped.mapped_source import MappedSource
from workbench.store.meta import read_meta, write_meta
from workbench.store.migrations import migrate
from workbench.store.model import CanonicalModel
from workbench.store.scratch import Row
from workbench.store.told import ADDED_SOURCE, ONTOLOGY_SOURCE, Source, Teller, Telling
from workbench.store.update import News, max_changes, update
from workbench.version import VERSION

_VERSION = f"{MODEL_VERSION}:{VERSION}"  # only a model that this version made is changed in place
# Where a constraint would make two individuals one, a model serves only one setting of unique names.
_MERGED, _APART = "merged", "apart"


class OvertakenError(UnfinishedError):
    """The model is no longer the one that this process had completed."""


class Engine:
    def __init__(
        self,
        database: Database,
        tbox: TBox,
        names: Names,
        edits: FactEdits,
        digest: str,
        virtual: Sequence[MappedSource] = (),
        mapped: tuple[Collection[str], Collection[str]] = ((), ()),
        stamp: str = "",
    ) -> None:
        """`digest` is the ontology's, a colon, and that of the edits. The store notes which it was completed with.

        `mapped` are the classes and the properties that mappings name. `stamp` is another when a virtual one is.
        """
        self._mapped, self._stamp = mapped, stamp
        self._database = database
        self._tbox = tbox
        self._edits = edits
        deleted = {(name, 1 if value is None else 2) for name, _, value in edits.deleted}
        self._looking = Looking(virtual, deleted, self._scratch) if virtual else None
        self.names = names
        self.digest = digest
        self._fingerprint = f"{_VERSION}|{digest}"
        self._states: dict[bool, tuple[str, State]] = {}  # with unique names and without, each for one completion

    def status(self, progress: Progress, unique_names: bool) -> tuple[bool, dict[str, Source]]:
        """Whether the model is this ontology's, and the imported sources by name."""
        with self._database.reading(progress) as connection:
            return self._is_current(read_meta(connection), unique_names), told.imported_sources(connection)

    def _is_current(self, meta: Mapping[str, str], unique_names: bool) -> bool:
        return meta.get("fingerprint") == self._fingerprint and _serves(meta, unique_names)

    def load(
        self,
        tellings: Iterable[Telling],
        progress: Progress,
        removed: Collection[str] = (),
        before_commit: Callable[[], None] = lambda: None,
        afresh: Layout | None = None,
        unique_names: bool = True,
    ) -> dict[str, int]:
        """Replace what these sources told and complete the model, whole or not at all. Returns their sizes.

        Where little has changed, only that is completed, unless the model is asked for `afresh` in some layout.
        """
        database = self._database
        with database.writing(progress) as connection:
            meta, encoder = read_meta(connection), Encoder(database, connection)
            start = partial(Draft, connection, encoder, self._tbox, afresh or database.layout, progress)
            version, _, rest = meta.get("fingerprint", "").partition("|")
            is_same_ontology = version == _VERSION and rest.rpartition(":")[0] == self.digest.rpartition(":")[0]
            is_kept = version == _VERSION and database.updates_in_place and not afresh and _serves(meta, unique_names)
            draft, is_merged = start() if is_kept else None, meta.get("names") == _MERGED
            if draft and not is_same_ontology and (is_merged or not revise(draft)):
                draft = None

            teller = Teller(connection, encoder, progress, max_changes(draft) if draft else 0)
            for name in removed:
                teller.remove(name)
            if not is_same_ontology:
                teller.tell_if_changed(ONTOLOGY_SOURCE, self._tbox.form.facts)
            teller.tell_if_changed(ADDED_SOURCE, [(*fact, 0) for fact in self._edits.added])
            counts = {telling.name: teller.tell(telling) for telling in tellings}
            teller.note(set_aside(connection, self._edits.deleted))
            if counts or removed or "imports" not in meta:
                write_meta(connection, imports=secrets.token_hex(8))

            news, changes = None, teller.changes
            if draft and changes is not None and not (is_merged and min(changes.values(), default=0) < 0):
                news = update(draft, changes) if changes else News([], set(), has_other_roots=False)
            breaches = self._check(connection, meta, news if is_same_ontology else None, progress) if news else {}
            if news is None or (not unique_names and _would_merge(breaches)):
                if draft:
                    draft.scratch.drop()
                encoder.encode([TYPE])  # a variable can stand for it, and SQL sorts only what the dictionary has
                breaches, is_merged = self._complete(connection, start, unique_names, progress)
            is_apart = unique_names and _would_merge(breaches)
            write_meta(connection, names=_MERGED if is_merged else _APART if is_apart else "")
            progress.start("Saving")
            before_commit()
        return counts

    def _complete(
        self, connection: Connection, start: Callable[[], Draft], unique_names: bool, progress: Progress
    ) -> tuple[dict[int, Breach], bool]:
        """Afresh, until no constraint merges anything more. Returns the breaches, and whether one has."""
        merges: dict[Merge, None] = {}
        while True:
            empty_model(connection)
            complete(start(), list(merges))
            breaches, known = self._check(connection, {}, None, progress), len(merges)
            if not unique_names and _would_merge(breaches):
                model = CanonicalModel.read(connection, self._tbox)
                merges |= dict.fromkeys(forced_merges(connection, model, breaches, progress))
            if len(merges) == known:
                return breaches, bool(merges)

    def _check(
        self, connection: Connection, meta: Mapping[str, str], news: News | None, progress: Progress
    ) -> dict[int, Breach]:
        """With `news`, what was found before still holds for all else."""
        progress.start("Checking consistency")
        model = CanonicalModel.read(connection, self._tbox)
        clashes = has_clash(connection, model, news if meta.get("consistent") == "yes" else None)
        breaches = find_breaches(connection, model, progress, news, _breaches(meta) if news else {})
        write_meta(
            connection,
            fingerprint=self._fingerprint,
            generation=secrets.token_hex(8),
            consistent="no" if clashes else "yes",
            breaches=json.dumps(breaches),
        )
        return breaches

    @contextmanager
    def reading(self, progress: Progress, unique_names: bool) -> Iterator[Reading]:
        with self._database.reading(progress) as connection, ExitStack() as stack:
            state = self._current(connection, unique_names)
            decode, copies = partial(self._decode, state.terms), Copies(stack, self._without)
            reading = Reading(
                self._database, connection, state, decode, progress, state.caveats, [], unique_names, copies
            )
            with self._looking.through(reading) if self._looking else nullcontext(reading) as reading:
                yield reading

    def _without(self, reading: Reading, facts: Collection[Row]) -> "Engine":
        return self._scratch(reading, (), facts)

    def _scratch(self, reading: Reading, tellings: Iterable[Telling], left_out: Collection[Row] = ()) -> "Engine":
        """Over a scratch store with the reading's told facts and these."""
        engine = Engine(database := ScratchDatabase(), self._tbox, self.names, self._edits, self.digest)
        weakref.finalize(engine, database.destroy)  # and no sooner, as a list of facts looks its terms up there
        migrate(database, None, reading.progress)
        if reading.state.sources or left_out:
            copy_from(reading.connection, database, reading.progress, left_out)
        engine.load(tellings, reading.progress, unique_names=reading.unique_names)
        return engine

    def _current(self, connection: Connection, unique_names: bool) -> State:
        meta, (completion, state) = read_meta(connection), self._states.get(unique_names, (None, None))
        if not self._is_current(meta, unique_names):
            raise OvertakenError("Another process has just completed this project with another ontology. Try again.")
        if state is None or completion != meta["generation"]:
            model = CanonicalModel.read(connection, self._tbox)
            used = ([*model.told(arity), *self._mapped[arity - 1]] for arity in (1, 2))
            names = self.names.with_data(*(list(filter(is_users, each)) for each in used))
            breaches = _breaches(meta)
            consistent = meta["consistent"] == "yes" and not (unique_names and Breach.NAMES in breaches.values())
            caveats = list(general_caveats(connection, model, names, breaches, unique_names))
            # The same after a mere rebuild. Two windows with different ontologies would else refresh in turn for ever.
            generation = f"{self._fingerprint}:{meta.get('imports')}{self._stamp}"
            sources = told.imported_sources(connection)
            terms = KnownTerms(self._look_up)
            state = State(
                generation, generation, model, self.names, names, consistent, caveats, breaches, sources, terms
            )
            self._states[unique_names] = meta["generation"], state
        return state

    def _decode(self, known: KnownTerms, ids: Collection[int]) -> Mapping[int, Term]:
        if self._database.closed:
            raise InputError("The project is closed.", hint="Read a result's rows before closing its project.")
        return known.including(ids)

    def _look_up(self, ids: Collection[int]) -> dict[int, Term]:
        with self._database.reading(Progress(), isolated=False) as connection:
            return terms_of_ids(connection, ids)


def _serves(meta: Mapping[str, str], unique_names: bool) -> bool:
    return meta.get("names") != (_MERGED if unique_names else _APART)


def _would_merge(breaches: Mapping[int, Breach]) -> bool:
    return any(breach is not Breach.WITNESS for breach in breaches.values())


def _breaches(meta: Mapping[str, str]) -> dict[int, Breach]:
    return {int(index): Breach(kind) for index, kind in json.loads(meta["breaches"]).items()}
