"""`winnow test`."""

from argparse import Namespace

from workbench.cli.main import DIFFERENT, DONE
from workbench.cli.reports import print_report
from workbench.cli.source import open_source
from workbench.cli.terminal import note, note_caveats, printable, working
from workbench.errors import InputError
from workbench.logic.plurals import counted


def test(arguments: Namespace) -> int:
    if not arguments.pin and (arguments.semantics != "certain" or arguments.ground):
        raise InputError("--semantics and --ground go with --pin, which keeps them with the answers.")
    if arguments.pin and arguments.project is None:
        raise InputError("--pin writes into a project.", hint="Give -p DIR.")
    with open_source(arguments) as project, working() as progress:
        if arguments.pin:
            if not (names := arguments.names or list(project.saved_queries())):
                raise InputError("The project has no saved query.", hint="Put one in its folder queries.")
            for name in names:
                file = project.pin(name, semantics=arguments.semantics, ground=arguments.ground, progress=progress)
                print(printable(f"Wrote {file}."))
            return DONE
        found = project.test(arguments.names, timeout=arguments.timeout, progress=progress)
    if not found:
        raise InputError("No query has pinned answers, so there is nothing to test.", hint="Pin them with --pin.")
    print_report(found, arguments.format)
    failed = sum(not each.same for each in found)
    note(
        f"{failed:,} of {counted(len(found), 'query')} failed." if failed else f"{counted(len(found), 'query')} passed."
    )
    note_caveats("A result may be incomplete", list(dict.fromkeys(line for each in found for line in each.caveats)))
    return DIFFERENT if failed else DONE
