"""Where the statements of a file in functional syntax start and end.

py-horned-owl overflows its stack on deep nesting, panics on a huge cardinality or a description graph, and forgets
the order of the axioms. The outline guards against the first two faults, and lets the reader mend the third.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.owl.statements import error_at, refuse_nul
from workbench.formats.owl.structure import MAX_CARDINALITY_DIGITS, MAX_NESTING, TOO_DEEP, TOO_LARGE
from workbench.logic import axioms as ax
from workbench.logic.possessive import possessive
from workbench.progress import Progress

_GAP = r"(?:\s|#[^\r\n]*+)*+"
# Skips strings, IRIs, comments and names, then takes a keyword with its bracket, a closing bracket, or a stray mark.
_TOKEN = possessive(
    rf"""(?:\s++|"(?:[^"\\]++|\\.)*+"|<[^<>\s"]*+>|\#[^\r\n]*+|(?![A-Za-z]++{_GAP}\()[^\s()"<\#]++)*+
    (?:(?P<keyword>[A-Za-z]*+){_GAP}\(|(?P<mark>[)"<])|\Z)""".replace("\n    ", ""),
    re.DOTALL,
)
_HUGE_NUMBER = possessive(rf"{_GAP}[0-9]{{{MAX_CARDINALITY_DIGITS + 1}}}")
_PREFIX_NAME = possessive(rf"{_GAP}([^\s:()]*):")
_AXIOMS = {name for name, kind in vars(ax).items() if isinstance(kind, type) and issubclass(kind, ax.Axiom)}
_STRAY = {'"': "This string has no closing quote.", "<": "This IRI has a space in it, or no closing >."}


class Statement(NamedTuple):
    """An import, an annotation of the ontology, an axiom or a rule. The numbers are offsets in the text."""

    keyword: str
    start: int
    arguments: int  # just after the opening bracket
    end: int


@dataclass
class Outline:
    path: Path
    text: str
    prefix_names: set[str] = field(default_factory=set)
    body: int = 0  # just after `Ontology(`
    statements: list[Statement] = field(default_factory=list)

    def error(self, cause: str, offset: int, hint: str | None = None) -> InputError:
        return error_at(self.path, self.text, offset, cause, hint)


def outline_of(path: Path, text: str, progress: Progress) -> Outline:
    outline = Outline(path, text)
    refuse_nul(path, text)
    opened: list[re.Match[str]] = []
    for token in _TOKEN.finditer(text):
        if token["keyword"] is not None:
            opened.append(token)
            if len(opened) > 2 and token["keyword"] in _AXIOMS:  # no axiom stands inside another
                raise _never_closed(outline, opened[1])
            _check_opening(outline, token, len(opened))
        elif token["mark"] in _STRAY:
            raise outline.error(_STRAY[token["mark"]], token.start("mark"))
        elif token["mark"] and not opened:
            raise outline.error("This bracket closes nothing.", token.start("mark"), "Look for one too many, above.")
        elif token["mark"]:
            opening = opened.pop()
            if len(opened) == 1 and opened[0]["keyword"] == "Ontology":
                outline.statements.append(
                    Statement(opening["keyword"], opening.start("keyword"), opening.end(), token.end())
                )
                progress.check()
    if opened:
        raise _never_closed(outline, opened[min(1, len(opened) - 1)])
    return outline


def _never_closed(outline: Outline, opening: re.Match[str]) -> InputError:
    hint = "Look for a missing bracket, or a file that was cut off."
    return outline.error(f'"{opening["keyword"]}(" is never closed.', opening.start("keyword"), hint)


def _check_opening(outline: Outline, token: re.Match[str], depth: int) -> None:
    keyword = token["keyword"]
    if depth > MAX_NESTING + 2:  # the ontology and the axiom do not count
        raise outline.error(TOO_DEEP, token.start("keyword"), "If they are not meant to be, look for missing brackets.")
    if keyword.endswith("Cardinality") and _HUGE_NUMBER.match(outline.text, token.end()):
        raise outline.error(TOO_LARGE, token.end())
    if keyword == "DescriptionGraphRule":
        raise outline.error("Description graphs are not supported.", token.start("keyword"))
    if depth == 1 and outline.body:
        cause = "This stands after the end of the ontology."
        raise outline.error(cause, token.start("keyword"), "Look for a closing bracket too many, above.")
    if depth == 1 and keyword == "Ontology":
        outline.body = token.end()
    elif keyword == "Prefix" and (name := _PREFIX_NAME.match(outline.text, token.end())):
        outline.prefix_names.add(name[1])
