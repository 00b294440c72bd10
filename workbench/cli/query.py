"""`winnow query`."""

import sys
from argparse import Namespace

from workbench.answering.matches import Match, Matches
from workbench.answering.result import Result, Row
from workbench.cli.source import open_source
from workbench.cli.terminal import note, working
from workbench.formats.results import Remark, write_boolean, write_rows
from workbench.logic.plurals import counted
from workbench.project.project import Project

_MAX_CAVEATS_SHOWN = 10


def query(arguments: Namespace) -> None:
    with open_source(arguments) as project:
        if arguments.sql:
            print(project.sql(arguments.query, arguments.strategy, ground=arguments.ground))
        elif arguments.matches:
            _matches(project, arguments)
        else:
            _answers(project, arguments)


def _answers(project: Project, arguments: Namespace) -> None:
    with working() as progress:
        result = project.query(
            arguments.query, arguments.strategy, ground=arguments.ground, timeout=arguments.timeout, progress=progress
        )
    if arguments.count:
        print(result.count())
    elif result.variables:
        write_rows(sys.stdout, arguments.format, result.variables, result, project.status().names)
    else:
        write_boolean(sys.stdout, arguments.format, bool(result))
    how = f"{sum(result.timings.values()) * 1000:,.0f} ms · {result.strategy} ({result.reason})"
    _close_with(f"{counted(result.count(), 'answer')} · {how}", result, arguments)


def _matches(project: Project, arguments: Namespace) -> None:
    with working() as progress:
        matches = project.matches(
            arguments.query,
            sample=0 if arguments.count else None,
            ground=arguments.ground,
            timeout=arguments.timeout,
            progress=progress,
        )
    if arguments.count:
        print(matches.count())
    else:
        columns = [*matches.variables, "verdict", "reason"]
        write_rows(sys.stdout, arguments.format, columns, map(_match_row, matches), project.status().names)
    _close_with(f"{counted(matches.genuine, 'genuine match')} · {matches.spurious:,} spurious", matches, arguments)


def _match_row(match: Match) -> Row:
    if match.genuine:
        return *match.terms, Remark("genuine"), None
    return *match.terms, Remark("spurious"), Remark(f"{match.cause}: {match.explanation}")


def _close_with(summary: str, result: Result | Matches, arguments: Namespace) -> None:
    """Warnings and caveats always; the summary only where a person is reading."""
    sys.stdout.flush()
    for warning in result.warnings:
        note(f"Warning: {warning}")
    if arguments.format == "table" and not arguments.count:
        note(summary if result.caveats else f"{summary} · complete")
    if result.caveats:
        note("The result may be incomplete:")
        for caveat in result.caveats[:_MAX_CAVEATS_SHOWN]:
            note(f"  {caveat}")
        if (more := len(result.caveats) - _MAX_CAVEATS_SHOWN) > 0:
            note(f"  and {more:,} more. `winnow check` lists all that is not used.")
