"""From a table's bytes to its text."""

import codecs
import io
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import BinaryIO

from workbench.formats.files import CHUNK, marked_encoding
from workbench.formats.tables.encodings import code_page, is_utf8, title
from workbench.formats.tables.source import Source, cite

MAX_LINE_CHARACTERS = 10_000_000

_WORKBOOK_MAGIC = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NOT_A_TABLE = "This is an old XLS workbook, a workbook with a password, or a gzipped archive."


def read_blocks(stream: BinaryIO, source: Source) -> Iterator[str]:
    """The text in blocks of whole lines, each line ending in a line feed."""
    line, rest = 1, ""
    try:
        for piece in _decoded(stream, source):
            if "\0" in piece:
                cause = "The file has a NUL character, so it is damaged or is not text."
                raise source.error(cause, line + piece.count("\n", 0, piece.index("\0")))
            # Joining files leaves their byte-order marks in the middle.
            start, end, tail = piece.replace("\ufeff", "").rpartition("\n")
            if end:
                yield rest + start + end
                line, rest = line + start.count("\n") + 1, ""
            if len(rest := rest + tail) > MAX_LINE_CHARACTERS:
                raise source.error(f"The line is longer than the limit of {MAX_LINE_CHARACTERS:,} characters.", line)
    except _UndecodableError as error:
        hint = "The file may be damaged, or mix encodings. Save it as UTF-8."
        hint = "Choose another encoding, or let it be detected." if source.options.encoding else hint
        raise source.error(f"This is not {title(error.encoding)} text.", line, hint=hint) from None
    if rest := rest.removesuffix("\x1a"):  # the end-of-file mark of DOS
        yield rest + "\n"


class _UndecodableError(Exception):
    def __init__(self, encoding: str) -> None:
        self.encoding = encoding


def _decoded(stream: BinaryIO, source: Source) -> Iterator[str]:
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    decoders: dict[str, codecs.IncrementalDecoder] = {}
    for encoding, chunk in _chunks_with_encoding(stream, source):
        decoder = decoders.setdefault(encoding, codecs.getincrementaldecoder(encoding)())
        state = decoder.getstate()
        try:
            yield newlines.decode(decoder.decode(chunk, final=not chunk), final=not chunk)
        except UnicodeError:
            decoder.setstate(state)
            yield newlines.decode(_readable_start(decoder, chunk), final=True)
            raise _UndecodableError(encoding) from None


def _readable_start(decoder: codecs.IncrementalDecoder, chunk: bytes) -> str:
    characters = []
    for index in range(len(chunk)):
        try:
            characters.append(decoder.decode(chunk[index : index + 1]))
        except UnicodeError:
            break
    return "".join(characters)


def _chunks_with_encoding(stream: BinaryIO, source: Source) -> Iterator[tuple[str, bytes]]:
    """The last chunk is empty. An unmarked file is ASCII until its first other byte, however late that comes."""
    chunks = iter(partial(stream.read, CHUNK), b"")
    head = next(chunks, b"")
    if head.startswith(_WORKBOOK_MAGIC):
        raise source.error(_NOT_A_TABLE, hint="Save it as XLSX with no password, or save each sheet as CSV.")
    encoding = _known_encoding(head, source.options.encoding)
    _note(encoding or "utf-8", source)
    for chunk in chain([head], chunks):
        if encoding is None and not chunk.isascii():
            chunk += next(chunks, b"")  # so that there is enough to judge by
            encoding = _guess(chunk, source)
            _note(encoding, source)
        yield encoding or "ascii", chunk
    yield encoding or "ascii", b""


def _known_encoding(head: bytes, chosen: str | None) -> str | None:
    marked = marked_encoding(head)
    if chosen is None:
        return marked
    name = codecs.lookup(chosen).name
    if name in ("utf-16", "utf-32"):  # these leave the byte order to the file
        return marked if marked and marked.startswith(name) else f"{name}-le"
    return name


def _note(encoding: str, source: Source) -> None:
    source.detected = replace(source.detected, encoding=source.options.encoding or encoding.removesuffix("-sig"))


def _guess(sample: bytes, source: Source) -> str:
    if len(sample) > CHUNK and (whole_lines := sample.rpartition(b"\n")[0]) and not whole_lines.isascii():
        sample = whole_lines  # the cut may have split a character
    if b"\0" in sample:
        return "latin-1"  # it takes any byte, so that the NUL is what is reported
    if is_utf8(sample):
        return "utf-8"
    page = code_page(sample)
    example = next(line for line in sample.splitlines() if not line.isascii()).decode(page, "replace")
    source.warn(
        f"The file is not UTF-8. It was read as {title(page)}; if {cite(example)} looks wrong, save it as UTF-8."
    )
    return page
