"""Ways in which work could go missing without a word."""

from tests.support.driver import Ctrl, Key
from workbench import Project
from workbench.gui.data.importing import import_paths
from workbench.project.notes import has_unsaved


def text_view(user):
    user.context.requested.emit("ontology", user.window.ontology.text)
    user.settle()
    return user.window.ontology.text


def test_nothing_can_be_edited_while_another_project_opens(user, folder):
    editor = user.open(project=str(folder)).window.ontology.details.entry.editor
    user.window.project_actions.show_example("university")
    assert not editor.isEnabled()
    user.window.status.cancel.click()
    user.settle()
    assert (editor.isEnabled(), user.context.project.directory) == (True, folder)


def test_text_that_is_not_applied_is_carried_over_other_edits_and_a_crash(launch, folder):
    user = launch().open(project=str(folder))
    editor = text_view(user).editor
    editor.replace_text(editor.toPlainText().replace("age Domain Person", "Prof SubClassOf Person"))
    user.add_axiom("Seminar SubClassOf Course")
    user.window.saving.keep_copy()
    user.until(lambda: has_unsaved(folder))
    user.crash()

    after = launch().open()
    after.menu("Save")
    with Project.open(folder) as project:
        saved = set(project.axioms())
    assert ({"Seminar SubClassOf Course", "Prof SubClassOf Person"} <= saved, "age Domain Person" in saved) == (
        True,
        False,
    )


def test_text_from_an_older_ontology_is_shown_before_it_is_applied(user, folder):
    text_view(user.open(project=str(folder))).editor.appendPlainText("Prof SubClassOf Person")
    user.add_axiom("Seminar SubClassOf Course")
    user.menu("Save")
    text = user.window.ontology.text
    assert (text.isVisible(), "Prof" in (folder / "students.ofn").read_text()) == (True, False)
    assert {"Prof SubClassOf Person", "Seminar SubClassOf Course"} <= set(text.editor.toPlainText().splitlines())
    user.menu("Save")
    text.editor.appendPlainText("# only a note")
    user.click(text.apply_button)
    assert ("only a note" in text.editor.toPlainText(), user.window.isWindowModified()) == (False, False)


def test_a_query_that_another_tool_changes_is_followed_or_kept(user, folder):
    page, file = user.open(project=str(folder), workspace="query").window.query.page, folder / "queries/classmates.cq"
    file.write_text("q(x) <- Person(x)\n")
    user.menu("Refresh")
    assert (page.text, page.is_modified) == ("q(x) <- Person(x)\n", False)
    page.editor.setPlainText("q(x) <- Student(x)")
    file.write_text("q(x) <- Course(x)\n")
    user.menu("Save")
    assert [(folder / f"queries/{name}.cq").read_text() for name in ("classmates", "classmates-theirs-1")] == [
        "q(x) <- Student(x)\n",
        "q(x) <- Course(x)\n",
    ]


def test_undo_in_a_query_never_reaches_the_ontology(user, folder):
    user.open(project=str(folder)).add_axiom("Seminar SubClassOf Course")
    user.menu("Query")
    for _ in range(2):
        user.press(user.window.query.page.editor, Key.Key_Z, Ctrl)
    assert user.context.undo.index() == 1


def test_data_imported_into_a_temporary_project_is_asked_about_and_recovered(launch, tmp_path):
    user = launch().open(example="students")
    (file := tmp_path / "Student.csv").write_text("individual\nzed\n")
    import_paths(user.window, user.context, [file])
    user.settle()
    user.answer("Import")
    user.answer("Close")
    assert not user.window.close()
    user.until(lambda: has_unsaved(user.context.project.directory))
    user.crash()
    after = launch().open()
    assert (after.context.status.size.individuals, after.window.isWindowModified()) == (8, True)
    after.window.close_now()


def test_selecting_another_name_ends_the_replacing_of_an_axiom(user, folder):
    details = user.open(project=str(folder)).window.ontology.details
    details.axioms.setCurrentItem(user.axioms()["Student SubClassOf Person"])
    user.press(details.axioms, Key.Key_F2)
    user.select("owl:Thing", "Course")
    user.enter(details.entry.editor, "Dean SubClassOf Course")
    user.select("owl:Thing", "Course", "Dean")
    assert user.item("owl:Thing", "Person", "Student")
    user.context.undo.undo()
    user.settle()
    assert (details.title.text(), user.window.status.note.text()) == ("students.ofn", "Undone: add an axiom.")


def test_a_result_is_marked_stale_when_the_ontology_file_breaks(user, folder):
    page = user.open(project=str(folder), run="classmates").window.query.page
    (folder / "students.ofn").write_text("<<<<<<< HEAD")
    user.until(page.stale.isVisible)
    assert "Out of date" in user.window.status.health.text()


def test_a_query_with_windows_line_ends_and_a_no_break_space_is_not_taken_for_changed(user, folder):
    (folder / "queries/classmates.cq").write_bytes("# tous\xa0:\r\nq(x) <- Person(x)\r\n".encode())
    page = user.open(project=str(folder), workspace="query").window.query.page
    assert (page.name, page.is_modified) == ("classmates", False)
    page.editor.appendPlainText("# more")
    user.menu("Save")
    assert not list(folder.glob("queries/*theirs*"))


def test_a_new_query_gets_a_name_under_which_it_can_be_saved(user, folder):
    (folder / "queries/Query-1.cq").write_text("q(x) <- Person(x)")
    user.open(project=str(folder), workspace="query").window.query.new("q(x) <- Course(x)")
    user.menu("Save")
    assert "Course" in (folder / "queries/query-2.cq").read_text()
