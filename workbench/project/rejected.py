"""The rows that an import has skipped, in a file that a spreadsheet can safely open."""

import csv
import hashlib
import re
import shutil
import tempfile
from contextlib import suppress
from itertools import count
from pathlib import Path

from workbench.errors import InputError, WinnowError
from workbench.formats.files import plain_name
from workbench.formats.results import spreadsheet_safe
from workbench.formats.tables import BadRow
from workbench.project.file_names import is_taken, portable
from workbench.project.files import delete, file_errors

FOLDER = "rejected"

_NAME = re.compile(r".*\.rejected(?:-[0-9]+)?\.csv")
_MAX_STEM = 50  # in characters of up to four bytes: a name may have 255


def holds_rejected_rows(file: Path) -> bool:
    return _NAME.fullmatch(file.name) is not None


class RejectedRows:
    """Those of one file. They wait in a temporary one until the import has succeeded."""

    def __init__(self, source: Path, first: BadRow) -> None:
        self.first = first.error
        self.count = 0
        self._stem = portable(Path(plain_name(source)).stem[:_MAX_STEM])
        self._waiting = tempfile.TemporaryFile()  # noqa: SIM115
        self._waiting.write("\ufeff".encode())  # without it, Excel takes the file for a legacy code page
        # Whoever has files with semicolons has a spreadsheet that splits at them.
        self._writer = csv.writer(self, delimiter=";" if first.separator == ";" else ",")
        self._sheet: str | None = None
        self._made: Path | None = None

    def write(self, text: str) -> None:
        self._waiting.write(text.encode(errors="replace"))

    def add(self, row: BadRow) -> None:
        error = row.error
        if not self.count or row.sheet != self._sheet:
            self._write_row(["sheet"] * (row.sheet is not None) + [error.unit, "column", "problem", *row.header])
        place = [] if row.sheet is None else [row.sheet]
        self._write_row([*place, str(error.line or ""), str(error.column or ""), error.cause, *row.cells])
        self.count, self._sheet = self.count + 1, row.sheet

    def publish(self, directory: Path) -> Path:
        """Under a name that is free, unless an earlier import has left just these rows."""
        self._waiting.seek(0)
        digest = hashlib.file_digest(self._waiting, "sha256").digest()
        self._waiting.seek(0)
        with file_errors(folder := directory / FOLDER):
            if folder.exists() and not folder.is_dir():
                raise InputError("This file is in the way of the folder for rejected rows.", file=str(folder))
            folder.mkdir(exist_ok=True)
            for number in count(1):
                file = folder / f"{self._stem}.rejected{f'-{number}' * (number > 1)}.csv"
                if not is_taken(file):
                    with suppress(FileExistsError), file.open("xb") as out:
                        self._made = file
                        shutil.copyfileobj(self._waiting, out)
                        break
                with suppress(OSError):  # a spreadsheet may have it open
                    if file.is_file() and hashlib.sha256(file.read_bytes()).digest() == digest:
                        break
        return file

    def close(self, *, withdraw: bool) -> None:
        self._waiting.close()
        if withdraw and self._made:
            with suppress(WinnowError):  # why the import failed matters more
                delete(self._made)

    def _write_row(self, cells: list[str]) -> None:
        self._writer.writerow(map(spreadsheet_safe, cells))
