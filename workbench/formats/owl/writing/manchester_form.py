"""A frame is about a name, so an axiom about an inverse property is turned round. That keeps its meaning."""

from collections.abc import Callable
from dataclasses import replace

from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.swrl import rule_of

_PAIRS = (
    (ax.ObjectPropertyDomain, ax.ObjectPropertyRange),
    (ax.FunctionalObjectProperty, ax.InverseFunctionalObjectProperty),
)
_MIRRORED: dict[type, Callable[..., ax.Axiom]] = {
    **{pair[side]: pair[not side] for pair in _PAIRS for side in (False, True)},
    **{kind: kind for kind in (ax.ReflexiveObjectProperty, ax.IrreflexiveObjectProperty, ax.TransitiveObjectProperty)},
    **{kind: kind for kind in (ax.SymmetricObjectProperty, ax.AsymmetricObjectProperty)},
}


def manchester_form(axiom: ax.Axiom) -> ax.Axiom:
    match axiom:
        case ax.SubObjectPropertyOf(ex.ObjectPropertyChain(links), ex.ObjectInverseOf(sup)):
            return replace(axiom, sub=ex.ObjectPropertyChain(tuple(map(_inverse, reversed(links)))), sup=sup)
        case ax.SubObjectPropertyOf(ex.ObjectInverseOf(sub), sup):
            return replace(axiom, sub=sub, sup=_inverse(sup))
        case ax.InverseObjectProperties(ex.ObjectInverseOf(first), ex.ObjectInverseOf(second)):
            return replace(axiom, first=first, second=second)
        case ax.InverseObjectProperties(ex.ObjectInverseOf() as first, second):
            return replace(axiom, first=second, second=first)
        case swrl.DLSafeRule():
            return rule_of(tuple(map(_forward, axiom.body)), tuple(map(_forward, axiom.head)), axiom.annotations)
    if type(axiom) in _MIRRORED:
        role, *rest = axiom.parts()
        if isinstance(role, ex.ObjectInverseOf):
            return _MIRRORED[type(axiom)](role.property, *rest, annotations=axiom.annotations)
    return axiom


def _forward(atom: swrl.Atom) -> swrl.Atom:
    if isinstance(atom, swrl.ObjectPropertyAtom) and isinstance(atom.predicate, ex.ObjectInverseOf):
        return swrl.ObjectPropertyAtom(atom.predicate.property, atom.second, atom.first)
    return atom


def _inverse(role: ex.ObjectPropertyExpression) -> ex.ObjectPropertyExpression:
    return role.property if isinstance(role, ex.ObjectInverseOf) else ex.ObjectInverseOf(role)
