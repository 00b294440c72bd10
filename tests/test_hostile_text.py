"""Hostile names and values stay text in SQL and in exported files. tests/gui has the same for the window."""

import csv
import io
import zipfile

import openpyxl
import pytest

from tests.support.hostile import VALUES, hostile_turtle, iri, is_formula, literal
from workbench import Progress, Project, TableOptions
from workbench.formats.rdf import read_facts

ALL_VALUES = "q(?v) <- value(?x, ?v)"


@pytest.fixture(scope="module")
def project(tmp_path_factory, db):
    (file := tmp_path_factory.mktemp("hostile") / "'; DROP TABLE term; --.ttl").write_text(hostile_turtle(), "utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WINNOW_CONFIG_DIR", str(file.parent))
        with Project.temporary(file, db=db) as project:
            yield project


def column(result):
    return sorted(str(row[0]) for row in result)


@pytest.mark.parametrize("strategy", ["filter", "split"])
def test_names_and_values_find_themselves_and_never_reach_the_sql(project, strategy):
    assert column(project.query(ALL_VALUES, strategy)) == sorted(VALUES)
    for text in VALUES:
        kind, field, thing = (f"<{iri(start + text)}>" for start in ("C", "p", "i"))
        rule = f"q(?x) <- {kind}(?x), {field}(?x, {literal(text)}), knows(?x, ?y), knows({thing}, ?y)"
        result = project.query(rule, strategy)
        assert column(result) == [iri("i" + text)]
        assert (
            "DROP TABLE" not in result.sql + project.plan(rule, strategy).database_plan and "ex.org" not in result.sql
        )


def test_sparql_compares_and_returns_values_to_the_letter(project):
    for text in VALUES:
        value = literal(text)
        for pattern, expected in (
            (f"FILTER(?v = {value})", [text]),
            (f"FILTER(?v IN ({value}, 1) && STR(?x) != {value} && LANG(?v) != {value})", [text]),
            (f"FILTER(?v < {value})", [each for each in VALUES if each < text]),
            (f"FILTER(CONTAINS(?v, {value}))", [each for each in VALUES if text in each]),
            (f"FILTER(STRSTARTS(?v, {value}))", [each for each in VALUES if each.startswith(text)]),
            (f"FILTER(STRENDS(?v, {value}))", [each for each in VALUES if each.endswith(text)]),
            (f'FILTER(REGEX(?v, {value}, "q"))', [each for each in VALUES if text in each]),
            (f"VALUES ?v {{ {value} }} FILTER(?x = <{iri('i' + text)}>)", [text]),
        ):
            result = project.query(f"SELECT ?v {{ ?x :value ?v {pattern} }} ORDER BY ?v")
            assert [str(row[0]) for row in result] == sorted(expected), pattern
        joined = f"SELECT (GROUP_CONCAT(?w; SEPARATOR={value}) AS ?all) {{ ?x :value ?v BIND({value} AS ?w) }}"
        assert column(project.query(joined)) == [text * (2 * len(VALUES) - 1)]
        assert project.plan(f"SELECT ?v {{ ?x :value ?v FILTER(?v > {value}) }}").database_plan


def test_a_search_takes_its_text_to_the_letter(project):
    for text in VALUES:
        found = {str(fact.terms[1]) for fact in project.facts("value", containing=text)}
        local = {each: iri("i" + each).partition("#")[2] for each in VALUES}
        expected = {each for each in VALUES if any(text.lower() in name.lower() for name in (each, local[each]))}
        assert found == expected, text


def test_tables_and_single_facts_keep_their_values(project, tmp_path):
    with project.copy(tmp_path / "p") as copy:
        with (file := tmp_path / "'); DROP TABLE source; --%s.csv").open("w", encoding="utf-8", newline="") as out:
            csv.writer(out).writerows([("property", "subject", "object"), *(("value", "t", f"<{v}>") for v in VALUES)])
        copy.import_files(file)
        copy.edit_facts(add=[f"value(u, {literal(text)})" for text in VALUES])
        if project.db != "sqlite":
            copy.move_to(project.db)
        assert column(copy.query("q(?v) <- value(:t, ?v)")) == sorted(
            {f"<{text}>".replace("\r", "\n") for text in VALUES}
        )
        assert column(copy.query("q(?v) <- value(:u, ?v)")) == sorted(VALUES)
        assert [source.file for source in copy.sources()] == [file]
        copy.remove_sources(file)
        assert copy.query("q(?v) <- value(:t, ?v)").count() == 0


def test_headers_become_properties_and_skipped_rows_hold_no_formula(project, tmp_path):
    with (file := tmp_path / "Any.csv").open("w", encoding="utf-8", newline="") as out:
        headers = [f"{text} {number}" for number, text in enumerate(VALUES)]
        csv.writer(out).writerows([("id", *headers), ("row", *(f"<{text}>" for text in VALUES)), ("", *VALUES)])
    with Project.create(tmp_path / "p", project.ontology_file, project.db) as copy:
        summary = copy.import_files(file, options=TableOptions(add_missing_terms=True, skip_bad_rows=True))
        assert len(summary.added_terms) == len(VALUES)
    with Project.open(tmp_path / "p") as copy:
        assert all(copy.query(f"q(?v) <- <{term}>(:row, ?v)").count() == 1 for term in summary.added_terms)
    (rejected,) = summary.rejected.values()
    header, row = csv.reader(io.StringIO(rejected.read_bytes().decode("utf-8-sig"), newline=""))
    assert len(row) > len(VALUES) and [cell for cell in header + row if is_formula(cell)] == []


@pytest.mark.parametrize("query", [ALL_VALUES, "q(?x, ?v) <- value(?x, ?v)"])
@pytest.mark.parametrize(("suffix", "separator"), [(".csv", ","), (".csv", ";"), (".tsv", "\t")])
def test_no_cell_of_exported_text_is_a_formula(project, tmp_path, query, suffix, separator):
    """Where the comma is the decimal mark, Excel splits CSV at semicolons."""
    for result in (project.query(query), project.matches(query)):
        project.export_result(result, file := tmp_path / f"rows{suffix}")
        rows = list(csv.reader(io.StringIO(file.read_bytes().decode(), newline=""), delimiter=separator))
        assert len(rows) > len(VALUES)
        assert [cell for row in rows for cell in row if is_formula(cell)] == []


def test_a_workbook_has_the_values_as_text(project, tmp_path):
    project.export_result(project.query(ALL_VALUES), file := tmp_path / "rows.xlsx")
    cells = [cell for (cell,) in openpyxl.load_workbook(file)["Answers"]][1:]
    assert {cell.data_type for cell in cells} == {"s"}
    assert sorted(openpyxl.utils.escape.unescape(cell.value) for cell in cells) == sorted(VALUES)
    assert b"<f" not in zipfile.ZipFile(file).read("xl/worksheets/sheet1.xml")


@pytest.mark.parametrize("suffix", [".ttl", ".nt"])
def test_exported_facts_have_the_values(project, tmp_path, suffix):
    facts = read_facts(project.export(tmp_path / f"facts{suffix}", "inferred").file, Progress())
    found = {(subject, str(value)) for predicate, subject, value, _ in facts if predicate.endswith("#value")}
    assert found == {(iri("i" + text), text) for text in VALUES}
