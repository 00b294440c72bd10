"""Writing Ontop's .obda files."""

from dataclasses import replace

from workbench.errors import InputError
from workbench.formats.mappings.joins import flattened
from workbench.formats.mappings.obda_reader import INDENT, source_text
from workbench.formats.mappings.sql_text import multiline_quotes
from workbench.formats.mappings.target_writer import TargetWriter, writable_prefixes
from workbench.formats.mappings.templates import is_relative, joined
from workbench.logic.mappings import Assertion, LogicalTable, Maker, Mapping, TermMap, TermType, TripleMap
from workbench.logic.vocabulary import STANDARD_PREFIXES


def as_obda(assertion: Assertion, base: str | None) -> Assertion:
    """The same facts from a query, with no join beside it and no relative template."""
    assertion = flattened(assertion)
    sql = assertion.source.sql
    lines = sql.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    kept = source_text([INDENT + line for line in lines])
    if multiline_quotes(kept) != multiline_quotes(sql):
        cause = "A string in its SQL has an empty line, or spaces next to a line break, and .obda cannot hold those."
        raise InputError(cause, hint="Write the line break as a function call, or save the mapping as R2RML.")
    if unfit := next((line for line in lines[1:] if line.lstrip().startswith(";") or line.strip() == "]]"), None):
        raise InputError(f'In .obda, no line of SQL can be "{unfit.strip()}".', hint="Join it to the line before.")
    targets = (TripleMap(*(_absolute(maker, base) for maker in triple)) for triple in assertion.targets)
    return replace(assertion, id=" ".join(assertion.id.split()), source=LogicalTable(kept), targets=tuple(targets))


def obda_text(mapping: Mapping) -> str:
    """Of assertions that `as_obda` gave."""
    prefixes = STANDARD_PREFIXES | writable_prefixes(mapping.prefixes)
    writer = TargetWriter(prefixes)
    blocks = (
        f"mappingId\t{each.id}\ntarget\t\t{writer.text(each.targets)}\nsource\t\t"
        + each.source.text.replace("\n", "\n" + INDENT)
        + "\n"
        for each in mapping.assertions
    )
    base = f"; @base <{mapping.base}>\n" if mapping.base else ""
    declared = "".join(f"{prefix}:\t\t{namespace}\n" for prefix, namespace in sorted(prefixes.items()))
    body = "\n".join(blocks)
    return f"{base}[PrefixDeclaration]\n{declared}\n[MappingDeclaration] @collection [[\n{body}]]\n"


def _absolute(maker: Maker, base: str | None) -> Maker:
    if base and isinstance(maker, TermMap) and maker.type is TermType.IRI and not maker.is_column:
        return replace(maker, parts=joined((base, *maker.parts))) if is_relative(maker.parts) else maker
    return maker
