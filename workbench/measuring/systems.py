"""What can be measured: anything that answers queries over an ontology and some facts."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeAlias

from workbench.formats.owl.writing.saving import exported_bytes
from workbench.logic.fact_edits import Statement
from workbench.logic.ontology import Ontology
from workbench.logic.queries import Query
from workbench.progress import Progress
from workbench.project.testbase_files import triples_text
from workbench.reasoning.testing.units import Row

Answering: TypeAlias = Callable[[Query], set[Row]]


class Schema:
    def __init__(self, ontology: Ontology) -> None:
        self._ontology = ontology

    @cached_property
    def triples(self) -> str:
        """N-Triples."""
        return exported_bytes(self._ontology, Path("ontology.nt"), Progress()).decode()


class System(ABC):
    name: str

    @abstractmethod
    def loaded(
        self, schema: Schema, facts: Sequence[Statement], progress: Progress
    ) -> AbstractContextManager[Answering]:
        """Within the block, it has these and no other test data."""


@contextmanager
def as_files(schema: Schema, facts: Sequence[Statement]) -> Iterator[tuple[Path, Path]]:
    """The ontology and the data."""
    with TemporaryDirectory(prefix="winnow-", ignore_cleanup_errors=True) as folder:
        files = Path(folder, "ontology.ttl"), Path(folder, "data.ttl")
        for file, text in zip(files, (schema.triples, triples_text(facts)), strict=True):
            file.write_text(text, encoding="utf-8")
        yield files
