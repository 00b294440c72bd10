"""Several lines read together, so that a new name has the same kind in all of them."""

from collections import defaultdict, deque
from collections.abc import Collection, Mapping

from workbench.errors import InputError
from workbench.formats.axioms.axiom_grammar import AxiomGrammar
from workbench.formats.axioms.axiom_meaning import Axioms
from workbench.formats.axioms.cursor import Cursor
from workbench.formats.axioms.expression_grammar import Node
from workbench.formats.axioms.keywords import Kind
from workbench.formats.axioms.lexicon import Lexicon
from workbench.formats.axioms.scope import Scope
from workbench.logic.axioms import Axiom
from workbench.logic.expressions import Entity, NamedIndividual
from workbench.logic.names import Names
from workbench.progress import Progress

_FILE = "text"


class NewLines:
    """Declarations are read first, then the lines that leave no doubt, and only then those that need a guess."""

    def __init__(self, names: Names, retired: Collection[Entity], progress: Progress) -> None:
        self.problems: list[InputError] = []
        self.new: list[Entity] = []
        self._lexicon = names.derived(Lexicon)
        self._retired = retired
        self._progress = progress
        self._kinds: dict[str, list[Kind]] = {}
        self._unread: dict[int, tuple[Cursor, Node]] = {}
        self._waiting: dict[str, list[int]] = defaultdict(list)  # lines, by the IRI that they would have to guess at
        self._axioms: dict[int, Axiom] = {}

    def read(self, lines: Mapping[int, str]) -> list[Axiom]:
        """The axioms of the good lines, which are given by number."""
        for number, line in lines.items():
            self._parse(number, line)
        order = sorted(self._unread, key=lambda number: self._unread[number][1].form != "declaration")
        for guessing in (False, True):
            for number in order:
                pending = deque(self._try(number, guessing))
                while pending:
                    pending += self._try(pending.popleft(), guessing=False)
        self.problems.sort(key=lambda problem: problem.line or 0)
        return [self._axioms[number] for number in sorted(self._axioms)]

    def _parse(self, number: int, line: str) -> None:
        self._progress.check()
        try:
            cursor = Cursor(line, self._lexicon, _FILE, number)
            if cursor.peek().kind != "end":
                self._unread[number] = cursor, AxiomGrammar(cursor).axiom()
        except InputError as problem:
            self.problems.append(problem)

    def _try(self, number: int, guessing: bool) -> list[int]:
        """Read the line if it can be read now. Gives the lines that were waiting for one of its names."""
        self._progress.check()
        if number not in self._unread:
            return []
        cursor, tree = self._unread[number]
        scope = Scope(cursor, self._kinds, self._retired)
        outcome: Axiom | InputError
        try:
            outcome = Axioms(scope).axiom(tree)
        except InputError as problem:
            outcome = problem
        if scope.guessed and not guessing:
            for iri in scope.guessed:
                self._waiting[iri].append(number)
            return []
        del self._unread[number]
        if isinstance(outcome, InputError):
            self.problems.append(outcome)
            return []
        self._axioms[number] = outcome
        return [waiting for entity in scope.new for waiting in self._add(entity)]

    def _add(self, entity: Entity) -> list[int]:
        kinds = self._kinds.setdefault(entity.iri, [])
        if type(entity) not in kinds:
            kinds.append(type(entity))
            self.new += [] if isinstance(entity, NamedIndividual) else [entity]
        return self._waiting.pop(entity.iri, [])
