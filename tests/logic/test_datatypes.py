import pytest

from workbench.logic.datatypes import value_of
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import STANDARD_PREFIXES


def value(text):
    lexical, _, datatype = text.rpartition("^^")
    prefix, _, name = datatype.rpartition(":")
    return value_of(Literal(lexical, STANDARD_PREFIXES[prefix or "xsd"] + name))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("3^^integer", "03^^int"),
        ("3^^integer", " +3.00\n^^decimal"),
        ("0.5^^decimal", "2/4^^owl:rational"),
        ("1^^boolean", "true^^boolean"),
        ("NaN^^double", "NaN^^double"),
        ("0.1^^float", "0.10000000001^^float"),
        ("1e99^^float", "INF^^float"),
        ("a^^string", "a^^NCName"),
        ("a^^string", "a@^^rdf:PlainLiteral"),
        ("2023-12-31T24:00:00Z^^dateTime", "2024-01-01T00:00:00.0+00:00^^dateTimeStamp"),
        ("2399-12-31T24:00:00^^dateTime", "2400-01-01T00:00:00^^dateTime"),
        ("0a^^hexBinary", "0A^^hexBinary"),
    ],
)
def test_one_value(one, other):
    assert value(one) is not None
    assert len({value(one), value(other)}) == 1


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("1^^integer", "1^^double"),
        ("1^^float", "1^^double"),
        ("1^^integer", "true^^boolean"),
        ("0^^double", "-0^^double"),
        ("a^^string", "a^^anyURI"),
        ("9007199254740993^^integer", "9007199254740992^^integer"),
        ("2024-01-01T12:00:00Z^^dateTime", "2024-01-01T13:00:00+01:00^^dateTime"),
    ],
)
def test_two_values(one, other):
    assert None not in (value(one), value(other))
    assert value(one) != value(other)


@pytest.mark.parametrize(
    "text", ["abc^^integer", "1.0^^integer", "128^^byte", "2023-02-29^^date", "TRUE^^boolean", "1/0^^owl:rational"]
)
def test_no_value(text):
    assert value(text) is None
