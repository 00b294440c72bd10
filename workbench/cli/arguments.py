"""The commands and their options. Nothing heavy is imported here, so that `--help` is instant."""

import argparse

from workbench.cli.bench_options import add_bench_options
from workbench.cli.explain_options import add_explain_options, add_test_options, positive
from workbench.cli.import_options import add_import_options
from workbench.cli.mapping_options import add_mapped_options, add_mapping_actions, add_naming_option
from workbench.cli.project_options import DB_HELP, add_changes_option, add_other_db_option, add_project_options
from workbench.cli.query_options import add_query_options, add_summary_option, seconds
from workbench.cli.serve_options import add_serve_options
from workbench.cli.testbase_options import add_testbase_options
from workbench.version import VERSION

_EXIT_STATUS = "Exit status: 0 done, 1 the data is inconsistent, 2 bad input, 3 could not finish, 4 a test failed."
WORKSPACES = ("ontology", "data", "mappings", "model", "loops", "summary", "query", "health", "reasoners", "benchmarks")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="winnow",
        description="Exact, explained answers to queries over an ontology. With no command, opens the window.",
        epilog=_EXIT_STATUS,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"winnow {VERSION}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary, add_arguments in (
        ("new", "make a project", _new),
        ("import", "import tables and RDF into a project", _import),
        ("query", "answer a query", _query),
        ("check", "report conflicts, unsatisfiable classes, loops and unused axioms", _check),
        ("classify", "print the full inferred class hierarchy", _classify),
        ("explain", "say why something is an answer or follows, why not, or what has changed", _explain),
        ("test", "check that saved queries still have their pinned answers", _test),
        ("testbase", "find which answers another reasoner would miss with this ontology", _testbase),
        ("rewrite", "print a query with the ontology compiled into it", _rewrite),
        ("serve", "answer SPARQL queries over HTTP", _serve),
        ("export", "write the ontology in any syntax, or the told or inferred facts", _export),
        ("edit", "list, add and remove axioms; rename and delete names", _edit),
        ("imports", "list the ontology's owl:imports; locate, fetch, add and remove them", _imports),
        ("facts", "list told and inferred facts; add and delete single ones", _facts),
        ("sources", "list the imported files and the mappings; read them again or remove them", _sources),
        ("mapping", "map the tables of a database to the ontology", _mapping),
        ("move", "move a project's data to another database", _move),
        ("generate", "make a project with LUBM∃ university data", _generate),
        ("bench", "time the paper's experiments or a project's queries, and check the answers", _bench),
        ("open", "open a project, an ontology or data files in the window", _open),
        ("doctor", "try every part of this installation, and print what a bug report needs", _doctor),
    ):
        description = f"{summary[0].upper()}{summary[1:]}."
        add_arguments(
            commands.add_parser(name, help=summary, description=description, epilog=_EXIT_STATUS, allow_abbrev=False)
        )
    return parser


def _new(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", metavar="DIR")
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--ontology", metavar="FILE", help="the ontology to copy in; without one it starts empty")
    start.add_argument(
        "--example", metavar="NAME", help="students, faculty, payroll, wine, cars, leisure or university"
    )
    parser.add_argument("--db", metavar="URL", default="sqlite", help=DB_HELP)


def _project(parser: argparse.ArgumentParser) -> None:
    add_project_options(parser)
    add_naming_option(parser)


def _changed_project(parser: argparse.ArgumentParser) -> None:
    _project(parser)
    add_changes_option(parser)


def _import(parser: argparse.ArgumentParser) -> None:
    _changed_project(parser)
    add_import_options(parser)


def _edit(parser: argparse.ArgumentParser) -> None:
    _changed_project(parser)
    parser.add_argument("--add", metavar="AXIOM", action="append", default=[], help="in Manchester or DL notation")
    parser.add_argument("--remove", metavar="AXIOM", action="append", default=[])
    parser.add_argument("--rename", metavar=("OLD", "NEW"), nargs=2)
    parser.add_argument("--delete", metavar="NAME", help="with the axioms that mention it")
    parser.add_argument("--notation", choices=("manchester", "dl"), default="manchester", help="of the list")
    parser.add_argument("--in", dest="file", metavar="FILE", help="list or change only this file of the ontology")


def _imports(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("-p", "--project", metavar="DIR")
    which.add_argument("--ontology", metavar="FILE", help="only list the imports of this file")
    add_other_db_option(parser)
    change = parser.add_mutually_exclusive_group()
    change.add_argument("--locate", metavar=("IRI", "FILE"), nargs=2, help="note in the catalog which file it is")
    change.add_argument("--fetch", metavar="IRI", nargs="*", help="download these, or all that are missing")
    change.add_argument("--add", metavar="FILE_OR_IRI")
    change.add_argument("--remove", metavar="IRI", help="no file is deleted")
    parser.add_argument("--in", dest="file", metavar="FILE", help="the importing file, for --add and --remove")


def _facts(parser: argparse.ArgumentParser) -> None:
    _changed_project(parser)
    parser.add_argument("predicate", metavar="NAME", nargs="?", help="list the facts of this class or property only")
    parser.add_argument("--containing", metavar="TEXT", default="", help="list those with such a name in them")
    parser.add_argument("--which", choices=("all", "told", "inferred"), default="all")
    parser.add_argument("--add", metavar="FACT", action="append", default=[], help="such as 'Student(ann)'")
    parser.add_argument("--delete", metavar="FACT", action="append", default=[])


def _sources(parser: argparse.ArgumentParser) -> None:
    _changed_project(parser)
    change = parser.add_mutually_exclusive_group()
    change.add_argument("--refresh", action="store_true", help="read those again that have changed")
    change.add_argument("--remove", metavar="SOURCE", nargs="+", help="take out what they told; no file is deleted")


def _mapping(parser: argparse.ArgumentParser) -> None:
    add_mapping_actions(parser, _source)


def _move(parser: argparse.ArgumentParser) -> None:
    _project(parser)
    parser.add_argument("to", metavar="URL", help=DB_HELP)
    parser.add_argument("--test", action="store_true", help="only try to connect to the server")


def _source(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("source", "A project, or files that make a temporary one.")
    which = group.add_mutually_exclusive_group(required=True)
    which.add_argument("-p", "--project", metavar="DIR")
    which.add_argument("--ontology", metavar="FILE")
    which.add_argument("--example", metavar="NAME")
    group.add_argument("--data", metavar="FILE", action="append", default=[], help="a file or folder; may be repeated")
    add_mapped_options(group)
    group.add_argument("--db", metavar="URL", help=DB_HELP)
    group.add_argument("--no-unique-names", action="store_true", help="let two names stand for one thing")


def _query(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("query", metavar="QUERY", help="a file, the name of a saved query, or a rule or SPARQL")
    _source(parser)
    add_query_options(parser)


def _check(parser: argparse.ArgumentParser) -> None:
    _source(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument(
        "--page", metavar="N", type=positive, default=1, help="of the conflicts, which come 100 at a time"
    )
    add_summary_option(parser)


def _testbase(parser: argparse.ArgumentParser) -> None:
    _source(parser)
    add_testbase_options(parser)


def _classify(parser: argparse.ArgumentParser) -> None:
    _source(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--timeout", metavar="SECONDS", type=seconds, help="loading is not counted")


def _explain(parser: argparse.ArgumentParser) -> None:
    _source(parser)
    add_explain_options(parser)


def _rewrite(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("query", metavar="QUERY", help="a file, the name of a saved query, or a rule or SPARQL")
    _source(parser)
    kinds = "a union of conjunctive queries, or non-recursive Datalog"
    parser.add_argument("--strategy", choices=("perfectref", "presto"), default="perfectref", help=kinds)
    parser.add_argument("--raw", action="store_true", help="keep the queries of perfectref that others subsume")
    parser.add_argument("--count", action="store_true", help="print the number of rules only")
    parser.add_argument("--timeout", metavar="SECONDS", type=seconds, help="loading is not counted")


def _serve(parser: argparse.ArgumentParser) -> None:
    _source(parser)
    add_serve_options(parser)


def _test(parser: argparse.ArgumentParser) -> None:
    _source(parser)
    add_test_options(parser)


def _export(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="its extension gives the syntax; .gz packs it")
    _source(parser)
    what = "the ontology (the default), the facts as they are stated, or all facts that follow"
    parser.add_argument("--what", choices=("ontology", "told", "inferred"), default="ontology", help=what)
    parser.add_argument("--merge-imports", action="store_true", help="write the imported axioms too")


def _generate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("directory", metavar="DIR")
    parser.add_argument("--universities", metavar="N", type=int, required=True, help="about 100,000 facts each")
    parser.add_argument("--incompleteness", metavar="PERCENT", type=float, default=5, help="edges to drop (default 5)")
    parser.add_argument("--subclasses", metavar="M", type=int, default=20, help="subjects (default 20)")
    parser.add_argument("--seed", metavar="S", type=int, default=0)
    parser.add_argument("--db", metavar="URL", default="sqlite", help=DB_HELP)


def _bench(parser: argparse.ArgumentParser) -> None:
    add_bench_options(parser, DB_HELP)


def _doctor(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--db", metavar="URL", help="also answer a query on this PostgreSQL server")


def _open(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    paths = "a project's folder; or an ontology and data files, which make a temporary project"
    which.add_argument("paths", metavar="PATH", nargs="*", default=[], help=paths)
    which.add_argument("--example", metavar="NAME", help="a temporary copy of an example")
    add_other_db_option(parser)
    parser.add_argument("--workspace", choices=WORKSPACES)
    run = "answer this query, or with --workspace benchmarks run this experiment; with no display, in the terminal"
    parser.add_argument("--run", metavar="QUERY", help=run)
    parser.add_argument("--why", metavar="TERM", action="append", default=[], help="explain this row of --run")
    parser.add_argument("--theme", choices=("system", "light", "dark"))
    parser.add_argument("--screenshot", metavar="FILE.png", help="save a picture of the window, and quit")
