"""Keeps what is known of the mapped sources in step with them. Their data may change between any two readings."""

import secrets
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from time import monotonic
from typing import TYPE_CHECKING, Any

from workbench.answering.data_warnings import is_users, unchecked_data
from workbench.answering.horn_caveats import gaps
from workbench.answering.reading import Latest, Reading, State
from workbench.answering.virtual.abox import Placed, Predicate, VirtualABox
from workbench.answering.virtual.fragments import tellings
from workbench.answering.virtual.look import Look, Wanted
from workbench.answering.virtual.suspects import Suspicions, suspicions
from workbench.answering.virtual.told import Told
from workbench.errors import CancelledError, WinnowError
from workbench.logic.mapping_parts import classes_and_properties, written_predicates
from workbench.logic.names import Names
from workbench.progress import Progress
from workbench.store.mapped.back_off import BackOff
from workbench.store.mapped.mapped_source import MappedSource
from workbench.store.mapped.source import Session
from workbench.store.told import Telling

if TYPE_CHECKING:
    from workbench.answering.engine import Engine

_SECONDS_A_VIEW_IS_TRUSTED = 10  # it may read the clock, a file or another server
# Where this many readings in a row each find other data, a slow check of consistency gets a tenth of the time.
_RESTLESS, _SLOW = 3, 0.2
_STALE = "The source keeps changing, and has changed since its consistency was checked a moment ago."
_FRAGMENTS_KEPT = 3


@dataclass
class _Schema:
    """What holds until a schema or the store changes."""

    stored: State
    bounds: Sequence[object]
    version: Hashable
    told: Told
    names: Names
    suspicions: Suspicions | None = None


@dataclass
class _Data:
    """What holds until the data changes."""

    schema: _Schema
    version: Hashable
    state: State
    conflicting: Wanted = field(default_factory=Wanted)
    has_merges: bool = False
    next_check: float = 0  # of consistency, if the source is restless
    is_stale: bool = False  # the last check was of earlier data
    fragments: dict[Wanted, "Engine"] = field(default_factory=dict)


class Looking:
    def __init__(
        self,
        mappings: Sequence[MappedSource],
        deleted: Collection[Predicate],
        load: Callable[[Reading, Iterator[Telling]], "Engine"],
    ) -> None:
        """`load` makes a scratch store of a reading's facts and some more."""
        self._mappings, self._deleted, self._load = mappings, deleted, load
        self._sources = {mapped.source.description: mapped.source for mapped in mappings}
        self._latest: dict[bool, _Data] = {}  # with unique names and without
        self._restless = 0
        self._back_off = BackOff(_SLOW)

    @contextmanager
    def through(self, stored: Reading) -> Iterator[Reading]:
        """If a source cannot be read, only what needs its facts fails."""
        look = Look([mapped.name for mapped in self._mappings], stored.connection, stored.progress)
        with ExitStack() as stack:
            try:
                reading = self._reading(stored, replace(look, sessions=self._sessions(stack, stored.progress)), stack)
            except CancelledError:
                raise
            except WinnowError as error:
                stack.close()
                reading = self._failed(stored, replace(look, failure=error))
            yield reading

    def _sessions(self, stack: ExitStack, progress: Progress) -> list[Session]:
        with self._back_off.attempt():
            return [stack.enter_context(source.session(progress)) for source in self._sources.values()]

    def _failed(self, stored: Reading, look: Look) -> Reading:
        written = [entry for each in self._mappings for entry in written_predicates(each.mapping)]
        names = stored.names.with_data(*classes_and_properties(written))
        caveats = [f"The mapped facts cannot be had. {look.failure}", *stored.caveats]
        state = replace(stored.state, names=names, caveats=caveats, parsed=Latest(), memory={})
        return replace(stored, state=state, caveats=caveats, virtual=look)

    def _reading(self, stored: Reading, look: Look, stack: ExitStack) -> Reading:
        before = self._latest.get(stored.unique_names)
        tokens = tuple(session.token for session in look.sessions)
        schema = self._schema(stored, look, before.schema if before else None, tokens)
        version = _version(tokens, schema.told.abox)

        def reading_of(data: _Data) -> Reading:
            def opener(outer: Reading, wanted: Wanted) -> Reading:
                return _as_part_of(outer, self._fragment(data, outer, wanted, stack))

            own = replace(
                look, found=schema.told, conflicting=data.conflicting, has_merges=data.has_merges, opener=opener
            )
            return replace(stored, state=data.state, caveats=data.state.caveats + [_STALE] * data.is_stale, virtual=own)

        is_known = before is not None and before.schema is schema
        self._restless = self._restless + 1 if before and is_known and before.version != version else 0
        if before and is_known and before.version == version and not before.is_stale:
            return reading_of(before)
        fresh: dict[str, Any] = {"generation": secrets.token_hex(8), "parsed": Latest()}
        if before and self._restless >= _RESTLESS and before.state.consistent and monotonic() < before.next_check:
            data = replace(before, version=version, state=replace(before.state, **fresh), is_stale=True, fragments={})
        else:
            data = _Data(schema, version, replace(stored.state, **fresh, names=schema.names, memory={}))
            self._check(data, reading_of(data), stack)
        self._latest[stored.unique_names] = data
        return reading_of(data)

    def _schema(self, stored: Reading, look: Look, known: _Schema | None, tokens: Hashable) -> _Schema:
        numbers = [list(self._sources).index(mapped.source.description) for mapped in self._mappings]
        placed = [Placed(m.name, n, m.bound(look.sessions[n])) for m, n in zip(self._mappings, numbers, strict=True)]
        bounds = [each.assertions for each in placed]
        if known and all(one is other for one, other in zip(known.bounds, bounds, strict=True)):
            abox = known.told.abox
            if abox.depends_on_data and known.version != _version(tokens, abox):
                abox = VirtualABox(placed, look.sessions)
            elif known.stored is stored.state:
                return known
        else:
            abox = VirtualABox(placed, look.sessions)
        names = stored.names.with_data(*(list(filter(is_users, abox.names(arity))) for arity in (1, 2)))
        told = Told(abox, stored.model, names, self._deleted, Latest())
        return _Schema(stored.state, bounds, _version(tokens, abox), told, names)

    def _check(self, data: _Data, reading: Reading, stack: ExitStack) -> None:
        assert reading.virtual
        data.schema.suspicions = data.schema.suspicions or suspicions(reading.virtual)
        start, wanted = monotonic(), data.schema.suspicions.wanted(reading.virtual)
        data.has_merges = bool(reading.model.first_names)
        if wanted != Wanted():
            fragment = self._fragment(data, reading, wanted, stack)
            if fragment.model.first_names:  # one merge can lead to others, of which nobody was suspected
                data.has_merges, wanted = True, wanted.including(Wanted(data.schema.suspicions.guarded))
                fragment = self._fragment(data, reading, wanted, stack)
            found = fragment.state
            data.state = replace(
                data.state, consistent=found.consistent, caveats=found.caveats, breaches=found.breaches
            )
            data.state.memory[unchecked_data] = fragment.remembered(unchecked_data)
            data.state.memory[gaps] = fragment.remembered(gaps)
            data.conflicting = Wanted() if found.consistent and not data.has_merges else wanted
        if (seconds := monotonic() - start) > _SLOW:
            data.next_check = start + 10 * seconds

    def _fragment(self, data: _Data, outer: Reading, wanted: Wanted, stack: ExitStack) -> Reading:
        assert outer.virtual
        if (engine := data.fragments.get(wanted)) is None:
            outer.progress.start("Reading mapped facts")
            engine = self._load(outer, tellings(outer.virtual, wanted))
            data.fragments = dict([*data.fragments.items(), (wanted, engine)][-_FRAGMENTS_KEPT:])
        return stack.enter_context(engine.reading(outer.progress, outer.unique_names))


def _version(tokens: Hashable, abox: VirtualABox) -> Hashable:
    return tokens, abox.is_stored or monotonic() // _SECONDS_A_VIEW_IS_TRUSTED


def _as_part_of(outer: Reading, fragment: Reading) -> Reading:
    """It knows the names of all the data, and has its caveats."""
    whole, own = outer.state, fragment.remembered(gaps)
    # A gap that only other facts open may still lead to a merge.
    unused = dict.fromkeys([*own.unused, *outer.remembered(gaps).unused])
    fragment.state.memory[gaps] = own._replace(unused=list(unused))
    state = replace(fragment.state, names=whole.names, parsed=whole.parsed, breaches=whole.breaches)
    return replace(fragment, state=state, caveats=outer.caveats, warnings=outer.warnings)
