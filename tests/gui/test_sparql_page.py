from PySide6.QtWidgets import QFileDialog

from workbench.gui.widgets.syntax import query_colours


def run(user, text):
    user.menu("New query")
    user.window.query.page.editor.setPlainText(text)
    user.menu("Run")
    return user.window.query.page.results


def test_a_query_with_operators_fills_every_tab(user):
    user.open(example="students", run="classmates")
    results = run(user, "SELECT ?x ('<b>' AS ?tag) { ?x :takesCourse ?c FILTER(?x != :ann) } ORDER BY DESC(?x)")
    assert user.cells(results.answers) == [
        *([name, '"<b>"', "rests on a witness"] for name in ("eva", "dev", "cho")),
        ["ben", '"<b>"', ""],
    ]
    assert "before the rest" in results.matches.notice.label.text() and user.cells(results.matches.grid)
    results.tabs.setCurrentWidget(results.plan)
    user.until(lambda: results.plan.explain.toPlainText() != "")
    assert "Filter (?x != ann)" in results.plan.plan.toPlainText()
    results.tabs.setCurrentWidget(results.timing)
    user.click(results.timing.compare_button)
    assert results.timing.verdict.text() == "The strategies agree on 4 answers."


def test_a_construct_is_exported_as_rdf(user, tmp_path, monkeypatch):
    user.open(example="students", run="classmates")
    results = run(user, "CONSTRUCT WHERE { ?x :age ?a }")
    assert results.headline.text().startswith("2 triples")
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda *asked: (str(tmp_path / "ages"), asked[-1].split(";;")[0])
    )
    results.export_action.trigger()
    user.until((tmp_path / "ages.ttl").exists)
    assert ":ann :age 21 ." in (tmp_path / "ages.ttl").read_text()


def test_keywords_are_coloured_and_classes_are_not():
    def coloured(line):
        return [line[start:end] for start, end, colour in query_colours(line) if colour == "keyword"]

    assert coloured("optional { ?x :order ?y } FILTER(isIRI(?y)) Order By") == [
        "optional",
        "FILTER",
        "isIRI",
        "Order",
        "By",
    ]
    assert coloured("q(?x) <- Order(?x), year(?x, ?y)") == ["<-"]
    assert coloured("q(?x) <- ?x ⊑ ¬A, ?x SubClassOf not B") == ["<-", "⊑", "¬", "SubClassOf", "not"]
