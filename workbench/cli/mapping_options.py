"""The options of `winnow mapping`, and those that add mappings to any SOURCE."""

import argparse
from collections.abc import Callable

from workbench.cli.explain_options import positive
from workbench.cli.project_options import add_changes_option, add_other_db_option, add_project_options

_SOURCE_HELP = "a SQLite or DuckDB file, or postgresql://USER@HOST:PORT/DATABASE"
_MATERIALISE_HELP = "copy the facts into the store, and do not read the source for each query"


def add_naming_option(parser: argparse._ActionsContainer) -> None:
    what = f"a source that mappings may read: {_SOURCE_HELP}"
    parser.add_argument("--source-db", metavar="URL", action="append", default=[], help=what)


def add_mapped_options(parser: argparse._ActionsContainer) -> None:
    what = "R2RML or .obda; may be repeated, with one --source-db for each or one for all"
    parser.add_argument("--mapping", metavar="FILE", action="append", default=[], help=what)
    add_naming_option(parser)
    _add_mode(parser)


def add_mapping_actions(parser: argparse.ArgumentParser, any_source: Callable[[argparse.ArgumentParser], None]) -> None:
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)

    def action(name: str, summary: str, *options: Callable[[argparse.ArgumentParser], None]) -> argparse.ArgumentParser:
        description = f"{summary[0].upper()}{summary[1:]}."
        own = actions.add_parser(name, help=summary, description=description, epilog=parser.epilog, allow_abbrev=False)
        for add in options:
            add(own)
        return own

    project, changes = add_project_options, add_changes_option

    def source(own: argparse.ArgumentParser) -> None:
        own.add_argument("--source-db", dest="source", metavar="URL", required=True, help=_SOURCE_HELP)
        _add_mode(own)

    def anywhere(own: argparse.ArgumentParser) -> None:
        which = own.add_mutually_exclusive_group()
        which.add_argument("-p", "--project", metavar="DIR")
        which.add_argument("--ontology", metavar="FILE")
        add_other_db_option(own)
        what = f"needed for a file that is not one of the project's: {_SOURCE_HELP}"
        own.add_argument("--source-db", dest="source", metavar="URL", help=what)

    add = action("add", "add mapping files to a project, or change their source or mode", project, source, changes)
    add.add_argument("files", metavar="FILE", nargs="+", help="R2RML or .obda; it stays where it is")

    action("list", "list a project's mappings", project, add_naming_option)

    check = action("check", "list all that is wrong with mappings, in the rows too", anywhere)
    check.add_argument("files", metavar="FILE", nargs="*", help="without one, all of the project's")
    check.add_argument("--format", choices=("text", "json"), default="text")

    preview = action("preview", "print the first rows of each assertion, with their facts", anywhere)
    preview.add_argument("file", metavar="FILE")
    preview.add_argument("--id", metavar="NAME", action="append", default=[], help="only this assertion")
    preview.add_argument("--rows", metavar="N", type=positive, default=3, help="of each (default 3)")

    action("dependencies", "list the inclusions that virtual mappings obey, and the redundant axioms", any_source)

    refresh = action("refresh", "materialise mappings again", project, add_naming_option, changes)
    refresh.add_argument("files", metavar="FILE", nargs="*", help="without one, all that are materialised")

    remove = action("remove", "take mappings out of a project; no file is deleted", project, changes)
    remove.add_argument("files", metavar="FILE", nargs="+")

    convert = action("convert", "write a mapping in the other syntax")
    convert.add_argument("file", metavar="FILE")
    convert.add_argument("to", metavar="NEW_FILE", help="ending in .obda, or in .ttl for R2RML")

    first = action("bootstrap", "make a mapping and axioms from a database's schema, and add both", project, source)
    first.add_argument("file", metavar="NEW_FILE", nargs="?", help="by default mappings/DATABASE.obda in the project")
    first.add_argument("--base", metavar="IRI", help="the start of every name; by default the project's namespace")
    tables = "TABLE, SCHEMA.TABLE or SCHEMA.*; may be repeated. By default, all of the default schema"
    first.add_argument("--table", metavar="NAME", action="append", default=[], help=tables)


def _add_mode(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("--materialise", "--materialize", action="store_true", help=_MATERIALISE_HELP)
