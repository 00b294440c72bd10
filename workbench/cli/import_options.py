"""The options of `winnow import`."""

import argparse


def add_import_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="CSV, TSV or RDF, gzipped or not, or a folder of them")
    parser.add_argument(
        "--preview", action="store_true", help="show what the first rows would make, and import nothing"
    )
    tables = parser.add_argument_group("tables", "Each is detected unless given, and is kept for the next import.")
    tables.add_argument("--encoding", metavar="NAME")
    tables.add_argument("--separator", metavar="CHARACTER", type=lambda text: "\t" if text in ("tab", r"\t") else text)
    tables.add_argument("--header", action=argparse.BooleanOptionalAction)
    tables.add_argument("--layout", help="classes, properties, one-class, one-property or one-property-reversed")
    tables.add_argument("--predicate", metavar="NAME", help="the class or property, in place of the file's name")
