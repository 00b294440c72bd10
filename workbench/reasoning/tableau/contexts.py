"""What follows for a concept with no choice, worked out once for all the nodes that would start alike.

A tableau can block a node only when its label is whole, and with inverse roles that may take its whole subtree. So on
an ontology like GALEN it builds the same subtrees without end. Here they are shared, as in consequence-based reasoning.
"""

from collections.abc import Iterable
from functools import cache

from workbench.progress import Progress
from workbench.reasoning.tableau.concepts import ALL, AT_LEAST, AT_MOST, BOTTOM, OR, SOME, TOP
from workbench.reasoning.tableau.shin import Shin


class _Context:
    """Any element that is in all the concepts of its `core`."""

    __slots__ = ("core", "doubts", "edges", "functional", "label", "passed", "predecessors")

    def __init__(self, core: frozenset[int], weaker: "_Context | None") -> None:
        self.core = core
        self.label: set[int] = set(weaker.label) if weaker else set()
        self.passed: dict[int, frozenset[int]] = dict(weaker.passed) if weaker else {}  # to neighbours, by role
        self.functional: frozenset[int] = weaker.functional if weaker else frozenset()  # each R with ≤1 R
        self.doubts: tuple[int, ...] = weaker.doubts if weaker else ()  # the concepts that may call for a choice
        self.edges: list[_Edge] = list(weaker.edges) if weaker else []
        self.predecessors: dict[_Context, None] = {}


# The roles to a successor under ⊑*, the fillers that it is there for, and what is known of it.
_Edge = tuple[frozenset[int], frozenset[int], _Context]


class Contexts:
    def __init__(self, shin: Shin, progress: Progress) -> None:
        self._shin = shin
        self._progress = progress
        self._contexts: dict[frozenset[int], _Context] = {}
        self._pending: dict[_Context, None] = {}  # a stack
        self._is_settled: dict[_Context, bool] = {}
        self._above = cache(lambda role: frozenset(shin.rbox.above(role)))
        self._inverses = cache(lambda roles: frozenset(role ^ 1 for role in roles))
        self._domains = cache(lambda roles: frozenset(c for role in roles for c, _ in shin.tbox.domains.get(role, ())))
        self._implied = cache(lambda concept: frozenset(other for other, _ in shin.implied[concept]))
        self._top = _Context(frozenset(), None)
        self._add(self._top, {TOP, *(concept for concept, _ in shin.tbox.universal)})
        self._pending[self._top] = None

    def label(self, concept: int) -> set[int] | None:
        """All that the root of a forest for it would have, or ⊥. None if that may depend on a choice."""
        context = self._strengthened(self._top, {concept})
        while self._pending:
            self._progress.check()
            self._update(self._pending.popitem()[0])
        return context.label if BOTTOM in context.label or self._leaves_no_choice(context) else None

    def _strengthened(self, weaker: _Context, concepts: Iterable[int]) -> _Context:
        if not (missing := set(concepts) - weaker.label):
            return weaker
        core = weaker.core | missing
        if core not in self._contexts:
            context = self._contexts[core] = _Context(core, weaker)
            self._add(context, missing)
            self._pending[context] = None
        return self._contexts[core]

    def _add(self, context: _Context, concepts: set[int]) -> None:
        """With all that follows at the element itself."""
        label, table, binary = context.label, self._shin.concepts, self._shin.tbox.binary
        pending = concepts - label
        while pending:
            label.add(concept := pending.pop())
            if concept ^ 1 in label:
                label.add(BOTTOM)
                return
            pending |= self._implied(concept) - label
            kind = table.kind[concept]
            if partners := binary.get(concept):
                for partner in partners.keys() & label:
                    pending.update(other for other, _ in partners[partner] if other not in label)
            elif kind == ALL:
                for role, passed, _ in self._shin.passed_on[concept]:
                    context.passed[role] = context.passed.get(role, frozenset()) | {passed}
            elif kind == AT_MOST and table.number[concept] == 1:
                context.functional |= {table.role[concept]}
            elif kind in (OR, AT_MOST, AT_LEAST):
                context.doubts += (concept,)
            if kind in (SOME, AT_LEAST):
                context.edges.append((self._above(table.role[concept]), frozenset(table.parts[concept]), self._top))

    def _update(self, context: _Context) -> None:
        """One round of exchanges with its successors."""
        if BOTTOM in context.label:
            return
        size, waiting = len(context.label), len(self._pending)
        self._pending[context] = None  # below the contexts that it makes, so that it comes again when they are done
        edges, gained = [], set[int]()
        for roles, fillers, target in self._merged(context):
            passed = (context.passed[role] for role in context.passed.keys() & roles)
            target = self._strengthened(target, fillers.union(self._domains(self._inverses(roles)), *passed))
            target.predecessors[context] = None
            edges.append((self._take_from(target, roles, gained), fillers, target))
        is_changed, context.edges = edges != context.edges, edges
        self._add(context, gained)
        if is_changed or len(context.label) > size:
            for predecessor in context.predecessors:
                self._pending.setdefault(predecessor)
        elif len(self._pending) == waiting + 1:
            del self._pending[context]

    def _merged(self, context: _Context) -> list[_Edge]:
        """Its edges, with one for all that the same ≤1 counts."""
        edges, counted = [], list[_Edge]()
        for edge in context.edges:
            roles, fillers, target = edge
            if roles.isdisjoint(context.functional):
                edges.append(edge)
                continue
            for other in [other for other in counted if not context.functional.isdisjoint(other[0] & roles)]:
                counted.remove(other)
                roles, fillers = roles | other[0], fillers | other[1]
                target = max(other[2], target, key=lambda each: len(each.label))
            counted.append((roles, fillers, target))
        return edges + counted

    def _take_from(self, target: _Context, roles: frozenset[int], gained: set[int]) -> frozenset[int]:
        """Gain what a successor gives to its predecessor. It may give the edge more roles too."""
        back = self._inverses(roles)
        gained.update(self._domains(roles), *(target.passed[role] for role in target.passed.keys() & back))
        if BOTTOM in target.label:
            gained.add(BOTTOM)
        if counted := target.functional & back:
            for onward, fillers, _ in target.edges:
                if not counted.isdisjoint(onward):  # so that successor is the predecessor
                    gained |= fillers
                    roles = roles if onward <= back else roles | self._inverses(onward)
        return roles

    def _leaves_no_choice(self, start: _Context) -> bool:
        reached, pending = {start}, [start]
        while pending:
            context = pending.pop()
            if (is_settled := self._is_settled.get(context)) is None and not self._is_in_doubt(context):
                new = {target for _, _, target in context.edges} - reached
                reached |= new
                pending += new
            elif not is_settled:
                self._is_settled[start] = False
                return False
        self._is_settled |= dict.fromkeys(reached, True)
        return True

    def _is_in_doubt(self, context: _Context) -> bool:
        table = self._shin.concepts
        for concept in context.doubts:
            if table.kind[concept] == OR:
                if context.label.isdisjoint(table.parts[concept]):
                    return True
            elif table.kind[concept] == AT_MOST or any(
                table.role[concept] in roles and not roles.isdisjoint(context.functional)
                for roles, _, _ in context.edges
            ):
                return True
        return False
