"""The strategy `summary` with each kind of query, and what it says where it may be incomplete."""

import pytest

from tests.support.endpoints import ask
from tests.support.mappings import obda_text
from tests.support.sources import SourceDatabase
from tests.support.summary_cases import found, new
from tests.support.texts import NS
from workbench import CancelledError, InconsistentError, InputError, Progress, UnfinishedError, serve
from workbench.answering.summary import mergers

CASES = "SubClassOf(:P ObjectUnionOf(:M :W)) SubClassOf(:M :G) SubClassOf(:W :G)"
PEOPLE = ":a a :P ; :r :b, :c . :b a :M . :c a :P ; :r :d ."
ONE = "SubClassOf(:V ObjectMaxCardinality(1 :p))"
TWO = "SubClassOf(:V ObjectMaxCardinality(2 :p)) DisjointClasses(:B :C)"
THREE_NAMES = ":v a :V ; :p :x, :b, :c . :b a :B . :c a :C ."


def test_all_of_sparql_reads_the_new_facts(make_project, db):
    project = make_project(f"{CASES} SubClassOf(:G some(:s)) SubClassOf(:Unheard :Of)", PEOPLE, db)
    assert found(project, "SELECT ?x { ?x a :G ; :r ?y }", ground=True) == (["a", "a", "c"],) * 2
    assert found(project, "SELECT (COUNT(?x) AS ?n) { ?x a :G }") == (["3"], ["3"])
    assert found(project, "SELECT ?x { ?x a :G } ORDER BY DESC(?x) LIMIT 2") == (["b", "c"], ["c"])
    assert found(project, "SELECT ?y { ?x :r ?y FILTER NOT EXISTS { ?y a :G } }", ground=True) == (["d"], [])
    assert new(project, "SELECT ?x ?c { ?x a ?c }") == ["a G", "c G"]
    assert new(project, "SELECT ?x ?y { ?x :r+ ?y . ?y a :G }", ground=True) == ["a c"]
    assert new(project, "ASK { :a a :G }") == [""]
    assert new(project, "q(?x) <- s(?x, ?y)") == ["a", "c"]
    assert "summary_" in project.plan("q(?x) <- G(?x)", "summary").sql


def test_a_class_that_no_fact_names_can_be_a_value(make_project):
    project = make_project(CASES, ":a a :P .")
    assert new(project, 'SELECT ?c { :a a ?c FILTER(STRENDS(STR(?c), "G")) } ORDER BY ?c') == ["G"]


def test_existential_trees_and_unions_are_rolled_up(make_project):
    axioms = "SubClassOf(:P ObjectUnionOf(:M :W)) SubClassOf(:V ObjectUnionOf(some(:s :M) some(:t :M)))"
    axioms += "SubObjectPropertyOf(:s :r) SubObjectPropertyOf(:t :r)"
    project = make_project(axioms, ':v a :V . :u :r :a . :a a :P ; :name "Al" ; :r :k .')
    assert new(project, "q(?x) <- r(?x, ?y), M(?y)") == ["v"]
    assert new(project, "SELECT ?x { { ?x a :M } UNION { ?x a :W } }") == ["a"]
    either = "SELECT ?x {{ {{ ?x :r ?y . ?y a :M ; {0} }} UNION {{ ?x :r ?y . ?y a :W ; {0} }} }} ORDER BY ?x"
    rests = (':name "Al"', ":name []", ":r :k", ':name "Bo"', ":r :u")
    assert [new(project, either.format(rest)) for rest in rests] == [["u"], ["u"], ["u"], [], []]
    assert new(project, "ASK { :v :r [ a :M ] }") == [""]
    assert "V(v)" in str(project.why("q(?x) <- r(?x, ?y), M(?y)", "v", strategy="summary"))


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("q(?x, ?z) <- r(?x, ?y), G(?y), r(?y, ?z)", "has ?y"),
        ("ASK { ?y a :W }", "has ?y"),
        ("SELECT ?x ?y { ?x :r ?y { ?x a :M } UNION { ?y a :W } }", "a union"),
        ("SELECT ?x ?y { ?x :r+ ?y . ?y a :G }", "a path"),
    ],
)
def test_what_may_hold_by_cases_has_a_caveat_unless_it_is_ground(make_project, query, cause):
    project = make_project(CASES, PEOPLE)
    (caveat,) = project.query(query, "summary").caveats
    assert cause in caveat
    assert project.query(query, "summary", ground=True).complete


def test_only_what_is_beyond_shin_and_can_matter_is_a_caveat(make_project):
    chain = "SubObjectPropertyOf(ObjectPropertyChain(:r :r) :far)"
    data = "DataPropertyDomain(:age :P) DataPropertyRange(:age xsd:integer)"
    project = make_project(f"{CASES} {chain} {data} SubClassOf(:Q ObjectHasValue(:t :o))", f"{PEOPLE} :e :age 3 .")
    assert new(project, "q(?x) <- G(?x)") == ["a", "c", "e"]
    project.edit(add="W SubClassOf {a, b}")
    result = project.query("q(?x) <- G(?x)", "summary")
    assert (result.count(), len(result.caveats), "nominal" in result.caveats[0]) == (4, 1, True)
    assert not project.check(strategy="summary").fully_checked


def test_a_horn_axiom_beyond_shin_is_a_caveat_where_cases_feed_it(make_project):
    project = make_project(f"{CASES} SubClassOf(:G ObjectHasValue(:t :o))", PEOPLE)
    assert not project.query("q(?x) <- t(?x, :o)", "summary").complete
    assert not project.query("SELECT ?c { :P rdfs:subClassOf ?c }", "summary").complete


def test_a_complete_horn_result_needs_no_tableau(make_project):
    project = make_project(CASES, PEOPLE)
    result = project.query("q(?x, ?y) <- r(?x, ?y)", "summary")
    assert (result.complete, result.summary, result.strategy, "no tableau" in result.reason) == (
        True,
        None,
        "summary",
        True,
    )


def test_other_strategies_say_when_it_may_help(make_project):
    project = make_project(f"{CASES} SubClassOf(:Q ObjectMinCardinality(2 :t :H))", f"{PEOPLE} :q a :Q .")
    queries = "q(?x) <- G(?x)", "q(?x) <- H(?x)", "q(?x) <- r(?x, :b)"
    results = [project.query(each) for each in queries]
    assert [(r.complete, r.summary_may_help) for r in results] == [(False, True), (False, False), (True, False)]
    assert project.compare(queries[0]).agree


def test_mergers_give_values_classes_and_paths(make_project, db):
    facts = (
        f'{THREE_NAMES} :b :name "N", "B" ; a :Data ; :t :m . :c :name "N" ; a :Data ; :t :m . :m :t :n . :k :t :x .'
    )
    project = make_project(f"{TWO} TransitiveObjectProperty(:t)", facts, db)
    assert new(project, "q(?x, ?n) <- name(?x, ?n)") == ["x N"]
    assert new(project, "q(?x) <- Data(?x)") == ["x"]
    assert new(project, "q(?x, ?y) <- t(?x, ?y)") == ["k m", "k n", "x m", "x n"]
    why = str(project.why("q(?x, ?n) <- name(?x, ?n)", ["x", '"N"'], strategy="summary"))
    assert ('name(b, "N")' in why, 'name(c, "N")' in why, '"B"' in why) == (True, True, False)


def test_a_loop_through_what_exists_by_cases(make_project):
    roles = (
        "TransitiveObjectProperty(:t) SymmetricObjectProperty(:t) SubObjectPropertyOf(:r :t) SubObjectPropertyOf(:s :t)"
    )
    project = make_project(f"{roles} SubClassOf(:A ObjectUnionOf(some(:r) some(:s)))", ":a a :A . :b a :A . :c a :C .")
    assert new(project, "q(?x, ?y) <- t(?x, ?y)") == ["a a", "b b"]


def test_new_facts_come_under_every_name_and_names_are_not_unique(make_project):
    project = make_project(f"{CASES} FunctionalObjectProperty(:f)", ":a a :P ; owl:sameAs :b . :k :f :b, :c .")
    with pytest.raises(InconsistentError):
        project.query("q(?x) <- G(?x)")
    assert new(project, "q(?x) <- G(?x)") == ["a", "b", "c"]
    assert "f(k, c)" in str(project.why("q(?x) <- G(?x)", "c", strategy="summary"))


def test_a_cycle_of_the_summary_need_not_be_one_of_the_data(make_project):
    """All have a neighbour like them, so the first justification is precise. Only an odd ring has no colouring."""
    axioms = "SubClassOf(:P ObjectUnionOf(:M :W :Odd)) SubClassOf(ObjectIntersectionOf(:M some(:r :M)) :Odd)"
    axioms += "SubClassOf(ObjectIntersectionOf(:W some(:r :W)) :Odd) SubClassOf(some(:r :Odd) :Odd)"
    rings = " ".join(f":i{size}_{n} a :P ; :r :i{size}_{(n + 1) % size} ." for size in (2, 3, 4) for n in range(size))
    assert new(make_project(axioms, rings), "q(?x) <- Odd(?x)") == ["i3_0", "i3_1", "i3_2"]


def test_counting_takes_neighbours_that_are_known_to_differ(make_project):
    axioms = "EquivalentClasses(:Many ObjectMinCardinality(3 :r)) DifferentIndividuals(:h :i :j :k)"
    project = make_project(axioms, ":a :r :h, :i, :j . :b :r :i, :j, :k . :c :r :h, :k . :d :r :h, :i, :z .")
    assert new(project, "q(?x) <- Many(?x)") == ["a", "b"]
    facts = ":a :r :h, :i, :j . :b :r :h, :i, :k . [] a owl:AllDifferent ; owl:members (:h :i :j) ."
    project = make_project(axioms.partition("Different")[0], facts)
    assert new(project, "q(?x) <- Many(?x)") == ["a"]
    assert "owl:members" in str(project.why("q(?x) <- Many(?x)", "a", strategy="summary"))


def test_values_that_could_rule_a_merger_out_are_a_caveat(make_project):
    project = make_project(f"{TWO} FunctionalDataProperty(:id)", f"{THREE_NAMES} :x :id 1 . :b :id 2 .")
    result = project.query("q(?x) <- C(?x)", "summary")
    assert result.count() == 2 or "FunctionalDataProperty" in result.caveats[0]


def test_a_union_on_a_witness_keeps_its_horn_answers(make_project):
    project = make_project(f"{CASES} SubClassOf(:A some(:r :M))", ":a a :A . :b a :P .")
    result = project.query("SELECT ?x { ?x :r ?y { ?y a :M } UNION { ?y a :W } } ORDER BY ?x", "summary")
    assert (result.count(), result.complete) == (1, False)


def test_a_long_chain_takes_few_rounds(make_project):
    axioms = "SubClassOf(:A ObjectUnionOf(:B :C))" + "".join(
        f"SubClassOf(:{c} ObjectAllValuesFrom(:r :A))" for c in "BC"
    )
    project = make_project(axioms, ":i0 a :A . " + " ".join(f":i{n} :r :i{n + 1} ." for n in range(80) if n != 60))
    result = project.query("q(?x) <- A(?x)", "summary")
    assert (len(result.new), result.summary.rounds) == (60, 1)
    assert len(project.why("q(?x) <- A(?x)", "i40", strategy="summary").justifications[0].facts) == 41


def test_a_conflict_by_cases_is_found_and_named(make_project):
    project = make_project(f"{TWO} DisjointClasses(:X :B) DisjointClasses(:X :C)", f"{THREE_NAMES} :x a :X .")
    report = project.check(strategy="summary")
    assert (project.check().consistent, report.consistent) == (True, False)
    (conflict,) = report.conflicts
    assert (len(conflict.facts), len(conflict.axioms), conflict.cause) == (7, 4, "V SubClassOf p max 2")
    assert project.summary().conflict == conflict


def test_the_summary_is_kept_until_the_model_changes(make_project, db):
    project = make_project(
        f"{CASES} {ONE} DisjointClasses(:M :W)", ":u a :V ; :p :m . :v a :V ; :p :w . :m a :M . :w a :W .", db
    )
    assert project.summary().rounds == 1
    stages = []
    assert new(project, "q(?x) <- W(?x)", progress=Progress(lambda stage, *_: stages.append(stage))) == []
    assert "Summarising" not in stages
    project.edit_facts(add="p(v, z)")
    assert new(project, "q(?x) <- W(?x)") == new(project, "q(?x) <- G(?x)") == ["z"]


def test_it_can_be_cancelled_at_each_step_and_then_still_answers(make_project, db):
    project = make_project(f"{TWO} {CASES}", f"{THREE_NAMES} :b :r :k . :c :r :k . :k a :P .", db)
    for stage in ("Summarising", "Refining", "Selecting", "candidates for classes", "candidates for properties"):
        progress = Progress(lambda now, *_: stage in now and progress.cancel())  # noqa: B023
        with pytest.raises(CancelledError):
            project.query("q(?x, ?y) <- r(?x, ?y), G(?y)", "summary", progress=progress)
    assert new(project, "q(?x, ?y) <- r(?x, ?y), G(?y)") == ["b k", "c k", "x k"]


def test_a_time_limit_stops_the_tableau(make_project):
    """Twelve pigeons in eleven holes."""
    holes = " ".join(f":H{n}" for n in range(11))
    axioms = f"SubClassOf(:P ObjectUnionOf({holes}))"
    axioms += "".join(f"SubClassOf(:H{n} ObjectAllValuesFrom(:r ObjectComplementOf(:H{n})))" for n in range(11))
    facts = " ".join(f":p{n} a :P ; :r :p{m} ; a :K{n} ." for n in range(12) for m in range(n))
    with pytest.raises(CancelledError, match="Timed out"):
        make_project(axioms, f"{facts} :p0 a :P .").query("q(?x) <- H0(?x)", "summary", timeout=0.3)


def test_what_it_cannot_do_is_refused(make_project, monkeypatch):
    project = make_project(ONE, ":v a :V ; :p :a, :b, :c . :a :r :d .")
    with pytest.raises(InputError, match="certain answers only"):
        project.query("q(?x) <- V(?x)", "summary", semantics="iar")
    monkeypatch.setattr(mergers, "MAX_PAIRS", 2)
    with pytest.raises(UnfinishedError, match="maximum cardinality"):
        project.query("q(?x, ?y) <- r(?x, ?y)", "summary")


def test_why_tells_old_new_and_missing_rows_apart(make_project):
    project = make_project(CASES, PEOPLE)
    old, by_cases, missing = (project.why("q(?x) <- G(?x)", each, strategy="summary") for each in "bad")
    assert [len(each.justifications[0].axioms) for each in (old, by_cases)] == [1, 3]
    assert (missing.holds, missing.statement) == (False, "d is not an answer.")
    without = project.why("q(?x) <- G(?x)", "a")
    assert (without.holds, "strategy summary" in str(without)) == (False, True)


def test_virtual_mappings_are_copied(make_project, tmp_path):
    source = SourceDatabase("sqlite", tmp_path, "CREATE TABLE t (id TEXT); INSERT INTO t VALUES ('e')")
    (file := tmp_path / "m.obda").write_text(obda_text((":{id} a :P", "SELECT id FROM t")))
    (project := make_project(CASES, PEOPLE)).add_mapping(file, source.url)
    assert new(project, "q(?x) <- G(?x)") == ["a", "c", "e"]
    assert project.why("q(?x) <- G(?x)", "e", strategy="summary").justifications
    assert project.check(strategy="summary").fully_checked


def test_the_endpoint_takes_it(make_project):
    with serve(make_project(CASES, PEOPLE), port=0) as endpoint:
        query = f"SELECT ?x {{ ?x a <{NS}G> }}"
        assert [len(ask(endpoint.url, query, **how).rows) for how in ({}, {"strategy": "summary"})] == [1, 3]
