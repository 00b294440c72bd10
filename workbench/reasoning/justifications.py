"""Minimal sets of the user's axioms and told facts from which something follows.

A proof says which of them to start from. Each is then left out in turn, and the rest normalised and chased afresh, so
nothing is taken on trust from the normal form. Further ones are found by leaving out some part of each earlier one.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from workbench.logic.axioms import Axiom, DatatypeDefinition
from workbench.logic.fact_edits import Statement
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import NOTHING, SAME_AS, THING
from workbench.progress import Progress
from workbench.reasoning.abox import stated
from workbench.reasoning.chase import Chase, Element, Finding, Member
from workbench.reasoning.horn.concluding import chase_of
from workbench.reasoning.normal_form import Concept, Exists, Role, name_of
from workbench.reasoning.proofs import Proof, prove
from workbench.reasoning.sat import sat_solver
from workbench.reasoning.tbox import TBox
from workbench.reasoning.violations import violations

Goal: TypeAlias = Callable[[Chase], Finding | None]
_Part: TypeAlias = Axiom | Statement

_MAX_FAILURES = 200  # in a row


class Grounds(NamedTuple):
    facts: list[Statement]
    axioms: list[Axiom]
    shown: Finding
    proofs: list[Proof]  # one for each claim
    tbox: TBox  # of just these axioms

    @property
    def parts(self) -> list[_Part]:
        return [*self.facts, *self.axioms]


def why_unsatisfiable(tbox: TBox, name: str) -> list[Axiom]:
    return (
        tbox.clashes.why_unsatisfiable(name)
        if tbox.clashes.is_unsatisfiable(name)
        else why_included(tbox, name, NOTHING)
    )


def why_included(tbox: TBox, sub: Concept, sup: Concept) -> list[Axiom]:
    """By the Horn rules too. There is none if it does not follow."""
    one, other = BlankNode("x"), BlankNode("y")
    member = Member(Element(other if isinstance(sub, Exists) and sub.role.inverted else one), sup)

    def goal(chase: Chase) -> Finding | None:
        return Finding((member,)) if chase.holds(member) else next(violations(chase, chase.terms, False), None)

    supposed = [(name_of(sub), one, other if isinstance(sub, Exists) else None)]
    found = next(iter(Justifier(tbox, goal, Progress(), supposed=supposed)), None)
    return found.axioms if found else []


class Justifier:
    def __init__(
        self,
        tbox: TBox,
        goal: Goal,
        progress: Progress,
        facts: Iterable[Statement] = (),
        asserted: Mapping[Axiom, Collection[Statement]] | None = None,
        supposed: Sequence[Statement] = (),
        unique_names: bool = True,
    ) -> None:
        """`asserted` are the ontology's own facts that may matter. The `supposed` ones are never left out."""
        self._tbox = tbox
        self._goal = goal
        self._progress = progress
        self._facts = list(facts)
        self._asserted = asserted or {}
        self._supposed = supposed
        self._unique_names = unique_names
        self._all = [*supposed, *self._facts, *(fact for own in self._asserted.values() for fact in own)]
        self.is_exhausted = False  # whether the iteration has given all that there are

    def __iter__(self) -> Iterator[Grounds]:
        if (first := self._first()) is None:
            self.is_exhausted = True
            return
        yield first
        everything, failures = self._everything(), 0
        numbers: dict[_Part, int] = {}
        known: list[set[int]] = []
        with sat_solver() as solver:
            found: Grounds | None = first
            while failures < _MAX_FAILURES:
                if found is not None:
                    known.append({numbers.setdefault(part, len(numbers) + 1) for part in found.parts})
                    solver.add_clause([-number for number in known[-1]])
                if not solver.solve():
                    self.is_exhausted = True
                    return
                out = {-literal for literal in solver.get_model() if literal < 0}
                for number in sorted(out):
                    out -= {number} if all(not each.isdisjoint(out - {number}) for each in known) else set()
                if (found := self._among([part for part in everything if numbers.get(part) not in out])) is None:
                    solver.add_clause(sorted(out))
                    failures += 1
                else:
                    failures = 0
                    yield found

    def _first(self) -> Grounds | None:
        """From the whole normal form, which is there already."""
        chase = self._chase(self._tbox, self._all)
        if (shown := self._goal(chase)) is None:
            return None
        used = self._used(shown, [prove(chase, claim) for claim in shown.claims], self._asserted)
        return self._among(used) or self._among(self._everything())

    def _among(self, parts: Sequence[_Part]) -> Grounds | None:
        if (best := self._tried(parts)) is None:
            return None
        used = self._used(best.shown, best.proofs, best.tbox.form.assertions())
        best = (len(used) < len(parts) and self._tried(used)) or best
        for part in best.parts:
            best = self._tried([other for other in best.parts if other != part]) or best
        return best

    def _tried(self, parts: Sequence[_Part]) -> Grounds | None:
        self._progress.check()
        axioms = [part for part in parts if isinstance(part, Axiom)]
        facts, tbox = [part for part in parts if not isinstance(part, Axiom)], self._tbox.restricted(axioms)
        chase = self._chase(tbox, [*self._supposed, *facts, *(fact[:3] for fact in tbox.form.facts)])
        if (shown := self._goal(chase)) is None:
            return None
        return Grounds(facts, axioms, shown, [prove(chase, claim) for claim in shown.claims], tbox)

    def _chase(self, tbox: TBox, facts: Iterable[Statement]) -> Chase:
        return chase_of(tbox, facts, self._progress, self._unique_names)

    def _used(
        self, shown: Finding, proofs: Sequence[Proof], asserted: Mapping[Axiom, Collection[Statement]]
    ) -> list[_Part]:
        steps = [step for proof in proofs for step in list(proof.walk())[::-1]]
        facts = dict.fromkeys(step.fact for step in steps if step.fact)
        parts: list[_Part] = [fact for fact in facts if fact in self._facts]
        parts += [axiom for axiom, own in asserted.items() if not facts.keys().isdisjoint(own)]
        return list(dict.fromkeys([*parts, *(axiom for step in steps for axiom in step.axioms), *shown.axioms]))

    def _everything(self) -> list[_Part]:
        return [*self._facts, *self._module()]

    def _module(self) -> list[Axiom]:
        """The axioms that anything can follow by from these facts."""
        form, parents = self._tbox.form, self._tbox.hierarchy.concepts.parents
        reached: dict[Concept, None] = {THING: None}
        reached |= dict.fromkeys(concept for fact in self._all for _, concept in stated(self._tbox, fact))
        reached |= dict.fromkeys(Exists(Role(fact[0])) for fact in self._all if fact[2] is not None)
        reached |= dict.fromkeys(form.nominals if form.horn else ())
        pending, idle, applied = list(reached), list(form.horn.by_name()), list[Sequence[Axiom]]()
        while pending:
            for concept in pending:  # grows while it is read
                across = [Exists(concept.role.inverse)] if isinstance(concept, Exists) else []
                pending += (new := [other for other in (*parents.get(concept, ()), *across) if other not in reached])
                reached |= dict.fromkeys(new)
            names = set(map(name_of, reached))
            rules = [rule for rule in idle if names.issuperset(rule[0])]
            idle = [rule for rule in idle if not names.issuperset(rule[0])]
            applied += (origins for _, _, origins in rules)
            heads = [head for _, head, _ in rules]  # each is a class or a property
            pending = [*heads, *(Exists(Role(head)) for head in heads)]
            pending += (test for head in heads for test in self._tbox.tests_of(head))
            reached |= dict.fromkeys(pending)
        roles = {concept.role for concept in reached if isinstance(concept, Exists)}
        said: list[Sequence[Axiom]] = [
            *(origins for (sub, _), origins in form.concept_inclusions.items() if sub in reached),
            *(origins for (sub, _), origins in form.role_inclusions.items() if sub in roles),
            *(origins for group, origins in form.disjoint_concepts.items() if not reached.keys().isdisjoint(group)),
            *(origins for group, origins in form.disjoint_roles.items() if not roles.isdisjoint(group)),
            *(origins for role, origins in form.irreflexive_roles.items() if role in roles),
            *(origins for (role, _), origins in form.data_ranges.items() if role in roles),
            *applied,
            *(
                form.different.values()
                if not self._unique_names or any(fact[0] == SAME_AS for fact in self._all)
                else ()
            ),
            [constraint.axiom for constraint in form.constraints],
            [axiom for axiom in self._tbox.ontology.axioms if type(axiom) is DatatypeDefinition],
        ]
        return list(dict.fromkeys([*self._asserted, *(axiom for origins in said for axiom in origins)]))
