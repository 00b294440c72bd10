"""The options of `winnow testbase`."""

import argparse

from workbench.cli.explain_options import positive

_SYSTEMS = "none, rdfs, owlrl, or one of Winnow's strategies, such as auto; may be repeated"
_COMMAND = "an outside system that prints a SPARQL result for the files {ontology}, {data} and {query}"


def add_testbase_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--out", metavar="DIR", help="a new folder for the queries, the data and the expected answers")
    base = parser.add_argument_group("the base")
    base.add_argument("--base", choices=("auto", "chase", "dlp"), default="auto", help="by default dlp if it will do")
    base.add_argument("--depth", metavar="N", type=int, help="the longest path in a query; 2 if there is a cycle")
    base.add_argument("--query", metavar="QUERY", action="append", default=[], help="test this one; may be repeated")
    base.add_argument("--max-aboxes", metavar="N", type=positive, default=500, help="for each query (default 500)")
    systems = parser.add_argument_group("the systems to measure")
    systems.add_argument("--measure", action="store_true", help="no reasoning, RDFS, OWL 2 RL and Winnow")
    systems.add_argument("--system", metavar="NAME", action="append", default=[], help=_SYSTEMS)
    systems.add_argument("--command", dest="outside", metavar="COMMAND", help=_COMMAND)
    systems.add_argument("--endpoint", metavar="URL", help="a scratch SPARQL store, which gets a graph of test data")
    systems.add_argument("--update", metavar="URL", help="its address for updates, if that cannot be guessed")
    systems.add_argument("--yes", action="store_true", help="confirm that the endpoint may be written to")
    systems.add_argument("--separately", action="store_true", help="load one ABox at a time, which is slow")
