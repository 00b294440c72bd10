"""The slides' examples, and the sizes that other systems report."""

import csv
from random import Random

import pytest

from tests.support.random_cases import functional, random_case, reflexivity, rule
from tests.support.shared import CORPUS, needs_shared
from tests.support.texts import short
from workbench import Project, UnfinishedError
from workbench.answering import told_rewriting
from workbench.logic.datalog import Program, Rule
from workbench.logic.queries import Atom, Variable
from workbench.logic.vocabulary import THING
from workbench.reasoning.rewriting import perfectref
from workbench.reasoning.rewriting.presto import presto
from workbench.reasoning.rewriting.pruning import pruned
from workbench.reasoning.rewriting.subsumption import subsumer

TEACHING = "SubClassOf(:Professor some(:teaches)) ObjectPropertyRange(:teaches :Course)"


def test_the_perfect_rewriting_of_teaches(make_project, db):
    project = make_project(TEACHING, ":john :teaches :databases . :mary a :Professor .", db)
    query = "q(?x) <- teaches(?x, ?y), Course(?y)"
    assert project.rewrite(query, raw=True).rules == [
        "q(?x) <- teaches(?x, ?y), Course(?y)",
        "q(?x) <- teaches(?x, ?y), teaches(_, ?y)",
        "q(?x) <- teaches(?x, _)",
        "q(?x) <- Professor(?x)",
    ]
    assert sorted(project.rewrite(query).rules) == ["q(?x) <- Professor(?x)", "q(?x) <- teaches(?x, _)"]
    for strategy in ("perfectref", "presto"):
        assert {short(term) for (term,) in project.query(query, strategy)} == {"john", "mary"}


def test_the_blow_up_to_729_queries(make_project, monkeypatch):
    project = make_project("Declaration(ObjectProperty(:P)) " + " ".join(f"SubClassOf(:A{n} :A)" for n in range(8)))
    query = "q(?x) <- A(?x), P(?x, ?y), A(?y), P(?y, ?z), A(?z)"
    assert (project.rewrite(query).size, project.rewrite(query, "presto").size) == (729, 10)
    monkeypatch.setattr(perfectref, "MAX_QUERIES", 700)
    for raw in (False, True):
        with pytest.raises(UnfinishedError, match="Use the strategy presto, which needs 10 rules"):
            project.rewrite(query, raw=raw)


def test_presto_multiplies_nothing_out(make_project):
    project = make_project(" ".join(f"SubClassOf(:A{n} some(:r{n} :B{n}))" for n in range(15)), ":a a :A3 .")
    star = ", ".join(f"r{n}(?x, ?y{n}), B{n}(?y{n})" for n in range(15))
    assert project.rewrite(f"q(?x) <- {star}", "presto").size == 1 + 2 * 15


def test_an_implied_atom_is_dropped_across_an_answer_variable(make_project):
    rewriting = make_project(TEACHING).rewrite("q(?x, ?y) <- teaches(?x, ?y), Course(?y)", "presto")
    assert rewriting.rules == ["q(?x, ?y) <- teaches(?x, ?y)"]


def test_pruning_drops_the_rules_that_cannot_hold_and_the_definitions_that_only_they_need():
    def rules(*bodies):
        terms = (Variable("x"),)
        return [Rule(terms, tuple(Atom(name, terms) for name in body.split())) for body in bodies]

    defined = {"inner": rules("A", "Empty", THING), "outer": rules("inner B"), "void": rules("Empty"), "b": rules("B")}
    program = Program(rules("outer", "void b", "A Empty"), defined)
    left = pruned(program, lambda atom: atom.predicate in ("A", "B"))
    assert (left.goal, left.defined) == (rules("outer"), {"inner": rules("A", THING), "outer": rules("inner B")})
    assert (program.unfolded_size, left.unfolded_size) == (5, 2)


def test_the_published_algorithm_gives_the_minimal_union_once_subsumed_queries_are_removed(make_project):
    sizes = []
    for seed in range(16):
        case = random_case(Random(seed), edges=2, extras=[reflexivity] * (seed % 4 == 0))
        with make_project(functional(case.axioms)) as project, project.reading() as reading:
            for query in case.queries:
                branches = project.question(rule(*query), ground=False).parse(reading).branches
                given = (branches, reading.model.tbox, reading.progress)
                long_way = perfectref.without_subsumed(perfectref.perfect_ref(*given).goal, *given[1:])
                short_way = perfectref.minimal_rewriting(presto(*given), *given[1:]).goal
                assert len(long_way) == len(short_way), (seed, rule(*query))
                assert all(any(subsumer(one)(other) for one in long_way) for other in short_way), (seed, rule(*query))
                sizes.append(len(short_way))
    assert max(sizes) > 20


def test_a_union_is_cut_down_to_the_data_or_refused_before_it_is_made(make_project, monkeypatch):
    axioms = " ".join(f"SubClassOf(:A{n} :A)" for n in range(8))
    query = "q(?v) <- A(?v), P(?v, ?w), A(?w), P(?w, ?x), A(?x), P(?x, ?y), A(?y), P(?y, ?z), A(?z)"
    chain = " ".join(f":a{n} :P :a{n + 1} ." for n in range(7))

    def run(types, strategy="perfectref"):
        facts = " ".join(f":a{n} a {types(n)} ." for n in range(8))
        result = make_project(axioms, f"{chain} {facts}").query(query, strategy)
        assert {short(term) for (term,) in result} == {f"a{n}" for n in range(4)}
        return result.reason

    assert run(lambda n: f":A{n % 2}").startswith("32 conjunctive queries")  # the other classes are empty
    assert run(lambda n: f":A{n}, :A" if n else ":A0").startswith("32 conjunctive queries")  # A covers all but A0
    assert run(lambda n: f":A{n}", "presto").startswith("9 Datalog rules")
    monkeypatch.setattr(told_rewriting, "minimal_rewriting", None)
    with pytest.raises(UnfinishedError, match=r"up to 32,768 joins.*presto, which needs 9 rules"):
        run(lambda n: f":A{n}")
    monkeypatch.setattr(told_rewriting, "MAX_JOINS", 8)
    for strategy in ("perfectref", "presto"):
        with pytest.raises(UnfinishedError, match=r"more than 8 joins to run\. Use the strategy auto"):
            run(lambda n: f":A{n}", strategy)


def test_sqlite_looks_edges_up_by_their_object_and_joins_no_pairs_apart(make_project):
    facts = " ".join(f":s{n} :takes :c{n % 50} ; a :{'ABCDE'[n // 50]} ." for n in range(250))
    project = make_project("SubClassOf(:B some(:takes))", facts)
    query = "q(?x, ?y) <- A(?x), B(?y), takes(?x, ?z), takes(?y, ?z)"
    result = project.query(query, "presto")
    assert {tuple(map(short, row)) for row in result} == {(f"s{n}", f"s{n + 50}") for n in range(50)}
    assert "q(?x, ?y) <- A(?x), B(?y), takes(?x, " in result.plan
    assert "INDEX (c1=?)" in project.plan(query, "presto").database_plan


@pytest.mark.parametrize("rest", ["owl:Thing(?y)", "A(?y)", "r(?y, ?z)"])
def test_a_literal_is_not_taken_for_a_thing(make_project, rest):
    project = make_project("SubClassOf(owl:Thing :A) ReflexiveObjectProperty(:r)", ':a :p "b" .')
    for strategy in ("perfectref", "presto"):
        assert project.query("q(?y) <- p(?x, ?y)", strategy).count() == 1
        for head in ("?x", "?y"):
            with pytest.raises(UnfinishedError, match="literals among its values"):
                project.query(f"q({head}) <- p(?x, ?y), {rest}", strategy)


def test_a_rewriting_is_refused_where_it_would_be_wrong(make_project):
    with pytest.raises(UnfinishedError, match="literals among its values"):
        make_project(TEACHING, ':john :teaches "maths" .').query("q(?y) <- Course(?y)", "presto")
    with pytest.raises(UnfinishedError, match="literals among its values"):
        make_project("SubClassOf(owl:Thing some(inv(:p)))", ':a :p "b" .').query("q(?y) <- p(?x, ?y)", "presto")
    project = make_project("DisjointClasses(:A :B)", ":a a :A, :B .")
    with pytest.raises(UnfinishedError, match="conflicts and all"):
        project.query("q(?x) <- A(?x)", "perfectref", semantics="iar")


@needs_shared
@pytest.mark.parametrize("name", ["V", "P1", "P5", "P5X", "S", "U", "UX", "A", "AX"])
def test_the_sizes_of_the_requiem_benchmark(name):
    with (CORPUS / "requiem/rewriting-sizes.csv").open(encoding="utf-8") as file:
        (row,) = [row for row in csv.DictReader(file) if row["ontology"] == name]
    with Project.temporary(CORPUS / f"requiem/iswc-09/{name}.owl") as project:
        for query in ("Q1", "Q2", "Q3", "Q4", "Q5"):
            text = (CORPUS / f"requiem/queries/{row['query_folder']}/{query}.txt").read_text(encoding="utf-8")
            text = text.replace("Time-Dependant", "Time-Dependent")  # as the ontology spells it
            assert project.rewrite(text, "presto").size < 1_000
            if int(row[query]) > perfectref.MAX_QUERIES:
                with pytest.raises(UnfinishedError, match="Use the strategy presto"):
                    project.rewrite(text)
            else:
                assert project.rewrite(text).size == int(row[query]), query
