"""Triple maps in Ontop's target syntax."""

import re
from collections.abc import Callable, Iterable
from collections.abc import Mapping as Lookup
from itertools import groupby

from workbench.errors import InputError
from workbench.formats.mappings.templates import Parts, escaped, joined, template_text
from workbench.formats.term_text import code_point
from workbench.logic.mapping_parts import term_type
from workbench.logic.mappings import Column, Maker, TermType, TripleMap
from workbench.logic.names import quoted
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import STRING, TYPE

# Less than we read: what Turtle and every version of Ontop take.
_PREFIX = re.compile(r"([A-Za-z]([A-Za-z0-9_.\-]*[A-Za-z0-9_\-])?)?")
_LOCAL = re.compile(r"[A-Za-z0-9_]([A-Za-z0-9_\-]*)")
_LOCAL_TEMPLATE = re.compile(r"(?![/\-])([A-Za-z0-9_/\-]|\{\w+\})+")
_UNFIT_FOR_LABEL = re.compile(r"""[\s<>"^,;.\[\]]""")
_LINE_BREAK = re.compile(r"[\n\r]")


def target_text(targets: Iterable[TripleMap], prefixes: Lookup[str, str]) -> str:
    """On one line, in the order given. Those of an assertion with a parent must be `flattened` first."""
    return TargetWriter(prefixes).text(targets)


def writable_prefixes(prefixes: Lookup[str, str]) -> dict[str, str]:
    return {prefix: namespace for prefix, namespace in prefixes.items() if _PREFIX.fullmatch(prefix) and namespace}


class TargetWriter:
    def __init__(self, prefixes: Lookup[str, str]) -> None:
        self._prefixes = sorted(writable_prefixes(prefixes).items(), key=lambda entry: (-len(entry[1]), entry[0]))

    def text(self, targets: Iterable[TripleMap]) -> str:
        statements = []
        for subject, triples in groupby(targets, lambda triple: self._term(triple.subject)):
            said = (
                f"{verb} {' , '.join(self._term(triple.object) for triple in own)}"
                for verb, own in groupby(triples, self._verb)
            )
            statements.append(f"{subject} {' ; '.join(said)} .")
        return " ".join(statements)

    def iri(self, iri: str) -> str:
        return self._bracketed(escaped(iri), _LOCAL.fullmatch)

    def literal(self, text: str, datatype: str | None, language: str | None) -> str:
        return f"{text}@{language}" if language else f"{text}^^{self.iri(datatype)}" if datatype else text

    def _verb(self, triple: TripleMap) -> str:
        is_literal = term_type(triple.object) is TermType.LITERAL
        return "a" if triple.predicate == TYPE and not is_literal else self._term(triple.predicate)

    def _term(self, maker: Maker) -> str:
        if isinstance(maker, str):
            return self._bracketed(escaped(maker), _LOCAL_TEMPLATE.fullmatch)
        if isinstance(maker, Literal):
            datatype = None if maker.datatype == STRING else maker.datatype
            return self.literal(quoted(escaped(maker.lexical)), datatype, maker.language)
        if any(column.of_parent for column in maker.columns):
            raise ValueError("A target cannot name a parent's column: flatten the assertion first.")
        parts = joined(maker.parts)
        if maker.type is TermType.LITERAL:
            text = _on_one_line(parts) if maker.is_column else quoted(template_text(parts))
            return self.literal(text, maker.datatype, maker.language)
        if maker.type is TermType.BLANK_NODE:
            return "_:" + _on_one_line(parts, _label)
        if not maker.is_column and len(parts) == 1 and isinstance(parts[0], Column):
            cause = f"A target cannot say the template {template_text(parts)}, which makes relative IRIs."
            raise InputError(cause, hint="Put the start of the IRI before the column.")
        return self._bracketed(_on_one_line(parts), _LOCAL_TEMPLATE.fullmatch)

    def _bracketed(self, text: str, fits: Callable[[str], object]) -> str:
        for prefix, namespace in self._prefixes:
            if text.startswith(namespace) and fits(local := text[len(namespace) :]):
                return f"{prefix}:{local}"
        return f"<{text}>"


def _label(text: str) -> str:
    return _UNFIT_FOR_LABEL.sub(code_point, escaped(text))


def _on_one_line(parts: Parts, fixed: Callable[[str], str] = escaped) -> str:
    return _LINE_BREAK.sub(code_point, template_text(parts, fixed))
