"""Writes LUBM∃ as a ready project."""

import gzip
from pathlib import Path

from workbench.bench.lubm_data import Generator
from workbench.bench.lubm_ontology import NAMESPACE, ontology_text
from workbench.bench.lubm_queries import queries
from workbench.errors import InputError
from workbench.formats.tables import TableOptions
from workbench.progress import Progress
from workbench.project.calls.arguments import PathLike
from workbench.project.files import file_errors, write_atomically
from workbench.project.folder import Filled, NewFolder
from workbench.project.project import Project
from workbench.project.saved_queries import FOLDER
from workbench.project.settings import Settings

_CLASSES, _PROPERTIES = "data/classes.csv.gz", "data/properties.csv.gz"


def generate(
    directory: PathLike,
    universities: int,
    *,
    incompleteness: float = 5,
    subclasses: int = 20,
    seed: int = 0,
    db: str = "sqlite",
    progress: Progress | None = None,
) -> Project:
    """A new project with the LUBM∃ ontology, its data imported, and the eleven queries. The caller closes it.

    `incompleteness` is the percentage of role assertions to drop, and `subclasses` the number of subjects.
    """
    check_parameters(universities, incompleteness, subclasses)
    progress = progress or Progress()
    return Project._create(
        directory,
        db,
        lambda folder: lay_out(folder, universities, incompleteness, subclasses, seed, progress),
        progress,
    )


def check_parameters(universities: int, incompleteness: float, subclasses: int) -> None:
    if universities < 1:
        raise InputError("There must be at least one university.")
    if not 0 <= incompleteness <= 100:
        raise InputError("The incompleteness is a percentage, from 0 to 100.")
    if subclasses < 0:
        raise InputError("The number of subclasses cannot be negative.")


def lay_out(
    folder: NewFolder, universities: int, incompleteness: float, subclasses: int, seed: int, progress: Progress
) -> Filled:
    """The ontology, the queries and the data, as files."""
    write_atomically(folder.claim("university.ofn"), ontology_text(subclasses))
    for name, text in queries(subclasses).items():
        write_atomically(folder.claim(f"{FOLDER}/{name}.cq"), text)
    generator = Generator(incompleteness, subclasses, seed)
    _write_data(folder.claim(_CLASSES), folder.claim(_PROPERTIES), generator, universities, progress)
    return Filled(Settings("university.ofn", NAMESPACE, sources=dict.fromkeys((_CLASSES, _PROPERTIES), TableOptions())))


def _write_data(classes: Path, properties: Path, generator: Generator, universities: int, progress: Progress) -> None:
    progress.start("Generating universities", universities)
    # With no time stamp, the same seed gives the same bytes.
    with (
        file_errors(classes),
        gzip.GzipFile(classes, "wb", compresslevel=5, mtime=0) as class_file,
        gzip.GzipFile(properties, "wb", compresslevel=5, mtime=0) as property_file,
    ):
        class_file.write(b"class,individual\n")
        property_file.write(b"property,subject,object\n")
        for number in range(universities):
            assertions = list(generator.university(number))
            for file, width in ((class_file, 2), (property_file, 3)):
                file.write("".join(",".join(row) + "\n" for row in assertions if len(row) == width).encode())
            progress.advance()
