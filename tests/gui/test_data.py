import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from tests.support.driver import Ctrl, Key
from tests.support.texts import ontology_text, turtle_text
from workbench import Project


@pytest.fixture
def data(user, tmp_path):
    Project.create(tmp_path / "p", example="students").close()
    return user.open(project=str(tmp_path / "p"), workspace="data").window.data


def drop(user, *paths):
    files = QMimeData()
    files.setUrls([QUrl.fromLocalFile(path) for path in paths])
    event = QDropEvent(
        QPointF(), Qt.DropAction.CopyAction, files, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    )
    user.window.dropEvent(event)
    user.settle()


def sources(data):
    view = data.sources.list
    return {
        item.text(0).rpartition("/")[2]: item.text(1)
        for item in map(view.topLevelItem, range(view.topLevelItemCount()))
    }


def test_the_preview_follows_corrections_and_they_are_kept(user, data, tmp_path):
    (file := tmp_path / "export.csv").write_bytes("logic|Zoë\nart|fay\n".encode("cp1252"))
    drop(user, file)
    dialog = user.dialog()
    assert dialog.settings.choices["separator"].currentText() == "Bar (detected)"
    for option, value in {"encoding": "cp1252", "header_line": 0, "layout": "one-property-reversed"}.items():
        user.pick(dialog.settings.choices[option], value)
    user.type(dialog.settings.predicate, "takesCourse")
    assert user.column(dialog.grid, 1) == ["takesCourse(Zoë, logic)", "takesCourse(fay, art)"]
    user.answer("Import")
    user.answer("Close")
    assert sources(data)["export.csv"] == "2"

    file.write_bytes("art|Zoë\n".encode("cp1252"))
    user.menu("Refresh")
    user.click(data.sources.changed.button)
    assert user.column(user.dialog().grid, 1) == ["takesCourse(Zoë, art)"]
    user.answer("Import")
    user.answer("Close")
    assert sources(data)["export.csv"] == "1"

    data.sources.list.setCurrentItem(data.sources.list.topLevelItem(3))
    user.press(data.sources.list, Key.Key_Delete)
    user.answer("Remove")
    assert (list(sources(data)), file.exists()) == (["classes.csv", "takesCourse.csv", "age.csv"], True)


def test_problems_are_shown_by_row_and_stop_the_import(user, data, tmp_path):
    (file := tmp_path / "more.csv").write_text("class,individual\nStudent,fay\nStudent,gus,<b>extra\n")
    drop(user, file)
    dialog = user.dialog()
    assert [row[0] for row in user.cells(dialog.grid, Qt.ItemDataRole.BackgroundRole)].count(None) == 1
    assert "1 row here would stop the import" in dialog.faults.text()
    user.answer("Import")
    assert "line 3" in dialog.message.text()
    assert user.context.project.status().size.individuals == 7


def test_cancel_undoes_a_running_import(user, data, tmp_path):
    (file := tmp_path / "many.csv").write_text(
        "class,individual\n" + "".join(f"Student,s{n}\n" for n in range(400_000))
    )
    drop(user, file)
    dialog = user.dialog()
    dialog.start_button.click()
    user.qtbot.waitUntil(lambda: dialog.meter.stage.text() == "Importing", timeout=30_000)
    user.click(dialog.cancel_button)
    assert (dialog.message.text(), user.context.project.status().size.individuals) == ("Cancelled.", 7)


def test_browsing_adding_and_deleting_facts(user, data):
    browser = data.facts

    def about_ann():
        return {tuple(row[1:]) for row in user.cells(browser.grid)}

    user.type(browser.search, "ann")
    user.until(lambda: browser.count.text() == "4")
    before = about_ann()
    assert {("is a", "Person", "inferred"), ("age", "21", "data/age.csv, line 2")} < before
    user.enter(browser.entry.editor, "takesCourse(ann, art)")
    assert about_ann() - before == {("takesCourse", "art", "facts/added.ttl")}
    browser.which.choose("told")
    browser.grid.selectRow(user.column(browser.grid, 2).index("Student"))
    user.press(browser.grid, Key.Key_Delete)
    assert "Student" not in user.column(browser.grid, 2)
    assert data.sources.deleted.label.text() == "1 deleted fact left out."
    browser.which.choose("all")
    for _ in range(2):
        user.press(browser.grid, Key.Key_Z, Ctrl)
    assert about_ann() == before
    user.enter(browser.entry.editor, "Studnet(ann)")
    assert "Did you mean Student?" in browser.entry.message.text()


def test_dropping_an_ontology_with_data_and_then_a_project(user, tmp_path):
    (ontology := tmp_path / "zoo.ttl").write_text(turtle_text(":Cat rdfs:subClassOf :Animal ."))
    (facts := tmp_path / "cats.ttl").write_text(turtle_text(":tom a :Cat ."))
    drop(user, facts, ontology)
    assert user.column(user.dialog().grid, 1) == ["Cat(tom)"]
    user.answer("Import")
    user.answer("Close")
    assert user.window.windowTitle().startswith("zoo (temporary)")
    assert user.context.project.query("q(x) <- Animal(x)").count() == 1

    (tmp_path / "o.ofn").write_text(ontology_text("SubClassOf(:A :B)"))
    Project.create(tmp_path / "kept", tmp_path / "o.ofn").close()
    drop(user, tmp_path / "kept")
    user.answer("Discard")
    assert user.tree() == {"owl:Thing": {"B": {"A": {}}}}
