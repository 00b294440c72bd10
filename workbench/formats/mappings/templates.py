"""What both syntaxes share: column names, string templates, and the checks on the terms that they make."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TypeAlias

from workbench.errors import InputError
from workbench.formats.iris import ENCODE_HINT, SCHEME
from workbench.formats.rdf_terms import LANGUAGE_HINT
from workbench.formats.tables.cells import valid_iri
from workbench.logic.mappings import Column, Maker, TermMap, TermType
from workbench.logic.possessive import possessive
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, LITERAL, RDF, STRING

Parts: TypeAlias = tuple[str | Column, ...]

REGULAR_NAME = re.compile(r"[^\W\d][\w$]*")
_DELIMITED = r'"(?:[^"]|"")+"|`[^`]+`|\[[^\]]+\]'
SQL_NAME = rf"(?:{_DELIMITED}|{REGULAR_NAME.pattern})"

_PIECE = possessive(r"((?:[^\\{}]|\\.?)++)|\{((?:[^\\{}]|\\.)*+)\}|.", re.DOTALL)
_ESCAPED = re.compile(r"\\([\\{}])")
_SPECIAL = re.compile(r"[\\{}]")
_UNFIT_FOR_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
# BCP 47 reserves longer first subtags, so "english" is no tag.
_LANGUAGE = re.compile(r"[a-z]{2,3}(-[a-z0-9]{1,8})*|[xi](-[a-z0-9]{1,8})+")
_CANONICAL = "https://w3id.org/obda/vocabulary#isCanonicalIRIOf"


@lru_cache(maxsize=4096)
def column_named(text: str) -> Column:
    """A name that SQL could only write in quotes counts as quoted."""
    text = text.strip()
    if re.fullmatch(_DELIMITED, text):
        return Column(text[1:-1].replace('""', '"') if text[0] == '"' else text[1:-1], quoted=True)
    if not text.strip('"'):
        raise InputError("A column's name is missing.")
    if '"' in text:
        raise InputError(f"{text} is not the name of a column.", hint='Write it as name or as "name".')
    return Column(text, quoted=not REGULAR_NAME.fullmatch(text))


def column_text(column: Column) -> str:
    return str(column if REGULAR_NAME.fullmatch(column.name) else column._replace(quoted=True))


def parse_template(text: str, column: Callable[[str], Column] = column_named) -> Parts:
    parts: list[str | Column] = []
    for piece in _PIECE.finditer(text):
        if not piece.lastindex:
            fault = "a { that is not closed" if piece[0] == "{" else "a } that closes nothing"
            raise InputError(f"The template {text} has {fault}.", hint=r"In a string, a brace itself is \\{ or \\}.")
        content = piece[piece.lastindex]
        content = _ESCAPED.sub(r"\1", content) if "\\" in content else content
        parts.append(content if piece.lastindex == 1 else column(content))
    return tuple(parts)


def escaped(text: str) -> str:
    return _SPECIAL.sub(r"\\\g<0>", text)


def template_text(parts: Parts, fixed: Callable[[str], str] = escaped) -> str:
    return "".join(f"{{{escaped(column_text(part))}}}" if isinstance(part, Column) else fixed(part) for part in parts)


def joined(parts: Iterable[str | Column]) -> Parts:
    """With no empty text, and no two texts in a row."""
    kept: list[str | Column] = []
    for part in parts:
        if isinstance(part, str) and kept and isinstance(kept[-1], str):
            kept[-1] += part
        elif part:
            kept.append(part)
    return tuple(kept)


def is_relative(parts: Parts) -> bool:
    """A value is made IRI-safe, so the colon of a scheme cannot come from one."""
    return not SCHEME.match("".join(part if isinstance(part, str) else "a" for part in parts))


def iri_maker(parts: Parts, base: str | None = None) -> str | TermMap:
    """A template's IRIs. Without a column it is a constant, and must not stay relative."""
    texts = [part for part in parts if isinstance(part, str)]
    if unfit := _UNFIT_FOR_IRI.search("".join(texts)):
        shown = "a space" if unfit[0] == " " else repr(unfit[0])
        raise InputError(f"<{template_text(parts)}> has {shown}, which no IRI can have.", hint=ENCODE_HINT)
    if len(texts) < len(parts):
        return TermMap(TermType.IRI, parts)
    if is_relative(parts) and not base:
        raise InputError(f"<{''.join(texts)}> is a relative IRI.", hint="Write it in full, or with a prefix.")
    return valid_iri("".join([base, *texts] if base and is_relative(parts) else texts))


def literal_maker(parts: Parts, is_column: bool, datatype: str | None, language: str | None) -> Literal | TermMap:
    if language is not None:
        if not _LANGUAGE.fullmatch(language.lower()):
            raise InputError(f'"{language}" is not a language tag.', hint=LANGUAGE_HINT)
        datatype, language = None, language.lower()
    elif datatype == LANG_STRING:
        raise InputError("The datatype rdf:langString needs a language.", hint="Give the language in its place.")
    elif datatype in (LITERAL, RDF + "PlainLiteral"):  # how older tools say that they know of no datatype
        datatype = None if datatype == LITERAL else STRING
    texts = [part for part in parts if isinstance(part, str)]
    if any("\0" in text for text in texts):
        raise InputError("A value contains the NUL character, which databases cannot store.")
    if len(texts) == len(parts):
        return Literal("".join(texts), LANG_STRING if language else datatype or STRING, language)
    return TermMap(TermType.LITERAL, parts, is_column, datatype, language)


def checked_predicate(predicate: Maker) -> Maker:
    if predicate == _CANONICAL:
        hint = "Give each individual one IRI, by the same template in every mapping."
        raise InputError("Canonical IRIs (obda:isCanonicalIRIOf) are not supported.", hint=hint)
    return predicate


def named_graphs_refusal(construct: str) -> InputError:
    hint = "Remove the graph, and the facts go to the default graph."
    return InputError(f"Named graphs ({construct}) are not supported.", hint=hint)
