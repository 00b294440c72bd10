"""Mappings from SQL to the ontology, in R2RML's words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple, TypeAlias
from urllib.parse import quote

from workbench.logic.possessive import possessive
from workbench.logic.terms import Literal

_PLANES = "".join(f"{chr(plane << 16)}-{chr(plane << 16 | 0xFFFD)}" for plane in range(1, 14))
# All but the `iunreserved` of RFC 3987.
UNSAFE = re.compile(f"[^A-Za-z0-9._~\\-\xa0-\ud7ff\uf900-\ufdcf\ufdf0-\uffef{_PLANES}\U000e1000-\U000efffd]")
# With the comments after it.
_LAST_SEMICOLON = possessive(r"""(?<![;\s])\s*+;[;\s]*+(?:--[^\n'"]*+\s*+)*+\Z""")


def iri_safe(value: str) -> str:
    """R2RML's IRI-safe version of a string."""
    return UNSAFE.sub(lambda unsafe: quote(unsafe[0], safe=""), value)


def in_mapping(id_: str) -> str:
    """How a message about an assertion starts."""
    return f'In the mapping "{id_}": '


class Column(NamedTuple):
    name: str  # without its quotes
    quoted: bool = False
    of_parent: bool = False

    def __str__(self) -> str:
        return '"{}"'.format(self.name.replace('"', '""')) if self.quoted else self.name


class TermType(StrEnum):
    IRI = "IRI"
    BLANK_NODE = "BlankNode"
    LITERAL = "Literal"


@dataclass(frozen=True, slots=True)
class TermMap:
    """A template, or with `is_column` one column as it is. Only the values in an IRI's template are made IRI-safe.

    A literal with neither datatype nor language has its column's natural datatype, or from a template is a string.
    """

    type: TermType
    parts: tuple[str | Column, ...]
    is_column: bool = False
    datatype: str | None = None
    language: str | None = None  # in lower case

    @property
    def columns(self) -> tuple[Column, ...]:
        return tuple(part for part in self.parts if isinstance(part, Column))


Maker: TypeAlias = str | Literal | TermMap  # a `str` is an IRI


class TripleMap(NamedTuple):
    """For a class, the predicate is rdf:type."""

    subject: Maker
    predicate: Maker
    object: Maker


class LogicalTable(NamedTuple):
    text: str  # a query, or a table's name as SQL writes it
    is_name: bool = False

    @property
    def sql(self) -> str:
        return f"SELECT * FROM {self.text}" if self.is_name else _LAST_SEMICOLON.sub("", self.text).strip()


class Parent(NamedTuple):
    """What a referencing object map joins with."""

    table: LogicalTable
    joins: tuple[tuple[Column, Column], ...]  # the child's column, and the parent's


@dataclass(frozen=True)
class Assertion:
    """Each row of the source gives each of the triples in which no value is NULL."""

    id: str
    source: LogicalTable
    targets: tuple[TripleMap, ...]
    parent: Parent | None = None
    line: int = field(default=0, compare=False)  # where it starts in its file; 0 if that is not known

    @property
    def term_maps(self) -> Iterator[TermMap]:
        return (maker for triple in self.targets for maker in triple if isinstance(maker, TermMap))


@dataclass(frozen=True)
class Mapping:
    assertions: tuple[Assertion, ...] = ()
    prefixes: dict[str, str] = field(default_factory=dict, compare=False)  # without the colon
    base: str | None = None  # what a relative IRI is appended to
    file: str = field(default="", compare=False)  # for messages
    warnings: tuple[str, ...] = field(default=(), compare=False)  # of its reader
