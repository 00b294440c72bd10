"""Why a claim holds in the chase, one inclusion at a time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar, cast

from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.vocabulary import THING
from workbench.reasoning.chase import Chase, Claim, Element, Link, Member, claims_for, under_one_name
from workbench.reasoning.normal_form import Concept, Exists, Role, enough
from workbench.reasoning.witnesses import SOMETHING

_T = TypeVar("_T")


class Proof(NamedTuple):
    """In DL-Lite each inference has one premise, so a proof is a chain. A Horn rule joins `others` to it."""

    claim: Claim
    axioms: Sequence[Axiom] = ()
    premise: "Proof | None" = None
    fact: Statement | None = None
    others: tuple["Proof", ...] = ()

    def walk(self) -> Iterator["Proof"]:
        """The steps of all its chains, each once."""
        seen: set[int] = set()
        for start in (pending := [self]):  # grows while it is read
            for step in start.steps():
                if id(step) not in seen:
                    seen.add(id(step))
                    pending += step.others
                    yield step

    def steps(self) -> Iterator["Proof"]:
        """From the conclusion back."""
        step: Proof | None = self
        while step is not None:
            yield step
            step = step.premise


def prove(chase: Chase, claim: Claim) -> Proof:
    """A short one, for a claim that holds."""
    if (known := chase.proofs.get(claim)) is None:
        proofs = _of_member(chase, claim) if isinstance(claim, Member) else _of_link(chase, claim)
        known = chase.proofs[claim] = min(proofs, key=lambda proof: sum(1 for _ in proof.steps()))
    return cast(Proof, known)


def _joined(chase: Chase, claim: Claim, premises: Sequence[Claim], axioms: Iterable[Axiom]) -> Proof:
    proofs = [prove(chase, premise) for premise in premises]
    return Proof(claim, list(axioms), proofs[0] if proofs else None, None, tuple(proofs[1:]))


def _of_fact(chase: Chase, claim: Claim, fact: Statement) -> Proof:
    if not chase.rank(fact):
        return Proof(claim, fact=fact)
    first = next(iter(chase.inferences[fact]))
    return _joined(chase, claim, first.claims, first.axioms)


def _earliest(ranks: Mapping[_T, int]) -> list[_T]:
    """Any other might rest on what it is to prove."""
    lowest = min(ranks.values(), default=0)
    return [each for each, rank in ranks.items() if rank == lowest]


def _of_member(chase: Chase, member: Member) -> Iterator[Proof]:
    (element, concept), hierarchy = member, chase.tbox.hierarchy
    if element.roles and concept in chase.tbox.form.demands_met.get(element.roles[-1], ()):
        yield Proof(member, (), _generated(chase, element))
        return
    if (name := element.name) is not None:
        causes = (told for told in chase.abox.concepts(name) if hierarchy.implies(told, concept))
        ranks = {told: chase.rank(next(iter(chase.abox.stating(name, told)))) for told in causes}
        starts = [(told, _told(chase, element, told)) for told in _earliest(ranks)]
    else:
        starts = [_unnamed(chase, element, concept)]
    for told, start in starts:
        if concept not in hierarchy.concepts.above(told):
            start, told = Proof(Member(element, THING), (), start), THING
        yield _raised(chase, start, element, told, concept)


def _unnamed(chase: Chase, element: Element, concept: Concept) -> tuple[Concept, Proof]:
    """The first concept of a witness, or of anything, that implies this one."""
    hierarchy, role = chase.tbox.hierarchy, element.roles[-1] if element.roles else SOMETHING
    if hierarchy.implies(Exists(role.inverse), concept):
        return (
            (Exists(role.inverse), _generated(chase, element))
            if element.roles
            else (THING, Proof(Member(element, THING)))
        )
    reasons = chase.tbox.saturation.reasons(role)
    first = next(each for each in reasons if hierarchy.implies(each, concept))
    return first, _joined(chase, Member(element, first), claims_for(reasons[first], element), reasons[first].axioms)


def _told(chase: Chase, element: Element, concept: Concept) -> Proof:
    assert element.root is not None
    name, subject, object_ = fact = next(iter(chase.abox.stating(element.root, concept)))
    if object_ is None:
        return _of_fact(chase, Member(element, concept), fact)
    link = Link(Element(subject), Role(name), Element(object_))
    if isinstance(concept, Exists):
        return _of_fact(chase, _turned(link) if concept.role.inverted else link, fact)
    tested = _widened(chase, _of_fact(chase, link, fact), chase.tbox.form.value_tests[concept].role)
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
    stays = near == far and role.name in hierarchy.reflexive and THING in chase.types(near)
    for sub, fact in _earliest({edge: chase.rank(edge[1]) for edge in chase.told_edges(link)}):
        if not (stays and chase.rank(fact)):
            yield _widened(chase, _of_fact(chase, Link(near, sub, far), fact), role)
    if near == far:
        if stays:
            yield Proof(link, hierarchy.why_reflexive(role.name), prove(chase, Member(near, THING)))
    elif (parts := under_one_name(link))[1:]:
        yield _joined(chase, link, parts, ())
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
