"""Nothing that was typed is lost, and nothing that is wrong makes the window useless."""

from tests.support.mapping_editor import ASSERTIONS, MappingUser, make_school
from tests.support.mappings import obda_text
from workbench.formats.mappings import read_mapping

HALF = ":s/{id} a :Student ; :firstName {first"


def sources(file):
    return {each.id: each.source.sql for each in read_mapping(file).assertions}


def test_a_half_typed_target_survives_switching_saving_closing_and_a_crash(launch, school):
    mapper = MappingUser(user := launch()).open(school.folder)
    before = school.file.read_text()
    mapper.write(mapper.form.target, HALF)
    assert mapper.form.messages["target"].text() == "This { is not closed."
    mapper.choose("m2")
    user.window.show_workspace("query")
    user.window.close()
    user.answer("Save")
    assert 'The assertion "m1" is not finished' in mapper.dismiss()
    assert (user.window.isVisible(), school.file.read_text()) == (True, before)
    assert mapper.form.target.isVisible() and mapper.form.target.toPlainText() == HALF

    user.window.saving.keep_copy()
    user.crash()
    again = MappingUser(launch().open())
    assert again.form.target.isVisible() and again.form.target.toPlainText() == HALF
    assert again.listed() == ["m1 •", "m2"]


def test_another_program_s_changes_are_merged_with_the_unsaved_ones(mapper, user, school):
    mapper.write(mapper.form.source, "SELECT id FROM student WHERE id = 1")
    theirs = [(":s/{id} a :Student", "SELECT 2 AS id"), (":c/{id} a :Course", "SELECT 8 AS id"), ASSERTIONS[1]]
    school.file.write_text(obda_text(*theirs))
    user.until(lambda: len(mapper.listed()) == 4)
    assert "kept as m1-theirs" in mapper.dismiss()
    user.menu("Save")
    assert sources(school.file) == {
        "m1": "SELECT id FROM student WHERE id = 1",
        "m1-theirs": "SELECT 2 AS id",
        "m2": "SELECT 8 AS id",
        "m3": "SELECT id FROM course",
    }
    user.context.undo.undo()
    assert mapper.listed() == ["m1 •", "m1-theirs", "m2", "m3"]


def test_save_as_takes_the_edits_along_and_leaves_the_original(mapper, user, school, tmp_path):
    mapper.write(mapper.form.source, "SELECT 5 AS id")
    user.window.saving.save_as(tmp_path / "copy")
    user.settle()
    assert [sources(file)["m1"] for file in (school.file, tmp_path / "copy/m.obda")] == [
        ASSERTIONS[0][1],
        "SELECT 5 AS id",
    ]


def test_a_broken_file_is_mended_as_text(user, school):
    good = "; a comment\n" + school.file.read_text()
    school.file.write_text(good.replace(":c/{id}", ":c/{id"))
    mapper = MappingUser(user).open(school.folder)
    text = mapper.tab.text
    assert mapper.tab.unreadable.isVisible() and text.message.text() == "Line 11: This { is not closed."
    text.editor.replace_text(good)
    user.menu("Save")
    assert (school.file.read_text(), mapper.listed(), mapper.editor.isVisible()) == (good, ["m1", "m2"], True)

    mapper.write(mapper.form.source, "SELECT 5 AS id")
    mapper.tab.text_action.trigger()
    user.answer("Discard")
    assert text.editor.toPlainText() == good and not user.window.isWindowModified()


def test_a_dropped_mapping_that_does_not_fit_can_be_taken_in_and_mended(user, tmp_path):
    school = make_school(tmp_path, text="")
    (file := tmp_path / "theirs.obda").write_text(text := obda_text((":s/{id} a :Student", "SELECT id FROM pupil")))
    mapper = MappingUser(user).open(school.folder)
    user.open(files=(str(file), str(school.source.file)))
    user.answer("Open")
    assert "no such table: pupil" in user.dialog().message.text() and not list(school.folder.glob("mappings/*"))
    user.click(user.dialog().anyway)
    mapper.write(mapper.form.source, "SELECT id FROM student")
    mapper.header.mode.choose("materialised")
    user.answer("Save first")
    assert (user.context.project.query("q(x) <- Person(x)").count(), file.read_text()) == (2, text)


def test_a_source_that_has_moved_is_found_again(user, school, tmp_path):
    moved = school.source.file.rename(tmp_path / "moved.db")
    mapper, health = MappingUser(user), user.open(project=str(school.folder)).window.status.health
    assert health.text() == "A mapping cannot be read"
    user.click(health)
    assert "cannot be read" in mapper.tab.unreachable.label.text() and mapper.listed() == ["m1", "m2"]
    user.click(mapper.tab.unreachable.button)
    user.dialog().chooser.file.setText(str(moved))
    user.answer("Connect")
    assert not mapper.tab.unreachable.isVisible() and mapper.facts() == [":s/1 a :Student", ":s/2 a :Student"]
    assert health.text() == "Consistent"


def test_someone_else_s_source_is_not_read_unasked(user, school, tmp_path, monkeypatch):
    monkeypatch.setenv("WINNOW_CONFIG_DIR", str(tmp_path / "another user"))
    mapper = MappingUser(user).open(school.folder)
    assert school.source.file.name in user.dialog().text()
    user.answer("Not now")
    assert "have not used it" in mapper.tab.unreachable.label.text() and mapper.facts() == []
    mapper.open(school.folder)
    user.answer("Connect")
    assert mapper.facts() == [":s/1 a :Student", ":s/2 a :Student"]
