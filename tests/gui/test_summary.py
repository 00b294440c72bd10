"""The strategy summary in the window: the remaining answers, the pictures of the summary, and the complete check."""

import threading

from PySide6.QtCore import Qt

from workbench import Project
from workbench.answering.summary import refinement
from workbench.logic.diagrams import Emphasis, NodeKind

NEW = [["ana", "monday_class", "lena", "new answer"], ["ben", "tuesday_class", "marco", "new answer"]]


def hold_the_summary(monkeypatch, user):
    """The next one waits until it is cancelled."""
    original, entered = refinement.Refinement.__init__, threading.Event()

    def wait(*_, **__):
        monkeypatch.setattr(refinement.Refinement, "__init__", original)
        (task,) = [each for each in user.context.tasks.running if each.thread is threading.current_thread()]
        task.progress.start("Refining")
        entered.set()
        while not threading.Event().wait(0.01):
            task.progress.check()

    monkeypatch.setattr(refinement.Refinement, "__init__", wait)
    return entered


def cancel(user, offer, entered):
    user.qtbot.waitUntil(lambda: entered.is_set() and offer.meter.stage.text() == "Refining", timeout=30_000)
    assert offer.button.text() == "Cancel" and offer.meter.isVisible()
    user.click(offer.button)


def test_the_remaining_answers_are_found_marked_and_explained(user, monkeypatch):
    page = user.open(example="leisure", run="lecturers").window.query.page
    results, offer = page.results, page.remaining
    assert results.headline.text().startswith("14 answers") and not results.only_new.isVisible()

    entered = hold_the_summary(monkeypatch, user)
    offer.button.click()
    cancel(user, offer, entered)
    assert (len(user.cells(results.answers)), page.strategy.currentText()) == (14, "auto")
    assert offer.button.text() == "Find the remaining answers"

    page.editor.insertPlainText("half typed ")  # the offer is about the rows that are shown
    user.click(offer.button)
    assert (results.headline.text(), page.strategy.currentText()) == ("16 answers, 2 of them new", "summary")
    assert results.detail.text().startswith("Complete") and not offer.isVisible()
    rows, tints = user.cells(results.answers), user.cells(results.answers, Qt.ItemDataRole.BackgroundRole)
    assert sorted(row for row in rows if row[3]) == NEW
    assert [tint[0] is not None for tint in tints] == [row in NEW for row in rows]
    user.click(results.only_new)
    assert sorted(user.cells(results.answers)) == NEW

    results.answers.selectRow(user.column(results.answers).index("ana"))
    results.why_action.trigger()
    user.settle()
    (proof,) = results.why.pane.found.justifications
    assert "isTaughtBy(poetry, lena)" in [fact.text for fact in proof.facts]
    results.why.field.setText("dan, thursday_class, nadia")
    user.click(results.why.button)
    assert "is not an answer" in results.why.pane.statement.text()

    for tab in (results.plan, results.timing):
        results.tabs.setCurrentWidget(tab)
        user.settle()
        assert f"has {results.asked.result.summary.individuals} individuals" in tab.summary.label.text()
    assert "SCAN" in results.plan.explain.toPlainText() or "SEARCH" in results.plan.explain.toPlainText()
    user.click(results.timing.summary.button)
    pane = user.window.model.summary
    assert pane.isVisible() and pane.run is results.asked.result.summary
    user.add_axiom("Lecturer DisjointWith Student")
    user.window.show_workspace("model")
    assert "has changed" in pane.offer.label.text()


def test_nothing_is_offered_for_a_caveat_that_the_summary_cannot_lift(user, make_project, tmp_path):
    axioms = "SubClassOf(:A ObjectOneOf(:b :c)) SubClassOf(:D ObjectUnionOf(:E :F))"
    make_project(axioms, ":a a :A, :D .").copy(tmp_path / "p").close()
    user.open(project=tmp_path / "p")
    for query, is_offered in (("q(?x) <- E(?x)", True), ("q(?x) <- A(?x)", False)):
        user.window.run_query(query)
        user.settle()
        page = user.window.query.page
        assert (page.results.asked.result.complete, page.remaining.isVisible()) == (False, is_offered), query


def test_what_only_the_summary_sees_is_not_denied_and_its_conflict_is_shown(user, make_project, tmp_path):
    axioms = "SubClassOf(:D ObjectUnionOf(:E :F)) DisjointClasses(:G :E) DisjointClasses(:G :F)"
    make_project(axioms, ":a a :D, :G .").copy(tmp_path / "p").close()
    user.open(project=tmp_path / "p", run="q(?x) <- E(?x)")
    page = user.window.query.page
    page.results.explain("a")
    user.settle()
    assert page.results.why.pane.statement.text() == "a is not an answer, as far as is known."
    user.click(page.remaining.button)
    user.click(page.clash.button)
    assert user.window.health.conflicts.isVisible() and user.context.verdict


def test_the_summary_is_drawn_step_by_step(user, monkeypatch, tmp_path):
    user.open(example="leisure")
    pane, entered = user.window.model.summary, hold_the_summary(monkeypatch, user)
    user.window.show_workspace("model", pane)
    cancel(user, pane.offer, entered)
    assert pane.run is None and "cancelled" in pane.offer.label.text()
    user.click(pane.offer.button)

    def marked(emphasis):
        return [node for node in pane.panel.view.diagram.nodes if node.emphasis is emphasis]

    assert {node.detail for node in marked(Emphasis.FAULT)} == {
        *("LeisureStudent", "FineArts", "Science", "Humanities", "Engineering")
    }
    assert {node.kind for node in pane.panel.view.diagram.nodes} == {NodeKind.GROUP}
    assert "max 3" in pane.details.toPlainText() and "(ana, ben and 3 more) → " in pane.details.toPlainText()
    user.click_node(pane.panel.view, "ana, ben and 3 more")
    assert "Classes: LeisureStudent." in pane.caption.text()
    pane.panel.view.export(tmp_path / "summary.svg")
    assert "LeisureStudent" in (tmp_path / "summary.svg").read_text("utf-8")

    assert not pane.back.isEnabled()
    pane.forward.trigger()
    user.settle()
    assert len(marked(Emphasis.FOCUS)) > 1 and "eva" in [node.label for node in marked(Emphasis.FOCUS)]
    assert not pane.offer.isVisible()

    pane.source.choose("query")
    assert pane.run is None and "No query has run" in pane.panel.view.message
    pane.source.choose("project")
    before = pane.run
    user.add_axiom("Lecturer DisjointWith Student")
    user.window.show_workspace("model")
    user.settle()
    assert pane.run is not None and pane.run is not before


def test_the_complete_check_settles_what_the_quick_one_leaves_open(user, tmp_path):
    Project.create(tmp_path / "p", example="leisure").close()
    health = user.open(project=tmp_path / "p", workspace="health").window.health
    verdict = user.window.statusBar().health
    assert "not all axioms checked" in verdict.text()
    user.click(health.full_check.button)
    assert verdict.text() == "Consistent" and not health.full_check.isVisible()
    assert "has found a model" in health.conflicts.detail.text()

    user.add_axiom("finn Type LeisureStudent")  # he takes a course of each subject
    user.window.show_workspace("health")
    assert "not all axioms checked" in verdict.text()
    user.click(health.full_check.button)
    assert verdict.text() == "Inconsistent"
    assert "takesCourse(finn, robotics)" in user.column(health.conflicts.grid)[0]
    assert health.conflicts.proof.picture.diagram.nodes

    user.context.undo.undo()
    user.settle()
    assert health.conflicts.headline.text() == "No conflict." and health.full_check.isVisible()
