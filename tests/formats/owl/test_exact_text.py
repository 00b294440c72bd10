"""The text that unsaved edits are recovered from."""

import zlib

import pytest
from hypothesis import HealthCheck, given, settings

from tests.formats.owl.strategies import axioms
from workbench.errors import InputError
from workbench.formats.owl import axioms_from_text, axioms_to_text


@settings(max_examples=60, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
@given(axioms)
def test_generated_axioms_come_back_exactly(generated):
    assert repr(axioms_from_text(axioms_to_text(generated))) == repr(generated)


def test_leftovers_come_back_whatever_the_line_ends(turtle):
    before = turtle(':A rdfs:subClassOf [ owl:onProperty "x"@en ] . [] a :A .').axioms
    assert axioms_from_text(axioms_to_text(iter(before)).replace("\n", "\r\n")) == before
    assert axioms_from_text(axioms_to_text([])) == ()


def test_any_cut_or_changed_letter_is_noticed(turtle):
    text = axioms_to_text(turtle(":a a :A, :B .").axioms).strip()
    for index in range(len(text)):
        for damaged in (text[:index], text[:index] + "~" + text[index + 1 :]):
            with pytest.raises(InputError, match="damaged"):
                axioms_from_text(damaged)


@pytest.mark.parametrize(
    "line",
    ['["eval","1"]', '["Class","urn:a"]', '["Declaration",["tuple"],"urn:a"]', '["Declaration"]', "[]", "[" * 5000],
    ids=range(6),
)
def test_only_well_typed_axioms_are_built(line):
    line += "\n"
    with pytest.raises(InputError, match="damaged"):
        axioms_from_text(f"winnow-axioms 1 1 {zlib.crc32(line.encode()):08x}\n{line}")
