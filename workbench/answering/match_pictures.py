"""A match drawn twice: on the canonical model, and unravelled, where a spurious one comes apart."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import exists, select

from workbench.answering.matches import Matches
from workbench.answering.reading import Reading
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Emphasis, Node, NodeKind
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.logic.terms import Literal, Term
from workbench.reasoning.filter import Path, Reason, Step
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids


@dataclass(frozen=True)
class Frame:
    caption: str
    canonical: Diagram
    unravelled: Diagram


@dataclass(frozen=True)
class MatchPicture:
    """The frames differ in emphasis only, so one layout serves them all."""

    whole: Frame
    steps: Sequence[Frame]  # the filter's run, one atom at a time


def picture(reading: Reading, matches: Matches, index: int) -> MatchPicture:
    return _Painter(reading, matches, index).paint()


def _key(path: Path) -> str:
    return "/".join(map(str, path))


class _Painter:
    def __init__(self, reading: Reading, matches: Matches, index: int) -> None:
        self._reading = reading
        self._wording = matches.wording
        self._filter, ids, self._rejection = matches.judged[index]
        self._value = dict(zip(self._filter.terms, ids, strict=True))
        self._terms: dict[int, Term] = terms_of_ids(reading.connection, {id_ for id_ in ids if id_ > 0})
        self._steps = list(self._filter.steps(ids))
        self._paths = {term: (id_,) for term, id_ in self._value.items()} | (
            self._steps[-1].paths if self._steps else {}
        )
        (match,) = matches.pick([index])
        self._sentence = match.explanation or self._why_genuine()

    def paint(self) -> MatchPicture:
        atoms = [atom for atom in self._filter.atoms if not atom.is_class]
        canonical = {atom: tuple((self._value[term],) for term in atom.terms) for atom in atoms}
        unravelled = {atom: tuple(self._paths[term] for term in atom.terms) for atom in atoms}
        for step in self._steps:
            above = self._paths[step.parent]
            ends = (above, (*above, self._value[step.child]))
            unravelled[step.atom] = ends if step.points_down else ends[::-1]
        one = self._diagram({term: (id_,) for term, id_ in self._value.items()}, canonical)
        other = self._diagram(self._paths, unravelled)
        faulty = {self._rejection.term} if self._rejection else set()

        def frame(caption: str, done: Sequence[Atom], current: Atom | None, faults: set[QueryTerm]) -> Frame:
            return Frame(caption, *(self._stressed(side, done, current, faults) for side in (one, other)))

        frames, done = [], []
        for atom, caption, is_last in self._run(atoms):
            done.append(atom)
            frames.append(frame(caption, done, atom, faulty if is_last else set()))
        return MatchPicture(frame(self._sentence, atoms, None, faulty), frames)

    def _run(self, atoms: Sequence[Atom]) -> Iterator[tuple[Atom, str, bool]]:
        """Each atom that the filter looks at, what it finds, and whether that is a rejection."""
        if self._rejection and self._rejection.reason is Reason.ANONYMOUS_ANSWER:
            return  # decided before any atom
        stepped = {step.atom for step in self._steps}
        for atom in atoms:
            if self._filter.stays(atom, *(self._value[term] for term in atom.terms)):
                yield atom, f"{self._wording.atom(atom)} is reflexive, and stays on one witness.", False
            elif atom not in stepped:
                yield atom, f"{self._wording.atom(atom)} joins two named terms, so it holds in every model.", False
        for count, step in enumerate(self._steps):
            yield (
                step.atom,
                f"{self._wording.atom(step.atom)}: {self._finding(step, self._steps[:count])}",
                bool(step.rejection),
            )
            if step.rejection:
                return

    def _finding(self, step: Step, earlier: Sequence[Step]) -> str:
        child, parent = self._wording.term(step.child), self._wording.term(step.parent)
        if self._value[step.parent] > 0:
            parent = self._wording.names.show(self._terms[self._value[step.parent]])
        if step.rejection and step.rejection.reason is Reason.CYCLE:
            return f"{child} would have to lie further down a chain that it is on already. The match is spurious."
        if step.rejection:
            return f"{child} would also have to hang below {parent}, but it has a place already. The match is spurious."
        if earlier and step.child in earlier[-1].paths:
            return f"{child} hangs below {parent}, which fits its place so far."
        return f"{child} gets its place in the tree, below {parent}."

    def _why_genuine(self) -> str:
        if any(id_ < 0 for id_ in self._value.values()):
            return "Each witness has one place in the unravelled model, so this match holds in every model."
        return "This match uses named terms only, so it holds in every model."

    def _diagram(self, places: Mapping[QueryTerm, Path], ends: Mapping[Atom, tuple[Path, ...]]) -> "_Side":
        """A term that two atoms put in different places is drawn in both."""
        lying: dict[Path, dict[QueryTerm, None]] = defaultdict(dict)
        for term, path in places.items():
            lying[path][term] = None
        edges: dict[Edge, list[Atom]] = defaultdict(list)
        torn: dict[Edge, QueryTerm] = {}
        for atom, paths in ends.items():
            kind = EdgeKind.TOLD if self._is_told(atom) else EdgeKind.INFERRED
            edges[Edge(_key(paths[0]), _key(paths[1]), self._wording.names.show(atom.predicate), kind)].append(atom)
            for term, path in zip(atom.terms, paths, strict=True):
                lying[path][term] = None
                if path != places[term]:
                    torn[Edge(_key(places[term]), _key(path), "same?", EdgeKind.MUST_EQUAL)] = term
        nodes = {self._node(path, list(terms)): list(terms) for path, terms in lying.items()}
        return _Side(nodes, edges, torn)

    def _node(self, path: Path, terms: Sequence[QueryTerm]) -> Node:
        badge = " ".join(str(term) for term in terms if isinstance(term, Variable))
        classes = dict.fromkeys(a.predicate for a in self._filter.atoms if a.is_class and a.terms[0] in terms)
        detail = ", ".join(map(self._wording.names.show, classes))
        if path[-1] < 0:
            return replace(self._wording.node(_key(path), path[-1], detail, is_unravelled=len(path) > 1), badge=badge)
        term = self._terms[path[-1]]
        kind = NodeKind.LITERAL if isinstance(term, Literal) else NodeKind.INDIVIDUAL
        return Node(_key(path), self._wording.names.show(term), kind, detail, badge)

    def _is_told(self, atom: Atom) -> bool:
        extent, told = self._reading.model.extents.get((atom.predicate, 2)), schema.told_property.c
        subject, object_ = (self._value[term] for term in atom.terms)
        if extent is None or min(subject, object_) < 0:
            return False
        stated = exists().where(told.predicate == extent.id, told.subject == subject, told.object == object_)
        return bool(self._reading.connection.scalar(select(stated)))

    def _stressed(self, side: "_Side", done: Sequence[Atom], current: Atom | None, faults: set[QueryTerm]) -> Diagram:
        reached = {
            end for edge, atoms in side.edges.items() if set(atoms) & set(done) for end in (edge.source, edge.target)
        }

        def of_node(node: Node, terms: Sequence[QueryTerm]) -> Emphasis:
            if current and node.id not in reached:
                return Emphasis.FAINT
            return Emphasis.FAULT if faults.intersection(terms) else Emphasis.NONE

        def of_edge(atoms: Sequence[Atom]) -> Emphasis:
            return Emphasis.FOCUS if current in atoms else Emphasis.NONE if set(atoms) & set(done) else Emphasis.FAINT

        nodes = [replace(node, emphasis=of_node(node, terms)) for node, terms in side.nodes.items()]
        edges = [replace(edge, emphasis=of_edge(atoms)) for edge, atoms in side.edges.items()]
        for edge, term in side.torn.items():
            is_shown = current is None or term in faults
            edges.append(replace(edge, emphasis=Emphasis.FAULT if is_shown else Emphasis.FAINT))
        return Diagram(tuple(nodes), tuple(edges))


@dataclass(frozen=True)
class _Side:
    nodes: Mapping[Node, Sequence[QueryTerm]]
    edges: Mapping[Edge, Sequence[Atom]]
    torn: Mapping[Edge, QueryTerm]
