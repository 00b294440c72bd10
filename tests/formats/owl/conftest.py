import pytest

from workbench.formats.owl import read_ontology
from workbench.formats.owl.functional_writer import render
from workbench.logic.names import Names
from workbench.logic.vocabulary import STANDARD_PREFIXES

PREFIXES = {**STANDARD_PREFIXES, "": "http://ex.org/", "swrl": "http://www.w3.org/2003/11/swrl#"}


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "ontology.owl").write_bytes(text.encode())
        return read_ontology(tmp_path / "ontology.owl")

    return read


@pytest.fixture
def turtle(read):
    """Reads Turtle. The prefixes take up line 1."""
    return lambda text: read("".join(f"@prefix {name}: <{iri}> . " for name, iri in PREFIXES.items()) + "\n" + text)


@pytest.fixture
def functional(read):
    """Reads what stands inside `Ontology(...)`. That keyword is on line 1."""
    return lambda text: read(f"Prefix(:=<{PREFIXES['']}>) Ontology(\n{text}\n)")


@pytest.fixture
def shown():
    return lambda ontology: [render(axiom, Names(prefixes=PREFIXES)) for axiom in ontology.axioms]
