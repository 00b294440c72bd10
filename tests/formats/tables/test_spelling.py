"""Untidy files give the facts of clean ones, and ambiguous ones ask."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from workbench import ColumnMapping, InputError, TableOptions
from workbench.formats.tables import AmbiguityError, Findings, preview, read_facts
from workbench.progress import Progress

CLEAN = "id,name,born,height,active\n0420,Zoë,2001-03-04,1.5,true\n420,Köln Süd,1999-12-31,1234.25,false\n"
GERMAN = "ID;Name;Born;Height;Active\r\n0420;Zoë;04.03.2001;1,5;WAHR\r\n420;Köln Süd;31.12.1999;1.234,25;FALSCH\r\n"
AMERICAN = 'id,name,born,height,active\n0420,Zoë,3/4/2001,1.5,Yes\n420,Köln Süd,12/31/1999,"1,234.25",No'
UNTIDY = {
    "german": GERMAN.encode("cp1252"),
    "american": AMERICAN.encode("utf-8-sig"),
    "unicode text": GERMAN.replace(";", "\t").encode("utf-16"),
    "big-endian, no mark": CLEAN.encode("utf-16-be"),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "bars and padding": CLEAN.replace(",", " | ").encode(),
    "title": f"Students, 2024;;;;\r\n;;;;\r\n{GERMAN};;;;\r\n".encode(),
    "empty columns": "".join(f",{line},,\n\n" for line in CLEAN.splitlines()).encode(),
    "month names": CLEAN.replace("2001-03-04", '"March 4th, 2001"').replace("1999-12-31", "31-Dec-99").encode(),
    "midnight": CLEAN.replace("-04", "-04 00:00:00").replace("1999-12-31", "1999/12/31").encode(),
    "loose accents": CLEAN.replace("ë", "e\u0308").encode(),
}


@pytest.mark.parametrize("saved", UNTIDY)
def test_an_untidy_table_gives_the_clean_facts(read, saved):
    clean = read(CLEAN, "Student.csv")
    assert clean[:3] == ["Student(:0420)", 'name(:0420,"Zoë")', 'born(:0420,"2001-03-04"^^xsd:date)']
    assert read(UNTIDY[saved], "Student.csv") == clean


MAPPED = {
    "template": "s/{id}",
    "columns": {"name": ColumnMapping(property="advisor", template="{name}", separator=" ")},
}


@settings(max_examples=700)
@given(
    content=st.sampled_from([*UNTIDY.values(), b",,a,a\n,,x,y\nNr,name,,\n1,T,3,4\n2,F,5,6\n\nSource: us\n1.,x\n"]),
    edits=st.lists(
        st.tuples(
            st.integers(0, 130),
            st.sampled_from([0, 1, 3, 30, 1000]),
            st.lists(st.sampled_from(b'",;\n\n ./-:@{09e\xe9'), max_size=3).map(bytes),
        ),
        min_size=1,
        max_size=3,
    ),
    chosen=st.sampled_from([{}, {}, MAPPED, {"key": ""}, {"header_line": 2}, {"layout": "wide", "header": False}]),
    skips=st.booleans(),
)
def test_a_cut_or_mutated_wide_table_gives_an_error_or_what_its_preview_and_saved_mapping_give(
    read, content, edits, chosen, skips
):
    for start, length, inserted in edits:
        content = content[:start] + inserted + content[start + length :]
    (file := read.folder / "Student.csv").write_bytes(content)
    options, findings = TableOptions(skip_bad_rows=skips, **chosen), Findings()
    try:
        facts = list(read_facts(file, read.names, Progress(), lambda _: None, options, findings))
    except InputError:
        facts = None
    seen = preview(file, read.names, options)
    if facts is None:
        assert seen.error or any(row.problem for row in seen.rows)
    else:
        assert facts == [fact for row in seen.rows for fact in row.facts]
        assert facts == list(read_facts(file, read.names, Progress(), lambda _: None, findings.to_keep(options)))


def values(read, layout, name, cells, separator=";", **chosen):
    header, row, file = {
        "facts": (["property", "subject", "object"], [name, "s1"], "facts.csv"),
        "one": (["subject", "object"], ["s1"], f"{name}.csv"),
        "wide": (["id", name], ["s1"], "Student.csv"),
    }[layout]
    content = "\n".join(separator.join(line) for line in (header, *([*row, f'"{cell}"'] for cell in cells)))
    return [value.lexical for _, _, value, _ in read.facts(content, file, **chosen) if value]


@pytest.fixture(params=["facts", "one", "wide"])
def layout(request):
    return request.param


@pytest.mark.parametrize(
    ("name", "cells", "first"),
    [
        ("born", ["03/04/2020", "13/04/2020"], "2020-04-03"),
        ("born", ["03/04/2020", "04/13/2020"], "2020-03-04"),
        ("born", ["03/04/2020", *["01/01/2020"] * 3_000, "04/13/2020"], "2020-03-04"),
        ("born", ["04/04/2020"], "2020-04-04"),
        ("born", ["3. März 2020"], "2020-03-03"),
        ("height", ["1.234", "1,5"], "1234"),
        ("height", ["1.234", "1.5"], "1.234"),
        ("height", ["1,234", "1.5"], "1234"),
        ("height", ["1,234", "0,5"], "1.234"),
        ("height", ["1\u202f234,5"], "1234.5"),
        ("age", ["12.0"], "12"),
        ("age", ["1,234,567"], "1234567"),
    ],
)
def test_the_rest_of_the_column_settles_a_spelling(read, layout, name, cells, first):
    assert values(read, layout, name, cells)[0] == first


@pytest.mark.parametrize(
    ("name", "cells", "option", "outcomes"),
    [
        ("born", ["03/04/2020", "2020-04-13"], "date_order", {"dmy": "2020-04-03", "mdy": "2020-03-04"}),
        ("born", ["01/02/03"], "date_order", {"dmy": "2003-02-01", "mdy": "2003-01-02", "ymd": "2001-02-03"}),
        ("height", ["1,234", "7"], "decimal", {"point": "1234", "comma": "1.234"}),
        ("height", ["1.234"], "decimal", {"point": "1.234", "comma": "1234"}),
    ],
)
@pytest.mark.parametrize("skips", [False, True])
def test_an_ambiguous_column_asks(read, layout, name, cells, option, outcomes, skips):
    with pytest.raises(AmbiguityError) as caught:
        values(read, layout, name, cells, skip_bad_rows=skips)
    assert (caught.value.line, caught.value.option, list(caught.value.choices)) == (2, option, list(outcomes))
    assert f"--{option.replace('_', '-')}" in caught.value.hint
    assert {choice: values(read, layout, name, cells, **{option: choice})[0] for choice in outcomes} == outcomes


def test_a_column_that_mixes_orders_settles_nothing(read, layout):
    with pytest.raises(AmbiguityError, match="the column has both"):
        values(read, layout, "born", ["13/04/2020", "04/13/2020", "03/04/2020"])


def test_each_column_is_settled_by_itself(read):
    content = "id,born,left\ns1,03/04/2020,03/04/2020\ns2,13/04/2020,04/13/2020"
    assert read(content, "Student.csv")[1:3] == ['born(s1,"2020-04-03"^^xsd:date)', 'left(s1,"2020-03-04"^^xsd:date)']
    content, columns = content.partition("\ns2")[0], {"left": ColumnMapping(date_order="dmy")}
    assert read.error(content, "Student.csv", columns=columns).column == "born"
    assert read(content, "Student.csv", date_order="mdy", columns=columns)[1:] == [
        'born(s1,"2020-03-04"^^xsd:date)',
        'left(s1,"2020-04-03"^^xsd:date)',
    ]


@pytest.mark.parametrize(
    ("cell", "chosen", "words"),
    [("31/02/2020", {}, "is not a date"), ("13/04/2020", {"date_order": "mdy"}, "in the order mdy")],
)
def test_a_day_that_does_not_exist_is_a_bad_row(read, cell, chosen, words):
    assert words in read.error(f"id,born\ns1,{cell}", "Student.csv", **chosen).cause


@pytest.mark.parametrize("separator", ",\t")
@pytest.mark.parametrize(
    "content",
    [
        'id,height,weight\ns1,1.234,"70;5"',
        'id,width,weight\ns1,1.234,"70;5"\ns2,7,n/a',
        'property,subject,object\nheight,s1,1.234\nweight,s1,"70;5"',
        'property,subject,object\nnote,s1,1.234\nheight,s1,"70;5"',
    ],
)
def test_a_decimal_comma_in_another_column_puts_a_point_in_doubt(read, content, separator):
    content = content.replace(",", separator).replace(";", ",")
    assert '"1.234" could be 1.234 or 1234, and "70,5" in another column' in read.error(content, "Student.csv").cause
    assert any("1.234" in fact for fact in read(content.replace("70,5", "70.5"), "Student.csv"))
    assert any("1234" in fact for fact in read(content, "Student.csv", decimal="comma"))


def test_beside_decimal_commas_a_point_in_an_integer_marks_thousands(read):
    assert "age(s1,1234)" in read('id,age,height\ns1,1.234,"1,5"', "Student.csv")
    assert ['"1.234" was read as 1234, since "1,5"' in each for each in read.warnings] == [True]


@pytest.mark.parametrize(
    ("cells", "warning"),
    [
        (["192.168.100.200"], "was read as a number"),
        (["612 345 678"], "was read as a number"),
        (["12E3", "104"], "was read as a number"),
        (["1.23457E+11"], "was read as a number"),
        (['"1,2"', "3"], "was read as a number"),
        (["7", "NULL"], 'read as text, since "NULL"'),
    ],
)
def test_a_doubtful_datatype_is_warned_of(read, cells, warning):
    read("id,size\n" + "".join(f"s{row},{cell}\n" for row, cell in enumerate(cells)), "Student.csv")
    assert sum(warning in each for each in read.warnings) == 1


@pytest.mark.parametrize("cell", ["NULL", "#N/A", "---", "17.0", "1.23457E+11", "'p1'"])
@pytest.mark.parametrize(
    ("content", "file", "chosen"),
    [
        ("subject,object\ns1,{0}\ns2,{0}", "advisor.csv", {}),
        ("id,advisor\ns1,{0}\ns2,{0}", "Student.csv", {}),
        ("id,advisor\ns1,{0}\ns2,{0}", "Student.csv", {"columns": {"advisor": ColumnMapping(template="p/{advisor}")}}),
    ],
)
def test_what_a_program_left_in_place_of_a_name_is_warned_of_once(read, cell, content, file, chosen):
    read(content.format(cell), file, **chosen)
    assert sum(f'"{cell}" was read as the name of an individual' in each for each in read.warnings) == 1
    read(content.format("Nancy"), file, **chosen)
    assert not read.warnings


@pytest.mark.parametrize(
    ("content", "file", "warning"),
    [
        ("subject,object\ns1,p1\u200b", "advisor.csv", '"p1?" was read as the name'),
        ("id,advisor\ns1,Ann\xa0Lee", "Student.csv", "no-break space"),
        ("subject,object\ns1,p1;p2", "advisor.csv", '"p1;p2" was read as one name'),
        ("id,advisor\n" + "".join(f"s{n},p\n" for n in range(3000)) + "s,p1|p2", "Student.csv", "as one name"),
        ('id,name,age\ns1,Ann,1\ns2,",2\ns3,",3', "Student.csv", "line 3: Quotes make one row of 2 lines"),
    ],
    ids=["zero width", "no-break space", "list", "late list", "ditto marks"],
)
def test_a_cell_that_is_hardly_what_it_seems_is_warned_of(read, content, file, warning):
    read(content, file)
    assert [warning in each for each in read.warnings] == [True]


def test_a_cell_that_is_what_it_seems_is_not_warned_of(read):
    read('id,name,advisor\ns1,"Ann\nLee",http://ex.org/p;1', "Student.csv")
    assert not read.warnings
    read("id,advisor\ns1,p;1", "Student.csv", columns={"advisor": ColumnMapping(separator="")})
    assert not read.warnings


@pytest.mark.parametrize(
    ("guessed", "cell", "warnings"),
    [
        ("string", "12", 1),
        ("string", "2020-03-04", 1),
        ("integer", "0420", 1),
        ("string", "0420", 0),
        ("integer", "4", 0),
    ],
)
def test_a_saved_guess_that_the_values_no_longer_suggest_is_warned_of(read, guessed, cell, warnings):
    for is_guessed in (True, False):
        read(
            f"id,note\ns1,{cell}", "Student.csv", columns={"note": ColumnMapping(datatype=guessed, guessed=is_guessed)}
        )
        assert sum("at the last import" in each for each in read.warnings) == warnings * is_guessed
