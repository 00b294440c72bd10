"""`winnow explain`."""

from argparse import Namespace

from workbench.answering.explaining.steps import Justification
from workbench.answering.explaining.why import Explanation
from workbench.answering.explaining.why_not import WhyNot
from workbench.cli.reports import print_changes, print_report
from workbench.cli.source import open_source
from workbench.cli.terminal import SUMMARY_MAY_HELP, note, working
from workbench.errors import InputError, UnfinishedError
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.project import Project


def explain(arguments: Namespace) -> None:
    alone = arguments.follows is not None or arguments.conflict is not None or arguments.changes
    if alone == (arguments.query is not None):
        raise InputError("Give a query, or else one of --follows, --conflict and --changes.")
    if alone and arguments.strategy == "summary":
        raise InputError("--strategy summary explains the answers to a query.", hint="Ask for the fact as a query.")
    if arguments.changes and arguments.project is None:
        raise InputError("--changes compares with an earlier run, so it takes a project.", hint="Give -p DIR.")
    with open_source(arguments) as project, working() as progress:
        if arguments.changes:
            print_changes(project, progress, arguments.format)
            return
        found = _asked(project, arguments, progress)
        may_help = isinstance(found, WhyNot) and found.caveats and _summary_may_help(project, arguments, progress)
    print_report(found, arguments.format)
    if may_help:
        note(SUMMARY_MAY_HELP)


def _summary_may_help(project: Project, arguments: Namespace, progress: Progress) -> bool:
    options = {"semantics": arguments.semantics, "ground": arguments.ground, "timeout": arguments.timeout}
    try:
        return project.query(arguments.query, **options, progress=progress).summary_may_help
    except UnfinishedError:  # all the rows can cost more than one, and the explanation must not be lost for a hint
        return False


def _asked(project: Project, arguments: Namespace, progress: Progress) -> Explanation | WhyNot | Justification:
    limit, timeout = arguments.justifications, arguments.timeout
    if arguments.follows is not None:
        return project.explain(arguments.follows, limit=limit, timeout=timeout, progress=progress)
    if arguments.conflict is not None:
        if arguments.conflict > (conflicts := project.conflicts(progress=progress)).count():
            raise InputError(
                f"There is no conflict {arguments.conflict}: the data has {counted(conflicts.count(), 'conflict')}."
            )
        return conflicts.why(arguments.conflict - 1)
    query, row = arguments.query, arguments.why or arguments.why_not
    options = {"semantics": arguments.semantics, "ground": arguments.ground, "timeout": timeout, "progress": progress}
    if arguments.strategy == "summary":
        return project.why(query, row or (), limit=limit, strategy="summary", **options)
    # Whichever way it is asked, the reply is to what is the case.
    if arguments.why and (found := project.why(query, row, limit=limit, **options)).holds:
        return found
    if not (missing := project.why_not(query, row, **options)).is_answer:
        return missing
    if row is None and project.query(query, **options).variables:
        raise InputError(missing.statement, hint="Choose one with --why, or a row that is missing with --why-not.")
    return project.why(query, row or (), limit=limit, **options)
