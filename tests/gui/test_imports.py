import pytest
from PySide6.QtWidgets import QDialog, QFileDialog

from tests.support.driver import Key
from tests.support.importing import CAT, CATS_ARE_ANIMALS, animals, catalog, module, serving, write
from workbench import Project
from workbench.formats.catalog import CATALOG_NAME
from workbench.project.notes import has_unsaved


@pytest.fixture
def top(tmp_path):
    write(tmp_path / "p/b.ttl", module("urn:base", body=CATS_ARE_ANIMALS))
    Project.create(tmp_path / "p", top := write(tmp_path / "p/top.ttl", module("urn:top", ["urn:base"], CAT))).close()
    return top


def choose_file(user, title):
    box = user.window.ontology.file
    box.setCurrentText(title)
    box.activated.emit(box.currentIndex())
    user.settle()


def test_missing_imports_are_shown_located_fetched_added_and_removed(user, tmp_path, monkeypatch):
    with serving(monkeypatch) as site:
        pets = f"{site.url}/pets"
        user.window.project_actions.open_temporary(write(tmp_path / "top.ttl", module("urn:top", ["urn:base"], CAT)))
        user.settle()
        ontology, pane = user.window.ontology, user.window.ontology.imports
        assert ontology.missing.label.text().startswith("1 import could not be loaded")
        user.click(ontology.missing.button)
        assert user.cells(pane.list) == [["urn:base", "missing", "top.ttl"]]
        assert "No catalog" in pane.message.text() and not pane.fetch_button.isEnabled()

        base = write(tmp_path / "lib/b.ttl", module("urn:base", body=CATS_ARE_ANIMALS))
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(base), ""))
        user.click(pane.locate_button)
        assert not ontology.missing.isVisible() and "Animal" in user.tree()["owl:Thing"]

        user.click(pane.add_iri_button)
        user.enter(user.dialog().field, pets)
        assert ontology.missing.isVisible() and not site.asked
        user.click(pane.fetch_all_button)
        assert "404" in user.dialog().text()
        user.answer("OK")
        site.pages["/pets"] = module(pets, body=":rex a :Animal .")
        user.click(pane.fetch_all_button)
    assert animals(user.context.project) == (["rex", "tom"], True)

    pane.list.setCurrentItem(pane.list.topLevelItem(user.column(pane.list).index(pets)))
    user.click(pane.remove_button)
    user.answer("Remove")
    assert user.window.saving.is_needed
    user.window.saving.save_as(tmp_path / "kept")
    user.settle()
    base.unlink()
    assert user.cells(pane.list) == [["urn:base", "imports/lib/b.ttl", "top.ttl"]]
    assert animals(user.context.project) == (["tom"], True)


def test_edits_reach_their_own_file_and_only_that_is_saved(user, top):
    ontology = user.open(project=str(top.parent), workspace="ontology").window.ontology
    project, before = user.context.project, top.read_bytes()
    user.select("owl:Thing", "Animal")
    item = user.axioms()["Cat SubClassOf Animal"]
    assert item.text(2) == "b.ttl"
    ontology.details.axioms.setCurrentItem(item)
    user.press(ontology.details.axioms, Key.Key_F2)
    ontology.details.entry.editor.clear()
    user.enter(ontology.details.entry.editor, "Cat SubClassOf Pet")
    choose_file(user, "b.ttl")
    user.add_axiom("Pet SubClassOf Animal")

    ontology.tabs.setCurrentWidget(ontology.text)
    user.until(lambda: "Pet SubClassOf Animal" in ontology.text.editor.toPlainText())
    assert "tom" not in ontology.text.editor.toPlainText()
    ontology.text.editor.appendPlainText("rex Type Pet")
    choose_file(user, "top.ttl")
    assert ontology.file.currentText() == "b.ttl"  # or the line would go astray
    user.menu("Save")
    assert (user.window.status.note.text(), top.read_bytes()) == ("Saved b.ttl.", before)
    assert animals(project) == (["rex", "tom"], True)
    for _ in range(3):
        user.context.undo.undo()
    user.menu("Save")
    assert (project.axioms(file="b.ttl"), top.read_bytes()) == (["Cat SubClassOf Animal"], before)


def test_an_ontology_that_is_dropped_with_its_imports_opens_whole(user, tmp_path):
    base = write(tmp_path / "b.ttl", module("urn:base", body=CAT + CATS_ARE_ANIMALS))
    top, listing = (
        write(tmp_path / "top.ttl", module("urn:top", ["urn:base"])),
        write(tmp_path / CATALOG_NAME, catalog()),
    )
    user.window.project_actions.open_dropped([base, listing, top])
    user.settle()
    assert (user.context.project.ontology_file.name, animals(user.context.project)) == ("top.ttl", (["tom"], True))
    assert not any(dialog.isVisible() for dialog in user.window.findChildren(QDialog))


def test_the_window_follows_an_imported_file(user, top):
    user.open(project=str(top.parent), workspace="ontology")
    write(top.with_name("b.ttl"), module("urn:base", body=":Dog a owl:Class ."))
    user.until(lambda: "Dog" in user.tree()["owl:Thing"])
    top.with_name("b.ttl").unlink()
    user.until(user.window.ontology.missing.isVisible)


def test_edits_of_an_imported_file_come_back_after_a_crash(launch, top):
    first = launch().open(project=str(top.parent), workspace="ontology")
    choose_file(first, "b.ttl")
    first.add_axiom("rex Type Animal")
    first.until(lambda: has_unsaved(top.parent))
    first.crash()
    second = launch().open(project=str(top.parent))
    second.menu("Save")
    assert "rex" in top.with_name("b.ttl").read_text() and "rex" not in top.read_text()
