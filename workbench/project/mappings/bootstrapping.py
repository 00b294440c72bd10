"""A first mapping and ontology for a database."""

from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from workbench.errors import InputError
from workbench.formats.mappings import bootstrap
from workbench.logic.edits import Edit
from workbench.logic.names import nearest
from workbench.logic.schemas import TableInfo
from workbench.progress import Progress
from workbench.project.backing import Backing
from workbench.project.file_names import portable
from workbench.project.mappings import mapping_actions
from workbench.project.mappings.mapping_files import MAPPINGS_FOLDER, write_new
from workbench.project.mappings.mapping_info import MappingInfo


class Wishes(NamedTuple):
    file: Path | None = None
    base: str | None = None  # the project's namespace
    tables: Collection[str] = ()  # all that a query can name without a schema
    materialise: bool = False


def add_bootstrapped(
    backing: Backing, db: str, wishes: Wishes, declare: Callable[[Edit], None], progress: Progress
) -> MappingInfo:
    """`declare` gets the axioms last. If anything fails, the file is removed again."""
    databases, revision = backing.mappings.databases, backing.document.current(progress)
    with databases.open(address := databases.name(db)).session(progress) as session:
        tables = _chosen(list(session.catalogue.tables.values()), session.catalogue.search_path, wishes.tables)
        dialect: Any = session.dialect.name
    mapping, axioms = bootstrap(tables, wishes.base or revision.names.namespace, dialect)
    file = wishes.file or backing.directory / MAPPINGS_FOLDER / f"{portable(databases.title(address))}.obda"
    with ExitStack() as undo:
        write_new(mapping, file)
        undo.callback(file.unlink)
        name = mapping_actions.add(backing, file, db, wishes.materialise, progress).name
        undo.callback(backing.remove, [Path(name)], Progress())
        declare(Edit(tuple(axioms)))
        undo.pop_all()
    return backing.describe_mappings(Progress())[name]


def _chosen(tables: Sequence[TableInfo], search_path: Sequence[str], wanted: Collection[str]) -> list[TableInfo]:
    """A name is a table's, or a schema's and a table's with a dot between them. `schema.*` is all of one."""
    usual = [table for table in tables if table.is_readable and not table.is_partition]
    chosen = [] if wanted else [table for table in usual if table.schema in search_path]
    for name in wanted:
        found = [table for table in usual if name == f"{table.schema}.*"]
        found = found or [table for table in tables if name == f"{table.schema}.{table.name}"]
        found = found or [table for table in tables if table.name == name and table.schema in search_path]
        if not found:
            near = nearest(name, (t.name if t.schema in search_path else f"{t.schema}.{t.name}" for t in tables))
            raise InputError(f'The source has no table "{name}".', hint=near and f'Did you mean "{near}"?')
        chosen += found
    if not chosen:
        hint = f"To map another schema, name the tables {usual[0].schema}.*" if usual else None
        which = " in its default schema" if usual else " that you may read" if tables else ""
        raise InputError(f"The source has no tables{which}.", hint=hint)
    return chosen
