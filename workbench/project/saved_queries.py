"""The files in a project's queries/ folder."""

import os
import re
from collections.abc import Collection, Iterable
from functools import partial
from pathlib import Path
from unicodedata import normalize

from workbench.errors import InputError
from workbench.formats.files import read_text
from workbench.formats.sharing import patiently
from workbench.logic.names import nearest
from workbench.logic.ordering import natural_key
from workbench.project.file_names import namesake, portable
from workbench.project.files import delete, file_errors, write_atomically

FOLDER = "queries"
PIN_FOLDER = "expected"
_SUFFIXES = (".cq", ".rq", ".sparql", ".txt")
_LIKE_A_QUERY = re.compile(r"[{(\n]|<-|:-|←|^\s*(select|ask|construct|describe|prefix)\b", re.IGNORECASE)


class QueryText(str):
    """A query from someone who may not name this computer's files, nor a saved query."""


def saved_queries(directory: Path) -> dict[str, Path]:
    return files_by_name(directory / FOLDER, _SUFFIXES)


def files_by_name(folder: Path, suffixes: Collection[str]) -> dict[str, Path]:
    """With q2 before q10."""
    files = [file for file in folder.glob("*") if file.suffix.lower() in suffixes and file.is_file()]
    files.sort(key=lambda file: natural_key(file.stem))
    # macOS leaves a hidden ._NAME beside each file that it copies to another system's disk.
    return {normalize("NFC", file.stem): file for file in files if not file.name.startswith(".")}


def find_query(query: str | os.PathLike[str], directory: Path) -> tuple[str, str]:
    """The text of a file, of a saved query, or `query` itself; and what to call it in an error."""
    if isinstance(query, QueryText):
        return str(query), "query"
    if not isinstance(query, str) or os.path.isfile(query):  # noqa: PTH113 (Path.is_file raises on a long text)
        return read_text(Path(query)), os.fspath(query)
    saved = {} if "\n" in query else saved_queries(directory)
    if file := saved.get(normalize("NFC", query)):
        return read_text(file), str(file)
    if query.strip() and not _LIKE_A_QUERY.search(query):
        close = nearest(query, saved)
        hint = f'Did you mean "{close}"?' if close else f"The saved queries are {', '.join(saved)}." if saved else None
        raise InputError(f'"{query}" is not a file, a saved query or the text of a query.', hint=hint)
    return query, "query"


def check_name(name: str, others: Iterable[str] = ()) -> str:
    """The name as it is kept. It must do on every system, beside the `others`."""
    name = normalize("NFC", name)
    if not re.fullmatch(r"\w(?:[\w .\-]{0,98}\w)?", name):
        raise InputError(f'"{name}" cannot name a query.', hint="Use letters, digits, spaces, dots and hyphens.")
    if portable(name) != name:
        raise InputError(f'"{name}" cannot name a query: Windows keeps that name for a device.')
    if other := namesake(name, others):
        hint = None if other == name else "Windows and macOS take names that differ only in letter case for one."
        raise InputError(f'There is a query "{other}" already.', hint=hint)
    return name


def save_query(directory: Path, name: str, text: str) -> Path:
    suffix = ".rq" if re.search(r"^\s*(select|ask|construct)\b", text, re.IGNORECASE | re.MULTILINE) else ".cq"
    saved = saved_queries(directory)
    path = saved.get(normalize("NFC", name)) or directory / FOLDER / f"{check_name(name, saved)}{suffix}"
    write_atomically(path, text.rstrip("\n") + "\n")
    return path


def rename_query(directory: Path, name: str, new_name: str) -> None:
    file = (others := saved_queries(directory)).pop(name)
    stem = check_name(new_name, others)
    for each in filter(None, (file, _pin(directory, name))):
        with file_errors(each):
            patiently(partial(each.replace, each.with_stem(stem)))


def delete_query(directory: Path, name: str) -> None:
    for file in filter(None, (saved_queries(directory)[name], _pin(directory, name))):
        delete(file)


def _pin(directory: Path, name: str) -> Path | None:
    return files_by_name(directory / PIN_FOLDER, (".tsv",)).get(name)
