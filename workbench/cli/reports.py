"""Reports and explanations, as text or as JSON."""

import json
from dataclasses import fields, is_dataclass

from workbench.answering.report import Report
from workbench.answering.stored_fact import StoredFact
from workbench.cli.terminal import note, printable, reader_has_left
from workbench.logic.plurals import counted
from workbench.logic.terms import BlankNode, Literal
from workbench.progress import Progress
from workbench.project.project import Project
from workbench.project.regressions import Difference

_DERIVED = {Report: "consistent", Difference: "same"}


def print_report(report: object, format_: str) -> None:
    try:
        if format_ == "json":
            print(json.dumps(_as_json(report), indent=2, ensure_ascii=False))
        else:
            print(printable("\n".join(map(str, report)) if isinstance(report, list) else str(report)))
    except OSError as error:
        if not reader_has_left(error):  # a script may still ask for the status
            raise


def print_changes(project: Project, progress: Progress, format_: str = "text") -> None:
    found = project.changes(progress=progress)
    changed = [each for each in found if not each.same]
    if changed or format_ == "json":
        print_report(found if format_ == "json" else changed, format_)
    elif found:
        print(f"No answer has changed, in {counted(len(found), 'saved query')}.")
    if not found:
        has_queries = bool(project.saved_queries())
        note("The answers are remembered now. Ask again after an edit." if has_queries else "There is no saved query.")


def _as_json(value: object) -> object:
    """An object has the public attributes of its class in Python."""
    if isinstance(value, StoredFact):
        return {name: _as_json(getattr(value, name)) for name in ("text", "predicate", "terms", "origin")}
    if is_dataclass(value):
        names = [*filter(None, [_DERIVED.get(type(value))]), *(field.name for field in fields(value) if field.repr)]
        return {name: _as_json(getattr(value, name)) for name in names}
    if isinstance(value, Literal | BlankNode):
        return str(value)
    return [*map(_as_json, value)] if isinstance(value, list | tuple) else value
