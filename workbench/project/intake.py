"""The files of one import as streams of facts, and what else comes of reading them."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import Self

from workbench.formats import rdf, tables
from workbench.formats.tables import BadRow, Findings, TableOptions
from workbench.logic.expressions import Entity
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.positions import WORKBOOK_UNIT
from workbench.progress import Progress
from workbench.project.missing_terms import MissingTerms
from workbench.project.rejected import RejectedRows
from workbench.project.sources import is_table, stamp
from workbench.store.told import Telling


class Intake:
    """All is by source name. If its block fails, no file of rejected rows is left."""

    def __init__(
        self, files: Mapping[str, Path], options: Mapping[str, TableOptions], names: Names, warn: Callable[[str], None]
    ) -> None:
        self._files, self._options, self._names, self._warn = files, options, names, warn
        self._missing = MissingTerms(names)
        self._bad_rows: dict[str, RejectedRows] = {}
        self.findings = {name: Findings(partial(self._reject, name)) for name in files if is_table(files[name])}
        self.new_terms: list[Entity] = []
        self.rejected: dict[str, Path] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None) -> None:
        for rows in self._bad_rows.values():
            rows.close(withdraw=kind is not None)

    def tellings(self, progress: Progress) -> Iterator[Telling]:
        stamps = {name: stamp(file) for name, file in self._files.items()}
        if self._files:
            progress.start("Importing", sum(file.stat().st_size for file in self._files.values()))
        for name, file in self._files.items():
            options = self._options[name]
            if name in self.findings:
                unit = WORKBOOK_UNIT if tables.is_workbook(file) else "line"
                facts = tables.read_facts(file, self._names, progress, self._warn, options, self.findings[name])
            else:
                unit, facts = "statement", rdf.read_facts(file, progress)
            yield Telling(
                name, unit, self._missing.watching(facts) if options.add_missing_terms else facts, stamps[name]
            )

    def finish(self, directory: Path | None) -> None:
        """After the last fact. With no project `directory`, rejected rows are only warned of."""
        self.new_terms = self._missing.entities(self._warn)
        for name, rows in self._bad_rows.items():
            where = ""
            if directory is not None:
                self.rejected[name] = rows.publish(directory)
                where = f", and listed in {self.rejected[name]}"
            first, skipped = rows.first, f"{counted(rows.count, 'bad row')} {'was' if rows.count == 1 else 'were'}"
            self._warn(f"{skipped} skipped{where}. The first: {first.without_hint()}")

    def to_keep(self) -> dict[str, TableOptions]:
        return {
            name: self.findings[name].to_keep(options) if name in self.findings else TableOptions()
            for name, options in self._options.items()
        }

    def _reject(self, name: str, row: BadRow) -> None:
        if name not in self._bad_rows:
            self._bad_rows[name] = RejectedRows(self._files[name], row)
        self._bad_rows[name].add(row)
