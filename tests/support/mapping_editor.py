"""A small mapped project, and a user of the mapping editor."""

from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import QMessageBox

from tests.support.mappings import obda_text
from tests.support.sources import SourceDatabase
from tests.support.texts import ontology_text
from workbench import Project

SCHOOL = """
CREATE TABLE course (id INTEGER PRIMARY KEY, title TEXT);
CREATE TABLE student (id INTEGER PRIMARY KEY, first_name TEXT, course_id INTEGER REFERENCES course (id));
INSERT INTO course VALUES (7, 'Logic');
INSERT INTO student VALUES (1, 'Ann', 7), (2, NULL, NULL);
"""
AXIOMS = "SubClassOf(:Student :Person) Declaration(Class(:Course)) Declaration(DataProperty(:firstName))"
ASSERTIONS = (":s/{id} a :Student", "SELECT id FROM student"), (":c/{id} a :Course", "SELECT id FROM course")


class School(NamedTuple):
    folder: Path
    file: Path
    source: SourceDatabase


def make_school(tmp_path, db="sqlite", text=None):
    """With `text=""` it has no mapping."""
    (ontology := tmp_path / "school.ofn").write_text(ontology_text(AXIOMS))
    school = School(tmp_path / "p", tmp_path / "p" / "m.obda", SourceDatabase(db, tmp_path, SCHOOL))
    with Project.create(school.folder, ontology) as project:
        if text != "":
            school.file.write_text(text or obda_text(*ASSERTIONS))
            project.add_mapping(school.file, school.source.url)
    return school


class MappingUser:
    def __init__(self, user):
        self.user, self.tab = user, user.window.data.mappings
        self.editor, self.form, self.header = self.tab.editor, self.tab.editor.form, self.tab.header

    def open(self, folder):
        self.user.open(project=str(folder), workspace="mappings")
        return self

    def pause(self):
        """Without waiting for the timers."""
        self.form.settled.emit()
        self.tab.checker.check()
        self.user.settle()

    def write(self, editor, text):
        editor.replace_text(text)
        self.pause()

    def choose(self, name):
        rows = self.editor.list.rows
        self.editor.list.setCurrentIndex(rows.index([draft.id for draft in rows.drafts].index(name)))
        self.user.settle()

    def listed(self):
        rows = self.editor.list.rows
        return [rows.index(row).data() for row in range(rows.rowCount())]

    def facts(self):
        return [" ".join(filter(None, row[1:])) for row in self.user.cells(self.editor.preview.facts)]

    def problems(self):
        self.editor.below.tabs.setCurrentWidget(pane := self.editor.below.problems)
        return {
            (item.text(0), item.text(1)): item
            for item in map(pane.list.topLevelItem, range(pane.list.topLevelItemCount()))
        }

    def dismiss(self):
        """Returns the warning's text."""
        text = self.user.dialog(QMessageBox).text()
        self.user.answer("OK")
        return text
