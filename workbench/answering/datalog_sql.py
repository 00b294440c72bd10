"""A rewriting as SQL over the told facts: one common table expression for each predicate that it defines."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from sqlalchemy import CTE, BigInteger, ColumnElement, Select, literal, select

from workbench.answering.told_patterns import edges, instances, is_told
from workbench.errors import UnfinishedError
from workbench.logic.datalog import Program, Rule
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Exists, Role
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.model import CanonicalModel, Strays
from workbench.store.unions import UNBOUND, Rows, united

MAX_JOINS = 2_000

_Source = tuple[Sequence[ColumnElement[Any]], Sequence[ColumnElement[bool]]]


class DatalogSql:
    def __init__(
        self,
        database: Database,
        model: CanonicalModel,
        id_of: Callable[[QueryTerm], int | None],
        numbers: Iterator[int],
    ) -> None:
        if not model.is_of_all_facts:
            raise UnfinishedError("A rewriting reads all the told facts, conflicts and all. Use the strategy auto.")
        self._database, self._model, self._id_of, self._numbers = database, model, id_of, numbers
        self._views: dict[str, CTE | None] = {}  # None for one that has no row
        self._joins = 0

    @property
    def views(self) -> list[CTE]:
        """Innermost first."""
        return [view for view in self._views.values() if view is not None]

    def selects(self, program: Program) -> list[Rows]:
        """For the rules of the goal that can match."""
        for name, rules in program.defined.items():
            found = self._selects(rules)
            self._views[name] = united(found, distinct=True).cte(f"v{next(self._numbers)}") if found else None
        return self._selects(program.goal)

    def _selects(self, rules: Sequence[Rule]) -> list[Rows]:
        found = [self._select(rule) for rule in rules if self._can_match(rule)]
        self._joins += len(found)
        if self._joins > MAX_JOINS:
            raise UnfinishedError(f"The rewriting has more than {MAX_JOINS:,} joins to run. Use the strategy auto.")
        return found

    def _can_match(self, rule: Rule) -> bool:
        terms = (*rule.head, *(term for atom in rule.body for term in atom.terms))
        constants = (term for term in terms if term is not None and not isinstance(term, Variable))
        return all(map(self._has_rows, rule.body)) and all(self._id_of(term) is not None for term in constants)

    def _has_rows(self, atom: Atom) -> bool:
        name, model = atom.predicate, self._model
        if name in self._views:
            return self._views[name] is not None
        if name == THING:  # it stands for the ends of every property too
            for each in model.told(2):
                self._refuse_strays(each)
            return True
        if atom.is_class:
            return name in model.told(1) or (name in model.tbox.form.value_tests and self._tested(name))
        if not is_told(model, Role(name)):
            return False
        self._refuse_strays(name)
        return True

    def _refuse_strays(self, name: str) -> None:
        model, form = self._model, self._model.tbox.form
        takes_values = name in form.data_properties | form.annotation_properties | form.list_properties
        roles, concepts = model.tbox.hierarchy.roles, model.tbox.hierarchy.concepts
        ends = (Exists(Role(name, inverted)) for inverted in (False, True))
        is_reasoned_with = Role(name) in roles.parents or any(
            end in concepts.parents or end in concepts.children for end in ends
        )
        if model.extents[name, 2].strays != Strays.NOTHING and is_reasoned_with and not takes_values:
            raise UnfinishedError(
                f"The object property <{name}> has literals among its values, which a rewriting would take for "
                "individuals. Use the strategy auto."
            )

    def _tested(self, name: str) -> bool:
        return next(instances(self._model, name), None) is not None

    def _select(self, rule: Rule) -> Rows:
        if (limit := self._database.max_joined_tables) and len(rule.body) > limit:
            raise UnfinishedError(f"SQLite joins at most {limit} atoms. Use PostgreSQL, or the strategy auto.")
        columns: dict[QueryTerm | None, ColumnElement[Any]] = {}
        conditions: list[ColumnElement[bool]] = []

        def value(term: QueryTerm | None) -> ColumnElement[Any]:
            if isinstance(term, Variable):
                return columns[term]
            return literal(UNBOUND if term is None else self._id_of(term), BigInteger)

        sources = [self._source(atom) for atom in rule.body]
        for atom, (own, chosen) in zip(rule.body, sources, strict=True):
            conditions += chosen
            for term, column in zip(atom.terms, own, strict=False):
                if isinstance(term, Variable) and term not in columns:
                    columns[term] = column
                else:
                    conditions.append(column == value(term))
        head = [value(term).label(f"c{place}") for place, term in enumerate(rule.head)] or [literal(1).label("c0")]
        tables = [own[0].table for own, _ in sources]
        rows: Select[*tuple[Any, ...]] = select(*head).select_from(*tables).where(*conditions)
        return rows.correlate(None)

    def _source(self, atom: Atom) -> _Source:
        name, model = atom.predicate, self._model
        if (view := self._views.get(name)) is not None:
            return tuple(view.alias(f"t{next(self._numbers)}").c), ()
        if name == THING:
            return (schema.individual.alias().c.id,), ()
        if not atom.is_class:
            edge = edges(model, Role(name))
            return (edge.near, edge.far), edge.conditions
        first, *others = instances(model, name)
        if not others:
            return (first.near,), first.conditions
        selects: list[Rows] = [select(each.near.label("c0")).where(*each.conditions) for each in (first, *others)]
        return tuple(united(selects, distinct=True).subquery().c), ()
