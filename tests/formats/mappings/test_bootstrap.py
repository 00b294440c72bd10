"""A bootstrapped mapping, run on each database."""

from collections import Counter
from contextlib import closing
from types import SimpleNamespace

import pytest
from pyoxigraph import NamedNode

from tests.support.sources import SourceDatabase
from workbench.errors import InputError
from workbench.formats.mappings import bootstrap, mapping_text, parse_mapping
from workbench.formats.queries import parse_query
from workbench.logic.axioms import DataPropertyRange, Declaration, ObjectPropertyRange, SubClassOf
from workbench.logic.expressions import Class, DataProperty, Datatype, ObjectProperty
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.schemas import ColumnInfo, TableInfo
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import XSD
from workbench.progress import Progress
from workbench.store.mapped.binding import bind
from workbench.store.mapped.opening import locate_source, open_source
from workbench.store.mapped.survey import Survey, Templates

X = "http://x/db#"


def bootstrapped(db, folder, script):
    """The facts, which must be the same through either syntax, and the axioms."""
    database = SourceDatabase(db, folder, script)
    with closing(open_source(locate_source(database.url))) as source, source.session(Progress()) as session:
        tables = [table for table in session.catalogue.tables.values() if table.schema in ("main", database.file.stem)]
        mapping, axioms = bootstrap(tables, "http://x/db", session.dialect.name)
        graphs = []
        for each in mapping, *(parse_mapping(mapping_text(mapping, syntax), "m") for syntax in ("obda", "r2rml")):
            bounds = (bind(session, each, assertion, "m") for assertion in each.assertions)
            graphs.append({fact[:3] for bound in bounds for fact in Survey(bound, Templates([])).facts(session)})
    assert graphs[0] == graphs[1] == graphs[2]
    return {
        tuple(str(term).removeprefix(X) if isinstance(term, str) else term for term in f) for f in graphs[0]
    }, axioms


def test_each_row_of_a_keyless_table_is_a_node(db, tmp_path):
    script = "CREATE TABLE reading (lo INTEGER, hi INTEGER); INSERT INTO reading VALUES (3, NULL), (NULL, 8), (3, NULL)"
    facts, _ = bootstrapped(db, tmp_path, script)
    assert Counter(fact[0] for fact in facts) == {"reading": 3, "reading_lo": 2, "reading_hi": 1}
    assert {fact[2] for fact in facts} == {None, Literal("3", XSD + "integer"), Literal("8", XSD + "integer")}


def test_row_nodes_depend_on_the_values_alone(db, tmp_path):
    collation = "" if db.startswith("postgresql") else "COLLATE NOCASE"
    table = f'CREATE TABLE t ("ROW_NUMBER" VARCHAR(9) {collation}, doc JSON); INSERT INTO t VALUES '
    rows = ["('a', '[1]')", "('A', '[1]')", "('', '[2]')", "(NULL, '[2]')", "('a', '[ 1]')"]
    one, other = (bootstrapped(db, tmp_path, table + ", ".join(order))[0] for order in (rows, rows[::-1]))
    assert one == other and len(one) == 14


def test_foreign_keys_link_the_rows(db, tmp_path):
    facts, axioms = bootstrapped(
        db,
        tmp_path,
        """CREATE TABLE "Dept." ("a b" INTEGER, n VARCHAR(9), code VARCHAR(9) UNIQUE, PRIMARY KEY ("a b", n));
        CREATE TABLE staff (id INTEGER PRIMARY KEY, m VARCHAR(9), k INTEGER,
            FOREIGN KEY (k, m) REFERENCES "Dept." ("a b", n));
        CREATE TABLE chief (id INTEGER PRIMARY KEY REFERENCES staff (id));
        CREATE TABLE visit (code VARCHAR(9) REFERENCES "Dept." (code));
        INSERT INTO "Dept." VALUES (1, 'x/y', 'c');
        INSERT INTO staff VALUES (7, 'x/y', 1), (8, NULL, 1);
        INSERT INTO chief VALUES (7);
        INSERT INTO visit VALUES ('c'), (NULL), ('c')""",
    )
    dept = "Dept/a%20b=1;n=x%2Fy"
    assert {fact for fact in facts if "_ref_" in fact[0]} == {
        ("staff_ref_k_m", "staff/id=7", dept),
        ("chief_ref_id", "chief/id=7", "staff/id=7"),
        *(("visit_ref_code", node, dept) for name, node, _ in facts if name == "visit_code"),
    }
    assert ObjectPropertyRange(ObjectProperty(X + "visit_ref_code"), Class(X + "Dept")) in axioms
    assert DataPropertyRange(DataProperty(X + "Dept_a_b"), Datatype(XSD + "integer")) in axioms
    assert not any(isinstance(axiom, SubClassOf) for axiom in axioms)


def test_a_dangling_key_of_sqlite_invents_no_row(tmp_path):
    script = "CREATE TABLE t (id INTEGER PRIMARY KEY, up INTEGER REFERENCES t); INSERT INTO t VALUES (1, 9), (2, 1)"
    facts, _ = bootstrapped("sqlite", tmp_path, script)
    assert {fact for fact in facts if fact[0] == "t_ref_up"} == {("t_ref_up", "t/id=2", "t/id=1")}


def test_odd_names_become_distinct_names_that_a_rule_can_use():
    odd = ["a b", "a_b", "a", "b", "A", "2020", "%", "#", "true", "not", "select", "_", 'q"{}', "é", "e\u0301", "名前"]
    columns = tuple(ColumnInfo(name, "text", None, True) for name in odd)
    places = [("s", name) for name in odd] + [("t", "b"), ("t", "s_b")]
    tables = [TableInfo(schema, name, '"t"', False, columns, tuple(odd), ()) for schema, name in places]
    mapping, axioms = bootstrap(tables, X, "duckdb")
    entities = [axiom.entity for axiom in axioms if isinstance(axiom, Declaration)]
    assert len({NamedNode(entity.iri) for entity in entities}) == len(places) * (len(odd) + 1)
    assert {a.id for a in mapping.assertions} >= {"a_b", "a_b_2", "s_b", "s_b_2", "t_b", "table_2020", "名前"}
    names = Names.of(Ontology(axioms=tuple(axioms)))
    no_data = SimpleNamespace(has=lambda _: False, like=lambda _: ())
    for entity in entities:
        atom = f"{entity.iri.removeprefix(X)}({'?x' if isinstance(entity, Class) else '?x, ?y'})"
        assert repr(entity.iri) in repr(parse_query(f"q(?x) <- {atom}", names, no_data))
    assert parse_mapping(mapping_text(mapping, "r2rml"), "") == mapping
    assert bootstrap(tables[::-1], X, "duckdb") == (mapping, axioms)


def test_a_base_must_be_an_iri():
    with pytest.raises(InputError, match='"my shop" cannot be the start of an IRI'):
        bootstrap([], "my shop", "sqlite")
