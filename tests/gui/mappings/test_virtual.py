"""The other workspaces, over a virtual mapping."""

from tests.support.texts import NS
from workbench.gui.explanation.proof_tree import ProofTree


def test_views_of_the_stored_model_say_what_they_lack(mapper, user):
    window = user.window
    assert window.status.summary.text() == "SQLite · 1 virtual mapping"
    assert "not run after each edit" in window.health.tracker.excuse
    window.show_workspace("ontology")
    user.settle()
    user.select("owl:Thing", "Person")
    assert window.ontology.details.stored_only.isVisible()
    window.show_workspace("model")
    assert window.model.canonical.stored_only.isVisible()
    window.show_workspace("data", (NS + "Person", 1))
    user.click(window.data.facts.stored_only.button)
    assert len(user.cells(window.data.facts.grid)) == 2 and not window.data.facts.stored_only.isVisible()
    assert window.health.tracker.excuse == ""

    listed = window.data.sources.list
    assert (listed.topLevelItem(0).text(0), listed.topLevelItem(0).text(1)) == ("m.obda", "3")
    listed.setCurrentItem(listed.topLevelItem(0))
    window.data.sources.remove()
    user.answer("Remove")
    assert (listed.topLevelItemCount(), user.cells(window.data.facts.grid), mapper.tab.mapping) == (0, [], None)


def test_a_query_is_explained_down_to_its_assertion_and_is_not_run_again_unasked(mapper, user, school):
    user.window.run_query("q(?x) <- Course(?x)")
    user.settle()
    page, history = user.window.query.page, user.window.query.history
    results = page.results
    for tab in (results.plan, results.rewriting, results.matches):
        results.tabs.setCurrentWidget(tab)
        user.settle()
    assert 'FROM "course"' in results.plan.sql.toPlainText() and "Course(" in results.rewriting.rules.toPlainText()
    assert "0 axioms that the mappings make redundant" in results.rewriting.join.toPlainText()
    assert results.matches.stored_only.isVisible() and not results.matches.notice.isVisible()

    school.source.run("INSERT INTO course VALUES (8, 'Art')")
    user.menu("Refresh")
    assert (len(history.runs), page.stale.isVisible()) == (1, True)
    user.click(page.stale.button)
    assert (len(history.runs), results.headline.text()) == (2, "2 answers")

    results.explain(f"<{NS}c/8>")
    user.settle()
    (tree,) = results.why.findChildren(ProofTree)
    tree.follow(next(iter(tree.targets)))
    assert (mapper.form.isVisible(), mapper.form.id.toPlainText()) == (True, "m2")


def test_a_benchmark_of_the_project_asks_for_no_filter(mapper, user):
    user.window.show_workspace("benchmarks")
    form = user.window.benchmarks.page.form
    assert form.options()["strategies"] == ["auto", "filter"]
    user.pick(form.experiments, "project")
    assert form.options()["strategies"] == ["auto"]
