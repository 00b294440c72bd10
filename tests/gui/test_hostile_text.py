"""Users' text is never markup, a shortcut or a formula, in any part of the window."""

import csv
import io
import sys
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QGroupBox,
    QLabel,
    QMenu,
    QPlainTextEdit,
    QTabBar,
    QTabWidget,
    QTextEdit,
)

from tests.support.driver import Ctrl, Key
from tests.support.hostile import MARKUP, NAMESPACE, VALUES, hostile_turtle, iri, is_formula, literal
from tests.support.importing import module, write
from workbench import Project
from workbench.gui.data.importing import import_paths
from workbench.gui.diagram import DiagramView
from workbench.gui.widgets.grid import Cell, Grid, GridRow, GridSource
from workbench.logic.expressions import Class

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="a file's name cannot have a <")
QUERY = f"q(?x, ?v) <- value(?x, ?v), knows(?x, ?y), knows(?z, ?y), value(?z, {literal(MARKUP)})"


def texts(widget):
    """What it shows, each with how Qt reads that: as "plain" text, as "rich" text, or with a "shortcut"."""
    yield "rich", widget.toolTip()
    yield "plain", widget.windowTitle()
    if isinstance(widget, QLabel):
        yield "plain" if widget.textFormat() == Qt.TextFormat.PlainText else "rich", widget.text()
        yield "shortcut", widget.text() if widget.buddy() else ""
    elif isinstance(widget, QAbstractButton):
        yield "shortcut", widget.text()
    elif isinstance(widget, QGroupBox | QMenu):
        yield "shortcut", widget.title()
    elif isinstance(widget, QPlainTextEdit | QTextEdit):
        yield "plain", widget.toPlainText()
    elif isinstance(widget, QTabBar):
        for index in range(widget.count()):
            yield from (("shortcut", widget.tabText(index)), ("rich", widget.tabToolTip(index)))
    elif isinstance(widget, DiagramView) and widget.isVisible():
        for node in widget.diagram.nodes:
            yield from (("plain", node.label), ("rich", widget.tip_at(widget.node_rect(node.id).center())))
    elif isinstance(widget, QAbstractItemView) and (model := widget.model()):
        pending = [widget.rootIndex()]
        for parent in pending:
            for row in range(min(model.rowCount(parent), 300)):
                pending += [model.index(row, 0, parent)] if widget.inherits("QTreeView") else []
                for column in range(12):
                    if model.hasIndex(row, column, parent):
                        index = model.index(row, column, parent)
                        yield from (("plain", index.data()), ("rich", index.data(Qt.ItemDataRole.ToolTipRole)))
        for column in range(12):
            yield "rich", model.headerData(column, Qt.Orientation.Horizontal, Qt.ItemDataRole.ToolTipRole)
    for action in widget.actions():
        yield "shortcut", action.text()


def is_misread(reading, text):
    if reading == "rich":
        return "<b>" in text or ("&lt;b&gt;" in text and not text.startswith("<p"))
    return "R&D" in text if reading == "shortcut" else "&lt;b&gt;" in text or "R&&D" in text


def look(user):
    """Checks every widget, and returns the kinds of the visible ones that show the hostile text."""
    user.settle()
    showing = set()
    for widget in QApplication.allWidgets():
        for reading, text in texts(widget):
            if isinstance(text, str):
                assert not is_misread(reading, text), (widget, widget.accessibleName(), reading, text)
                if "<b>R&" in text and widget.isVisible():
                    showing.add(widget.accessibleName() or type(widget).__name__)
    return showing


def look_at_each_tab(user):
    showing = look(user)
    for tabs in [tabs for tabs in user.window.findChildren(QTabWidget) if tabs.isVisible()]:
        for index in reversed(range(tabs.count())):
            tabs.setCurrentIndex(index)
            showing |= look(user)
    return showing


@pytest.fixture
def hostile(user, tmp_path):
    write(tmp_path / f"{MARKUP} base.ttl", module("urn:base", ["urn:broken"], ":Cat a owl:Class ."))
    write(tmp_path / "broken.ttl", f"{MARKUP} is no Turtle")
    header = f"<urn:top> a owl:Ontology ; owl:imports <urn:base> ; rdfs:comment {literal(MARKUP)} ."
    has_value = f"[ owl:onProperty :value ; owl:hasValue {literal(MARKUP)} ]"
    unused = f":Any rdfs:subClassOf [ owl:unionOf ( {has_value} [ owl:onProperty :knows ; owl:maxCardinality 2 ] ) ] ."
    top = write(tmp_path / f"{MARKUP}.ttl", hostile_turtle() + header + unused)
    with Project.create(folder := tmp_path / f"{MARKUP} [*]", top) as project:
        project.import_files(write(tmp_path / f"{MARKUP}.csv", f"property,subject,object\nvalue,{MARKUP},{MARKUP}\n"))
        write(folder / f"queries/{MARKUP}.cq", QUERY)
    return user.open(project=str(folder)).window


def test_the_ontology_and_the_shell(user, hostile):
    assert hostile.windowHandle().title() == f"{MARKUP} [*] — Winnow"
    user.context.set_display("manchester", True)
    user.menu("Ontology")
    assert {"Axioms", "Ontology text", "Imports", "Label"} <= look_at_each_tab(user)
    hostile.show_workspace("ontology", Class(iri("C" + MARKUP)))
    assert "Axioms" in look(user) and hostile.ontology.details.title.text() == MARKUP
    for text in ("O'Brien", "'; DROP TABLE term; --", '"', "\\'"):
        hostile.show_workspace("ontology", Class(iri("C" + text)))
        user.settle()
        assert hostile.ontology.details.title.text() == text

    user.press(hostile.ontology.browser.tree, Key.Key_Insert)
    user.enter(user.dialog().field, MARKUP.replace("<b>", ""))
    assert any("R&&D" in action.text() for action in hostile.findChildren(QAction))
    user.press(hostile, Key.Key_K, Ctrl)
    assert "Found" in look(user)
    user.type(user.dialog().field, "R&D")
    assert "Edit: Undo add R&D" in user.column(user.dialog().list)
    user.dialog().reject()

    editor = hostile.ontology.details.entry.editor
    user.type(editor, "Any SubClassOf '<b")
    editor.suggest()
    look(user)
    editor.hide_suggestions()
    user.enter(editor, f">R&D' and {MARKUP}")
    look(user)
    for tab in ("conflicts", "repairs", "ontology", "changes"):
        hostile.show_workspace("health", tab)
        look(user)
    user.menu("Close project")
    assert "QLabel" in look(user)
    user.dialog().reject()
    user.menu("Export…")
    assert MARKUP in user.dialog().file.text() and look(user)
    user.dialog().reject()
    user.menu("Start")
    assert "Recent projects" in look(user)


def test_the_data_the_model_and_the_answers(user, hostile, tmp_path):
    user.menu("Data")
    assert {"Sources", "Facts"} <= look_at_each_tab(user)
    rows = f"id,{MARKUP},value,{MARKUP} day\n{MARKUP},{MARKUP},{MARKUP},03/04/2020\n,{MARKUP},{MARKUP},\n"
    files = [write(tmp_path / f"{MARKUP} wide.csv", rows), write(tmp_path / f"{MARKUP} bad.ttl", MARKUP)]
    import_paths(hostile, user.context, files[:1])
    assert "Preview" in look(user)
    dialog = user.dialog()
    for box in (dialog.add_terms, dialog.skip):
        box.setChecked(True)
        look(user)
    dialog.columns.list.setCurrentItem(dialog.columns.list.topLevelItem(1))
    assert look(user) and dialog.columns.title.text() == MARKUP
    user.click(dialog.question.answers[0])
    user.answer("Import")
    look(user)
    user.answer("Close")
    import_paths(hostile, user.context, files[1:])
    assert look(user) and MARKUP in user.dialog().faults.text()
    user.dialog().reject()

    hostile.show_workspace("model", iri("i" + MARKUP))
    look_at_each_tab(user)
    for text in (MARKUP, "\x1b[2J", "]]>"):
        hostile.show_workspace("model", iri("i" + text))
        user.settle()
        hostile.model.canonical.panel.view.export(picture := tmp_path / "picture.svg")
        shown = [each.text for each in ElementTree.parse(picture).iter("{http://www.w3.org/2000/svg}text")]
        assert any(text.lstrip("\x1b") in line for line in shown), shown

    user.window.run_query(MARKUP)
    assert {"Answers", "Matches", "Caveats", "Queries"} <= look_at_each_tab(user)
    for menu in hostile.query.findChildren(QMenu):
        menu.aboutToShow.emit()
    look(user)
    value = literal(MARKUP)
    for query in (
        f"SELECT ?v (COUNT(?x) AS ?n) {{ ?x :value ?v FILTER(?v >= {value}) }} GROUP BY ?v",
        f"CONSTRUCT {{ ?x :value {value} }} WHERE {{ ?x :value {value} }}",
    ):
        user.window.run_query(query)
        assert {"Answers", "Caveats"} <= look_at_each_tab(user)
    user.window.run_query(f"q(?x) <- <{NAMESPACE}Any>(?x), {literal(MARKUP)}(?x)")
    look(user)


def test_copied_cells_are_pasted_as_text(user):
    texts = [*VALUES, *map(literal, VALUES)]
    rows = [GridRow([Cell(text), Cell(text)], None) for text in texts]
    grid = Grid("Rows", user.context.tasks)
    grid.show_source(GridSource(["a", "b"], len(rows), lambda indices: [rows[index] for index in indices]), "")
    user.settle()
    grid.selectAll()
    grid.copy()
    user.settle()
    pasted = list(csv.reader(io.StringIO(QGuiApplication.clipboard().text(), newline=""), delimiter="\t"))
    assert [len(row) for row in pasted] == [2] * len(texts)
    assert [cell for row in pasted for cell in row if is_formula(cell)] == []
