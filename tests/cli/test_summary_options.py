from tests.support.texts import ontology_text


def test_query_explain_and_check_take_the_strategy_summary(winnow, tmp_path):
    axioms = "SubClassOf(:P ObjectUnionOf(:M :W)) SubClassOf(:M :G) SubClassOf(:W :G) ClassAssertion(:P :a)"
    (tmp_path / "o.ofn").write_text(ontology_text(axioms))
    source, query, summary = ("--ontology", "o.ofn"), "q(?x) <- G(?x)", ("--strategy", "summary")
    assert winnow("query", *source, query).err.endswith("--strategy summary may find the remaining answers.\n")
    assert winnow("explain", *source, query, "--why", "a").err.endswith("may find the remaining answers.\n")
    found = winnow("query", *source, query, *summary)
    assert found.err.startswith("1 answer · 1 new · ") and found.out.split()[-2:] == ["a", "new"]
    assert "by P SubClassOf M or W" in winnow("explain", *source, query, "--why", "a", *summary).out
    assert winnow("check", *source, *summary).out.startswith("Consistent.")
    (tmp_path / "o.ofn").write_text(ontology_text(f"{axioms} DisjointClasses(:P :G)"))
    assert winnow("check", *source).out.startswith("No conflict found")
    assert winnow("check", *source, *summary, status=1).out.startswith("Inconsistent: at least 1 conflict.")
