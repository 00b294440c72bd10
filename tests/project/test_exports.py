import pytest

from tests.support.importing import CAT, CATS_ARE_ANIMALS, PREFIXES, animals, module, write
from workbench import IRI, CancelledError, InconsistentError, InputError, Progress, Project
from workbench.formats.owl import EXPORT_SYNTAXES, read_ontology
from workbench.formats.rdf import read_facts
from workbench.logic.axioms import Declaration
from workbench.logic.names import local_name

AXIOMS = """SubClassOf(:Student :Person) SubClassOf(:Student ObjectSomeValuesFrom(:takes :Course))
    InverseObjectProperties(:takes :takenBy) ObjectPropertyRange(:takes :Course) SubDataPropertyOf(:age :number)
    SubClassOf(:Course DataSomeValuesFrom(:number xsd:integer)) DisjointClasses(:Person :Course)
    ClassAssertion(:Student :ann) ClassAssertion(ObjectSomeValuesFrom(:takes :Seminar) :cy)"""
FACTS = """:ann a :Student . :bob :takes :logic ; :age "021"^^xsd:integer ; rdfs:label "B\\"ob\\n"@en .
    [] a :Student . :dee a owl:NamedIndividual ; owl:differentFrom :bob . :eve a owl:Thing ."""
TOLD = ["Student ann", "Student _", "takes bob logic", "age bob 021", 'label bob B"ob\n']
TOLD += ["NamedIndividual dee", "differentFrom dee bob", "Thing eve"]
INFERRED = ["Person ann", "Person _", "takenBy logic bob", "Course logic", "number bob 021"]


def facts_in(file):
    def short(term):
        return local_name(term) if isinstance(term, str) else getattr(term, "lexical", "_")

    return sorted(
        " ".join(short(term) for term in fact[:3] if term is not None) for fact in read_facts(file, Progress())
    )


def test_each_fact_is_written_once_with_no_witness_and_no_helper(make_project, db, tmp_path):
    project = make_project(AXIOMS, FACTS, db)
    for name in ("f.ttl", "f.nt.gz", "f.RDF"):
        told = project.export(tmp_path / name, "told")
        assert (facts_in(told.file), told.count) == (sorted(TOLD), len(TOLD))
        assert told.caveats == ["The ontology has 1 assertion that no single fact states. Export it too."]
        inferred = project.export(tmp_path / name, "inferred")
        assert (facts_in(inferred.file), inferred.caveats) == (sorted(TOLD + INFERRED), [])


def test_the_inferred_facts_are_the_answers_to_each_atom(tmp_path):
    with Project.temporary(example="university") as project:
        file = project.export(tmp_path / "all.nt", "inferred").file
        written = {}
        for predicate, subject, object_, _ in read_facts(file, Progress()):
            written.setdefault(predicate, []).append((subject,) if object_ is None else (subject, object_))
        names = project.status().names
        for iri in sorted(
            names.object_properties | names.data_properties | {c for c in names.classes if "Subj" not in c}
        ):
            if iri.startswith(names.namespace):
                terms = "?x" if iri in names.classes else "?x, ?y"
                answers = set(project.query(f"q({terms}) <- <{iri}>({terms})"))
                assert (len(answers), answers) == (len(written.get(iri, ())), set(written.get(iri, ()))), iri
        assert len(written[IRI(names.namespace + "Person")]) > 1_000


def test_inconsistent_data_has_told_facts_and_no_inferred_ones(make_project, tmp_path):
    project = make_project(AXIOMS, ":ann a :Course .")
    with pytest.raises(InconsistentError):
        project.export(tmp_path / "f.ttl", "inferred")
    assert not (tmp_path / "f.ttl").exists()
    assert project.export(tmp_path / "f.ttl", "told").count == 2


def test_unused_axioms_are_caveats_of_the_inferred_facts_only(make_project, tmp_path):
    project = make_project("SubClassOf(some(:r) ObjectUnionOf(:A :B))", ":a :r :b . :b :r :c .")
    assert project.export(tmp_path / "f.ttl", "told").caveats == []
    assert ["ObjectUnionOf" in each for each in project.export(tmp_path / "f.ttl", "inferred").caveats] == [True]


@pytest.mark.parametrize("suffix", [each.suffix for each in EXPORT_SYNTAXES] + [".ofn.gz"])
def test_the_ontology_is_exported_in_each_syntax(make_project, tmp_path, suffix):
    def axioms(file):
        return {axiom for axiom in read_ontology(file).axioms if not isinstance(axiom, Declaration)}

    project = make_project(AXIOMS)
    assert axioms(project.export(tmp_path / f"o{suffix}").file) == axioms(project.ontology_file)


@pytest.fixture
def zoo(tmp_path):
    write(tmp_path / "b.ttl", module("urn:base", ["urn:gone"], CATS_ARE_ANIMALS))
    top = write(tmp_path / "top.ttl", module("urn:top", ["urn:base"], CAT))
    with Project.temporary(top, write(tmp_path / "data.ttl", PREFIXES + ":kit a :Cat .")) as project:
        yield project


def test_imports_stay_imports_unless_they_are_merged(zoo, tmp_path):
    plain = zoo.export(tmp_path / "out/plain.owl")
    assert (read_ontology(plain.file).imports, plain.count) == (("urn:base",), 2)
    assert plain.warnings == ["The file imports <urn:base>, and does not hold its axioms."]
    merged = zoo.export(tmp_path / "out/merged.owl", merge_imports=True)
    with Project.temporary(merged.file) as project:
        assert (animals(project), [each.iri for each in project.imports()]) == ((["tom"], False), ["urn:gone"])
    for exported in (merged, zoo.export(tmp_path / "t.ttl", "told"), zoo.export(tmp_path / "i.ttl", "inferred")):
        assert ["<urn:gone> is not loaded" in each for each in exported.caveats] == [True]


def test_no_file_of_the_project_is_exported_to(zoo, tmp_path):
    zoo.import_files(table := write(tmp_path / "Cat.csv", "tib\n"))
    (link := tmp_path / "link.ttl").symlink_to(zoo.ontology_file)
    inside = ("top.ttl", "b.ttl", "catalog-v001.xml", "facts/added.ttl", "queries/../top.ttl")
    outside = ("top.ttl", "b.ttl", "data.ttl")
    for file in (link, *(zoo.directory / name for name in inside), *(tmp_path / name for name in outside)):
        for what in ("ontology", "told"):
            with pytest.raises(InputError, match="project's own files"):
                zoo.export(file, what)
    with pytest.raises(InputError, match="project's own files"):
        zoo.export_result(zoo.query("q(?x) <- Cat(?x)"), table)
    assert table.read_text() == "tib\n"


def test_a_failed_export_leaves_the_old_file(make_project, tmp_path):
    project, file = make_project("", ':a :p "\\u0001" .'), write(tmp_path / "out/f.rdf", "old")
    with pytest.raises(InputError, match="XML cannot hold"):
        project.export(file, "told")
    progress = Progress(lambda stage, done, _: progress.cancel() if stage.startswith("Writing") else None)
    with pytest.raises(CancelledError):
        project.export(file.with_suffix(".nt"), "told", progress=progress)
    (tmp_path / "folder.ttl").mkdir()
    for name, what, cause in (
        ("f.ofn", "told", "as RDF"),
        ("f.doc", "ontology", ".doc"),
        ("../folder.ttl", "told", "ordinary"),
        ("f.ttl", "all", "Choose"),
    ):
        with pytest.raises(InputError, match=cause):
            project.export(file.parent / name, what)
    assert [(each.name, each.read_text()) for each in file.parent.iterdir()] == [("f.rdf", "old")]
