"""A first assertion for a table, in the words that the ontology and the mapping have already."""

import re
from collections.abc import Sequence
from contextlib import suppress

from workbench.errors import InputError
from workbench.formats.mappings import target_text
from workbench.formats.mappings.templates import joined
from workbench.gui.data.mappings.completing import column_named, tables_in
from workbench.gui.data.mappings.drafts import Draft, Sheet, free_id, laid_out
from workbench.logic.mappings import Column, TermMap, TermType, TripleMap, iri_safe
from workbench.logic.names import Kind, Names
from workbench.logic.schemas import TableInfo
from workbench.logic.vocabulary import TYPE


def draft_for(table: TableInfo, tables: Sequence[TableInfo], sheet: Sheet, names: Names) -> Draft:
    """A class for the table, a link for each foreign key, and a value for each other column."""
    subject, known = _subject(table, tables, sheet, names), {(each.schema, each.name): each for each in tables}
    triples, used = [TripleMap(subject, TYPE, _term("class", table.name, names))], {*table.primary_key}
    for key in table.foreign_keys:
        if other := known.get((key.schema, key.table)):
            far, near = _subject(other, tables, sheet, names), dict(zip(key.referred, key.columns, strict=False))
            if {column.name for column in far.columns} <= near.keys():
                parts = (column_named(near[part.name]) if isinstance(part, Column) else part for part in far.parts)
                name = re.sub("(?i)_id$", "", key.columns[0]) if len(key.columns) == 1 else other.name
                name = name if len(name) > 2 else other.name
                triples.append(TripleMap(subject, _term("property", name, names), TermMap(far.type, tuple(parts))))
                used.update(key.columns)
    for name in (column.name for column in table.columns if column.name not in used):
        value = TermMap(TermType.LITERAL, (column_named(name),), is_column=True)
        triples.append(TripleMap(subject, _term("property", name, names), value))
    target = laid_out(target_text(triples, dict(sheet.prefixes)))
    return Draft(free_id(table.name, [draft.id for draft in sheet.drafts]), f"SELECT * FROM {table.sql}", target)


def _subject(table: TableInfo, tables: Sequence[TableInfo], sheet: Sheet, names: Names) -> TermMap:
    """The template that another assertion has for the table's key, since only the same one names the same things."""
    key, folded = table.primary_key or [column.name for column in table.columns], table.name.casefold()
    for draft in sheet.drafts:
        if folded in draft.source.casefold() and tables_in(draft.source, tables) == [table]:
            with suppress(InputError):
                for made, _, _ in draft.assertion(sheet.prefixes).targets:
                    is_template = isinstance(made, TermMap) and not made.is_column
                    if isinstance(made, TermMap) and is_template and {c.name for c in made.columns} == set(key):
                        return made
    parts = [part for name in key for part in ("/", column_named(name))]
    return TermMap(TermType.IRI, joined([names.namespace + iri_safe(table.name), *parts]))


def _term(kind: Kind, name: str, names: Names) -> str:
    """`first_name` is the ontology's `firstName`, and `students` its `Student`, if it has those."""
    words = [word[0].upper() + word[1:] for word in re.findall(r"[^\W_]+", name.lower() if name.isupper() else name)]
    camel = "".join(words) or "Thing"
    for spelling in (name, camel, camel.removesuffix("s") if kind == "class" else f"has{camel}"):
        with suppress(InputError):  # it is ambiguous
            if found := names.find_ignoring_case(kind, spelling):
                return found
    return names.namespace + iri_safe(camel if kind == "class" else camel[0].lower() + camel[1:])
