"""`winnow query`."""

import sys
from argparse import Namespace
from pathlib import Path

from workbench.answering.matches import Matches
from workbench.answering.result import Result
from workbench.cli.main import DONE, UNFINISHED
from workbench.cli.source import open_source
from workbench.cli.terminal import SUMMARY_MAY_HELP, note, note_caveats, printable, working
from workbench.errors import InputError
from workbench.logic.plurals import counted
from workbench.project.exporting import result_format, write_result
from workbench.project.project import Project


def query(arguments: Namespace) -> int:
    if arguments.output is not None:
        if arguments.count or arguments.sql or arguments.plan or arguments.compare:
            raise InputError("--output writes rows, so it does not go with --count, --sql, --plan or --compare.")
        result_format(Path(arguments.output))  # a wrong name is refused before the work
    with open_source(arguments) as project:
        if arguments.compare:
            return _compare(project, arguments)
        if arguments.sql or arguments.plan:
            planned = project.plan(
                arguments.query, arguments.strategy, semantics=arguments.semantics, ground=arguments.ground
            )
            print(
                planned.sql
                if arguments.sql
                else printable(f"{planned.plan}\n\nThe database's plan:\n{planned.database_plan}")
            )
        elif arguments.matches:
            _matches(project, arguments)
        else:
            _answers(project, arguments)
    return DONE


def _compare(project: Project, arguments: Namespace) -> int:
    with working() as progress:
        found = project.compare(
            arguments.query, semantics=arguments.semantics, timeout=arguments.timeout, progress=progress
        )
    for strategy, seconds in found.seconds.items():
        print(f"{strategy:<12}{seconds * 1000:>10,.1f} ms")
    for strategy, why in found.refusals.items():
        print(f"{strategy:<12}{why}")
    print(found.verdict)
    return DONE if found.agree else UNFINISHED


def _answers(project: Project, arguments: Namespace) -> None:
    with working() as progress:
        result = project.query(
            arguments.query,
            arguments.strategy,
            semantics=arguments.semantics,
            ground=arguments.ground,
            timeout=arguments.timeout,
            progress=progress,
        )
    if arguments.count:
        print(result.count())
    else:
        is_table = arguments.output is None and arguments.format in (None, "table") and not result.is_graph
        is_marked = arguments.marks or (is_table and bool(result.variables) and result.marks["sure"] < result.count())
        has_news = is_table and result.variables and result.new
        _write(project, result.with_marks() if is_marked else result.with_news() if has_news else result, arguments)
    tally = [*result.tally, *[f"{len(result.new):,} new"] * bool(result.new)]
    how = " · ".join([*tally, f"{result.seconds * 1000:,.0f} ms", f"{result.strategy} ({result.reason})"])
    _close_with(f"{counted(result.count(), 'triple' if result.is_graph else 'answer')} · {how}", result, arguments)


def _matches(project: Project, arguments: Namespace) -> None:
    with working() as progress:
        matches = project.matches(
            arguments.query,
            sample=0 if arguments.count else None,
            semantics=arguments.semantics,
            ground=arguments.ground,
            timeout=arguments.timeout,
            progress=progress,
        )
    if arguments.count:
        print(matches.count())
    else:
        _write(project, matches, arguments)
    _close_with(f"{counted(matches.genuine, 'genuine match')} · {matches.spurious:,} spurious", matches, arguments)


def _write(project: Project, result: Result | Matches, arguments: Namespace) -> None:
    if arguments.output is None:
        usual = "turtle" if isinstance(result, Result) and result.is_graph else "table"
        write_result(sys.stdout, arguments.format or usual, result, result, project.status().names)
    else:
        with working() as progress:
            project.export_result(result, arguments.output, progress=progress)


def _close_with(summary: str, result: Result | Matches, arguments: Namespace) -> None:
    """Warnings and caveats always; the summary only where a person is reading."""
    sys.stdout.flush()
    for warning in result.warnings:
        note(f"Warning: {warning}")
    if arguments.format in (None, "table") and not arguments.count:
        note(summary if result.caveats else f"{summary} · complete")
    note_caveats("The result may be incomplete", result.caveats)
    if isinstance(result, Result) and result.summary_may_help:
        note(SUMMARY_MAY_HELP)
