"""Decides which variables are named, and turns each basic graph pattern into leaves."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import TypeAlias

from workbench.answering.reading import Reading
from workbench.answering.sparql.anonymity import Anonymity
from workbench.answering.sparql.axioms import AxiomAnswers
from workbench.answering.sparql.flattening import connected, flattened
from workbench.answering.sparql.inequality import Inequality
from workbench.answering.sparql.joining import Joining, any_fact, projected, unchecked
from workbench.formats.queries.plain import multiplied_out
from workbench.logic import algebra
from workbench.logic.algebra import (
    HIDDEN,
    Aggregation,
    Basic,
    Bind,
    Condition,
    Expression,
    Group,
    Part,
    Pattern,
    Reach,
    Select,
    Triple,
    certain,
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
from workbench.logic.queries import Atom, Variable
from workbench.logic.vocabulary import TYPE
from workbench.reasoning.cases.branches import conditions_in, metavariables

_Variables: TypeAlias = set[Variable]


class Naming(Enum):
    CERTAIN = auto()  # whatever is not selected, read or shared is existential, and solutions are a set
    COUNTED = auto()  # with aggregates: only blank nodes are existential
    GROUND = auto()  # none is, and duplicates are kept


class Lowering:
    """`needed` always has the variables whose values something outside the pattern reads or shares."""

    def __init__(self, reading: Reading, naming: Naming) -> None:
        self._reading = reading
        self._naming = naming
        self._anonymity = Anonymity(reading.model.anonymous)
        self._axioms = AxiomAnswers(reading)
        self._inequality: Inequality | None = None
        self.caveats: dict[str, None] = {}

    def select(self, select: Select) -> Select:
        self._inequality = self._inequality or Inequality(self._reading, self._axioms, select)
        scope = set(visible(select.pattern))
        order = tuple(key._replace(expression=self._expression(key.expression, scope)) for key in select.order)
        pattern = self._pattern(select.pattern, _read(expressions_in(select)).union(select.columns) & scope)
        return replace(select, pattern=pattern, order=order, distinct=select.distinct or self._naming is Naming.CERTAIN)

    def _pattern(self, pattern: Pattern, needed: _Variables) -> Pattern:
        self._reading.progress.check()
        match pattern:
            case algebra.Instances():
                return self._instances(pattern, needed)
            case Select():
                return self.select(pattern)
            case Aggregation():
                return self._aggregation(pattern)
            case algebra.Union():
                return algebra.Union(tuple(self._pattern(branch, needed) for branch in pattern.branches))
            case algebra.Leaf():
                return pattern
        return self._group(flattened(pattern if isinstance(pattern, Group) else Group((pattern,))), needed)

    def _instances(self, instances: algebra.Instances, needed: _Variables) -> Select:
        outer, self._naming = self._naming, Naming.CERTAIN
        columns = tuple(column for column in instances.columns if column in needed or outer is Naming.GROUND)
        select = self.select(Select(instances.pattern, columns))
        self._naming = outer
        return select

    def _aggregation(self, aggregation: Aggregation) -> Aggregation:
        scope = set(visible(aggregation.pattern))
        aggregates = tuple(
            each if each.argument is None else replace(each, argument=self._expression(each.argument, scope))
            for each in aggregation.aggregates
        )
        reads_all = any(each.argument is None and each.distinct for each in aggregates)
        needed = scope if reads_all else _read(expressions_in(aggregation)).union(aggregation.keys) & scope
        pattern = self._pattern(aggregation.pattern, {variable for variable in needed if not is_blank(variable)})
        return Aggregation(pattern, aggregation.keys, aggregates)

    def _expression(self, expression: Expression, scope: _Variables) -> Expression:
        return with_patterns(expression, lambda pattern: self._pattern(pattern, scope & mentioned(pattern)))

    def _group(self, group: Group, needed: _Variables) -> Pattern:
        assert self._inequality
        group, inequalities = self._inequality.taken_from(group)
        own = [set(visible(part)) for part in group.parts]
        uses = Counter(variable for variables in own for variable in variables)
        scope = needed.union(uses)
        named = needed | (_read(group.filters) & scope)
        for part, variables in zip(group.parts, own, strict=True):
            if is_barrier(part):
                named |= {variable for variable in mentioned(part) if uses[variable] > (variable in variables)}
        if self._naming is Naming.COUNTED:
            named |= {variable for variable in uses if not is_blank(variable)}
        loose: _Variables = set()
        if self._naming is not Naming.GROUND:
            loose = uses.keys() - named - set[Variable]().union(*map(self._anonymity.pinned, group.parts))
        for path in (each for part in group.parts if isinstance(part, Basic) for each in part.conditions):
            if isinstance(path, Reach) and not loose.issuperset(path.terms) and not self._anonymity.can_move(path):
                loose.difference_update(path.terms)  # from a named term it reaches no other kind
        compared = set(variables_in(term for each in inequalities for term in each.terms))
        self._had_to_name(compared & loose)
        loose -= compared
        for each in inequalities:
            self.caveats |= dict.fromkeys(self._inequality.caveats(each, named))
        runs = _runs(group.parts, loose)
        shared = {variable for variable, times in _uses(Group(tuple(run)) for run in runs).items() if times > 1}
        self._had_to_name(shared & loose)
        parts: list[Part] = []
        bound: _Variables = set()
        for run in runs:
            if run and is_barrier(run[0]):
                lowered = [self._barrier(run[0], named | compared, scope)]
            else:
                joined = self._joined(run, named | compared | shared, loose - shared)
                if self._naming is Naming.CERTAIN:
                    joined = projected(
                        joined, named | compared | shared, metavariables(conditions_in(Group(tuple(run))))
                    )
                lowered = connected(joined, bound)
            parts += lowered
            bound.update(*map(visible, lowered))
        filters = (*group.filters, *map(self._inequality.condition, inequalities))
        result = Group(tuple(parts), tuple(self._expression(condition, scope) for condition in filters))
        if self._naming is Naming.COUNTED and (bound - named or _has_overlap(group, loose)):
            # A blank node that two leaves share must not be counted.
            return Select(result, tuple(variable for variable in visible(result) if variable in named), distinct=True)
        return result

    def _barrier(self, part: Part, named: _Variables, scope: _Variables) -> Part:
        if isinstance(part, Bind):
            return Bind(part.variable, self._expression(part.expression, scope))
        if isinstance(part, algebra.Minus):
            return algebra.Minus(self._pattern(part.pattern, named & mentioned(part)))
        assert isinstance(part, algebra.Optional)
        pattern = self._pattern(part.pattern, (named | _read(part.filters) & scope) & mentioned(part))
        return algebra.Optional(pattern, tuple(self._expression(condition, scope) for condition in part.filters))

    def _joined(self, run: Sequence[Part], named: _Variables, loose: _Variables) -> list[Part]:
        conditions = list(dict.fromkeys(each for part in run if isinstance(part, Basic) for each in part.conditions))
        patterns = [part for part in run if not isinstance(part, Basic)]
        elsewhere = set(_uses(patterns))
        free = unchecked(conditions, loose, elsewhere)
        scanned = [each for each in conditions if not free.isdisjoint(each.terms)]
        triples = [each for each in scanned if isinstance(each, Triple)]
        triples += [Triple(each.terms[0], TYPE, each.predicate) for each in scanned if isinstance(each, Atom)]
        uses = Counter(term for each in conditions for term in set(each.terms))
        needed = named.union(elsewhere, (variable for variable in variables_in(uses) if uses[variable] > 1))
        rest = [each for each in conditions if free.isdisjoint(each.terms)]
        named = named.union(variables_in(term for each in scanned for term in each.terms))
        return [*self._planned(rest, patterns, named, loose), *(any_fact(triple, needed, free) for triple in triples)]

    def _planned(
        self, conditions: Sequence[Condition], patterns: Sequence[Part], named: _Variables, loose: _Variables
    ) -> list[Part]:
        atoms = [condition for condition in conditions if isinstance(condition, Atom)]
        others: list[Part | Triple] = [condition for condition in conditions if not isinstance(condition, Atom)]
        others += patterns
        places = [other.terms if isinstance(other, Triple | Reach) else visible(other) for other in others]
        uses = Counter(term for terms in (*places, visible(Basic(tuple(atoms)))) for term in terms)
        shared = {variable for variable in variables_in(uses) if uses[variable] > 1}
        joining = Joining(self._anonymity, atoms, shared & loose, self._naming is Naming.GROUND)
        apart = [
            (other, set(variables_in(terms)))
            for other, terms in zip(others, places, strict=True)
            if not _is_taken(joining, other, not (shared & loose).isdisjoint(terms))
        ]
        tied = shared.intersection(variable for _, variables in apart for variable in variables)
        self._had_to_name(tied & loose)
        return [*joining.leaves(named | tied), *(self._apart(other, named | tied, loose) for other, _ in apart)]

    def _apart(self, part: Part | Triple, needed: _Variables, loose: _Variables) -> Part:
        if isinstance(part, Reach):
            self._had_to_name(loose.intersection(visible(part)))
            if self._naming is not Naming.GROUND and self._anonymity.can_turn(part):
                self.caveats[
                    "A path with ?, * or + passes through named terms only, and this one could turn at a witness."
                ] = None
            return replace(part, step=self._pattern(part.step, {part.start, part.end}))
        if not isinstance(part, Triple):
            assert not isinstance(part, algebra.Optional | algebra.Minus | Bind)
            return self._pattern(part, needed)
        if not is_about_axioms(part):
            return any_fact(part, needed)
        self._had_to_name(loose.intersection(part.terms))
        self.caveats |= dict.fromkeys(self._axioms.caveats(part))
        return self._axioms.to(part)

    def _had_to_name(self, variables: _Variables) -> None:
        for variable in sorted(variables, key=str):
            what = "A step of a path" if HIDDEN in variable.name else str(variable)
            self.caveats[f"{what} is matched with named terms only here, though a witness could take its place."] = None


def _is_taken(joining: Joining, other: Part | Triple, is_loose: bool) -> bool:
    if isinstance(other, Triple):
        return is_loose and not is_about_axioms(other) and joining.take_triple(other)
    return is_loose and (union := multiplied_out(other)) is not None and joining.take_union(union)


def _runs(parts: Sequence[Part], loose: _Variables) -> list[list[Part]]:
    """Runs of parts that are simply joined, and between them each barrier by itself.

    A part with a loose variable moves up to the first run, if it shares nothing new with the barriers in between.
    """
    runs: list[list[Part]] = [[]]
    settled: _Variables = set()
    held: _Variables = set()
    for part in parts:
        if is_barrier(part):
            held |= mentioned(part) - settled
            runs += [[part], []]
            continue
        variables = visible(part)
        moves = not loose.isdisjoint(variables) and held.isdisjoint(variables)
        runs[0 if moves else -1].append(part)
        settled |= certain(part) if moves or not runs[1:] else set()
    return runs


def _has_overlap(group: Group, loose: _Variables) -> bool:
    """Whether a triple may have become a union whose branches give the same solution."""
    conditions = (each for part in group.parts if isinstance(part, Basic) for each in part.conditions)
    return any(isinstance(each, Triple) and not loose.isdisjoint(each.terms) for each in conditions)


def _uses(parts: Iterable[Part]) -> Counter[Variable]:
    return Counter(variable for part in parts for variable in visible(part))


def _read(expressions: Iterable[Expression]) -> _Variables:
    return set[Variable]().union(*map(read_by, expressions))
