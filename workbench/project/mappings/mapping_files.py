"""Writing mapping files."""

import gzip
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.mappings import mapping_text, syntax_of
from workbench.logic.mappings import Mapping
from workbench.project.file_names import is_taken
from workbench.project.files import file_errors

MAPPINGS_FOLDER = "mappings"


def mapping_bytes(mapping: Mapping, file: Path) -> bytes:
    """In the syntax that the file's name asks for."""
    return text_bytes(mapping_text(mapping, syntax_of(file)), file)


def text_bytes(text: str, file: Path) -> bytes:
    """Packed, if the file's name asks for it."""
    content = text.encode()
    return gzip.compress(content, mtime=0) if file.suffix.lower() == ".gz" else content


def write_new(mapping: Mapping, file: Path) -> None:
    content = mapping_bytes(mapping, file)
    if is_taken(file):
        raise InputError("This file is there already.", file=str(file), hint="Choose another name.")
    with file_errors(file):
        file.parent.mkdir(parents=True, exist_ok=True)
        output = file.open("xb")
        try:
            with output:
                output.write(content)
        except BaseException:
            file.unlink()
            raise
