"""The axioms of a traced clash, without those that it can do without."""

from dataclasses import replace

from workbench.logic.axioms import Axiom
from workbench.progress import Progress
from workbench.reasoning.tableau import Assertion, ConceptAssertion, Justification, RoleAssertion, Shin, Tableau
from workbench.reasoning.tableau.concepts import AND, AT_LEAST, ATOM, SOME


def least_axioms(shin: Shin, clash: Justification, progress: Progress) -> list[Axiom]:
    axioms = list(clash.axioms)
    for axiom in clash.axioms:
        fewer = Shin(rest := [each for each in axioms if each != axiom], progress)
        if Tableau(fewer, progress).add(_assertion(shin, fewer, each) for each in clash.assertions):
            axioms = rest
    return axioms


def _assertion(old: Shin, new: Shin, assertion: Assertion) -> Assertion:
    """Each `Shin` has its own numbers."""
    if isinstance(assertion, RoleAssertion):
        return replace(assertion, role=new.role(old.rbox.names[assertion.role]))
    if isinstance(assertion, ConceptAssertion):
        return replace(assertion, concept=_concept(old, new, assertion.concept))
    return assertion


def _concept(old: Shin, new: Shin, concept: int) -> int:
    own, kind = old.concepts, old.concepts.kind[concept]
    if kind == ATOM:
        return new.concepts.atom(own.name[concept])
    if kind == AND:
        return new.concepts.conjunction(_concept(old, new, part) for part in own.parts[concept])
    if kind not in (SOME, AT_LEAST):
        return _concept(old, new, concept ^ 1) ^ 1
    role = new.role(old.rbox.names[own.role[concept]])
    if kind == SOME:
        return new.concepts.some(role, _concept(old, new, own.parts[concept][0]))
    return new.concepts.at_least(own.number[concept], role)
