"""The databases that a project's mappings read, and which of them this user has named."""

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from workbench.errors import InputError
from workbench.project import trust
from workbench.project.files import is_one_of
from workbench.project.private import STORE_FOLDER
from workbench.project.sources import source_name
from workbench.store.databases import Location
from workbench.store.mapped.opening import locate_source, open_source
from workbench.store.mapped.source import Source


class UntrustedSourceError(InputError):
    def __init__(self, db: str) -> None:
        super().__init__(
            f"The source database {db} is outside the project, and you have not used it with Winnow before.",
            hint="To connect, name it once with --source-db.",
        )
        self.db = db


class SourceDatabases:
    """Each goes by its *address*, which winnow.toml has: `sqlite:FILE`, `duckdb:FILE` or a URL with no password."""

    def __init__(self, directory: Path, store: Callable[[], Location]) -> None:
        self._directory = directory
        self._store = store
        self._named: dict[str, Location] = {}  # since the project was opened, with their passwords
        self._open: dict[str, Source] = {}
        self._replaced: list[Source] = []  # a query may still be reading one
        self._lock = threading.Lock()

    def name(self, db: str) -> str:
        """The user has asked for this one. Returns its address. A file may be relative to the working directory."""
        location = self._checked(locate_source(db))
        address = self._address(location)
        with self._lock:
            known = self._named.get(address)
            if known is None or (known != location and _has_password(location)):
                self._named[address] = location
                self._replaced += filter(None, [self._open.pop(address, None)])
        return address

    def address_of(self, db: str) -> str:
        return self._address(locate_source(db))

    def normal(self, listed: str) -> str:
        """The address of what winnow.toml has, which may have been written by hand."""
        return self._address(locate_source(listed, self._directory))

    def remember(self, address: str) -> None:
        """So that this user need not name it again."""
        trust.trust(_as_trusted(self._named[address]))

    def open(self, listed: str) -> Source:
        """The same object each time. Nothing is connected to yet."""
        address = listed if listed in self._open else self.normal(listed)
        with self._lock:
            if address not in self._open:
                location = self._checked(self._named.get(address) or locate_source(listed, self._directory))
                is_named = address in self._named or trust.is_trusted(_as_trusted(location))
                if not (is_named or ((file := _file(location)) and file.is_relative_to(self._directory))):
                    raise UntrustedSourceError(address)
                self._open[address] = open_source(location, is_trusted=is_named)
            return self._open[address]

    def shown(self, listed: str) -> str:
        """As `--source-db` takes it from any folder, and without a password."""
        with suppress(InputError):
            location = locate_source(listed, self._directory)
            return f"{location.kind}:{file.as_posix()}" if (file := _file(location)) else str(location)
        return "" if "@" in listed or "=" in listed else listed

    def title(self, address: str) -> str:
        location = locate_source(address, self._directory)
        return file.stem if (file := _file(location)) else (location.url and location.url.database) or location.kind

    def file(self, listed: str) -> Path | None:
        with suppress(InputError):
            return _file(locate_source(listed, self._directory))
        return None

    def stamp(self, listed: str) -> list[int]:
        """Of a file. Whether a server's rows have changed cannot be told without reading them."""
        found: list[int] = []
        for suffix in ("", "-wal", ".wal") if (file := self.file(listed)) else ():
            with suppress(OSError):
                if (state := Path(f"{file}{suffix}").stat()).st_size:
                    found += (state.st_size, state.st_mtime_ns)
        return found

    def close(self) -> None:
        for source in (*self._open.values(), *self._replaced):
            source.close()

    def _address(self, location: Location) -> str:
        return f"{location.kind}:{source_name(file, self._directory)}" if (file := _file(location)) else str(location)

    def _checked(self, location: Location) -> Location:
        private, store = self._directory / STORE_FOLDER, _file(self._store())
        if (file := _file(location)) and is_one_of(file, [*private.glob("store.*"), *filter(None, [store])]):
            raise InputError("This is the project's own store, and cannot be a source.", file=str(file))
        return location


def _file(location: Location) -> Path | None:
    return None if location.is_server or location.url is None else Path(str(location.url.database))


def _has_password(location: Location) -> bool:
    return location.url is not None and (location.url.password is not None or "password" in location.url.query)


def _as_trusted(location: Location) -> str:
    """Leave to read a database is no leave to keep a store in it."""
    return f"source {location}"
