"""Telling a mapping file's syntax from its content."""

import re
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import plain_name, read_text
from workbench.formats.mappings.obda_reader import SECTION, parse_obda
from workbench.formats.mappings.r2rml_reader import parse_r2rml
from workbench.formats.syntax import Syntax, document_of
from workbench.logic.mappings import Mapping
from workbench.logic.possessive import possessive

_OBDA = possessive(rf"(?:\s++|;[^\n]*+)*+(?:{SECTION.pattern}|mappingId\s)")
_HINT = "Winnow reads R2RML and Ontop's .obda."


def read_mapping(path: Path) -> Mapping:
    return parse_mapping(read_text(path), str(path))


def parse_mapping(text: str, file: str) -> Mapping:
    """`file` is for messages. A mapping means the same whichever line ends it was saved with."""
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:  # a driver may take it for the end of the SQL
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("This is a NUL character, which no mapping has.", file=file or None, line=line, hint=_HINT)
    if _OBDA.match(text):
        return parse_obda(text, file)
    if re.match(r"\s*<[?!O]", text) and re.search(r"<OBDA[\s>]", text):
        hint = "Winnow reads R2RML, and the .obda syntax that has a [MappingDeclaration]."
        raise InputError("This is the XML syntax of early Ontop, which is not supported.", file=file or None, hint=hint)
    syntax = document_of(Path(file), iter([text])).syntax
    if syntax not in (Syntax.TURTLE, Syntax.N_QUADS, Syntax.RDF_XML):
        what = "XML" if syntax is Syntax.OTHER_XML else syntax.value
        raise InputError(f"The file is no mapping: it is {what}.", file=file or None, hint=_HINT)
    if re.search(r"^mappings:\s*$", text, re.MULTILINE) and "r2rml#" not in text:
        raise InputError("This is YARRRML, a syntax of RML, which is not supported.", file=file or None, hint=_HINT)
    is_named_obda = plain_name(Path(file)).lower().endswith(".obda")
    if "r2rml#" not in text and (is_named_obda or "[MappingDeclaration]" in text):
        return parse_obda(text, file)  # for its account of the first line
    return parse_r2rml(text, file, syntax is Syntax.RDF_XML)
