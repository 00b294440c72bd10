"""Ontop's tutorial gives the answers that Ontop gives, virtual and materialised."""

import re
from contextlib import closing

import psycopg
import pytest

from tests.support.sampling import IS_THOROUGH
from tests.support.shared import CORPUS, needs, needs_shared
from workbench import Project
from workbench.bench.peers import ontop_process
from workbench.errors import InputError
from workbench.formats.mappings import mapping_text, read_mapping

pytestmark = needs_shared
TUTORIAL = CORPUS / "ontop/tutorial"
DATASETS = {
    "complete/university-complete.obda": "basic/dataset-no-ssn",
    "complete/university-complete-mapping.ttl": "basic/dataset-no-ssn",
    "basic/university.obda": "basic/dataset-no-ssn",
    "mapping/university-no-pk.obda": "mapping/dataset-no-pk",
    "mapping/university-no-fk.obda": "mapping/dataset-no-fk",
    "mapping/university-manual-ssn.obda": "mapping/dataset-ssn",
    "mapping/university-manual-ssn-complete.obda": "mapping/dataset-ssn",
}


@pytest.fixture
def load(postgres_url):
    with psycopg.connect(postgres_url, autocommit=True) as connection:

        def run(dataset):
            script = (TUTORIAL / f"{dataset}.sql").read_text(encoding="utf-8")
            if "no-pk" in dataset:  # only H2 lets a foreign key refer to columns that are no key
                script = re.sub(r"ALTER TABLE[^;]*FOREIGN KEY[^;]*;", "", script)
            connection.execute(re.sub(r",\s*\)", ")", script))  # H2 allows a last comma
            return connection

        yield run
        connection.execute("DROP SCHEMA IF EXISTS uni1, uni2 CASCADE")


def queries_of(variant):
    _, *parts = re.split(r'\[QueryItem="(.*)"\]', (TUTORIAL / f"{variant}.q").read_text(encoding="utf-8"))
    prefix = "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> "
    return {name: prefix + " ".join(text.split()) for name, text in zip(parts[::2], parts[1::2], strict=True)}


@needs(ontop_process)
@pytest.mark.parametrize("file", list(DATASETS)[: None if IS_THOROUGH else 1])
def test_the_answers_are_those_of_ontop(file, load, postgres_url, tmp_path):
    variant, mapping = re.sub(r"(-mapping\.ttl|\.obda)$", "", file), TUTORIAL / file
    ontology, queries, answers = TUTORIAL / f"{variant}.ttl", queries_of(variant), tmp_path / "answers.tsv"
    environment, expected = ontop_process.jdbc(load(DATASETS[file]), {}), {}
    theirs = mapping
    if "[SourceDeclaration]" in mapping.read_text(encoding="utf-8"):  # Ontop no longer reads its own old syntax
        (theirs := tmp_path / mapping.name).write_text(mapping_text(read_mapping(mapping), "obda"), encoding="utf-8")
    with closing(ontop_process.Ontop(ontology, theirs, environment, 300)) as ontop:
        for name, text in queries.items():
            ontop.run(text, answers)
            expected[name] = {tuple(line.split("\t")) for line in answers.read_text(encoding="utf-8").splitlines()}
    assert len(expected) >= 13 and any(expected.values())
    for materialise in (False, True):
        with Project.temporary(ontology, mapping=mapping, source_db=postgres_url, materialise=materialise) as project:
            results = {name: project.query(text) for name, text in queries.items()}
            found = {name: {tuple(str(t or "") for t in row) for row in rows} for name, rows in results.items()}
            assert found == expected, materialise
            assert not any("scratch" in result.reason for result in results.values())


@pytest.mark.parametrize(
    ("mapping", "word"),
    [
        ("mapping/university-canonical.obda", "isCanonicalIRIOf"),
        ("complete/university-complete_named.obda", "graph"),
        ("complete/university-complete_named.r2rml", "graph"),
    ],
)
def test_canonical_iris_and_named_graphs_are_refused_by_name(mapping, word, postgres_url):
    with pytest.raises(InputError, match=f"(?i){word}"):
        Project.temporary(mapping=TUTORIAL / mapping, source_db=postgres_url)
