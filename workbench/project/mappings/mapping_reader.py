"""One mapping over its source: its vocabulary and its facts."""

from collections.abc import Generator, Hashable
from typing import Any

from workbench.logic.mapping_parts import (
    CLASS,
    DATA_PROPERTY,
    OBJECT_PROPERTY,
    axiom_part,
    fact_part,
    naming_part,
    written_predicates,
)
from workbench.logic.mappings import Mapping
from workbench.logic.terms import Fact
from workbench.progress import Progress
from workbench.project.mappings.mapped_vocabulary import Vocabulary
from workbench.store.mapped.back_off import BackOff
from workbench.store.mapped.facts import triples_by_row
from workbench.store.mapped.mapped_source import MappedSource
from workbench.store.mapped.source import Session, Source
from workbench.store.mapped.survey import Survey, Templates

_PROMPT = 0.5  # seconds


class MappingReader:
    def __init__(self, name: str, mapping: Mapping, source: Source, *, is_virtual: bool = False) -> None:
        self.mapping = mapping
        self.facts = MappedSource(name, fact_part(mapping), source)
        self._axioms = MappedSource(name, axiom_part(mapping), source)
        # The engine finds a virtual one's names itself. The axioms need to know only which are data properties.
        kinds = [DATA_PROPERTY] if is_virtual else [CLASS, OBJECT_PROPERTY, DATA_PROPERTY]
        self._names = MappedSource(name, naming_part(mapping, kinds), source)
        self._written = frozenset(written_predicates(mapping))
        self.vocabulary = Vocabulary((), self._written, mapping.prefixes)  # as it was last read
        self._token: Hashable = object()
        self._back_off = BackOff(_PROMPT)

    def update(self, progress: Progress) -> None:
        """The source is contacted only if the mapping yields axioms, and read only if it has changed."""
        if not self._axioms.mapping.assertions:
            return
        with self._back_off.attempt(), self.facts.source.session(progress) as session:
            if session.token != self._token:
                self.read_vocabulary(session)

    def read_vocabulary(self, session: Session) -> None:
        statements = tuple(sorted(lines := _distinct(session, self._axioms), key=repr))
        predicates = self._written.union((name, kind) for name, _, kind in _distinct(session, self._names))
        found = Vocabulary(statements, predicates, self.mapping.prefixes, tuple(map(lines.__getitem__, statements)))
        if found != self.vocabulary:
            self.vocabulary = found
        self._token = session.token

    def read_facts(self, session: Session, surveys: list[Survey]) -> Generator[Fact, None, None]:
        """`surveys` gets one for each assertion."""
        templates, rows = Templates(assertions := self.facts.bound(session)), 0
        session.progress.start(f"Reading the rows of {self.facts.name}")
        for bound in assertions:
            surveys.append(survey := Survey(bound, templates))
            yield from survey.facts(session, rows)
            rows += survey.rows


def _distinct(session: Session, part: MappedSource) -> dict[Any, int]:
    """Its triples, each with the line of the first assertion that gives it."""
    return {
        triple: bound.assertion.line
        for bound in reversed(part.bound(session))
        for _, triples in triples_by_row(session, bound, distinct=True)
        for triple in triples
    }
