"""An import with its completion against a bare loader on the same database.

The bare loader checks nothing, keeps no origins, and has the ontology's closure handed to it. It reads the files,
numbers the terms in a dictionary, inserts by the same bulk path, and completes with a statement for each kind of rule.
"""

import csv
import gzip
import tempfile
from collections import defaultdict
from functools import partial
from itertools import count
from pathlib import Path

from sqlalchemy import Column as SqlColumn
from sqlalchemy import Connection, MetaData, Table, Text

from workbench.bench.lubm_ontology import NAMESPACE
from workbench.bench.measure import best_seconds, print_header, print_row
from workbench.logic.names import local_name
from workbench.progress import Progress
from workbench.project.project import Project
from workbench.reasoning.normal_form import Concept, Exists, Role, is_helper
from workbench.reasoning.tbox import TBox
from workbench.store.databases import Database, locate
from workbench.store.schema import number

_RUNS = 2
_COMPLETION = (
    # Every basic concept of every individual.
    """CREATE TABLE concept AS SELECT r.sup AS c, t.s AS s FROM told_c t JOIN rule_c r ON r.sub = t.p AND r.part = 0
    UNION SELECT r.sup, t.s FROM told_p t JOIN rule_c r ON r.sub = t.p AND r.part = 1
    UNION SELECT r.sup, t.o FROM told_p t JOIN rule_c r ON r.sub = t.p AND r.part = 2""",
    """CREATE TABLE edge AS SELECT r.sup AS p, t.s AS s, t.o AS o
    FROM told_p t JOIN rule_p r ON r.sub = t.p AND r.part = 0
    UNION SELECT r.sup, t.o, t.s FROM told_p t JOIN rule_p r ON r.sub = t.p AND r.part = 1""",
    # A negative concept is an existential. It gets a witness unless a named edge satisfies it.
    """CREATE TABLE anchor AS SELECT c, s FROM concept WHERE c < 0
    EXCEPT SELECT r.sup, t.s FROM told_p t JOIN rule_s r ON r.sub = t.p AND r.part = 1
    EXCEPT SELECT r.sup, t.o FROM told_p t JOIN rule_s r ON r.sub = t.p AND r.part = 2""",
    """INSERT INTO edge SELECT r.sup, a.s, a.c FROM anchor a JOIN rule_p r ON r.sub = a.c AND r.part = 0
    UNION ALL SELECT r.sup, a.c, a.s FROM anchor a JOIN rule_p r ON r.sub = a.c AND r.part = 1""",
)
# Where there are indexes, no query runs without these.
_INDEXES = ("concept (c, s)", "edge (p, s, o)", "edge (p, o, s)")


def compare_loading(project: Project, db: str) -> None:
    files = [source.file for source in project.sources()]
    tbox = project.document.current(Progress()).tbox

    def import_() -> None:
        Project.temporary(project.ontology_file, files, db).close()

    ours, bare = best_seconds([import_, partial(_in_a_new_store, files, tbox, db)], _RUNS)
    print_header("Import with completion", "Bare loader", "Ratio")
    print_row([f"{ours:.1f} s", f"{bare:.1f} s", f"{ours / bare:.2f}"])


def _in_a_new_store(files: list[Path], tbox: TBox, db: str) -> None:
    with tempfile.TemporaryDirectory(prefix="winnow-") as folder:
        database = locate(db).open(lambda: Path(folder), "winnow_in_a_new_storeer")
        try:
            with database.writing(Progress()) as connection:
                database.prepare(connection)
                bare_load(connection, files, tbox)
        finally:
            database.destroy()


def bare_load(connection: Connection, files: list[Path], tbox: TBox) -> None:
    database = Database.of(connection)
    ids = defaultdict[str, int](count(1).__next__)
    for file in files:
        with gzip.open(file, "rt", encoding="utf-8", newline="") as stream:
            width = len(next(rows := csv.reader(stream)))
            numbered = [tuple(map(ids.__getitem__, row)) for row in rows]
        _store(connection, "told_c" if width == 2 else "told_p", "pso"[:width], numbered)
    for name, rules in _rules(tbox, ids).items():
        _store(connection, name, ("sub", "part", "sup"), rules)
    (terms := Table("term", MetaData(), number("id"), SqlColumn("text", Text))).create(connection)
    database.append(connection, terms, [(id_, NAMESPACE + name) for name, id_ in ids.items()])
    for statement in _COMPLETION:
        connection.exec_driver_sql(statement)
    for serial, index in enumerate(_INDEXES if database.has_indexes else ()):
        connection.exec_driver_sql(f"CREATE INDEX index_{serial} ON {index}")


def _store(connection: Connection, name: str, columns: str | tuple[str, ...], rows: list[tuple[int, ...]]) -> None:
    (table := Table(name, MetaData(), *map(number, columns))).create(connection)
    Database.of(connection).append(connection, table, rows)
    Database.of(connection).analyse(connection, [table])


def _rules(tbox: TBox, ids: dict[str, int]) -> dict[str, list[tuple[int, ...]]]:
    witnesses = {Exists(role): -serial for serial, role in enumerate(tbox.generation.roles, 1)}
    rules: dict[str, list[tuple[int, ...]]] = {"rule_c": [], "rule_p": [], "rule_s": []}
    sources = {id_: concept.role for concept, id_ in witnesses.items()}
    names = {name for inclusion in tbox.form.concept_inclusions for name in inclusion if isinstance(name, str)}
    roles = {
        each.role.name for inclusion in tbox.form.concept_inclusions for each in inclusion if isinstance(each, Exists)
    }
    roles |= {role.name for inclusion in tbox.form.role_inclusions for role in inclusion}
    for name in sorted(name for name in names | roles if not is_helper(name)):
        id_ = ids[local_name(name)]
        sources |= {id_: Role(name)} if name in roles else {}
        concepts: list[Concept] = [name, Exists(Role(name)), Exists(Role(name, inverted=True))]
        for part, concept in enumerate(concepts):
            for sup in tbox.hierarchy.concepts.above(concept):
                if isinstance(sup, str) or sup in witnesses:
                    rules["rule_c"].append(
                        (id_, part, ids[local_name(sup)] if isinstance(sup, str) else witnesses[sup])
                    )
            if isinstance(concept, Exists):
                above = map(Exists, tbox.hierarchy.roles.above(concept.role))
                rules["rule_s"] += [(id_, part, witnesses[sup]) for sup in above if sup in witnesses]
    for id_, role in sources.items():
        labels = (label for label in tbox.hierarchy.roles.above(role) if not is_helper(label.name))
        rules["rule_p"] += [(id_, int(label.inverted), ids[local_name(label.name)]) for label in labels]
    return rules
