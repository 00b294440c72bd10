import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from tests.support.driver import Key
from workbench.logic.expressions import Class


def lines(tree):
    def walk(item):
        yield item
        for index in range(item.childCount()):
            yield from walk(item.child(index))

    return {item.text(0): item for top in range(tree.topLevelItemCount()) for item in walk(tree.topLevelItem(top))}


def click(user, tree, text, column=0):
    tree.scrollToItem(item := lines(tree)[text])
    place = tree.visualRect(tree.indexFromItem(item, column)).center()
    user.qtbot.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, pos=place)
    user.settle()


def explain(user, query, answer):
    user.window.run_query(query)
    user.settle()
    results = user.window.query.page.results
    results.tabs.setCurrentWidget(results.answers)
    results.answers.selectRow(user.column(results.answers).index(answer))
    user.press(results.answers, Key.Key_Return)
    return results.why.pane


@pytest.fixture
def students(user, folder):
    return user.open(project=str(folder)).window


def test_from_a_row_to_its_explanation_and_on_to_the_axiom_and_the_source_row(user, students):
    pane = explain(user, "enrolled", "cho")
    assert pane.isVisible() and pane.statement.text() == "cho is an answer."
    assert user.nodes(pane.why.picture) == ["cho", "some takesCourse"]
    click(user, pane.why.tree, "takesCourse Range Course")
    assert students.workspace is students.ontology
    assert [*map(user.context.show, students.ontology.details.axioms.selected_axioms())] == ["takesCourse Range Course"]

    user.menu("Query")
    click(user, pane.why.tree, "Student(cho)")
    grid = students.data.facts.grid
    assert students.workspace is students.data
    assert user.cells(grid)[grid.currentIndex().row()] == ["cho", "is a", "Student", "data/classes.csv, line 4"]


def test_further_justifications_come_on_request(user, students):
    students.show_workspace("health", "why")
    user.enter(students.health.why.entry.editor, "Person(ann)")
    pane, seen = students.health.why.pane, set()
    while True:
        seen.add(frozenset(lines(pane.why.tree)))
        if not pane.more.isEnabled():
            break
        user.click(pane.more)
    assert {frozenset({"Person(ann)", "Student SubClassOf Person", "Student(ann)"})} < seen
    assert (len(seen), pane.position.text()) == (2, "1 fact, 1 axiom · 2 of 2")


def test_deleting_an_axiom_while_its_explanation_is_open(user, students):
    pane = explain(user, "enrolled", "cho")
    tree = pane.why.tree
    tree.setCurrentItem(item := lines(tree)["takesCourse Range Course"])
    tree.drop(item)
    tree.drop(item)  # before the model has followed
    user.settle()
    assert pane.statement.text() == "cho is not an answer."
    user.menu("Undo drop an axiom")
    assert pane.statement.text() == "cho is an answer." and not user.context.undo.canUndo()


def test_one_click_adds_what_a_row_lacks_and_the_change_is_reported(user, students):
    students.run_query("classmates")
    user.settle()
    results = students.query.page.results
    results.tabs.setCurrentWidget(results.why)
    user.enter(results.why.field, "ann, cho")
    view = results.why.pane.why_not
    assert {"These atoms fail", "takesCourse(cho, logic)"} <= {label.text() for label in view.findChildren(QLabel)}
    user.click(view.add_buttons[0])
    assert results.why.pane.statement.text() == "(ann, cho) is an answer."

    assert students.status.changes.text() == "Answers changed in 1 query"
    user.click(students.status.changes)
    listed = lines(edited := students.health.answers.edited)
    assert {"classmates: 4 answers gained", "+ (cho, ben)", "enrolled: the same"} <= listed.keys()
    edited.setCurrentItem(listed["+ (cho, ben)"])
    user.press(edited, Key.Key_Return)
    assert results.why.pane.isVisible() and results.why.pane.statement.text() == "(cho, ben) is an answer."


def test_a_row_that_cannot_be_read_and_an_empty_result(user, students):
    students.run_query("q(?x) <- Student(?x), takesCourse(?x, ?c), age(?c, ?a)")
    user.settle()
    why = students.query.page.results.why
    students.query.page.results.tabs.setCurrentWidget(why)
    user.settle()
    assert "takesCourse(?x, ?c), age(?c, ?a)" in {label.text() for label in why.pane.why_not.findChildren(QLabel)}
    user.enter(why.field, "nope:a")
    assert "unknown" in why.problem.text()
    why.field.clear()
    user.enter(why.field, "ann ben")
    assert "1 answer variable" in why.pane.statement.text()


def test_a_pin_is_tested_in_the_health_workspace(user, students):
    students.show_workspace("query", "enrolled")
    user.menu("Pin the answers")
    students.show_workspace("data")
    user.enter(students.data.facts.entry.editor, "Student(zoe)")
    students.show_workspace("health", "changes")
    user.settle()
    assert list(lines(students.health.answers.pinned)) == ["enrolled: 1 answer gained", "+ zoe"]


def test_from_a_conflict_to_its_resolution_and_back(user):
    window = user.open(example="wine", run="wines").window
    page, conflicts = window.query.page, window.health.conflicts
    user.click(page.tolerate.button)
    assert sorted(user.cells(page.results.answers)) == [
        ["falanghina", "sure"],
        ["grechetto", "sure"],
        ["guinness", "possible"],
    ]

    user.click(window.status.health)
    assert conflicts.headline.text() == "2 conflicts, against 2 axioms"
    assert user.column(conflicts.grid) == ["WhiteWine(grechetto), RedWine(grechetto)"]
    click(user, conflicts.proof.tree, "RedWine(grechetto)", column=2)
    assert user.column(conflicts.grid) == ["Beer(guinness), producedBy(guinness, p2)"]
    click(user, conflicts.proof.tree, "producedBy Domain Wine", column=2)
    assert (conflicts.headline.text(), window.status.health.text()) == ("No conflict.", "Consistent")
    user.menu("Undo drop an axiom")
    user.menu("Undo drop 1 fact")
    assert conflicts.headline.text() == "2 conflicts, against 2 axioms"

    window.show_workspace("health", "repairs")
    user.settle()
    assert window.health.repairs.list.topLevelItemCount() == 4
    user.click(window.health.repairs.apply)
    assert (window.health.repairs.headline.text(), window.status.health.text()) == (
        "Nothing needs repair.",
        "Consistent",
    )


def test_the_findings_lead_to_their_causes(user, students, tmp_path):
    for axiom in ("Lab SubClassOf Student", "Lab SubClassOf Course", union := "Person SubClassOf Lab or Student"):
        user.add_axiom(axiom)
    (file := tmp_path / "more.ttl").write_text("<urn:a> <urn:shoeSize> 41 .")
    user.context.project.import_files(file)
    user.context.note_new_sources()
    students.show_workspace("health", "ontology")
    user.settle()
    findings = students.health.findings
    assert {"Lab", f"{union}\nObjectUnionOf as a conclusion is beyond the Horn rules.", "<urn:shoeSize>"} <= {
        *lines(findings.list)
    }
    user.click(findings.undeclared.button)
    assert "<urn:shoeSize>" not in lines(findings.list) and "urn:shoeSize" in user.context.outline.names.data_properties
    findings.list.setCurrentItem(lines(findings.list)["Lab"])
    user.press(findings.list, Key.Key_Return)
    assert "Course DisjointWith Person" in lines(students.health.why.pane.why.tree)


def test_an_inferred_fact_and_an_inferred_parent_are_explained_from_where_they_are_listed(user, students):
    students.show_workspace("data", ("http://example.org/students#Course", 1))
    user.settle()
    students.data.facts.grid.selectRow(0)
    user.press(students.data.facts.grid, Key.Key_Return)
    assert "takesCourse Range Course" in lines(students.health.why.pane.why.tree)

    user.add_axiom("Fresher SubClassOf Student")
    students.show_workspace("ontology", Class("http://example.org/students#Fresher"))
    user.settle()
    students.ontology.details.axioms.setCurrentItem(user.axioms()["Person"])
    user.press(students.ontology.details.axioms, Key.Key_Return)
    assert students.health.why.pane.statement.text() == "Fresher SubClassOf Person follows."
