"""Under which entity the text view lists each axiom."""

from workbench.formats.axioms.keywords import Kind
from workbench.formats.axioms.lexicon import Lexicon
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex

HEADINGS: dict[Kind | None, str] = {
    ex.Class: "Classes",
    ex.ObjectProperty: "Object properties",
    ex.DataProperty: "Data properties",
    ex.AnnotationProperty: "Annotation properties",
    ex.Datatype: "Datatypes",
    ex.NamedIndividual: "Individuals",
    None: "Other axioms",
}

_FACTS = (
    ax.ObjectPropertyAssertion,
    ax.DataPropertyAssertion,
    ax.NegativeObjectPropertyAssertion,
    ax.NegativeDataPropertyAssertion,
)
_RANKS: dict[type, int] = {
    ax.Declaration: 0,
    ax.AnnotationAssertion: 1,
    ax.EquivalentClasses: 2,
    ax.SubClassOf: 3,
    ax.SubObjectPropertyOf: 3,
    ax.SubDataPropertyOf: 3,
    ax.ClassAssertion: 3,
    ax.ObjectPropertyDomain: 4,
    ax.DataPropertyDomain: 4,
    ax.ObjectPropertyRange: 5,
    ax.DataPropertyRange: 5,
}


def rank(axiom: ax.Axiom) -> int:
    """Its place among the axioms of one entity."""
    return _RANKS.get(type(axiom), len(_RANKS))


def topic(axiom: ax.Axiom, lexicon: Lexicon) -> ex.Entity | None:
    """The entity that the axiom is about, if there is one."""
    if isinstance(axiom, ax.AnnotationAssertion):
        subject = axiom.subject
        return lexicon.kinds[subject][0](subject) if isinstance(subject, str) and subject in lexicon.kinds else None
    first = _first_part(axiom)
    if isinstance(first, ex.ObjectInverseOf):
        return first.property
    if isinstance(first, ex.ObjectSomeValuesFrom | ex.DataSomeValuesFrom):  # ∃r ⊑ A is a domain
        return next(first.property.entities())
    if isinstance(first, str):
        return ex.NamedIndividual(first)
    return first if isinstance(first, ex.Entity) else None


def _first_part(axiom: ax.Axiom) -> object:
    if isinstance(axiom, _FACTS):
        return axiom.subject
    if isinstance(axiom, ax.ClassAssertion):
        return axiom.individual
    if isinstance(axiom, ax.SubObjectPropertyOf) and isinstance(axiom.sub, ex.ObjectPropertyChain):
        return axiom.sup
    first = next(axiom.parts())
    return next(iter(first), None) if type(first) is tuple else first
