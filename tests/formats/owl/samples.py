"""Ontologies that several tests use, and a way to compare them with what other tools made of them."""

import re
from dataclasses import fields
from pathlib import Path

from workbench.logic import axioms as ax
from workbench.logic.expressions import Construct
from workbench.logic.terms import BlankNode

_FOLDER = Path(__file__).parent
OBO = _FOLDER / "sample.obo"
RULES = (_FOLDER / "rules.txt").read_text(encoding="utf-8")
# Each in Turtle, and in functional syntax.
CASES = [each.split("\n=>\n") for each in (_FOLDER / "constructs.txt").read_text("utf-8").strip().split("\n\n")[1:]]

_SETS = ("operands", "individuals", "values", "restrictions", "annotations", "object_properties", "data_properties")


def every_construct():
    """What stands inside `Ontology(...)`, in OWL 2 DL: each case has names of its own, and no property two kinds."""
    texts = [text for _, text in CASES if not {"ObjectPropertyDomain(:p", "DataPropertyDomain(:p"} <= set(text.split())]
    apart = [re.sub(r"([ (_]):", rf"\1:c{number}", text) for number, text in enumerate(texts)]
    subjects = re.findall(r"AnnotationAssertion\(\S+ (:\w+)", "\n".join(apart))
    return "\n".join([*apart, *(f"Declaration(NamedIndividual({name}))" for name in subjects), RULES])


def unordered(part):
    """Equal for equal axioms, whatever the order of their sets and the labels of their blank nodes."""
    if isinstance(part, BlankNode):
        return BlankNode
    if type(part) is tuple:
        return tuple(map(unordered, part))
    if isinstance(part, ax.InverseObjectProperties):
        return type(part), frozenset(part.parts()), frozenset(map(unordered, part.annotations))
    if not isinstance(part, Construct):
        return part
    values = {field.name: getattr(part, field.name) for field in fields(part)}
    return type(part), *(frozenset(map(unordered, v)) if k in _SETS else unordered(v) for k, v in values.items())


def lacking(ontology, other):
    """The axioms of `ontology` that `other` does not have, apart from plain declarations."""
    present = set(map(unordered, other.axioms))
    found = (axiom for axiom in ontology.axioms if unordered(axiom) not in present)
    return [axiom for axiom in found if axiom.annotations or not isinstance(axiom, ax.Declaration)]
