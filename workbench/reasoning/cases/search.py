"""The search for a completion in which a row is no answer.

It starts with no axiom violated, but for those whose violation shows in no floating part. Each match that it finds
there gives a clause: violate one of the axioms that the match rests on, or do without one of its floating parts.
The SAT solver picks the next completion. If none is left, the matches are cases that cover every model.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import islice
from typing import NamedTuple, TypeAlias

from workbench.logic.algebra import Triple, variables_in
from workbench.logic.queries import Variable
from workbench.logic.terms import Term
from workbench.progress import Progress
from workbench.reasoning.cases.branches import TooLargeError
from workbench.reasoning.cases.overlaps import Overlap, Violation
from workbench.reasoning.cases.splits import Floating, Split
from workbench.reasoning.cases.tbox_atoms import TBoxAtoms
from workbench.reasoning.sat import is_satisfiable, sat_solver, solves
from workbench.reasoning.tbox import TBox

MAX_STEPS = 1_000_000  # for one query. A step tries one name for a variable, or one match of a floating part
_STEPS_PER_VIOLATION = 20

Values: TypeAlias = tuple[Term, ...]
Grounding: TypeAlias = dict[Variable, Term]


class Instance(NamedTuple):
    """A floating part, with values for its metavariables."""

    part: Floating
    values: Values


class Case(NamedTuple):
    """The grounding matches in each model that has none of the `absent` overlaps, and each of the `present` parts."""

    grounding: Grounding
    absent: tuple[Overlap, ...] = ()
    present: tuple[Instance, ...] = ()


class Budget:
    def __init__(self, progress: Progress) -> None:
        self.progress = progress
        self._left = MAX_STEPS

    def spend(self, steps: int = 1) -> None:
        self.progress.check()
        self._left -= steps
        if self._left < 0:
            raise TooLargeError


class Table:
    """Values of some metavariables, found by those that are known."""

    def __init__(self, variables: Sequence[Variable], rows: Iterable[Values]) -> None:
        self._variables = variables
        self.rows = dict.fromkeys(sorted(rows, key=str))
        self._indexes: dict[tuple[int, ...], dict[Values, list[Values]]] = {}

    def fitting(self, known: Grounding) -> Iterator[tuple[Values, Grounding]]:
        """Each row that agrees with what is known, and all that is known with it."""
        places = tuple(place for place, variable in enumerate(self._variables) if variable in known)
        if places not in self._indexes:
            index = self._indexes[places] = defaultdict(list)
            for row in self.rows:
                index[tuple(row[place] for place in places)].append(row)
        for row in self._indexes[places].get(tuple(known[self._variables[place]] for place in places), ()):
            yield row, known | dict(zip(self._variables, row, strict=True))


class Start(NamedTuple):
    """What one row, and each part of a split's frame, leave for its metavariables."""

    split: int
    tables: tuple[Table, ...]


class _Completion:
    """It has the floating parts that follow, and these too. It violates each axiom that adds no other."""

    def __init__(self, instances: Iterable[Instance]) -> None:
        self.instances = frozenset(instances)
        rows = defaultdict(list)
        for part, values in self.instances:
            rows[part].append(values)
        self.tables = {part: Table(part.variables, own) for part, own in rows.items()}


class Search:
    def __init__(
        self,
        tbox: TBox,
        atoms: TBoxAtoms,
        splits: Sequence[Split],
        certain: Callable[[Floating], Iterable[Values]],
        budget: Budget,
    ) -> None:
        """`certain` gives the groundings with which a floating part follows from the data."""
        self._tbox, self._splits, self._budget = tbox, splits, budget
        self._unless = atoms.unless
        self._members = {kind: sorted(names) for kind, names in atoms.members.items()}
        parts = dict.fromkeys(part for split in splits for part in split.floating)
        self._certain = {part: Table(part.variables, certain(part)) for part in parts}
        self._implied = cache(self._implied_by)

    def cases(self, starts: Collection[Start]) -> list[Case] | None:
        """Some that cover every model. None if the query fails in one."""
        cases: list[Case] = []
        formula, completion, wanted = _Formula(self._implied), _Completion(()), 1
        if next(self._matches(starts, completion), None) is None:
            return None
        with sat_solver() as solver:
            # One match often leads to a counterexample. Taking twice as many each time keeps the rounds few.
            while found := list(islice(self._matches(starts, completion), wanted)):
                cases += found
                wanted *= 2
                for clause in formula.clauses(found):
                    self._budget.spend()
                    solver.add_clause(clause)
                if not solves(solver, self._budget.progress):
                    return cases
                completion = _Completion(formula.instances(solver.get_model()))
        return None

    def fewest(self, cases: Sequence[Case]) -> list[Case]:
        """Of cases that cover every model, some of which none can be spared."""
        kept: list[Case] = []
        rest = list(cases)

        def covers(some: Sequence[Case]) -> bool:
            return not is_satisfiable(list(_Formula(self._implied).clauses(some)), self._budget.progress)

        while not covers(kept):
            low, high = 0, len(rest) - 1  # the case that first completes the cover is needed
            while low < high:
                middle = (low + high) // 2
                low, high = (low, middle) if covers(kept + rest[: middle + 1]) else (middle + 1, high)
            kept, rest = [rest[low], *kept], rest[:low]
        return kept

    def _matches(self, starts: Collection[Start], completion: _Completion) -> Iterator[Case]:
        for index, tables in starts:
            split = self._splits[index]
            joins: list[Callable[[Case], Iterator[Case]]] = [
                *(partial(_with_table, table) for table in tables),
                *(partial(self._with_part, part, completion) for part in split.floating),
                *(partial(self._with_axiom, axiom, split.kinds, completion) for axiom in split.axioms),
            ]
            pending = [iter([Case({})])]  # a stack, as there may be more joins than Python can nest
            while pending:
                self._budget.spend()
                if (case := next(pending[-1], None)) is None:
                    pending.pop()
                elif len(pending) > len(joins):
                    yield case
                else:
                    pending.append(joins[len(pending) - 1](case))

    def _with_part(self, part: Floating, completion: _Completion, case: Case) -> Iterator[Case]:
        yield from _with_table(self._certain[part], case)
        for values, grounding in completion.tables[part].fitting(case.grounding) if part in completion.tables else ():
            yield Case(grounding, case.absent, (*case.present, Instance(part, values)))

    def _with_axiom(
        self, axiom: Triple, kinds: Mapping[Variable, str], completion: _Completion, case: Case
    ) -> Iterator[Case]:
        for variable in variables_in(axiom.terms):
            if variable not in case.grounding:
                for name in self._members[kinds[variable]]:
                    longer = case._replace(grounding=case.grounding | {variable: name})
                    yield from self._with_axiom(axiom, kinds, completion, longer)
                return
        self._budget.spend()
        subject, predicate, object_ = (case.grounding[t] if isinstance(t, Variable) else t for t in axiom.terms)
        if isinstance(subject, str) and isinstance(object_, str):
            absent = self._unless(subject, str(predicate), object_)
            if absent is not None and not any(self._implied(each) <= completion.instances for each in absent):
                yield case._replace(absent=case.absent + absent)

    def _implied_by(self, overlap: Overlap) -> frozenset[Instance]:
        """What its violation set adds to the floating parts. If the data has the overlap, that is nothing."""
        self._budget.spend(_STEPS_PER_VIOLATION)
        violation, found = Violation(self._tbox, overlap, self._budget.progress), set()
        for part, certain in self._certain.items():
            for values in violation.groundings(part):
                self._budget.spend()
                if values is not None and values not in certain.rows:
                    found.add(Instance(part, values))
        return frozenset(found)


def _with_table(table: Table, case: Case) -> Iterator[Case]:
    return (Case(grounding, case.absent, case.present) for _, grounding in table.fitting(case.grounding))


class _Formula:
    """It has a variable for each overlap and each instance, and says that none of some cases applies."""

    def __init__(self, implied: Callable[[Overlap], frozenset[Instance]]) -> None:
        self._implied = implied
        self._numbers: dict[Overlap | Instance, int] = {}
        self._overlaps: dict[int, Overlap] = {}

    def clauses(self, cases: Iterable[Case]) -> Iterator[list[int]]:
        for case in cases:
            for overlap in case.absent:
                if overlap not in self._numbers:
                    self._overlaps[number := self._number(overlap)] = overlap
                    yield from ([-number, self._number(each)] for each in sorted(self._implied(overlap), key=str))
            yield [*map(self._number, case.absent), *(-self._number(each) for each in case.present)]

    def instances(self, model: Iterable[int]) -> Iterator[Instance]:
        """Those that come with the overlaps that it makes true."""
        return (each for number in model if number in self._overlaps for each in self._implied(self._overlaps[number]))

    def _number(self, key: Overlap | Instance) -> int:
        return self._numbers.setdefault(key, len(self._numbers) + 1)
