"""Individuals that a key or an identification assertion cannot tell apart.

SQL groups the instances by where their paths end. Each pair of a group is then walked in Python, which decides
exactly.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import combinations, groupby
from typing import Any

from sqlalchemy import Connection, Select, Subquery, bindparam, func, select, union

from workbench.answering.planning import make_plan
from workbench.answering.sql import SqlBuilder
from workbench.answering.told_abox import ToldABox
from workbench.answering.told_patterns import is_iri
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import THING
from workbench.progress import Progress
from workbench.reasoning.chase import Chase, Finding
from workbench.reasoning.normal_form import Concept, Key, Role, is_helper
from workbench.reasoning.violations import breaches
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.horn.equality import is_first
from workbench.store.model import CanonicalModel
from workbench.store.tested_values import value_id


class KeyChecker:
    def __init__(
        self, database: Database, connection: Connection, model: CanonicalModel, progress: Progress, told: ToldABox
    ) -> None:
        self._connection = connection
        self._model = model
        self._progress = progress
        self._builder = SqlBuilder(database, connection, model)
        self._told = told
        self.chase = Chase(model.tbox, told, progress)

    def twins(self, key: Key, named: bool, are_one: Callable[[int, int], bool] = operator.eq) -> Iterator[Finding]:
        """Each way in which two individuals break it. If `named`, neither is a blank node."""
        seen: set[tuple[int, int]] = set()
        for group in self._groups(key, named or key.named_only):
            self._told.learn(group)
            for pair in combinations(group, 2):
                self._progress.check()
                if pair not in seen and not are_one(*pair):
                    seen.add(pair)
                    yield from breaches(self.chase, key, self._told.terms[pair[0]], self._told.terms[pair[1]])

    def id_of(self, term: Term) -> int:
        return self._told.id_of(term) or 0

    @cached_property
    def _closures(self) -> dict[int, frozenset[Concept]]:
        closure = self._model.tbox.hierarchy.closure
        return {type_.id: closure(type_.concepts) for type_ in self._model.told_types()}

    def _groups(self, key: Key, named: bool) -> Iterator[list[int]]:
        """Any two that the key cannot tell apart are in one of these."""
        types = [id_ for id_, closure in self._closures.items() if key.keyed in closure]
        if not types:
            return
        instance = schema.individual.alias().c
        ends = [self._ends(path) for path in key.paths]
        keyed = (
            select(instance.id, *(end.c.point.label(f"e{index}") for index, end in enumerate(ends)))
            .where(instance.type.in_(bindparam("types", types, expanding=True, literal_execute=True)))
            .where(*(end.c.start == instance.id for end in ends))
            .where(*([is_first(instance.id)] if self._model.first_names else []))
            .distinct()
            .subquery()
        )
        individual, *shared = keyed.c
        sized = select(keyed, func.count().over(partition_by=shared or None).label("size")).subquery()
        individual, *shared, size = sized.c
        crowded = select(individual, *shared).where(size > 1, *([is_iri(individual)] if named else []))
        with self._connection.execute(crowded.order_by(*shared, individual).execution_options(yield_per=2_000)) as rows:
            for _, group in groupby(rows, key=lambda row: row[1:]):
                yield [row[0] for row in group]

    def _ends(self, path: Sequence[Role | Concept]) -> Subquery:
        """Each start with a point: a named end, or, negated, an individual where the path may go down to a witness."""
        start, end = self._reached(path).c
        selects: list[Select[Any, Any]] = [select(start.label("start"), value_id(end).label("point"))]
        part, roles = self._model.anonymous, [index for index, step in enumerate(path) if isinstance(step, Role)]
        # Where a path of length one ends on a witness, no other individual's does.
        for index in roles if roles[1:] else ():
            step, anchor = path[index], schema.anchor.alias().c
            if isinstance(step, Role) and (witnesses := sorted(part.labelled(step) & part.roots)):
                start, end = self._reached(path[:index]).c
                selects.append(select(start, -end).where(anchor.individual == end, anchor.witness.in_(witnesses)))
        return (union(*selects) if selects[1:] else selects[0]).subquery()

    def _reached(self, path: Sequence[Role | Concept]) -> Subquery:
        """The named ends of the path. A test that no query can name is left to the walk."""
        first = here = Variable("x")
        atoms = []
        for index, step in enumerate(path):
            if isinstance(step, Role):
                near, here = here, Variable(f"x{index}")
                atoms.append(Atom(step.name, (here, near) if step.inverted else (near, here)))
            elif isinstance(step, str) and not is_helper(step):
                atoms.append(Atom(step, (here,)))
        query = Query(("start", "end"), (ConjunctiveQuery((first, here), tuple(atoms) or (Atom(THING, (first,)),)),))
        plan = make_plan(query, self._model, "auto", False, self._progress)
        return self._builder.statement(plan, 2, self._progress).subquery()
