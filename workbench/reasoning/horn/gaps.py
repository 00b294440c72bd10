"""Where the witnesses of a model do not obey a Horn rule. With no gap the model is universal, and answers are exact."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from workbench.logic.axioms import Axiom
from workbench.logic.datatypes import value_of
from workbench.logic.terms import Literal
from workbench.reasoning.abox import passes
from workbench.reasoning.horn.paths import Chain
from workbench.reasoning.horn.triggers import Valuing
from workbench.reasoning.normal_form import Concept, Key, Purpose, Role, names_in
from workbench.reasoning.tbox import TBox
from workbench.reasoning.unused import Effect, UnusedAxiom
from workbench.reasoning.witnesses import AnonymousPart

_DOWN = "it would give a witness a class on account of its parent"
_VALUE = "it would give a witness an edge to a named term or to itself"
_TURN = "it would join the edges down to a witness and up again"
_IRREGULAR = "it runs through a witness, and OWL 2 allows no such cycle of chains"
_THROUGH = "edges through a witness are not joined"


class Gaps(NamedTuple):
    unused: list[UnusedAxiom]  # these may add any facts of what they derive
    # By property, the rules that would give it edges at witnesses. Only an existential variable could tell.
    edges: dict[str, list[UnusedAxiom]]


def find_gaps(tbox: TBox, part: AnonymousPart, parents: Mapping[int, Iterable[frozenset[Concept]]]) -> Gaps:
    """`parents` has, for each witness that `takes_from_parent`, the types of the individuals that generate it."""
    if not tbox.form.horn:
        return Gaps([], {})
    chains = _Chains(tbox, {part.witnesses[number].role for number in part.things})
    valuings = _valuings(tbox, part)
    values = ((each.axiom, _VALUE, each.role.name) for each in valuings if not _is_inert(tbox, each))
    found: dict[Axiom, dict[str, set[str]]] = {}
    for axiom, reason, name in (*values, *_of_classes(tbox, part, parents), *chains.gaps()):
        found.setdefault(axiom, {}).setdefault(reason, set()).add(name)
    unused = [
        UnusedAxiom(axiom, "; ".join(reasons), True, Effect(frozenset[str]().union(*reasons.values())), is_horn=True)
        for axiom, reasons in found.items()
    ]
    edges: dict[str, list[UnusedAxiom]] = {}
    lacking = [(chain.axiom, _THROUGH, chain.head.name) for chain in chains.touched if chain.axiom not in found]
    lacking += ((each.axiom, _VALUE, each.role.name) for each in valuings if _is_inert(tbox, each))
    for axiom, reason, head in dict.fromkeys(lacking):
        for name in {role.name for role in tbox.hierarchy.roles.above(Role(head))}:
            edges.setdefault(name, []).append(UnusedAxiom(axiom, reason, True, Effect()))
    return Gaps(unused, edges)


def _valuings(tbox: TBox, part: AnonymousPart) -> list[Valuing]:
    concepts = set[Concept]().union(*(tbox.triggers.valuings.keys() & part.types(each) for each in part.things))
    return [each for concept in sorted(concepts, key=repr) for each in tbox.triggers.valuings[concept]]


def _is_inert(tbox: TBox, valuing: Valuing) -> bool:
    """Whether it is a literal from which a witness has all that follows, but for the edge itself."""
    if not isinstance(valuing.value, Literal) or (value := value_of(valuing.value)) is None:
        return False
    outcomes = [(passes(test, value), test.purpose) for test in tbox.tests_of(valuing.role.name).values()]
    is_plain = not any(passed is None or (passed and purpose is Purpose.RANGE) for passed, purpose in outcomes)
    return is_plain and tbox.derived(_compared).isdisjoint(r.name for r in tbox.hierarchy.roles.above(valuing.role))


def is_classified(tbox: TBox) -> bool:
    """Whether no instance of any class could have a gap, so that the saturation has each class's superclasses."""
    roles, horn = tbox.generation.roles, tbox.form.horn
    if not horn:
        return True
    if horn.values or horn.loops or any(takes_from_parent(tbox, role) for role in roles):
        return False
    return not any(_Chains(tbox, roles).gaps())


def takes_from_parent(tbox: TBox, role: Role) -> bool:
    """Whether some rule could hand a class down to the role's witness."""
    return not tbox.hierarchy.roles.above(role.inverse).isdisjoint(tbox.derived(_handed_over))


def _handed_over(tbox: TBox) -> set[Role]:
    roles = {role for role, _, _ in tbox.form.horn.existentials}
    return roles.union(*(chain.steps for chain in tbox.triggers.paths.chains if roles))


def _of_classes(
    tbox: TBox, part: AnonymousPart, parents: Mapping[int, Iterable[frozenset[Concept]]]
) -> Iterator[tuple[Axiom, str, str]]:
    for number, witness in part.witnesses.items():
        types, up = part.types(number), tbox.hierarchy.roles.above(witness.role.inverse)
        if number in part.things and takes_from_parent(tbox, witness.role):
            above = set[Concept]().union(*map(part.types, part.parents_of([number])), *parents.get(number, ()))
            for handing in (each for concept in sorted(above, key=repr) for each in tbox.triggers.handings(concept)):
                if handing.role in up and handing.head not in types:
                    yield handing.axioms[0], _DOWN, handing.goal


class _Chains:
    def __init__(self, tbox: TBox, roles: Collection[Role]) -> None:
        """`roles` are those of the witnesses."""
        self._tbox, self._paths, self._above = tbox, tbox.triggers.paths, tbox.hierarchy.roles.above
        self._chains = self._paths.chains if roles else []
        self._staying = {Role(name, way) for name in tbox.hierarchy.reflexive for way in (False, True)}
        while new := {each.head for each in self._chains if self._staying.issuperset(each.steps)} - self._staying:
            self._staying.update(*map(self._above, new))
        steps = frozenset(step for chain in self._chains for step in chain.steps)
        # For each kind of witness, the roles that can lead down to it from its parent or from further up.
        self._down = {self._ending(labels) for labels in {self._above(role) & steps for role in roles}}
        # Each chain is there in both directions, so its steps downwards will do.
        self.touched = self._touched(self._staying.union(*self._down))

    def _ending(self, labels: frozenset[Role]) -> frozenset[Role]:
        while new := {c.head for c in self._chains if not labels.isdisjoint(self._up_to_move(c.steps[::-1]))} - labels:
            labels = labels.union(*map(self._above, new))
        return labels

    def _up_to_move(self, steps: tuple[Role, ...]) -> tuple[Role, ...]:
        """Those up to the first that cannot stay in its place."""
        return steps[: next((n + 1 for n, step in enumerate(steps) if step not in self._staying), len(steps))]

    def _touched(self, roles: set[Role]) -> list[Chain]:
        while True:
            touched = [chain for chain in self._chains if not roles.isdisjoint(chain.steps)]
            if not (new := {chain.head for chain in touched} - roles):
                return [chain for chain in touched if not self._only_stays(chain)]
            roles.update(*map(self._above, new))

    def _only_stays(self, chain: Chain) -> bool:
        """As the transitivity of a reflexive property does, if that labels no edge to a witness."""
        is_known = chain.head.name in self._tbox.hierarchy.reflexive and set(chain.steps) == {chain.head}
        return is_known and not any(way in roles for roles in self._down for way in (chain.head, chain.head.inverse))

    def gaps(self) -> Iterator[tuple[Axiom, str, str]]:
        compared = self._tbox.derived(_compared)
        for chain in self.touched:
            if chain in self._paths.irregular:
                yield chain.axiom, _IRREGULAR, chain.head.name
            elif any(self._turns(chain, roles) for roles in self._down):
                yield chain.axiom, _TURN, chain.head.name
            elif not compared.isdisjoint(role.name for role in self._above(chain.head)):
                yield chain.axiom, _THROUGH, chain.head.name

    def _turns(self, chain: Chain, down: frozenset[Role]) -> bool:
        return any(
            step in down and any(later.inverse in down for later in self._up_to_move(chain.steps[n + 1 :]))
            for n, step in enumerate(chain.steps)
        )


def _compared(tbox: TBox) -> set[str]:
    """The properties whose edges some axiom looks at one by one. OWL 2 allows most of these no chain."""
    form = tbox.form
    roles = [*form.irreflexive_roles, *(role for group in form.disjoint_roles for role in group)]
    roles += (role for role, _ in form.horn.loops)
    constraints = (each for each in form.constraints if not (isinstance(each, Key) and each.named_only))
    return {role.name for role in roles}.union(*map(names_in, constraints))
