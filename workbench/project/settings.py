"""winnow.toml. Saving keeps the user's comments and any keys that this version does not know."""

import re
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import tomlkit
from tomlkit.exceptions import TOMLKitError

from workbench.errors import InputError
from workbench.formats.files import read_text
from workbench.formats.tables import TableOptions
from workbench.project.file_names import as_found
from workbench.project.files import read_bytes, write_atomically
from workbench.project.locks import changing
from workbench.project.private import private_folder
from workbench.project.saved_options import read_options, write_options

FILE_NAME = "winnow.toml"
FORMAT_VERSION = 1

_T = TypeVar("_T")
_KINDS = {str: "a string", bool: "true or false", int: "a number", list: "a list of tables"}

_MODES = ("virtual", "materialised")


class MappingEntry(NamedTuple):
    db: str  # a file may be relative to the project
    materialised: bool = False


@dataclass(frozen=True)
class Settings:
    ontology: str
    namespace: str | None = None
    unique_names: bool = True
    db: str = "sqlite"
    id: str = ""  # tells this project's store from others on the same server
    sources: Mapping[str, TableOptions] = field(default_factory=dict)
    mappings: Mapping[str, MappingEntry] = field(default_factory=dict)


def read_settings(directory: Path) -> Settings:
    path = directory / FILE_NAME
    if not path.is_file():
        cause = f"This is not a project: it has no {FILE_NAME}." if directory.exists() else "There is no such folder."
        raise InputError(cause, file=str(directory), hint="Make a project with `winnow new`.")
    text = read_text(path)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError):  # the slower parser forgives more, and knows the line
        document = _parse(text, path).unwrap()

    def wrong(key: str, cause: str, hint: str | None = None) -> InputError:
        place = re.search(rf"^[ \t]*{key}\s*=", text, re.MULTILINE)
        return InputError(cause, file=str(path), line=place and text.count("\n", 0, place.start()) + 1, hint=hint)

    def get(table: Any, key: str, kind: type[_T], default: _T | None = None) -> _T:
        value = table.get(key, default) if isinstance(table, dict) else None
        if not isinstance(value, kind):
            raise wrong(key, f'"{key}" is missing.' if value is None else f'"{key}" must be {_KINDS[kind]}.')
        return value

    def mapping(table: Any) -> MappingEntry:
        if (mode := get(table, "mode", str, _MODES[0])) not in _MODES:
            raise wrong(f"mode(?=.*{re.escape(mode)})", '"mode" must be "virtual" or "materialised".')
        return MappingEntry(get(table, "db", str), mode == _MODES[1])

    if (version := get(document, "format", int)) > FORMAT_VERSION:
        cause = f"The project has format {version}, and this Winnow reads up to {FORMAT_VERSION}."
        raise wrong("format", cause, "Upgrade Winnow to open it. Nothing was changed.")
    settings = Settings(
        ontology=as_found(get(document, "ontology", str), directory),
        namespace=get(document, "namespace", str, "") or None,
        unique_names=get(document, "unique_names", bool, True),
        db=get(document, "db", str, "sqlite"),
        id=get(document, "id", str),
        sources={
            as_found(get(source, "path", str), directory): read_options(source, wrong)
            for source in get(document, "sources", list, [])
        },
        mappings={
            as_found(get(table, "path", str), directory): mapping(table)
            for table in get(document, "mappings", list, [])
        },
    )
    # It becomes part of a schema's name.
    if not re.fullmatch(r"[a-z0-9_]{1,40}", settings.id):
        raise wrong("id", '"id" must be 1 to 40 lower-case letters, digits or underscores.')
    return settings


def write_settings(directory: Path, settings: Settings) -> None:
    path = directory / FILE_NAME
    document = _parse(text := read_text(path) if path.exists() else "", path)
    values = {
        "format": FORMAT_VERSION,
        "ontology": settings.ontology,
        "namespace": settings.namespace,
        "unique_names": settings.unique_names,
        "db": settings.db,
        "id": settings.id,
    }
    for key, value in values.items():
        if value is not None and document.get(key) != value:
            document[key] = value
    _write_list(document, "sources", settings.sources, write_options, directory)
    _write_list(document, "mappings", settings.mappings, _write_mapping, directory)
    write_atomically(path, tomlkit.dumps(document).replace("\n", "\r\n" if "\r\n" in text else "\n"))


def _write_list(
    document: tomlkit.TOMLDocument,
    key: str,
    wanted: Mapping[str, _T],
    write: Callable[[Any, _T], None],
    directory: Path,
) -> None:
    entries = document.get(key, tomlkit.aot())
    for index in reversed(range(len(entries))):
        if (name := as_found(str(entries[index]["path"]), directory)) != entries[index]["path"]:
            entries[index]["path"] = name
        if name not in wanted:
            del entries[index]
    listed = {entry["path"] for entry in entries}
    for name in wanted:
        if name not in listed:
            entries.append({"path": name})
    for entry in entries:
        write(entry, wanted[entry["path"]])
    if entries and key not in document:
        document[key] = entries
    elif not entries:
        document.pop(key, None)


def _write_mapping(table: Any, entry: MappingEntry) -> None:
    for key, value in (("db", entry.db), ("mode", _MODES[entry.materialised])):
        if table.get(key) != value:
            table[key] = value


def change_settings(directory: Path, change: Callable[[Settings], Settings]) -> None:
    with changing(private_folder(directory), "settings"):
        write_settings(directory, change(read_settings(directory)))


def list_as(
    directory: Path, sources: Mapping[str, TableOptions | None], mappings: Mapping[str, MappingEntry | None] = {}
) -> Callable[[], None]:
    """List these, or with None no longer. Returns what undoes that, and keeps others' later changes."""
    path = directory / FILE_NAME
    with changing(private_folder(directory), "settings"):
        before, settings = read_bytes(path), read_settings(directory)
        write_settings(directory, _with_lists(settings, sources, mappings))
        after = read_bytes(path)

    def undo() -> None:
        with changing(private_folder(directory), "settings"):
            if before and read_bytes(path) == after:
                write_atomically(path, before)  # with the comments of the entries that were removed
            else:
                earlier = {name: settings.sources.get(name) for name in sources}
                mapped = {name: settings.mappings.get(name) for name in mappings}
                write_settings(directory, _with_lists(read_settings(directory), earlier, mapped))

    return undo


def _with_lists(
    settings: Settings, sources: Mapping[str, TableOptions | None], mappings: Mapping[str, MappingEntry | None]
) -> Settings:
    return replace(settings, sources=_merged(settings.sources, sources), mappings=_merged(settings.mappings, mappings))


def _merged(listed: Mapping[str, _T], changes: Mapping[str, _T | None]) -> dict[str, _T]:
    return {name: entry for name, entry in {**listed, **changes}.items() if entry is not None}


def _parse(text: str, path: Path) -> tomlkit.TOMLDocument:
    try:
        return tomlkit.parse(re.sub(r"\r\n?", "\n", text))
    except TOMLKitError as error:
        cause = re.sub(r" at line \d+ col \d+$", "", str(error))
        raise InputError(f"{cause}.", file=str(path), line=getattr(error, "line", None)) from None
