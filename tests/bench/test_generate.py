import gzip
from collections import Counter
from dataclasses import replace

import pytest

from tests.support.shared import CORPUS, needs_shared
from workbench import InputError, generate
from workbench.answering.planning import make_plan
from workbench.answering.sql import SqlBuilder
from workbench.bench.lubm_data import Generator
from workbench.bench.lubm_ontology import ontology_text
from workbench.formats.owl import read_ontology
from workbench.formats.queries import parse_query
from workbench.logic.axioms import AnnotationAssertion, InverseObjectProperties
from workbench.project.resources import example_directory


def unfiltered_rows(project, text, strategy):
    """The rows of the plan's joins, with no filter and duplicates kept. Any beyond the genuine matches are spurious."""
    with project.reading() as reading:
        model, connection = reading.state.model, reading.connection
        query = parse_query(text, reading.state.names, reading)
        plan = make_plan(query, model, strategy, ground=False)
        builder = SqlBuilder(reading.database, connection, model)
        joins = [replace(join, filtered=frozenset()) for join in plan.joins if builder.can_match(join)]
        statements = [builder.text(builder.select(join, as_set=False)) for join in joins]
        return sum(len(rows) for sql in statements for rows in reading.database.fetch(connection, sql))


def logical_axioms(file):
    return {
        frozenset(axiom.parts()) if isinstance(axiom, InverseObjectProperties) else axiom
        for axiom in read_ontology(file).axioms
        if not isinstance(axiom, AnnotationAssertion)
    }


@needs_shared
@pytest.mark.parametrize("subclasses", [0, 20, 100])
def test_our_ontology_has_the_logical_axioms_of_the_published_one(tmp_path, subclasses):
    (ours := tmp_path / "ours.ofn").write_text(ontology_text(subclasses), encoding="utf-8")
    assert logical_axioms(ours) == logical_axioms(CORPUS / f"lubm-ex/eugen/ontologies/lubm-ex-{subclasses}.owl")


def test_ten_universities_are_the_size_of_figure_5():
    generator = Generator(incompleteness=5, subclasses=20, seed=0)
    assertions = [assertion for number in range(10) for assertion in generator.university(number)]
    widths = Counter(map(len, assertions))
    assert len(set(assertions)) == len(assertions)
    assert widths[2] == pytest.approx(373_000, rel=0.25)
    assert widths[3] == pytest.approx(593_000, rel=0.25)
    assert len({term for assertion in assertions for term in assertion[1:]}) == pytest.approx(201_000, rel=0.25)


def test_incompleteness_only_drops_role_assertions():
    whole, partial = (set(Generator(percent, 20, 1).university(0)) for percent in (0, 20))
    assert partial < whole
    assert {assertion[0] for assertion in whole - partial if len(assertion) == 2} <= {"University"}
    members = [sum(assertion[0] == "memberOf" for assertion in data) for data in (whole, partial)]
    assert members[1] / members[0] == pytest.approx(0.8, abs=0.02)
    assert partial != set(Generator(20, 20, 2).university(0))


def test_the_university_example_is_what_the_generator_writes(tmp_path, db):
    with generate(tmp_path, 1, seed=11, db=db) as project:
        example = example_directory("university")
        for file in [example / "university.ofn", *example.glob("*/*")]:
            read = gzip.decompress if file.suffix == ".gz" else bytes
            assert read(file.read_bytes()) == read((tmp_path / file.relative_to(example)).read_bytes()), file
        assert (len(project.saved_queries()), project.warnings, project.check().fully_checked) == (11, [], True)
        q2 = project.saved_queries()["q2"].read_text()
        spurious = project.matches(q2).spurious
        assert spurious > 100
        assert [unfiltered_rows(project, q2, strategy) for strategy in ("auto", "filter")] == [0, spurious]


def test_with_few_subjects_every_saved_query_still_runs(tmp_path):
    with generate(tmp_path, 1, subclasses=0, incompleteness=100) as project:
        assert project.query("q2").warnings
        assert project.query("q(?x) <- takesCourse(?x, ?y)", ground=True).count() == 0
        assert project.query("q(?x) <- Student(?x), takesCourse(?x, ?y)").count() > 5_000


@pytest.mark.parametrize("options", [{"universities": 0}, {"incompleteness": 101}, {"subclasses": -1}])
def test_impossible_parameters_are_refused(tmp_path, options):
    with pytest.raises(InputError):
        generate(tmp_path / "p", **{"universities": 1, **options})
    assert not (tmp_path / "p").exists()
