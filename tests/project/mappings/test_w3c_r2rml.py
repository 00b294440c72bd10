"""The W3C's R2RML test cases, on PostgreSQL."""

from functools import cache

import pytest
from pyoxigraph import CanonicalizationAlgorithm, Dataset, RdfFormat, parse

from tests.support.shared import CORPUS, needs_shared
from tests.support.sources import SourceDatabase
from workbench import InputError, Project

pytestmark = needs_shared
FOLDER = CORPUS / "r2rml"
NAMED_GRAPHS = {"0006a", "0007b", "0007e", "0007f", "0008a", "0009b"}


def cases():
    described = {}
    for triple in parse(path=FOLDER / "manifest.ttl") if FOLDER.is_dir() else ():
        key = triple.predicate.value.replace("#", "/").rpartition("/")[2]
        described.setdefault(triple.subject.value, {})[key] = triple.object.value
    return [
        pytest.param(case, described[case["database"]]["sqlScriptFile"], id=case["identifier"])
        for case in described.values()
        if "mappingDocument" in case
    ]


def graph(file):
    triples = Dataset(parse(path=file, format=RdfFormat.N_QUADS))
    triples.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return sorted(map(str, triples))


@pytest.fixture(scope="module")
def database(postgres_url, tmp_path_factory):
    @cache
    def filled_by(name):
        own = FOLDER / "databases" / name.replace(".sql", "-postgresql.sql")
        script = (own if own.exists() else own.with_name(name)).read_text(encoding="utf-8")
        return SourceDatabase(postgres_url, tmp_path_factory.getbasetemp(), script)

    return filled_by


@pytest.fixture(scope="module")
def empty():
    with Project.temporary() as project:
        yield project


def test_no_case_is_missed():
    assert len(cases()) == 62


@pytest.mark.parametrize(("case", "script"), cases())
def test_a_case_gives_its_graph_or_an_error(case, script, mode, empty, database, tmp_path):
    folder = FOLDER / case["identifier"]

    def made():
        added = empty.add_mapping(
            folder / case["mappingDocument"], database(script).url, materialise=mode == "materialised"
        )
        try:
            exported = empty.export(tmp_path / "made.nt", "told")
        finally:
            empty.remove_sources(added.name)
        assert not exported.caveats
        return graph(exported.file)

    if folder.name.removeprefix("R2RMLTC") in NAMED_GRAPHS:
        with pytest.raises(InputError, match=r"(?i)named graph"):
            made()
    elif case["hasExpectedOutput"] == "true":
        assert made() == graph(folder / case["output"])
    else:
        with pytest.raises(InputError, match=case["mappingDocument"]):
            made()
