"""A mapping's RDF graph, with the line of each triple."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from html import unescape
from io import StringIO
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.iris import base_of, resolve
from workbench.formats.rdfxml import parse_rdfxml
from workbench.formats.turtle import UnsupportedStatementError, parse_turtle
from workbench.logic.possessive import possessive
from workbench.logic.terms import Individual, Term

_GAP = r"(?:\s++|#[^\n]*+)*+"
_STRING = "|".join(rf"{q * 3}(?:[^{q}\\]++|\\.|{q}(?!{q * 2}))*+{q * 3}|{q}(?:[^{q}\\\n]++|\\.)*+{q}" for q in "\"'")
_STATEMENT = possessive(
    rf"{_GAP}(?P<start>@?(?i:base){_GAP}<(?P<base>[^>]*+)>{_GAP}\.?|(?i:prefix)\s[^<]*+<[^>]*+>|"
    rf"(?:[^\"'<#.\\]++|{_STRING}|<[^>]*+>|#[^\n]*+|\\.|\.(?=[\w\-]))*+.?)",
    re.DOTALL,
)
_XML_BASE = re.compile(r"""\sxml:base\s*=\s*(["'])(.*?)\1""")


class Graph:
    """`nodes` gives each value of each property of each subject, with the line on which that triple ends."""

    def __init__(self, text: str, file: str, is_xml: bool) -> None:
        self.nodes: dict[Individual, dict[str, dict[Term, int]]] = defaultdict(dict)
        self.prefixes: dict[str, str] = {}
        self.base: str | None = None
        self._line = 0
        self._starts: list[int] = []  # the lines on which statements start
        path, lines = Path(file), self._counted(text)
        triples = (
            parse_rdfxml(lines, path, self.prefixes)
            if is_xml
            else parse_turtle(lines, path, self.prefixes, quads=False)
        )
        try:
            for subject, predicate, value in triples:
                self.nodes[subject].setdefault(predicate, {}).setdefault(value, self._line)
        except UnsupportedStatementError as error:
            raise InputError(str(error), file=file or None, line=self._line) from None
        except InputError as error:
            error.file = file or None
            raise
        self.nodes = dict(self.nodes)
        if not is_xml:
            self._scan(text, base_of(path))
        elif stated := _XML_BASE.search(text):
            self.base = resolve(unescape(stated[2]), base_of(path))

    def line(self, node: Term) -> int:
        """Of the first triple about it, or 0."""
        properties = self.nodes.get(node, {})  # type: ignore[arg-type]
        return min((line for values in properties.values() for line in values.values()), default=0)

    def start(self, node: Individual) -> int:
        """Where the first statement about it starts."""
        line = self.line(node)
        return self._starts[place - 1] if (place := bisect_right(self._starts, line)) else line

    def _counted(self, text: str) -> Iterator[str]:
        for line in StringIO(text):
            self._line += 1
            yield line

    def _scan(self, text: str, base: str) -> None:
        line, position = 1, 0
        for statement in _STATEMENT.finditer(text):
            line += text.count("\n", position, position := statement.start("start"))
            if statement["start"]:
                self._starts.append(line)
            if statement["base"] is not None:
                self.base = base = resolve(statement["base"], base)
