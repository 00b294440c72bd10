"""The W3C OWL 2 conformance cases. docs/ontologies.md has the table of results."""

from collections import Counter

import pytest

from tests.support.owl2_cases import Judge, read_cases
from tests.support.sampling import share
from tests.support.shared import needs_shared
from workbench import InputError

pytestmark = needs_shared

# No conflict is found, as is right, but an axiom is listed as not checked.
UNCERTAIN = {
    "FS2RDF-domain-range-simple-ar.rdf",  # a data property's range is a class; the functional form has no such slip
    "WebOnt-Thing-004.rdf",  # ObjectOneOf as a conclusion
}
# Its RDF/XML gives a literal both a datatype and child elements.
MALFORMED = {"FS2RDF-literals-ar.rdf"}


def judged(cases, folder, db):
    for case in cases:
        (own := folder / f"{case}-{case.entailed}").mkdir()
        yield case, Judge(case, own, db)


def test_the_ql_cases_pass(tmp_path, db):
    cases = [case for case in read_cases() if case.is_ql]
    kinds = Counter()
    for case, judge in judged(share(db, cases), tmp_path, db):
        assert judge.is_consistent() is (None if str(case) in UNCERTAIN else case.consistent), case
        if case.conclusion and case.is_direct:
            assert judge.is_entailed() is case.entailed, case
    for case in {case.name: case for case in cases}.values():
        kinds[case.consistent, case.entailed if case.is_direct else "RDF-based"] += 1
    assert kinds == {(True, None): 35, (False, None): 6, (True, True): 20, (True, "RDF-based"): 3}


def test_the_el_cases_pass(tmp_path):
    """Those that are QL too are above."""
    cases = [case for case in read_cases() if case.is_el and case.is_direct and not case.is_ql]
    for case, judge in judged(cases, tmp_path, "sqlite"):
        assert judge.is_consistent() is (None if str(case) in UNCERTAIN else case.consistent), case
        assert not case.conclusion or judge.is_entailed() is case.entailed, case
    assert len({case.name for case in cases}) == 30


@pytest.mark.parametrize("part", range(3))
def test_beyond_those_no_verdict_is_wrong(tmp_path, part):
    """Where Winnow cannot tell, it must say so."""
    cases = [case for case in read_cases() if case.is_direct and not (case.is_ql or case.is_el)]
    cases = [case for case in cases if str(case) not in MALFORMED]
    verdicts = Counter()
    for case, judge in judged(cases[part::3], tmp_path, "sqlite"):
        verdicts[verdict := judge.is_consistent()] += 1
        assert verdict in (None, case.consistent), case
        if case.conclusion and case.is_dl:
            assert judge.is_entailed() in (None, case.entailed), case
    assert set(verdicts) == {True, False, None}


def test_the_malformed_case_is_refused_with_its_line(tmp_path):
    with pytest.raises(InputError, match="line 53"):
        list(judged([case for case in read_cases() if str(case) in MALFORMED], tmp_path, "sqlite"))
