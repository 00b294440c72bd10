"""The smallest sets of facts that would make a query hold, and leave the data consistent.

Each demand of one of the query's ways is met by the data or by one new fact, and one fact can meet several. The search
tries one new fact, then two, and so on. Whatever it comes to is checked by the chase, on top of the stored facts.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import count, islice, product
from typing import NamedTuple, cast

from workbench.answering.explaining.instances import Instance
from workbench.answering.horn_caveats import horn_axioms
from workbench.answering.reading import Reading
from workbench.answering.told_abox import ToldABox
from workbench.answering.ways import join_for, ways_of
from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.names import iri_in
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.logic.terms import Literal, Term
from workbench.logic.unification import Substitution, image, substituted, unified
from workbench.logic.vocabulary import THING, XSD
from workbench.reasoning.horn.concluding import TooLongError, chase_of
from workbench.reasoning.normal_form import Concept, Exists, Role, name_of
from workbench.reasoning.tree_witnesses import Budget, OverBudgetError
from workbench.reasoning.violations import violations
from workbench.reasoning.ways import Demand, Kind, parts_of, variables_in

_MAX_STEPS, _STEPS_PER_PROBE, _STEPS_PER_CHECK = 300_000, 500, 500
_MAX_SAMPLES = 8  # of the data's terms for one part
_MAX_CHOICES = 4  # of classes and properties for one fact
_STAND_INS = [
    Literal(text, XSD + datatype)
    for text, datatype in (
        ("unknown", "string"),
        ("0", "integer"),
        ("1", "integer"),
        ("-1", "integer"),
        ("0", "double"),
        ("0", "float"),
        ("false", "boolean"),
        ("2000-01-01", "date"),
        ("2000-01-01T00:00:00Z", "dateTime"),
    )
]


class Hypothesis(NamedTuple):
    facts: tuple[Statement, ...]
    invented: tuple[Term, ...]  # individuals and values that stand for ones that only the user knows


class _Slot(NamedTuple):
    """A new fact, of which the predicate is still open: a class of `near`, or a role from it."""

    near: QueryTerm
    far: QueryTerm | None
    choices: frozenset[Concept]


class _State(NamedTuple):
    same: Substitution
    slots: tuple[_Slot, ...]
    told: tuple[Demand, ...]  # left to the data


class Abduced(NamedTuple):
    hypotheses: list[Hypothesis]
    is_smallest: bool  # whether it is known that no smaller set will do
    obstacles: list[Axiom]  # what other sets would contradict


def hypotheses(reading: Reading, instances: Sequence[Instance], limit: int) -> Abduced:
    search = _Search(reading, instances)
    return Abduced(*_smallest(search, instances, limit), list(search.obstacles))


def _smallest(search: "_Search", instances: Sequence[Instance], limit: int) -> tuple[list[Hypothesis], bool]:
    found: dict[frozenset[Statement], Hypothesis] = {}
    with suppress(OverBudgetError):
        every = [demands for instance in instances for demands in search.ways(instance)]
        for size in range(1, max(map(len, every), default=0) + 1):
            is_smallest = search.has_tried_all
            states = (state for demands in every for state in search.states(demands, _State({}, (), ()), size))
            candidates = [each for state in states if len(state.slots) == size for each in search.candidates(state)]
            for _, hypothesis, values in sorted(candidates, key=lambda candidate: candidate[0]):
                if frozenset(hypothesis.facts) not in found and search.works(hypothesis.facts, values):
                    found[frozenset(hypothesis.facts)] = hypothesis
                if len(found) == limit:
                    break
            if found:
                return list(found.values()), is_smallest or size == 1
        return [], search.has_tried_all
    return list(found.values()) or search.bluntly(), False


class _Search:
    def __init__(self, reading: Reading, instances: Sequence[Instance]) -> None:
        self._reading, self._instances, self._tbox = reading, instances, reading.model.tbox
        self._hierarchy, self._names = self._tbox.hierarchy, reading.names
        self._told = ToldABox(reading.connection, reading.model)
        self._budget = Budget(_MAX_STEPS, reading.progress)
        self._asked = {atom.predicate for instance in instances for atom in instance.atoms}
        self._samples = cache(self._sample)
        self._giving = cache(self._concepts_below)
        self._fresh = cache(self._new_name)
        # The search knows no Horn rule and no merge, by which one fact might do the work of several.
        self.has_tried_all = not (horn_axioms(self._tbox, "", self._asked) or reading.model.first_names)
        self.obstacles: dict[Axiom, None] = {}

    def ways(self, instance: Instance) -> Iterator[tuple[Demand, ...]]:
        query = ConjunctiveQuery(tuple(sorted(instance.named, key=str)), instance.filled)
        for way in ways_of(self._reading, query):
            # Those with a constant come first, and then their neighbours, so that the data rules most out early.
            ordered, reached = list[Demand](), set[QueryTerm]()
            while rest := [demand for demand in way.demands if demand not in ordered]:
                ordered.append(min(rest, key=lambda d: (all(_is_open(t, reached) for t in d.terms), len(d.terms))))
                reached.update(ordered[-1].terms)
            yield tuple(ordered)

    def states(self, demands: Sequence[Demand], state: _State, size: int) -> Iterator[_State]:
        self._budget.spend(1)
        if not all(map(self._samples, parts_of(_moved(state.told, state.same)))):
            return
        if not demands:
            yield state
            return
        for each in self._meeting(demands[0], state, size):
            yield from self.states(demands[1:], each, size)

    def _meeting(self, demand: Demand, state: _State, size: int) -> Iterator[_State]:
        same, slots, told = state
        yield _State(same, slots, (*told, demand))
        for near, far, choices in self._facts_for(demand):
            for index, slot in enumerate(slots):
                if common := slot.choices & choices:
                    pairs = [(slot.near, near), (slot.far, far)]
                    merged = _Slot(slot.near, far if slot.far is None else slot.far, common)
                    if (joined := unified(same, pairs)) is not None:
                        yield _State(joined, (*slots[:index], merged, *slots[index + 1 :]), told)
        near, far, choices = next(self._facts_for(demand))
        if len(slots) < size and choices and near is not None:
            yield _State(same, (*slots, _Slot(near, far, choices)), told)
        is_reflexive = isinstance(demand, Atom) and demand.predicate in self._hierarchy.reflexive
        if is_reflexive and (joined := unified(same, [(demand.terms[0], demand.terms[-1])])) is not None:
            yield from self._meeting(Atom(THING, demand.terms[:1]), state._replace(same=joined), size)

    def _facts_for(self, demand: Demand) -> Iterator[tuple[QueryTerm | None, QueryTerm | None, frozenset[Concept]]]:
        """Each way round: the terms that a fact must have, and its possible predicates."""
        if isinstance(demand, Atom) and not demand.is_class:
            for inverted, (near, far) in enumerate([demand.terms, demand.terms[::-1]]):
                below = self._hierarchy.roles.below(Role(demand.predicate, bool(inverted)))
                yield near, far, frozenset(filter(self._can_be_told, map(Exists, below)))
        else:
            giving = self._giving(demand.concepts if isinstance(demand, Kind) else frozenset([demand.predicate]))
            yield demand.terms[0], None, giving
            yield (
                None,
                demand.terms[0],
                frozenset(Exists(each.role.inverse) for each in giving if isinstance(each, Exists)),
            )

    def _concepts_below(self, concepts: frozenset[Concept]) -> frozenset[Concept]:
        below = frozenset[Concept]().union(*map(self._hierarchy.concepts.below, concepts))
        if THING in below:
            names = self._names.properties - self._names.annotation_properties
            below |= {*self._names.classes, *(Exists(Role(name, way)) for name in names for way in (False, True))}
        return frozenset(filter(self._can_be_told, below))

    def _can_be_told(self, concept: Concept) -> bool:
        known = self._names.properties if isinstance(concept, Exists) else self._names.classes
        is_known = name_of(concept) in known or name_of(concept) in self._asked or concept == THING
        return is_known and not self._tbox.is_unsatisfiable(concept)

    def _sample(self, demands: tuple[Demand, ...]) -> list[dict[Variable, int]]:
        self._budget.spend(_STEPS_PER_PROBE)
        builder, variables = self._reading.builder(is_whole=True), variables_in(demands)
        if not builder.can_match(join := join_for(self._reading, demands, variables)):
            return []
        pages = self._reading.fetch(builder.text(builder.select(join, as_set=False).limit(_MAX_SAMPLES)))
        return [dict(zip(variables, row, strict=False)) for row in sorted(row for page in pages for row in page)]

    def candidates(self, state: _State) -> Iterator[tuple[tuple[int, ...], Hypothesis, list[Term]]]:
        """Each with its rank, and the terms that a match of it has."""
        samples = [self._samples(part) for part in parts_of(_moved(state.told, state.same))]
        slots = [_Slot(image(s.near, state.same), s.far and image(s.far, state.same), s.choices) for s in state.slots]
        wanted = {term for slot in slots for term in slot[:2] if isinstance(term, Variable)}
        self._told.learn(id_ for own in samples for sample in own for id_ in sample.values())
        self.has_tried_all &= not any(len(own) == _MAX_SAMPLES and wanted & own[0].keys() for own in samples)
        varied = [own if wanted & own[0].keys() else own[:1] for own in samples]
        for number, chosen in enumerate(islice(product(*varied), _MAX_SAMPLES**2)):
            values = {variable: self._told.terms[id_] for sample in chosen for variable, id_ in sample.items()}
            for predicates in product(*map(self._weakest, slots)):
                self._budget.spend(1)
                for hypothesis in self._instantiated(slots, predicates, values):
                    foreign = sum(name_of(predicate) not in self._asked for predicate in predicates)
                    yield (len(hypothesis.invented), foreign, number), hypothesis, list(values.values())

    def _weakest(self, slot: _Slot) -> list[Concept]:
        """If a fact leaves the data consistent, so does one that it implies."""

        def implies(one: Concept, other: Concept) -> bool:
            if slot.far is not None and isinstance(one, Exists) and isinstance(other, Exists):
                return other.role in self._hierarchy.roles.above(one.role)
            return self._hierarchy.implies(one, other)

        def rank(concept: Concept) -> tuple[object, ...]:
            inverted = isinstance(concept, Exists) and concept.role.inverted
            size = len(self._hierarchy.concepts.above(concept)) if slot.far is None or len(slot.choices) < 99 else 0
            return size, isinstance(concept, Exists), name_of(concept) not in self._asked, inverted, repr(concept)

        kept: list[Concept] = []
        for concept in [THING] if THING in slot.choices else sorted(slot.choices, key=rank):
            if not any(implies(concept, other) for other in kept):
                kept.append(concept)
            if len(kept) > _MAX_CHOICES:
                self.has_tried_all = False
                break
        return kept

    def _instantiated(
        self, slots: Sequence[_Slot], predicates: Sequence[Concept], values: Mapping[Variable, Term]
    ) -> Iterator[Hypothesis]:
        atoms = []
        for number, (slot, concept) in enumerate(zip(slots, predicates, strict=True)):
            ends = (slot.near, Variable(f"_:other{number}") if slot.far is None else slot.far)
            is_class = isinstance(concept, str)
            inverted = isinstance(concept, Exists) and concept.role.inverted
            atoms.append(Atom(name_of(concept), ends[:1] if is_class else ends[::-1] if inverted else ends))
        yield from self._with_new_terms(atoms, values)

    def _with_new_terms(self, atoms: Sequence[Atom], values: Mapping[Variable, Term]) -> Iterator[Hypothesis]:
        data = self._tbox.form.data_properties | self._tbox.form.annotation_properties
        open_ = [variable for variable in variables_in(atoms) if variable not in values]
        valued = {atom.terms[1] for atom in atoms if atom.predicate in data and not atom.is_class}
        options: list[Sequence[Term]] = [
            _STAND_INS if variable in valued else [self._fresh(number)] for number, variable in enumerate(open_)
        ]
        for invented in islice(product(*options), len(_STAND_INS) ** 2):
            filled = Instance(tuple(atoms), {**values, **dict(zip(open_, invented, strict=True))}).filled
            if all(self._is_fact(atom) for atom in filled):
                facts = (cast(Statement, (atom.predicate, *atom.terms, None)[:3]) for atom in filled)
                yield Hypothesis(tuple(dict.fromkeys(facts)), invented)

    def _is_fact(self, atom: Atom) -> bool:
        is_value, names = isinstance(atom.terms[-1], Literal), self._names
        misplaced = names.object_properties - names.data_properties if is_value else self._tbox.form.data_properties
        return not isinstance(atom.terms[0], Literal) and (atom.is_class or atom.predicate not in misplaced)

    def _new_name(self, number: int) -> str:
        names = (iri_in(self._names.namespace, f"new{serial}") for serial in count(1))
        return next(islice((name for name in names if not self._told.concepts(name)), number, None))

    def works(self, facts: Sequence[Statement], terms: Sequence[Term] = ()) -> bool:
        self._budget.spend(_STEPS_PER_CHECK)
        with suppress(TooLongError):
            return self._holds(facts, terms) and self._is_consistent(facts)
        return False

    def _holds(self, facts: Sequence[Statement], terms: Sequence[Term]) -> bool:
        chase = chase_of(self._tbox, facts, self._reading.progress, others=self._told, starts=terms)
        return any(instance.match(chase) for instance in self._instances)

    def _is_consistent(self, facts: Sequence[Statement]) -> bool:
        chase = chase_of(self._tbox, facts, self._reading.progress, others=self._told)
        found = next(violations(chase, chase.terms, self._reading.unique_names), None)
        self.obstacles |= dict.fromkeys(found.axioms if found else ())
        return found is None

    def bluntly(self) -> list[Hypothesis]:
        """Where the search is too long: one fact for each atom, less those that can be done without."""
        for instance in self._instances:
            for facts, invented in self._with_new_terms(instance.filled, {}):
                for fact in facts:
                    facts = rest if self._holds(rest := tuple(f for f in facts if f != fact), ()) else facts
                if self._holds(facts, ()) and self._is_consistent(facts):
                    return [Hypothesis(facts, tuple(term for term in invented if any(term in each for each in facts)))]
        return []


def _is_open(term: QueryTerm, reached: set[QueryTerm]) -> bool:
    return isinstance(term, Variable) and term not in reached


def _moved(demands: Sequence[Demand], same: Substitution) -> list[Demand]:
    return [
        substituted(demand, same)
        if isinstance(demand, Atom)
        else Kind((image(demand.terms[0], same),), demand.concepts)
        for demand in demands
    ]
