import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt
from PySide6.QtGui import QDropEvent

from tests.support.driver import Ctrl, Key
from tests.support.texts import ontology_text
from workbench import Project

STUDENTS = {"owl:Thing": {"Course": {}, "Person": {"Student": {}}}}


@pytest.fixture
def editing(user, tmp_path):
    def open_(axioms):
        (file := tmp_path / "o.ofn").write_text(ontology_text(axioms), encoding="utf-8")
        Project.create(tmp_path / "p", file).close()
        return user.open(project=str(tmp_path / "p"), workspace="ontology").window.ontology

    return open_


@pytest.fixture
def students(user):
    return user.open(example="students", workspace="ontology").window.ontology


def test_add_rename_move_delete_and_undo_it_all(user, students):
    tree = students.browser.tree
    user.select("owl:Thing", "Person")
    user.press(tree, Key.Key_Insert)
    user.enter(user.dialog().field, "Student")
    assert "has Student already" in user.dialog().message.text()
    user.dialog().field.clear()
    user.enter(user.dialog().field, "Tutor")
    assert (user.tree()["owl:Thing"]["Person"], tree.current().text(0)) == ({"Student": {}, "Tutor": {}}, "Tutor")

    user.press(tree, Key.Key_F2)
    user.enter(user.dialog().field, "Mentor")
    place = QPointF(tree.visualItemRect(user.item("owl:Thing", "Person", "Student")).center())
    data = QMimeData()
    tree.dropEvent(
        QDropEvent(place, Qt.DropAction.MoveAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    )
    user.settle()
    assert user.tree()["owl:Thing"]["Person"] == {"Student": {"Mentor": {}}}

    user.select("owl:Thing", "Course")
    user.press(tree, Key.Key_Delete)
    assert list(user.tree()["owl:Thing"]) == ["Person"]
    for _ in range(4):
        user.press(tree, Key.Key_Z, Ctrl)
    assert (user.tree(), user.window.isWindowModified()) == (STUDENTS, False)
    user.press(tree, Key.Key_Y, Ctrl)
    assert "Tutor" in user.tree()["owl:Thing"]["Person"]


def test_renaming_a_class_keeps_its_data(user, students):
    user.select("owl:Thing", "Person", "Student")
    user.press(students.browser.tree, Key.Key_F2)
    user.enter(user.dialog().field, "Learner")
    assert (students.details.title.text(), students.details.count.text()) == ("Learner", "5 instances, 0 told")
    assert "Student stays as a deprecated equivalent" in user.window.status.note.text()
    assert user.item("owl:Thing", "Student").font(0).strikeOut()


def test_the_details_of_a_class_and_of_an_individual(user, students):
    user.select("owl:Thing", "Person")
    assert students.details.count.text() == "5 instances, 0 told"
    assert list(user.axioms()) == [
        "Axioms  1",
        "Course DisjointWith Person",
        "Usages  2",
        "Student SubClassOf Person",
        "age Domain Person",
    ]
    students.notation.choose("dl")
    user.settle()
    assert "Student ⊑ Person" in user.axioms()
    students.browser.tabs.setCurrentIndex(2)
    user.settle()
    user.select("Student  (5)", "ann")
    assert {"Student(ann)", "takesCourse(ann, logic)", "Inferred facts  1", "Person(ann)"} <= set(user.axioms())
    user.click(students.details.link)
    assert user.nodes(user.window.model.canonical.panel.view) == ["21", "ann", "logic"]


def test_told_and_inferred_trees_labels_and_search(user, editing):
    browser = editing(
        """SubClassOf(:Cook some(:cooks)) ObjectPropertyDomain(:cooks :Worker)
        SubClassOf(:Cook :Thing1) SubClassOf(:Worker :Thing1)
        SubClassOf(:Odd :Cook) DisjointClasses(:Odd :Worker) AnnotationAssertion(rdfs:label :Cook "<b>head chef")"""
    ).browser
    assert user.tree() == {"owl:Thing": {"Thing1": {"Cook": {"Odd": {}}, "Worker": {}}}}
    browser.source.choose("inferred")
    user.click(browser.labels)
    user.item("owl:Thing", "owl:Nothing"), user.item("owl:Thing", "Thing1", "Worker")
    assert user.tree() == {"owl:Thing": {"owl:Nothing": {"Odd": {}}, "Thing1": {"Worker": {"<b>head chef": {}}}}}
    user.select("owl:Thing", "owl:Nothing", "Odd")
    assert "Unsatisfiable because of  4" in user.axioms()
    user.type(browser.search, "CHEF")
    user.until(lambda: user.tree() == {"<b>head chef": {}})


def test_each_axiom_says_how_much_of_it_is_used(user, editing):
    editing("SubClassOf(:C ObjectUnionOf(:A :B)) EquivalentClasses(:A ObjectAllValuesFrom(:r :B)) SubClassOf(:B :C)")
    uses = {item.text(1): text for text, item in user.axioms().items()}
    assert uses["not used"] == "C SubClassOf A or B\nObjectUnionOf as a conclusion is beyond the Horn rules."
    assert uses["partly used"].startswith("A EquivalentTo r only B\n")
    assert uses["used"] == "B SubClassOf C"


def test_typing_an_axiom_completes_and_underlines(user, students):
    entry = students.details.entry
    user.type(entry.editor, "Stu")
    assert entry.editor.completer.popup().isVisible()
    user.qtbot.keyClick(entry.editor.completer.popup(), Key.Key_Tab)
    assert entry.text == "Student"
    for more, underlined, message in (
        (" SubClassOf Persn", "Persn", "Did you mean Person?"),
        (" and )", ")", "xpected"),
    ):
        user.type(entry.editor, more)
        user.until(lambda message=message: message in entry.message.text())
        assert [mark.cursor.selectedText() for mark in entry.editor.extraSelections()] == [underlined]
    user.press(entry.editor, Key.Key_Return)
    assert (entry.text.endswith(")"), user.context.undo.count()) == (True, 0)


def test_the_text_edits_the_same_model(user, students):
    students.tabs.setCurrentWidget(students.text)
    user.settle()
    editor = students.text.editor
    original = editor.toPlainText()
    editor.replace_text(original.replace("Student SubClassOf Person", "Student SubClassOf"))
    user.click(students.text.apply_button)
    assert (user.tree(), [mark.line for mark in editor.marks]) == (
        STUDENTS,
        [original.splitlines().index("Student SubClassOf Person") + 1],
    )
    editor.replace_text(original.replace("Student SubClassOf Person", "Student ⊑ Learner"))
    user.click(students.text.apply_button)
    assert user.item("owl:Thing", "Learner", "Student")
    assert "Student SubClassOf Learner" in editor.toPlainText()
    user.context.undo.undo()
    user.settle()
    assert editor.toPlainText() == original


def test_a_change_by_another_tool_shows_up_and_keeps_unsaved_edits(user, editing):
    workspace = editing("SubClassOf(:A :B)")
    user.enter(workspace.details.entry.editor, "C SubClassOf A")
    file = user.context.project.ontology_file
    file.write_text(ontology_text("SubClassOf(:A"))
    user.until(lambda: "Out of date" in user.window.status.health.text())
    file.write_text(ontology_text("SubClassOf(:A :D)"))
    user.until(lambda: "D" in user.tree()["owl:Thing"])
    assert user.item("owl:Thing", "D", "A", "C")


def test_twenty_thousand_unsatisfiable_classes_are_listed_lazily(user, editing):
    bad = " ".join(f"SubClassOf(:C{n} :Bad)" for n in range(1, 20_001))
    workspace = editing(f"{bad} SubClassOf(:Bad :P) SubClassOf(:Bad ObjectComplementOf(:P))")
    assert workspace.browser.count.text() == "20,002 classes, 20,001 unsatisfiable"
    assert user.window.status.health.text() == "Consistent"
    ranges = list(user.item("owl:Thing", "P", "Bad").items())
    assert (len(ranges), sum(item.childCount() for item in ranges)) == (80, 0)
    assert user.item("owl:Thing", "P", "Bad", "C19751 … C20000", "C20000")
    user.enter(workspace.details.entry.editor, "C1(i)")
    assert user.window.status.health.text() == "Inconsistent"
    user.enter(workspace.details.entry.editor, "Q SubClassOf P")
    assert user.item("owl:Thing", "P", "Q")
