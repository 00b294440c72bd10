from dataclasses import replace
from itertools import permutations

import pytest

from workbench.errors import CancelledError
from workbench.formats.axioms import ontology_text, read_text_edit
from workbench.formats.owl.functional_writer import render
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.edits import Edit
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LABEL
from workbench.progress import Progress

EX = "http://ex.org/"
A, B, R = ex.Class(EX + "A"), ex.Class(EX + "B"), ex.ObjectProperty(EX + "r")
PLAIN = ax.SubClassOf(A, B)
ANNOTATED = replace(PLAIN, annotations=(ax.Annotation(ex.AnnotationProperty(LABEL), Literal("why")),))
RULE = ax.Uninterpreted("a rule", "Rule(\n  A(?x))", frozenset())
ONTOLOGY = Ontology((RULE, ANNOTATED, PLAIN, ax.ClassAssertion(A, EX + "ann"), *map(ax.Declaration, (R, B, A))))
NAMES = Names.of(ONTOLOGY)
TEXT = """\
# Classes

Class: A
A ⊑ B

Class: B

# Object properties

ObjectProperty: r

# Individuals

A(ann)

# Not OWL 2 axioms. They are kept, and cannot be edited here.

# Rule( A(?x))
"""


def read(text):
    return read_text_edit(ONTOLOGY, NAMES, "dl", text, Progress())


def rendered(axioms):
    return {render(axiom, NAMES) for axiom in axioms}


def test_the_text_is_grouped_whatever_the_order_of_the_file():
    for axioms in (ONTOLOGY.axioms, ONTOLOGY.axioms[::-1]):
        assert ontology_text(Ontology(axioms), NAMES, "dl", Progress()) == TEXT
    assert ontology_text(Ontology(), Names(), "dl", Progress()) == ""


@pytest.mark.parametrize(
    "text",
    [
        TEXT.replace("\n", " \r\n"),
        "\n".join(reversed(TEXT.split("\n"))),
        TEXT.replace("A ⊑ B", ":A  SubClassOf (B) # respelt"),
        TEXT.replace("# Rule( A(?x))", "# gone"),
        TEXT + "A <= B",
    ],
)
def test_what_says_the_same_is_no_edit(text):
    assert read(text) == (Edit(), [], [])


def test_a_deleted_line_takes_all_its_axioms():
    assert read(TEXT.replace("A ⊑ B", "# A ⊑ B")).edit == Edit(removed=(ANNOTATED, PLAIN))
    assert read("").edit.applied_to(ONTOLOGY).axioms == (RULE,)


def test_new_names_are_declared_once():
    result = read(TEXT + "C ⊑ ∃r.A\nClass: C\nD ⊑ C\nD(bob)")
    assert result.new == [ex.Class(EX + "C"), ex.Class(EX + "D")]
    assert [type(axiom) for axiom in result.edit.added].count(ax.Declaration) == 2
    assert len(result.edit.added) == 5


@pytest.mark.parametrize("telling", ["DataProperty: size", "size Range xsd:int", "ann size 3"])
def test_any_line_settles_a_kind_for_all(telling):
    for lines in permutations(["height Domain A", "height ⊑ size", telling]):
        result = read(TEXT + "\n".join(lines))
        assert not result.problems
        assert {"DataPropertyDomain(:height :A)", "SubDataPropertyOf(:height :size)"} <= rendered(result.edit.added)


def test_a_declaration_can_change_the_kind_of_a_name_that_no_kept_line_has():
    result = read(TEXT.replace("ObjectProperty: r", "r Domain A\nDataProperty: r"))
    assert rendered(result.edit.added) == {"Declaration(DataProperty(:r))", "DataPropertyDomain(:r :A)"}
    assert result.edit.removed == (ax.Declaration(R),)
    (problem,) = read(TEXT.replace("Class: B", "DataProperty: B")).problems
    assert "is a class" in problem.cause


def test_every_bad_line_is_a_problem():
    result = read("A ⊑ r\n\n  A ⊑\nClass: New\nObjectProperty: New\n" + TEXT)
    assert [(problem.line, problem.column) for problem in result.problems] == [(1, 5), (3, 6), (5, 17)]


def test_both_can_be_cancelled():
    progress = Progress()
    progress.cancel()
    with pytest.raises(CancelledError):
        ontology_text(ONTOLOGY, NAMES, "dl", progress)
    with pytest.raises(CancelledError):
        read_text_edit(ONTOLOGY, NAMES, "dl", TEXT, progress)
