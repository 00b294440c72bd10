"""The options that name a project, which several commands share."""

import argparse

DB_HELP = (
    "sqlite or duckdb (a file inside the project), sqlite:///FILE, duckdb:///FILE, "
    "postgresql://USER@HOST:PORT/DATABASE or spark://HOST:PORT?warehouse=FOLDER"
)


def add_project_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-p", "--project", metavar="DIR", required=True)
    add_other_db_option(parser)


def add_other_db_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--db", metavar="URL", help=f"in place of the project's own: {DB_HELP}")


def add_changes_option(parser: argparse.ArgumentParser) -> None:
    what = "then list the answers that saved queries gained and lost"
    parser.add_argument("--changes", action="store_true", help=what)
