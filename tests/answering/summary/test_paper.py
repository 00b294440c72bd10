"""The examples of Dolby et al. The figures are lost from our copy, so each is reconstructed from the prose."""

import pytest

from tests.support.summary_cases import found, new
from workbench import InconsistentError, Project

SUBJECTS = "DisjointClasses(:FineArts :Science :HumanitiesAndSocial :Engineering)"
Q_ND = "q(?x, ?y, ?z) <- LeisureStudent(?x), takesCourse(?x, ?y), Course(?y), isTaughtBy(?y, ?z), Lecturer(?z)"


def test_section_1_only_candidates_that_fit_the_role_atoms_are_tested(make_project):
    project = make_project(
        "SubClassOf(:A ObjectUnionOf(:C1 :C2)) SubClassOf(:C1 :C) SubClassOf(:C2 :C) SubClassOf(:B :A)"
        "DisjointClasses(:B :D) Declaration(ObjectProperty(:R)) Declaration(ObjectProperty(:S))",
        ":a a :A ; :R :b . :b a :D ; :S :c . :u a :B ; :R :v . :v :S :c . :w a :B .",
    )
    query = "q(?x, ?y, ?z) <- C(?x), R(?x, ?y), D(?y), S(?y, ?z)"
    assert found(project, query) == (["a b c"], ["a b c"])
    assert [project.query(each, "summary").summary.candidates for each in (query, "q(?x) <- C(?x)")] == [1, 3]


def test_section_2_a_clash_that_comes_of_the_summary_is_refined_away(make_project):
    project = make_project(
        "SubClassOf(:Course ObjectMaxCardinality(1 :isTaughtBy)) DisjointClasses(:Man :Woman)",
        ":c1 a :Course ; :isTaughtBy :m1 . :c2 a :Course ; :isTaughtBy :m2 . :c3 a :Course ; :isTaughtBy :w1 ."
        ":m1 a :Man . :m2 a :Man . :w1 a :Woman .",
    )
    run = project.summary()
    first, last = run.stages
    (courses,) = (node for node in first.nodes if node.classes == ("Course",))
    (justification,) = first.justifications
    assert (run.conflict, run.rounds, first.individuals, run.individuals, last.justifications) == (None, 1, 3, 4, ())
    assert (len(justification.edges), justification.is_precise, courses.size) == (2, False, 3)
    parts = {node.members for node in last.nodes if node.number in first.splits[courses.number]}
    assert parts == {("c1", "c2"), ("c3",)}


def test_figure_1_the_pairs_of_a_precise_justification_are_not_all_pairs(make_project):
    pattern = ":v{0} a :V ; :P :x{0}, :w{0} . :w{0} :R :y{0} ."
    project = make_project("SubClassOf(:V ObjectMaxCardinality(1 :P))", " ".join(map(pattern.format, (1, 2))))
    assert new(project, "q(?x, ?y) <- R(?x, ?y)") == ["x1 y1", "x2 y2"]
    assert project.query("q(?x, ?y) <- R(?x, ?y)", "summary").summary.candidates == 0  # DefnNamedMerge finds them


def test_figure_2_justifications_that_the_summary_masks(make_project):
    """In the summary one node has both edges. In the data the clash may also take two mergers."""
    axioms = "DisjointClasses(:C :D) SubClassOf(:V ObjectMaxCardinality(1 :P))"
    chain = ":v1 a :V ; :P :c, :m . :v2 a :V ; :P :m, :d . :c a :C ."
    assert new(make_project(axioms, chain), "q(?x) <- C(?x)") == ["d", "m"]
    with pytest.raises(InconsistentError) as error:
        make_project(axioms, f"{chain} :d a :D .").query("q(?x) <- C(?x)", "summary")
    assert all(part in str(error.value) for part in ("P(v2, m)", "D(d)", ".ttl, ", "C DisjointWith D", "P max 1"))


def test_figure_3a_a_neighbour_from_a_merger_of_named_individuals(make_project):
    facts = ":c a :C ; :Q :a, :d, :e . :d :R :b . :e :R :b . :d owl:differentFrom :e ."
    axioms = "SubClassOf(:C ObjectMaxCardinality(2 :Q))"
    assert new(make_project(axioms, facts), "q(?x, ?y) <- R(?x, ?y)") == ["a b"]
    assert new(make_project(axioms, facts.rpartition(":d owl")[0]), "q(?x, ?y) <- R(?x, ?y)") == []


@pytest.mark.parametrize(
    ("generator", "most", "expected"),
    [("some(:R)", 1, ["a b"]), ("ObjectMinCardinality(2 :R)", 2, ["a b"]), ("some(:R)", 2, [])],
)
def test_figure_3b_a_neighbour_from_a_merger_with_a_generated_node(make_project, generator, most, expected):
    axioms = f"SubClassOf(:A {generator}) SubClassOf(:A ObjectMaxCardinality({most} :Q)) SubObjectPropertyOf(:R :Q)"
    assert new(make_project(axioms, ":a a :A ; :Q :b . :c :Q :d ."), "q(?x, ?y) <- R(?x, ?y)") == expected


def test_figure_10_non_deterministic_mergers(make_project, db):
    """Only where the first three courses are disjoint must the fourth be one of them."""
    subjects = [("FineArts", "Science", "Engineering"), ("Science", "Science", "Engineering")] * 3
    facts = ""
    for n, own in enumerate(subjects):
        facts += f":ls{n} a :LeisureStudent ; :takesCourse :c{n}_3 . :c{n}_3 a :Course . :l{n} a :Lecturer .\n"
        for m, subject in enumerate(own):
            facts += f":ls{n} :takesCourse :c{n}_{m} . :c{n}_{m} a :Course, :{subject} ; :isTaughtBy :l{n} .\n"
    axioms = f"SubClassOf(:LeisureStudent ObjectMaxCardinality(3 :takesCourse)) {SUBJECTS}"
    rows, inferred = found(
        make_project(f"{axioms} FunctionalObjectProperty(:isTaughtBy)", facts, db), Q_ND, ground=True
    )
    assert (len(rows), inferred) == (21, ["ls0 c0_3 l0", "ls2 c2_3 l2", "ls4 c4_3 l4"])


def test_the_example_project():
    with Project.temporary(example="leisure") as project:
        assert new(project, "lecturers") == ["ana monday_class lena", "ben tuesday_class marco"]
        assert new(project, "with-credit") == ["monday_class", "tuesday_class", "wednesday_class"]
        (why,) = project.why("with-credit", "wednesday_class", strategy="summary").justifications
        assert (len(why.facts), len(why.axioms)) == (8, 5)
        assert "LeisureStudent(cleo)  (data/classes.csv, line 4)" in str(why)
