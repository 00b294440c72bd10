"""Consistency in virtual mode: the individuals that the negative axioms' own queries find.

They may be too many, never too few. A scratch store with their facts then has exactly the conflicts. Keys and templates
show most of these queries to be empty before any is run.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations, combinations_with_replacement, islice

from workbench.answering.virtual.abox import Predicate
from workbench.answering.virtual.clauses import CannotUnfoldError, Clause, Condition, either, sql_about, sql_of_column
from workbench.answering.virtual.fragments import MAX_LISTED
from workbench.answering.virtual.look import Look, Wanted
from workbench.answering.virtual.simplifying import is_same, joined, simplified
from workbench.answering.virtual.told import is_literal
from workbench.answering.virtual.unions import reduced
from workbench.logic.datatypes import value_of
from workbench.logic.expressions import Datatype
from workbench.logic.mappings import TermType
from workbench.logic.terms import Term
from workbench.logic.vocabulary import LANG_STRING, LITERAL, SAME_AS, STRING, XSD, is_schema_vocabulary
from workbench.reasoning.abox import passes
from workbench.reasoning.feeding import guarded_names
from workbench.reasoning.normal_form import Concept, Exists, Functionality, Purpose, Role, ValueTest, names_in
from workbench.store.dictionary import batches
from workbench.store.mapped.binding import Made
from workbench.store.mapped.families import Family

_CLAUSES_PER_STATEMENT = 50


@dataclass(frozen=True)
class Suspicions:
    """What has to be looked at after each change of the data."""

    guarded: frozenset[Predicate]  # a fact of any other is in no conflict
    whole: frozenset[Predicate]
    samples: Sequence[tuple[Predicate, Clause]]
    clauses: Sequence[Clause] = ()
    scans: Sequence[tuple[Clause, list[ValueTest]]] = ()

    def wanted(self, look: Look) -> Wanted:
        look.progress.start("Checking consistency")
        found: set[Term] = set()
        for term in self._suspects(look):
            found.add(term)
            if len(found) > MAX_LISTED:
                return Wanted(self.whole | self.guarded, self._sampled(look))
        return Wanted(self.whole, ((frozenset(found), self.guarded),) * bool(found) + self._sampled(look))

    def _suspects(self, look: Look) -> Iterator[Term]:
        for some in batches(self.clauses, _CLAUSES_PER_STATEMENT):
            yield from (term for (term,) in look.rows(some))
        for clause, tests in self.scans:
            rows = look.rows([clause._replace(head=clause.head[1:])])
            odd = {value for (value,) in rows if any(passes(test, value_of(value)) is not False for test in tests)}
            yield from (subject for subject, value in (look.rows([clause]) if odd else ()) if value in odd)

    def _sampled(self, look: Look) -> tuple[tuple[frozenset[Term], frozenset[Predicate]], ...]:
        found = [(row[0], key) for key, clause in self.samples for row in islice(look.rows([clause], 1), 1)]
        return ((frozenset(term for term, _ in found), frozenset(key for _, key in found)),) * bool(found)


def suspicions(look: Look) -> Suspicions:
    told, finder = look.told, _Finder(look)
    guarded, whole = (
        told.behind(guarded_names(told.tbox.form)),
        told.behind([*finder.of_constraints(), *finder.odd_names()]),
    )
    samples = list(finder.odd_clauses())
    if finder.may_merge() or told.needs_horn_rules(guarded_names(told.tbox.form)):
        return Suspicions(guarded, whole | guarded, samples)
    try:
        found = [*finder.of_concepts(), *finder.of_roles(), *finder.of_functionality()]
        look.statements(clauses := reduced(filter(None, found), look.progress))
    except CannotUnfoldError:
        return Suspicions(guarded, whole | guarded, samples)
    return Suspicions(guarded, whole, samples, clauses, list(finder.of_values()))


class _Finder:
    def __init__(self, look: Look) -> None:
        self._look, self._told, self._tbox = look, look.told, look.told.tbox
        self._instances = cache(self._find_instances)

    def _edges(self, role: Role) -> list[Clause]:
        clauses = self._told.at_least(self._look.connection, (role.name, 2))
        return [each._replace(head=each.head[::-1]) for each in clauses] if role.inverted else clauses

    def _stating(self, concept: Concept) -> Sequence[Clause]:
        if isinstance(concept, Exists):
            return [each for each in self._edges(concept.role) if not is_literal(each, 0)]
        if test := self._tbox.form.value_tests.get(concept):
            return [each for role in self._told.below(test.role) for each in self._edges(role)]
        return self._told.at_least(self._look.connection, (concept, 1))

    def _find_instances(self, concept: Concept) -> list[Clause]:
        below = sorted(self._tbox.hierarchy.concepts.below(concept), key=repr)
        return reduced(_subjects(each for sub in below for each in self._stating(sub)), self._look.progress)

    def of_concepts(self) -> Iterator[Clause | None]:
        is_unsatisfiable = self._tbox.clashes.is_unsatisfiable
        for name, arity in sorted(self._told.predicates):
            concepts: list[Concept] = [name] if arity == 1 else [Exists(Role(name)), Exists(Role(name, True))]
            yield from _subjects(each for own in filter(is_unsatisfiable, concepts) for each in self._stating(own))
        pairs: dict[tuple[Clause, Clause], None] = {}
        for group in self._tbox.form.disjoint_concepts:
            self._look.progress.check()
            for ones, others in combinations(filter(None, map(self._instances, group)), 2):
                pairs |= {(one, other): None for one in ones for other in others}
        yield from (joined(one, other, [(0, 1)], [0]) for one, other in pairs)

    def of_roles(self) -> Iterator[Clause | None]:
        clashes = self._tbox.clashes
        roles = [Role(name, way) for name, arity in self._told.predicates if arity == 2 for way in (False, True)]
        for role, _ in clashes.irreflexive(roles):
            yield from (joined(each, Clause(()), [(0, 1)], [0]) for each in self._edges(role))
        for role, other, _ in clashes.among_roles(roles):
            for one, two in ((one, two) for one in self._edges(role) for two in self._edges(other)):
                # One value can be written in several ways.
                places = [place for place in (0, 1) if not is_literal(one, place)]
                yield joined(one, two, [(place, place + 2) for place in places], places[:1])

    def of_functionality(self) -> Iterator[Clause | None]:
        for role in (each.role for each in self._tbox.form.constraints if isinstance(each, Functionality)):
            edges = [each for sub in self._told.below(role) for each in self._edges(sub) if not is_literal(each, 0)]
            for one, other in combinations_with_replacement(reduced(edges, self._look.progress), 2):
                both = joined(one, other, [(0, 2)], [0, 1, 3])
                if both and (first := both.head[1]) and (second := both.head[2]) and not is_same(first, second, both):
                    yield simplified(
                        both._replace(head=both.head[:1], conditions=both.conditions | _differ(first, second))
                    )

    def of_values(self) -> Iterator[tuple[Clause, list[ValueTest]]]:
        for (name, arity), mapped in self._told.abox.mapped.items():
            ruled_out = [
                test
                for helper, test in (self._tbox.tests_of(name) if arity == 2 else {}).items()
                if self._tbox.clashes.is_unsatisfiable(helper)
            ]
            for clause in dict.fromkeys(each.clause for each in mapped if is_literal(each.clause, -1)):
                if tests := [test for test in ruled_out if not _surely_fails(test, clause)]:
                    yield clause, tests

    def of_constraints(self) -> Iterator[str]:
        """Keys compare values along paths, and a constraint that meets a witness needs the model."""
        hierarchy, generating = self._tbox.hierarchy, {role.name for role in self._tbox.generation.roles}
        for constraint in self._tbox.form.constraints:
            if isinstance(constraint, Functionality):
                below = {sub.name for sub in hierarchy.roles.below(constraint.role)}
                is_plain = len(hierarchy.roles.below(constraint.role)) == 1 or below.isdisjoint(generating)
                if is_plain and constraint.role.name not in hierarchy.reflexive:
                    continue
            yield from names_in(constraint)

    def may_merge(self) -> bool:
        return (SAME_AS, 2) in self._told.predicates

    def odd_names(self) -> Iterator[str]:
        """Such as owl:sameAs, and those that a caveat counts."""
        return (name for name, _ in self._told.abox.mapped if is_schema_vocabulary(name))

    def odd_clauses(self) -> Iterator[tuple[Predicate, Clause]]:
        """Those of which one fact is enough for a caveat or a warning: blank nodes, and values of the wrong kind."""
        names, form = self._told.names, self._tbox.form
        for (name, arity), mapped in self._told.abox.mapped.items():
            for clause in (each.clause for each in mapped):
                has_blanks = any(made and made.form.type is TermType.BLANK_NODE for made in clause.head)
                wrong = names.object_properties if is_literal(clause, -1) else names.data_properties
                if (has_blanks and (form.unused or form.constraints)) or (arity == 2 and name in wrong):
                    yield (name, arity), clause


def _subjects(clauses: Iterable[Clause]) -> Iterator[Clause]:
    return filter(None, (simplified(each._replace(head=each.head[:1])) for each in clauses))


def _differ(one: Made, other: Made) -> frozenset[Condition]:
    if one.form != other.form:
        return frozenset()
    return either([sql_about("{} <> {}", *pair)] for pair in zip(one.refs, other.refs, strict=True))


def _surely_fails(test: ValueTest, clause: Clause) -> bool:
    """Whether each value is within the range, by the type of its column and the test that it has passed."""
    made = clause.head[1]
    assert made
    if test.purpose is not Purpose.RANGE or not isinstance(test.range, Datatype):
        return False
    if made.form.datatype != STRING and {Family.PLAIN_DOUBLE, Family.PLAIN_REAL}.intersection(made.form.families):
        return False  # it may be NaN
    datatypes = [made.form.datatype] if made.form.datatype in (STRING, LANG_STRING) else []
    if made.form.fixed == ("", ""):
        (ref,) = made.refs
        for datatype, sql in ref.field.typings or [(ref.field.family.datatype, "")]:
            datatypes += [datatype] * (not sql or sql_of_column(sql, ref) in clause.conditions)
        datatypes += [XSD + "decimal"] * (XSD + "integer" in datatypes)
    wider = {made.form.datatype, LITERAL, *[XSD + "decimal"] * (made.form.datatype == XSD + "integer")}
    return made.form.datatype in datatypes and test.range.iri in wider
