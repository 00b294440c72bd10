"""The options of an import while they are being chosen, table by table."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from workbench.formats.tables import DETECT, TableOptions, same_heading, sheet_names
from workbench.project.sources import is_table


class ImportDraft:
    """A table is a file with the name of a sheet, or with None. Making a draft opens each workbook."""

    def __init__(self, saved: Mapping[Path, TableOptions]) -> None:
        self.sheets = {file: sheet_names(file) if is_table(file) else {} for file in saved}
        self._options: dict[tuple[Path, str | None], TableOptions] = {}
        self._left_out: set[tuple[Path, str | None]] = set()
        for file, options in saved.items():
            if not self.sheets[file]:
                self._options[file, None] = replace(options, skip_bad_rows=False)
            for sheet, is_visible in self.sheets[file].items():
                self._options[file, sheet] = options.of_sheet(sheet)
                if not (is_visible if options.sheets is None else same_heading(sheet, options.sheets)):
                    self._left_out.add((file, sheet))

    @property
    def tables(self) -> list[tuple[Path, str | None]]:
        return list(self._options)

    @property
    def is_empty(self) -> bool:
        return len(self._left_out) == len(self._options)

    def of(self, file: Path, sheet: str | None) -> TableOptions:
        return self._options[file, sheet]

    def change(self, file: Path, sheet: str | None, options: TableOptions) -> None:
        self._options[file, sheet] = options

    def includes(self, file: Path, sheet: str | None) -> bool:
        return (file, sheet) not in self._left_out

    def include(self, file: Path, sheet: str | None, is_included: bool) -> None:
        (self._left_out.discard if is_included else self._left_out.add)((file, sheet))

    def to_preview(self, file: Path, sheet: str | None, add_missing_terms: bool) -> TableOptions:
        sheets = None if sheet is None else [sheet]
        return replace(self.of(file, sheet), sheets=sheets, add_missing_terms=add_missing_terms, afresh=True)

    def options(self, skip_bad_rows: bool, add_missing_terms: bool) -> dict[Path, TableOptions]:
        """For each file that has something to import."""
        return {
            file: replace(options, skip_bad_rows=skip_bad_rows, add_missing_terms=add_missing_terms, afresh=True)
            for file in self.sheets
            if (options := self._of_file(file))
        }

    def _of_file(self, file: Path) -> TableOptions | None:
        if not (sheets := self.sheets[file]):
            return self.of(file, None)
        if not (chosen := [sheet for sheet in sheets if self.includes(file, sheet)]):
            return None
        is_usual = chosen == [sheet for sheet, is_visible in sheets.items() if is_visible]  # so new sheets count too
        by_sheet = {sheet: self.of(file, sheet) for sheet in sheets if self.of(file, sheet) != DETECT}
        return TableOptions(sheets=None if is_usual else chosen, by_sheet=by_sheet or None)
