import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from workbench import Project
from workbench.gui.request import Request
from workbench.gui.window import Window


@pytest.fixture
def window(qtbot):
    window = Window()
    qtbot.addWidget(window)
    with qtbot.waitActive(window):
        window.show()
    window.settle = lambda: qtbot.waitUntil(lambda: not window.context.tasks.running, timeout=60_000)
    return window


def cells(window, grid, role=Qt.ItemDataRole.DisplayRole):
    window.settle()
    model = grid.model()
    return [
        [model.index(row, column).data(role) for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def test_spurious_matches_are_marked_and_explained(window, db):
    window.follow(Request(example="students", db=db, run="classmates"))
    window.settle()
    results = window.query.results
    assert results.summary.text() == "7 answers · 6 spurious matches filtered (fork on ?z)"
    assert results.tabs.currentWidget() is results.matches
    assert len(cells(window, results.answers)) == 7
    rows, fonts = cells(window, results.matches), cells(window, results.matches, Qt.ItemDataRole.FontRole)
    assert [row[3].startswith("✗ spurious") for row in rows] == [row[0].strikeOut() for row in fonts]
    results.matches.selectRow([row[:2] for row in rows].index(["cho", "dev"]))
    assert results.explanation.text() == "cho and dev each have some takesCourse, but nothing says it is the same one."


def test_a_typed_query_runs_off_the_windows_thread_and_errors_are_placed(window, qtbot, monkeypatch):
    threads, query = [], Project.query
    monkeypatch.setattr(Project, "query", lambda *a, **k: threads.append(threading.current_thread()) or query(*a, **k))
    window.follow(Request(example="students"))
    window.settle()
    editor, results = window.query.editor, window.query.results
    for text, summary in (("q(?x) <- Studnet(?x)", "line 1, column 10"), ("q(?x) <- age(?x, 21)", "1 answer")):
        editor.clear()
        qtbot.keyClicks(editor, text)
        qtbot.keyClick(editor, Qt.Key.Key_Return, Qt.KeyboardModifier.ControlModifier)
        window.settle()
        assert summary in results.summary.text()
        assert [mark.cursor.selectedText() for mark in editor.extraSelections()] == ["Studnet"] * ("Studnet" in text)
    assert cells(window, results.answers) == [["ann"]]
    assert len(threads) == 2
    assert threading.main_thread() not in threads


def test_escape_cancels_a_long_query(window, qtbot):
    window.follow(Request(example="university"))
    window.settle()
    window.query.editor.setPlainText("q(?a, ?b, ?c) <- Student(?a), Student(?b), Student(?c)")
    window.query.run()
    assert window.status.cancel.isVisible()
    qtbot.keyClick(window.query.editor, Qt.Key.Key_Escape)
    window.settle()
    assert window.query.results.summary.text() == "Cancelled."


def test_importing_updates_the_status_and_a_bad_file_gets_a_message(window, tmp_path):
    window.follow(Request(example="students", run="enrolled"))
    window.settle()
    (file := tmp_path / "Student.csv").write_text("individual\nfay\n")
    window.project_actions.import_files([str(file)])
    window.settle()
    assert window.status.summary.text() == "sqlite · 11 told facts · 8 individuals · consistent"
    assert "Run it again" in window.query.results.notes.text()
    window.project_actions.import_files([str(tmp_path / "<b>.csv")])
    window.settle()
    message = window.findChildren(QMessageBox)[-1]
    assert ("<b>.csv" in message.text(), message.textFormat()) == (True, Qt.TextFormat.PlainText)
