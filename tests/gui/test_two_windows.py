"""Windows share the preferences, and may share a project."""

from PySide6.QtWidgets import QMessageBox

from workbench import Project
from workbench.project.notes import read_history

TUTOR, DEAN = "Tutor SubClassOf Person", "Dean SubClassOf Person"


def added(user):
    return {TUTOR, DEAN} & set(user.context.project.axioms())


def notice(user):
    text = user.dialog(QMessageBox).text()
    user.dialog().accept()
    return text


def add_unsaved(user, axiom):
    user.add_axiom(axiom)
    user.window.saving.keep_copy()
    user.context.finish_writing()
    return user


def two_with_unsaved_work(launch, folder):
    first = add_unsaved(launch().open(project=str(folder)), TUTOR)
    second = launch().open(project=str(folder))
    assert ("open in another window" in notice(second), added(second)) == (True, set())
    return first, add_unsaved(second, DEAN)


def test_a_window_neither_takes_nor_drops_the_work_of_one_that_is_alive(launch, folder):
    first = add_unsaved(launch().open(project=str(folder)), TUTOR)
    second = launch().open()
    assert second.context.project is None
    notice(second.open(project=str(folder)))
    add_unsaved(second, DEAN).window.close_now()
    first.crash()
    assert added(launch().open()) == {TUTOR}


def test_each_window_s_work_comes_back_after_both_have_crashed(launch, folder):
    for user in two_with_unsaved_work(launch, folder):
        user.crash()
    first = launch().open()
    assert "left unsaved work too" in notice(first)
    assert (added(first), added(launch().open())) == ({TUTOR}, {DEAN})


def test_each_window_keeps_what_the_other_has_saved(launch, folder):
    for user, query in zip(two_with_unsaved_work(launch, folder), ("classmates", "enrolled"), strict=True):
        user.menu("Save")
        user.window.run_query(query)
        user.settle()
        user.context.finish_writing()
    with Project.open(folder) as project:
        assert {TUTOR, DEAN} <= set(project.axioms())
    assert {run.query for run in read_history(folder)} == {"classmates", "enrolled"}
