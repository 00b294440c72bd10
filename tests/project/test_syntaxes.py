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


TURTLE = """@prefix : <http://ex.org/> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""


@pytest.fixture
def of_turtle(tmp_path):
    def of_turtle(text):
        (tmp_path / "o.ttl").write_text(TURTLE + text)
        return Project.create(tmp_path / "p", tmp_path / "o.ttl")

    return of_turtle


@pytest.mark.parametrize(
    "slip",
    [
        ":B rdf:subClassOf :A",
        ":B <https://www.w3.org/2000/01/rdf-schema#subClassOf> :A",
        ":B <http://www.w3.org/2000/01/rdf-schemasubClassOf> :A",
        ":b <https://www.w3.org/1999/02/22-rdf-syntax-ns#type> :A",
        ":p a <http://w3.org/2002/07/owl#SymmetricProperty> ; rdfs:domain :A . :c :p :b",
    ],
)
def test_a_word_of_owl_in_the_wrong_namespace_is_a_caveat_and_is_kept(of_turtle, slip):
    with of_turtle(f":A a owl:Class . :b a :B . {slip} .") as project:
        project.edit(add=["Class: C"])
    with Project.open(project.directory) as project:
        (caveat,) = project.query("q(?x) <- A(?x)").caveats
        assert "seems to be a slip for <http://www.w3.org/" in caveat


@every_syntax
def test_plain_literals_in_their_long_form_are_strings(of_turtle, tmp_path, suffix):
    texts = ("chat@fr", "cat@", "bare", "me@ex.org")
    with of_turtle(":a :d " + ", ".join(f'"{text}"^^rdf:PlainLiteral' for text in texts) + " .") as project:
        project.edit(add=['a d "typed@en"^^rdf:PlainLiteral'])
        project.export(tmp_path / f"out{suffix}")
    with Project.temporary(tmp_path / f"out{suffix}") as project:
        values = {(value.lexical, value.language or None) for (value,) in project.query("q(?v) <- d(?x, ?v)")}
    assert values == {("chat", "fr"), ("cat", None), ("bare", None), ("me@ex.org", None), ("typed", "en")}


def test_a_rename_reaches_loose_triples_and_the_datatypes_of_literals(of_turtle):
    with of_turtle(':A a owl:Class ; rdfs:subclassOf [ :n :A ] . :T a rdfs:Datatype . :a :d "1"^^:T .') as project:
        assert project.rename("A", "B") == project.rename("T", "U") == []
        assert ":B rdfs:subclassOf" in project.query("q(?x) <- B(?x)").caveats[0]
    saved = project.ontology_file.read_text()
    assert '"1"^^:U' in saved and ":T" not in saved and ":A" not in saved


def test_a_name_that_an_edit_leaves_behind_is_warned_of(of_turtle):
    with of_turtle(":o a owl:Ontology ; rdfs:seeAlso :me . :me a :A . :A rdfs:subclassOf :B .") as project:
        assert project.rename("me", "you") == ["me stays in an annotation of the ontology itself, in o.ttl."]
        assert project.delete("A") == ["A stays in triples that fit no axiom: :A rdfs:subclassOf :B ."]


def test_what_is_listed_can_be_removed_with_its_operands_in_any_order(of_turtle):
    with of_turtle(":A owl:disjointWith :B ; rdfs:subclassOf :C . :p owl:inverseOf :q .") as project:
        project.edit(remove=["B DisjointWith A", "q InverseOf p", ":A rdfs:subclassOf :C ."])
        assert project.axioms() == []


def test_manchester_annotates_a_name_of_an_import(tmp_path):
    (tmp_path / "base.ttl").write_text(TURTLE + "<urn:base> a owl:Ontology . :Cat rdfs:subClassOf :Pet .")
    (tmp_path / "top.omn").write_text("Prefix: : <http://ex.org/> Ontology: <urn:top> Import: <urn:base>")
    with Project.create(tmp_path / "p", tmp_path / "top.omn") as project:
        project.edit(add=['Cat rdfs:label "cat"'])
        assert 'Class: :Cat\n    Annotations: rdfs:label "cat"' in project.ontology_file.read_text()
        assert project.export(tmp_path / "out.omn").warnings == [
            "The file imports <urn:base>, and does not hold its axioms."
        ]


def test_an_export_as_manchester_declares_an_annotated_iri_and_says_so(of_turtle, tmp_path):
    with of_turtle(':site rdfs:label "x" . owl:Thing rdfs:label "y" . :A a owl:Class ; rdfs:label "z" .') as project:
        (warning,) = project.export(tmp_path / "out.omn").warnings
        assert "1 new individual, namely <http://ex.org/site>" in warning
        assert project.export(tmp_path / "out.ofn").warnings == []
    assert 'Individual: :site\n    Annotations: rdfs:label "x"' in (tmp_path / "out.omn").read_text()
