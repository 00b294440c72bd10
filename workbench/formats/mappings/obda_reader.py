"""Ontop's .obda files. No message quotes a line that is not understood: it might hold a password."""

import re
from dataclasses import dataclass, field, replace
from textwrap import dedent

from workbench.errors import InputError
from workbench.formats.iris import ABSOLUTE
from workbench.formats.mappings.naming import distinct
from workbench.formats.mappings.sql_text import QualifiedColumns, multiline_quotes
from workbench.formats.mappings.target_reader import PREFIX, TargetReader
from workbench.logic.mappings import Assertion, LogicalTable, Mapping, TermMap

INDENT = "\t\t\t"  # of a value's later lines
SECTION = re.compile(r"\s*\[\s*((?i:Prefix|Source|Mapping|Class|ObjectProperty|DataProperty))(?i:Declaration)\s*\]")
_OPENING = re.compile(r"\s*(@collection)?\s*(\[\[)?\s*(\]\])?\s*")
_BASE = re.compile(r";\s*@base\s+<([^<>\s]+)>\s*")  # a comment to Ontop, whose files have no base
_DECLARATION = re.compile(rf"\s*({PREFIX}):\s+<?({ABSOLUTE.pattern})>?\s*")
_LABEL = re.compile(r"(\s*)(mappingId|target|source)(?:\s+|\Z)", re.IGNORECASE)
_LABELS = {"mappingid": "mappingId", "target": "target", "source": "source"}


@dataclass
class _Block:
    """A value's lines keep their place in the file: a label gives way to spaces, and a comment to an empty line."""

    line: int
    indent: int  # of its labels
    values: dict[str, tuple[int, list[str]]] = field(default_factory=dict)
    last: str = ""

    def text(self, label: str) -> str:
        return "\n".join(self.values[label][1]) if label in self.values else ""


def parse_obda(text: str, file: str) -> Mapping:
    """The text has only line feeds between its lines."""
    return _Reader(file).mapping(text.split("\n"))


def source_text(lines: list[str]) -> str:
    """The SQL of a source with these lines. Ontop trims each, which matters only inside quotes."""
    first, *rest = [line.rstrip() for line in lines if line.strip()] or [""]
    if rest and multiline_quotes("\n".join(lines)):
        rest = [line.lstrip() for line in rest]
    elif all(line.startswith(INDENT) for line in rest):
        rest = [line.removeprefix(INDENT) for line in rest]
    else:
        rest = dedent("\n".join(rest)).split("\n")
    return "\n".join([first.lstrip(), *rest])


def _comment_hint(line: str) -> str | None:
    return "A comment starts with a semicolon." if line.lstrip().startswith(("#", "//", "--")) else None


class _Reader:
    def __init__(self, file: str) -> None:
        self._file = file
        self._prefixes: dict[str, str] = {}
        self._blocks: list[_Block] = []
        self._warnings: list[str] = []
        self._base: str | None = None
        self._section = ""
        self._block: _Block | None = None
        self._after_gap = False

    def mapping(self, lines: list[str]) -> Mapping:
        for number, line in enumerate(lines, 1):
            if (content := line.strip()) and content[0] != ";":
                self._read(number, line)
                self._after_gap = False
                continue
            self._after_gap |= not content
            if self._block:
                self._block.values[self._block.last][1].append("")
            elif base := _BASE.fullmatch(content):
                self._base = base[1]
        if self._section == "mapping":
            raise self._error("The mappings are not closed with ]].", len(lines), "The file may have been cut off.")
        assertions = [self._assertion(block) for block in self._blocks]
        for place, name in enumerate(distinct([each.id for each in assertions])):
            if name != (own := assertions[place]).id:
                self._warn(f'An earlier mapping is called "{own.id}" too, so this one is "{name}".', own.line)
                assertions[place] = replace(own, id=name)
        return Mapping(tuple(assertions), self._prefixes, self._base, self._file, tuple(self._warnings))

    def _read(self, number: int, line: str) -> None:
        if self._section == "mapping":
            self._in_mappings(number, line)
        elif header := SECTION.match(line):
            self._open(number, header[1].lower(), line[header.end() :])
        elif self._section == "prefix":
            self._declare(number, line)
        elif not self._section or _LABEL.match(line):
            raise self._error("Expected [PrefixDeclaration] or [MappingDeclaration].", number, _comment_hint(line))

    def _open(self, number: int, section: str, rest: str) -> None:
        if not (opening := _OPENING.fullmatch(rest)):
            raise self._error("A section's content must start on a line of its own.", number)
        self._section = "" if opening[3] else section
        if section == "source":
            self._warn("[SourceDeclaration] is ignored: the database is named apart from the mapping.", number)
        elif section not in ("prefix", "mapping"):
            self._warn("This section is ignored: classes and properties are declared in the ontology.", number)

    def _declare(self, number: int, line: str) -> None:
        if not (declared := _DECLARATION.fullmatch(line)):
            hint = _comment_hint(line) or "Write one like this: ex: http://example.org/"
            raise self._error("Expected a prefix and its IRI, or [MappingDeclaration].", number, hint)
        if self._prefixes.setdefault(declared[1], declared[2]) != declared[2]:
            raise self._error(f'The prefix "{declared[1]}:" is declared twice, with different IRIs.', number)

    def _in_mappings(self, number: int, line: str) -> None:
        block = self._block
        if line.strip() == "]]":
            self._section, self._block = "", None
        elif (label := _LABEL.match(line)) and self._is_label(name := _LABELS[label[2].lower()], len(label[1])):
            if not block or (name in block.values and (self._after_gap or name == "mappingId")):
                block = self._block = _Block(number, len(label[1]))
                self._blocks.append(block)
            elif name in block.values and name != block.last:
                raise self._error(f"This mapping has a second {name}.", number, "Start another with mappingId.")
            block.last = name
            block.values.setdefault(name, (number, []))[1].append(" " * label.end() + line[label.end() :])
        elif header := SECTION.match(line):
            raise self._error(f"The mappings before {header[0].strip()} are not closed with ]].", number)
        elif block and block.last != "mappingId" and (line[0].isspace() or not self._after_gap):
            block.values[block.last][1].append(line)
        elif block or not _OPENING.fullmatch(line):
            hint = _comment_hint(line) or "Indent a line that goes on with one of them."
            raise self._error("Expected mappingId, target or source.", number, hint)

    def _is_label(self, name: str, indent: int) -> bool:
        """A line of SQL may well start with a column called source or target."""
        block = self._block
        if not block or block.last != "source" or (name == "mappingId" and self._after_gap):
            return True
        return indent <= block.indent and (self._after_gap or name == "mappingId" or name not in block.values)

    def _assertion(self, block: _Block) -> Assertion:
        name = block.text("mappingId").strip()
        for label in _LABELS.values():
            if not block.text(label).strip():
                which = f'The mapping "{name}"' if name else "This mapping"
                raise self._error(f"{which} has no {label}.", block.line)
        qualified = QualifiedColumns(source_text(block.values["source"][1]))
        line = block.values["target"][0]
        targets = TargetReader(block.text("target"), self._prefixes, self._file, line, qualified).triples()
        used = (c for triple in targets for maker in triple if isinstance(maker, TermMap) for c in maker.columns)
        return Assertion(name, LogicalTable(qualified.sql(used)), targets, line=block.line)

    def _error(self, cause: str, line: int, hint: str | None = None) -> InputError:
        return InputError(cause, file=self._file or None, line=line, hint=hint)

    def _warn(self, cause: str, line: int) -> None:
        self._warnings.append(str(self._error(cause, line)))
