"""What a query asks of the strategy: its conjunctions, with the existential parts rolled up where they are trees."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from workbench.answering.reading import Reading
from workbench.answering.summary.rolling_up import RollingUp
from workbench.formats.queries.plain import multiplied_out
from workbench.logic import algebra
from workbench.logic.algebra import (
    AlgebraQuery,
    Basic,
    Expression,
    Group,
    Part,
    Pattern,
    Reach,
    Select,
    Triple,
    expressions_in,
    is_about_axioms,
    is_barrier,
    is_blank,
    mentioned,
    read_by,
    variables_in,
    visible,
    with_patterns,
)
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, Variable, components, variables_of
from workbench.logic.vocabulary import TYPE
from workbench.reasoning.normal_form import is_listed

_Variables: TypeAlias = frozenset[Variable]


class Conjunction(NamedTuple):
    atoms: tuple[Atom, ...]
    named: _Variables  # any other may lie on what has no name, and so rules nothing out


class _Scope(NamedTuple):
    named: _Variables = frozenset()
    shared: _Variables = frozenset()  # with the patterns that it is joined with
    is_ground: bool = False
    is_counted: bool = False

    def names(self, variables: Iterable[Variable]) -> _Variables:
        return frozenset(
            each
            for each in variables
            if self.is_ground or each in self.named or (self.is_counted and not is_blank(each))
        )

    def naming(self, more: Iterable[Variable]) -> "_Scope":
        return self._replace(named=self.named.union(more))


class Goals:
    def __init__(
        self, reading: Reading, query: Query | AlgebraQuery, ground: bool, is_complete: Callable[[str], bool]
    ) -> None:
        """`is_complete` tells the classes and properties of which the Horn model is known to have all."""
        self._reading, self._is_complete = reading, is_complete
        self.rolling = RollingUp(reading)
        self.conjunctions: list[Conjunction] = []
        self.by_cases: dict[str, None] = {}  # the parts of the query that could hold in another way in each model
        self.asks_about_axioms = False
        self.query: Query | AlgebraQuery
        if isinstance(query, Query):
            self.query = replace(query, branches=self._branches(query.branches, ground))
        else:
            is_counted = any(isinstance(part, algebra.Aggregation) for part in algebra.walk(query.select))
            self.query = replace(
                query, select=self._select(query.select, _Scope(is_ground=ground, is_counted=is_counted))
            )

    def is_complete(self, name: str) -> bool:
        return name not in self.rolling.rolled and self._is_complete(name)

    def _branches(self, branches: Sequence[ConjunctiveQuery], ground: bool) -> tuple[ConjunctiveQuery, ...]:
        if branches[1:] and not ground:
            heads = {branch.head for branch in branches}
            head = set(variables_in(next(iter(heads)))) if len(heads) == 1 else set()
            if (atom := self._union([branch.atoms for branch in branches], head)) is not None:
                branches = [ConjunctiveQuery(branches[0].head, (atom,))]
        scopes = (_Scope(frozenset(variables_in(branch.head)), is_ground=ground) for branch in branches)
        return tuple(replace(b, atoms=self._atoms(b.atoms, scope)) for b, scope in zip(branches, scopes, strict=True))

    def _union(self, branches: Sequence[Sequence[Atom]] | None, named: Collection[Variable]) -> Atom | None:
        if branches and all(map(self._is_horn, branches)):
            return None
        if branches and len(named) == 1 and (atom := self.rolling.union(branches, *named)):
            return atom
        self.by_cases["a union"] = None
        return None

    def _atoms(self, atoms: Sequence[Atom], scope: _Scope, elsewhere: Iterable[Variable] = ()) -> tuple[Atom, ...]:
        named, kept, found = scope.names(variables_of(atoms)), scope.shared.union(elsewhere), list[Atom]()
        for part in components(atoms, lambda term: isinstance(term, Variable) and term not in named):
            inner = [variable for variable in variables_of(part) if variable not in named]
            is_open = inner and not self._is_horn(part)
            if is_open and kept.isdisjoint(inner) and (atom := self.rolling.tree(part, named)):
                found.append(atom)
            else:
                self._note_existential(inner if is_open else (), scope)
                found += part
        rolled = tuple(atoms if set(found) == set(atoms) else found)
        self.conjunctions.append(Conjunction(rolled, named))
        return rolled

    def _is_horn(self, atoms: Iterable[Atom]) -> bool:
        return all(self.is_complete(atom.predicate) for atom in atoms)

    def _note_existential(self, variables: Sequence[Variable], scope: _Scope) -> None:
        for variable in variables:
            if not scope.names([variable]):
                self.by_cases[str(variable) if algebra.is_written(variable) else "a part with no name"] = None

    def _select(self, select: Select, scope: _Scope) -> Select:
        inside = frozenset(visible(select.pattern))
        named = _read(expressions_in(select)).union(select.columns) & inside
        if isinstance(select, algebra.Instances):
            own = _Scope(scope.names(named), scope.shared & named)
        else:
            own = scope._replace(named=named, shared=frozenset())
        order = tuple(key._replace(expression=self._tests(key.expression, own, inside)) for key in select.order)
        return replace(select, pattern=self._pattern(select.pattern, own), order=order)

    def _pattern(self, pattern: Pattern, scope: _Scope) -> Pattern:
        self._reading.progress.check()
        match pattern:
            case Select():
                return self._select(pattern, scope)
            case algebra.Aggregation():
                bound = visible(pattern.pattern)
                aggregates = tuple(
                    each if each.argument is None else replace(each, argument=self._tests(each.argument, scope, bound))
                    for each in pattern.aggregates
                )
                return algebra.Aggregation(self._pattern(pattern.pattern, scope), pattern.keys, aggregates)
            case algebra.Union():
                if not scope.is_ground and not scope.is_counted:
                    outer = {each for each in visible(pattern) if each in scope.named or each in scope.shared}
                    if (
                        atom := self._union(multiplied_out(pattern), outer if outer <= scope.named else ())
                    ) is not None:
                        return self._pattern(Basic((atom,)), scope)
                return algebra.Union(tuple(self._pattern(branch, scope) for branch in pattern.branches))
            case Basic():
                return self._basic(pattern, scope)
            case Group():
                return self._group(pattern, scope)
        return pattern

    def _group(self, group: Group, scope: _Scope) -> Group:
        uses = Counter(variable for part in group.parts for variable in visible(part))
        bound = scope.named.union(uses)
        named = set(_read(group.filters) & bound)
        for part in filter(is_barrier, group.parts):
            named |= {each for each in mentioned(part) if uses[each] > (each in visible(part))}
        own = scope.naming(named)._replace(shared=scope.shared.union(each for each in uses if uses[each] > 1))
        parts = tuple(self._part(part, own, bound) for part in group.parts)
        return Group(parts, tuple(self._tests(each, own, bound) for each in group.filters))

    def _part(self, part: Part, scope: _Scope, bound: _Variables) -> Part:
        if isinstance(part, algebra.Bind):
            return algebra.Bind(part.variable, self._tests(part.expression, scope, bound))
        if isinstance(part, algebra.Minus):
            return algebra.Minus(self._pattern(part.pattern, scope))
        if isinstance(part, algebra.Optional):
            pattern = self._pattern(part.pattern, scope.naming(_read(part.filters) & bound))
            return algebra.Optional(pattern, tuple(self._tests(each, scope, bound) for each in part.filters))
        return self._pattern(part, scope)

    def _tests(self, expression: Expression, scope: _Scope, bound: Iterable[Variable]) -> Expression:
        return with_patterns(expression, lambda pattern: self._pattern(pattern, scope.naming(bound)))

    def _basic(self, basic: Basic, scope: _Scope) -> Basic:
        others = [each for each in basic.conditions if not isinstance(each, Atom)]
        elsewhere = variables_in(term for each in others for term in each.terms)
        atoms = [each for each in basic.conditions if isinstance(each, Atom)]
        for other in others:
            if isinstance(other, Reach):
                self._pattern(other.step, _Scope(is_ground=True))
                self.by_cases |= {} if scope.is_ground else {"a path": None}
            else:
                self._triple(other, scope)
        rolled = self._atoms(atoms, scope, elsewhere)
        return basic if [*rolled] == atoms else Basic((*rolled, *others))

    def _triple(self, triple: Triple, scope: _Scope) -> None:
        """A variable in place of a class or a property asks for each."""
        if is_about_axioms(triple):
            self.asks_about_axioms = True
            return
        self._note_existential(variables_in(triple.terms), scope)
        names, (subject, predicate, object_) = self._reading.names, triple.terms
        classes = names.classes if isinstance(object_, Variable) else names.classes & {object_}
        atoms = [Atom(name, (subject,)) for name in sorted(classes)]
        atoms += [Atom(name, (subject, object_)) for name in sorted(names.properties) if predicate != TYPE]
        named = scope.names(variables_in(triple.terms))
        self.conjunctions += (Conjunction((atom,), named) for atom in atoms if is_listed(atom.predicate))


def _read(expressions: Iterable[Expression]) -> _Variables:
    return frozenset[Variable]().union(*map(read_by, expressions))
