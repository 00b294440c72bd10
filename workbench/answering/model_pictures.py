"""The part of the canonical model that the user has opened up, folded or unravelled."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from workbench.answering.neighbours import Neighbours
from workbench.answering.reading import Reading
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Emphasis, Node, NodeKind
from workbench.logic.plurals import counted
from workbench.logic.terms import Literal, Term, WitnessNode
from workbench.reasoning.normal_form import Role
from workbench.store.dictionary import ids_of, terms_of_ids

MAX_NODES = 150
_SMALL_MODEL = 20  # individuals; so few are shown all at once
_SHOWN_UNFOLDED = 4  # more neighbours along one role are folded
_UNFOLD_STEP = 8


class Fold(NamedTuple):
    """The neighbours of an individual along a role; with no role, the individuals that generate a witness."""

    around: Term
    role: Role | None


Target: TypeAlias = Term | Fold


@dataclass(frozen=True)
class View:
    """It names terms and not ids, so it outlives a change of the model."""

    start: Term | None = None  # None for all of a small model, or else an individual with witnesses
    anonymous_only: bool = False
    toggled: frozenset[Term] = frozenset()  # opened, or closed if it is open to begin with
    unfolded: Mapping[Fold, int] = field(default_factory=dict)
    depth: int | None = None  # how far to unravel; None for the model as it is stored

    def clicking(self, target: Target) -> "View":
        if isinstance(target, Fold):
            return replace(self, unfolded={**self.unfolded, target: self.unfolded.get(target, 0) + _UNFOLD_STEP})
        return replace(self, toggled=self.toggled ^ {target})


@dataclass(frozen=True)
class ModelPicture:
    diagram: Diagram
    targets: Mapping[str, Target]  # by node
    whole: bool  # whether all that the view asks for fitted


def draw_model(reading: Reading, view: View) -> ModelPicture:
    return _Painter(reading, view).paint()


class _Painter:
    def __init__(self, reading: Reading, view: View) -> None:
        self._reading = reading
        self._view = view
        self._part = reading.model.anonymous
        self._wording = reading.state.wording
        self._store = Neighbours(reading)
        self._terms: dict[int, Term] = dict(self._wording.nodes)
        self._shown: dict[int, None] = {}
        self._open: set[int] = set()
        self._folds: list[tuple[Fold, int, list[Role], int]] = []  # with its centre, roles and size
        self._pairs: dict[tuple[int, int], dict[Role, bool]] = defaultdict(dict)  # smaller id first: role -> told
        self._nodes: list[Node] = []
        self._edges: list[Edge] = []
        self._targets: dict[str, Target] = {}
        self._whole = True

    def paint(self) -> ModelPicture:
        self._explore()
        named = [id_ for id_ in self._shown if id_ > 0]
        classes, anchors = self._store.classes(named), self._store.anchors(named)
        for id_ in named:
            self._add_named(id_, classes.get(id_, []))
        self._add_links(named)
        hanging = [(str(individual), witness) for individual, witness in anchors if witness in self._shown]
        hanging += self._add_folds(anchors)
        if self._view.depth is None:
            self._add_witnesses(hanging)
        else:
            self._add_trees(hanging, self._view.depth)
        return ModelPicture(Diagram(tuple(self._nodes), tuple(self._edges)), self._targets, self._whole)

    def _explore(self) -> None:
        """Outwards from the start, through each node that is open."""
        start, open_at_first = self._start()
        frontier = self._show(start)
        while frontier:
            self._reading.progress.check()
            opened = [id_ for id_ in frontier if (id_ in open_at_first) != (self._terms[id_] in self._view.toggled)]
            self._open.update(opened)
            individuals = [id_ for id_ in opened if id_ > 0]
            found = [witness for _, witness in self._store.anchors(individuals)]
            for individual, counts in self._store.counts(individuals).items():
                found += self._named_neighbours(individual, counts)
            for witness in (id_ for id_ in opened if id_ < 0):
                found += self._witness_neighbours(witness)
            frontier = self._show(found)

    def _start(self) -> tuple[list[int], set[int]]:
        start, witnesses = self._view.start, list(self._part.witnesses)
        if start is not None:
            numbers: dict[Term, int] = {node: number for number, node in self._wording.nodes.items()}
            found = numbers if isinstance(start, WitnessNode) else ids_of(self._reading.connection, [start])
            ids = [found[start]] if start in found else []
            return ids, set(ids)
        if self._view.anonymous_only:
            return witnesses, set(witnesses) if len(witnesses) <= _SMALL_MODEL // 2 else set()
        if self._reading.model.individuals <= _SMALL_MODEL:
            everything = [*self._store.individuals(_SMALL_MODEL), *witnesses]
            return everything, set(everything)
        first = self._store.with_most_witnesses() or self._store.individuals(1)
        return first, set(first)

    def _show(self, ids: Collection[int]) -> list[int]:
        new = [id_ for id_ in dict.fromkeys(ids) if id_ not in self._shown]
        room = max(0, MAX_NODES - len(self._shown))
        self._whole &= len(new) <= room
        self._shown |= dict.fromkeys(new[:room])
        self._terms |= terms_of_ids(self._reading.connection, [id_ for id_ in new[:room] if id_ > 0])
        return new[:room]

    def _named_neighbours(self, individual: int, counts: Mapping[Role, int]) -> Iterator[int]:
        above = self._reading.model.tbox.hierarchy.roles.above
        # A role and a wider one with as many neighbours have the same ones, and share a fold.
        groups: dict[Role, list[Role]] = {}
        for role in sorted(counts, key=lambda role: (-len(above(role)), not self._is_told(role), role)):
            leader = next((other for other in groups if role in above(other) and counts[role] == counts[other]), role)
            groups.setdefault(leader, []).append(role)
        for role, roles in groups.items():
            fold, count = Fold(self._terms[individual], role), counts[role]
            wanted = count if count <= _SHOWN_UNFOLDED else self._view.unfolded.get(fold, 0)
            yield from self._store.along(individual, role, wanted) if wanted else ()
            if wanted < count:
                self._folds.append((fold, individual, roles, count))

    def _witness_neighbours(self, witness: int) -> Iterator[int]:
        yield from sorted(self._part.children[witness], reverse=True)
        fold = Fold(self._terms[witness], None)
        some, count = self._store.generators(witness, max(_SHOWN_UNFOLDED, self._view.unfolded.get(fold, 0)))
        if count <= _SHOWN_UNFOLDED or fold in self._view.unfolded:
            yield from some
        self._folds.append((fold, witness, [], count))

    def _is_told(self, role: Role) -> bool:
        return self._reading.model.extents[role.name, 2].told > 0

    def _add_named(self, id_: int, classes: list[str]) -> None:
        term = self._terms[id_]
        is_literal = isinstance(term, Literal)
        self._targets[str(id_)] = term
        self._nodes.append(
            Node(
                str(id_),
                self._reading.names.show(term),
                NodeKind.LITERAL if is_literal else NodeKind.INDIVIDUAL,
                self._wording.most_specific(classes),
                expandable=id_ not in self._open and not is_literal,
                emphasis=Emphasis.FOCUS if term == self._view.start else Emphasis.NONE,
            )
        )

    def _add_links(self, named: list[int]) -> None:
        pairs = self._pairs
        for iri, subject, object_, told in self._store.links(named):
            pairs[min(subject, object_), max(subject, object_)][Role(iri, subject > object_)] = told
        for (one, other), roles in sorted(pairs.items()):
            told_roles = [role for role in sorted(roles) if roles[role]]
            way = next(iter(told_roles), min(roles)).inverted  # of two names for one edge, the one that points this way
            alike = sorted(roles, key=lambda role: (role.inverted != way, role))
            inferred = [role for role in self._wording.distinct([*told_roles, *alike]) if not roles[role]]
            self._add_edges(str(one), str(other), told_roles, EdgeKind.TOLD)
            self._add_edges(str(one), str(other), inferred, EdgeKind.INFERRED)

    def _add_folds(self, anchors: list[tuple[int, int]]) -> Iterator[tuple[str, int]]:
        """Yields each fold of individuals that generate a witness, with that witness."""
        for fold, around, roles, count in self._folds:
            if fold.role is None:
                drawn = sum(witness == around for _, witness in anchors)
            else:
                drawn = sum(
                    (pair[0] == around and fold.role in found) or (pair[1] == around and fold.role.inverse in found)
                    for pair, found in self._pairs.items()
                )
            if count > drawn:
                key = f"{around} {fold.role}"
                self._targets[key] = fold
                label = f"{count - drawn:,} more" if drawn else counted(count, "neighbour")
                self._nodes.append(Node(key, label, NodeKind.FOLDED, expandable=True))
                if fold.role is None:
                    yield key, around
                else:
                    kind = EdgeKind.TOLD if self._is_told(fold.role) else EdgeKind.INFERRED
                    self._add_edges(str(around), key, self._wording.distinct(roles), kind)

    def _add_witnesses(self, hanging: list[tuple[str, int]]) -> None:
        for witness in (id_ for id_ in self._shown if id_ < 0):
            self._add_witness(str(witness), witness, expandable=witness not in self._open)
            hanging += [(str(witness), child) for child in sorted(self._part.children[witness]) if child in self._shown]
        for parent, witness in hanging:
            self._add_edges(parent, str(witness), self._wording.labels(witness), EdgeKind.INFERRED)

    def _add_trees(self, hanging: list[tuple[str, int]], depth: int) -> None:
        """Each parent gets children of its own, level by level."""
        rooted = {witness for _, witness in hanging}
        level: list[tuple[str | None, int]] = [*hanging]
        if self._view.start is not None or self._view.anonymous_only or not hanging:
            starts = [
                id_
                for id_ in self._shown
                if id_ < 0 and (id_ in self._part.roots or self._terms[id_] == self._view.start)
            ]
            level += [(None, witness) for witness in starts if witness not in rooted]
        for _ in range(depth):
            below: list[tuple[str | None, int]] = []
            for parent, witness in level:
                if len(self._nodes) >= MAX_NODES:
                    self._whole = False
                    return
                key = f"{parent}/{witness}"
                self._add_witness(key, witness, expandable=False)
                if parent is not None:
                    self._add_edges(parent, key, self._wording.labels(witness), EdgeKind.INFERRED)
                below += [(key, child) for child in sorted(self._part.children[witness], reverse=True)]
            level = below

    def _add_witness(self, key: str, witness: int, expandable: bool) -> None:
        unravelled = self._view.depth is not None
        if not unravelled:
            self._targets[key] = self._terms[witness]
        detail = self._wording.most_specific(
            [concept for concept in self._part.types(witness) if isinstance(concept, str)]
        )
        self._nodes.append(
            replace(self._wording.node(key, witness, detail, is_unravelled=unravelled), expandable=expandable)
        )
        if witness in self._part.things:
            reflexive = self._wording.distinct(map(Role, sorted(self._part.reflexive)))
            self._add_edges(key, key, reflexive, EdgeKind.INFERRED)

    def _add_edges(self, one: str, other: str, roles: Collection[Role], kind: EdgeKind) -> None:
        """At most two arrows each way: the first property, and the rest together."""
        for inverted, (source, target) in ((False, (one, other)), (True, (other, one))):
            shown = [self._reading.names.show(role.name) for role in roles if role.inverted == inverted]
            self._edges += [
                Edge(source, target, ", ".join(labels), kind) for labels in (shown[:1], shown[1:]) if labels
            ]
