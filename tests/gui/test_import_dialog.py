"""Mapping a table's columns in the window."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from workbench.gui.data.importing import import_paths

PEOPLE = "Nr;Kind;Years;Takes;Motto;Secret\n007;Student;21;logic/art;Hoi;x\n008;Student;22;;;y\n"


@pytest.fixture
def bring(user, folder):
    user.open(project=str(folder), workspace="data")

    def bring(name, content=None):
        if content is not None:
            (folder / name).write_text(content, encoding="utf-8")
        import_paths(user.window, user.context, [folder / name])
        user.settle()
        return user.dialog()

    return bring


def select(dialog, heading):
    (item,) = dialog.columns.list.findItems(heading, Qt.MatchFlag.MatchExactly)
    dialog.columns.list.setCurrentItem(item)
    return dialog.columns.fields


def told(user, source):
    return sorted(fact.text for fact in user.context.project.facts(which="told") if fact.source == source)


def test_the_preview_follows_the_mapping_and_the_import_follows_the_preview(user, bring):
    dialog = bring("people.csv", PEOPLE)
    assert dialog.settings.choices["key"].currentText() == "Nr (detected)"
    assert user.cells(dialog.grid)[0][1:] == ["Person(:007)", "007", '"Student"', "21", '"logic/art"', '"Hoi"', '"x"']
    user.type(dialog.settings.template, "p{Nr}")
    user.pick(select(dialog, "Kind")["kind"], "class")
    user.type(select(dialog, "Years")["property"], "age")
    user.pick(select(dialog, "Years")["datatype"], "xsd:string")
    user.type(select(dialog, "Takes")["property"], "takesCourse")
    user.pick(dialog.columns.fields["separator"], "/")
    user.type(select(dialog, "Motto")["language"], "de-CH")
    user.pick(select(dialog, "Secret")["kind"], "ignore")
    first = ["Person(p007), Student(p007)", "007", "Student", '"21"', "logic, art", '"Hoi"@de-ch', "x"]
    assert user.cells(dialog.grid)[0][1:] == first
    user.click(dialog.add_terms)
    user.answer("Import")
    assert dialog.message.text() == "Imported 9 facts from 1 file. Added 1 term to the ontology."
    user.answer("Close")
    assert {'motto(p007, "Hoi"@de-ch)', "takesCourse(p007, art)"} < set(told(user, "people.csv"))

    def has_motto():
        return any(iri.endswith("motto") for iri in user.context.outline.names.data_properties)

    assert has_motto()
    user.context.undo.undo()
    user.settle()
    assert not has_motto()

    dialog = bring("people.csv")
    assert user.cells(dialog.grid)[0][1:] == first
    user.click(dialog.settings.reset)
    assert (user.cells(dialog.grid)[0][1], dialog.settings.template.text()) == ("Person(:007)", "")


def test_a_mistake_in_the_mapping_can_be_mended_where_it_was_made(user, bring):
    dialog = bring("people.csv", PEOPLE)
    for field, wrong in ((select(dialog, "Motto")["language"], "de-"), (dialog.settings.template, "p{N")):
        user.type(field, wrong)
        user.settle()
        assert (dialog.start_button.isEnabled(), field.isVisible()) == (False, True)
        user.type(field, "ch" if wrong == "de-" else "r}")
        user.settle()
        assert dialog.start_button.isEnabled()


@pytest.mark.parametrize("rows_before", [0, 100])
def test_an_ambiguous_date_is_asked_about(user, bring, rows_before):
    dialog = bring("Student.csv", "id,seen\n" + "s0,2020-01-01\n" * rows_before + "s1,03/04/2020\n")
    assert dialog.question.isVisible() == (not rows_before)
    user.answer("Import")
    assert ("Answer the question" in dialog.message.text(), told(user, "Student.csv")) == (True, [])
    user.answer("4 March 2020")
    assert not dialog.question.isVisible()
    user.answer("Import")
    assert 'seen(s1, "2020-03-04"^^xsd:date)' in told(user, "Student.csv")


def test_a_point_beside_decimal_commas_is_settled_for_its_column_only(user, bring):
    bring("Student.csv", 'id,width,weight\ns1,1.234,"70,5"\n')
    user.answer("1.234")
    user.answer("Import")
    assert told(user, "Student.csv")[1:] == ['weight(s1, "70.5"^^xsd:decimal)', 'width(s1, "1.234"^^xsd:decimal)']


def test_bad_rows_are_skipped_on_request(user, bring, folder):
    dialog = bring("Student.csv", "id,age\ns1,1\n,2\n")
    user.answer("Import")
    assert 'tick "Skip bad rows"' in dialog.message.text()
    user.click(dialog.skip)
    assert "1 row here will be skipped" in dialog.notes.text()
    user.answer("Import")
    assert told(user, "Student.csv") == ["Student(s1)", "age(s1, 1)"]
    assert str(folder / "rejected" / "Student.rejected.csv") in dialog.notes.text()


def test_sheets_are_mapped_and_chosen_one_by_one(user, bring, folder):
    book = openpyxl.Workbook()
    for name in ("Notes", "Pupils"):
        book.create_sheet(name).append(["id", "age"])
        book[name].append([name[0], 3])
    book.save(folder / "book.xlsx")
    dialog = bring("book.xlsx")
    dialog.tables.setCurrentIndex(1)
    user.click(dialog.included)
    dialog.tables.setCurrentIndex(2)
    user.settle()
    user.type(dialog.settings.predicate, "Student")
    user.answer("Import")
    assert told(user, "book.xlsx") == ["Student(P)", "age(P, 3)"]


def test_markup_in_a_table_stays_text(user, bring):
    dialog = bring("Student.csv", "id,<b>x</b>\n<b>a,<img src=x>\n")
    assert user.cells(dialog.grid)[0][2:] == ["<b>a", '"<img src=x>"']
    assert "&lt;img" in user.cells(dialog.grid, Qt.ItemDataRole.ToolTipRole)[0][3]
    assert "&lt;b&gt;x" in dialog.columns.list.topLevelItem(1).toolTip(0)
    marked = [label for label in dialog.findChildren(QLabel) if "<b>" in label.text()]
    assert [label.textFormat() for label in marked] == [Qt.TextFormat.PlainText] * 2
