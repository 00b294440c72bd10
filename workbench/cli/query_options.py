"""The options of `winnow query`."""

import argparse
import math


def add_query_options(parser: argparse.ArgumentParser) -> None:
    add_answering_options(parser)
    parser.add_argument("--marks", action="store_true", help="add a column: sure, likely or possible")
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--format",
        choices=("table", "csv", "tsv", "json", "xml", "turtle", "ntriples", "rdfxml"),
        help="table by default, or turtle for a CONSTRUCT; only that takes the last three",
    )
    where.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="a file for the rows: .csv, .tsv, .xlsx, .json, .xml; for triples also .ttl, .nt, .rdf",
    )
    parser.add_argument("--count", action="store_true", help="print the number of rows only")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--matches", action="store_true", help="list the matches, each with the filter's verdict")
    instead.add_argument("--sql", action="store_true", help="print the SQL, and do not run it")
    instead.add_argument("--plan", action="store_true", help="print the plan and the database's EXPLAIN")
    instead.add_argument("--compare", action="store_true", help="time each strategy, and check that they agree")
    parser.add_argument("--timeout", metavar="SECONDS", type=seconds, help="for the query; loading is not counted")


def add_answering_options(parser: argparse.ArgumentParser) -> None:
    strategies = ("auto", "filter", "split", "perfectref", "presto", "summary")
    parser.add_argument("--strategy", choices=strategies, default="auto", help="summary also reasons by cases, in SHIN")
    add_meaning_options(parser)


def add_summary_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--strategy", choices=("auto", "summary"), default="auto", help="summary uses all of SHIN")


def add_meaning_options(parser: argparse.ArgumentParser) -> None:
    tolerant = "on inconsistent data: refuse, or give what rests on no conflict, holds in every repair, or in some"
    parser.add_argument("--semantics", choices=("certain", "iar", "ar", "brave"), default="certain", help=tolerant)
    parser.add_argument("--ground", action="store_true", help="match named individuals only, and keep duplicates")


def seconds(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not number > 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")
    return number
