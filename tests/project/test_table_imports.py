"""Tables imported into a project: what is stored, what is saved for the next time, and what is written."""

import csv
import shutil
import tomllib

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.shared import CORPUS, needs_shared
from tests.support.texts import ontology_text
from workbench import ColumnMapping, InputError, Project, TableOptions
from workbench.project.settings import Settings, read_settings, write_settings

EX = "http://ex.org/"
AXIOMS = """Declaration(Class(:Student)) Declaration(Class(:Place)) Declaration(ObjectProperty(:advisor))
    DataPropertyRange(:age xsd:integer) DataPropertyRange(:name xsd:string)"""
BAD = 'id,age,name\ns1,21,Ann\ns2,n/a,=1+1\ns3,3,"@x"y\ns4,4,Di\n'


@pytest.fixture
def project(tmp_path):
    (ontology := tmp_path / "o.ofn").write_text(ontology_text(AXIOMS))
    with Project.create(tmp_path / "p", ontology) as project:
        yield project


@pytest.fixture
def bring(project):
    def bring(name, content, **chosen):
        (file := project.directory / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return project.import_files(file, options=TableOptions(**chosen))

    return bring


def told(project):
    return sorted(fact.text for fact in project.facts(which="told"))


def answers(project, query):
    return sorted(tuple(str(term).removeprefix(EX) for term in row) for row in project.query(query))


def told_in_a_clone(project):
    clone = shutil.copytree(project.directory, project.directory.parent / "clone", ignore=lambda *_: [".winnow"])
    with Project.open(clone) as opened:
        return told(opened)


def test_a_template_makes_iris_that_can_be_asked_for(project, bring):
    bring("places.csv", "name\nBar & Grill\n5%/yr\nZoë's\n", template=EX + "p/{name}", predicate="Place")
    found = answers(project, "q(x) <- Place(x)")
    assert found == [("p/5%25%2Fyr",), ("p/Bar%20%26%20Grill",), ("p/Zoë%27s",)]
    assert all(project.query(f"ASK {{ <{EX}{place}> a :Place }}") for (place,) in found)


def test_a_template_encodes_what_a_column_of_iris_keeps(project, bring):
    content = f"key,url\nMercury_(planet),{EX}w/Mercury_(planet)\n"
    for name, chosen in {"a.csv": {"template": EX + "w/{key}"}, "b.csv": {"key": "url"}}.items():
        bring(name, content, predicate="Place", **chosen)
    forms = ["w/Mercury_%28planet%29", "w/Mercury_(planet)"]
    assert answers(project, "q(x) <- Place(x)") == [(form,) for form in forms]
    previewed = [project.preview(project.directory / name).rows[0].facts[0][1] for name in ("a.csv", "b.csv")]
    assert previewed == [EX + form for form in forms]


def test_different_templates_can_meet(project, bring):
    tyre = ColumnMapping(property="tyre", template="van/{id}/front")
    bring("van.csv", "id\n4\n", template="van/{id}", columns={"id": tyre})
    bring("Tyre.csv", "id,pos\n4,front\n", template="van/{id}/{pos}")
    assert answers(project, "q(x) :- tyre(x,y), Tyre(y)") == [("van/4",)]


def test_keys_keep_their_zeros_and_integers_stay_whole(project, bring):
    bring("Item.csv", "code,qty\n0420,12\n420,\nNA,3\n", template="item/{code}")
    assert answers(project, "q(x) <- Item(x)") == [("item/0420",), ("item/420",), ("item/NA",)]
    assert answers(project, "q(x, n) <- qty(x, n)") == [("item/0420", "12"), ("item/NA", "3")]


def test_a_column_with_no_heading_gets_a_name(project, bring):
    bring("Place.csv", b"\xef\xbb\xbf" + "id;;town\r\n1;x;Köln\r\n".encode())
    assert project.preview(project.directory / "Place.csv").header == ("id", "column2", "town")
    assert told(project) == ["Place(:1)", 'column2(:1, "x")', 'town(:1, "Köln")']


def test_the_mapping_is_saved_and_later_options_amend_it(project, bring):
    columns = {"Years": ColumnMapping(property="age"), "zip": ColumnMapping(datatype="string")}
    bring("x.csv", "nr,Years,zip\n1,21,123\n", predicate="Student", template="s/{nr}", columns=columns)
    settings_file = project.directory / "winnow.toml"
    settings_file.write_text(settings_file.read_text().replace('"age"}', '"age", later = 1}') + "# mine\n")
    saved = tomllib.loads(settings_file.read_text())
    assert (saved["format"], saved["sources"][0]["template"]) == (1, "s/{nr}")
    bring("x.csv", "zip,NR,years\n456,2,22\n")
    assert told(project) == [f"Student(<{EX}s/2>)", f"age(<{EX}s/2>, 22)", f'zip(<{EX}s/2>, "456")']
    bring("x.csv", "zip,NR,years\n456,2,22\n", key="nr", columns={"zip": ColumnMapping(kind="ignore")})
    assert told(project) == told_in_a_clone(project) == ["Student(:2)", "age(:2, 22)"]
    assert "# mine" in settings_file.read_text()
    bring("x.csv", "class,individual\nPlace,p\n", afresh=True)
    assert tomllib.loads(settings_file.read_text())["sources"] == [{"path": "x.csv"}]


def test_the_saved_form_of_a_mapping_stays_readable(project):
    (project.directory / "x.csv").write_text("All\nNr,On,To,Notes\n1,03/04/2020,a|b,x\n,,,bad")
    with (project.directory / "winnow.toml").open("a") as file:
        file.write("""
            [[sources]]
            path = "x.csv"
            layout = "wide"
            predicate = ":Student"
            header_line = 2
            date_order = "dmy"
            template = "s{Nr}"
            skip_bad_rows = true
            [sources.columns]
            On = {property = ":on", datatype = "xsd:date", guessed = true}
            To = {property = ":advisor", separator = "|"}
            Notes = {kind = "ignore"}""")
    assert told_in_a_clone(project) == [
        "Student(s1)",
        "advisor(s1, a)",
        "advisor(s1, b)",
        'on(s1, "2020-04-03"^^xsd:date)',
    ]


def test_a_guess_holds_until_the_ontology_says_otherwise(project, bring):
    bring("Student.csv", "id,size,boss\ns1,1,s2\n")
    with pytest.raises(InputError, match="not an integer"):
        bring("Student.csv", "id,size,boss\ns1,big,s2\n")
    project.edit(["size Range xsd:string", "boss SubPropertyOf advisor"])
    bring("Student.csv", "id,size,boss\ns1,big,s2\n")
    assert told(project) == ["Student(s1)", "boss(s1, s2)", 'size(s1, "big")']


def test_each_sheet_keeps_its_own_mapping(project):
    book = openpyxl.Workbook()
    for name in ("First", "Second"):
        sheet = book.create_sheet(name)
        sheet.append(["nr", "code", "age"])
        sheet.append([name[0], name[1], 3])
    book.save(file := project.directory / "book.xlsx")
    for sheet, predicate, key in (("First", "Student", "nr"), ("Second", "Place", "code")):
        ignored = {"code" if key == "nr" else "nr": ColumnMapping(kind="ignore")}
        project.import_files(file, options=TableOptions(predicate=predicate, sheets=sheet, key=key, columns=ignored))
    assert told(project) == ["Place(e)", "age(e, 3)"]
    project.import_files(file, options=TableOptions(sheets=["First", "Second"]))
    assert told(project) == told_in_a_clone(project) == ["Place(e)", "Student(F)", "age(F, 3)", "age(e, 3)"]
    assert [fact.origin for fact in project.facts("Place")] == ["book.xlsx, sheet 3, row 2"]


TEXTS = st.text(st.sampled_from("a. \"'\\\n\t\x1b\x7f=#[é😀"), max_size=4)
COLUMNS = st.none() | st.dictionaries(
    TEXTS, st.builds(ColumnMapping, separator=st.none() | TEXTS), min_size=1, max_size=2
)
SHEETS = st.builds(TableOptions, key=st.none() | TEXTS, columns=COLUMNS, header_line=st.none() | st.just(2))
OPTIONS = SHEETS | st.builds(
    TableOptions, by_sheet=st.dictionaries(TEXTS, SHEETS, min_size=1, max_size=2), sheets=st.none() | st.lists(TEXTS)
)


@settings(max_examples=60)
@given(st.lists(st.dictionaries(st.sampled_from("abc"), OPTIONS), min_size=2, max_size=3))
def test_any_options_survive_being_saved_over_any_others(tmp_path_factory, steps):
    folder = tmp_path_factory.mktemp("settings")
    for sources in steps:
        write_settings(folder, Settings("o.ofn", id="a", sources=sources))
        assert read_settings(folder).sources == sources


@pytest.mark.parametrize("line", ["columns = 1", "columns = {a = 1}", "sheets = [1]", "header_line = true"])
def test_a_mistyped_option_is_named_with_its_line(project, bring, line):
    bring("Student.csv", "id\ns1")
    text = (file := project.directory / "winnow.toml").read_text()
    file.write_text(text + line)
    with pytest.raises(InputError, match=line.split()[0]) as caught:
        Project.open(project.directory)
    assert caught.value.line == text.count("\n") + 1


def test_missing_terms_are_declared(project, bring):
    bring("facts.csv", "property,subject,object\nodd,a,1\nodd,a,b\n")
    summary = bring("towns.csv", "id,Founded in,twin\nt1,50,:t2\n", add_missing_terms=True)
    assert summary.added_terms == [EX + "towns", EX + "foundedIn", EX + "twin"]
    saved = project.ontology_file.read_text()
    assert all(
        f"Declaration({term})" in saved
        for term in ("Class(:towns)", "DataProperty(:foundedIn)", "ObjectProperty(:twin)")
    )
    assert summary.warnings == ["The data uses properties that the ontology lacks: odd."]
    summary = project.import_files(project.directory / "facts.csv", options=TableOptions(add_missing_terms=True))
    assert summary.added_terms == []
    assert any("used with individuals and with values" in warning for warning in summary.warnings)
    assert told(project) == told_in_a_clone(project)
    assert bring("towns.csv", "id,mayor\nt1,x\n").added_terms == []


def test_a_bad_row_leaves_everything_as_it_was(project, bring):
    bring("Student.csv", "id,age,name\ns0,1,")
    files = [project.ontology_file, project.directory / "winnow.toml"]
    before = [file.read_bytes() for file in files]
    with pytest.raises(InputError, match=r'line 3, column "age": "n/a" is not an integer. Nothing was imported'):
        bring("Student.csv", BAD.replace('"@x"y', "").replace("name", "new"), add_missing_terms=True)
    assert (told(project), [file.read_bytes() for file in files]) == (["Student(s0)", "age(s0, 1)"], before)


def test_skipped_rows_go_to_a_safe_file_that_replaces_none(project, bring):
    (mine := project.directory / "rejected" / "Student.rejected.csv").parent.mkdir()
    mine.write_text("mine")
    file = bring("Student.csv", BAD, skip_bad_rows=True).rejected["Student.csv"]
    assert answers(project, "q(x) <- Student(x)") == [("s1",), ("s4",)]
    assert list(csv.reader(file.read_text(encoding="utf-8-sig").splitlines())) == [
        ["line", "column", "problem", "id", "age", "name"],
        ["3", "age", '"n/a" is not an integer.', "s2", "n/a", "'=1+1"],
        ["4", "", "A cell goes on after its closing quote.", 's3,3,"@x"y'],
    ]
    assert bring("Student.csv", BAD, skip_bad_rows=True).rejected == {"Student.csv": file}
    assert (mine.read_text(), sorted(mine.parent.iterdir())) == ("mine", sorted([mine, file]))
    assert told(project) == told_in_a_clone(project)
    with pytest.raises(InputError):
        bring("Student.csv", BAD)
    assert list(project.import_files(project.directory, options=TableOptions(skip_bad_rows=True)).facts) == [
        "Student.csv"
    ]


def test_an_import_that_fails_later_leaves_no_rejected_rows(project):
    (project.directory / "Student.csv").write_text(BAD)
    (project.directory / "z.ttl").write_text("<")
    with pytest.raises(InputError, match=r"z\.ttl"):
        project.import_files(project.directory, options=TableOptions(skip_bad_rows=True))
    assert not (project.directory / "rejected").exists()


def test_hostile_names_and_values_stay_text(make_project, tmp_path, db):
    project = make_project(AXIOMS, db=db)
    hostile = ["'; DROP TABLE term; --", '"', "<b>bold", "=1+1", "%s", ":x y", "\\"]
    with (file := tmp_path / "it's; DROP.csv").open("w", newline="") as out:
        csv.writer(out).writerows([["id", "name", hostile[0]], *([text] * 3 for text in hostile)])
    project.import_files(file, options=TableOptions(template="s/{id}", add_missing_terms=True))
    found = answers(project, "q(a, b) <- ItSDrop(x), name(x, a), dropTableTerm(x, b)")
    assert found == sorted((text, text) for text in hostile)


@needs_shared
@pytest.mark.parametrize(
    ("name", "things", "query", "answer"),
    [
        ("begrotingsanalyse-2011", 36, 'cluster(?x, "Aantal inwoners"), groningen(?x, ?v)', "566216"),
        ("cityList", 3_249, 'name(?x, "Whitehorse"), lon(?x, ?v)', "-135.05"),
        ("movies-condensed", 20, 'directedBy(?v, "Stephen Surjik")', "Wayne's%20World%202"),
        ("spanish_chars", 114, 'gf(?x, "Gobierno"), gastoTotal2011(?x, ?v)', "229932.50"),
        ("utf-16le_encoded", 327, "total_informal_admissions(:5NV, ?v)", "1644"),
        ("weird_head_padding", 57, "<http://ex.org/1993>(:Unfallchirurgie, ?v)", "1613"),
    ],
)
def test_real_tables_import_as_they_are(project, name, things, query, answer):
    file = CORPUS / "real" / "csv" / f"{name}.csv"
    summary = project.import_files(file, options=TableOptions(predicate="Row"))
    assert (project.query("q(x) <- Row(x)").count(), summary.rejected) == (things, {})
    assert answers(project, f"q(?v) <- {query}") == [(answer,)]


@pytest.mark.parametrize("table", ["property,subject,object\nowl:sameAs,ann,7\n", "id,owl:sameAs\nann,7\n"])
def test_a_table_can_say_that_two_names_are_one(make_project, tmp_path, table):
    project = make_project("SubClassOf(:Person :Agent)", ":ann a :Person .")
    (file := tmp_path / "Person.csv").write_text(table, encoding="utf-8")
    assert project.import_files(file).warnings == []
    assert project.query("q(?x) <- Agent(?x)").count() == 2
