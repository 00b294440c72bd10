"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from workbench.errors import InputError, UnfinishedError


@contextmanager
def file_errors(path: Path) -> Iterator[None]:
    """Turn the system's refusal to touch `path` into a message."""
    try:
        yield
    except (PermissionError, FileNotFoundError, FileExistsError, NotADirectoryError, IsADirectoryError) as error:
        raise InputError(f"{error.strerror}.", file=str(error.filename or path)) from error
    except OSError as error:
        raise UnfinishedError(f"{error.filename or path}: {error.strerror}.") from error


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only if the block ends well."""
    path = path.resolve()  # a link stays a link
    temporary = path.with_name(f".{path.name}.{secrets.token_hex(4)}.tmp")
    with file_errors(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield temporary
            with temporary.open("ab") as file:
                os.fsync(file.fileno())
            if path.exists():
                shutil.copymode(path, temporary)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)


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
