"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from workbench.errors import InputError, UnfinishedError, WinnowError
from workbench.formats.sharing import advice, patiently

_USERS_TO_MEND = (PermissionError, FileNotFoundError, FileExistsError, NotADirectoryError, IsADirectoryError)


@contextmanager
def file_errors(path: Path) -> Iterator[None]:
    """Turn the system's refusal to touch `path` into a message."""
    try:
        yield
    except OSError as error:
        file = str(error.filename if error.filename and not _is_temporary(str(error.filename)) else path)
        cause = f"{(error.strerror or str(error)).rstrip('.')}."
        if isinstance(error, _USERS_TO_MEND):
            raise InputError(cause, file=file, hint=advice(error)) from error
        raise UnfinishedError(f"{file}: {cause}") from error


def _is_temporary(file: str) -> bool:
    return Path(file).name.startswith(".") and file.endswith(".tmp")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only if the block ends well."""
    path = path.resolve()  # a link stays a link
    temporary = path.with_name(f".{path.name[:20]}.{secrets.token_hex(4)}.tmp")  # short, since paths have a limit
    with file_errors(path):
        _must_not_be_read_only(path)
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield temporary
            with patiently(lambda: temporary.open("ab")) as file:
                os.fsync(file.fileno())
            with suppress(OSError):  # it may be new, or on a disk that has no modes
                shutil.copymode(path, temporary)
            patiently(lambda: temporary.replace(path))
        finally:
            with suppress(OSError):
                patiently(temporary.unlink)


def delete(path: Path) -> None:
    with file_errors(path):
        _must_not_be_read_only(path)
        patiently(lambda: path.unlink(missing_ok=True))


def _must_not_be_read_only(path: Path) -> None:
    """Windows would refuse, and the other systems would take no notice."""
    if path.is_file() and not path.stat().st_mode & 0o222:
        raise InputError("The file is read-only.", file=str(path), hint="Allow writing to it, and try again.")


def read_bytes(path: Path) -> bytes | None:
    """None if there is no such file."""
    with file_errors(path), suppress(FileNotFoundError, NotADirectoryError):
        return patiently(path.read_bytes)
    return None


def is_one_of(path: Path, files: Iterable[Path]) -> bool:
    """Under whatever name, and whether or not it is there yet."""
    real = os.path.realpath(path)
    for file in files:
        with suppress(OSError):
            if os.path.realpath(file) == real or file.samefile(path):
                return True
    return False


def must_be_none_of(path: Path, own: Iterable[Path]) -> None:
    """For a file that is about to be exported to."""
    if is_one_of(path, own):
        raise InputError("This is one of the project's own files.", file=str(path), hint="Export to another one.")
    with file_errors(path):
        if path.exists() and not path.is_file():
            raise InputError("This is there already, and is no ordinary file.", file=str(path))


def write_atomically(path: Path, content: str | bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(content.encode() if isinstance(content, str) else content)


def write_together(contents: Mapping[Path, bytes | None]) -> None:
    """All or none, even if the last turns out to be open in another program. None deletes a file."""
    before = {path: read_bytes(path) for path in contents}
    try:
        _put({path: content for path, content in contents.items() if content != before[path]})
    except WinnowError:
        for path, content in before.items():
            with suppress(WinnowError):
                if read_bytes(path) != content:
                    _put({path: content})
        raise


def _put(contents: Mapping[Path, bytes | None]) -> None:
    with ExitStack() as stack:
        for path, content in contents.items():
            if content is not None:
                stack.enter_context(replacing(path)).write_bytes(content)
    for path, content in contents.items():
        if content is None:
            delete(path)
