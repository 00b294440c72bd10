"""The Horn rules and equality over a few facts in memory, with each way in which each fact is concluded."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from workbench.errors import UnfinishedError
from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.terms import Individual, Literal, Term
from workbench.logic.vocabulary import DIFFERENT_FROM, SAME_AS, THING
from workbench.progress import Progress
from workbench.reasoning.abox import ABox, Listed, holds_under_all_names, stated
from workbench.reasoning.chase import Chase, Claim, Element, Inference, Link, Member, claims_for, under_one_name
from workbench.reasoning.normal_form import Concept, Exists, Functionality, Key, Role
from workbench.reasoning.tbox import TBox
from workbench.reasoning.violations import breaches, sharing_an_end

MAX_DEPTH = 120  # of a proof, which is a tree that is read and shown recursively
_MAX_FACTS = 30_000


class TooLongError(UnfinishedError):
    def __init__(self) -> None:
        super().__init__("The Horn rules lead too far from these facts to follow them one by one.")


def chase_of(
    tbox: TBox,
    facts: Iterable[Statement],
    progress: Progress,
    unique_names: bool = True,
    others: ABox | None = None,
    starts: Sequence[Term] = (),
) -> Chase:
    """From some told facts, alone or on top of `others`, from which all has been concluded already."""
    abox = Listed(tbox, [*facts, *tbox.derived(nominal_facts)], others)
    merges = not unique_names and others is None and bool(tbox.form.constraints)
    if not (tbox.form.horn or merges or any(fact[0] == SAME_AS for fact in abox.facts)):
        return Chase(tbox, abox, progress, [*abox.terms, *starts])
    concluding = _Concluding(tbox, abox, others, progress, merges)
    while True:
        concluding.run()
        chase = Chase(tbox, abox, progress, [*abox.terms, *starts], concluding.inferences)
        if not (merges and concluding.merge_by_keys(chase)):
            return chase


def nominal_facts(tbox: TBox) -> list[Statement]:
    """Those that tell an individual that a rule names. They are a part of the rule, and no data."""
    named = tbox.form.nominals if tbox.form.horn else ()
    return [fact[:3] for fact in tbox.form.facts if fact[0] in named] if named else []


def claim_of_fact(fact: Statement) -> Claim:
    name, subject, object_ = fact
    return Member(Element(subject), name) if object_ is None else _link(subject, Role(name), object_)


def _link(near: Term, role: Role, far: Term) -> Link:
    return Link(Element(near), role, Element(far))


class _Concluding:
    def __init__(self, tbox: TBox, abox: Listed, others: ABox | None, progress: Progress, merges: bool) -> None:
        self._tbox, self._abox, self._others, self._progress = tbox, abox, others, progress
        self._hierarchy, self._triggers = tbox.hierarchy, tbox.triggers
        constraints = tbox.form.constraints if merges else ()
        self._functional = {each.role: each.axiom for each in constraints if isinstance(each, Functionality)}
        self.inferences: dict[Statement, dict[Inference, None]] = {}  # in the order of their first conclusion
        self._told = frozenset(abox.facts)
        self._pending = [(fact, True) for fact in abox.facts]
        self._seen = set(self._pending)
        self._depth = 0
        self._types: dict[Term, set[Concept]] = {}
        # By near end and role, each far end with whether it is a step: an edge that takes no transitivity.
        self._links: dict[tuple[Term, Role], dict[Term, bool]] = {}
        self._about: dict[Term, list[Statement]] = defaultdict(list)
        self._same: dict[Term, list[Individual]] = defaultdict(list)  # stated or forced, and not by way of a third

    def run(self) -> None:
        while self._pending:
            self._depth += 1
            if self._depth > MAX_DEPTH:
                raise TooLongError
            now, self._pending = self._pending, []
            for fact, is_step in now:
                self._progress.check()
                self._take(fact, is_step)

    def merge_by_keys(self, chase: Chase) -> bool:
        for key in (each for each in self._tbox.form.constraints if isinstance(each, Key)):
            terms = [each.root for each in chase.named if each.root is not None and key.keyed in chase.types(each)]
            keyed = [term for term in terms if isinstance(term, str) or not key.named_only]
            for one, other in sharing_an_end(chase, key, keyed):
                for found in breaches(chase, key, one, other):
                    claims = (part for claim in found.claims for part in under_one_name(claim))
                    self._conclude((SAME_AS, one, other), claims, found.axioms)
        return bool(self._pending)

    def _conclude(
        self,
        fact: tuple[str, Term, Term | None],
        claims: Iterable[Claim],
        axioms: Iterable[Axiom],
        is_step: bool = True,
    ) -> None:
        name, subject, object_ = fact
        assert not isinstance(subject, Literal)
        if (own := (name, subject, object_)) not in self._told and own not in self.inferences:
            if len(self.inferences) >= _MAX_FACTS:
                raise TooLongError
            self._abox.add(own)
        inference = Inference(tuple(claims), tuple(axioms), 0 if own in self._told else len(self.inferences) + 1)
        ways = self.inferences.setdefault(own, {})
        ways[inference._replace(rank=next(iter(ways), inference).rank)] = None
        if (own, is_step) not in self._seen and (own, True) not in self._seen:
            self._seen.add((own, is_step))
            self._pending.append((own, is_step))

    def _conclude_link(
        self, near: Term, role: Role, far: Term, claims: Iterable[Claim], axiom: Axiom, is_step: bool = True
    ) -> None:
        self._conclude((role.name, far, near) if role.inverted else (role.name, near, far), claims, [axiom], is_step)

    def _take(self, fact: Statement, is_step: bool) -> None:
        name, subject, object_ = fact
        if name == SAME_AS and object_ is not None and not isinstance(object_, Literal) and subject != object_:
            self._take_sameness(subject, object_, is_step)
        elif holds_under_all_names(name):
            for term in dict.fromkeys(filter(None, fact[1:])):
                self._about[term].append(fact)
                for other in self._same.get(term, ()):
                    self._respell(fact, term, other)
        own = list(stated(self._tbox, fact))
        for term, concept in own:
            known = self._types_of(term)
            known |= (new := self._hierarchy.closure([concept]) - known)
            for each in sorted(new, key=repr):
                self._take_member(term, each)
        if object_ is not None and len(own) == 2 and not isinstance(object_, Literal):
            for label in sorted(self._hierarchy.roles.above(Role(name))):
                self._take_link(subject, label, object_, is_step)

    def _take_sameness(self, one: Individual, other: Individual, is_step: bool) -> None:
        same = _link(one, Role(SAME_AS), other)
        self._conclude((SAME_AS, other, one), [same], (), is_step)
        self._about[other].append((SAME_AS, one, other))
        for third in self._same.get(other, ()):
            self._respell((SAME_AS, one, other), other, third)
        if is_step:
            self._same[one].append(other)
            for fact in list(self._about[one]):
                self._respell(fact, one, other)
        self._conclude((THING, one, None), [same], ())
        for name in sorted(self._hierarchy.reflexive):
            self._conclude((name, one, other), [same], self._hierarchy.why_reflexive(name))
        for members, origins in self._tbox.form.different.items():
            if one in members and other in members:
                self._conclude((DIFFERENT_FROM, one, other), (), origins[:1])

    def _respell(self, fact: Statement, old: Term, new: Individual) -> None:
        (name, subject, object_), claims = fact, (claim_of_fact(fact), _link(old, Role(SAME_AS), new))
        if subject == old and name != SAME_AS:
            self._conclude((name, new, object_), claims, ())
        if object_ == old and (name != SAME_AS or subject != new):
            self._conclude((name, subject, new), claims, (), is_step=name != SAME_AS)

    def _types_of(self, term: Term) -> set[Concept]:
        if term not in self._types:
            given = self._others.concepts(term) if self._others else ()
            self._types[term] = set(self._hierarchy.closure(given) if given else ())
        return self._types[term]

    def _neighbours(self, term: Term, role: Role) -> dict[Term, bool]:
        if (term, role) not in self._links:
            below = sorted(self._hierarchy.roles.below(role)) if self._others else ()
            ends = (fact[1 if sub.inverted else 2] for sub in below for fact in self._others.edges(term, sub))  # type: ignore[union-attr]
            self._links[term, role] = {end: True for end in ends if end is not None and not isinstance(end, Literal)}
        return self._links[term, role]

    def _take_member(self, term: Individual, concept: Concept) -> None:
        triggers, element = self._triggers, Element(term)
        member, others = Member(element, concept), triggers.conjunctions.get(concept, {})
        for other in sorted(others.keys() & self._types[term], key=repr):
            for head, axiom in others[other].items():
                self._conclude((head, term, None), sorted([member, Member(element, other)], key=repr), [axiom])
        for role, head, axioms, _ in triggers.handings(concept):
            if role is None:
                self._conclude((head, term, None), [member], axioms)
            else:
                for near in self._neighbours(term, role.inverse):
                    self._conclude((head, near, None), [_link(near, role, term), member], axioms)
        if isinstance(concept, Exists) and self._tbox.form.horn:
            for head, reason in self._tbox.saturation.gives(concept.role).items():
                self._conclude((head, term, None), claims_for(reason, element), reason.axioms)
        for role, value, axiom in triggers.valuings.get(concept, ()):
            self._conclude_link(term, role, term if value is None else value, [member], axiom)
        for name in sorted(self._hierarchy.reflexive) if concept == THING else ():
            self._take_link(term, Role(name), term, is_step=True)

    def _take_link(self, subject: Term, label: Role, object_: Term, is_step: bool) -> None:
        ways = [(subject, label, object_), (object_, label.inverse, subject)]
        if self._neighbours(subject, label).get(object_) in (True, is_step):
            return
        for near, role, far in ways:
            self._neighbours(near, role)[far] = is_step
        for near, role, far in ways:
            link = _link(near, role, far)
            for concept in sorted(self._types_of(far), key=repr):
                for handing in (each for each in self._triggers.handings(concept) if each.role == role):
                    self._conclude((handing.head, near, None), [link, Member(link.far, concept)], handing.axioms)
            for (own, head), origins in self._tbox.form.horn.loops.items() if near == far else ():
                if own == role:
                    self._conclude((head, near, None), [link], origins[:1])
            for other in self._neighbours(near, role) if role in self._functional else ():
                if other != far:
                    self._conclude((SAME_AS, other, far), [_link(near, role, other), link], [self._functional[role]])
            self._follow_chains(near, role, far, is_step)

    def _follow_chains(self, near: Term, role: Role, far: Term, is_step: bool) -> None:
        for (steps, head), origins in self._tbox.form.horn.chains.items():
            is_transitivity = steps == (head, head)
            for place in (place for place, step in enumerate(steps) if step == role):
                if is_transitivity and place == 0 and not is_step:
                    continue
                back = [step.inverse for step in reversed(steps[:place])]
                for before, after in product(
                    self._walks(near, back, is_transitivity), self._walks(far, steps[place + 1 :])
                ):
                    terms = [*reversed(before), *after]
                    claims = map(_link, terms, steps, terms[1:])
                    self._conclude_link(terms[0], head, terms[-1], claims, origins[0], not is_transitivity)

    def _walks(self, start: Term, roles: Sequence[Role], steps_only: bool = False) -> Iterator[list[Term]]:
        if not roles:
            yield [start]
        for end, is_step in list(self._neighbours(start, roles[0]).items()) if roles else ():
            if is_step or not steps_only:
                yield from ([start, *rest] for rest in self._walks(end, roles[1:]))
