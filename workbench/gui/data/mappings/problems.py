"""What is wrong with a draft, and where in its texts."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from workbench.errors import InputError
from workbench.gui.data.mappings.drafts import Draft, Prefixes, Sheet
from workbench.gui.widgets.code_editor import Mark
from workbench.logic.mappings import Assertion, in_mapping
from workbench.logic.names import local_name

_MISSING_COLUMN = re.compile(r'The source has (?:no column|\d+ columns called) "?(.+?)"?\.(?: |$)')
_OF_SOURCE = re.compile(r"(SQLite|DuckDB|PostgreSQL) says:|A source must")
_TERM = re.compile(r"<[^<>\s]+>|(?<![\w\"/])[\w-]*:[\w-]+")
_CULPRIT = re.compile(r'"([^"\n]+)"|(?:no such \w+:|with name) ([\w.]*\w)')


class Problem(NamedTuple):
    text: str
    is_error: bool = True
    part: str = "target"  # or "id", or "source"
    mark: Mark | None = None

    @property
    def colour(self) -> str:
        return "fault" if self.is_error else "warning"


def said(error: InputError, draft: Draft | None = None) -> str:
    """Without the place, which the window shows."""
    named = in_mapping(" ".join(draft.id.split())) if draft else ""
    return " ".join(filter(None, [error.cause.removeprefix(named), error.hint]))


def typing_problems(draft: Draft, prefixes: Prefixes) -> Iterator[Problem]:
    """Those that keep it from being written to a file."""
    if draft.is_blank:
        return
    if not draft.id.strip():
        yield Problem("It has no id.", part="id")
    if not draft.table.sql:
        yield Problem("It has no source.", part="source")
    try:
        draft.assertion(prefixes)
    except InputError as error:
        yield Problem(said(error), mark=Mark.at(error)) if draft.target.strip() else Problem("It has no target.")


def read_sheet(sheet: Sheet) -> tuple[list[Assertion], dict[Draft, list[Problem]]]:
    """The valid drafts, each with its number in place of a line; and what is wrong with the rest, but blank ones."""
    assertions, problems = [], {}
    uses = Counter(" ".join(draft.id.split()) for draft in sheet.drafts if not draft.is_blank)
    for number, draft in enumerate(sheet.drafts, 1):
        if draft.is_blank:
            continue
        if found := list(typing_problems(draft, sheet.prefixes)):
            problems[draft] = found
            continue
        assertions.append(assertion := replace(draft.assertion(sheet.prefixes), line=number))
        if uses[assertion.id] > 1:
            problems[draft] = [Problem("Another assertion has the same id.", part="id")]
    return assertions, problems


def placed(text: str, is_error: bool, draft: Draft, is_of_source: bool = False) -> Problem:
    """A problem that was found in the parsed assertion. Its words tell where it is, if anywhere."""
    colour = "fault" if is_error else "warning"
    if column := _MISSING_COLUMN.match(text):
        return Problem(text, is_error, "target", _find(rf'(?<=[{{"]){re.escape(column[1])}"?\}}', draft.target, colour))
    if is_of_source or _OF_SOURCE.match(text):
        culprit = _CULPRIT.search(text)
        word = (culprit[1] or culprit[2]).rpartition(".")[2] if culprit else None
        return Problem(
            text, is_error, "source", _find(rf"(?<!\w){re.escape(word)}(?!\w)", draft.source, colour) if word else None
        )
    term = _TERM.search(text)
    name = local_name(term[0].strip("<>")) if term else None
    return Problem(
        text, is_error, "target", _find(rf"[:#/]{re.escape(name)}(?![\w/])", draft.target, colour) if name else None
    )


def _find(pattern: str, text: str, colour: str) -> Mark | None:
    if (found := re.search(pattern, text) or re.search(pattern, text, re.IGNORECASE)) is None:
        return None
    start = found.start() + (found[0][0] in "#/")
    return Mark(text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start), colour)
