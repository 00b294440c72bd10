"""What a large ontology costs after it is parsed, against parsing it.

Run it with `python -m workbench.bench.classification`. It is for maintainers, and no part of the public interface.
"""

import argparse
import gc
import shutil
import tempfile
import time
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

from workbench.bench.measure import print_header, print_row
from workbench.logic.expressions import Class
from workbench.logic.names import default_namespace
from workbench.progress import Progress
from workbench.project.folder import Filled
from workbench.project.loading import Loader
from workbench.project.project import Project
from workbench.project.settings import Settings

TARGET = 2


def write_classes(file: Path, count: int) -> None:
    """A random tree, with a label on each class and an existential on every tenth."""
    random = Random(0)
    with file.open("w", encoding="utf-8") as out:
        out.write("Prefix(:=<http://example.org/large#>)\nOntology(\n")
        for n in range(1, count + 1):
            out.write(f'Declaration(Class(:C{n}))\nAnnotationAssertion(rdfs:label :C{n} "kind {n} of thing")\n')
            out.write(f"SubClassOf(:C{n} :C{random.randrange(n)})\n")
            if n % 10 == 0:
                out.write(f"SubClassOf(:C{n} ObjectSomeValuesFrom(:r{n % 70} :C{random.randrange(n)}))\n")
        out.write(")\n")


class Stages(NamedTuple):
    """In seconds."""

    parsing: float
    opening: float  # normal form, unsatisfiable classes, and a new store with its model
    query: float
    tree: float  # as the window has it: indexed, with its titles, and sorted

    @property
    def ratio(self) -> float:
        return (self.opening + self.query + self.tree) / self.parsing


def measure(file: Path, db: str, clock: Callable[[], float]) -> tuple[int, Stages]:
    """The number of classes, and the times of making a new project from `file`."""
    with tempfile.TemporaryDirectory(prefix="winnow-") as directory:
        file, loader, progress = Path(shutil.copy(file, directory)), Loader(), Progress()
        gc.collect()
        marks = [clock()]
        _, ontology = loader.read(file, progress)
        marks.append(clock())
        filled = Filled(Settings(file.name, default_namespace(ontology)), loader)
        project = Project._create(directory, db, lambda _: filled, progress)
        try:
            marks.append(clock())
            list(project.query(f"q(?x) <- <{min(ontology.iris(Class))}>(?x)"))
            marks.append(clock())
            tree = project.document.outline(progress).tree(Class, inferred=True, labels=True)
            marks.append(clock())
        finally:
            project._backing.discard()
    return len(tree.parents), Stages(*(end - start for start, end in pairwise(marks)))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m workbench.bench.classification", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="ontologies to measure besides the generated one")
    parser.add_argument("--classes", type=int, default=50_000, help="of the generated ontology; 0 for none")
    parser.add_argument("--db", default="sqlite")
    parser.add_argument("--runs", type=int, default=3, help="each stage's best counts")
    parser.add_argument("--cpu", action="store_true", help="this process's CPU time, for a busy machine")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter
    print_header(
        "Ontology", "Classes", "Parsing", "Opening", "First query", "Inferred tree", f"Ratio (target {TARGET})"
    )
    with tempfile.TemporaryDirectory(prefix="winnow-") as directory:
        write_classes(generated := Path(directory, "generated.ofn"), arguments.classes)
        for file in [generated, *arguments.files] if arguments.classes else arguments.files:
            counts, runs = zip(*(measure(file, arguments.db, clock) for _ in range(arguments.runs)), strict=True)
            best = Stages(*map(min, zip(*runs, strict=True)))
            print_row([file.name, f"{counts[0]:,}", *(f"{seconds:.2f} s" for seconds in best), f"{best.ratio:.2f}"])


if __name__ == "__main__":
    main()
