"""The options of `winnow serve`."""

import argparse

from workbench.cli.explain_options import positive
from workbench.cli.query_options import add_answering_options, seconds
from workbench.endpoint.options import HOST, MAX_ROWS, PORT, TIMEOUT


def add_serve_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", metavar="N", type=int, default=PORT, help=f"default {PORT}; 0 for any that is free")
    hosts = f"default {HOST}, for this computer only; 0.0.0.0 for the whole network"
    parser.add_argument("--host", metavar="ADDRESS", default=HOST, help=hosts)
    pages = "let the web pages of this origin ask, or with '*' all; may be repeated"
    parser.add_argument("--cors", metavar="ORIGIN", action="append", default=[], help=pages)
    parser.add_argument("--timeout", metavar="SECONDS", type=seconds, default=TIMEOUT, help=f"default {TIMEOUT}")
    rows = f"a larger result is an error (default {MAX_ROWS})"
    parser.add_argument("--max-rows", metavar="N", type=positive, default=MAX_ROWS, help=rows)
    add_answering_options(parser)
