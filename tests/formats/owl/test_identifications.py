"""Identification assertions: typed, shown, refactored, and kept in files as OWL."""

import pytest

from workbench.errors import InputError
from workbench.formats.axioms import parse_axiom, show_axiom
from workbench.formats.owl import EXPORT_SYNTAXES, exported_bytes, read_ontology
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.refactorings import delete, iris_in, rename
from workbench.logic.terms import Literal
from workbench.progress import Progress

E = "http://ex.org/"
LEAGUE, YEAR = ex.Class(E + "League"), ex.DataProperty(E + "year")
HOME = ax.IdentifyingPath((ex.ObjectProperty(E + "homeTeam"),))
MATCH = ax.Identification(
    ex.Class(E + "Match"), (HOME, ax.IdentifyingPath((ex.ObjectProperty(E + "playedIn"), LEAGUE, YEAR)))
)
NAMES = Names.of(Ontology((MATCH,), prefixes={"": E}))


@pytest.mark.parametrize(
    ("notation", "text"),
    [
        ("manchester", "Match IdentifiedBy homeTeam, playedIn o League? o year"),
        ("dl", "(id Match homeTeam, playedIn ∘ League? ∘ year)"),
    ],
)
def test_typed_and_shown(notation, text):
    assert parse_axiom(text, NAMES).axiom == MATCH
    assert show_axiom(MATCH, NAMES, notation) == text


def test_a_property_may_be_called_id():
    assert isinstance(parse_axiom("(id some Match) SubClassOf League", NAMES).axiom, ax.SubClassOf)


@pytest.mark.parametrize(
    ("paths", "cause"), [("playedIn o League", 'needs a "\\?"'), ("year o playedIn", "last step"), ("", "ends here")]
)
def test_a_faulty_path(paths, cause):
    with pytest.raises(InputError, match=cause):
        parse_axiom(f"Match IdentifiedBy {paths}", NAMES)


@pytest.mark.parametrize("suffix", [each.suffix for each in EXPORT_SYNTAXES])
def test_every_syntax_keeps_it(tmp_path, suffix):
    note = ax.Annotation(ex.AnnotationProperty(E + "note"), Literal("x"))
    both = {MATCH, ax.Identification(MATCH.keyed, (HOME,), annotations=(note,))}
    (path := tmp_path / f"o{suffix}").write_bytes(exported_bytes(Ontology(tuple(both)), path, Progress()))
    axioms = read_ontology(path).axioms
    assert {axiom for axiom in axioms if not isinstance(axiom, ax.Declaration)} == both
    assert not any(ax.IDENTIFIED_BY in iris_in(axiom) for axiom in axioms)


def stored(paths):
    return f'SubClassOf(Annotation(<urn:winnow:identifiedBy> "{paths}") :Match owl:Thing)'


def test_the_stored_form(functional, shown, tmp_path):
    line = stored(f"<{E}homeTeam>, <{E}playedIn> o <{E}League>? o (DataProperty: <{E}year>)")
    ontology = functional(line)
    assert ontology.axioms == (MATCH,)
    assert line in exported_bytes(ontology, tmp_path / "o.ofn", Progress()).decode().splitlines()
    assert shown(ontology) == ["Identification(:Match :homeTeam, :playedIn o :League? o :year)"]


def test_a_declaration_tells_the_kind_of_a_step(functional):
    ontology = functional("Declaration(DataProperty(:year))" + stored(f"<{E}year>"))
    assert ontology.axioms[1].paths == (ax.IdentifyingPath((YEAR,)),)


@pytest.mark.parametrize("paths", ["", "homeTeam", ":homeTeam", "<urn:a> o", "<urn:a> <urn:b>", "{a}?"])
def test_paths_that_cannot_be_read_stay_an_annotation(functional, paths):
    (axiom,) = functional(stored(paths)).axioms
    assert (type(axiom), axiom.annotations[0].value) == (ax.SubClassOf, Literal(paths))


def test_renaming_and_deleting_reach_inside():
    (renamed,) = rename([MATCH], LEAGUE, E + "Cup", keep_old=False).added
    assert renamed.paths[1].steps[1] == ex.Class(E + "Cup")
    assert {LEAGUE.iri, YEAR.iri} <= set(iris_in(MATCH))
    edit = delete([MATCH], YEAR)
    assert (edit.added, edit.removed) == ((), (MATCH,))
