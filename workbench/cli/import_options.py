"""The options of `winnow import`. Each but `--column` is stored under the name of its field in `TableOptions`."""

import argparse

_LAYOUTS = "classes, properties, one-class, one-property, one-property-reversed or wide"
_SETTINGS = """how to read one column, and may be repeated: ignore, class, object, value, property=NAME, datatype=NAME,
language=TAG, template=TEMPLATE, separator=TEXT, date-order=ORDER or decimal=MARK"""


def add_import_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", help="CSV, TSV, XLSX or RDF, gzipped or not, or a folder of them")
    add("--preview", action="store_true", help="show what the first rows would make, and import nothing")
    add("--skip-bad-rows", action="store_true", help="import the other rows, and list the bad ones in DIR/rejected")
    add("--add-missing-terms", action="store_true", help="declare the classes and properties that the ontology lacks")

    add = parser.add_argument_group(
        "tables", "Each is detected unless given, and is kept for the next import."
    ).add_argument
    add("--afresh", action="store_true", help="forget what was kept from the last import")
    add("--sheet", dest="sheets", metavar="NAME", action="append", help="only this sheet; may be repeated")
    add("--encoding", metavar="NAME")
    add("--separator", metavar="CHARACTER", type=separator)
    add("--header", action=argparse.BooleanOptionalAction)
    add("--header-line", metavar="N", type=int, help="the header's line; all above it is skipped")
    add("--date-order", choices=("dmy", "mdy", "ymd"), help="how to read 03/04/2020")
    add("--decimal", metavar="{point,comma}", type=lambda mark: {".": "point", ",": "comma"}.get(mark, mark))
    add("--layout", help=_LAYOUTS)
    add("--class", "--predicate", dest="predicate", metavar="NAME", help="in place of the file's name")

    add = parser.add_argument_group("tables with one row per thing").add_argument
    add("--key", metavar="HEADING", help="the column that names each row's thing; '' for none")
    add("--template", help="the IRI of each row's thing, such as item/{code}")
    add("--column", metavar=("HEADING", "SETTING"), nargs=2, action="append", default=[], help=_SETTINGS)


def separator(text: str) -> str:
    """Tabs and line ends are hard to type."""
    return {"tab": "\t", r"\t": "\t", r"\n": "\n"}.get(text, text)
