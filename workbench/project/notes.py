"""What the window remembers of a project, outside git: work that was not saved, and the runs of its queries."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.owl import axioms_from_text, axioms_to_text
from workbench.logic.edits import MAIN, Changes, Edit
from workbench.project.files import file_errors, write_atomically
from workbench.project.folder import STORE_FOLDER, private_folder

_UNSAVED, _HISTORY = "unsaved.json", "history.json"
MAX_RUNS = 500


@dataclass(frozen=True)
class Unsaved:
    edit: Changes
    texts: dict[str, str]  # of editors, each under a key that its owner chose

    def __bool__(self) -> bool:
        return bool(self.edit or self.texts)


def has_unsaved(directory: Path) -> bool:
    return (directory / STORE_FOLDER / _UNSAVED).is_file()


def write_unsaved(directory: Path, unsaved: Unsaved | None) -> None:
    if not unsaved:
        with file_errors(directory):
            (directory / STORE_FOLDER / _UNSAVED).unlink(missing_ok=True)
        return
    imported = {name: _as_text(edit) for name, edit in unsaved.edit.edits.items() if name != MAIN}
    content = {"format": 1, **_as_text(unsaved.edit.of(MAIN)), "imported": imported, "texts": unsaved.texts}
    write_atomically(private_folder(directory) / _UNSAVED, json.dumps(content))


def read_unsaved(directory: Path) -> Unsaved | None:
    """A file that cannot be read is set aside, so that the next one does not replace it."""
    file = directory / STORE_FOLDER / _UNSAVED
    if not file.is_file():
        return None
    with file_errors(file):
        try:
            content = json.loads(file.read_bytes())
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


def write_history(directory: Path, runs: list[Run]) -> None:
    write_atomically(private_folder(directory) / _HISTORY, json.dumps([asdict(run) for run in runs[-MAX_RUNS:]]))
