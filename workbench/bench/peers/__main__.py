"""Winnow against its peers, as in docs/peers.md. This is for maintainers, and no part of the public interface."""

import argparse
import sys
import tempfile
from pathlib import Path

from workbench.bench.peers import konclude, ontop, uobm
from workbench.bench.peers.uobm_files import write_files
from workbench.bench.peers.workload import PAPER_QUERIES, QUERIES, universities, write_workload
from workbench.errors import WinnowError

parser = argparse.ArgumentParser(prog="python -m workbench.bench.peers", description=__doc__)
peers = parser.add_subparsers(dest="peer", required=True)
for_ontop, for_konclude, for_uobm = map(peers.add_parser, ("ontop", "konclude", "uobm"))
for_ontop.add_argument("--db", required=True, metavar="URL", help="a PostgreSQL database, for both sides")
for_konclude.add_argument("--db", nargs="+", default=list(konclude.TARGETS), help="Winnow's databases")
for_uobm.add_argument("corpus", type=Path, help="the folder with pagoda/univ-bench-dl.owl and dl/data")
for_uobm.add_argument("--db", default="sqlite", choices=konclude.TARGETS, help="Winnow's database")
for_uobm.add_argument("--copies", dest="size", metavar="N", type=int, default=10, help="(default: %(default)s)")
for peer in (for_ontop, for_konclude):
    peer.add_argument("--universities", dest="size", metavar="N", type=int, default=10)
for peer, runs, timeout in ((for_ontop, 7, 120), (for_konclude, 3, 1800), (for_uobm, 1, 1800)):
    peer.add_argument("--runs", type=int, default=runs, help="the best of these counts (default: %(default)s)")
    peer.add_argument("--timeout", type=float, default=timeout, help="seconds for the peer (default: %(default)s)")
arguments = parser.parse_args()
if min(arguments.size, arguments.runs, arguments.timeout) <= 0:
    parser.error("--universities, --copies, --runs and --timeout must be above 0")

module, queries = (ontop, QUERIES) if arguments.peer == "ontop" else (konclude, PAPER_QUERIES)
try:
    module.must_be_installed()
    with tempfile.TemporaryDirectory(prefix="winnow-") as directory:
        options = arguments.db, arguments.runs, arguments.timeout
        if arguments.peer == "uobm":
            comparison = uobm.compare(write_files(arguments.corpus, Path(directory), arguments.size), *options)
        else:
            workload = write_workload(Path(directory), universities(arguments.size), queries)
            comparison = module.compare(workload, *options)
except WinnowError as error:
    sys.exit(str(error))
comparison.print()
sys.exit(any(agreement.differs for agreement in comparison.agreements.values()))
