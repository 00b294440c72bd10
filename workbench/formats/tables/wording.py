"""The mapping of a wide table, in words."""

import re

from workbench.formats.tables.columns import Column
from workbench.formats.tables.headers import folded
from workbench.formats.tables.options import TableOptions
from workbench.formats.tables.source import cite


def mapping_lines(detected: TableOptions, columns: list[Column]) -> list[str]:
    """One for the rows, and one for each column."""
    if detected.template:
        name = f"named by the template {detected.template}"
    else:
        name = f"named by the column {cite(detected.key)}" if detected.key else "with no name"
    shown = [column for column in columns if column.heading != detected.key or column.mapping.kind != "ignore"]
    width = max((len(cite(column.heading)) for column in shown), default=0)
    return [
        f"Each row is a {detected.predicate}, {name}.",
        *(f"  {cite(column.heading):{width}}  {column_meaning(column, detected)}" for column in shown),
    ]


def column_meaning(column: Column, detected: TableOptions) -> str:
    mapping = column.mapping
    if column.problem:
        return column.problem.cause
    if mapping.kind == "ignore":
        in_template = folded(column.heading) in map(folded, re.findall(r"\{([^{}]*)\}", detected.template or ""))
        return "the row's name" if in_template or column.heading == detected.key else "ignored"
    if mapping.kind == "object":
        holds = f"individuals named by {mapping.template}" if mapping.template else "individuals"
    else:
        holds = f"text in the language {mapping.language}" if mapping.language else mapping.datatype or "text"
    meaning = "classes" if mapping.kind == "class" else f"{mapping.property}, {holds}"
    return f"{meaning}, split at {mapping.separator!r}" if mapping.separator else meaning
