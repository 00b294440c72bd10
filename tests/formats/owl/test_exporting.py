"""Writing an ontology in the syntax that a name says, and telling which ontology a file holds."""

import gzip

import pytest

from workbench.errors import InputError
from workbench.formats.owl import EXPORT_SYNTAXES, ONTOLOGY_SUFFIXES, exported_bytes, ontology_header, read_ontology
from workbench.logic.ontology import Ontology
from workbench.progress import Progress


@pytest.mark.parametrize("suffix", [each.suffix for each in EXPORT_SYNTAXES])
def test_the_name_decides_whatever_is_there(functional, tmp_path, suffix):
    ontology = functional("<urn:o> <urn:o:2> Import(<urn:other>) Declaration(Class(:A))")
    (path := tmp_path / f"o{suffix.upper()}").write_bytes(gzip.compress(b"format-version: 1.2"))
    path.write_bytes(content := exported_bytes(ontology, path, Progress()))
    assert gzip.decompress(exported_bytes(ontology, tmp_path / f"o{suffix}.gz", Progress())) == content
    assert read_ontology(path).axioms == ontology.axioms
    assert ontology_header(path) == ("urn:o", "urn:o:2")
    assert suffix in ONTOLOGY_SUFFIXES


def test_an_export_to_rdf_declares_what_other_tools_would_misread(functional, shown, tmp_path):
    ontology = functional('EquivalentClasses(Annotation(:n "") :A owl:Thing) DataPropertyDomain(:d :B)')
    (path := tmp_path / "o.ttl").write_bytes(exported_bytes(ontology, path, Progress()))
    added = set(shown(read_ontology(path))) - set(shown(ontology))
    assert added == {"Declaration(Class(:A))", "Declaration(DataProperty(:d))"}


@pytest.mark.parametrize("name", ["o.obo", "o.gz", "o"])
def test_an_unknown_extension(tmp_path, name):
    with pytest.raises(InputError, match=r"End the name in one of \.owl \(RDF/XML\), \.ttl"):
        exported_bytes(Ontology(), tmp_path / name, Progress())


@pytest.mark.parametrize(
    ("content", "header"),
    [
        ("<urn:b> a owl:Ontology . <urn:a> a owl:Ontology ; owl:imports <urn:b> .", ("urn:a", None)),
        ("[] a owl:Ontology .", (None, None)),
        ("<urn:a> a owl:Class .", None),
        ("id,name", None),
    ],
)
def test_the_header_of_a_graph(tmp_path, content, header):
    (tmp_path / "o").write_text(f"@prefix owl: <http://www.w3.org/2002/07/owl#> . {content}")
    assert ontology_header(tmp_path / "o") == header
    assert ontology_header(tmp_path / "absent") is None
