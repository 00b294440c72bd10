"""Writing R2RML, as Turtle."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from workbench.formats.mappings.joins import flattened, renamed
from workbench.formats.mappings.naming import distinct
from workbench.formats.mappings.r2rml_terms import RR
from workbench.formats.mappings.target_writer import TargetWriter, writable_prefixes
from workbench.formats.mappings.templates import column_text, joined, template_text
from workbench.formats.term_text import bracketed, turtle_term
from workbench.logic.mapping_parts import term_type
from workbench.logic.mappings import Assertion, LogicalTable, Maker, Mapping, TermMap, TermType, TripleMap, iri_safe
from workbench.logic.names import quoted
from workbench.logic.vocabulary import STANDARD_PREFIXES, TYPE


def as_r2rml(assertion: Assertion) -> list[Assertion]:
    """The same facts from assertions with one subject each, and one object if they have a parent."""
    if assertion.parent and not (assertion.parent.joins and all(map(_is_reference, assertion.targets))):
        assertion = flattened(assertion)
    groups = defaultdict(list)
    for triple in assertion.targets:
        groups[triple.subject, assertion.parent and triple.object].append(triple)
    source, parent = _trimmed(assertion.source), assertion.parent
    parent = parent and parent._replace(table=_trimmed(parent.table))
    return [replace(assertion, source=source, targets=tuple(own), parent=parent) for own in groups.values()]


def r2rml_text(mapping: Mapping) -> str:
    """Of assertions that `as_r2rml` gave."""
    return _Writer(mapping).text()


def _trimmed(table: LogicalTable) -> LogicalTable:
    return table._replace(text=table.text.strip())


def _is_reference(triple: TripleMap) -> bool:
    sides = [{c.of_parent for c in maker.columns} if isinstance(maker, TermMap) else set() for maker in triple]
    is_literal = term_type(triple.object) is TermType.LITERAL
    return not is_literal and True not in sides[0] | sides[1] and False not in sides[2]


def _parent_head(assertion: Assertion) -> tuple[LogicalTable, Maker]:
    assert assertion.parent
    return assertion.parent.table, renamed(assertion.targets[0].object, lambda column: column._replace(of_parent=False))


class _Writer:
    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._prefixes = STANDARD_PREFIXES | writable_prefixes(mapping.prefixes) | {"rr": RR}
        self._iri = TargetWriter(self._prefixes).iri
        assertions = mapping.assertions
        self._names = {(each.source, each.targets[0].subject): each.id for each in reversed(assertions)}
        # A parent that gives no facts itself needs a triples map all the same.
        wanted = {_parent_head(each): f"{each.id}-parent" for each in assertions if each.parent}
        self._bare = [head for head in wanted if head not in self._names]
        names = distinct([*(each.id for each in assertions), *map(wanted.__getitem__, self._bare)])
        self._names.update(zip(self._bare, names[len(assertions) :], strict=True))

    def text(self) -> str:
        header = [f"@prefix {prefix}: {bracketed(iri)} ." for prefix, iri in sorted(self._prefixes.items())]
        header += [f"@base {bracketed(self._mapping.base)} ."] if self._mapping.base else []
        maps = [self._triples_map(each) for each in self._mapping.assertions]
        maps += [" ;\n    ".join(self._head(self._names[head], *head, [])) + " ." for head in self._bare]
        return "\n\n".join(["\n".join(header), *maps]) + "\n"

    def _head(self, name: str, table: LogicalTable, subject: Maker, classes: list[str]) -> list[str]:
        typed = f" ; rr:class {', '.join(map(self._iri, classes))}" if classes else ""
        return [
            f"{_name(name)} a rr:TriplesMap",
            f"rr:logicalTable [ rr:{'tableName' if table.is_name else 'sqlQuery'} {_string(table.text)} ]",
            f"rr:subjectMap [ {self._term_map(subject)}{typed} ]",
        ]

    def _triples_map(self, assertion: Assertion) -> str:
        classes, others = [], []
        for triple in assertion.targets:
            if triple.predicate == TYPE and isinstance(triple.object, str) and not assertion.parent:
                classes.append(triple.object)
            else:
                others.append(triple)
        lines = self._head(assertion.id, assertion.source, assertion.targets[0].subject, classes)
        for object_, triples in groupby(others, lambda triple: triple.object):
            said = [self._property("predicate", triple.predicate) for triple in triples]
            said.append(
                f"rr:objectMap [ {' ; '.join(self._reference(assertion))} ]"
                if assertion.parent
                else self._property("object", object_)
            )
            lines.append("rr:predicateObjectMap [\n        " + " ;\n        ".join(said) + "\n    ]")
        return " ;\n    ".join(lines) + " ."

    def _reference(self, assertion: Assertion) -> Iterator[str]:
        assert assertion.parent
        yield f"rr:parentTriplesMap {_name(self._names[_parent_head(assertion)])}"
        for pair in assertion.parent.joins:
            child, parent = (quoted(column_text(column)) for column in pair)
            yield f"rr:joinCondition [ rr:child {child} ; rr:parent {parent} ]"

    def _property(self, position: str, maker: Maker) -> str:
        if isinstance(maker, TermMap):
            return f"rr:{position}Map [ {self._term_map(maker, position == 'object')} ]"
        return f"rr:{position} {turtle_term(maker, self._iri)}"

    def _term_map(self, maker: Maker, is_object: bool = False) -> str:
        if not isinstance(maker, TermMap):
            return f"rr:constant {turtle_term(maker, self._iri)}"
        if maker.is_column:
            text = f"rr:column {quoted(column_text(maker.columns[0]))}"
        else:
            text = f"rr:template {quoted(template_text(joined(maker.parts)))}"
        if maker.language:
            return f"{text} ; rr:language {quoted(maker.language)}"
        if maker.datatype:
            return f"{text} ; rr:datatype {self._iri(maker.datatype)}"
        default = TermType.LITERAL if is_object and maker.is_column else TermType.IRI
        return text if maker.type is default else f"{text} ; rr:termType rr:{maker.type}"


def _name(name: str) -> str:
    return f"<#{iri_safe(name).replace('%3A', ':')}>"


def _string(sql: str) -> str:
    """SQL is easier to read with its own quotes and line breaks."""
    if sql.startswith('"') or ('"' not in sql and "\n" not in sql):
        return quoted(sql)
    text = sql.replace("\\", "\\\\").replace("\r", "\\r")
    last = '\\"' if text.endswith('"') else ""
    return '"""' + text.removesuffix('"').replace('""', '"\\"') + last + '"""'
