from PySide6.QtGui import QColor, QGuiApplication, QImage
from sqlalchemy import true

from tests.support.driver import Ctrl, Key
from workbench.answering import sql
from workbench.gui.theme import DARK, LIGHT


def show(user, name):
    page = user.window.benchmarks.page
    page.tabs.setCurrentWidget(page.tables[name].parentWidget())
    return page.tables[name]


def test_an_experiment_runs_by_keyboard_with_no_project_and_can_be_cancelled(user):
    assert "page" not in vars(user.window.benchmarks)
    user.press(user.window.centralWidget(), Key.Key_6, Ctrl)
    page = user.window.benchmarks.page
    page.form.numbers["universities"].setText("1, many")
    user.press(user.window.focusWidget(), Key.Key_Return, Ctrl)
    assert "is not a number" in page.problem.text()

    page.form.numbers["universities"].setText("1, 2")
    table = show(user, "Times")
    page.form.dbs.setFocus()
    user.qtbot.keyClick(page.form.dbs, Key.Key_Return, Ctrl)
    user.qtbot.waitUntil(lambda: table.rowCount() > 0, timeout=60_000)
    assert page.verdict.text().startswith("Running…") and not page.run_button.isEnabled()
    user.press(table, Key.Key_Escape)
    assert page.verdict.text().startswith("Cancelled before the end. The answers agree")
    assert user.cells(table)[0][:2] == ["1", "q1"] and page.run_button.isEnabled() and not page.problem.isVisible()


def test_a_projects_queries_are_charted_copied_and_exported(user, folder, tmp_path):
    page = user.open(project=str(folder), workspace="benchmarks").window.benchmarks.page
    user.pick(page.form.experiments, "project")
    user.press(page.form.queries, Key.Key_Return, Ctrl)  # which the Query menu has too
    assert page.verdict.text() == "The answers agree: 2 comparisons, no difference."
    for name, scheme in (("Dark theme", DARK), ("Light theme", LIGHT)):
        user.menu(name)
        image = page.chart.grab().toImage()
        assert {QColor(scheme.base).rgb(), QColor(scheme.accent).rgb()} <= {image.pixel(150, y) for y in range(200)}
    assert user.cells(show(user, "Matches"))[0] == ["classmates", "6", "8"]
    (table := show(user, "Times")).selectRow(0)
    user.press(table, Key.Key_C, Ctrl)
    assert QGuiApplication.clipboard().text().startswith("Query\tAnswers\tauto\tfilter\tAgree\nclassmates\t7\t")

    (tmp_path / "project.png").write_text("mine")
    page.export(tmp_path)
    assert (tmp_path / "project.png").read_text() == "mine"
    user.answer("Replace")
    assert QImage(str(tmp_path / "project.png")).width() == 2200 and (tmp_path / "project-times.csv").exists()


def test_a_disagreement_is_shown_and_goes_with_its_project(user, folder, monkeypatch):
    monkeypatch.setattr(sql, "verdict", lambda *_: true())
    page = user.open(project=str(folder), workspace="benchmarks", run="project").window.benchmarks.page
    assert ("DISAGREE" in page.verdict.text(), page.verdict.property("role")) == (True, "fault")
    assert "classmates: answers differ" in page.chart.svg and "13 from filter" in page.notes.toPlainText()
    page.run()
    user.menu("Close project")
    user.menu("Benchmarks")
    assert (page.chart.svg, page.verdict.text()) == ("", "")
    user.click(page.run_button)
    assert page.problem.text().startswith("Open a project first")
