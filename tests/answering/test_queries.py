import threading
from itertools import count

import pytest

from tests.support.texts import NS, answers, short, singles
from workbench import IRI, BlankNode, CancelledError, InputError, Literal, Progress, UnfinishedError, WitnessNode
from workbench.logic.vocabulary import LANG_STRING, XSD
from workbench.reasoning.tree_witnesses import Budget

STUDENTS = "SubClassOf(:Student some(:takes)) Declaration(Class(:Unused))"
LOOP = "SubClassOf(:A some(:r :A)) SymmetricObjectProperty(:r) ClassAssertion(:A :a)"
CLASSMATES = "q(?x, ?y) <- takes(?x, ?z), takes(?y, ?z)"
# A triangle of unrelated pairs: far too many rows for any database, and none of them an answer.
ENDLESS = "q() <- r(a, b), r(b, c), r(c, d), r(d, e), r(e, f), r(f, g), r(g, a)"
BIPARTITE = " ".join(f":l{i} :r :r{j} . :r{j} :r :l{i} ." for i in range(60) for j in range(60))


def test_literals_come_back_as_written(make_project, db):
    long = "".join(map(str, range(5_000)))
    facts = f''':a :v "042"^^xsd:integer, 42, "42", "chat"@FR, "",
        "it's \\\\ \\"so\\"\\t\\n'; DROP TABLE term; --", "{long}", :A, :a .'''
    assert {value for (value,) in make_project("", facts, db).query("q(?v) <- v(a, ?v)")} == {
        Literal("042", XSD + "integer"),
        Literal("42", XSD + "integer"),
        Literal("42"),
        Literal("chat", LANG_STRING, "fr"),
        Literal(""),
        Literal("it's \\ \"so\"\t\n'; DROP TABLE term; --"),
        Literal(long),
        IRI(NS + "A"),
        IRI(NS + "a"),
    }


def test_constants_and_literals_select(make_project, db):
    project = make_project(STUDENTS, ":a a :Student ; :age 21 . :b a :Student ; :age 22 ; :takes :logic .", db)
    assert singles(project, "Q(?0) <- Student(?0), age(?0, 21)") == {"a"}
    assert singles(project, "q(?x) <- takes(?x, logic)") == {"b"}
    assert singles(project, "q(?x) <- takes(?x, ?z), takes(a, ?z)") == {"a"}
    assert answers(project, "q() <- takes(a, ?z), takes(b, ?z)") == set()
    assert answers(project, "q(?x) <- Unused(?x)") == answers(project, "q(?x) <- age(?x, 99)") == set()
    assert answers(project, 'ASK { "21" :age ?x }') == set()


def test_names_differ_by_case_and_a_class_may_share_its_name_with_a_property(make_project, db):
    project = make_project("", ":a a :Part . :b a :part . :c :part :d .", db)
    assert [singles(project, f"q(x) <- {atom}") for atom in ("Part(x)", "part(x)", "part(x, y)")] == [
        {"a"},
        {"b"},
        {"c"},
    ]


def test_unknown_names(make_project, db):
    project = make_project(STUDENTS, ":physics a :Student .", db)
    with pytest.raises(InputError, match="physics"):
        project.query("q(?x) <- takes(?x, physcis)")
    with pytest.raises(InputError, match=r"\?physics"):
        project.query("q(x) <- takes(x, physics)")
    result = project.query("q(?x) <- takes(?x, :nowhere)")
    assert (result.count(), len(result.warnings)) == (0, 1)


def test_a_blank_node_is_an_individual_of_its_file(make_project, db, tmp_path):
    project = make_project(STUDENTS, "_:n a :Student .", db)
    (tmp_path / "other.nt").write_text(f'_:n <{NS}age> "1" .\n')
    project.import_files([tmp_path / "other.nt"])
    ((node,),) = project.query("q(?x) <- takes(?x, ?y)")
    assert type(node) is BlankNode
    assert answers(project, "q(?x) <- Student(?x), age(?x, ?y)") == set()
    (match,) = project.matches("q(?x) <- takes(?x, ?y)")
    assert list(map(type, match.terms)) == [BlankNode, WitnessNode]


def test_unions_and_unbound_columns(make_project, db):
    project = make_project(STUDENTS, ":a a :Student . :b :takes :c .", db)
    union = "SELECT ?x ?y { { ?x a :Student } UNION { ?x :takes ?y } UNION { ?x :takes [] } }"
    assert answers(project, union) == {("a", None), ("b", "c"), ("b", None)}
    assert answers(project, "ASK { { ?x a :Unused } UNION { :a :takes [] } }") == {()}
    assert answers(project, "ASK {}") == {()}
    assert project.matches(union).genuine == 4


def test_a_union_larger_than_sqlite_takes_at_once(make_project):
    project = make_project("", " ".join(f":i{n} a :C{n} ." for n in range(600)))
    assert project.query("\n".join(f"q(?x) <- C{n}(?x)" for n in range(600))).count() == 600


def test_ground_keeps_duplicates_and_uses_no_witness(make_project, db):
    project = make_project(STUDENTS, ":a a :Student . :b :takes :c, :d .", db)
    assert [short(x) for (x,) in project.query("SELECT ?x { ?x :takes ?y }", ground=True)] == ["b", "b"]
    assert project.query("SELECT DISTINCT ?x { ?x :takes ?y }", ground=True).count() == 1
    assert project.matches("SELECT ?x { ?x :takes ?y }", ground=True).count() == 2


def test_a_result_describes_itself(make_project, db):
    project = make_project(STUDENTS, ":a a :Student . :b a :Student .", db)
    result = project.query(CLASSMATES)
    assert (result.variables, result.strategy, result.reason) == (
        ("x", "y"),
        "split",
        "2 joins, with the filter decided in advance",
    )
    assert list(result.timings) == ["parse", "plan", "execute"]
    assert result.rows(1) == list(result)[1:]
    assert result.sql == project.plan(CLASSMATES).sql
    assert "CASE" not in result.sql
    assert "CASE" in project.query(CLASSMATES, "filter").sql
    assert (bool(result), bool(project.query("q() <- Unused(x)"))) == (True, False)
    unread = project.query(CLASSMATES)
    project.close()
    with pytest.raises(InputError, match="closed"):
        list(unread)


def test_matches_are_all_counted_and_sampled_by_verdict(make_project, db):
    project = make_project(STUDENTS, " ".join(f":s{n} a :Student ." for n in range(10)), db)
    matches = project.matches(CLASSMATES, sample=3)
    assert (matches.genuine, matches.causes) == (10, {"fork on ?z": 90})
    assert sorted(match.genuine for match in matches) == [False] * 3 + [True] * 3
    match = next(match for match in matches if not match.genuine)
    one, other = sorted(map(short, match.terms[:2]))
    assert match.explanation == f"{one} and {other} each have some takes, but nothing says it is the same one."


def test_past_its_budget_auto_uses_the_filter(make_project):
    project = make_project(STUDENTS, ":a a :Student . :b a :Student .")

    def chain(links):
        return f"q(?x0, ?x{links}) <- " + ", ".join(
            f"takes(?x{i}, ?z{i}), takes(?x{i + 1}, ?z{i})" for i in range(links)
        )

    assert answers(project, chain(7)) == {("a", "a"), ("b", "b")}
    assert project.query(chain(7)).strategy == "filter"
    with pytest.raises(UnfinishedError, match="Use the strategy filter"):
        project.query(chain(12), "split")
    with pytest.raises(UnfinishedError, match="at most 64 atoms"):
        project.query(chain(33))
    with pytest.raises(InputError, match="auto, filter, split"):
        project.query(CLASSMATES, "fastest")


def test_a_semi_join_changes_no_answer(make_project):
    takes = " ".join(f":s{s} :takes :c{(s + k) % 20} ." for s in range(400) for k in (0, 7))
    project = make_project(STUDENTS, f"{takes} :s1 a :A . :s2 a :A . :s8 a :B . :s3 a :B . :n a :A, :B, :Student .")
    query = "q(?x, ?y) <- A(?x), B(?y), takes(?x, ?z), takes(?y, ?z)"
    assert " IN (SELECT" in project.plan(query).sql
    assert answers(project, query) == {("s1", "s8"), ("n", "n")}


def test_time_out_and_cancel_stop_the_database(make_project, db):
    project = make_project("", BIPARTITE, db)
    with pytest.raises(CancelledError, match=r"Timed out after 0\.2 s"):
        project.query(ENDLESS, timeout=0.2)
    timers = count()

    def cancel_soon(stage, done, total):
        if stage == "Running the query" and next(timers) == 0:
            threading.Timer(0.2, progress.cancel).start()

    progress = Progress(cancel_soon)
    with pytest.raises(CancelledError, match="Cancelled"):
        project.query(ENDLESS, progress=progress)
    assert project.query("q(?x) <- r(?x, ?y)").count() == 120


def path(length, predicate="r"):
    return ", ".join(f"{predicate}(?x{i}, ?x{i + 1})" for i in range(length))


def test_planning_can_be_cancelled(make_project, monkeypatch):
    project, progress, spent = make_project(LOOP), Progress(), []
    spend = Budget.spend

    def cancel_and_spend(budget, steps):
        spent.append(steps)
        progress.cancel()
        spend(budget, steps)

    monkeypatch.setattr(Budget, "spend", cancel_and_spend)
    with pytest.raises(CancelledError):
        project.query(f"q(?x0, ?x20) <- {path(20)}", "split", progress=progress)
    assert len(spent) == 1


def test_a_long_chain_on_a_symmetric_loop_is_folded(make_project, db):
    project = make_project(LOOP, db=db)
    assert singles(project, f"q(?x0) <- {path(20)}") == {"a"}
    assert singles(project, f"q(?x0) <- {path(20)}, " + ", ".join(f"A(?x{i})" for i in range(21))) == {"a"}


def test_no_fold_gives_a_literal_an_edge_back(make_project):
    project = make_project("SymmetricObjectProperty(:r)", ':a :r "v" . :b :r :c .')
    assert singles(project, f"q(?x0) <- {path(4)}") == {"b", "c"}


def test_the_arms_of_a_star_are_not_multiplied_out(make_project, db):
    arms = range(12)
    values = ", ".join(f":v{n}" for n in range(20))
    facts = " ".join(f":a :p{i} {values} . :b :p{max(i, 1)} {values} . :c a :A ." for i in arms)
    project = make_project(" ".join(f"SubClassOf(:A some(:p{i}))" for i in arms), facts, db)
    star = ", ".join(f"p{i}(?x, ?y{i})" for i in arms)
    assert singles(project, f"q(?x) <- {star}") == {"a", "c"}
    assert answers(project, f"q() <- {star}, p0(b, ?z)") == set()


def test_the_paths_of_a_chain_are_not_multiplied_out(make_project, db):
    layers = " ".join(f":n{n}_{i} :r :n{n + 1}_{j} ." for n in range(30) for i in range(4) for j in range(4))
    project = make_project("", layers, db)
    assert singles(project, f"q(?x0) <- {path(30)}") == {f"n0_{i}" for i in range(4)}
    assert (answers(project, f"q() <- {path(30)}"), answers(project, f"q() <- {path(31)}")) == ({()}, set())


def test_of_many_existentials_only_the_strongest_get_a_witness(make_project):
    axioms = " ".join(f"SubClassOf(:A some(:r :C{n})) SubClassOf(:C{n} :C{n // 2})" for n in range(1, 1_000))
    project = make_project(axioms, ":a a :A .")
    assert project.status().size.witnesses == 500
    assert singles(project, "q(?x) <- r(?x, ?y), C7(?y), C3(?y)") == {"a"}
    assert singles(project, "q(?x) <- r(?x, ?y), C7(?y), C2(?y)") == set()
