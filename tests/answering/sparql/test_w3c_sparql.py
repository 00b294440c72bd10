"""The W3C's tests of SPARQL 1.0 and 1.1, under `--ground`. docs/sparql.md has the table."""

import re
from contextlib import ExitStack
from decimal import Decimal

import pytest

from tests.support import w3c_sparql
from tests.support.shared import needs_shared
from workbench import InputError, Literal, Project
from workbench.logic.vocabulary import XSD

pytestmark = needs_shared

CASES = list(w3c_sparql.cases())
SKIPPED = {
    f"{folder}/{name}": reason
    for folder, names, reason in [
        ("entailment", "rif01 rif03 rif04 rif06", "it needs RIF rules"),
        ("entailment", "paper-sparqldl-Q1-rdfs", "in RDFS, unlike OWL, owl:Nothing is not below every class"),
        ("entailment", "rdfs13", "rdfs:Literal is refused in place of a class"),
        ("entailment", "paper-sparqldl-Q3 parent7 parent8 simple6", "its class expression is not existential"),
        ("entailment", "paper-sparqldl-Q2 parent9 parent10", "its class expression does not stand directly after `a`"),
        ("open-world", "date-1", "a date with no time zone is taken to be in UTC"),
    ]
    for name in names.split()
}

_NUMBERS = {XSD + name for name in ("integer", "decimal", "float", "double")}


def reason_to_skip(case):
    if case.has_named_graphs:
        return "it uses named graphs"
    return SKIPPED.get(case.name)


@pytest.fixture(scope="module")
def project_of(db):
    """Neighbouring tests mostly share their data."""
    with ExitStack() as stack:
        latest = {}

        def project(case):
            if (key := (case.data, bool(case.regimes))) not in latest:
                latest.clear()
                stack.close()
                ontology, data = (case.data[0], case.data[1:]) if case.regimes else (None, case.data)
                latest[key] = stack.enter_context(Project.temporary(ontology, data, db))
            return latest[key]

        yield project


def by_value(rows, computed):
    """The specification leaves open how a computed number is spelled. Its datatype and value must be right."""

    def normal(name, term):
        is_open = name in computed and isinstance(term, Literal) and term.datatype in _NUMBERS
        return term._replace(lexical=Decimal(term.lexical)) if is_open else term

    return [{name: normal(name, term) for name, term in row.items()} for row in rows]


@pytest.mark.sampled
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_w3c(project_of, case):
    if reason := reason_to_skip(case):
        pytest.skip(reason)
    text = f"BASE <file:///{case.query.name}> {case.query.read_text(encoding='utf-8')}"
    if case.result is None:
        with pytest.raises(InputError, match=r"line \d+, column \d+"):
            project_of(case).query(text, ground=True)
        return
    result, wanted = project_of(case).query(text, ground=True), w3c_sparql.expected(case.result)
    if isinstance(wanted, bool):
        assert (result.variables, bool(result)) == ((), wanted)
        return
    rows = [{name: term for name, term in zip(result.variables, row, strict=True) if term} for row in result]
    computed = re.findall(r"\bAS\s+[?$](\w+)", text, re.IGNORECASE)
    rows, wanted = by_value(rows, computed), by_value(wanted, computed)
    if case.is_lax:
        rows, wanted = ([*{frozenset(row.items()): row for row in some}.values()] for some in (rows, wanted))
    is_ordered = re.search(r"ORDER\s+BY[^}]*$", text, re.IGNORECASE) is not None
    assert w3c_sparql.are_same(rows, wanted, is_ordered), f"\n{rows}\n{wanted}"
