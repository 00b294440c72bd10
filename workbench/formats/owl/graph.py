"""An RDF graph that keeps account of the triples that have been turned into axioms."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from workbench.formats.owl.rdf_vocabulary import FIRST, NIL, REST
from workbench.formats.owl.structure import MAX_NESTING, TOO_DEEP
from workbench.formats.pacing import release
from workbench.formats.rdf_terms import Triple
from workbench.logic.terms import Individual, Literal, Term
from workbench.logic.vocabulary import RDF, TYPE
from workbench.progress import Progress

# Blank nodes can be shared, so a few triples can stand for an expression of exponential size.
MAX_EXPANSION = 20
_FREE_EXPANSION = 200_000

_LIST_TYPES = (RDF + "List",)


class MisfitError(Exception):
    """The triples at hand fit no pattern of OWL 2. The message says why, as a phrase."""


class LimitError(Exception):
    """The axiom that starts at the graph's `current` triple is too deep or too large."""


class Graph:
    """`take` and its like note the triples that they read. These count as used once the `attempt` succeeds."""

    def __init__(self, triples: Iterable[Triple], progress: Progress) -> None:
        self.triples: dict[Triple, int] = {}  # each with its number in the file
        self.used: set[Triple] = set()
        self.current: Triple = ("", "", "")
        self._progress = progress
        self._about: dict[Term, dict[str, list[Term]]] = {}
        for number, triple in enumerate(triples, 1):
            if self.triples.setdefault(triple, number) == number:
                self._about.setdefault(triple[0], {}).setdefault(triple[1], []).append(triple[2])
        self._taken: list[Triple] = []
        self._path: set[Term] = set()
        self._allowance = _FREE_EXPANSION + MAX_EXPANSION * len(self.triples)

    def __iter__(self) -> Iterator[Triple]:
        """The triples in the order of the file. Each becomes `current`, and the work can be cancelled between them."""
        for triple in self.triples:
            self._progress.check()
            self.current = triple
            yield triple

    def release(self) -> None:
        release(self.used, self._about, self.triples)

    def about(self, node: Term) -> Mapping[str, Sequence[Term]]:
        return self._about.get(node, {})

    def values(self, node: Term, predicate: str) -> Sequence[Term]:
        return self.about(node).get(predicate, ())

    def has_type(self, node: Term, types: Collection[str]) -> bool:
        return any((node, TYPE, each) in self.triples for each in types)

    def members(self, head: Term) -> list[Term]:
        """What can be seen of a list that may be malformed. Nothing is taken."""
        cells: dict[Term, Term] = {}
        while head not in cells and (first := self.values(head, FIRST)):
            self._spend()
            cells[head] = first[0]
            head = next(iter(self.values(head, REST)), NIL)
        return list(cells.values())

    def attempt(self, triple: Triple) -> None:
        """Start reading the axiom that this triple states."""
        self._taken = [triple]

    def succeed(self) -> None:
        self.used.update(self._taken)

    def take(self, node: Individual, predicate: str) -> Term:
        """The one value that the node must have."""
        values = self.values(node, predicate)
        if len(values) != 1:
            name = predicate.rpartition("#")[2]
            raise MisfitError(f"more than one {name} on a node" if values else f"a node that lacks its {name}")
        self.take_triple((node, predicate, values[0]))
        return values[0]

    def take_triple(self, triple: Triple) -> None:
        self._spend()
        self._taken.append(triple)

    def take_types(self, node: Individual, types: Iterable[str]) -> None:
        """Those of `types` that the node has. None is required."""
        self._taken += [(node, TYPE, each) for each in types if (node, TYPE, each) in self.triples]

    def take_list(self, head: Term, types: tuple[str, ...] = ()) -> list[Term]:
        cells: dict[Term, Term] = {}
        while head != NIL:
            if isinstance(head, Literal) or FIRST not in self.about(head):
                raise MisfitError("something other than a list where a list belongs")
            if head in cells:
                raise MisfitError("a list that runs in a circle")
            self.take_types(head, _LIST_TYPES + types)
            cells[head] = self.take(head, FIRST)
            head = self.take(head, REST)
        return list(cells.values())

    @contextmanager
    def inside(self, node: Individual) -> Iterator[None]:
        """Go one level down, into an expression or an annotation."""
        if node in self._path:
            raise MisfitError("an expression that contains itself")
        if len(self._path) >= MAX_NESTING:
            raise LimitError(TOO_DEEP)
        self._path.add(node)
        try:
            yield
        finally:
            self._path.remove(node)

    def _spend(self) -> None:
        self._allowance -= 1
        if self._allowance < 0:
            raise LimitError(f"Shared blank nodes expand to more than {MAX_EXPANSION} times the size of the file.")
