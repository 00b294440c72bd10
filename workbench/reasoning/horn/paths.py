"""The paths that property chains make into one edge, read from their far end as an automaton would.

No edge is added between witnesses. In its place, ∃R.A ⊑ B is handed up along such a path one edge at a time.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple, TypeAlias

from workbench.logic.axioms import Axiom
from workbench.logic.graphs import reached
from workbench.reasoning.hierarchy import Hierarchy
from workbench.reasoning.normal_form import HornForm, Role, enough


class Chain(NamedTuple):
    """R₁ ∘ … ∘ Rₙ ⊑ R"""

    steps: tuple[Role, ...]
    head: Role
    axiom: Axiom


class _Item(NamedTuple):
    role: Role
    is_prefix: bool = False  # it stands for what a chain that ends in the role allows before it


# What is still to be read. The last item is nearest.
State: TypeAlias = tuple[_Item, ...]


class Move(NamedTuple):
    """Back over one edge. With no role, nothing is left to read."""

    role: Role | None
    state: State
    axioms: tuple[Axiom, ...]


def start(role: Role) -> State:
    return (_Item(role),)


class Paths:
    def __init__(self, horn: HornForm, hierarchy: Hierarchy) -> None:
        self._hierarchy = hierarchy
        self.chains = [
            Chain(*way, enough(origins)[0])
            for (steps, head), origins in horn.chains.items()
            for way in ((steps, head), (tuple(step.inverse for step in reversed(steps)), head.inverse))
        ]
        self._by_head: dict[Role, list[Chain]] = defaultdict(list)
        for chain in self.chains:
            self._by_head[chain.head].append(chain)
        self.moves = cache(self._moves)
        self._regular_below = cache(self._find_regular_below)

    @cached_property
    def irregular(self) -> frozenset[Chain]:
        """Those that OWL 2 forbids: their paths are no regular language."""
        return frozenset(chain for chain in self.chains if chain.head in self._beneath(self._inner_steps(chain)))

    def _inner_steps(self, chain: Chain) -> tuple[Role, ...]:
        """Without the one end at which a chain may have its own head."""
        steps, (first, last) = chain.steps, self._own_ends(chain)
        return () if first and last and len(steps) == 2 else steps[1:] if first else steps[:-1] if last else steps

    def _own_ends(self, chain: Chain) -> tuple[bool, bool]:
        return self._is_same(chain.steps[0], chain.head), self._is_same(chain.steps[-1], chain.head)

    def _is_same(self, one: Role, other: Role) -> bool:
        above = self._hierarchy.roles.above
        return one in above(other) and other in above(one)

    def _beneath(self, roles: tuple[Role, ...]) -> set[Role]:
        def next_down(role: Role) -> list[Role]:
            steps = (step for chain in self._by_head.get(role, ()) for step in chain.steps)
            return [*self._hierarchy.roles.children.get(role, ()), *steps]

        return set(reached(roles, next_down))

    def _find_regular_below(self, role: Role) -> list[Chain]:
        heads = sorted(self._hierarchy.roles.below(role) & self._by_head.keys())
        return [chain for head in heads for chain in self._by_head[head] if chain not in self.irregular]

    def _moves(self, state: State) -> list[Move]:
        moves, axioms_to = [], {state: tuple[Axiom, ...]()}
        for each in (pending := [state]):  # grows while it is read
            if not each:
                moves.append(Move(None, (), axioms_to[each]))
                continue
            if not each[-1].is_prefix:
                moves.append(Move(each[-1].role, self._after(each), axioms_to[each]))
            for other, axioms in self._expansions(each):
                if other not in axioms_to:
                    axioms_to[other] = (*axioms_to[each], *axioms)
                    pending.append(other)
        return moves

    def _after(self, state: State) -> State:
        """Once the last role is read, a chain that ends in it may go on."""
        role = state[-1].role
        goes_on = any(self._is_same(c.head, role) and self._own_ends(c)[1] for c in self._regular_below(role))
        return (*state[:-1], _Item(role, is_prefix=True)) if goes_on else state[:-1]

    def _expansions(self, state: State) -> Iterator[tuple[State, list[Axiom]]]:
        rest, (role, is_prefix) = state[:-1], state[-1]
        if is_prefix:
            yield rest, []
        elif role.name in self._hierarchy.reflexive:
            yield self._after(state), self._hierarchy.why_reflexive(role.name)
        for chain in self._regular_below(role):
            steps, (first, last) = tuple(map(_Item, chain.steps)), self._own_ends(chain)
            why = self._hierarchy.roles.why(chain.head, role)
            if not self._is_same(chain.head, role):
                if not is_prefix:
                    yield (*self._after(state), _Item(chain.head)), why
            elif is_prefix and last:
                yield (*rest, _Item(role)) if first else (*state, *steps[:-1]), [chain.axiom, *why]
            elif not is_prefix and not last:
                yield (*rest, _Item(role), *steps[1:]) if first else (*self._after(state), *steps), [chain.axiom, *why]
