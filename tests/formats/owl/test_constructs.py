"""Every construct of OWL 2, read from RDF, written in functional syntax, and read back."""

import re
from pathlib import Path

import pytest

from workbench.logic import axioms, expressions

TEXT = (Path(__file__).parent / "constructs.txt").read_text(encoding="utf-8")
CASES = [case.split("\n=>\n") for case in TEXT.strip().split("\n\n")[1:]]


@pytest.mark.parametrize(("source", "expected"), CASES, ids=[expected.partition("(")[0] for _, expected in CASES])
def test_both_syntaxes_give_the_axioms_in_order(turtle, functional, shown, source, expected):
    ontology = turtle(source)
    assert shown(ontology) == expected.splitlines()
    assert functional(expected).axioms == ontology.axioms


def test_the_cases_leave_out_no_construct():
    kinds = (axioms.Axiom, expressions.ClassExpression, expressions.DataRange)
    classes = [value for module in (axioms, expressions) for value in vars(module).values() if isinstance(value, type)]
    names = {each.__name__ for each in classes if issubclass(each, kinds) and each not in kinds}
    assert names - set(re.findall(r"(\w+)\(", TEXT)) == {"Uninterpreted", "Identification"}  # these are no OWL
