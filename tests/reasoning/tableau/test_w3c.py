"""The W3C OWL 2 cases under the direct semantics. docs/classification.md has the table of results."""

from collections import Counter

from tests.support.owl2_cases import read_cases
from tests.support.shared import needs_shared
from tests.support.shin_cases import BeyondShinError, ShinJudge
from workbench import Progress

SKIPPED = {
    "FS2RDF-literals-ar.rdf",  # its RDF/XML is malformed
    "WebOnt-description-logic-907.rdf",  # it multiplies 200 by 300 with a nominal, and the tableau does not finish
}


@needs_shared
def test_every_case_within_shin_passes_and_no_verdict_is_wrong(tmp_path):
    counts = Counter()
    for case in read_cases():
        if case.is_direct and str(case) not in SKIPPED:
            (folder := tmp_path / f"{case}-{case.entailed}").mkdir()
            judge = ShinJudge(case, folder, Progress())
            asks_entailment = case.is_dl and case.conclusion is not None
            try:
                if asks_entailment:
                    assert judge.is_entailed() is case.entailed, case
                else:
                    assert judge.is_consistent() is case.consistent, case
                counts[("entailed", case.entailed) if asks_entailment else ("consistent", case.consistent)] += 1
            except BeyondShinError:
                counts["beyond SHIN"] += 1
    assert counts == {
        ("consistent", True): 216,
        ("consistent", False): 95,
        ("entailed", True): 67,
        ("entailed", False): 7,
        "beyond SHIN": 150,
    }
