import pytest

from workbench.errors import InputError
from workbench.formats.tables.values import value_reader
from workbench.logic.expressions import (
    DataIntersectionOf,
    DataOneOf,
    Datatype,
    DatatypeRestriction,
    DataUnionOf,
    FacetRestriction,
)
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, LITERAL, OWL, RDF, STRING, XSD


def xsd(name):
    return Datatype(XSD + name)


def restricted(datatype, facet, value):
    return DatatypeRestriction(xsd(datatype), (FacetRestriction(XSD + facet, Literal(value, XSD + "integer")),))


@pytest.mark.parametrize(
    ("datatype", "good", "bad"),
    [
        ("integer", ["0042", "-1", "+7", "9" * 5000], ["12.0", "1,000", "1_000", "١٢", "1e3"]),
        ("nonNegativeInteger", ["0", "9" * 5000], ["-1"]),
        ("byte", ["-128", "127"], ["128", "-129"]),
        ("unsignedInt", ["4294967295"], ["4294967296"]),
        ("decimal", ["1.50", ".5", "21"], ["1,5", "1e3", "1 000.5", "."]),
        ("double", ["53.0792961234", "1E-3", "-INF", "NaN"], ["inf", "1,5"]),
        ("date", ["2024-02-29", "2000-02-29Z"], ["2023-02-29", "1900-02-29", "2024-04-31", "03/04/2020", "2024-3-1"]),
        ("dateTime", ["2024-03-31T14:30:00.5+01:00"], ["2024-03-31", "2024-03-31 14:30:00", "2024-03-31T25:00:00"]),
        ("dateTimeStamp", ["2024-03-31T14:30:00Z"], ["2024-03-31T14:30:00"]),
        ("time", ["24:00:00"], ["14:30"]),
        ("gYear", ["1999"], ["99"]),
        ("duration", ["P1Y2DT0.5S"], ["P", "P1DT"]),
        ("hexBinary", ["0fA1"], ["0fA"]),
        ("base64Binary", ["YQ==", "YWJj"], ["YQ="]),
        ("token", ["a b"], ["a  b"]),
        ("anyURI", ["http://ex.org/"], []),
    ],
)
def test_a_value_is_checked_and_kept_as_written(datatype, good, bad):
    read = value_reader(xsd(datatype))
    assert [read(cell) for cell in good] == [Literal(cell, XSD + datatype) for cell in good]
    for cell in bad:
        with pytest.raises(InputError, match=cell):
            read(cell)


@pytest.mark.parametrize("stated", [None, Datatype(LITERAL)])
@pytest.mark.parametrize(
    ("datatype", "cells"),
    [
        ("integer", ["21", "0", "-3"]),
        ("decimal", ["0.50", ".5"]),
        ("double", ["1e5", "1.5E-3"]),
        ("string", ["007", "01.5", "1.", "1,5", "true", "NaN", "2020-01-01"]),
    ],
)
def test_with_no_range_numbers_are_typed_as_in_a_query(stated, datatype, cells):
    assert [value_reader(stated)(cell) for cell in cells] == [Literal(cell, XSD + datatype) for cell in cells]


@pytest.mark.parametrize(
    ("stated", "cell", "literal", "bad"),
    [
        (xsd("boolean"), "TRUE", Literal("true", XSD + "boolean"), "yes"),
        (Datatype(LANG_STRING), "a@b@EN", Literal("a@b", LANG_STRING, "en"), "text"),
        (Datatype(OWL + "real"), "1.5", Literal("1.5", XSD + "decimal"), "many"),
        (restricted("int", "maxExclusive", "10"), "9", Literal("9", XSD + "int"), "10"),
        (restricted("string", "length", "2"), "DE", Literal("DE"), "DEU"),
        (DataOneOf((Literal("1", XSD + "int"), Literal("a"))), "1", Literal("1", XSD + "int"), "b"),
        (DataUnionOf((xsd("date"), xsd("integer"))), "1", Literal("1", XSD + "integer"), "a"),
        (DataIntersectionOf((xsd("integer"), xsd("byte"))), "1", Literal("1", XSD + "integer"), "300"),
    ],
)
def test_other_ranges(stated, cell, literal, bad):
    assert value_reader(stated)(cell) == literal
    with pytest.raises(InputError, match=bad):
        value_reader(stated)(bad)


def test_a_plain_literal_is_a_string():
    assert value_reader(Datatype(RDF + "PlainLiteral"))("21") == Literal("21", STRING)
