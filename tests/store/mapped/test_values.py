"""SQL values become the same literals on every database."""

from contextlib import closing

import pytest

from tests.support.sources import SourceDatabase
from workbench.errors import InputError
from workbench.logic.mappings import Assertion, Column, LogicalTable, Mapping, TermMap, TermType, TripleMap
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import XSD
from workbench.progress import Progress
from workbench.store.mapped.binding import bind
from workbench.store.mapped.opening import locate_source, open_source
from workbench.store.mapped.survey import Survey, Templates

VALUES = [
    ("INTEGER", "-7", "-7", "integer"),
    ("VARCHAR(9)", "'Zoë''s'", "Zoë's", "string"),
    ("DECIMAL(8, 3)", "12.500", "12.5", "decimal"),
    ("DECIMAL(8, 3)", "100", "100", "decimal"),
    ("DOUBLE PRECISION", "0.00125", "1.25E-3", "double"),
    ("DOUBLE PRECISION", "100", "1.0E2", "double"),
    ("REAL", "70.22", "7.022E1", "double"),
    ("BOOLEAN", "TRUE", "true", "boolean"),
    ("DATE", "'2024-02-29'", "2024-02-29", "date"),
    ("TIME", "'09:30:00'", "09:30:00", "time"),
    ("TIMESTAMP", "'2024-02-29 09:30:00.250'", "2024-02-29T09:30:00.25", "dateTime"),
    ("TIMESTAMP WITH TIME ZONE", "'2024-02-29 09:30:00+02:00'", "2024-02-29T07:30:00Z", "dateTime"),
]


def objects(database, sql, columns, datatype=None):
    makers = (TermMap(TermType.LITERAL, (Column(name),), True, datatype) for name in columns)
    triples = tuple(TripleMap("urn:s", f"urn:p{number}", maker) for number, maker in enumerate(makers))
    with closing(open_source(locate_source(database.url))) as source, source.session(Progress()) as session:
        bound = bind(session, Mapping(file="m.obda"), Assertion("m", LogicalTable(sql), triples, line=4), "m")
        return [fact[2] for fact in Survey(bound, Templates([])).facts(session)]


@pytest.mark.parametrize("sql", ["SELECT * FROM t; -- all", "SELECT * FROM t LIMIT 5 -- not a plain join"])
def test_each_type_has_its_natural_form_and_null_gives_nothing(db, tmp_path, sql):
    columns = [f"c{number}" for number in range(len(VALUES))]
    definitions = ", ".join(f"{name} {value[0]}" for name, value in zip(columns, VALUES, strict=True))
    rows = f"({', '.join(value[1] for value in VALUES)}), ({', '.join(['NULL'] * len(VALUES))})"
    database = SourceDatabase(db, tmp_path, f"CREATE TABLE t ({definitions}); INSERT INTO t VALUES {rows}")
    assert objects(database, sql, columns) == [Literal(text, XSD + datatype) for *_, text, datatype in VALUES]


def test_a_float_that_is_called_decimal_has_no_exponent(db, tmp_path):
    database = SourceDatabase(db, tmp_path, "CREATE TABLE t (a DOUBLE PRECISION); INSERT INTO t VALUES (1500.25)")
    assert objects(database, "SELECT a FROM t", ["a"], XSD + "decimal") == [Literal("1500.25", XSD + "decimal")]


def test_a_column_of_sqlite_with_no_type_goes_by_each_value(tmp_path):
    database = SourceDatabase("sqlite", tmp_path, "CREATE TABLE t (a); INSERT INTO t VALUES (1), ('1'), (1.5)")
    expected = [Literal("1", XSD + "integer"), Literal("1"), Literal("1.5E0", XSD + "double")]
    assert objects(database, "SELECT a FROM t", ["a"]) == expected


@pytest.mark.parametrize(
    "sql",
    [
        "DELETE FROM t RETURNING a",
        "SELECT a FROM t) AS q; DELETE FROM t; SELECT * FROM (SELECT a FROM t",
        "WITH gone AS (DELETE FROM t RETURNING a) SELECT a FROM gone",
        "SELECT a FROM t; COMMIT; DROP TABLE t",
    ],
)
def test_a_source_is_only_read(db, tmp_path, sql):
    database = SourceDatabase(db, tmp_path, "CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (1)")
    with pytest.raises(InputError, match=r'm\.obda, line 4: In the mapping "m"'):
        objects(database, sql, ["a"])
    assert len(objects(database, "SELECT a FROM t", ["a"])) == 1


def test_a_wrong_column_gets_the_nearest(db, tmp_path):
    database = SourceDatabase(db, tmp_path, "CREATE TABLE t (surname TEXT)")
    with pytest.raises(InputError, match=r'no column sirname\.\nDid you mean "surname"'):
        objects(database, "SELECT * FROM t", ["sirname"])
