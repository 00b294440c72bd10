from dataclasses import replace

import pytest

from workbench.formats.tables.predicates import MAX_NAME_WARNINGS
from workbench.logic.terms import BlankNode

EX = "http://ex.org/"
HEADER = "property,subject,object\n"


@pytest.mark.parametrize(
    ("cell", "individual"),
    [
        ("0420", EX + "0420"),
        ("NA", EX + "NA"),
        ("Zoë's Bar & 5%", EX + "Zoë's%20Bar%20&%205%25"),
        ("12:30", EX + "12:30"),
        ("Alien: Covenant", EX + "Alien:%20Covenant"),
        (":a", EX + "a"),
        (":a#b", EX + "a#b"),
        ("o:a b", "http://other.org#a%20b"),
        ("https://w.org/Mercury_(planet)?a=1#b", "https://w.org/Mercury_(planet)?a=1#b"),
        ("urn:isbn:1", "urn:isbn:1"),
        ("<foaf:a>", "foaf:a"),
        ("_:n", BlankNode("n")),
    ],
)
def test_individuals(read, cell, individual):
    assert list(read.facts(f"{HEADER}advisor,{cell},{cell}")) == [(EX + "advisor", individual, individual, 2)]


@pytest.mark.parametrize(
    ("row", "facts"),
    [
        ("age,s1,\nage,s2,21", ["age(s2,21)"]),
        ("name,s1,21", ['name(s1,"21")']),
        ("name,s1,http://ex.org/a", ['name(s1,"http://ex.org/a")']),
        ("AGE,s1,21", ["age(s1,21)"]),
        ("http://ex.org/age,s1,21", ["age(s1,21)"]),
        ("label,s1,21", ['rdfs:label(s1,"21")']),
        ("label,s1,Note:this", ['rdfs:label(s1,"Note:this")']),
        ("label,s1,<b>a:b</b>", ['rdfs:label(s1,"<b>a:b</b>")']),
        ("label,s1,http://a.org is down", ['rdfs:label(s1,"http://a.org is down")']),
        ("label,s1,http://a.org/", ["rdfs:label(s1,<http://a.org/>)"]),
        ("label,s1,o:a", ["rdfs:label(s1,o:a)"]),
        ("a,s1,Student\nType,s1,course\nrdf:type,s1,graduate student", ["Student(s1)", "Course(s1)", "C1(s1)"]),
        ("a,s1,owl:NamedIndividual", ["owl:Thing(s1)"]),
    ],
)
def test_objects_are_read_as_their_property_says(read, row, facts):
    assert read(HEADER + row) == facts
    assert read.warnings == []


def test_the_ontology_may_have_its_own_type(read):
    names = replace(read.names, data_properties=frozenset({EX + "type"}))
    assert read(HEADER + "type,s1,Student", names=names) == ['type(s1,"Student")']


@pytest.mark.parametrize("name", ["nmae", "seen"])
def test_objects_of_an_undeclared_property_are_read_by_their_looks(read, name):
    cells = ["21", "ann", "007", "o:a", "_:b", "Ann Lee", "2020-01-01", "12:30"]
    shown = ["21", "ann", ":007", "o:a", "_:b", '"Ann Lee"', '"2020-01-01"', '"12:30"']
    rows = "".join(f"{prefix}{name},s1,{cell}\n" for prefix in ("", ":") for cell in cells)
    assert read(HEADER + rows) == [f"{name}(s1,{value})" for value in shown] * 2
    (warning,) = read.warnings
    assert "numbers as numbers" in warning
    assert ('Did you mean "name"?' in warning) == (name == "nmae")


def test_a_decimal_comma_under_a_property_with_no_range_is_a_number_only_among_numbers(read):
    assert read("s1;1,5\ns2;2", "note.csv") == ['note(s1,"1.5"^^xsd:decimal)', "note(s2,2)"]
    assert '"1,5" was read as the number 1.5' in read.warnings[0]
    assert read("s1;1,5\ns2;see 4", "note.csv") == ['note(s1,"1,5")', 'note(s2,"see 4")']
    assert '"1,5" were read as text' in read.warnings[0]


def test_warnings_about_names_have_an_end(read):
    assert len(read("class,individual\n" + "".join(f"K{number},s1\n" for number in range(500)))) == 500
    assert len(read.warnings) == MAX_NAME_WARNINGS + 1
    assert "The rest are left out" in read.warnings[-1]


@pytest.mark.parametrize(
    ("row", "column", "words"),
    [
        ("age,s1,n/a", "object", '"n/a" is not an integer'),
        ("age,foaf:a,1", "subject", 'The prefix "foaf:"'),
        ("advisor,s1,http://ex.org/a b", "object", "not a valid IRI"),
        ("advisor,s1,<p1>", "object", "not a valid IRI"),
        ("Student,s1,", "property", '"Student" is a class, not a property'),
        (":Student,s1,c1", "property", "is a class, not a property"),
        ("a,s1,advisor", "object", '"advisor" is a property, not a class'),
        ("a,s1,Twin", "object", "ambiguous"),
        ("a,s1,_:c", "object", "blank node"),
        ("rdfs:subClassOf,Student,Course", "property", "states an axiom"),
        ("owl:equivalentClass,s1,s2", "property", "states an axiom"),
    ],
)
def test_a_bad_cell_is_named(read, row, column, words):
    error = read.error(f"{HEADER}age,s0,1\n{row}\n")
    assert (error.line, error.column) == (3, column)
    assert words in error.cause


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (HEADER + "note,a,21\nnote,b,n/a\nnote,c,#DIV/0!", '"21" was read as a number but "n/a" as text'),
        (HEADER + "note,a,31.12.1999\nnote,b,1/2/2000", '"31.12.1999" was kept as text'),
        ("property|subject|object\nnote|a|1.234", '"1.234" was read as 1.234'),
        (HEADER + "age,a,\nage,b,", "No row states a fact"),
    ],
)
def test_a_table_that_may_not_mean_what_is_read_gets_one_warning(read, content, warning):
    read(content)
    assert [warning in found for found in read.warnings] == [True]


def test_plain_numbers_get_no_warning(read):
    assert (len(read(HEADER + "note,a,1.234\nnote,b,21\nnote,c,")), read.warnings) == (2, [])
