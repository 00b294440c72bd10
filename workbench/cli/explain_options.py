"""The options of `winnow explain` and `winnow test`."""

import argparse

from workbench.cli.query_options import add_meaning_options, add_summary_option, seconds


def add_explain_options(parser: argparse.ArgumentParser) -> None:
    alone = "a file, a saved query or its text. Alone, it asks why the result is empty or why a Boolean query holds"
    parser.add_argument("query", metavar="QUERY", nargs="?", help=alone)
    which = parser.add_mutually_exclusive_group()
    which.add_argument("--why", metavar="TERM", action="append", help="an answer: once for each answer variable")
    which.add_argument("--why-not", metavar="TERM", action="append", help="a row that is missing, in the same way")
    which.add_argument("--follows", metavar="STATEMENT", help="such as 'Student(ann)' or 'A SubClassOf Nothing'")
    which.add_argument("--conflict", metavar="N", type=positive, help="by its number in `winnow check`")
    which.add_argument("--changes", action="store_true", help="the answers gained and lost since this was last asked")
    parser.add_argument("--justifications", metavar="N", type=positive, default=1, help="give up to so many")
    add_summary_option(parser)
    _add_common(parser)


def add_test_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("names", metavar="NAME", nargs="*", help="only these saved queries")
    parser.add_argument("--pin", action="store_true", help="keep their present answers as the expected ones")
    _add_common(parser)


def _add_common(parser: argparse.ArgumentParser) -> None:
    add_meaning_options(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--timeout", metavar="SECONDS", type=seconds, help="loading is not counted")


def positive(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) > 0):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")
    return int(text)
