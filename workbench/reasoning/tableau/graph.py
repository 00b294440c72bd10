"""The completion forest while it is built, and the rules that need no choice and make no node.

Every change puts its own undoing on the trail. Nothing is ever taken out of a dictionary but its last entry.
"""

from collections import deque
from collections.abc import Callable, Hashable
from functools import partial
from itertools import count

from workbench.errors import UnfinishedError
from workbench.progress import Progress
from workbench.reasoning.tableau.concepts import ALL, AT_LEAST, AT_MOST, OR, SOME, TOP
from workbench.reasoning.tableau.dependencies import FREE, Dependency, both
from workbench.reasoning.tableau.shin import Shin

# The search goes depth first through so many levels, so that a choice meets most of its consequences before the next is
# made. It then finishes these levels everywhere, so that no endless subtree hides a clash near the roots.
_BAND = 2
_MAX_TRAIL = 6_000_000  # one or two GB


class ClashError(Exception):
    def __init__(self, dependency: Dependency) -> None:
        self.dependency = dependency


class Node:
    __slots__ = (
        *("alive", "at_least", "at_most", "blockees", "blocker", "children", "depth", "disjunctions", "existentials"),
        *("generated", "groups", "label", "merged", "names", "neighbours", "parent", "rank", "serial", "settled"),
        *("signature", "spoilt", "universals", "waiting"),
    )

    def __init__(self, serial: int, parent: "Node | None") -> None:
        self.serial = serial
        self.parent = parent  # None for a root
        self.depth: int = parent.depth + 1 if parent else 0
        self.children: list[Node] = []
        self.names: list[Hashable] = []  # the individuals that a root stands for
        self.alive = True  # until it is merged or pruned
        self.merged: tuple[Node, Dependency] | None = None
        self.label: dict[int, Dependency] = {TOP: FREE}
        self.neighbours: dict[int, dict[Node, Dependency]] = {}  # by role, under ⊑*; dead ones stay listed
        self.groups: dict[int, Dependency] = {}  # two nodes that share one are different
        # The label again, by the rule that applies.
        self.universals: dict[int, list[tuple[int, Dependency]]] = {}
        self.disjunctions: list[int] = []
        self.existentials: list[int] = []
        self.at_least: list[int] = []
        self.at_most: list[int] = []
        self.settled = 0  # so many of the disjunctions are known to be satisfied,
        self.generated = 0  # and so many of the existentials
        self.spoilt = False  # by a tolerated clash, at it or below: it gets no more choices or successors
        self.waiting = False  # on the agenda
        self.signature: Hashable = None
        self.rank = 0
        self.blocker: Node | None = None
        self.blockees: list[Node] = []

    def living(self, role: int) -> list["Node"]:
        """Its R-neighbours."""
        return [other for other in self.neighbours.get(role, ()) if other.alive]


class Graph:
    def __init__(self, shin: Shin, progress: Progress) -> None:
        self.shin = shin
        self.progress = progress
        self.roots: dict[Hashable, Node] = {}
        self.trail: list[Callable[[], object]] = []
        self.touched: dict[Node, None] = {}  # changed since the search last looked
        self.postponed: list[Node] = []  # those whose blocker has changed or gone, and new ones that start a band
        self.tolerated: list[Dependency] | None = None  # if a list, it gets each clash that rests on no choice
        self.serials = count(1)
        self._pending: deque[tuple[Node, int, Dependency]] = deque()

    def clash(self, node: Node, dependency: Dependency) -> None:
        if dependency[0] or self.tolerated is None:
            raise ClashError(dependency)
        self.tolerated.append(dependency)
        self._spoil(node)

    def _spoil(self, node: Node | None) -> None:
        """To try to mend what has clashed might never end."""
        while node and not node.spoilt:
            self.assign(node, "spoilt", True)
            node = node.parent

    def undo(self, length: int) -> None:
        trail = self.trail
        for _ in range(len(trail) - length):
            trail.pop()()
        self._pending.clear()
        self.touched.clear()
        self.postponed.clear()

    def assign(self, node: Node, attribute: str, value: object) -> None:
        self.trail.append(partial(setattr, node, attribute, getattr(node, attribute)))
        setattr(node, attribute, value)

    def root(self, individual: Hashable) -> tuple[Node, Dependency]:
        """α(c), and why. It is made if it is new."""
        if individual not in self.roots:
            self.roots[individual] = self.new_node(None)
            self.roots[individual].names.append(individual)
            self.trail.append(self.roots.popitem)
        node, why = self.roots[individual], FREE
        while node.merged:
            node, step = node.merged
            why = both(step, why)
        return node, why

    def new_node(self, parent: Node | None) -> Node:
        node = Node(next(self.serials), parent)
        if parent:
            if len(self.trail) > _MAX_TRAIL:
                raise UnfinishedError("The tableau has outgrown its memory: the axioms describe too large a model.")
            parent.children.append(node)
            self.trail.append(parent.children.pop)
            if node.depth % _BAND == 0:
                self.postponed.append(node)
        self.touched[node] = None
        for concept, why in self.shin.tbox.universal:
            self.add(node, concept, why)
        return node

    def add(self, node: Node, concept: int, dependency: Dependency) -> None:
        label = node.label
        if concept not in label:
            label[concept] = dependency
            self.trail.append(label.popitem)
            if concept ^ 1 in label:
                self.clash(node, both(dependency, label[concept ^ 1]))
            else:
                self._pending.append((node, concept, dependency))

    def connect(self, node: Node, role: int, other: Node, dependency: Dependency) -> None:
        if other in node.neighbours.get(role, ()):
            return
        self.touched[node] = self.touched[other] = None
        for sup, why in self.shin.rbox.above(role).items():
            edge = both(dependency, why)
            self._link(node, sup, other, edge)
            self._link(other, sup ^ 1, node, edge)

    def _link(self, node: Node, role: int, other: Node, edge: Dependency) -> None:
        neighbours = node.neighbours.get(role)
        if neighbours is None:
            node.neighbours[role] = {other: edge}
            self.trail.append(node.neighbours.popitem)
            for concept, why in self.shin.tbox.domains.get(role, ()):
                self.add(node, concept, both(edge, why))
        elif other in neighbours:
            return
        else:
            neighbours[other] = edge
            self.trail.append(neighbours.popitem)
        for concept, why in node.universals.get(role, ()):
            self.add(other, concept, both(edge, why))

    def separate(self, node: Node, group: int, dependency: Dependency) -> None:
        if group in node.groups:
            self.clash(node, both(dependency, node.groups[group]))
        else:
            node.groups[group] = dependency
            self.trail.append(node.groups.popitem)

    def merge(self, first: Node, second: Node, dependency: Dependency) -> None:
        """Into a root if there is one, or else into the older, so that the generated nodes stay trees."""
        kept, gone = sorted((first, second), key=lambda node: (node.parent is not None, node.serial))
        self.prune(gone)
        self._remove(gone)
        self.assign(gone, "merged", (kept, dependency))
        if gone.names:
            self.assign(kept, "names", kept.names + gone.names)
        self.touched[kept] = self.touched[gone.parent or kept] = None
        for group, why in gone.groups.items():
            self.separate(kept, group, both(why, dependency))
        for concept, why in gone.label.items():
            if concept not in kept.label:
                self.add(kept, concept, both(why, dependency))
        for role, neighbours in gone.neighbours.items():
            for other, why in neighbours.items():
                if other.alive or other is gone:
                    self.connect(kept, role, kept if other is gone else other, both(why, dependency))
        if kept.spoilt or gone.spoilt:
            self._spoil(kept)
            self._spoil(gone.parent)

    def prune(self, node: Node) -> None:
        """Remove all that is below it."""
        pending = list(node.children)
        while pending:
            if (below := pending.pop()).alive:
                self._remove(below)
                pending += below.children

    def _remove(self, node: Node) -> None:
        self.assign(node, "alive", False)
        self.release(node)

    def release(self, blocker: Node) -> None:
        if blocker.blockees:
            self.postponed += (node for node in blocker.blockees if node.blocker is blocker)
            self.assign(blocker, "blockees", [])

    def propagate(self) -> None:
        """The ⊓-, ∀-, ∀₊- and unfolding rules, until none applies."""
        pending, touched, add, remember = self._pending, self.touched, self.add, self.trail.append
        kinds, implied, binary = self.shin.concepts.kind, self.shin.implied, self.shin.tbox.binary
        steps = 0
        while pending:
            node, concept, dependency = pending.popleft()
            if not node.alive:
                continue
            if not (steps := steps + 1) & 1023:
                self.progress.check()
            touched[node] = None
            label = node.label
            for other, why in implied[concept]:
                if other not in label:
                    add(node, other, dependency if why is FREE else (dependency[0], dependency, why))
            kind = kinds[concept]
            if kind < AT_MOST:
                if partners := binary.get(concept):
                    few, many = (partners, label) if len(partners) < len(label) else (label, partners)
                    for partner in [each for each in few if each in many]:
                        for other, why in partners[partner]:
                            if other not in label:
                                add(node, other, both(both(dependency, label[partner]), why))
            elif kind == ALL:
                self._apply_universal(node, concept, dependency)
            elif kind <= OR:
                listed = (
                    node.existentials
                    if kind == SOME
                    else node.disjunctions
                    if kind == OR
                    else node.at_least
                    if kind == AT_LEAST
                    else node.at_most
                )
                listed.append(concept)
                remember(listed.pop)

    def _apply_universal(self, node: Node, concept: int, dependency: Dependency) -> None:
        for role, passed, why in self.shin.passed_on[concept]:
            reason = both(dependency, why)
            listed = node.universals.setdefault(role, [])
            listed.append((passed, reason))
            self.trail.append(listed.pop)
            if neighbours := node.neighbours.get(role):
                for other, edge in neighbours.items():
                    if other.alive and passed not in other.label:
                        self.add(other, passed, both(reason, edge))
