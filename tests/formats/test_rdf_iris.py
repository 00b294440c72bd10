import itertools

import pytest
from pyoxigraph import RdfFormat, parse

from workbench.formats.iris import resolve

REFERENCES = [
    "",
    "#",
    "#f",
    "?q",
    "g",
    "g/",
    "/g",
    "//h/g",
    "./g",
    ".",
    "..",
    "../g",
    "../../../g",
    "g/../h?x#y",
    "x:y",
]


@pytest.mark.parametrize(("base", "reference"), list(itertools.product(["http://a/b/c/d?p#z", "http://a"], REFERENCES)))
def test_rdfxml_resolves_as_turtle_does(base, reference):
    (quad,) = parse(f"<{reference}> a 1 .", RdfFormat.TURTLE, base_iri=base)
    assert resolve(reference, base) == quad.subject.value


def test_a_base_need_not_be_a_web_address():
    assert resolve("#A", "urn:ex:base") == "urn:ex:base#A"
