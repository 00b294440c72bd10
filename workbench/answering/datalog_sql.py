"""A rewriting as SQL over the told facts: one common table expression for each predicate that it defines."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import CTE, BigInteger, ColumnElement, Select, literal, select

from workbench.answering.join_order import MAX_ORDERED, join_order
from workbench.answering.told_patterns import edges, instances
from workbench.logic.datalog import Program, Rule
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Role
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.model import CanonicalModel, Extent
from workbench.store.unions import UNBOUND, Rows, united

_Source = tuple[Sequence[ColumnElement[Any]], Sequence[ColumnElement[bool]]]


class _View(NamedTuple):
    table: CTE
    extent: Extent  # a guess


class DatalogSql:
    def __init__(
        self,
        database: Database,
        model: CanonicalModel,
        id_of: Callable[[QueryTerm], int | None],
        numbers: Iterator[int],
    ) -> None:
        self._database, self._model, self._id_of, self._numbers = database, model, id_of, numbers
        self._defined: dict[str, _View | None] = {}  # None for one that has no row
        self._copies: dict[str, CTE] = {}
        self.views: list[CTE] = []  # innermost first

    def selects(self, program: Program) -> list[Rows]:
        """For the rules of the goal that can match. The program reads only predicates that have told facts."""
        for name, rules in program.defined.items():
            kept = list(filter(self._can_match, rules))
            self._defined[name] = _View(self._view(list(map(self._select, kept))), self._guess(kept)) if kept else None
        return list(map(self._select, filter(self._can_match, program.goal)))

    def _view(self, selects: list[Rows]) -> CTE:
        self.views.append(united(selects, distinct=True).cte(f"v{next(self._numbers)}"))
        return self.views[-1]

    def _can_match(self, rule: Rule) -> bool:
        terms = (*rule.head, *(term for atom in rule.body for term in atom.terms))
        constants = (term for term in terms if term is not None and not isinstance(term, Variable))
        has_rows = all(self._defined.get(atom.predicate, True) for atom in rule.body)
        return has_rows and all(self._id_of(term) is not None for term in constants)

    def _select(self, rule: Rule) -> Rows:
        atoms, database = list(dict.fromkeys(rule.body)), self._database
        database.check_join(len(atoms))
        can_order = 1 < len(atoms) <= MAX_ORDERED and all(len(atom.terms) in (1, 2) for atom in atoms)
        if is_ordered := can_order and not database.has_hash_joins:
            atoms = join_order({atom: self._extent(atom) for atom in atoms})
        columns: dict[QueryTerm | None, ColumnElement[Any]] = {}
        conditions: list[ColumnElement[bool]] = []

        def value(term: QueryTerm | None) -> ColumnElement[Any]:
            if isinstance(term, Variable):
                return columns[term]
            return literal(UNBOUND if term is None else self._id_of(term), BigInteger)

        tables = []
        for number, atom in enumerate(atoms):
            has_subject = all(term in columns for term in atom.terms[:1] if isinstance(term, Variable))
            own, chosen = self._source(atom, by_object=not database.has_hash_joins and number > 0 and not has_subject)
            tables.append(own[0].table)
            conditions += chosen
            for term, column in zip(atom.terms, own, strict=False):
                if isinstance(term, Variable) and term not in columns:
                    columns[term] = column
                else:
                    conditions.append(column == value(term))
        head = [value(term).label(f"c{place}") for place, term in enumerate(rule.head)] or [literal(1).label("c0")]
        loops = [database.in_order(tables)] if is_ordered else tables
        rows: Select[*tuple[Any, ...]] = select(*head).select_from(*loops).where(*conditions)
        return rows.correlate(None)

    def _source(self, atom: Atom, by_object: bool) -> _Source:
        name, model = atom.predicate, self._model
        if view := self._defined.get(name):
            return self._use(view.table)
        if name == THING:
            return (schema.individual.alias().c.id,), ()
        if not atom.is_class:
            edge = edges(model, Role(name))
            if not by_object:
                return (edge.near, edge.far), edge.conditions
            # The told facts are indexed by subject alone. SQLite indexes a copy in whichever way a loop needs.
            if name not in self._copies:
                rows = select(edge.near.label("c0"), edge.far.label("c1")).where(*edge.conditions)
                self._copies[name] = self._view([rows])
            return self._use(self._copies[name])
        first, *others = instances(model, name)
        if not others:
            return (first.near,), first.conditions
        selects: list[Rows] = [select(each.near.label("c0")).where(*each.conditions) for each in (first, *others)]
        return tuple(united(selects, distinct=True).subquery().c), ()

    def _use(self, view: CTE) -> _Source:
        return tuple(view.alias(f"t{next(self._numbers)}").c), ()

    def _extent(self, atom: Atom) -> Extent:
        """Of its told facts."""
        if view := self._defined.get(atom.predicate):
            return view.extent
        if atom.predicate == THING:
            return Extent(0, 1, size=self._model.individuals)
        whole = self._model.extents[atom.predicate, len(atom.terms)]
        told = whole.given or whole.size  # nobody tells what passes a value test
        return whole._replace(size=told, subjects=min(whole.subjects, told), objects=min(whole.objects, told))

    def _guess(self, rules: Sequence[Rule]) -> Extent:
        """Each rule is taken to give a row for each of its smallest atom's, with the same few terms as the others."""

        def values(rule: Rule, place: int) -> int:
            counts = (
                count
                for atom in rule.body
                for extent in [self._extent(atom)]
                for term, count in zip(atom.terms, extent.distinct, strict=False)
                if term == rule.head[place]
            )
            return min(counts, default=1)

        if (arity := len(rules[0].head)) != 2:
            return Extent(0, arity, size=sum(values(rule, 0) if arity else 1 for rule in rules))
        size = sum(min((self._extent(atom).size for atom in rule.body), default=1) for rule in rules)
        subjects, objects = (max(values(rule, place) for rule in rules) for place in (0, 1))
        return Extent(0, arity, size=max(size, subjects, objects), subjects=subjects, objects=objects)
