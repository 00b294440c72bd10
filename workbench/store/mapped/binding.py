"""Mapping assertions, with each column found in its source."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from rapidfuzz.process import extractOne

from workbench.errors import InputError
from workbench.formats.mappings.templates import is_relative
from workbench.formats.tables.cells import valid_iri
from workbench.logic.datatypes import INTEGER_BOUNDS
from workbench.logic.mappings import Assertion, Column, LogicalTable, Maker, Mapping, TermMap, TermType, in_mapping
from workbench.logic.vocabulary import STRING, XSD
from workbench.store.mapped.forms import Form
from workbench.store.mapped.relations import Field, Relation, Typing
from workbench.store.mapped.simple import Simple
from workbench.store.mapped.source import Session


class Ref(NamedTuple):
    """A column of one of several relations."""

    table: int
    field: Field


class Made(NamedTuple):
    form: Form
    refs: tuple[Ref, ...] = ()


class BoundTriple(NamedTuple):
    terms: tuple[Made, Made, Made]
    conditions: tuple[tuple[str, Ref], ...]  # under which its value has the datatype of its form


@dataclass(frozen=True, eq=False)
class Bound:
    """Its refs are of the source's own columns: table 0 is the child, and 1 the parent."""

    assertion: Assertion
    file: str
    sources: tuple[Simple, ...]
    joins: tuple[tuple[Ref, Ref], ...]
    triples: tuple[BoundTriple, ...]

    @property
    def relations(self) -> list[Relation]:
        return [table for source in self.sources for table in source.tables]

    @property
    def misfits(self) -> list[str]:
        """What is to be said of the values that give no literal."""
        refs = {ref for triple in self.triples for _, ref in triple.conditions}
        columns = (self.sources[ref.table].origin(ref.field.name) for ref in refs)
        return sorted({text for table, own in columns for name, text in table.misfits if name == own.name})


@contextmanager
def within(assertion: Assertion, file: str) -> Iterator[None]:
    """Errors in the block name the assertion."""
    try:
        yield
    except InputError as error:
        if error.file is None:
            error.file, error.line = file, assertion.line or None
            error.cause = in_mapping(assertion.id) + error.cause.rstrip(".") + "." * (error.cause[-1] != "?")
        raise


def bind(session: Session, mapping: Mapping, assertion: Assertion, scope: str) -> Bound:
    """`scope` is the source's name in the project. Raises `InputError` if the assertion does not fit the database."""
    with within(assertion, mapping.file):
        binder = _Binder(session, assertion, mapping.base or "", scope)
        triples = (
            BoundTriple((subject[0], predicate[0], object_[0]), object_[1])
            for triple in assertion.targets
            for subject, predicate, object_ in product(*map(binder.made, triple))
        )
        pairs = assertion.parent.joins if assertion.parent else ()
        joins = tuple((binder.ref(child), binder.ref(parent._replace(of_parent=True))) for child, parent in pairs)
        return Bound(assertion, mapping.file, binder.sources, joins, tuple(triples))


class _Binder:
    def __init__(self, session: Session, assertion: Assertion, base: str, scope: str) -> None:
        from workbench.store.mapped.selects import as_simple  # sqlglot takes a while to import

        self._session, self._base, self._scope = session, base, scope
        self._tables: Sequence[LogicalTable] = [
            assertion.source,
            *([assertion.parent.table] if assertion.parent else []),
        ]
        self.sources = tuple(as_simple(session, table.sql) for table in self._tables)

    def ref(self, column: Column) -> Ref:
        side = int(column.of_parent)
        fields, folds = self.sources[side].fields, self._session.dialect.folds_case
        exact, lower = ([f for f in fields if f.name == name] for name in (column.name, column.name.lower()))
        # R2RML takes a table's column as SQL does. A query's is more often written as the query shows it.
        if folds and column.quoted:
            found = exact
        elif folds and self._tables[side].is_name:
            found = lower
        else:
            found = exact or lower or [field for field in fields if field.name.lower() == column.name.lower()]
        if found[1:]:
            raise InputError(f"The source has {len(found)} columns called {column}.", hint="Give each a name with AS.")
        if not found:
            names = [field.name for field in fields]
            near = extractOne(column.name, names, processor=str.lower, score_cutoff=70)
            hint = f'Did you mean "{near[0]}"?' if near else f"It has {', '.join(names[:30])}."
            raise InputError(f"The source has no column {column}.", hint=hint)
        return Ref(side, found[0])

    def made(self, maker: Maker) -> list[tuple[Made, tuple[tuple[str, Ref], ...]]]:
        """More than one only where the datatype depends on the value."""
        if not isinstance(maker, TermMap):
            return [(Made(Form.of(maker)), ())]
        refs, fixed = [self.ref(column) for column in maker.columns], [""]
        for part in maker.parts:
            fixed[-1:] = [fixed[-1], ""] if isinstance(part, Column) else [fixed[-1] + part]
        if maker.datatype == XSD + "decimal" or maker.datatype in INTEGER_BOUNDS:
            refs = [Ref(table, self._session.dialect.without_exponent(field)) for table, field in refs]
        families = tuple(ref.field.family for ref in refs)
        if maker.type is TermType.LITERAL:
            return [
                (
                    Made(Form(maker.type, (*fixed,), families, tag), (*refs,)),
                    ((condition, refs[0]),) if condition else (),
                )
                for tag, condition in _typings(maker, refs)
            ]
        if maker.type is TermType.BLANK_NODE:
            form = Form(maker.type, (*fixed,), families, self._scope)
        elif maker.is_column:
            form = Form(maker.type, (*fixed,), families, base=self._base)
        else:
            if any(re.search("%.?$", piece) for piece in fixed):
                raise InputError("A % in an IRI's template must be followed by two hexadecimal digits.")
            if is_relative(maker.parts):
                fixed[0] = self._base + fixed[0]
            valid_iri("10".join(fixed) if fixed[0] else "a" + "10".join(fixed))
            form = Form(maker.type, (*fixed,), families, is_encoded=True)
        return [(Made(form, (*refs,)), ())]


def _typings(maker: TermMap, refs: Sequence[Ref]) -> Sequence[Typing]:
    named = f"@{maker.language}" if maker.language else maker.datatype
    if not maker.is_column:
        return [Typing(named or STRING)]
    natural = refs[0].field.typings or (Typing(refs[0].field.family.datatype),)
    if named is None or [named] == [typing.datatype for typing in natural]:
        return natural
    # As a string, anything is right. Under another datatype, what does not fit its column is left out too.
    is_text = named == STRING or maker.language or natural[1:]
    return [Typing(named, "" if is_text else natural[0].condition)]
