"""The OWL 2 Primer in its five syntaxes. Each difference is a slip in a file: with those mended, none is left."""

import pytest

from tests.formats.owl.samples import lacking
from tests.support.shared import CORPUS, needs_shared
from workbench.errors import InputError
from workbench.formats.owl import read_ontology

PRIMER = CORPUS / "real/primer"
SLIPS = {
    "rdfxml.xml": {"owl:DataProperty": "owl:DatatypeProperty"},
    "owlxml.xml": {'"States that every man is a person."': "States that every man is a person."},
    "manchestersyntax.txt": {
        "<= 0 , >= 150": ">= 0 , <= 150",
        "<= 0 , >= 18": ">= 0 , <= 18",
        "<= 13 , >= 19": "> 12 , <= 19",
        "only Happy and hasChild some Happy": "only HappyPerson and hasChild some HappyPerson",
        # It names the left side of a general inclusion, which the recommendation has no frame for.
        "Class: X": "Class: {Mary, Bill, Meg} and Female",
        "EquivalentTo: {Mary, Bill, Meg} and Female": "",
    },
}

pytestmark = needs_shared


@pytest.mark.parametrize(("syntax", "different"), [("rdfxml.xml", 1), ("owlxml.xml", 1), ("manchestersyntax.txt", 5)])
def test_the_differences_are_in_the_files(read, syntax, different):
    functional = read_ontology(PRIMER / "primer.functionalsyntax.txt")
    text = (PRIMER / f"primer.{syntax}").read_text(encoding="utf-8")
    assert len(lacking(functional, read(text))) == different
    for slip, mended in SLIPS[syntax].items():
        text = text.replace(slip, mended)
    assert lacking(functional, read(text)) == lacking(read(text), functional) == []


def test_the_turtle_file_is_refused_at_its_error():
    with pytest.raises(InputError, match="line 84"):
        read_ontology(PRIMER / "primer.turtle.rdf")
