"""From nothing to a saved project, in the window alone."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog
from sqlalchemy import make_url

from tests.support.driver import Ctrl, Key
from workbench import Project
from workbench.logic.diagrams import EdgeKind


def choose_server(user, chooser, db):
    url = make_url(db)
    chooser.postgresql.setChecked(True)
    chooser.server.host.setText(url.query.get("host") or url.host)
    chooser.server.port.setValue(url.port or 5432)
    chooser.server.database.setText(url.database)
    chooser.server.user.setText(url.username)
    user.settle()
    user.click(chooser.test_button)
    assert chooser.outcome.text().startswith("Connected to PostgreSQL")


def test_the_whole_job(launch, db, tmp_path, monkeypatch):
    user = launch()
    window = user.window
    assert window.workspace is window.welcome

    user.menu("New project…")
    dialog = user.dialog()
    dialog.name.setText("school")
    dialog.location.setText(str(tmp_path))
    if db == "duckdb":
        dialog.chooser.duckdb.setChecked(True)
    elif db != "sqlite":
        choose_server(user, dialog.chooser, db)
    user.answer("Create")
    assert window.workspace is window.ontology
    assert window.status.summary.text().startswith({"sqlite": "SQLite", "duckdb": "DuckDB"}.get(db, "PostgreSQL"))

    entry = window.ontology.details.entry.editor
    user.enter(entry, "Student ⊑ ∃takesCourse.Course")
    user.enter(entry, "Pupil SubClassOf Person")
    assert user.tree() == {"owl:Thing": {"Course": {}, "Person": {"Pupil": {}}, "Student": {}}}

    (table := tmp_path / "people.csv").write_text("Class;Individual\nStudent;s1\nStudent;s2\nPupil;p1\n")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_, **__: ([str(table)], ""))
    user.menu("Import data…")
    assert user.cells(user.dialog().grid)[0] == ["2", "Student(s1)", "Student", "s1"]
    user.answer("Import")
    assert user.dialog().message.text() == "Imported 3 facts from 1 file."
    user.answer("Close")

    user.press(window.ontology.browser.tree, Key.Key_4, Ctrl)
    page = window.query.page
    user.type(page.editor, "q(?x, ?y) <- takesCourse(?x, ?z), takesCourse(?y, ?z)")
    user.press(page.editor, Key.Key_Return, Ctrl)
    results = page.results
    assert results.headline.text() == "2 answers · 2 spurious matches filtered (fork on ?z)"
    assert sorted(user.cells(results.answers)) == [[name, name, "rests on a witness"] for name in ("s1", "s2")]

    results.tabs.setCurrentWidget(results.matches)
    grid, picture = results.matches.grid, results.matches.picture
    rows, fonts = user.cells(grid), user.cells(grid, Qt.ItemDataRole.FontRole)
    assert [row[0] == "spurious: fork on ?z" for row in rows] == [row[3].strikeOut() for row in fonts]
    assert all(row[0] is not None for row in user.cells(grid, Qt.ItemDataRole.DecorationRole))
    grid.selectRow([row[1:3] for row in rows].index(["s2", "s1"]))
    user.settle()
    assert picture.sentence.text().startswith("s1 and s2 each have some takesCourse of class Course, but nothing says")
    assert user.nodes(picture.canonical) == ["s1", "s2", "some takesCourse"]
    assert user.nodes(picture.unravelled) == ["s1", "s2", "some takesCourse", "some takesCourse"]
    assert [edge.kind for edge in picture.unravelled.diagram.edges].count(EdgeKind.MUST_EQUAL) == 1

    def answers_after(change):
        user.press(page.editor, Key.Key_1, Ctrl)
        change()
        user.press(entry, Key.Key_4, Ctrl)
        return sorted(user.column(results.answers))

    def edit_the_axiom():
        view = window.ontology.details.axioms
        view.setCurrentItem(user.axioms()["Pupil SubClassOf Person"])
        user.press(view, Key.Key_F2)
        entry.selectAll()
        user.enter(entry, "Pupil SubClassOf Student")

    assert answers_after(edit_the_axiom) == ["p1", "s1", "s2"]
    assert answers_after(lambda: user.press(entry, Key.Key_Z, Ctrl)) == ["s1", "s2"]
    assert "Student" not in (tmp_path / "school/ontology.ofn").read_text()
    assert window.isWindowModified()

    user.press(page.editor, Key.Key_S, Ctrl)
    assert not window.isWindowModified()
    assert window.close()

    user = launch()
    user.window.welcome.recent.itemActivated.emit(user.window.welcome.recent.item(0))
    user.settle()
    assert user.window.workspace is user.window.query
    user.click(user.window.query.page.run_button)
    assert sorted(user.column(user.window.query.page.results.answers)) == ["s1", "s2"]
    with Project.open(tmp_path / "school") as project:
        assert {"Pupil SubClassOf Person", "Student SubClassOf takesCourse some Course"} <= set(project.axioms())


def test_moving_the_data_to_postgresql_and_back(user, postgres_url, tmp_path):
    Project.create(tmp_path / "p", example="students").close()
    user.open(project=str(tmp_path / "p"), run="enrolled")
    for name in ("PostgreSQL", "SQLite"):
        user.menu("Move the data to another database…")
        if name == "PostgreSQL":
            choose_server(user, user.dialog().chooser, postgres_url)
        user.answer("Move")
        assert user.window.status.summary.text().startswith(f"{name} · 10 told facts")
        assert (tmp_path / "p/.winnow/store.sqlite").exists() == (name == "SQLite")
        assert len(user.column(user.window.query.page.results.answers)) == 5


def test_a_spark_url_that_cannot_work_says_why(user, folder):
    user.open(project=str(folder))
    user.menu("Move the data to another database…")
    chooser = user.dialog().chooser
    chooser.spark.setChecked(True)
    assert chooser.spark_url.isVisible() and not chooser.server.host.isVisible()
    chooser.spark_url.setText("127.0.0.1:1")
    user.click(chooser.test_button)
    assert "must name a warehouse" in chooser.outcome.text()
    user.answer("Cancel")
