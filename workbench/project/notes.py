"""What the window remembers of a project, outside git: work that was not saved, and the runs of its queries."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.owl import axioms_from_text, axioms_to_text
from workbench.logic.edits import MAIN, Changes, Edit
from workbench.project.files import delete, file_errors, read_bytes, write_atomically
from workbench.project.locks import changing
from workbench.project.private import STORE_FOLDER, private_folder

_HISTORY = "history.json"
MAX_RUNS = 500


@dataclass(frozen=True)
class Unsaved:
    edit: Changes
    texts: dict[str, str]  # of editors, each under a key that its owner chose

    def __bool__(self) -> bool:
        return bool(self.edit or self.texts)


def _unsaved_file(directory: Path, seat: int) -> Path:
    return directory / STORE_FOLDER / ("unsaved.json" if seat == 1 else f"unsaved-{seat}.json")


def has_unsaved(directory: Path, seat: int = 1) -> bool:
    with suppress(OSError):
        return _unsaved_file(directory, seat).is_file()
    return False


def write_unsaved(directory: Path, unsaved: Unsaved | None, seat: int = 1) -> None:
    if not unsaved:
        delete(_unsaved_file(directory, seat))
        return
    imported = {name: _as_text(edit) for name, edit in unsaved.edit.edits.items() if name != MAIN}
    content = {"format": 1, **_as_text(unsaved.edit.of(MAIN)), "imported": imported, "texts": unsaved.texts}
    private_folder(directory)
    write_atomically(_unsaved_file(directory, seat), json.dumps(content))


def read_unsaved(directory: Path, seat: int = 1) -> Unsaved | None:
    """A file that cannot be read is set aside, so that the next one does not replace it."""
    file = _unsaved_file(directory, seat)
    if not file.is_file():
        return None
    with file_errors(file):
        try:
            content = json.loads(read_bytes(file) or b"")
            texts = {MAIN: content, **content.get("imported", {})}
            edit = Changes({name: _from_text(text) for name, text in texts.items()})
            return Unsaved(edit, {str(key): str(text) for key, text in content["texts"].items()})
        except (ValueError, KeyError, TypeError, AttributeError, InputError):
            kept = file.replace(file.with_suffix(".damaged"))
    raise InputError("Work that was not saved could not be recovered from this file.", file=str(kept))


def _as_text(edit: Edit) -> dict[str, str]:
    return {"added": axioms_to_text(edit.added), "removed": axioms_to_text(edit.removed)}


def _from_text(text: dict[str, str]) -> Edit:
    return Edit(axioms_from_text(text["added"]), axioms_from_text(text["removed"]))


@dataclass(frozen=True)
class Run:
    query: str  # its name
    text: str
    time: float
    strategy: str
    seconds: float
    answers: int


def read_history(directory: Path) -> list[Run]:
    """Oldest first. A history that cannot be read is not worth a message."""
    with suppress(OSError, ValueError, TypeError):
        return [Run(**run) for run in json.loads((directory / STORE_FOLDER / _HISTORY).read_bytes())]
    return []


def add_to_history(directory: Path, run: Run) -> None:
    with changing(folder := private_folder(directory), "history"):
        runs = [*read_history(directory), run][-MAX_RUNS:]
        write_atomically(folder / _HISTORY, json.dumps([asdict(each) for each in runs]))
