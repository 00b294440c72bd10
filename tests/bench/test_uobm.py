"""UOBM against Konclude: two departments, or with WINNOW_THOROUGH=1 all twenty. The times are not judged."""

import pytest

from tests.support.sampling import IS_THOROUGH
from tests.support.shared import CORPUS, needs, needs_shared
from tests.support.texts import ontology_text
from workbench import InputError
from workbench.bench.peers import konclude, uobm
from workbench.bench.peers.uobm_files import without_nominals, write_files
from workbench.formats.owl import read_ontology


@needs_shared
@needs(konclude)
def test_the_answers_are_konclude_s_on_one_copy_and_on_two(tmp_path, capsys):
    files = write_files(CORPUS / "uobm", tmp_path, 2, None if IS_THOROUGH else 2)
    comparison = uobm.compare(files, "sqlite", 1, 600)
    assert [str(each) for each in comparison.agreements.values()] == ["yes"] * 28
    one, two = comparison.one, comparison.many
    assert not any(each.caveats for side in (one, two) for each in side.figures.values())
    assert one.figures["q14"].new == 250  # a woman college's students are no men, so they are women
    assert len(two.answers["q11"]) == 2 * len(one.answers["q11"]) > 0  # the copies share their hobbies
    assert len(two.answers["q3"]) == len(one.answers["q3"]) == 666
    right, wrong = one.answers["q11"], [("http://www.University0.edu",)]
    assert [uobm.are_entailed(files, "q11", rows, 600) for rows in (right[:5], right[:4] + wrong)] == [True, False]
    comparison.print()
    out = capsys.readouterr().out
    assert "| q14 |" in out and "times Konclude's total" in out and "On 2 copies it takes" in out


def test_each_nominal_becomes_one_fresh_class(tmp_path):
    def read(axioms):
        (file := tmp_path / "o.ofn").write_text(ontology_text(axioms), encoding="utf-8")
        return read_ontology(file)

    a, b = "<urn:winnow:nominal:0>", "<urn:winnow:nominal:1>"
    before = read("SubClassOf(:A ObjectComplementOf(ObjectHasValue(:r :a))) SubClassOf(:B ObjectOneOf(:a :b))")
    expected = read(
        f"SubClassOf(:A ObjectComplementOf(ObjectSomeValuesFrom(:r {a}))) SubClassOf(:B ObjectUnionOf({a} {b})) "
        f"Declaration(Class({a})) ClassAssertion({a} :a) Declaration(Class({b})) ClassAssertion({b} :b)"
    )
    after, count = without_nominals(before)
    assert (set(after.axioms), count) == (set(expected.axioms), 2)


def test_a_folder_that_is_not_the_corpus_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"It needs pagoda/univ-bench-dl\.owl"):
        write_files(tmp_path, tmp_path, 1)
