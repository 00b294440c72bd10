"""owl:differentFrom as a filter. Two names differ under unique names; all else only where that follows."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property, reduce
from itertools import count, takewhile
from typing import TypeVar

from workbench.answering.reading import Reading
from workbench.answering.sparql.axioms import AxiomAnswers
from workbench.answering.sparql.flattening import flattened
from workbench.logic import algebra
from workbench.logic.algebra import HIDDEN, Basic, Call, Expression, Group, Part, Pattern, Select, Triple, Values
from workbench.logic.graphs import nx
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import ALL_DIFFERENT, DIFFERENT_FROM, THING, TYPE, XSD
from workbench.reasoning.cases.branches import conditions_in, metavariables
from workbench.reasoning.normal_form import Concept, Exists, is_helper, name_of

_T = TypeVar("_T")
_NO_UNIQUE_NAMES = "Without unique names, a thing differs"
_GROUP, _OTHER, _NAME = (Variable(f"{HIDDEN}{name}") for name in ("group", "other", "name"))
_PLACES = Variable(f"{HIDDEN}first"), Variable(f"{HIDDEN}second")
_Place = tuple[Literal, Literal]  # a group whose members differ pairwise, and a place in it


class Inequality:
    def __init__(self, reading: Reading, axioms: AxiomAnswers, query: Select) -> None:
        self._reading, self._axioms, self._query = reading, axioms, query
        self._form = reading.model.tbox.form

    def taken_from(self, group: Group) -> tuple[Group, list[Triple]]:
        """The group without its inequalities, and those. A variable that nothing else binds ranges over all names."""
        if not any(_is_inequality(each) for part in group.parts if isinstance(part, Basic) for each in part.conditions):
            return group, []
        parts = [_without_inequalities(part) for part in group.parts]
        found: list[Triple] = []
        for index, part in enumerate(group.parts):
            own = [each for each in part.conditions if _is_inequality(each)] if isinstance(part, Basic) else []
            if triples := [each for each in own if isinstance(each, Triple)]:
                joined = (*parts[:index], *takewhile(lambda each: not algebra.is_barrier(each), parts[index:]))
                unbound = set(algebra.visible(Basic(tuple(triples)))) - algebra.certain(Group(joined))
                parts[index] = Group((parts[index], *map(self._all, sorted(unbound, key=str))))
                found += triples
        return flattened(Group(tuple(parts), group.filters)), found

    def condition(self, inequality: Triple) -> Expression:
        ends = inequality.subject, inequality.object
        unlike: Expression = Call("!=", ends)
        if same := self._same:
            together = Group(tuple(_listed(end, same, place) for end, place in zip(ends, _PLACES, strict=True)))
            unlike = Call("&&", (unlike, Call("!", (algebra.Exists(together),))))
        if not (doubts := self._doubts(ends)):
            return unlike
        plain = [Call("ISLITERAL", (end,)) for end in ends]
        if self._reading.unique_names:
            plain.append(Call("!", (_any([Call("ISBLANK", (end,)) for end in doubts]),)))
        return Call("&&", (unlike, _any([*plain, *self._reasons(*ends)])))

    def caveats(self, inequality: Triple, named: Collection[Variable]) -> Iterator[str]:
        """Where two things could be one, a query can hold both if they are and if they are not."""
        ends, form, names = (inequality.subject, inequality.object), self._form, self._reading.names
        if not self._doubts(ends):
            return
        is_by_cases = any(isinstance(end, Variable) and end not in named for end in ends) or any(
            isinstance(part, algebra.Union) for part in algebra.walk(self._query)
        )
        is_meta = any(end in self._kinds or end in names.classes or end in names.properties for end in ends)
        if (
            is_by_cases
            or (is_meta and form.disjoint_concepts)
            or form.disjoint_roles
            or form.constraints
            or form.horn
            or any(is_helper(name_of(concept)) for group in form.disjoint_concepts for concept in group)
            or ALL_DIFFERENT in self._reading.model.told(1)
        ):
            what = "A blank node has no unique name, so it differs" if self._reading.unique_names else _NO_UNIQUE_NAMES
            yield f"{what} from another thing only where that is stated or their types clash. More may follow."

    def _doubts(self, ends: Sequence[QueryTerm]) -> list[QueryTerm]:
        """Those that may be something with no unique name."""
        if any(isinstance(end, Literal) for end in ends):
            return []
        if not self._reading.unique_names:
            return list(ends)
        open_: list[QueryTerm] = [end for end in ends if isinstance(end, Variable) and end not in self._kinds]
        return [] if not open_ or all_differ(self._reading) else open_

    def _all(self, variable: Variable) -> Pattern:
        individuals = Basic((Atom(THING, (variable,)),))
        if variable not in self._kinds:
            return individuals
        names = Basic((Triple(variable, TYPE, self._kinds[variable]),))
        return algebra.Instances(algebra.Union((individuals, names)), (variable,))

    def _reasons(self, one: QueryTerm, other: QueryTerm) -> Iterator[Expression]:
        """Making them one would break an irreflexive property, a disjointness, or a statement that they differ."""
        if links := sorted({role.name for role in self._form.irreflexive_roles} - {DIFFERENT_FROM}):
            edges = (Atom(name, ends) for name in links for ends in ((one, other), (other, one)))
            yield algebra.Exists(algebra.Union(tuple(Basic((edge,)) for edge in edges)))
        if any(self._groups):
            # One test within the other: a join of the two would be made for all pairs of individuals.
            rival = algebra.Exists(Group((self._member(other, _PLACES[1]),), (Call("!=", _PLACES),)))
            yield algebra.Exists(Group((self._member(one, _PLACES[0]),), (rival,)))

    def _member(self, term: QueryTerm, place: Variable) -> Pattern:
        """The groups that it is in, with its place in each. Pairs would take the square of a group's size."""
        individuals, concepts = self._groups
        columns, branches = (_GROUP, place), [_listed(term, individuals, place)]
        shapes = {
            None: Triple(term, TYPE, _NAME),
            False: Triple(term, _NAME, _OTHER),
            True: Triple(_OTHER, _NAME, term),
        }
        for shape, triple in shapes.items():
            rows = tuple((name_of(concept), *at) for concept, at in concepts if _shape(concept) is shape)
            branches += [Group((Basic((triple,)), Values((_NAME, *columns), rows)))] if rows else []
        return algebra.Instances(algebra.Union(tuple(branches)), (*algebra.variables_in([term]), *columns))

    @cached_property
    def _groups(self) -> tuple[list[tuple[Term, _Place]], list[tuple[Concept, _Place]]]:
        """Individuals that are stated to differ, and disjoint concepts."""
        numbers = count()
        stated = _placed(self._axioms.stated_groups(DIFFERENT_FROM), numbers)
        names = {
            name: sorted(group, key=str) for group in nx.connected_components(self._axioms.same()) for name in group
        }
        stated = [(name, place) for member, place in stated for name in names.get(member, [member])]
        return stated, _placed(self._form.disjoint_concepts, numbers)

    @cached_property
    def _same(self) -> list[tuple[Term, _Place]]:
        return _placed((sorted(each, key=str) for each in nx.connected_components(self._axioms.same())), count())

    @cached_property
    def _kinds(self) -> dict[Variable, str]:
        return metavariables(conditions_in(self._query))


def all_differ(reading: Reading) -> bool:
    """Whether each individual has a unique name."""
    return reading.unique_names and not reading.remembered(_has_blank_individuals)


def _has_blank_individuals(reading: Reading) -> bool:
    is_mapped = reading.virtual is not None and reading.virtual.told.abox.has_blank_nodes
    return is_mapped or reading.model.has_blank_individuals(reading.connection)


def _is_inequality(condition: algebra.Condition) -> bool:
    return isinstance(condition, Triple) and condition.predicate == DIFFERENT_FROM


def _without_inequalities(part: Part) -> Part:
    if not isinstance(part, Basic):
        return part
    return Basic(tuple(each for each in part.conditions if not _is_inequality(each)))


def _placed(groups: Iterable[Sequence[_T]], numbers: Iterator[int]) -> list[tuple[_T, _Place]]:
    def number(value: int) -> Literal:
        return Literal(str(value), XSD + "integer")

    pairs = zip(groups, numbers, strict=False)
    return [(member, (number(id_), number(place))) for group, id_ in pairs for place, member in enumerate(group)]


def _listed(term: QueryTerm, members: Sequence[tuple[Term, _Place]], place: Variable) -> Pattern:
    if isinstance(term, Variable):
        return Values((term, _GROUP, place), tuple((member, *at) for member, at in members))
    return Values((_GROUP, place), tuple(at for member, at in members if member == term))


def _shape(concept: Concept) -> bool | None:
    """None for a class, and else whether its role is an inverse."""
    return concept.role.inverted if isinstance(concept, Exists) else None


def _any(conditions: Sequence[Expression]) -> Expression:
    return reduce(lambda one, other: Call("||", (one, other)), conditions)
