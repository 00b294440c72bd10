"""The one place that opens users' files."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from workbench.errors import InputError
from workbench.formats.sharing import advice, patiently
from workbench.progress import Progress

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

CHUNK = 1 << 16
# Real files unpack to at most some 50 times their size, and the format allows 1,000.
MAX_GZIP_EXPANSION = 200
_FREE_EXPANSION = 8 << 20

_GZIP_MAGIC = b"\x1f\x8b"
_ASCII = r"<?xml +AGE- \u0041"  # any real encoding of XML reads this as it stands
_XML_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def plain_name(path: Path) -> str:
    """The file's name without a final `.gz`."""
    return path.stem if path.suffix.lower() == ".gz" else path.name


@contextmanager
def open_binary(path: Path, progress: Progress | None = None) -> Iterator[BinaryIO]:
    """The file's bytes as a stream that cannot seek, unpacked if they are gzipped.

    `progress` advances by the bytes read from the disk, and cancelling it makes the next read raise.
    """
    try:
        file = patiently(lambda: path.open("rb"))
    except OSError as error:
        raise _unreadable(path, error) from None
    with file:
        progress = progress or Progress()
        stream = io.BufferedReader(counted := _Counted(file, path, progress), CHUNK)
        packed = stream.peek(2).startswith(_GZIP_MAGIC)
        yield io.BufferedReader(_Unpacked(stream, counted, path, progress), CHUNK) if packed else stream


def is_gzipped(path: Path) -> bool:
    """By its content, or by its name if it has none."""
    try:
        with path.open("rb") as file:
            head = file.read(len(_GZIP_MAGIC))
    except OSError:
        head = b""
    return head == _GZIP_MAGIC if head else path.suffix.lower() == ".gz"


def read_text(path: Path) -> str:
    """The whole of a file in any form of Unicode, with its line ends as they are."""
    with open_binary(path) as stream:
        return "".join(decode(stream, path))


def marked_encoding(head: bytes) -> str | None:
    """The encoding that the first bytes show: by a byte-order mark, or by the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:512:2].count(0), head[1:512:2].count(0)
    if max(even, odd) > max(len(head[:512]) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def decode(stream: BinaryIO, path: Path) -> Iterator[str]:
    """The text piece by piece, in the encoding that it is marked with or that it declares as XML, else in UTF-8."""
    chunk = stream.read(CHUNK)
    encoding = marked_encoding(chunk) or _declared_encoding(chunk, path) or "utf-8"
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    while True:
        state = decoder.getstate()
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeError:
            decoder.setstate(state)
            raise _undecodable(path, encoding, line + _lines_before_failure(decoder, chunk)) from None
        if text:
            yield text
        if not chunk:
            return
        line += text.count("\n")
        chunk = stream.read(CHUNK)


def _declared_encoding(head: bytes, path: Path) -> str | None:
    if not (declaration := _XML_ENCODING.match(head)):
        return None
    name = declaration[1].decode()
    try:
        # Programs often declare UTF-16, the encoding of their strings, and then write UTF-8.
        return name if _ASCII.encode().decode(name, "replace") == _ASCII else None
    except (LookupError, UnicodeError):
        cause = f'The encoding "{name}" is unknown.'
        raise InputError(cause, file=str(path), line=1, hint="Save the file as UTF-8, and declare that.") from None


def _lines_before_failure(decoder: codecs.IncrementalDecoder, chunk: bytes) -> int:
    lines = 0
    for index in range(len(chunk)):
        try:
            lines += decoder.decode(chunk[index : index + 1]).count("\n")
        except UnicodeError:
            break
    return lines


def _undecodable(path: Path, encoding: str, line: int) -> InputError:
    name = encoding.upper().removesuffix("-SIG")
    return InputError(f"This is not {name} text.", file=str(path), line=line, hint="Save the file as UTF-8.")


def _unreadable(path: Path, error: OSError) -> InputError:
    if path.is_dir():
        return InputError("This is a folder, not a file.", file=str(path))
    if isinstance(error, FileNotFoundError):
        cause = "There is no such file."
    else:
        cause = f"The file cannot be read: {error.strerror or error}."
    return InputError(cause, file=str(path), hint=advice(error))


class _Counted(io.RawIOBase):
    def __init__(self, file: io.BufferedReader, path: Path, progress: Progress) -> None:
        self._file, self._path, self._progress = file, path, progress
        self.count = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        try:
            count = self._file.readinto(buffer)
        except OSError as error:
            raise _unreadable(self._path, error) from None
        self.count += count
        self._progress.advance(count)
        return count


class _Unpacked(io.RawIOBase):
    def __init__(self, packed: BinaryIO, counted: _Counted, path: Path, progress: Progress) -> None:
        self._gzip, self._path, self._progress = gzip.GzipFile(fileobj=packed, mode="rb"), path, progress
        self._packed, self._count = counted, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        self._progress.check()  # one read from the disk can unpack to a thousand times its size
        try:
            count = self._gzip.readinto(buffer)
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            damage = "cut off" if isinstance(error, EOFError) else "damaged"
            hint = "Download or compress it again."
            raise InputError(f"The gzip file is {damage}.", file=str(self._path), hint=hint) from None
        self._count += count
        if self._count > max(_FREE_EXPANSION, MAX_GZIP_EXPANSION * self._packed.count):
            cause = f"The gzip file unpacks to more than {MAX_GZIP_EXPANSION} times its size."
            raise InputError(cause, file=str(self._path), hint="If that is as it should be, unpack it first.")
        return count
