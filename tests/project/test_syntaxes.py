"""A project whose ontology, or whose data, is in each of the syntaxes."""

import pytest

from workbench import InputError, Project
from workbench.formats.owl import EXPORT_SYNTAXES

SUFFIXES = [each.suffix for each in EXPORT_SYNTAXES]
every_syntax = pytest.mark.parametrize("suffix", SUFFIXES)


@pytest.fixture
def written(tmp_path):
    """Axioms in functional syntax, as a file in another. Its name says nothing of its syntax."""

    def written(text, suffix, name="o"):
        (source := tmp_path / "source.ofn").write_text(f"Prefix(:=<http://ex.org/>) Ontology(<urn:{name}> {text})")
        with Project.temporary(source) as project:
            project.export(file := tmp_path / (name + suffix), "ontology")
        return file.rename(file.with_suffix(".owl"))

    return written


def names(project, query):
    return sorted(row[0].rpartition("/")[2] for row in project.query(query))


@every_syntax
def test_an_edit_is_saved_in_the_syntax_of_the_file(written, tmp_path, suffix):
    file = written("SubClassOf(:Van :Vehicle) ClassAssertion(:Van :v) ClassAssertion(:Bus :b)", suffix)
    with Project.create(tmp_path / "p", file) as project:
        project.edit(add=["<http://ex.org/Bus> SubClassOf <http://ex.org/Vehicle>"])
        saved = project.ontology_file.read_text().splitlines()
    assert saved[0] == file.read_text().splitlines()[0] or suffix == ".nt"
    assert len(set(file.read_text().splitlines()) - set(saved)) <= 1
    with Project.open(tmp_path / "p") as project:
        assert names(project, "q(?x) <- Vehicle(?x)") == ["b", "v"]


@every_syntax
def test_a_file_of_assertions_is_data(written, suffix):
    ontology = written("ObjectPropertyDomain(:tows :Tug)", ".ofn")
    data = written('ObjectPropertyAssertion(:tows :t _:b) DataPropertyAssertion(:name _:b "Ada")', suffix, "data")
    with Project.temporary(ontology, [data]) as project:
        result = project.query('q(?x) <- Tug(?x), tows(?x, ?y), name(?y, "Ada")')
        assert (list(result), result.caveats) == ([("http://ex.org/t",)], [])


def test_an_anonymous_individual_is_one_node_after_each_hop(written, tmp_path):
    file = written("ClassAssertion(:Router _:n) ObjectPropertyAssertion(:pings _:n _:n)", ".ofn")
    for suffix in SUFFIXES:
        with Project.temporary(file) as project:
            project.export(file := tmp_path / f"hop{suffix}", "ontology")
        with Project.temporary(file) as project:
            assert project.query("q() <- Router(?y), pings(?y, ?y)")
            assert project.query("q(?x, ?y) <- pings(?x, ?y)").count() == 1


def test_a_punned_name_is_a_class_and_an_individual_after_each_hop(written):
    for suffix in SUFFIXES:
        file = written("SubClassOf(:Eagle :Bird) ClassAssertion(:Eagle :h) ClassAssertion(:Species :Eagle)", suffix)
        with Project.temporary(file) as project:
            assert (names(project, "q(?x) <- Bird(?x)"), names(project, "q(?x) <- Species(?x)")) == (["h"], ["Eagle"])


@every_syntax
def test_a_rule_follows_a_rename_and_goes_with_its_class(written, tmp_path, suffix):
    rule = "DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head(ClassAtom(:B Variable(:x))))"
    file = written(f"Declaration(Class(:A)) Declaration(Class(:B)) {rule}", suffix)
    with Project.create(tmp_path / "p", file) as project:
        project.rename("A", "<http://ex.org/C>")
    with Project.open(tmp_path / "p") as project:
        (caveat,) = project.query("q(?x) <- B(?x)").caveats
        assert "C(?x) -> B(?x)" in caveat
        project.delete("C")
        assert project.query("q(?x) <- B(?x)").complete


def test_an_obo_file_is_queried_and_exported_but_never_saved_over(tmp_path):
    text = "[Term]\nid: B:1\nname: ketch\nis_a: B:2\n\n[Instance]\nid: B:ada\ninstance_of: B:1\n"
    (tmp_path / "o.obo").write_text(text)
    with Project.create(tmp_path / "p", tmp_path / "o.obo") as project:
        with pytest.raises(InputError, match="does not write it"):
            project.edit(add=["Class: Sloop"])
        assert project.ontology_file.read_text() == text
        project.export(tmp_path / "o.owl", "ontology")
    for file in ("o.obo", "o.owl"):
        with Project.temporary(tmp_path / file) as project:
            assert names(project, "q(?x) <- B_2(?x)") == ["B_ada"]
