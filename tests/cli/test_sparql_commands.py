import pyoxigraph as ox
import pytest

OLDEST = """SELECT ?x (?a + 1 AS ?next) { ?x :age ?a FILTER(?a > 5) OPTIONAL { ?x :takesCourse [] } }
ORDER BY DESC(?a) LIMIT 1"""
BUSY = "CONSTRUCT { ?x a :Busy } { ?x :takesCourse ?c }"


@pytest.fixture(autouse=True)
def project(winnow):
    winnow("new", "p", "--example", "students")


def test_every_view_of_a_query_with_operators(winnow):
    def output(*options):
        return winnow("query", "-p", "p", OLDEST, *options).out

    assert output("--format", "csv").splitlines()[1].endswith(",24")
    assert all(words in output("--plan") for words in ("Bind ?next = (?a + 1)", "In the database:", "Filter (?a > 5)"))
    assert "LEFT OUTER JOIN" in output("--sql")
    assert "genuine" in output("--matches")
    assert "The strategies agree on 1 answer." in output("--compare")


@pytest.mark.parametrize(
    ("options", "suffix"), [([], "ttl"), (["--format", "ntriples"], "nt"), (["--format", "rdfxml"], "rdf")]
)
def test_a_construct_is_written_as_rdf(winnow, tmp_path, options, suffix):
    printed = set(ox.parse(winnow("query", "-p", "p", BUSY, *options).out, ox.RdfFormat.from_extension(suffix)))
    winnow("query", "-p", "p", BUSY, "-o", f"busy.{suffix}")
    assert len(printed) == 5 and printed == set(ox.parse(path=tmp_path / f"busy.{suffix}"))


def test_rows_are_not_written_as_rdf(winnow, tmp_path):
    assert "CONSTRUCT" in winnow("query", "-p", "p", OLDEST, "-o", "rows.ttl", status=2).err
    assert not (tmp_path / "rows.ttl").exists()
