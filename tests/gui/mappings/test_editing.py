import pytest
from PySide6.QtCore import Qt

from tests.support.driver import Ctrl, Key
from tests.support.mapping_editor import MappingUser, make_school
from tests.support.mappings import obda_text
from tests.support.sources import SourceDatabase
from tests.support.texts import NS
from workbench import Project
from workbench.formats.mappings import read_mapping


def offered(editor):
    model = editor.completer.model()
    return [model.index(row, 0).data() for row in range(model.rowCount())] * editor.completer.popup().isVisible()


@pytest.mark.parametrize("db", ["duckdb", "postgresql"], indirect=True)  # the other tests are on SQLite
def test_from_no_mapping_to_answers(user, tmp_path, db):
    school = make_school(tmp_path, db=db, text="")
    mapper = MappingUser(user).open(school.folder)
    user.click(mapper.tab.empty.buttons[0])
    dialog = user.dialog()
    assert not any(field.isVisible() for field in (dialog.chooser.password, dialog.chooser.server.password))
    if school.source.kind == "postgresql":
        dialog.chooser.kind.choose("url")
        dialog.chooser.url.setText(f"jdbc:{school.source.url}")
    else:
        dialog.chooser.file.setText(str(school.source.file))
    user.click(dialog.chooser.test_button)
    assert dialog.chooser.outcome.text().startswith("Connected to")
    dialog.materialised.setChecked(True)
    user.answer("Create")

    tree, schema = mapper.editor.schema.tree, mapper.editor.schema
    (place,) = [n for n, table in enumerate(schema.tables) if table.name == "student" and "." not in table.sql]
    tree.setCurrentItem(student := tree.topLevelItem(place))
    student.setExpanded(True)
    assert student.child(2).text(1) == "→ course.id"
    assert user.cells(mapper.editor.below.table) == [["1", "Ann", "7"], ["2", "NULL", "NULL"]]
    user.press(tree, Key.Key_Return)
    assert mapper.facts() == [
        ":student/1 a :Student",
        ":student/1 :course :course/7",
        ':student/1 :firstName "Ann"',
        ":student/2 a :Student",
    ]
    mapper.pause()
    assert [text.partition(" Did")[0] for _, text in mapper.problems()] == ["The ontology has no property :course."]
    user.click(mapper.editor.below.problems.declare_button)
    assert not mapper.problems()

    user.menu("Save")
    assert not user.window.isWindowModified() and "has changed since" in mapper.header.state.text()
    user.click(mapper.header.refresh_button)
    assert "4 facts, last refreshed on" in mapper.header.state.text()
    assert "4 told facts" in user.window.status.summary.text()
    user.click(mapper.header.source)
    assert (user.dialog().virtual.isChecked(), user.dialog().materialised.isChecked()) == (False, True)
    assert sorted(user.context.project.query("q(x) <- Person(x)")) == [(NS + "student/1",), (NS + "student/2",)]


def test_typing_completes_previews_and_is_undone_in_steps(mapper, user):
    form = mapper.form
    user.press(mapper.editor.list, Key.Key_Insert)
    user.type(form.source, "SELECT * FROM stu")
    assert offered(form.source) == ['"student"']
    user.press(form.source, Key.Key_Tab)
    user.until(lambda: bool(mapper.editor.preview.columns))
    user.type(form.target, ":s/{")
    assert offered(form.target) == ["{id}", "{first_name}", "{course_id}"]
    user.press(form.target, Key.Key_Tab)
    user.type(form.target, " :fir")
    assert offered(form.target) == [":firstName"]
    user.press(form.target, Key.Key_Tab)
    user.type(form.target, " {first_name}")
    user.until(lambda: bool(mapper.editor.preview.summary))
    assert mapper.facts() == [':s/1 :firstName "Ann"', "No fact NULL in first_name"]
    assert mapper.listed() == ["m1", "assertion •", "m2"]

    user.press(form.target, Key.Key_Z, Ctrl)
    assert form.target.toPlainText() == ":s/{id} :firstName"
    mapper.choose("m2")
    user.press(mapper.editor.list, Key.Key_D, Ctrl)
    mapper.choose("m1")
    user.press(mapper.editor.list, Key.Key_Delete)
    assert (mapper.listed(), form.id.toPlainText()) == (["assertion •", "m2", "m2-2 •"], "assertion")
    user.window.show_workspace("ontology")
    while user.context.undo.canUndo():
        user.context.undo.undo()
    assert (mapper.listed(), mapper.tab.isVisible(), user.window.isWindowModified()) == (["m1", "m2"], True, False)
    while user.context.undo.canRedo():
        user.context.undo.redo()
    mapper.editor.search.setText("course :c")
    user.until(lambda: mapper.editor.count.text() == "2 of 3 assertions")


def test_each_problem_leads_to_its_place(mapper, user, school):
    form = mapper.form
    mapper.write(form.target, ":s/{id} a :Student ;\n :firstName {nme} ; a :Studnet .")
    mapper.choose("m2")
    mapper.write(form.source, "SELECT id\nFROM curse")
    assert form.messages["source"].text() == "SQLite says: no such table: curse."
    assert mapper.editor.list.rows.icons == {draft.key: "fault" for draft in mapper.editor.list.rows.drafts}
    places = []
    for item in mapper.problems().values():
        item.treeWidget().itemActivated.emit(item, 0)
        editor = user.window.focusWidget()
        places.append((form.id.toPlainText(), editor.accessibleName(), editor.textCursor().selectedText()))
    assert places == [("m1", "Target", "nme"), ("m2", "Source", "curse"), ("m1", "Target", ":Studnet")]

    mapper.write(form.source, "SELECT first_name FROM student")
    mapper.write(form.target, "<{first_name}> a :Student")
    user.click(mapper.editor.below.problems.rows_button)
    assert any(name == "m1" and "Ann" in text for name, text in mapper.problems())


def test_the_preview_shows_each_iri_as_it_is(user, tmp_path):
    rows = "SELECT 'Mercury_(planet)' AS key, 'http://ex.org/w/Mercury_(planet)' AS url"
    text = obda_text(("<http://ex.org/w/{key}> a :Course . <{url}> a :Course", rows))
    mapper = MappingUser(user).open(make_school(tmp_path, text=text).folder)
    assert mapper.facts() == [":w/Mercury_%28planet%29 a :Course", ":w/Mercury_(planet) a :Course"]
    mapper.tab.prefixes_action.trigger()
    user.dialog().text.appendPlainText("w: http://ex.org/w/")
    user.answer("Apply")
    assert mapper.facts() == ["w:Mercury_%28planet%29 a :Course", "w:Mercury_(planet) a :Course"]
    user.click(mapper.editor.below.in_full)
    assert mapper.facts()[1] == f"<http://ex.org/w/Mercury_(planet)> a <{NS}Course>"


def test_a_slow_preview_leaves_the_window_answering_and_can_be_stopped(mapper, user):
    endless = "WITH RECURSIVE n(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM n) SELECT id FROM n WHERE id < 0"
    mapper.form.source.replace_text(endless)
    mapper.form.settled.emit()
    mapper.tab.checker.check()
    mapper.editor.below.stop.trigger()
    user.qtbot.waitUntil(lambda: not mapper.editor.preview.task.running, timeout=30_000)
    user.window.status.cancel.click()
    assert mapper.facts() == [] and mapper.form.source.toPlainText() == endless


def test_a_join_with_a_parent_stays_one_until_it_is_edited(user, tmp_path):
    school = make_school(tmp_path, text="")
    with Project.open(school.folder) as project:
        file = project.bootstrap(school.source.url, school.folder / "m.ttl").file
    (before,) = [each for each in read_mapping(file).assertions if each.parent]
    mapper = MappingUser(user).open(school.folder)
    mapper.form.id.replace_text("courses")
    user.menu("Save")
    assert before in read_mapping(file).assertions and read_mapping(file).assertions[0].id == "courses"

    mapper.choose(before.id)
    facts = mapper.facts()
    assert len(facts) == 1 and "join with a parent" in mapper.form.messages["source"].text()
    mapper.write(mapper.form.source, mapper.form.source.toPlainText() + " WHERE 1 = 1")
    user.menu("Save")
    assert mapper.facts() == facts and not any(each.parent for each in read_mapping(file).assertions)
    mapper.tab.act.export(mapper.tab.mapping, tmp_path / "other.obda")
    user.settle()
    assert len(read_mapping(tmp_path / "other.obda").assertions) == 3


def test_dropping_a_database_bootstraps_the_chosen_tables(user, tmp_path):
    source = SourceDatabase("sqlite", tmp_path, "CREATE TABLE a (id INT PRIMARY KEY); CREATE TABLE b (id INT)")
    user.open(files=(str(source.file),))
    user.dialog().tables.item(1).setCheckState(Qt.CheckState.Unchecked)
    user.answer("Bootstrap")
    assert MappingUser(user).listed() == ["a"]
    user.window.show_workspace("ontology")
    user.settle()
    assert user.tree() == {"owl:Thing": {"a": {}}}
