"""The unravelled model, unfolded as far as it is looked at. It is for a few terms; whole queries go to the database.

Every existential gets its witness here, needed or not. So whatever some of the facts entail has a match in this one
model that rests on those facts alone.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain, tee
from typing import NamedTuple, TypeAlias

from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Atom, QueryTerm, Variable, components, variables_of
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import SAME_AS, THING
from workbench.progress import Progress
from workbench.reasoning.abox import ABox
from workbench.reasoning.horn.saturation import Reason
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.tbox import TBox
from workbench.reasoning.witnesses import SOMETHING


class Element(NamedTuple):
    """A named term, or the witness that these roles lead down to from it."""

    root: Term | None
    roles: tuple[Role, ...] = ()

    @property
    def parent(self) -> "Element":
        return Element(self.root, self.roles[:-1])

    @property
    def name(self) -> Term | None:
        return None if self.roles else self.root


ANYTHING = Element(None)  # a domain is never empty


class Member(NamedTuple):
    element: Element
    concept: Concept


class Link(NamedTuple):
    near: Element
    role: Role
    far: Element


Claim: TypeAlias = Member | Link
Binding: TypeAlias = Mapping[Variable, Element]


class Finding(NamedTuple):
    """Claims that hold together: a match, or what some `axioms` rule out."""

    claims: tuple[Claim, ...]
    axioms: Sequence[Axiom] = ()
    apart: tuple[Term, ...] = ()  # two names that it takes for different things
    binding: Binding | None = None  # of a match


class Inference(NamedTuple):
    """One way in which a Horn rule or equality concludes a fact."""

    claims: tuple[Claim, ...]
    axioms: tuple[Axiom, ...]
    rank: int  # of the fact. Its first inference rests on facts of lower ranks, and told ones have 0


def claim_of(atom: Atom, binding: Binding) -> Claim:
    first, *rest = (binding[term] if isinstance(term, Variable) else Element(term) for term in atom.terms)
    return Link(first, Role(atom.predicate), rest[0]) if rest else Member(first, atom.predicate)


def under_one_name(claim: Claim) -> list[Claim]:
    """An edge to a witness that hangs from another name of the individual takes that the two names are one."""
    if isinstance(claim, Member) or claim.near.root == claim.far.root or not (claim.near.roles or claim.far.roles):
        return [claim]
    near, _, far = claim
    own, other = (near.parent, far) if near.roles else (far.parent, near)
    return [claim._replace(far=own) if near.roles else claim._replace(near=own), Link(own, Role(SAME_AS), other)]


def claims_for(reason: Reason, element: Element) -> list[Claim]:
    """What a conclusion about the element rests on."""
    if reason.role is None or reason.label is None:
        return [Member(element, concept) for concept in reason.premises]
    child = Element(element.root, (*element.roles, reason.role))
    return [Link(element, reason.label, child), *(Member(child, concept) for concept in reason.premises)]


class Chase:
    def __init__(
        self,
        tbox: TBox,
        abox: ABox,
        progress: Progress,
        starts: Sequence[Term] = (),
        inferences: Mapping[Statement, Collection[Inference]] | None = None,
    ) -> None:
        """A part of a query that has no constant is looked for at `starts`, and below them.

        The `abox` has all that Horn rules and equality conclude of named terms. `chase_of` sees to that.
        """
        self.inferences = inferences or {}
        self.proofs: dict[Claim, object] = {}  # those that `prove` has found
        self.tbox = tbox
        self.abox = abox
        self._progress = progress
        self.terms = list(starts)
        self.named = [Element(term) for term in starts]
        self._types: dict[Term | None, frozenset[Concept]] = {None: tbox.generation.types(SOMETHING)}

    def rank(self, fact: Statement) -> int:
        return next((inference.rank for inference in self.inferences.get(fact, ())), 0)

    def names(self, element: Element) -> list[Element]:
        """Itself, and the same individual under the other names that it has here."""
        facts = self.abox.edges(element.name, Role(SAME_AS)) if element.name is not None else ()
        return [
            element,
            *(Element(fact[2]) for fact in facts if fact[2] != element.name and not isinstance(fact[2], Literal)),
        ]

    def types(self, element: Element) -> frozenset[Concept]:
        if element.roles:
            return self.tbox.generation.types(element.roles[-1])
        if (term := element.root) not in self._types:
            assert term is not None
            concepts = self.abox.concepts(term)
            self._types[term] = self.tbox.hierarchy.closure(concepts) if concepts else frozenset()
        return self._types[term]

    def children(self, element: Element) -> list[Element]:
        roles = sorted(demand.role for demand in self.tbox.generation.demands & self.types(element))
        return [Element(element.root, (*element.roles, role)) for role in roles]

    def step(self, element: Element, role: Role) -> list[Element]:
        """Its neighbours along the role, the named ones first."""
        self._progress.check()
        ends = []
        if (name := element.name) is not None:
            for sub in sorted(self.tbox.hierarchy.roles.below(role)):
                ends += [Element(fact[1] if sub.inverted else fact[2]) for fact in self.abox.edges(name, sub)]
        ends += self._unnamed_step(element, role)
        return [end for end in dict.fromkeys(ends) if not isinstance((end if role.inverted else element).name, Literal)]

    def holds(self, claim: Claim) -> bool:
        if isinstance(claim, Member):
            return claim.concept in self.types(claim.element)
        near, role, far = claim
        if isinstance((far if role.inverted else near).name, Literal):
            return False
        return far in self._unnamed_step(near, role) or next(self.told_edges(claim), None) is not None

    def told_edges(self, link: Link) -> Iterator[tuple[Role, Statement]]:
        """Each fact that gives the link, with its role as seen from the near end."""
        if (near := link.near.name) is not None and (far := link.far.name) is not None:
            for sub in sorted(self.tbox.hierarchy.roles.below(link.role)):
                subject, object_ = (far, near) if sub.inverted else (near, far)
                yield from ((sub, fact) for fact in self.abox.edges(subject, Role(sub.name)) if fact[2] == object_)

    def supports(self, claim: Claim) -> frozenset[Statement] | None:
        """The facts of which any one gives a claim that holds. None if it takes no fact."""
        lowest = claim.element if isinstance(claim, Member) else max(claim.near, claim.far, key=_depth)
        if (root := lowest.root) is None:
            return None
        if lowest.roles:
            return self.supports(Member(Element(root), Exists(lowest.roles[0])))
        if isinstance(claim, Link):
            edges = frozenset(fact for _, fact in self.told_edges(claim))
            stays = claim.near == claim.far and claim.role.name in self.tbox.hierarchy.reflexive
            return edges.union(self.supports(Member(lowest, THING)) or ()) if stays else edges
        causes = (told for told in self.abox.concepts(root) if self.tbox.hierarchy.implies(told, claim.concept))
        return frozenset(fact for told in causes for fact in self.abox.stating(root, told))

    def matches(self, atoms: Sequence[Atom], binding: Binding) -> Iterator[Binding]:
        def is_open(term: QueryTerm) -> bool:
            return isinstance(term, Variable) and term not in binding

        rest = [atom for atom in atoms if any(map(is_open, atom.terms))]
        if all(self.holds(claim_of(atom, binding)) for atom in atoms if not any(map(is_open, atom.terms))):
            # Parts that share no open variable are searched apart, so that a failure in one repeats no other.
            searches = [tee(self._extensions(part, binding)) for part in components(rest, is_open)]
            if all(next(trial, None) is not None for trial, _ in searches):
                yield from _combined(binding, [found for _, found in searches])

    def _extensions(self, atoms: Sequence[Atom], binding: Binding) -> Iterator[Binding]:
        for atom in (atom for atom in atoms if not atom.is_class):
            for inverted, (near, far) in enumerate([atom.terms, atom.terms[::-1]]):
                start = binding.get(near) if isinstance(near, Variable) else Element(near)
                if start is not None and isinstance(far, Variable):
                    for end in self.step(start, Role(atom.predicate, bool(inverted))):
                        yield from self.matches([other for other in atoms if other != atom], {**binding, far: end})
                    return
        # Whichever variable is topmost in a match can be moved to a representative.
        for element in self.representatives:
            for variable in variables_of(atoms):
                yield from self.matches(atoms, {**binding, variable: element})

    @cached_property
    def representatives(self) -> list[Element]:
        """The starts, and one witness of each role: the trees below two of one role are alike."""
        elements, seen = [*self.named, ANYTHING], set[Role]()
        for element in elements:  # grows while it is read
            new = [child for child in self.children(element) if child.roles[-1] not in seen]
            seen.update(child.roles[-1] for child in new)
            elements += new
        return elements

    def _unnamed_step(self, element: Element, role: Role) -> list[Element]:
        hierarchy = self.tbox.hierarchy
        below = hierarchy.roles.below(role)
        stays = role.name in hierarchy.reflexive and THING in self.types(element)
        rises = bool(element.roles) and element.roles[-1].inverse in below
        down = (child for own in self.names(element) for child in self.children(own) if child.roles[-1] in below)
        return list(chain([element] * stays, self.names(element.parent) if rises else (), down))


def _depth(element: Element) -> int:
    return len(element.roles)


def _combined(binding: Binding, searches: Sequence[Iterator[Binding]]) -> Iterator[Binding]:
    """Their product, each read no further than it has to be."""
    if not searches:
        yield binding
        return
    rest = _combined(binding, searches[1:])
    for first in searches[0]:
        rest, others = tee(rest)
        yield from ({**first, **other} for other in others)
