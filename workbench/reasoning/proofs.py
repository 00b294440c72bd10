"""Why a claim holds in the chase, one inclusion at a time."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.vocabulary import THING
from workbench.reasoning.chase import Chase, Claim, Element, Link, Member
from workbench.reasoning.normal_form import Concept, Exists, Role, enough


class Proof(NamedTuple):
    """In DL-Lite each inference has one premise, so a proof is a chain, from a fact or from nothing."""

    claim: Claim
    axioms: Sequence[Axiom] = ()
    premise: "Proof | None" = None
    fact: Statement | None = None

    def steps(self) -> Iterator["Proof"]:
        """From the conclusion back."""
        step: Proof | None = self
        while step is not None:
            yield step
            step = step.premise


def prove(chase: Chase, claim: Claim) -> Proof:
    """A short one, for a claim that holds."""
    proofs = _of_member(chase, claim) if isinstance(claim, Member) else _of_link(chase, claim)
    return min(proofs, key=lambda proof: sum(1 for _ in proof.steps()))


def _of_member(chase: Chase, member: Member) -> Iterator[Proof]:
    (element, concept), hierarchy = member, chase.tbox.hierarchy
    if element.roles and concept in chase.tbox.form.demands_met.get(element.roles[-1], ()):
        yield Proof(member, (), _generated(chase, element))
        return
    if element.root is None and not element.roles:
        yield _raised(chase, Proof(Member(element, THING)), element, THING, concept)
        return
    for told in chase.abox.concepts(element.name) if element.name is not None else [Exists(element.roles[-1].inverse)]:
        if hierarchy.implies(told, concept):
            start = _generated(chase, element) if element.roles else _told(chase, element, told)
            if concept not in hierarchy.concepts.above(told):
                start, told = Proof(Member(element, THING), (), start), THING
            yield _raised(chase, start, element, told, concept)


def _told(chase: Chase, element: Element, concept: Concept) -> Proof:
    assert element.root is not None
    name, subject, object_ = fact = next(iter(chase.abox.stating(element.root, concept)))
    if object_ is None:
        return Proof(Member(element, concept), fact=fact)
    link = Link(Element(subject), Role(name), Element(object_))
    if isinstance(concept, Exists):
        return Proof(_turned(link) if concept.role.inverted else link, fact=fact)
    tested = _widened(chase, Proof(link, fact=fact), chase.tbox.form.value_tests[concept].role)
    return Proof(Member(element, concept), (), tested)


def _generated(chase: Chase, witness: Element) -> Proof:
    """The edge from the witness up to its parent."""
    role = witness.roles[-1]
    demand = prove(chase, Member(witness.parent, Exists(role)))
    link = Link(witness, role.inverse, witness.parent)
    return demand._replace(claim=link) if isinstance(demand.claim, Member) else Proof(link, (), demand)


def _raised(chase: Chase, proof: Proof, element: Element, start: Concept, concept: Concept) -> Proof:
    """For as long as it follows inclusions between roles, it keeps the far end."""
    hierarchy = chase.tbox.hierarchy
    for low, up in pairwise(hierarchy.concepts.chain(start, concept)):
        claim = proof.claim
        if (
            isinstance(claim, Link)
            and isinstance(up, Exists)
            and up.role in hierarchy.roles.parents.get(claim.role, ())
        ):
            claim = claim._replace(role=up.role)
        else:
            claim = Member(element, up)
        proof = Proof(claim, enough(hierarchy.concepts.parents[low][up]), proof)
    return proof


def _of_link(chase: Chase, link: Link) -> Iterator[Proof]:
    (near, role, far), hierarchy = link, chase.tbox.hierarchy
    for sub, fact in chase.told_edges(link):
        yield _widened(chase, Proof(Link(near, sub, far), fact=fact), role)
    if near == far:
        if role.name in hierarchy.reflexive and THING in chase.types(near):
            yield Proof(link, hierarchy.why_reflexive(role.name), prove(chase, Member(near, THING)))
    elif len(near.roles) > len(far.roles):
        yield _widened(chase, _generated(chase, near), role)
    elif far.roles:
        up = _generated(chase, far)
        assert isinstance(up.claim, Link)
        yield _widened(chase, up._replace(claim=_turned(up.claim)), role)


def _widened(chase: Chase, proof: Proof, role: Role) -> Proof:
    roles, link = chase.tbox.hierarchy.roles, proof.claim
    assert isinstance(link, Link)
    for low, up in pairwise(roles.chain(link.role, role)):
        proof = Proof(link._replace(role=up), enough(roles.parents[low][up]), proof)
    return proof


def _turned(link: Link) -> Link:
    return Link(link.far, link.role.inverse, link.near)
