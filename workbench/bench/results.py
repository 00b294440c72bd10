"""`Benchmark`: the results for scripts, and as files."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from workbench.bench.chart import Chart
from workbench.bench.experiments import PARAMETERS, PROJECT
from workbench.bench.growth import Growth, growth
from workbench.bench.records import Records, Sizes
from workbench.bench.tables import TABLES, disagreements, remarks, verdict
from workbench.errors import InputError
from workbench.formats.results import spreadsheet_safe
from workbench.project.calls.arguments import PathLike
from workbench.project.files import must_be_none_of, write_together

# Scripts rely on these. Add columns at the end, and rename none.
COLUMNS = {
    "times": (*PARAMETERS, "db", "strategy", "query", "seconds", "answers", "digest", "agree", "outcome", "problem"),
    "sizes": (*PARAMETERS, "db", *Sizes._fields, "load_seconds", "completion_seconds", "peak_bytes", "problem"),
    "matches": (*PARAMETERS, "query", "genuine", "spurious", "problem"),
    "growth": Growth._fields,
}


class Benchmark:
    """What `benchmark` has measured. `str()` of it is the report."""

    def __init__(self, records: Records, protected: Sequence[Path]) -> None:
        self.records = records  # not public
        self._protected = protected  # the files of the project that was measured

    @property
    def agree(self) -> bool:
        """Whether no two strategies or databases gave different answers."""
        return not any(disagreements(self.records))

    @property
    def notes(self) -> list[str]:
        """Each disagreement, and why a figure is missing or needs care."""
        return [*disagreements(self.records), *remarks(self.records)]

    def rows(self, table: str = "times") -> list[dict[str, Any]]:
        """Those of "times", "sizes", "matches" or "growth", as in the CSV files. What is missing is None."""
        if table not in COLUMNS:
            raise InputError(f'There is no table "{table}".', hint=f"Choose one of {', '.join(COLUMNS)}.")
        return [
            {column: None if (cell := row.get(column)) == "" else cell for column in COLUMNS[table]}
            for row in self._rows(table)
        ]

    def export(self, directory: PathLike) -> list[Path]:
        """Write each table as CSV and the chart as SVG, named after the experiment. Returns the files."""
        return self.write(Path(directory), self.files())

    def __str__(self) -> str:
        return "\n\n".join([self.tables(), "\n".join([*self.notes, verdict(self.records)])])

    def __repr__(self) -> str:
        return f"<Benchmark {self.records.setup.experiment}: {self.records.setup}>"

    # The rest is not public.

    def tables(self) -> str:
        tables = (make(self.records) for make in TABLES.values())
        return "\n\n".join([str(self.records.setup), *(str(table) for table in tables if table.rows)])

    def csv(self, table: str) -> str:
        writer = csv.writer(out := io.StringIO())
        writer.writerow(COLUMNS[table])
        writer.writerows(map(_cell, row.values()) for row in self.rows(table))
        return out.getvalue()

    def files(self) -> dict[str, bytes]:
        name = self.records.setup.experiment
        tables = [table for table in COLUMNS if (name, table) != (PROJECT, "growth")]
        files = {f"{name}-{table}.csv": self.csv(table) for table in tables}
        files[f"{name}.svg"] = Chart(self.records).svg()
        return {name: text.encode() for name, text in files.items()}

    def check_place(self, directory: Path, names: Iterable[str]) -> None:
        if directory.exists() and not directory.is_dir():
            raise InputError("This is not a folder.", file=str(directory), hint="Name a folder for the results.")
        for name in names:
            must_be_none_of(directory / name, self._protected)

    def write(self, directory: Path, files: Mapping[str, bytes]) -> list[Path]:
        self.check_place(directory, files)
        write_together({directory / name: content for name, content in files.items()})
        return [directory / name for name in files]

    def _rows(self, table: str) -> Iterator[dict[str, Any]]:
        records, parameters = self.records, self.records.setup.parameters
        if table == "times":
            yield from (
                parameters(t.value) | vars(t) | {"agree": records.agrees(t.value, t.query)} for t in records.timings
            )
        elif table == "sizes":
            yield from (
                parameters(d.value) | vars(d) | (d.sizes._asdict() if d.sizes else {}) for d in records.data_sets
            )
        elif table == "matches":
            yield from (parameters(count.value) | vars(count) for count in records.matches)
        else:
            yield from (each._asdict() for each in growth(records))


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    return spreadsheet_safe(value) if isinstance(value, str) else f"{value:.6g}" if isinstance(value, float) else value
