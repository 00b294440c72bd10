"""The search for a complete and clash-free forest, with dependency-directed backjumping."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from workbench.logic.axioms import Axiom
from workbench.progress import Progress
from workbench.reasoning.tableau.assertions import (
    Assertion,
    ConceptAssertion,
    Different,
    Justification,
    RoleAssertion,
    Same,
)
from workbench.reasoning.tableau.blocking import Blocking
from workbench.reasoning.tableau.choices import Disjunct, Option, force, open_disjunct, open_merger
from workbench.reasoning.tableau.dependencies import Dependency, both, chosen, jointly, refuting, sources, told
from workbench.reasoning.tableau.forest import Forest
from workbench.reasoning.tableau.graph import ClashError, Graph, Node
from workbench.reasoning.tableau.shin import Shin
from workbench.reasoning.tableau.successors import generate

_Stack: TypeAlias = "tuple[Node, _Stack] | None"  # never changed, so that a state can keep it
_ANYTHING = object()  # no domain is empty


class _State(NamedTuple):
    """A moment at which all that is forced had been done."""

    trail: int
    choices: int
    loaded: int
    agenda: _Stack
    later: _Stack


class Tableau:
    """An ABox, and a forest for it. It belongs to one thread, and is of no use once it has been cancelled."""

    def __init__(self, shin: Shin, progress: Progress | None = None) -> None:
        self._graph = Graph(shin, progress or Progress())
        self._blocking = Blocking(self._graph)
        self._assertions: list[Assertion] = []
        self._loaded = 0  # so many of them are in the graph: a backjump can take some out
        self._agenda: _Stack = None
        self._later: _Stack = None  # for when the agenda is done
        self._choices: list[tuple[_State, Option]] = []
        self._failures: Counter[int] = Counter()
        self._bases: list[_State] = []  # for each `assuming`, the last state that owes nothing to it
        self._clash: Justification | None = None
        self.branches = 0  # how many choices it has made

    def add(self, assertions: Iterable[Assertion]) -> Justification | None:
        """Add them for good. None if the ABox is then consistent."""
        self._assertions += assertions
        if self._clash is None and (clash := self._expand()):
            self._clash = _justification(clash)
        return self._clash

    def test(self, assertions: Iterable[Assertion]) -> Justification | None:
        """What `add` would give. It costs about as much as the assertions change."""
        with self.assuming(assertions) as clash:
            return clash

    @contextmanager
    def assuming(self, assertions: Iterable[Assertion]) -> Iterator[Justification | None]:
        """They are added for the length of the block, in which `forest` and further tests see them."""
        if self._loaded < len(self._assertions) or not self._graph.roots:
            self.add(())
        if self._clash:
            yield self._clash
            return
        size, was_complete = len(self._assertions), not (self._agenda or self._later)
        self._bases.append(self._state())
        clash = self.add(assertions)
        try:
            yield clash
        finally:
            del self._assertions[size:]
            self._clash = None
            self._restore(self._bases.pop())
        # A test can take choices back. They are only made again when some test has had to make them all.
        if not clash and not was_complete:
            self.add(())

    def clashes(self, assertions: Iterable[Assertion]) -> list[Justification]:
        """Like `test`, but it goes on after each clash. A clash can hide another, so there may be more."""
        if clash := self.add(()):
            return [clash]
        found = self._graph.tolerated = []
        try:
            self.test(assertions)
        finally:
            self._graph.tolerated = None
        distinct: dict[frozenset[Assertion], Justification] = {}
        for dependency in found:
            self._graph.progress.check()
            justification = _justification(dependency)
            distinct.setdefault(frozenset(justification.assertions), justification)
        return list(distinct.values())

    def forest(self, individuals: Iterable[Hashable] | None = None) -> Forest:
        """A copy of the roots, or of those of some individuals. The ABox must be consistent."""
        if self.add(()):
            raise ValueError("An inconsistent ABox has no clash-free forest.")
        roots = self._graph.roots
        wanted = [each for each in roots if each is not _ANYTHING] if individuals is None else individuals
        return Forest(self._graph.shin, {individual: roots[individual] for individual in wanted})

    def _expand(self) -> Dependency | None:
        refused: tuple[Option, Dependency] | None = None
        while True:
            try:
                if refused:
                    refused[0].refuse(self._graph, refused[1])
                self._load()
                while self._step():
                    pass
                return None
            except ClashError as error:
                clash = error.dependency
            if not clash[0]:
                return clash
            level = clash[0].bit_length() - 1
            state, option = self._choices[level]
            self._restore(state)
            self._bases = [base if base.choices <= level else state for base in self._bases]
            if isinstance(option, Disjunct):
                self._failures[option.concept] += 1
            refused = option, refuting(level, clash)

    def _load(self) -> None:
        graph = self._graph
        if not graph.roots and not self._assertions:
            graph.root(_ANYTHING)
        while self._loaded < len(self._assertions):
            graph.progress.check()
            self._loaded += 1
            _assert(graph, self._assertions[self._loaded - 1])

    def _step(self) -> bool:
        """Do all that is forced, and then one thing that is not. False if nothing is left."""
        graph = self._graph
        self._saturate()
        if not self._agenda:
            while self._later:
                node, self._later = self._later
                self._agenda = node, self._agenda
        if not self._agenda:
            return False
        node = self._agenda[0]
        # Nothing blocks a root, and what its successors force may spare it a choice.
        is_busy = not node.alive or node.spoilt or (node.parent is None and generate(graph, node))
        option = None if is_busy else open_disjunct(graph, node, self._failures) or open_merger(graph, node)
        is_busy |= node.spoilt
        if option:
            self._choices.append((self._state(), option))
        self._agenda = self._agenda[1]
        graph.assign(node, "waiting", False)
        if option:
            self.branches += 1
            graph.touched[node] = None
            option.take(graph, chosen(len(self._choices) - 1))
        elif not is_busy and node.parent and not self._blocking.is_blocked(node):
            generate(graph, node)
        return True

    def _saturate(self) -> None:
        graph, changed = self._graph, {}
        while True:
            graph.progress.check()
            graph.propagate()
            if not graph.touched:
                break
            touched = list(graph.touched)
            graph.touched.clear()
            for node in touched:
                changed[node.serial] = node
                if node.alive and (node.at_most or node.settled < len(node.disjunctions)):
                    force(graph, node)
        self._later = self._scheduled(graph.postponed, self._later)
        self._agenda = self._scheduled(map(changed.__getitem__, sorted(changed, reverse=True)), self._agenda)
        graph.postponed.clear()

    def _scheduled(self, nodes: Iterable[Node], stack: _Stack) -> _Stack:
        for node in nodes:
            if node.alive and not node.waiting:
                self._graph.assign(node, "waiting", True)
                stack = node, stack
        return stack

    def _state(self) -> _State:
        return _State(len(self._graph.trail), len(self._choices), self._loaded, self._agenda, self._later)

    def _restore(self, state: _State) -> None:
        self._graph.undo(state.trail)
        del self._choices[state.choices :]
        self._loaded, self._agenda, self._later = state.loaded, state.agenda, state.later


def _assert(graph: Graph, assertion: Assertion) -> None:
    dependency = told(assertion)
    match assertion:
        case ConceptAssertion(individual, concept):
            node, why = graph.root(individual)
            graph.add(node, concept, both(dependency, why))
        case RoleAssertion(role, subject, object_):
            (node, why), (other, why_other) = graph.root(subject), graph.root(object_)
            graph.connect(node, role, other, both(both(dependency, why), why_other))
        case Different(individuals):
            group = next(graph.serials)
            for node, why in map(graph.root, individuals):
                graph.separate(node, group, both(dependency, why))
        case Same(individuals):
            for individual in individuals:
                (node, why), (other, why_other) = graph.root(individuals[0]), graph.root(individual)
                if node is not other:
                    graph.merge(node, other, jointly((dependency, why, why_other)))


def _justification(clash: Dependency) -> Justification:
    found = dict.fromkeys(sources(clash))
    return Justification(
        tuple(source for source in found if isinstance(source, Assertion)),
        tuple(source for source in found if isinstance(source, Axiom)),
    )
