"""Adding, refreshing, checking, bootstrapping and converting a project's mappings."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from itertools import cycle
from pathlib import Path

from workbench.errors import InputError
from workbench.logic.mappings import Mapping
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.backing import Backing
from workbench.project.files import is_one_of, write_atomically
from workbench.project.mappings.mapped_vocabulary import enriched
from workbench.project.mappings.mapping_checks import find_problems, must_have_no_error
from workbench.project.mappings.mapping_files import mapping_bytes
from workbench.project.mappings.mapping_info import MappingInfo, MappingProblem
from workbench.project.mappings.mapping_reader import MappingReader
from workbench.project.settings import MappingEntry
from workbench.project.sources import source_name
from workbench.store.mapped.source import Source


def paired(files: Sequence[Path], dbs: Sequence[str]) -> list[tuple[Path, str]]:
    if len(dbs) != len(files) and not (files and len(dbs) == 1):
        given = f"{counted(len(files), 'mapping')} and {counted(len(dbs), 'source database')}"
        raise InputError(f"There are {given}.", hint="Give one --source-db for each --mapping, or one for all.")
    return list(zip(files, cycle(dbs)))


def add(backing: Backing, file: Path, db: str, materialise: bool, progress: Progress) -> MappingInfo:
    try:
        name, address, problems = _checked(backing, file, db, progress)
        backing.set_mappings({name: MappingEntry(address, materialise)}, progress)
    except InputError as error:
        error.hint = "\n".join(filter(None, [error.hint, "Nothing was changed."]))
        raise
    backing.mappings.databases.remember(address)
    info = backing.describe_mappings(progress)[name]
    shown = [str(replace(problem, file=name)) for problem in problems]
    return replace(info, warnings=list(dict.fromkeys([*shown, *info.warnings])))


def add_in_passing(backing: Backing, file: Path, db: str, progress: Progress) -> list[str]:
    """A virtual one, until the project is closed. Returns warnings."""
    name, address, problems = _checked(backing, file, db, progress)
    if name in backing.mappings.names and backing.mappings.entry(name).materialised:
        raise InputError("The project has materialised this mapping.", file=str(file), hint="Leave out --mapping.")
    backing.mappings.passing[name] = MappingEntry(address)
    return [str(problem) for problem in problems]


def name_sources(backing: Backing, dbs: Iterable[str]) -> None:
    """The user allows these sources of the project's mappings, and may give their passwords."""
    mappings, databases = backing.mappings, backing.mappings.databases
    for db in dbs:
        listed = list(dict.fromkeys(databases.shown(entry.db) for entry in mappings.entries.values()))
        if (shown := databases.shown(databases.address_of(db))) not in listed:
            hint = f"They read: {', '.join(listed)}." if listed else "Add one with `winnow mapping add`."
            raise InputError(f"No mapping of the project reads {shown}.", hint=hint)
        databases.remember(databases.name(db))


def refresh(backing: Backing, chosen: Collection[Path], progress: Progress) -> list[MappingInfo]:
    known = backing.describe_mappings(progress)
    names = [find_name(backing, path) for path in chosen] or [name for name in known if known[name].materialised]
    for name in names:
        if not known[name].materialised:
            raise InputError("This mapping is virtual, and so always up to date.", file=name)
    if names:
        backing.set_mappings({name: backing.mappings.entry(name) for name in names}, progress, relist=False)
    return [info for name, info in backing.describe_mappings(progress).items() if name in names]


def check(backing: Backing, path: Path, db: str | None, progress: Progress) -> list[MappingProblem]:
    """With `db`, the file need not be one of the project's."""
    backing.look(progress)
    name, mappings = find_name(backing, path, may_be_new=db is not None), backing.mappings
    source = mappings.databases.open(mappings.entry(name).db if db is None else mappings.databases.name(db))
    try:
        _, mapping = mappings.read(name)
    except InputError as error:
        return [MappingProblem.of(error, name)]
    return validate(backing, name, mapping, source, progress, in_rows=True)


def validate(
    backing: Backing, name: str, mapping: Mapping, source: Source, progress: Progress, *, in_rows: bool
) -> list[MappingProblem]:
    """The ontology gets the axioms of this version of the mapping, and of the others. An empty one is passed over."""
    others, reader = backing.vocabularies(progress, without=name), MappingReader(name, mapping, source)
    with source.session(progress) as session:
        failure = None
        try:
            reader.read_vocabulary(session)
        except InputError as error:
            failure = MappingProblem.of(error, mapping.file)
        own = backing.document.current(progress)
        names = enriched(own, {**others, name: reader.vocabulary}, progress).names
        problems = find_problems(session, mapping, names if own.names.entities else None, in_rows=in_rows)
    is_unsaid = failure and not any(problem.severity == "error" for problem in problems)
    return [failure, *problems] if failure and is_unsaid else problems


def export(backing: Backing, path: Path, file: Path, must_not_be_own: Callable[[Path], None]) -> None:
    backing.look(Progress())
    _, mapping = backing.mappings.read(find_name(backing, path))
    must_not_be_own(file)
    write_atomically(file, mapping_bytes(mapping, file))


def export_remarks(backing: Backing) -> list[str]:
    return [f"The axioms that {name} yields are not in the file." for name in backing.mappings.yielding_axioms()]


def find_name(backing: Backing, path: Path, may_be_new: bool = False) -> str:
    """A mapping is given by its name or its file."""
    known = backing.mappings.names
    name = path.as_posix() if path.as_posix() in known else source_name(path, backing.directory, known)
    if name not in known and not may_be_new:
        raise InputError(f"{path} is not a mapping.", hint=f"The mappings are: {', '.join(known) or 'none'}.")
    return name


def _checked(backing: Backing, file: Path, db: str, progress: Progress) -> tuple[str, str, list[MappingProblem]]:
    """Its name, the address of its source, and its warnings."""
    stored, mappings = backing.look(progress), backing.mappings
    name = source_name(file, backing.directory, mappings.names) if file.exists() else find_name(backing, file, True)
    data = [backing.directory / each for each in (*backing.settings.sources, *stored)]
    if is_one_of(backing.directory / name, [*backing.document.files, *data]):
        raise InputError("The project reads this file already, and not as a mapping.", file=str(file))
    (_, mapping), address = mappings.read(name), mappings.databases.name(db)
    problems = validate(backing, name, mapping, mappings.databases.open(address), progress, in_rows=False)
    must_have_no_error(problems)
    return name, address, problems
