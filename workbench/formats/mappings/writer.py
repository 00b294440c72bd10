"""A mapping as text, which is read back before anyone can save it."""

from collections.abc import Hashable
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Literal as OneOf
from typing import TypeAlias

from workbench.errors import InputError
from workbench.formats.files import plain_name
from workbench.formats.mappings.naming import distinct
from workbench.formats.mappings.obda_writer import as_obda, obda_text
from workbench.formats.mappings.r2rml_writer import as_r2rml, r2rml_text
from workbench.formats.mappings.reader import parse_mapping
from workbench.formats.mappings.templates import column_text, template_text
from workbench.logic.mappings import Assertion, Maker, Mapping, TermMap, TermType
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, STRING

MappingSyntax: TypeAlias = OneOf["obda", "r2rml"]

_SUFFIXES: dict[str, MappingSyntax] = {".obda": "obda", ".ttl": "r2rml", ".r2rml": "r2rml"}
_TITLES = {"obda": ".obda", "r2rml": "R2RML"}


def syntax_of(path: Path) -> MappingSyntax:
    """The syntax in which a file of this name is written."""
    if syntax := _SUFFIXES.get(Path(plain_name(path)).suffix.lower()):
        return syntax
    hint = "End it in .obda for Ontop's syntax, or in .ttl or .r2rml for R2RML."
    raise InputError("The file's name does not tell a mapping syntax.", file=str(path), hint=hint)


def mapping_text(mapping: Mapping, syntax: MappingSyntax) -> str:
    """Raises `InputError` for the first assertion that the syntax cannot say."""
    try:
        return _checked_text(mapping, syntax)
    except InputError as whole:
        for assertion in mapping.assertions:
            try:
                _checked_text(replace(mapping, assertions=(assertion,)), syntax)
            except InputError as error:
                cause = f'The mapping "{assertion.id}" cannot be written as {_TITLES[syntax]}. {error.cause}'
                place = mapping.file or None
                raise InputError(cause, file=place, line=assertion.line or None, hint=error.hint) from None
        raise InputError(f"The mapping cannot be written as {_TITLES[syntax]}. {whole.cause}") from None


def _checked_text(mapping: Mapping, syntax: MappingSyntax) -> str:
    parts: list[Assertion] = []
    for assertion in mapping.assertions:
        for what, present in ("name", assertion.id.strip()), ("source", assertion.source.sql):
            if not present:
                raise InputError(f"It has no {what}.")
        if not assertion.targets:
            raise InputError("It has no target.")
        parts += [as_obda(assertion, mapping.base)] if syntax == "obda" else as_r2rml(assertion)
    names = distinct([part.id for part in parts])
    meant = replace(mapping, assertions=tuple(replace(part, id=name) for part, name in zip(parts, names, strict=True)))
    text = obda_text(meant) if syntax == "obda" else r2rml_text(meant)
    read = parse_mapping(text, "")
    pairs = zip_longest(*((_meaning(each, own.base) for each in own.assertions) for own in (meant, read)))
    if (read.base or None) != (meant.base or None) or any(ours != theirs for ours, theirs in pairs):
        raise InputError("It would be read back with another meaning.")
    return text


def _meaning(assertion: Assertion, base: str | None) -> Hashable:
    parent = assertion.parent
    joined = parent and (parent.table, *(tuple(map(column_text, pair)) for pair in parent.joins))
    triples = frozenset(tuple(_term_meaning(maker, base) for maker in triple) for triple in assertion.targets)
    return assertion.id, assertion.source, joined, triples


def _term_meaning(maker: Maker, base: str | None) -> Hashable:
    if not isinstance(maker, TermMap):
        return maker
    sides = tuple(column.of_parent for column in maker.columns)
    if not sides and maker.type is not TermType.BLANK_NODE:
        text, datatype = "".join(map(str, maker.parts)), LANG_STRING if maker.language else maker.datatype or STRING
        return text if maker.type is TermType.IRI else Literal(text, datatype, maker.language)
    text, is_column = template_text(maker.parts), maker.is_column and maker.type is not TermType.BLANK_NODE
    if maker.type is TermType.IRI and not is_column and maker.parts == maker.columns[:1]:
        text = (base or "") + text
    return maker.type, text, sides, is_column, maker.language or maker.datatype
