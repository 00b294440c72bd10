import gzip
import shutil

import pytest

from tests.support.importing import ANIMALS, CAT, CATS_ARE_ANIMALS, PREFIXES, animals, catalog, module, write
from workbench import InputError, Progress, Project
from workbench.formats.catalog import CATALOG_NAME
from workbench.formats.owl import EXPORT_SYNTAXES
from workbench.project.editing import typed_axiom
from workbench.project.notes import Unsaved, read_unsaved, write_unsaved

TOP, BASE = "http://ex.org/top", "http://ex.org/base"
BASE_TEXT = module(BASE, body=CATS_ARE_ANIMALS)
TOM = (["tom"], True)


@pytest.fixture
def opened(tmp_path):
    """A project in place, around `top.ttl` and these files."""
    projects = []

    def make(files, imports=(BASE,), body=CAT):
        for name, content in {"top.ttl": module(TOP, imports, body), **files}.items():
            write(tmp_path / "p" / name, content)
        projects.append(Project.create(tmp_path / "p", tmp_path / "p/top.ttl"))
        return projects[-1]

    yield make
    for project in projects:
        project.close()


def entry(uri, name=BASE):
    return f'<uri name="{name}" uri="{uri}"/>'


WAYS = {
    "a neighbour with the IRI": (BASE, {"whatever.ttl": BASE_TEXT}),
    "a gzipped neighbour": (BASE, {"b.owl.gz": gzip.compress(BASE_TEXT.encode())}),
    "the IRI with a hash": (BASE + "#", {"b.ttl": BASE_TEXT}),
    "the version IRI": (BASE + "/2", {"b.ttl": BASE_TEXT + f"<{BASE}> owl:versionIRI <{BASE}/2> ."}),
    "the name of a file with no header": (BASE, {"base.ttl": PREFIXES + CATS_ARE_ANIMALS}),
    "another syntax": (
        BASE,
        {"b.ofn": f"Prefix(:=<http://ex.org/zoo#>) Ontology(<{BASE}> SubClassOf(:Cat :Animal))"},
    ),
    "a relative address": ("lib/b.ttl", {"lib/b.ttl": BASE_TEXT}),
    "an address in the folder above": ("../lib/b.ttl", {"../lib/b.ttl": BASE_TEXT}),
    "a catalog": (BASE, {"../a lib/bäse.x": BASE_TEXT, CATALOG_NAME: catalog(entry("../a%20lib/bäse.x"))}),
    "a catalog before a neighbour": (
        BASE,
        {"lib/b.ttl": BASE_TEXT, "base.ttl": module(BASE), CATALOG_NAME: catalog(entry("lib/b.ttl"))},
    ),
    "a neighbour after a stale entry": (BASE, {"b.ttl": BASE_TEXT, CATALOG_NAME: catalog(entry("gone.ttl"))}),
    "a folder that projects use": (BASE, {"queries/b.x": BASE_TEXT, CATALOG_NAME: catalog(entry("queries/b.x"))}),
    "a hidden folder": (BASE, {".lib/b.ttl": BASE_TEXT, CATALOG_NAME: catalog(entry(".lib/b.ttl"))}),
    "a second catalog": (
        BASE,
        {
            "lib/b.ttl": BASE_TEXT,
            "lib/c.xml": catalog(entry("b.ttl"), f'<nextCatalog catalog="../{CATALOG_NAME}"/>'),
            CATALOG_NAME: catalog('<nextCatalog catalog="lib/c.xml"/>'),
        },
    ),
    "a cycle": (
        "urn:mid",
        {"m.ttl": module("urn:mid", [BASE, TOP]), "b.ttl": module(BASE, [TOP, "urn:mid", BASE], CATS_ARE_ANIMALS)},
    ),
    "namesakes in two folders": (
        "../x/m.ttl",
        {
            "../x/m.ttl": module("urn:x", ["part.ttl", "../y/n.ttl"]),
            "../x/part.ttl": PREFIXES + ":Cat rdfs:subClassOf :Pet .",
            "../y/n.ttl": module("urn:y", ["part.ttl"]),
            "../y/part.ttl": PREFIXES + ":Pet rdfs:subClassOf :Animal .",
        },
    ),
}


@pytest.mark.parametrize(("iri", "files"), WAYS.values(), ids=WAYS)
def test_an_import_is_found_and_a_new_project_has_a_copy(tmp_path, iri, files):
    home = tmp_path / "mine/onto"
    for name, content in {"top.ttl": module(TOP, [iri], CAT), **files}.items():
        write(home / name, content)
    Project.create(tmp_path / "copied", home / "top.ttl").close()
    with Project.create(home, home / "top.ttl") as in_place:
        assert animals(in_place) == TOM
        in_place.copy(tmp_path / "saved as").close()
    shutil.rmtree(tmp_path / "mine")
    for name in ("copied", "saved as"):
        with Project.open((tmp_path / name).rename(tmp_path / f"{name}, moved")) as project:
            assert animals(project) == TOM
            assert all(each.file.is_relative_to(project.directory) for each in project.imports())


FAULTS = {
    "no file": ({}, "No catalog lists it"),
    "HTML": ({"base.ttl": "<!DOCTYPE html>\n<html><body>Not found</body></html>"}, "base.ttl"),
    "a syntax error": ({"base.ttl": BASE_TEXT + ":a :b ;"}, "base.ttl, line 6"),
    "an empty file": ({"base.ttl": ""}, "base.ttl: The file is empty"),
    "another ontology of that name": ({"base.ttl": module("urn:other", body=CATS_ARE_ANIMALS)}, "No catalog"),
    "two candidates": ({"a.ttl": BASE_TEXT, "b.ttl": BASE_TEXT}, "Several files could be meant: a.ttl, b.ttl"),
    "a stale entry": ({CATALOG_NAME: catalog(entry("gone.ttl"))}, "gives gone.ttl for it, and there is no such file"),
    "a broken catalog": ({CATALOG_NAME: catalog("<uri")}, f"{CATALOG_NAME}, line 3"),
}


@pytest.mark.parametrize(("files", "cause"), FAULTS.values(), ids=FAULTS)
def test_a_missing_import_is_a_caveat_with_its_cause_and_survives_a_save(opened, files, cause):
    project = opened(files)
    result = project.query(ANIMALS)
    assert result.count() == 0
    assert [f"<{BASE}> is not loaded" in caveat and cause in caveat for caveat in result.caveats] == [True]
    assert not project.status().fully_checked
    with Project.temporary(project.ontology_file) as copy:
        assert cause in " ".join([*copy.query(ANIMALS).caveats, *copy.warnings])
    project.edit(["Cat SubClassOf Pet"])
    assert [(each.iri, each.file) for each in project.imports()] == [(BASE, None)]


def test_a_located_import_is_still_found_after_both_folders_have_moved(tmp_path):
    top = write(tmp_path / "a/my onto/top.ttl", module(TOP, ["urn:ex:base"], CAT))
    base = write(tmp_path / "a/lib/bäse.ttl", module("urn:ex:base", body=CATS_ARE_ANIMALS))
    with Project.create(top.parent, top) as project:
        assert animals(project) == ([], False)
        assert project.locate_import("urn:ex:base", base) == []
        assert animals(project) == TOM
    assert 'uri="../lib/b%C3%A4se.ttl"' in top.with_name(CATALOG_NAME).read_text()
    with Project.open((tmp_path / "a").rename(tmp_path / "b") / "my onto") as project:
        assert animals(project) == TOM


def test_locating_checks_the_file(opened, tmp_path):
    project = opened({})
    for iri, content, cause in ((BASE, "<html></html>", "x.owl"), (BASE, "", "empty"), ("urn:no", BASE_TEXT, BASE)):
        with pytest.raises(InputError, match=cause):
            project.locate_import(iri, write(tmp_path / "x.owl", content))
    assert not (project.directory / CATALOG_NAME).exists()
    (warning,) = project.locate_import(BASE, write(tmp_path / "x.owl", module("urn:other", body=CATS_ARE_ANIMALS)))
    assert "says that it is <urn:other>" in warning
    assert animals(project) == TOM


def test_the_model_follows_an_imported_file(opened):
    project = opened({})
    base = write(project.directory / "b.ttl", BASE_TEXT)
    assert animals(project) == TOM
    write(base, module(BASE, body=CATS_ARE_ANIMALS + " :rex a :Animal ."))
    assert animals(project) == (["rex", "tom"], True)
    base.unlink()
    assert animals(project) == ([], False)


def test_an_import_tells_the_kind_of_a_property(opened):
    declared = ":eats a owl:ObjectProperty . :Animal a owl:Class ."
    project = opened({"b.ttl": module(BASE, body=declared)}, body=":eats rdfs:domain :Animal . :tom :eats :fish .")
    assert animals(project) == TOM
    project.edit(["Animal SubClassOf eats some Animal"])
    assert "owl:ObjectProperty" not in project.ontology_file.read_text()


@pytest.mark.parametrize("suffix", [each.suffix for each in EXPORT_SYNTAXES])
def test_files_of_any_syntax_import_one_another(tmp_path, suffix):
    declared = ":eats a owl:ObjectProperty . :age a owl:DatatypeProperty . :Animal a owl:Class ."
    write(tmp_path / "a/base.ttl", module(BASE, [TOP], declared))
    write(tmp_path / "a/top.ttl", module(TOP, [BASE], ":age rdfs:domain :Animal . :tom :age 3 ; :eats :fish ."))
    for name in ("top", "base"):
        with Project.temporary(tmp_path / f"a/{name}.ttl") as project:
            project.export(tmp_path / f"b/{name}-2{suffix}")
    with Project.create(tmp_path / "p", tmp_path / f"b/top-2{suffix}") as project:
        assert animals(project) == TOM
        project.edit(["Animal SubClassOf eats some Animal"])
        project.edit(["rex Type Animal"], file=f"base-2{suffix}")
        axioms = set(project.axioms())
    with Project.open(tmp_path / "p") as project:
        assert animals(project) == (["rex", "tom"], True)
        assert {each for each in axioms ^ set(project.axioms()) if ": " not in each} == set()  # a frame declares


def test_an_obo_file_imports_and_is_converted(tmp_path):
    write(tmp_path / "base.obo", "ontology: base\n\n[Term]\nid: Z:2\nis_a: Z:3\n")
    header = "ontology: top\nimport: http://purl.obolibrary.org/obo/base.owl\n"
    with Project.temporary(write(tmp_path / "top.obo", f"{header}\n[Term]\nid: Z:1\nis_a: Z:2\n")) as project:
        merged = project.export(tmp_path / "all.ofn", merge_imports=True)
    assert (merged.caveats, merged.file.read_text().count("SubClassOf")) == ([], 2)


def test_blank_nodes_belong_to_their_file(opened):
    project = opened({"b.ttl": module(BASE, body="_:x a :Animal .")}, body=":Cat a owl:Class . _:x a :Cat .")
    assert project.query("q(?x) <- Animal(?x), Cat(?x)").count() == 0
    project.edit(["Cat SubClassOf Animal"], file="b.ttl")
    assert project.query(ANIMALS).count() == 2
    assert (project.directory / "b.ttl").read_text().count("_:i") == 0


def test_an_edit_of_an_imported_file_is_the_edit_of_that_file_alone(opened, tmp_path):
    body = """:A a owl:Class ; rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ; owl:someValuesFrom :B ] .
        :B a owl:Class . :r a owl:ObjectProperty ."""
    project, label = opened({"base.ttl": module(BASE, body=body)}), 'A Annotations: rdfs:label "Ä"@de'
    top, base = project.ontology_file, project.directory / "base.ttl"
    with Project.temporary(base) as alone:
        alone.edit([label])
        expected = alone.ontology_file.read_bytes()
    before = top.read_bytes(), top.stat().st_mtime_ns
    project.edit([label], file="base.ttl")
    assert base.read_bytes() == expected and "Ä" in expected.decode()
    saved = base.stat().st_mtime_ns
    assert project.document.save(Progress()) == []
    assert (top.read_bytes(), top.stat().st_mtime_ns, base.stat().st_mtime_ns) == (*before, saved)


def test_edits_go_to_the_file_that_holds_the_axiom(opened):
    project = opened({"b.ttl": BASE_TEXT})
    top = project.ontology_file.read_bytes()
    project.edit(["Cat SubClassOf Pet", "Pet SubClassOf Animal"], remove=["Cat SubClassOf Animal"])
    project.rename("Pet", "Companion")
    assert {"Cat SubClassOf Companion", "Companion SubClassOf Animal"} <= set(project.axioms(file="b.ttl"))
    assert project.ontology_file.read_bytes() == top
    project.rename("Cat", "Feline")
    assert "Feline SubClassOf Companion" in project.axioms(file="b.ttl")
    assert "tom Type Feline" in project.axioms(file="top.ttl")
    assert animals(project) == TOM
    with pytest.raises(InputError, match=r"top\.ttl has no axiom"):
        project.edit(remove=["Feline SubClassOf Companion"], file="top.ttl")
    with pytest.raises(InputError, match=r"Its files are: top\.ttl, b\.ttl"):
        project.edit(["Feline SubClassOf Animal"], file="c.ttl")
    project.delete("Feline")
    assert not any("Feline" in axiom for axiom in project.axioms())


def test_an_axiom_that_two_files_hold(opened):
    project = opened({"b.ttl": BASE_TEXT}, body=CAT + CATS_ARE_ANIMALS)
    assert project.edit(remove=["Cat SubClassOf Animal"], file="top.ttl") == ["b.ttl still has what was removed."]
    project.edit(["Cat SubClassOf Animal"], file="top.ttl")
    project.edit(remove=["Cat SubClassOf Animal"])
    assert "Cat SubClassOf Animal" not in project.axioms()


def test_no_file_is_saved_unless_all_can_be(opened):
    graphs = BASE_TEXT + "<urn:g> { :Cat rdfs:label 'cat' }"
    project = opened({"b.trig": graphs, CATALOG_NAME: catalog(entry("b.trig"))})
    before = project.ontology_file.read_bytes(), project.axioms()
    with pytest.raises(InputError, match="named graphs"):
        project.rename("Cat", "Feline")
    assert (project.ontology_file.read_bytes(), project.axioms()) == before


def test_adding_and_removing_imports(opened, tmp_path):
    project = opened({}, imports=())
    base = write(tmp_path / "lib/b.ttl", BASE_TEXT)
    assert project.add_import(base) == BASE
    assert animals(project) == TOM
    nameless = project.add_import(write(tmp_path / "lib/more cats.ttl", PREFIXES + ":kit a :Cat ."), file=base)
    assert animals(project) == (["kit", "tom"], True)
    assert project.add_import("<urn:later>") == "urn:later"
    assert animals(project) == (["kit", "tom"], False)
    for bad, cause in ((TOP, "itself"), (project.ontology_file, "itself"), ("nowhere.ttl", "nowhere.ttl")):
        with pytest.raises(InputError, match=cause):
            project.add_import(bad)
    project.remove_import("urn:later")
    project.remove_import(nameless)
    assert animals(project) == TOM
    project.remove_import(BASE)
    assert (project.imports(), base.exists()) == ([], True)


def test_unsaved_edits_of_an_imported_file_are_never_lost(opened, tmp_path):
    base = write(tmp_path / "lib/b.ttl", BASE_TEXT)
    project = opened({CATALOG_NAME: catalog(entry("../lib/b.ttl"))})
    document = project.document
    document.apply(typed_axiom("rex Type Animal", document.current(Progress()).names)[0], "../lib/b.ttl")
    write_unsaved(project.directory, Unsaved(document.unsaved, {}))
    assert read_unsaved(project.directory).edit == document.unsaved
    with pytest.raises(InputError, match="not saved"):
        project.remove_import(BASE)
    with project.copy(tmp_path / "copy") as copy:
        assert animals(copy) == (["rex", "tom"], True)
    assert base.read_text() == BASE_TEXT


def test_the_ontologys_files_are_no_data(opened):
    data = PREFIXES + f"<urn:data> owl:imports <{BASE}> . :kit a :Cat ."
    project = opened({"b.ttl": BASE_TEXT, "data.ttl": data, CATALOG_NAME: catalog()})
    assert list(project.import_files(project.directory).facts) == ["data.ttl"]
    assert animals(project) == (["kit", "tom"], True)
