from workbench.formats.owl import header
from workbench.progress import Progress
from workbench.project.loading import Loader


def test_looking_for_a_missing_import_does_not_parse_the_importer_again(tmp_path, monkeypatch):
    (file := tmp_path / "main.ofn").write_text("Ontology(<urn:main> Import(<http://example.org/absent>))")
    monkeypatch.delattr(header, "read_ontology")
    assert [each.iri for each in Loader().load(file, Progress()).missing] == ["http://example.org/absent"]
