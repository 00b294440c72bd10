"""Triples as a person would write them: by subject, sorted, and with blank nodes and lists nested where they can be."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from workbench.formats.owl.rdf_vocabulary import ANNOTATED, DECLARED_AS, FIRST, NIL, ON_PROPERTY, REST
from workbench.formats.pacing import paced_sorted, release
from workbench.formats.rdf_terms import Triple, is_numbered
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import OWL, RDF, RDFS, TYPE

_MAX_DEPTH = 60  # the writers recurse, so a deeper node gets a label and starts afresh
_LEADING = {predicate: rank for rank, predicate in enumerate((TYPE, ON_PROPERTY, *ANNOTATED))}


@dataclass(slots=True)
class Node:
    term: Individual
    is_bare: bool  # a blank node that is written without its label
    statements: list[tuple[str, "Value"]]
    key: str  # what it sorts by, which no bare node's label is part of


@dataclass(slots=True)
class Collection:
    cells: list[BlankNode]
    members: list["Value"]
    key: str


Value: TypeAlias = Term | Node | Collection


class Forest:
    """`bare` has the blank nodes that need no label: those that `may_be_bare` allows, and that fit in a tree."""

    def __init__(self, triples: Iterable[Triple], may_be_bare: Callable[[BlankNode], bool]) -> None:
        self._about: dict[Individual, list[tuple[str, Term]]] = defaultdict(list)
        self._uses: Counter[BlankNode] = Counter()
        self._parents: dict[BlankNode, Individual] = {}
        for subject, predicate, value in triples:
            self._about[subject].append((predicate, value))
            if isinstance(value, BlankNode):
                self._uses[value] += 1
                self._parents[value] = subject
        nodes = (node for each in (self._about, self._uses) for node in each if isinstance(node, BlankNode))
        self._nestable = {node for node in nodes if self._uses[node] < 2 and may_be_bare(node)}
        self._cells = self._list_cells()
        self.bare = self._within_reach()

    def roots(self) -> Iterator[Node]:
        """The subjects that are nested in no other. This uses the forest up."""
        for subject in [each for each in self._about if each not in self.bare or each not in self._parents]:
            yield self._node(subject)
        release(self._uses, self._parents, self._nestable, self._cells)

    def _list_cells(self) -> set[Term]:
        """Those from which a well-formed list runs to its end."""
        cells: set[Term] = set()
        for last in self._nestable:
            cell: Term | None = last
            rest: Term = NIL
            while isinstance(cell, BlankNode) and self._is_cell(cell, rest):
                cells.add(cell)
                cell, rest = self._parents[cell], cell
        return cells

    def _is_cell(self, node: BlankNode, rest: Term) -> bool:
        about = self._about.get(node, ())
        if len(about) != 2 or (REST, rest) not in about:
            return False
        return FIRST in dict(about) and node in self._nestable and node in self._parents

    def _within_reach(self) -> set[BlankNode]:
        """The nestable nodes, less those that are too deep or on a cycle."""
        bare = {node for node in self._nestable if node not in self._parents}
        for root in self._about:
            pending = [] if root in self._nestable and root in self._parents else [(root, 0)]
            while pending:
                node, depth = pending.pop()
                for predicate, value in self._about.get(node, ()):
                    if isinstance(value, BlankNode) and value in self._nestable:
                        step = predicate != REST or node not in self._cells or node not in bare
                        if not step or depth < _MAX_DEPTH + (value in self._cells):
                            bare.add(value)
                        pending.append((value, depth + step if value in bare else 0))
        return bare

    def _node(self, term: Individual) -> Node:
        statements = [(predicate, self._value(value)) for predicate, value in self._about.pop(term, ())]
        if len(statements) > 1:
            statements = paced_sorted(statements, _order)
        if term not in self.bare:
            return Node(term, False, statements, _key(term))
        return Node(term, True, statements, f"[{';'.join([f'{each} {_key(value)}' for each, value in statements])}]")

    def _value(self, term: Term) -> Value:
        if not isinstance(term, BlankNode) or term not in self.bare:
            return term
        if term not in self._cells:
            return self._node(term)
        cells, members = [], []
        while isinstance(term, BlankNode):
            about = dict(self._about.pop(term))
            cells.append(term)
            members.append(self._value(about[FIRST]))
            term = about[REST]
        return Collection(cells, members, f"({' '.join(map(_key, members))})")


def flattened(value: Value) -> Iterator[Triple]:
    """The triples of a node or a collection, and of all that is nested in it, in the order in which they stand."""
    if isinstance(value, Node):
        for predicate, each in value.statements:
            yield value.term, predicate, _term(each)
            yield from flattened(each)
    elif isinstance(value, Collection):
        rests: list[Term] = [*value.cells[1:], NIL]
        for cell, member, rest in zip(value.cells, value.members, rests, strict=True):
            yield cell, FIRST, _term(member)
            yield from flattened(member)
            yield cell, REST, rest


def labels_by_place(read: Iterable[Triple], written: Iterable[Triple], bare: set[BlankNode]) -> dict[Term, Term]:
    """For each node that a parser has numbered, the bare node that was written in its place. It is one to one."""
    theirs, ours = _places(read, is_numbered), _places(written, bare.__contains__)
    labels: dict[Term, Term] = {}
    for top in [subject for subject in ours if subject not in bare]:
        pending: list[tuple[Term | None, Term | None]] = [(top, top)]
        while pending:
            their_node, our_node = pending.pop()
            for predicate, nodes in ours.pop(our_node, {}).items():
                pairs = list(zip(theirs.get(their_node, {}).pop(predicate, ()), nodes, strict=False))
                labels.update(pairs)
                pending += pairs
    release(theirs)
    return labels


def _places(
    triples: Iterable[Triple], is_bare: Callable[[BlankNode], bool]
) -> dict[Term | None, dict[str, list[BlankNode]]]:
    """The bare nodes under each subject and predicate, in order. Those at the top are under None."""
    places: dict[Term | None, dict[str, list[BlankNode]]] = {}
    subjects: dict[BlankNode, None] = {}
    nested: set[BlankNode] = set()
    for subject, predicate, value in triples:
        if isinstance(subject, BlankNode) and is_bare(subject):
            subjects[subject] = None
        if isinstance(value, BlankNode) and is_bare(value):
            places.setdefault(subject, {}).setdefault(predicate, []).append(value)
            nested.add(value)
    places[None] = {"": [node for node in subjects if node not in nested]}
    return places


def _term(value: Value) -> Term:
    return value.term if isinstance(value, Node) else value.cells[0] if isinstance(value, Collection) else value


def _key(value: Value) -> str:
    if isinstance(value, str):
        return f"<{value}"
    if isinstance(value, Literal):
        return f'"{value.lexical}"{value.language or ""} {value.datatype}'
    return str(value) if isinstance(value, BlankNode) else value.key


def _order(statement: tuple[str, Value]) -> tuple[int, bool, str, bool, str, str]:
    """Types first, the declaration before the others; then what RDFS and OWL say; then the rest."""
    predicate, value = statement
    is_own = not predicate.startswith((RDF, RDFS, OWL))
    is_later = predicate == TYPE and value not in DECLARED_AS.values()
    return _LEADING.get(predicate, len(_LEADING)), is_own, predicate, is_later, _key(value), str(_term(value))
