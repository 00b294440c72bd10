import sys

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QHeaderView,
    QLineEdit,
    QPlainTextEdit,
    QSplitter,
)

from tests.support.driver import Ctrl, Key
from workbench import Project
from workbench.project.user_folders import log_file


def axioms_in(folder):
    with Project.open(folder) as project:
        return project.axioms()


def test_an_example_opens_answered_and_is_saved_as_a_new_project(user, tmp_path, monkeypatch):
    user.click(user.window.welcome.example_buttons["faculty"])
    assert user.window.query.page.results.headline.text() == "Yes · 1 spurious match filtered (cycle on ?x)"
    user.add_axiom("Dean SubClassOf Faculty")
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "mine"), ""))
    user.menu("Save")
    assert (user.window.windowTitle(), user.window.isWindowModified()) == ("mine[*] — Winnow", False)
    assert "Dean SubClassOf Faculty" in axioms_in(tmp_path / "mine")


@pytest.mark.parametrize(
    ("choice", "is_open", "is_saved"), [("Cancel", True, False), ("Discard", False, False), ("Save", False, True)]
)
def test_closing_asks_about_unsaved_work(user, folder, choice, is_open, is_saved):
    user.open(project=str(folder)).add_axiom("Tutor SubClassOf Person")
    assert not user.window.close()
    user.answer(choice)
    assert (user.window.isVisible(), "Tutor SubClassOf Person" in axioms_in(folder)) == (is_open, is_saved)
    assert is_open or not (folder / ".winnow/unsaved.json").exists()


def test_unsaved_work_comes_back_after_a_crash(launch, folder):
    user = launch().open(project=str(folder))
    user.add_axiom("Tutor SubClassOf Person")
    user.window.ontology.tabs.setCurrentIndex(1)
    user.settle()
    user.window.ontology.text.editor.appendPlainText("half an axi")
    user.menu("New query")
    user.type(user.window.query.page.editor, "q(x) <- Tutor(x)")
    copy = folder / ".winnow/unsaved.json"
    user.until(lambda: copy.exists() and "Tutor(x)" in copy.read_text())

    user.crash()
    after = launch().open()
    assert (after.window.isWindowModified(), after.window.query.modified_queries()) == (
        True,
        {"query-1": "q(x) <- Tutor(x)"},
    )
    assert after.window.ontology.text.editor.toPlainText().endswith("half an axi")
    assert after.item("owl:Thing", "Person", "Tutor")
    assert "Tutor" not in (folder / "students.ofn").read_text()


def test_an_unexpected_error_gives_a_dialog_and_a_log(user, folder, monkeypatch):
    user.open(project=str(folder))
    monkeypatch.setattr(sys, "excepthook", user.window.crash_guard.handle)
    monkeypatch.setattr(Project, "status", lambda *_, **__: 1 / 0)
    user.menu("Refresh")
    user.until(lambda: any(each.isVisible() for each in user.window.findChildren(QDialog)))  # it is queued
    assert str(log_file()) in user.dialog().text()
    assert ("ZeroDivisionError" in log_file().read_text(), user.window.isVisible()) == (True, True)


def test_a_broken_project_gets_a_message_in_plain_text(user, folder):
    (folder / "students.ofn").write_text("Ontology(\nSubClassOf(<b>)\n)")
    user.open(project=str(folder))
    assert ("students.ofn, line 2" in user.dialog().text(), user.dialog().textFormat()) == (
        True,
        Qt.TextFormat.PlainText,
    )
    assert user.window.workspace is user.window.welcome


def test_a_strangers_database_is_contacted_only_after_asking(user, folder, tmp_path):
    settings = folder / "winnow.toml"
    settings.write_text(settings.read_text().replace('db = "sqlite"', f'db = "sqlite:///{tmp_path / "theirs.db"}"'))
    user.open(project=str(folder))
    assert not (tmp_path / "theirs.db").exists()
    user.answer("Connect")
    assert ((tmp_path / "theirs.db").exists(), user.context.status.size.individuals) == (True, 7)


def test_the_command_palette_finds_commands_queries_and_names(user, folder):
    user.open(project=str(folder))
    for text, workspace in (("view model", "model"), ("enrol", "query"), ("student", "ontology")):
        user.press(user.window.centralWidget(), Key.Key_K, Ctrl)
        user.enter(user.dialog().field, text)
        assert user.window.workspace is user.window.workspaces[workspace]
    assert (user.window.query.page.name, user.window.ontology.details.title.text()) == ("enrolled", "Student")


def test_the_layout_and_the_theme_are_remembered(launch, folder):
    user = launch().open(project=str(folder), workspace="data")
    splitter = user.window.data.findChild(QSplitter)
    splitter.moveSplitter(600, 1)
    share = splitter.sizes()[0] / sum(splitter.sizes())
    user.menu("Dark theme")
    user.window.close()
    window = launch().open(project=str(folder)).window
    window.resize(1280, 800)
    user.qtbot.wait(20)
    sizes = window.data.findChild(QSplitter).sizes()
    assert (window.workspace, window.appearance.theme) == (window.data, "dark")
    assert sizes[0] / sum(sizes) == pytest.approx(share, abs=0.02)


def test_every_control_has_a_name_and_the_keyboard_reaches_it(user):
    user.open(example="students", run="classmates")
    kinds = (QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QPlainTextEdit)
    for name in user.window.workspaces:
        user.window.show_workspace(name)
        user.settle()
        controls = [
            widget
            for kind in kinds
            for widget in user.window.workspace.findChildren(kind)
            if widget.isVisible()
            and widget.isEnabled()
            and not isinstance(widget, QHeaderView)
            and not isinstance(widget.parent(), kinds)
        ]
        assert controls
        assert [w for w in controls if not (w.accessibleName() or (isinstance(w, QAbstractButton) and w.text()))] == []
        reached = set()
        for _ in range(80):
            user.qtbot.keyClick(user.window.focusWidget() or user.window, Key.Key_Tab)
            reached.add(user.window.focusWidget())
        # Within a switch, the arrow keys move on from the choice that is on.
        assert [w for w in controls if w not in reached and not (isinstance(w, QAbstractButton) and w.group())] == []
