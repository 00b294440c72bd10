"""What an editor of mappings needs. None of it is public.

A `db` is as `MappingInfo.source_db` has it. `connect`, `name_source`, `new_mapping` and `bootstrap` count as the
user's naming it. For a source that this user has never named, the rest raises `UntrustedSourceError`.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from workbench.errors import InputError
from workbench.logic.edits import Edit
from workbench.logic.fact_edits import Statement
from workbench.logic.mappings import Assertion, LogicalTable, Mapping
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.schemas import TableInfo
from workbench.progress import Progress
from workbench.project.digests import file_digest
from workbench.project.files import file_errors, write_atomically
from workbench.project.mappings import mapping_actions
from workbench.project.mappings.bootstrapping import Wishes, add_bootstrapped
from workbench.project.mappings.mapping_files import mapping_bytes, write_new
from workbench.project.mappings.mapping_info import MappingInfo, MappingProblem
from workbench.project.private import private_folder
from workbench.project.project import Project
from workbench.store.mapped.binding import bind
from workbench.store.mapped.facts import as_fact, mapped_rows, sample_rows, used_columns
from workbench.store.mapped.source import Session, Source


class Sample(NamedTuple):
    columns: list[str]
    rows: list[tuple[str | None, ...]]  # None is NULL


class PreviewRow(NamedTuple):
    cells: tuple[str | None, ...]
    facts: list[Statement]  # the predicate, the subject, and the object or None, as `show_fact` takes them
    problems: list[str]  # the IRIs that are not valid


class AssertionPreview(NamedTuple):
    columns: list[str]  # those that the targets use
    rows: list[PreviewRow]


class MappingFile(NamedTuple):
    name: str
    mapping: Mapping
    digest: str  # of the file that it was read from


def connect(project: Project, db: str, progress: Progress) -> str:
    """Try a source that the user names, perhaps with a password. Returns a sentence on what it has."""
    databases = project._backing.mappings.databases
    with databases.open(address := databases.name(db)).session(progress) as session:
        tables = len(session.catalogue.tables)
    databases.remember(address)
    return f"Connected to {databases.shown(address)}, which has {counted(tables, 'table')}."


def name_source(project: Project, db: str) -> str:
    """Allow a source until the project is closed. Returns it as the functions here take it."""
    databases = project._backing.mappings.databases
    return databases.shown(databases.name(db))


def find(project: Project, file: Path, progress: Progress) -> MappingInfo:
    """By its name or its file."""
    return project._backing.describe_mappings(progress)[mapping_actions.find_name(project._backing, file)]


def names_with(project: Project, mapping: Mapping, progress: Progress) -> Names:
    """The ontology's with the mapping's prefixes, to show its facts by."""
    names = project.document.current(progress).names
    prefixes = {**names.prefixes, **mapping.prefixes}
    return replace(names, namespace=prefixes[""], prefixes=prefixes)


def schema(project: Project, db: str, progress: Progress) -> list[TableInfo]:
    with _session(project, db, progress) as session:
        return list(session.catalogue.tables.values())


def sample(project: Project, db: str, table: TableInfo | LogicalTable, progress: Progress, limit: int = 50) -> Sample:
    """The first rows of a table, or of any query."""
    source = LogicalTable(table.sql, is_name=True) if isinstance(table, TableInfo) else table
    with _session(project, db, progress) as session:
        return Sample(*sample_rows(session, source, limit))


def preview(
    project: Project, db: str, mapping: Mapping, assertion: Assertion, progress: Progress, limit: int = 50
) -> AssertionPreview:
    """The `mapping` gives only its base and its file. Raises `InputError` if the assertion does not fit the source."""
    with _session(project, db, progress) as session:
        bound = bind(session, mapping, assertion, "")
        rows = [
            PreviewRow(row.cells, [as_fact(triple, 0)[:3] for triple in row.triples], row.problems)
            for row in mapped_rows(session, bound, limit)
        ]
    return AssertionPreview([f"{'parent.' * ref.table}{ref.field.name}" for ref in used_columns(bound)], rows)


def validate(
    project: Project, name: str, db: str, mapping: Mapping, progress: Progress, *, in_rows: bool = True
) -> list[MappingProblem]:
    """Of an unsaved version of the mapping `name`. Without `in_rows` its facts are not made, which is quick."""
    return mapping_actions.validate(project._backing, name, mapping, _source(project, db), progress, in_rows=in_rows)


def load(project: Project, name: str) -> MappingFile:
    digest, mapping = project._backing.mappings.read(name)
    return MappingFile(name, mapping, digest)


def save(project: Project, loaded: MappingFile, mapping: Mapping, progress: Progress) -> MappingFile:
    """Write `mapping` in place of what was `loaded`, and read it back. A save keeps no comments and no layout."""
    content = mapping_bytes(mapping, file := project.directory / loaded.name)
    with project.document.changing("mapping", progress), file_errors(file):
        if file.exists():
            if file_digest(file) != loaded.digest:
                hint = "Nothing was saved. Load it again."
                raise InputError("Another program has changed this file meanwhile.", file=str(file), hint=hint)
            original = private_folder(project.directory) / f"original-{quote(loaded.name, '')[-100:]}"
            if not original.exists() and loaded.mapping.assertions:
                write_atomically(original, file.read_bytes())
        write_atomically(file, content)
        return load(project, loaded.name)


def new_mapping(project: Project, file: Path, db: str, progress: Progress, materialise: bool = False) -> MappingInfo:
    """An empty file with the ontology's prefixes, added to the project. `file` may be relative to its folder."""
    with ExitStack() as undo:
        prefixes = dict(project.document.current(progress).names.prefixes)
        write_new(Mapping(prefixes=prefixes), file := project.directory / file)
        undo.callback(file.unlink)
        info = project.add_mapping(file, db, materialise=materialise, progress=progress)
        undo.pop_all()
    return info


def bootstrap(
    project: Project, db: str, wishes: Wishes, declare: Callable[[Edit], None], progress: Progress
) -> MappingInfo:
    """As `Project.bootstrap`, but the ontology is left alone: `declare` gets its new axioms."""
    return add_bootstrapped(project._backing, db, wishes, declare, progress)


def _source(project: Project, db: str) -> Source:
    return project._backing.mappings.databases.open(db)


def _session(project: Project, db: str, progress: Progress) -> AbstractContextManager[Session]:
    return _source(project, db).session(progress)
