"""Editing, single facts, sources and moving, through the API."""

import shutil

import pytest

from tests.support.postgres import schemas
from tests.support.texts import singles
from workbench import CancelledError, InputError, Progress, Project, TableOptions
from workbench.project.resources import example_directory

STUDENTS = "q(?x) <- Student(?x)"
EVERYONE = {"ann", "ben", "cho", "dev", "eva"}


@pytest.fixture
def project(tmp_path, db):
    with Project.create(tmp_path / "p", example="students", db=db) as project:
        yield project


def clone(project, tmp_path):
    return Project.open(
        shutil.copytree(project.directory, tmp_path / "clone", ignore=shutil.ignore_patterns(".winnow")), "sqlite"
    )


def test_an_edit_is_saved_and_answers_follow(project, tmp_path):
    warnings = project.edit(
        add=["Student ⊑ ∃tutor.Teacher", "Teacher SubClassOf Person"], remove="Student SubClassOf Person"
    )
    assert warnings == ["tutor is a new object property.", "Teacher is a new class."]
    original = project.directory / ".winnow/original-students.ofn"
    assert original.read_bytes() == (example_directory("students") / "students.ofn").read_bytes()
    with clone(project, tmp_path) as other:
        for each in (project, other):
            assert singles(each, "q(x) <- tutor(x, y), Person(y)") == EVERYONE
            assert singles(each, "q(x) <- Person(x)") == {"ann", "cho"}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda p: p.edit(add=["A SubClassOf B", "Student SubClassOf"]), "column"),
        (lambda p: p.edit(remove="Course SubClassOf Person"), "has no axiom"),
        (lambda p: p.rename("Student", "Person"), "has Person already"),
        (lambda p: p.rename("Student", "two words"), "cannot be a name"),
        (lambda p: p.delete("Studnet"), 'Did you mean "Student"'),
        (lambda p: p.delete("owl:Thing"), "built in"),
        (lambda p: p.edit_facts(add="Student(fay)", delete="Person(ann)"), "not a told fact"),
        (lambda p: p.edit_facts(add="Student SubClassOf Course"), "no single fact"),
        (lambda p: p.remove_sources(["data/age.csv", "other.csv"]), "other.csv is not a source"),
        (lambda p: p.import_files(p.ontology_file), "reads this file already"),
    ],
)
def test_a_bad_change_changes_nothing(tmp_path, change, message):
    with Project.create(tmp_path, example="students") as project:
        before = project.ontology_file.read_bytes(), project.axioms(), project.status()
        with pytest.raises(InputError, match=message):
            change(project)
        assert (project.ontology_file.read_bytes(), project.axioms(), project.status()) == before


def test_renaming_keeps_the_meaning_of_data_and_queries(project):
    project.edit(add=["Tutor SubClassOf Person", 'Tutor rdfs:label "tutor"', "tom Type Tutor"])
    assert project.rename("Tutor", "Mentor") == project.rename("tom", "tim") == []
    assert {'Mentor rdfs:label "tutor"', "tim Type Mentor"} <= set(project.axioms())
    assert "Tutor" not in project.ontology_file.read_text()
    assert "because data/takesCourse.csv uses it" in project.rename("takesCourse", "attends")[0]
    assert "because the query enrolled uses it" in project.rename("Course", "Module")[0]
    assert (project.query("q(?x) <- attends(?x, logic)").count(), project.query("enrolled").count()) == (2, 5)
    project.edit(add="ann Type Mentor")
    with pytest.raises(InputError, match="ann is named in data/"):
        project.rename("ann", "anne")


def test_deleting_shortens_a_list_and_leaves_the_data(project):
    project.edit(add="DisjointClasses: Room, Student, Book")
    project.delete("Student")
    assert [axiom for axiom in project.axioms() if "Student" in axiom] == []
    assert "Room DisjointWith Book" in project.axioms()
    assert singles(project, STUDENTS) == EVERYONE


def test_single_facts_survive_a_new_import_and_a_clone(project, tmp_path):
    project.edit_facts(add=["Student(fay)", 'age(fay, "=1")'], delete=["Student(ann)", "takesCourse(ben, logic)"])
    project.import_files(project.directory / "data")
    with clone(project, tmp_path) as other:
        for each in (project, other):
            assert singles(each, STUDENTS) == EVERYONE - {"ann"} | {"fay"}
            assert singles(each, "q(?x) <- takesCourse(?x, logic)") == {"ann"}
    project.edit_facts(add="Student(ann)", delete="Student(fay)")
    assert singles(project, STUDENTS) == EVERYONE
    origins = {fact.origin for fact in project.facts("Student", containing="ann")}
    assert origins == {"data/classes.csv, line 2", "facts/added.ttl"}


def test_a_name_with_a_space_is_found_as_typed_and_read_back_as_shown(project):
    project.edit_facts(add="Student('Ann Lee')")
    (fact,) = project.facts(containing="ann l", which="told")
    assert fact.text == "Student(:Ann%20Lee)"
    project.edit_facts(delete=fact.text)
    assert not project.facts(containing="Lee").kept


def test_facts_are_listed_told_or_inferred_and_never_about_witnesses(project):
    assert {fact.text for fact in project.facts("Course")} == {"Course(logic)", "Course(databases)"}
    assert [project.facts(which=which).kept for which in ("told", "inferred", "all")] == [10, 7, 17]
    assert {fact.text for fact in project.facts(containing="LOG", which="told")} == {
        "takesCourse(ann, logic)",
        "takesCourse(ben, logic)",
    }
    assert project.facts(containing="students").kept == project.facts(containing="%").kept == 0
    assert [(facts.kept, facts.whole) for facts in (project.facts(limit=16), project.facts(limit=17))] == [
        (16, False),
        (17, True),
    ]


def test_a_changed_or_unlisted_source_is_a_warning_on_every_result(project):
    file = project.directory / "data/classes.csv"
    file.write_text(file.read_text())
    assert project.query(STUDENTS).warnings == []
    file.write_text("class,individual\nStudent,zed\n")
    assert project.query(STUDENTS).warnings == ["data/classes.csv has changed since it was imported. Import it again."]
    summary = project.import_files(file.rename(file.with_name("new.csv")))
    assert "data/classes.csv is gone, but its facts still count" in summary.warnings[0]
    settings = project.directory / "winnow.toml"
    settings.write_text(settings.read_text().replace('[[sources]]\npath = "data/classes.csv"', ""))
    with Project.open(project.directory) as again:
        assert "no longer listed" in again.query(STUDENTS).warnings[0]
        again.remove_sources("data/classes.csv")
        assert (singles(again, STUDENTS), again.query(STUDENTS).warnings) == ({"zed"}, [])


def test_table_options_are_kept_for_the_next_import(project, tmp_path):
    (file := project.directory / "list.csv").write_text("id\nfay\n")
    project.import_files(file, options=TableOptions(header=False, predicate="Student"))
    assert [row.facts[0][1].rpartition("#")[2] for row in project.preview(file).rows] == ["id", "fay"]
    project.import_files(file)
    with clone(project, tmp_path) as other:
        assert singles(project, STUDENTS) == singles(other, STUDENTS) == EVERYONE | {"id", "fay"}


def test_moving_needs_no_source_file_and_leaves_nothing_behind(tmp_path, postgres_url):
    before = schemas(postgres_url)
    with Project.create(tmp_path, example="students") as project:
        project.edit_facts(delete="Student(eva)")
        shutil.rmtree(tmp_path / "data")
        facts = set(project.facts())
        progress = Progress(lambda stage, *_: stage == "Completing" and progress.cancel())
        with pytest.raises(CancelledError):
            project.move_to(postgres_url, progress=progress)
        assert (project.db, set(project.facts()), schemas(postgres_url)) == ("sqlite", facts, before)
        project.move_to(postgres_url)
        with pytest.raises(InputError, match="under another address"):
            project.move_to(f"{postgres_url}{'&' if '?' in postgres_url else '?'}application_name=other")
    with Project.open(tmp_path) as project:
        assert (project.db.startswith("postgresql"), set(project.facts())) == (True, facts)
        project.move_to("sqlite")
        assert (set(project.facts()), schemas(postgres_url)) == (facts, before)


def test_a_class_that_the_data_also_uses_as_a_property_takes_facts(make_project):
    project = make_project("Declaration(Class(:A))", ":a :A :b .")
    project.edit_facts(add=["A(c)"])
    assert singles(project, "q(?x) <- A(?x)") == {"c"}
