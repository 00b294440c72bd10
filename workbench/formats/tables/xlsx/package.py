"""The zip archive of a workbook, and the XML of its parts, within limits."""

import posixpath
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn, TypeAlias
from xml.parsers import expat

from workbench.errors import InputError
from workbench.formats.files import CHUNK
from workbench.progress import Progress

MAX_EXPANSION = 200  # real sheets unpack to 5 to 30 times their size
FREE_BYTES = 10_000_000  # a part this small may expand by any factor
MAX_INDEX_BYTES = 50_000_000  # of the list of sheets and of the styles, which are kept in memory
MAX_DEPTH = 100
MAX_TAG_BYTES = 1_000_000

Attributes: TypeAlias = dict[str, str]

# What zipfile, zlib and expat raise on a damaged file.
_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, expat.ExpatError, EOFError, OSError, RuntimeError)
_BAD_NUMBERS = (ValueError, LookupError, ArithmeticError)


class Package:
    def __init__(self, path: Path) -> None:
        self._file = str(path)
        with self._refusing_damage():
            self.size = path.stat().st_size
            self._zip = zipfile.ZipFile(path)
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in self._zip.infolist()}
        if sum(part.file_size for part in self._zip.infolist()) > max(FREE_BYTES, MAX_EXPANSION * self.size):
            self.close()
            self.refuse(f"The workbook unpacks to more than the limit of {MAX_EXPANSION} times its size.")

    def close(self) -> None:
        self._zip.close()

    def has(self, name: str) -> bool:
        return name.lower() in self._parts

    def unpacked_size(self, name: str) -> int:
        return self._part(name).file_size

    def refuse(self, cause: str) -> NoReturn:
        raise InputError(cause, file=self._file, hint="Save each sheet as CSV, or save the workbook again as XLSX.")

    def relations(self, name: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that this one refers to, by id."""
        folder, base = posixpath.split(name)
        listing = posixpath.join(folder, "_rels", f"{base}.rels")
        found = {}
        for _, _, link in self.elements(listing, "Relationship") if self.has(listing) else ():
            target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
            found[link.get("Id", "")] = link.get("Type", "").rpartition("/")[2], target
        return found

    def elements(self, name: str, *tags: str) -> Iterator[tuple[str, str, Attributes]]:
        """The parent's tag, the tag and the attributes of each element with one of these tags."""
        if self.unpacked_size(name) > MAX_INDEX_BYTES:
            self.refuse(f"The part {name} of the workbook is larger than the limit of {MAX_INDEX_BYTES:,} bytes.")
        found: list[tuple[str, str, Attributes]] = []
        path = [""]

        def start(tag: str, attributes: Attributes) -> None:
            if tag in tags:
                found.append((path[-1], tag, attributes))
            path.append(tag)

        for _ in self.parse(name, Progress(), start, lambda _: path.pop()):
            yield from found
            found.clear()

    def parse(
        self,
        name: str,
        progress: Progress,
        start: Callable[[str, Attributes], object],
        end: Callable[[str], object],
        text: Callable[[str], object] | None = None,
    ) -> Iterator[None]:
        """Calls the handlers, with tags that have no prefix, and yields after each piece of the part."""
        depth = 0

        def started(tag: str, attributes: Attributes) -> None:
            nonlocal depth
            if (depth := depth + 1) > MAX_DEPTH:
                self.refuse(f"The workbook's XML is nested deeper than the limit of {MAX_DEPTH}.")
            start(tag.partition(":")[2] if ":" in tag else tag, attributes)

        def ended(tag: str) -> None:
            nonlocal depth
            depth -= 1
            end(tag.partition(":")[2] if ":" in tag else tag)

        parser, part, fed = expat.ParserCreate(), self._part(name), 0
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = started, ended, text
        parser.StartDoctypeDeclHandler = lambda *_: self.refuse("The workbook's XML has a DOCTYPE, which none may.")
        with self._refusing_damage(), self._zip.open(part) as stream:
            while chunk := stream.read(CHUNK):
                parser.Parse(chunk, False)
                fed += len(chunk)
                if (fed - parser.CurrentByteIndex) % 2**32 > MAX_TAG_BYTES:  # the index has 32 bits on Windows
                    self.refuse(f"A tag in the workbook's XML is longer than the limit of {MAX_TAG_BYTES:,} bytes.")
                progress.advance(len(chunk) * part.compress_size // part.file_size)
                yield
            parser.Parse(b"", True)
        yield

    def _part(self, name: str) -> zipfile.ZipInfo:
        if (part := self._parts.get(name.lower())) is None:
            self.refuse(f"The workbook is damaged: it lacks the part {name}.")
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others unpack without a bound
            self.refuse("The workbook is packed in a way that XLSX does not allow.")
        return part

    @contextmanager
    def _refusing_damage(self) -> Iterator[None]:
        try:
            yield
        except PermissionError as error:
            raise InputError(f"The file cannot be read: {error.strerror}.", file=self._file) from None
        except (*_DAMAGE, *_BAD_NUMBERS):
            self.refuse("The workbook is damaged or cut off.")
