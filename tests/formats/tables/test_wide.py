"""Tables with one row per thing."""

import pytest

from workbench import ColumnMapping as Map
from workbench.formats.tables.templates import iri_safe

EX = "http://ex.org/"


@pytest.mark.parametrize(
    ("name", "content", "facts"),
    [
        ("Student.csv", "id,age\ns1,21", "Student(s1) age(s1,21)"),
        ("students.csv", "Nr,age\n1,21", "Student(:1) age(:1,21)"),
        ("students.csv", " AGE , Takes Course ,ID\n21,c1,s1", "Student(s1) age(s1,21) takesCourse(s1,c1)"),
        ("students.csv", "age,advisor_id,student_id\n21,p1,s1", "Student(s1) age(s1,21) advisor(s1,p1)"),
        ("Student.csv", "name,age\nAnn,21", 'Student(Ann) name(Ann,"Ann") age(Ann,21)'),
        ("Student.csv", "id,age,name\ns1,,\ns2,3,", "Student(s1) Student(s2) age(s2,3)"),
        ("Student.csv", "id,type,age\ns1,Course,1", "Student(s1) Course(s1) age(s1,1)"),
        ("export.csv", "id,class,age\ns1,Student;Course,1", "Student(s1) Course(s1) age(s1,1)"),
        ("facts.csv", "class,individual,name\nStudent,s1,Ann", 'Student(s1) name(s1,"Ann")'),
        ("Student.csv", "id,name@de,name@EN\ns1,Köln,Cologne", 'Student(s1) name(s1,"Köln"@de) name(s1,"Cologne"@en)'),
        ("Student.csv", ",id,age\n0,s1,21\n1,s2,22", "Student(s1) age(s1,21) Student(s2) age(s2,22)"),
        ("Student.csv", "id,age,age\ns1,1,2", "Student(s1) age(s1,1) age(s1,2)"),
        ("Student.csv", "id,price €,price $\ns1,1,2", "Student(s1) price€(s1,1) price(s1,2)"),
        ("Student.csv", "id,cost (net),cost [net]\ns1,1,2", "Student(s1) costNet(s1,1) costNet_3(s1,2)"),
    ],
)
def test_the_guess(read, name, content, facts):
    assert read(content, name) == facts.split()


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1", "2"], ["1", "2"]),
        (["1", "2.5"], ['"1"^^xsd:decimal', '"2.5"^^xsd:decimal']),
        (["1", "0420"], ['"1"', '"0420"']),
        (["1", "n/a"], ['"1"', '"n/a"']),
        (["TRUE", "false"], ['"true"^^xsd:boolean', '"false"^^xsd:boolean']),
        (["31.01.2024", "01.02.2024"], ['"2024-01-31"^^xsd:date', '"2024-02-01"^^xsd:date']),
        (["o:a", "http://ex.org/b"], ["o:a", "b"]),
    ],
)
def test_a_new_property_gets_what_fits_its_whole_column(read, cells, values):
    facts = read("id,extra\n" + "".join(f"s1,{cell}\n" for cell in cells), "Student.csv")
    assert [fact for fact in facts if fact != "Student(s1)"] == [f"extra(s1,{value})" for value in values]


def test_the_last_row_counts_for_the_datatype_too(read):
    facts = read("id,extra\n" + "".join(f"s{n},{n}\n" for n in range(3_000)) + "last,x\n", "Student.csv")
    assert (facts[1], facts[-1]) == ('extra(s0,"0")', 'extra(last,"x")')
    assert any('all values were read as text, since "x"' in warning for warning in read.warnings)


def test_a_row_that_was_split_wrongly_does_not_count_for_the_datatype(read):
    assert read("id,name,extra\ns1,,1\ns2,Lee, Bo,2", "Student.csv", skip_bad_rows=True) == [
        "Student(s1)",
        "extra(s1,1)",
    ]


@pytest.mark.parametrize("cell", ["$12.5", "12 €", "5%"])
def test_amounts_with_a_unit_stay_text_and_that_is_said(read, cell):
    assert read(f"id,fee\ns1,{cell}", "Student.csv")[1] == f'fee(s1,"{cell}")'
    assert "take out the unit" in read.warnings[0]


def test_a_mapping_says_what_each_column_states(read):
    columns = {
        "Kind": Map(kind="class"),
        "years": Map(property="age"),
        "zip": Map(datatype="string"),
        "motto": Map(property="rdfs:label", language="de-CH"),
        "takes": Map(property="takesCourse", template="c/{takes}", separator="+"),
        "secret": Map(kind="ignore"),
    }
    content = "secret,nr,kind,years,zip,motto,takes\nx,07,Course,21,123,Hoi,a + b c +\n"
    assert read(content, predicate="Student", key="nr", columns=columns) == [
        "Student(:07)",
        "Course(:07)",
        "age(:07,21)",
        'zip(:07,"123")',
        'rdfs:label(:07,"Hoi"@de-ch)',
        f"takesCourse(:07,<{EX}c/a>)",
        f"takesCourse(:07,<{EX}c/b%20c>)",
    ]


def test_a_new_class_can_be_named_for_two_columns(read):
    assert read("id,size\ns1,2", predicate="Pupil") == ["Pupil(s1)", "size(s1,2)"]


def test_with_no_key_each_row_is_a_node_of_its_own(read):
    facts = list(read.facts("lo,hi\n3,\n,8\n3,", "Student.csv", key=""))
    assert len({subject for _, subject, _, _ in facts}) == 3
    assert sorted(predicate.removeprefix(EX) for predicate, _, value, _ in facts if value) == ["hi", "lo", "lo"]


def test_a_first_column_that_is_mostly_empty_is_no_key(read):
    assert len({fact[1] for fact in read.facts("group,age\na,1\n,2\n,3", "Student.csv")}) == 3
    assert '"group" is mostly empty' in read.warnings[0]


@pytest.mark.parametrize("notes", ["Source: the registry,,\n", "****\n1.,Counted in May\nEnd\n"])
def test_notes_below_the_table_are_skipped_with_a_warning(read, notes):
    table = "id,age,extra\ns1,1,2\n"
    assert read(f"{table}\n{notes}", "Student.csv") == ["Student(s1)", "age(s1,1)", "extra(s1,2)"]
    assert "line 4" in read.warnings[-1]
    assert read.error(f"{table}\nSource: x\ns2,2,2\n", "Student.csv").line == 4


def test_a_cross_table_is_headed_by_its_lowest_tier(read):
    content = ",,town,town\n,,Bonn,Ulm\nNr,name,,\n1,Tax,3,4\n2,Fees,5,6\n"
    assert read(content, "Course.csv")[:4] == ["Course(:1)", 'name(:1,"Tax")', "bonn(:1,3)", "ulm(:1,4)"]


@pytest.mark.parametrize("cell", ["1.644", "1,644"])
def test_three_digits_among_many_integers_are_thousands_and_that_is_said(read, cell):
    rows = "".join(f"s{n};{n}\n" for n in range(10))
    assert read(f"id;beds\nbig;{cell}\n{rows}", "Student.csv")[1] == "beds(big,1644)"
    assert "--decimal" in read.warnings[-1]


def test_a_guessed_key_that_repeats_is_pointed_out(read):
    read("name,age\nAnn,1\nAnn,2", "Student.csv")
    assert 'The key "Ann" is on line 2 too' in read.warnings[0]


@pytest.mark.parametrize(
    ("value", "safe"),
    [("42", "42"), ("Hello World!", "Hello%20World%21"), ("a:b", "a%3Ab"), ("~A_1.2-b", "~A_1.2-b"), ("葉篤", "葉篤")],
)
def test_values_are_made_safe_as_in_r2rml(value, safe):
    assert iri_safe(value) == safe


@pytest.mark.parametrize(
    ("chosen", "words"),
    [
        ({"key": "nr"}, 'no column "nr"'),
        ({"template": "s/{nr}"}, 'no column "nr"'),
        ({"template": "s/{id"}, "braces that match"),
        ({"template": "foaf:{id}"}, 'prefix "foaf:"'),
        ({"template": "a b/{id}"}, "not a valid IRI"),
        ({"columns": {"nr": Map(kind="ignore")}}, 'no column "nr"'),
        ({"columns": {"age": Map(kind="object")}}, "age is a data property"),
        ({"columns": {"age": Map(property="advisor", datatype="date")}}, "advisor is an object property"),
        ({"columns": {"age": Map(property="Student")}}, "is a class"),
        ({"columns": {"age": Map(datatype="whole")}}, 'datatype "whole" is unknown'),
        ({"columns": {"age": Map(language="en gb")}}, "not a language tag"),
        ({"columns": {"age": Map(language="en", datatype="date")}}, "Only text has a language"),
        ({"predicate": "advisor", "layout": "wide"}, "is a property"),
    ],
)
def test_a_mapping_that_cannot_work_is_refused(read, chosen, words):
    assert words in read.error("id,age\ns1,21", "Student.csv", **chosen).cause


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("s2,n/a,Bo", "age", "not an integer"),
        (",3,Bo", "id", "has no key"),
        ("s2,3", "name", "2 of 3 cells"),
        ("s2,3,Lee, Bo", 4, "a cell too many"),
    ],
)
def test_a_bad_row_is_named_or_skipped_whole(read, row, column, words):
    content = f"id,age,name\ns1,1,\n{row}\ns3,3,\n"
    error = read.error(content, "Student.csv")
    assert (error.line, error.column) == (3, column)
    assert words in error.cause
    assert "--skip-bad-rows" in error.hint
    assert read(content, "Student.csv", skip_bad_rows=True) == ["Student(s1)", "age(s1,1)", "Student(s3)", "age(s3,3)"]
