"""Presto: a query as non-recursive Datalog.

The query is cut at its answer variables. Each part gets a rule for each way of eliminating its existential join
variables, and each class or property one view, so nothing is multiplied out.
"""

from collections.abc import Iterable, Iterator, Sequence

from workbench.logic.datalog import Program, Rule
from workbench.logic.names import local_name
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable, components, variables_of
from workbench.logic.vocabulary import THING
from workbench.progress import Progress
from workbench.reasoning.folding import core
from workbench.reasoning.normal_form import Concept, Exists, Role, is_helper, name_of
from workbench.reasoning.redundancy import without_implied
from workbench.reasoning.tbox import TBox
from workbench.reasoning.ways import Demand, Kind, parts_of, variables_in, ways
from workbench.reasoning.witnesses import edge_atom

DEFINED = "="  # no IRI and no helper's name starts like this
_X, _Y = Variable("x"), Variable("y")


def presto(branches: Sequence[ConjunctiveQuery], tbox: TBox, progress: Progress) -> Program:
    """Raises `OverBudgetError` if one part can be rewritten in too many ways."""
    rewriter = _Presto(tbox, progress)
    goal = [rewriter.branch(core(branch, tbox.hierarchy.roles)) for branch in branches]
    return Program(goal, rewriter.defined)


def matches(branches: Sequence[ConjunctiveQuery], tbox: TBox, progress: Progress) -> Program:
    """Its goal has a rule for each connected part of each way, which selects all the named terms of a match."""
    rewriter = _Presto(tbox, progress)
    goal = [rule for branch in branches for rule in rewriter.matches(branch)]
    return Program(list(dict.fromkeys(goal)), rewriter.defined)


class _Presto:
    def __init__(self, tbox: TBox, progress: Progress) -> None:
        self._tbox, self._hierarchy, self._progress = tbox, tbox.hierarchy, progress
        self._names: dict[tuple[Rule, ...], str] = {}
        self._fresh = 0
        self.defined: dict[str, Sequence[Rule]] = {}

    def branch(self, query: ConjunctiveQuery) -> Rule:
        # Each atom multiplies the union, so no class is small enough to be worth keeping.
        query = without_implied(query, self._hierarchy, self._is_typed, lambda atom: 0)
        body: list[Atom] = []
        for part in components(query.atoms, lambda term: isinstance(term, Variable) and term not in query.head):
            head = tuple(variable for variable in variables_of(part) if variable in query.head)
            found = ways(ConjunctiveQuery(head, part), self._tbox, self._is_typed, self._progress)
            rules = [Rule(way.head, tuple(self._atoms(way.demands))) for way in found]
            is_plain = len(rules) == 1 and rules[0].head == head
            body += rules[0].body if is_plain else [Atom(self._define("q", rules), head)]
        return Rule(query.head, tuple(dict.fromkeys(body)))

    def matches(self, query: ConjunctiveQuery) -> Iterator[Rule]:
        for part in components(query.atoms, lambda term: isinstance(term, Variable)):
            head = tuple(variable for variable in variables_of(part) if variable in query.head)
            for way in ways(ConjunctiveQuery(head, part), self._tbox, self._is_typed, self._progress):
                yield from (Rule(tuple(variables_in(own)), tuple(self._atoms(own))) for own in parts_of(way.demands))

    def _is_typed(self, role: Role) -> bool:
        form = self._tbox.form
        names = {sub.name for sub in self._hierarchy.roles.below(role)}
        is_logical = names.isdisjoint(form.annotation_properties | form.list_properties)
        return is_logical and not (role.inverted and role.name in form.data_properties)

    def _atoms(self, demands: Sequence[Demand]) -> Iterator[Atom]:
        """Without the demands that the others imply."""
        kept = list(demands)
        for demand in demands:
            if len(demand.terms) == 1:
                others = [other for other in kept if other != demand]
                wanted = demand.concepts if isinstance(demand, Kind) else {demand.predicate}
                if any(all(self._implies(c, wanted) for c in known) for known in self._known(demand.terms[0], others)):
                    kept = others
        for demand in kept:
            if isinstance(demand, Kind) or demand.is_class:
                concepts = demand.concepts if isinstance(demand, Kind) else [demand.predicate]
                title = "_or_".join(sorted(map(self._title, concepts))[:3])
                yield self._view(title, self._instances(concepts), demand.terms)
            else:
                yield self._view(local_name(demand.predicate), self._edges(Role(demand.predicate)), demand.terms)

    def _implies(self, concept: Concept, wanted: Iterable[Concept]) -> bool:
        return any(self._hierarchy.implies(concept, each) for each in wanted)

    def _known(self, term: QueryTerm, demands: Sequence[Demand]) -> Iterator[Iterable[Concept]]:
        """For each demand on the term, the concepts of which it makes the term one."""
        for demand in demands:
            if isinstance(demand, Kind) or demand.is_class:
                if demand.terms[0] == term:
                    yield demand.concepts if isinstance(demand, Kind) else [demand.predicate]
                continue
            for inverted, near in enumerate(demand.terms):
                if near == term and self._is_typed(role := Role(demand.predicate, bool(inverted))):
                    yield [Exists(role)]

    def _instances(self, concepts: Iterable[Concept]) -> list[Rule]:
        below = frozenset[Concept]().union(*map(self._hierarchy.concepts.below, concepts))
        if THING in below:
            return [Rule((_X,), (Atom(THING, (_X,)),))]
        told = (each for each in below if not (isinstance(each, Exists) and is_helper(each.role.name)))
        atoms = (edge_atom(each.role, _X, _Y) if isinstance(each, Exists) else Atom(each, (_X,)) for each in told)
        return [Rule((_X,), (atom,)) for atom in sorted(atoms, key=repr)]

    def _edges(self, role: Role) -> list[Rule]:
        below = sorted(sub for sub in self._hierarchy.roles.below(role) if not is_helper(sub.name))
        staying = [Rule((_X, _X), (Atom(THING, (_X,)),))] * (role.name in self._hierarchy.reflexive)
        return [*(Rule((_X, _Y), (edge_atom(sub, _X, _Y),)) for sub in below), *staying]

    def _view(self, title: str, rules: Sequence[Rule], terms: Sequence[QueryTerm]) -> Atom:
        """A view of one rule is written out."""
        if len(rules) != 1:
            return Atom(self._define(f"v_{title}", rules), tuple(terms))
        self._fresh += 1
        values = {_Y: Variable(f"_:#{self._fresh}"), **dict(zip(rules[0].head, terms, strict=True))}
        (atom,) = rules[0].body
        return Atom(atom.predicate, tuple(map(values.__getitem__, atom.terms)))

    def _define(self, title: str, rules: Sequence[Rule]) -> str:
        if (key := tuple(rules)) not in self._names:
            others = sum(name.removeprefix(DEFINED).rstrip("0123456789") == title for name in self.defined)
            name = f"{DEFINED}{title}{others + 1 if others or title == 'q' else ''}"
            while name in self.defined:
                name += "_"
            self._names[key], self.defined[name] = name, rules
        return self._names[key]

    def _title(self, concept: Concept) -> str:
        if isinstance(concept, str):
            return local_name(concept)
        role = self._tbox.form.helper_roles.get(concept.role, concept).role
        return f"{'inverse' if role.inverted else 'some'}_{local_name(name_of(Exists(role)))}"
