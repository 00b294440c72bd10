"""Literals for test data."""

from collections.abc import Iterator

from workbench.logic.datatypes import value_of
from workbench.logic.expressions import leaves
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, XSD
from workbench.reasoning.abox import passes
from workbench.reasoning.normal_form import Purpose, ValueTest
from workbench.reasoning.tbox import TBox


def value_for(tbox: TBox, name: str, number: int, test: ValueTest | None = None) -> Literal | None:
    """One within the property's ranges that passes the `test`. Where it can be, it is another for each `number`."""
    ranges = [each for each in tbox.tests_of(name).values() if each.purpose is Purpose.RANGE]
    mentioned = [
        leaf for leaf in leaves(each.range for each in (*ranges, *filter(None, [test]))) if type(leaf) is Literal
    ]
    for literal in (*_made_up(number), *_around(mentioned)):
        value = value_of(literal)
        if all(passes(each, value) is False for each in ranges) and (test is None or passes(test, value)):
            return literal
    return None


def _made_up(number: int) -> Iterator[Literal]:
    yield Literal(f"value {number}")
    year = 2000 + number % 7_000
    texts = {"integer": (number, -number, number % 100), "boolean": ("true",), "decimal": (f"{number}.5",)}
    texts |= {"double": (number,), "float": (number,), "anyURI": (f"urn:value:{number}",), "NCName": (f"v{number}",)}
    texts |= {"date": (f"{year}-01-01",), "dateTime": (f"{year}-01-01T00:00:00Z",), "time": ("12:00:00",)}
    texts |= {"gYear": (year,), "duration": (f"P{number}D",), "hexBinary": ("00",), "base64Binary": ("AA==",)}
    yield from (Literal(str(text), XSD + datatype) for datatype, own in texts.items() for text in own)
    yield Literal(f"value {number}", LANG_STRING, "en")


def _around(literals: list[Literal]) -> Iterator[Literal]:
    """A bound may be an exclusive one."""
    for literal in literals:
        yield literal
        if literal.lexical.removeprefix("-").isdecimal() and len(literal.lexical) < 30:
            yield from (literal._replace(lexical=str(int(literal.lexical) + step)) for step in (1, -1))
