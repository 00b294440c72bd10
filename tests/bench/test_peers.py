"""The comparisons with Ontop and Konclude, on one department. Their times are not judged."""

from itertools import takewhile

from tests.support.postgres import schemas
from tests.support.shared import needs
from workbench.bench.peers import konclude, ontop
from workbench.bench.peers.workload import PAPER_QUERIES, QUERIES, agreement, universities, write_workload

# The eleven queries have the same answers without existential reasoning. This one does not.
ENROLLED = {"enrolled": "q(?x) <- Student(?x), memberOf(?x, ?y), Department(?y)"}
# Ontop 5.1.2 misses some answers to this one, so Konclude is the judge.
TAKING = {"taking": "q(?x) <- Student(?x), takesCourse(?x, ?y), Course(?y)"}
DEPARTMENT = list(takewhile(lambda assertion: assertion != ("Department", "U0D1"), universities(1)))
STUDENTS = sum(name in ("UndergraduateStudent", "GraduateStudent") for name, *_ in DEPARTMENT)


@needs(ontop)
def test_ontop_gives_the_same_answers(tmp_path, postgres_url, capsys):
    before = schemas(postgres_url)
    comparison = ontop.compare(write_workload(tmp_path, DEPARTMENT, QUERIES | ENROLLED), postgres_url, 1, 300)
    assert [str(each) for each in comparison.agreements.values()] == ["yes"] * 24
    assert comparison.agreements["enrolled"].count == STUDENTS > len({a[1] for a in DEPARTMENT if a[0] == "memberOf"})
    assert schemas(postgres_url) == before
    comparison.print()
    assert "times as fast in geometric mean" in capsys.readouterr().out


@needs(konclude)
def test_konclude_gives_the_same_answers(tmp_path, capsys):
    comparison = konclude.compare(write_workload(tmp_path, DEPARTMENT, PAPER_QUERIES | TAKING), ["sqlite"], 1, 300)
    assert [str(each) for each in comparison.agreements.values()] == ["yes"] * 7
    assert comparison.agreements["sqlite", "taking"].count == STUDENTS
    comparison.print()
    assert "| Winnow on sqlite |" in capsys.readouterr().out


@needs(konclude)
def test_a_time_out_is_a_lower_bound(tmp_path, capsys):
    konclude.compare(write_workload(tmp_path, DEPARTMENT, ENROLLED), ["sqlite"], 1, 1e-3).print()
    out = capsys.readouterr().out
    assert f"| enrolled | {STUDENTS} | not known |" in out
    assert "| Konclude | > " in out


def test_as_many_answers_are_not_the_same_answers():
    found = agreement([("a", "b"), ("a", "c")], [("a", "b"), ("c", "a")])
    assert found.differs
    assert str(found) == "NO: 1 from Winnow only, such as a c; 1 from the peer only, such as c a"
