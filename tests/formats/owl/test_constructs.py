"""Every construct of OWL 2, read from RDF, written in functional syntax, and read back."""

import re

import pytest

from tests.formats.owl.samples import CASES
from workbench.logic import axioms, expressions


@pytest.mark.parametrize(("source", "expected"), CASES, ids=[expected.partition("(")[0] for _, expected in CASES])
def test_both_syntaxes_give_the_axioms_in_order(turtle, functional, shown, source, expected):
    ontology = turtle(source)
    assert shown(ontology) == expected.splitlines()
    assert functional(expected).axioms == ontology.axioms


def test_the_cases_leave_out_no_construct():
    kinds = (axioms.Axiom, expressions.ClassExpression, expressions.DataRange)
    classes = [value for module in (axioms, expressions) for value in vars(module).values() if isinstance(value, type)]
    names = {each.__name__ for each in classes if issubclass(each, kinds) and each not in kinds}
    assert names - set(re.findall(r"(\w+)\(", " ".join(text for _, text in CASES))) == {
        "Uninterpreted",
        "Identification",
    }  # these are no OWL
