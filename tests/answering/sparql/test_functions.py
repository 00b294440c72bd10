"""Corners of the expressions that the W3C's tests leave out."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from workbench import Literal, Project
from workbench.logic.ordinals import sort_key
from workbench.logic.vocabulary import XSD


@pytest.fixture(scope="module")
def empty():
    with Project.temporary() as project:
        yield project


@pytest.mark.parametrize(
    ("expression", "shown"),
    [
        ("0.1 + 0.2", '"0.3"^^xsd:decimal'),
        ("1 / 3 * 3 < 1", '"true"^^xsd:boolean'),
        ("99999999999999999999999999999999 + 1", "100000000000000000000000000000000"),
        ("1 / 0", None),
        ("-1e0 / 0", '"-INF"^^xsd:double'),
        ("0e0 / 0", '"NaN"^^xsd:double'),
        ("1e308 * 10", '"INF"^^xsd:double'),
        ("xsd:float(0.1) * 1", '"1.0E-1"^^xsd:float'),
        ("xsd:float(1e300)", '"INF"^^xsd:float'),
        ("2-1", "1"),
        ("ROUND(-2.5)", '"-2.0"^^xsd:decimal'),
        ("ROUND(2.5e0)", '"3.0E0"^^xsd:double'),
        ("xsd:integer(-2.9)", "-2"),
        ("xsd:integer(' 007 ')", "7"),
        ("xsd:integer('1.5')", None),
        ("xsd:byte(300)", None),
        ("xsd:decimal(1e-7)", '"0.0000001"^^xsd:decimal'),
        ("xsd:decimal('INF'^^xsd:double)", None),
        ("xsd:boolean(0.0)", '"false"^^xsd:boolean'),
        ("xsd:dateTime('2020-02-29Z'^^xsd:date)", '"2020-02-29T00:00:00Z"^^xsd:dateTime'),
        ("xsd:date('2020-12-31T24:00:00'^^xsd:dateTime)", '"2021-01-01"^^xsd:date'),
        ("xsd:date('2021-02-29')", None),
        ("YEAR('-0044-03-15'^^xsd:date)", "-44"),
        ("HOURS('2020-01-01'^^xsd:date)", None),
        ("HOURS('10:20:30-05:00'^^xsd:time)", "10"),
        ("TIMEZONE('10:20:30+05:30'^^xsd:time)", '"PT5H30M"^^xsd:dayTimeDuration'),
        ("SUBSTR('12345', 1.5, 2.6)", '"234"'),
        ("SUBSTR('12345', -1e0 / 0, 1e0 / 0)", '""'),
        (r"REGEX('é', '^\\w$')", '"true"^^xsd:boolean'),
        (f"REGEX('{'a' * 60}!', '^(a+)+$')", '"false"^^xsd:boolean'),
        (r"REPLACE('abc'@en, '(b)', '[$1$2\\$]')", '"a[b$]c"@en'),
        ("REPLACE('abc', 'x*', '-')", None),
        ("REPLACE('a.c', '.', '$', 'q')", '"a$c"'),
        ("IRI('not an iri')", None),
        ("STRLANG('a', 'no language')", None),
        ("1 / 0 > 1 || true", '"true"^^xsd:boolean'),
        ("1 IN (1 / 0, 2)", None),
    ],
)
def test_value(empty, expression, shown):
    ((value,),) = empty.query(f"SELECT ({expression} AS ?v) {{}}")
    assert (value and empty.status().names.show(value)) == shown


@given(st.lists(st.decimals(allow_nan=False, allow_infinity=False) | st.floats(allow_nan=False), max_size=8))
def test_sort_keys_keep_the_order_of_numbers(numbers):
    def literal(number):
        if isinstance(number, Decimal):
            return Literal(f"{number:f}", XSD + "decimal")
        return Literal(repr(number).replace("inf", "INF"), XSD + "double")

    ordered = [Decimal(str(number)) for number in sorted(numbers, key=lambda number: sort_key(literal(number)))]
    assert ordered == sorted(ordered)
