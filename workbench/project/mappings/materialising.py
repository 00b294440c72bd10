"""Reading mappings for the store, each source in one snapshot."""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import NamedTuple

from workbench.errors import InputError
from workbench.logic.positions import MAPPING_UNIT
from workbench.logic.terms import Fact, Literal
from workbench.progress import Progress
from workbench.project.mappings.mapped_vocabulary import Vocabulary
from workbench.project.mappings.mapping_checks import find_problems, findings, must_have_no_error
from workbench.project.mappings.mapping_reader import MappingReader
from workbench.project.mappings.mapping_set import MappingSet
from workbench.project.mappings.materialised import Record
from workbench.project.settings import MappingEntry
from workbench.store.databases import Location
from workbench.store.mapped.binding import within
from workbench.store.mapped.source import Session, Source
from workbench.store.mapped.survey import Survey
from workbench.store.told import Telling


class Materialisation(NamedTuple):
    vocabularies: dict[str, Vocabulary]
    tellings: list[Telling]


@contextmanager
def materialising(
    mappings: MappingSet, entries: Mapping[str, MappingEntry], store: Location, progress: Progress
) -> Iterator[Materialisation]:
    """The facts can be read until the block ends. Raises `InputError` if a mapping does not fit its source."""
    with ExitStack() as stack:
        sessions: dict[Source, tuple[list[int], Session]] = {}
        work = Materialisation({}, [])
        for name, entry in entries.items():
            (digest, mapping), source = mappings.read(name), mappings.databases.open(entry.db)
            if source not in sessions:
                sessions[source] = mappings.databases.stamp(entry.db), stack.enter_context(source.session(progress))
            stamp, session = sessions[source]
            must_have_no_error(find_problems(session, mapping, None, in_rows=False))
            (reader := MappingReader(name, mapping, source)).read_vocabulary(session)
            record = Record(mappings.databases.normal(entry.db), digest, stamp, time.time(), [], reader.vocabulary)
            work.vocabularies[name] = reader.vocabulary
            work.tellings.append(_telling(reader, session, record, store, stack))
        yield work


def _telling(reader: MappingReader, session: Session, record: Record, store: Location, stack: ExitStack) -> Telling:
    surveys: list[Survey] = []
    facts = reader.read_facts(session, surveys)
    stack.callback(facts.close)  # its cursor must end before its session

    def stamp() -> str:
        problems = [replace(each, file=reader.facts.name) for survey in surveys for each in findings(survey)]
        return replace(record, problems=list(dict.fromkeys(problems))).as_stamp()

    storable = facts if store.takes_nul else _without_nul(facts, surveys, store)
    return Telling(reader.facts.name, MAPPING_UNIT, storable, stamp)


def _without_nul(facts: Iterable[Fact], surveys: Sequence[Survey], store: Location) -> Iterator[Fact]:
    """The last of the `surveys` is the one that is being read."""
    for fact in facts:
        if isinstance(value := fact[2], Literal) and "\0" in value.lexical:
            cause = f"The value {value.lexical[:60]!r} has a NUL character, which {store.product} cannot store."
            with within(surveys[-1].bound.assertion, surveys[-1].bound.file):
                raise InputError(cause, hint="Remove it in the mapping's source, or keep the mapping virtual.")
        yield fact
