"""The steps that a grounding's TBox atoms and inequalities add to a justification."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import cast

from workbench.answering.explaining.steps import AxiomText, Justification, Step
from workbench.answering.reading import Reading
from workbench.logic import askable
from workbench.logic.algebra import Triple
from workbench.logic.axioms import Axiom
from workbench.logic.diagrams import Diagram
from workbench.logic.terms import Term
from workbench.logic.vocabulary import SAME_AS
from workbench.reasoning.justifications import why_included
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.tbox import TBox


def with_tbox_steps(
    reading: Reading,
    found: Justification | None,
    conclusion: str,
    triples: Sequence[Triple],
    sameness: Callable[[Reading, Term, Term], Justification | None],
) -> Justification:
    found = found or Justification((), (), Step(conclusion), Diagram((), ()))
    steps = []
    for triple in triples:
        ends = cast(tuple[Term, Term], (triple.subject, triple.object))
        if triple.predicate == SAME_AS and (same := sameness(reading, *ends)):
            found = replace(
                found, facts=tuple(dict.fromkeys(found.facts + same.facts)), axioms=found.axioms + same.axioms
            )
            steps.append(same.proof)
            continue
        axioms = dict.fromkeys(_behind(reading.model.tbox, str(triple.subject), triple.predicate, str(triple.object)))
        texts = tuple(AxiomText.of(axiom, reading.names) for axiom in axioms)
        steps.append(Step(reading.state.wording.condition(triple), texts))
    proof = found.proof if found.proof.text == conclusion else Step(conclusion, (), (found.proof,))
    every = dict.fromkeys((*found.axioms, *(axiom for step in steps for axiom in step.axioms)))
    return replace(found, axioms=tuple(every), proof=replace(proof, premises=(*proof.premises, *steps)))


def _behind(tbox: TBox, left: str, predicate: object, right: str) -> Iterator[Axiom]:
    one, other = Role(left), Role(right, inverted=predicate == askable.INVERSE_OF)
    match predicate:
        case askable.SUBCLASS_OF | askable.EQUIVALENT_CLASS:
            yield from _included(tbox, left, right)
            yield from _included(tbox, right, left) if predicate == askable.EQUIVALENT_CLASS else ()
        case askable.DOMAIN | askable.RANGE:
            yield from _included(tbox, Exists(Role(left, inverted=predicate == askable.RANGE)), right)
        case askable.SUBPROPERTY_OF | askable.EQUIVALENT_PROPERTY | askable.INVERSE_OF:
            yield from _role_included(tbox, one, other)
            yield from _role_included(tbox, other, one) if predicate != askable.SUBPROPERTY_OF else ()
        case askable.DISJOINT_WITH:
            yield from (axiom for _, why in islice(tbox.clashes.among_concepts([left, right]), 1) for axiom in why)
        case askable.PROPERTY_DISJOINT_WITH:
            ends = ((one, other), (one.inverse, other.inverse))
            clashes = [why for roles in ends for *_, why in tbox.clashes.among_roles(roles)]
            clashes += [why for roles in ends for _, why in tbox.clashes.among_concepts([*map(Exists, roles)])]
            yield from min(clashes, key=len, default=())


def _included(tbox: TBox, sub: Concept, sup: Concept) -> list[Axiom]:
    if tbox.hierarchy.implies(sub, sup):
        return tbox.hierarchy.why(sub, sup)
    return _empty(tbox, sub) or why_included(tbox, sub, sup)


def _role_included(tbox: TBox, sub: Role, sup: Role) -> list[Axiom]:
    roles = tbox.hierarchy.roles
    return roles.why(sub, sup) if sup in roles.above(sub) else _empty(tbox, Exists(sub))


def _empty(tbox: TBox, concept: Concept) -> list[Axiom]:
    return tbox.clashes.why_unsatisfiable(concept) if tbox.clashes.is_unsatisfiable(concept) else []
