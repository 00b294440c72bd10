import csv
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QMenu

from tests.support.driver import Ctrl, Key
from workbench import Project
from workbench.gui.query import matches_tab, page
from workbench.logic.diagrams import Emphasis


@pytest.fixture
def classmates(user):
    return user.open(example="students", run="classmates").window.query.page


def run(user, text):
    user.menu("New query")
    user.window.query.page.editor.setPlainText(text)
    user.menu("Run")
    return user.window.query.page.results


def test_stepping_through_the_filter(user, classmates):
    picture = classmates.results.matches.picture
    assert classmates.results.tabs.currentWidget() is classmates.results.matches
    seen = []
    for _ in range(3):
        user.press(classmates.editor, Key.Key_Right, Qt.KeyboardModifier.AltModifier)
        seen.append(
            (
                picture.sentence.text(),
                [node.emphasis for node in picture.unravelled.diagram.nodes].count(Emphasis.FAULT),
            )
        )
    assert seen == [
        ("takesCourse(?x, ?z): ?z gets its place in the tree, below cho.", 0),
        (
            "takesCourse(?y, ?z): ?z would also have to hang below dev, "
            "but it has a place already. The match is spurious.",
            2,
        ),
        ("cho and dev each have some takesCourse, but nothing says it is the same one.", 2),
    ]


def test_the_grid_sorts_filters_copies_and_exports(user, classmates, tmp_path, monkeypatch):
    user.context.requested.emit("data", None)
    for fact in ("age(ben, 100)", 'age(dev, "=1+1")'):
        user.enter(user.window.data.facts.entry.editor, fact)
    results = run(user, "q(?x, ?age) <- age(?x, ?age)")
    grid = results.answers
    grid.horizontalHeader().setSortIndicator(1, Qt.SortOrder.AscendingOrder)
    assert user.column(grid, 1) == ["21", "23", "100", '"=1+1"']
    user.type(results.search, "E")
    user.until(lambda: user.column(grid) == ["ben", "dev"])
    grid.selectRow(0)
    user.press(grid, Key.Key_C, Ctrl)
    assert QGuiApplication.clipboard().text().split() == ["ben", "100"]
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "out"), "CSV (*.csv)"))
    results.export_action.trigger()
    user.settle()
    with (tmp_path / "out.csv").open(newline="") as file:
        assert [row["age"] for row in csv.DictReader(file)] == ["100", "'=1+1"]


def test_many_matches_are_sampled_until_asked_for(user, classmates, monkeypatch):
    monkeypatch.setattr(matches_tab, "_JUDGED_UNASKED", 4)
    user.menu("Run")
    results = classmates.results
    assert results.headline.text().startswith("7 answers · at least ")
    user.click(results.matches.notice.button)
    assert (results.headline.text(), len(user.cells(results.matches.grid))) == (
        "7 answers · 6 spurious matches filtered (fork on ?z)",
        14,
    )


def test_rows_are_fetched_only_as_they_come_into_view(user):
    grid = user.open(example="university", run="q1").window.query.page.results.answers
    assert grid.model().rowCount() > 10_000
    assert grid.model().row_at(9_000) is None
    user.settle()
    assert grid.model().row_at(9_000).cells[0].text.startswith("U0D")


def test_the_rewritings_stand_beside_the_filters_join(user, classmates):
    tab = classmates.results.rewriting
    classmates.results.tabs.setCurrentWidget(tab)
    user.settle()
    assert tab.summary.text() == f"{len(tab.rules.toPlainText().splitlines())} conjunctive queries"
    assert "takesCourse(?x, ?z)" in tab.join.toPlainText()
    tab.kind.choose("presto")
    user.settle()
    assert tab.summary.text().endswith("Datalog rules")


def test_plan_timing_caveats_and_history(user, classmates):
    results = classmates.results
    results.tabs.setCurrentWidget(results.plan)
    user.settle()
    assert "?x generates some takesCourse" in results.plan.plan.toPlainText()
    assert ("UNION" in results.plan.sql.toPlainText(), "SEARCH" in results.plan.explain.toPlainText()) == (True, True)
    results.tabs.setCurrentWidget(results.timing)
    classmates.strategy.setCurrentText("filter")
    user.click(classmates.run_button)
    user.click(results.timing.compare_button)
    assert results.timing.verdict.text() == "The strategies agree on 7 answers."
    charts = (results.timing.phases, results.timing.history, results.timing.strategies)
    labels = [[label for label, _ in chart.data] for chart in charts]
    assert labels[:2] == [["parse", "plan", "execute"], ["auto", "filter"]]
    assert labels[2] == ["auto", "filter", "split", "perfectref", "presto"]

    user.window.ontology.details.entry.begin("Person SubClassOf Professor or takesCourse some Course")
    user.window.ontology.details.entry.submit()
    user.settle()
    assert results.detail.text().startswith("May be incomplete: 1 caveat")
    assert results.caveats.toPlainText().startswith("Person SubClassOf Professor or (takesCourse some Course)\n")
    user.context.set_display("dl", False)
    assert results.caveats.toPlainText().startswith("Person ⊑ Professor ⊔ ∃takesCourse.Course\n")
    results.tabs.setCurrentWidget(results.rewriting)
    user.settle()
    assert results.rewriting.incomplete.label.text() == "The rewriting may be incomplete: 1 caveat."

    run(user, "q(?x) <- Course(?x)")
    (menu,) = user.window.query.page.findChildren(QMenu)
    menu.aboutToShow.emit()
    menu.actions()[1].trigger()
    assert user.window.query.page.text == classmates.text


def test_a_slow_result_says_that_it_is_stale_and_waits(user, classmates, monkeypatch):
    monkeypatch.setattr(page, "_SECONDS_TO_RERUN_UNASKED", 0)
    user.window.data.facts.entry.begin("Student(fay)")
    user.window.data.facts.entry.submit()
    user.settle()
    assert (classmates.stale.isVisible(), classmates.results.headline.text()[:9]) == (True, "7 answers")
    user.click(classmates.stale.button)
    assert (classmates.stale.isVisible(), classmates.results.headline.text()[:9]) == (False, "8 answers")


def test_inconsistent_data_is_refused_with_a_conflict_until_undone(user, classmates):
    user.window.data.facts.entry.begin("Course(ann)")
    user.window.data.facts.entry.submit()
    user.settle()
    assert "Course(ann)" in classmates.results.detail.text()
    assert user.cells(classmates.results.answers) == []
    user.context.undo.undo()
    assert len(user.cells(classmates.results.answers)) == 7


@pytest.mark.parametrize("text", ["SELECT ?x { ?x a :Student . ?", "q(?x) <- takesCourse(?x, logic), 'a 😀'(?x"])
def test_typing_key_by_key_ends_in_a_placed_error(user, classmates, text):
    user.menu("New query")
    page = user.window.query.page
    user.type(page.editor, text)
    user.until(lambda: bool(page.problem.text()))
    assert (page.text, len(page.editor.extraSelections())) == (text, 1)
    assert page.editor.extraSelections()[0].cursor.hasSelection()


def test_a_query_runs_off_the_windows_thread_and_escape_cancels_it(user, monkeypatch):
    threads, answer = [], page.answer
    monkeypatch.setattr(page, "answer", lambda *given: threads.append(threading.current_thread()) or answer(*given))
    query = user.open(example="university", workspace="query").window.query.page
    query.editor.setPlainText("q(?a, ?b, ?c) <- Student(?a), Student(?b), Student(?c)")
    query.run_button.click()
    user.qtbot.waitUntil(user.window.status.cancel.isVisible)
    user.press(query.editor, Key.Key_Escape)
    assert query.results.headline.text() == "Cancelled."
    assert [thread is threading.main_thread() for thread in threads] == [False]


def test_saved_queries_can_be_renamed_and_deleted(user, tmp_path):
    Project.create(tmp_path, example="students").close()
    user.open(project=str(tmp_path), workspace="query").menu("Rename query…")
    user.enter(user.dialog().field, "peers")
    user.menu("Next query")
    user.menu("Delete query…")
    user.answer("Delete")
    assert [file.name for file in (tmp_path / "queries").iterdir()] == ["peers.cq"]
    assert (list(user.window.query.pages), user.window.query.page.name) == (["peers"], "peers")
