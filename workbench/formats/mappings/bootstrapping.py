"""A mapping and an ontology from a schema, after the W3C Direct Mapping."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal as OneOf
from typing import TypeAlias

from pyoxigraph import NamedNode

from workbench.errors import InputError
from workbench.formats.mappings.joins import of_parent, renamed
from workbench.formats.mappings.naming import distinct
from workbench.formats.mappings.templates import joined
from workbench.logic.axioms import (
    AnnotationAssertion,
    Axiom,
    DataPropertyDomain,
    DataPropertyRange,
    Declaration,
    ObjectPropertyDomain,
    ObjectPropertyRange,
)
from workbench.logic.expressions import AnnotationProperty, Class, DataProperty, Datatype, Entity, ObjectProperty
from workbench.logic.mappings import (
    Assertion,
    Column,
    LogicalTable,
    Mapping,
    Parent,
    TermMap,
    TermType,
    TripleMap,
    iri_safe,
)
from workbench.logic.names import NAME_CHARACTER
from workbench.logic.schemas import ColumnInfo, ForeignKey, TableInfo
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LABEL, STANDARD_PREFIXES, TYPE, XSD

Dialect: TypeAlias = OneOf["sqlite", "postgres", "duckdb"]

_WORD = re.compile(f"{NAME_CHARACTER}+")
# Types whose values are written alike if they are equal.
_EXACT_TYPE = re.compile(r"(text|varchar|character varying|uuid|date)(\(\d+\))?", re.IGNORECASE)
# Sort keys that every type has, and that tie only for the same value, whatever the column's collation.
_SORT_KEYS = {"sqlite": "quote(t.{})", "duckdb": "encode(CAST(t.{} AS VARCHAR))"}
_WHOLE_ROW = 'CAST(ROW(t.*) AS text) COLLATE "C"'


@dataclass(frozen=True)
class _Table:
    info: TableInfo
    name: str
    label: str
    source: LogicalTable
    subject: TermMap


def bootstrap(tables: Sequence[TableInfo], base: str, dialect: Dialect) -> tuple[Mapping, list[Axiom]]:
    """A class for each table, and a property for each column and for each foreign key to one of the tables.

    Each table's rows have IRIs of their own, so a primary key that is a foreign key gives a property, not a subclass.
    """
    namespace = _namespace(base)
    infos = sorted(set(tables), key=lambda info: (info.schema, info.name))
    uses = Counter(info.name for info in infos)
    labels = [f"{info.schema}.{info.name}" if uses[info.name] > 1 else info.name for info in infos]
    own = {
        (info.schema, info.name): _table(info, name, label, namespace, dialect)
        for info, name, label in zip(infos, _names(labels), labels, strict=True)
    }
    members: list[tuple[_Table, ColumnInfo | ForeignKey]] = []
    for table in own.values():
        links = (link for link in dict.fromkeys(table.info.foreign_keys) if (link.schema, link.table) in own)
        members += [(table, member) for member in table.info.columns] + [(table, link) for link in links]
    names = _names([_wanted(*member) for member in members], [table.name for table in own.values()])
    targets = {table.name: [TripleMap(table.subject, TYPE, namespace + table.name)] for table in own.values()}
    joins: dict[str, list[Assertion]] = {name: [] for name in targets}
    axioms = [axiom for table in own.values() for axiom in _declared(Class(namespace + table.name), table.label)]
    for (table, member), name in zip(members, names, strict=True):
        iri, domain = namespace + name, Class(namespace + table.name)
        if isinstance(member, ColumnInfo):
            value = TermMap(TermType.LITERAL, (_column(member.name),), is_column=True)
            targets[table.name].append(TripleMap(table.subject, iri, value))
            axioms += [*_declared(data := DataProperty(iri), member.name), DataPropertyDomain(data, domain)]
            axioms += [DataPropertyRange(data, Datatype(member.datatype))] if member.datatype else []
            continue
        other = own[member.schema, member.table]
        axioms += _declared(role := ObjectProperty(iri), f"ref {', '.join(member.columns)}")
        axioms += [ObjectPropertyDomain(role, domain), ObjectPropertyRange(role, Class(namespace + other.name))]
        pairs = tuple(zip(map(_column, member.columns), map(_column, member.referred), strict=True))
        if _needs_no_join(table.info, member, other.info):
            near = {far: column for column, far in pairs}
            targets[table.name].append(TripleMap(table.subject, iri, renamed(other.subject, near.__getitem__)))
        else:
            triple = TripleMap(table.subject, iri, of_parent(other.subject))
            joins[table.name].append(Assertion(name, table.source, (triple,), Parent(other.source, pairs)))
    assertions = (
        assertion
        for table in own.values()
        for assertion in (Assertion(table.name, table.source, tuple(targets[table.name])), *joins[table.name])
    )
    return Mapping(tuple(assertions), {"": namespace, **STANDARD_PREFIXES}), axioms


def _namespace(base: str) -> str:
    namespace = base if base.endswith(("#", "/", ":")) else base + ("/" if "#" in base else "#")
    try:
        NamedNode(namespace + "a/a=1")
    except ValueError as error:
        hint = "Write one like http://example.org/shop#."
        raise InputError(f'"{base}" cannot be the start of an IRI: {error}.', hint=hint) from None
    return namespace


def _wanted(table: _Table, member: ColumnInfo | ForeignKey) -> str:
    return "_".join([table.name, *([member.name] if isinstance(member, ColumnInfo) else ["ref", *member.columns])])


def _bare(text: str) -> str:
    """A name that a rule can write with no prefix or quotes."""
    words = _WORD.findall(unicodedata.normalize("NFC", text))
    name = "_".join(words) if all(iri_safe(word) == word for word in words) else ""
    return name if name[:1].isalpha() and name not in ("true", "false") else f"table_{name.lstrip('_')}".rstrip("_")


def _names(texts: Sequence[str], taken: Sequence[str] = ()) -> list[str]:
    """Where two would be the same, one that needed no change keeps its name."""
    order = sorted(range(len(texts)), key=lambda place: _bare(texts[place]) != texts[place])
    names = distinct([*taken, *(_bare(texts[place]) for place in order)], "_")[len(taken) :]
    return [name for _, name in sorted(zip(order, names, strict=True))]


def _column(name: str) -> Column:
    return Column(name, quoted=True)


def _table(info: TableInfo, name: str, label: str, namespace: str, dialect: Dialect) -> _Table:
    if info.primary_key:
        parts: list[str | Column] = [namespace + name]
        for place, key in enumerate(info.primary_key):
            parts += [f"{';' if place else '/'}{iri_safe(key)}=", _column(key)]
        return _Table(info, name, label, LogicalTable(info.sql, is_name=True), TermMap(TermType.IRI, joined(parts)))
    columns = [column.name for column in info.columns]
    number = _column(distinct([*columns, "row_number"], "_", ignore_case=True)[-1])
    # Rows that tie give the same facts, so every run of the query gives the same graph.
    keys = [_SORT_KEYS[dialect].format(_column(each)) for each in columns] if dialect in _SORT_KEYS else [_WHOLE_ROW]
    sql = f"SELECT t.*, ROW_NUMBER() OVER (ORDER BY {', '.join(keys)}) AS {number} FROM {info.sql} AS t"
    return _Table(info, name, label, LogicalTable(sql), TermMap(TermType.BLANK_NODE, (f"{name}_", number)))


def _needs_no_join(table: TableInfo, link: ForeignKey, other: TableInfo) -> bool:
    """Whether the key's own values always spell the IRI of a row."""
    if not link.is_enforced or sorted(link.referred) != sorted(other.primary_key):
        return False
    near, far = ({column.name: column for column in info.columns} for info in (table, other))
    return all(
        near[one].datatype == far[two].datatype
        and all(c.datatype == XSD + "integer" or _EXACT_TYPE.fullmatch(c.type) for c in (near[one], far[two]))
        for one, two in zip(link.columns, link.referred, strict=True)
    )


def _declared(entity: Entity, label: str) -> Iterator[Axiom]:
    yield Declaration(entity)
    yield AnnotationAssertion(AnnotationProperty(LABEL), entity.iri, Literal(label))
