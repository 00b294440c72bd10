"""Axioms, expressions and names as the user would type them."""

from dataclasses import replace

from workbench.errors import InputError
from workbench.formats.axioms.lexicon import EVERYTHING, INDIVIDUALS, SCHEMA
from workbench.formats.axioms.parse import read_axiom
from workbench.formats.axioms.spelling import Speller
from workbench.formats.axioms.writer import Notation, Writer
from workbench.logic.axioms import Axiom, Uninterpreted
from workbench.logic.expressions import Construct
from workbench.logic.names import Names


def show_axiom(axiom: Axiom, names: Names, notation: Notation, labels: bool = False) -> str:
    """One line that `parse_axiom` reads back as the axiom without its annotations."""
    if isinstance(axiom, Uninterpreted):
        return " ".join(axiom.text.split())
    writer = Writer(names, notation, labels)
    text = writer.axiom(axiom)
    if not writer.unclear or _reads_as(text, axiom, names):
        return text
    # A pun, or a name that `names` lacks. Manchester's keywords may settle it, or else one marker, or else all.
    unclear = list(writer.unclear)
    for marked in ([], unclear[:1]):
        if _reads_as(text := Writer(names, "manchester", labels, marked).axiom(axiom), axiom, names):
            return text
    return Writer(names, "manchester", labels, unclear).axiom(axiom)


def show_expression(expression: Construct, names: Names, notation: Notation) -> str:
    """A class expression, a data range, a property or a chain."""
    return Writer(names, notation, labels=False).expression(expression)


def show_name(iri: str, names: Names, labels: bool = False) -> str:
    """The label if asked for, else the local name; with a prefix, or in full, where that would be ambiguous."""
    speller = names.derived(Speller)
    kinds = speller.lexicon.kinds.get(iri)
    return speller.name(iri, EVERYTHING if not kinds else INDIVIDUALS if kinds == INDIVIDUALS else SCHEMA, labels)


def _reads_as(text: str, axiom: Axiom, names: Names) -> bool:
    try:
        return read_axiom(text, names)[0] == replace(axiom, annotations=())
    except InputError:
        return False
