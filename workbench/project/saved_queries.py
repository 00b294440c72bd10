"""The files in a project's queries/ folder."""

import os
import re
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import read_text
from workbench.logic.names import nearest
from workbench.logic.ordering import natural_key
from workbench.project.files import file_errors, write_atomically

FOLDER = "queries"
_SUFFIXES = (".cq", ".rq", ".sparql", ".txt")
_LIKE_A_QUERY = re.compile(r"[{(\n]|<-|:-|←|^\s*(select|ask|construct|describe|prefix)\b", re.IGNORECASE)


def saved_queries(directory: Path) -> dict[str, Path]:
    """By name, with q2 before q10."""
    files = [file for file in (directory / FOLDER).glob("*") if file.suffix.lower() in _SUFFIXES and file.is_file()]
    files.sort(key=lambda file: natural_key(file.stem))
    return {file.stem: file for file in files}


def find_query(query: str | os.PathLike[str], directory: Path) -> tuple[str, str]:
    """The text of a file, of a saved query, or `query` itself; and what to call it in an error."""
    if not isinstance(query, str) or os.path.isfile(query):  # noqa: PTH113 (Path.is_file raises on a long text)
        return read_text(Path(query)), os.fspath(query)
    saved = saved_queries(directory)
    if query in saved:
        return read_text(saved[query]), str(saved[query])
    if query.strip() and not _LIKE_A_QUERY.search(query):
        close = nearest(query, saved)
        hint = f'Did you mean "{close}"?' if close else f"The saved queries are {', '.join(saved)}." if saved else None
        raise InputError(f'"{query}" is not a file, a saved query or the text of a query.', hint=hint)
    return query, "query"


def check_name(name: str) -> str:
    if not re.fullmatch(r"\w(?:[\w .\-]{0,98}\w)?", name):
        raise InputError(f'"{name}" cannot name a query.', hint="Use letters, digits, spaces, dots and hyphens.")
    return name


def save_query(directory: Path, name: str, text: str) -> Path:
    suffix = ".rq" if re.search(r"^\s*(select|ask|construct)\b", text, re.IGNORECASE | re.MULTILINE) else ".cq"
    path = saved_queries(directory).get(name) or directory / FOLDER / f"{check_name(name)}{suffix}"
    write_atomically(path, text.rstrip("\n") + "\n")
    return path


def rename_query(directory: Path, name: str, new_name: str) -> None:
    file = saved_queries(directory)[name]
    with file_errors(file):
        file.rename(file.with_stem(check_name(new_name)))


def delete_query(directory: Path, name: str) -> None:
    with file_errors(file := saved_queries(directory)[name]):
        file.unlink()
