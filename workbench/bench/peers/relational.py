"""LUBM∃ as a university would keep it, and its mappings for Ontop.

Each kind of thing has a table, an integer key and an IRI template of its own. With those and the foreign keys, Ontop
can drop most of the unions and self-joins that the ontology brings.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import psycopg

from workbench.bench.lubm_data import Assertion
from workbench.bench.lubm_ontology import NAMESPACE
from workbench.bench.peers.workload import SUBJECTS


@dataclass(frozen=True)
class _Entity:
    name: str  # of the table, and of the class of all its rows
    codes: dict[str, list[str]] = field(default_factory=dict)  # a column, and the classes that its values stand for
    references: dict[str, str] = field(default_factory=dict)  # a property with one value at most, and its table
    referrers: dict[str, str] = field(default_factory=dict)  # the same for a property's inverse

    @property
    def foreign_keys(self) -> dict[str, str]:
        return self.references | self.referrers


def _subjects(name: str) -> list[str]:
    return [f"Subj{subject}{name}" for subject in range(1, SUBJECTS + 1)]


_ENTITIES = (
    _Entity("University"),
    _Entity("Department", {"subject": _subjects("Department")}, {"subOrganizationOf": "University"}),
    _Entity("ResearchGroup", references={"subOrganizationOf": "Department"}),
    # Professors and lecturers share a table and a template, so that a teacher is one foreign key.
    _Entity(
        "Faculty",
        {
            "rank": ["FullProfessor", "AssociateProfessor", "AssistantProfessor", "Lecturer"],
            "subject": _subjects("Professor"),
        },
        {"worksFor": "Department", "headOf": "Department"}
        | dict.fromkeys(("undergraduateDegreeFrom", "mastersDegreeFrom", "doctoralDegreeFrom"), "University"),
    ),
    _Entity(
        "Course",
        {"level": ["Course", "GraduateCourse"], "subject": _subjects("Course")},
        referrers={"teacherOf": "Faculty"},
    ),
    _Entity(
        "Student",
        {
            "level": ["UndergraduateStudent", "GraduateStudent"],
            "subject": _subjects("Student"),
            "teaches": ["TeachingAssistant"],
            "researches": ["ResearchAssistant"],
        },
        {
            "memberOf": "Department",
            "advisor": "Faculty",
            "undergraduateDegreeFrom": "University",
            "teachingAssistantOf": "Course",
        },
    ),
    _Entity("Publication"),
)
# Many to many: a property with the tables of its two ends, and the table of its pairs.
_LINKS = {
    ("takesCourse", "Student", "Course"): "Enrolment",
    ("publicationAuthor", "Publication", "Faculty"): "FacultyAuthor",
    ("publicationAuthor", "Publication", "Student"): "StudentAuthor",
}


def load(connection: psycopg.Connection[Any], assertions: Iterable[Assertion]) -> dict[str, str]:
    """Fill the current schema, classes first. Returns the data's IRI for each IRI that the mappings make."""
    places: dict[str, tuple[_Entity, str, int]] = {entity.name: (entity, "", 0) for entity in _ENTITIES}
    for each in _ENTITIES:
        for column, classes in each.codes.items():
            places |= {name: (each, column, code) for code, name in enumerate(classes)}
    tables: dict[str, list[dict[str, int]]] = {name: [] for name in (*(e.name for e in _ENTITIES), *_LINKS.values())}
    rows: dict[str, tuple[_Entity, dict[str, int]]] = {}
    for name, *individuals in assertions:
        if len(individuals) == 1:
            entity, column, code = places[name]
            if individuals[0] not in rows:
                tables[entity.name].append(row := {"id": len(tables[entity.name])})
                rows[individuals[0]] = entity, row
            rows[individuals[0]][1][column] = code
            continue
        (source, first), (target, second) = rows[individuals[0]], rows[individuals[1]]
        if name in source.references:
            first[name] = second["id"]
        elif name in target.referrers:
            second[name] = first["id"]
        else:
            tables[_LINKS[name, source.name, target.name]].append({source.name: first["id"], target.name: second["id"]})
    for each in _ENTITIES:
        _create(connection, each.name, ["id"], list(each.codes), each.foreign_keys, tables[each.name])
    for (_, *ends), table in _LINKS.items():
        _create(connection, table, ends, [], {end: end for end in ends}, tables[table])
    return {f"{NAMESPACE}{entity.name}{row['id']}": NAMESPACE + name for name, (entity, row) in rows.items()}


def _create(
    connection: psycopg.Connection[Any],
    table: str,
    key: list[str],
    codes: list[str],
    foreign_keys: dict[str, str],
    rows: list[dict[str, int]],
) -> None:
    columns = list(dict.fromkeys([*key, *codes, *foreign_keys]))
    always = [column for column in columns if all(column in row for row in rows)]
    definitions = (f"{column} integer{' NOT NULL' if column in always else ''}" for column in columns)
    connection.execute(f"CREATE TABLE {table} ({', '.join(definitions)})")
    with connection.cursor().copy(f"COPY {table} FROM STDIN") as copy:
        for row in rows:
            copy.write_row([row.get(column) for column in columns])
    connection.execute(f"ALTER TABLE {table} ADD PRIMARY KEY ({', '.join(key)})")
    for column, target in foreign_keys.items():
        connection.execute(f"ALTER TABLE {table} ADD FOREIGN KEY ({column}) REFERENCES {target}")
    for column in columns[1:]:
        connection.execute(f"CREATE INDEX ON {table} ({column}, {key[0]})")
    connection.execute(f"VACUUM ANALYZE {table}")


def mappings(schema: str) -> str:
    """In Ontop's own syntax."""
    entries = (
        f"mappingId m{number}\ntarget {target} .\nsource SELECT * FROM {schema}.{source}\n"
        for number, (target, source) in enumerate(_mappings())
    )
    return f"[PrefixDeclaration]\n: {NAMESPACE}\n\n[MappingDeclaration] @collection [[\n" + "\n".join(entries) + "]]\n"


def _mappings() -> Iterator[tuple[str, str]]:
    def iri(table: str, column: str) -> str:
        return f":{table}{{{column.lower()}}}"

    for entity in _ENTITIES:
        table, this = entity.name, iri(entity.name, "id")
        yield f"{this} a :{table}", table
        for column, classes in entity.codes.items():
            yield from ((f"{this} a :{name}", f"{table} WHERE {column} = {code}") for code, name in enumerate(classes))
        yield from ((f"{this} :{name} {iri(other, name)}", table) for name, other in entity.references.items())
        yield from ((f"{iri(other, name)} :{name} {this}", table) for name, other in entity.referrers.items())
    for (name, source, target), table in _LINKS.items():
        yield f"{iri(source, source)} :{name} {iri(target, target)}", table
