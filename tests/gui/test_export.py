from PySide6.QtWidgets import QFileDialog, QMessageBox, QPlainTextEdit

from workbench.formats.owl import read_ontology


def export_dialog(user, file, what="ontology"):
    user.menu("Export…")
    dialog = user.dialog()
    dialog.what.choose(what)
    dialog.file.setText(str(file))
    return dialog


def test_the_ontology_is_exported_with_its_unsaved_edits(user, folder, tmp_path):
    user.open(project=str(folder))
    user.add_axiom("Tutor SubClassOf Person")
    dialog = export_dialog(user, user.context.project.ontology_file)
    user.click(dialog.start_button)
    assert "project's own files" in dialog.message.text()
    dialog.file.setText(str(tmp_path / "out.ttl"))
    dialog.syntax.setCurrentIndex(index := dialog.syntax.findData(".owl"))
    dialog.syntax.activated.emit(index)
    user.click(dialog.start_button)
    assert any(entity.iri.endswith("Tutor") for entity in read_ontology(tmp_path / "out.owl").entities)
    assert user.window.status.note.text().startswith("Wrote") and user.window.saving.is_needed


def test_a_file_is_replaced_only_on_request_and_caveats_are_shown(user, folder, tmp_path):
    user.open(project=str(folder))
    user.add_axiom("Person SubClassOf Professor or Student")
    (file := tmp_path / "out.nt").write_text("old")
    user.click(export_dialog(user, file, "inferred").start_button)
    assert file.read_text() == "old"
    user.click(user.dialog(QMessageBox).defaultButton())
    assert "#Person> ." in file.read_text()
    assert "may be incomplete" in user.dialog().findChild(QPlainTextEdit).toPlainText()


def test_an_obo_file_is_chosen_edited_and_exported_in_any_syntax(user, tmp_path, monkeypatch):
    (file := tmp_path / "boats.obo").write_text("[Term]\nid: B:1\nname: ketch\n")
    filters = []
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_, filter: (filters.append(filter) or str(file), ""))
    user.menu("Open an ontology…")
    user.add_axiom("ketch SubClassOf Boat")
    assert {"*.obo", "*.omn", "*.owx"} <= set(filters[0].replace("(", " ").split())
    for suffix in (".owx", ".omn"):
        dialog = export_dialog(user, out := tmp_path / f"out{suffix}")
        assert dialog.syntax.currentData() == suffix
        user.click(dialog.start_button)
        assert any(entity.iri.endswith("Boat") for entity in read_ontology(out).entities)
