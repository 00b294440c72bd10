"""What the canonical model loses with some told facts.

In DL-Lite a fact reaches no further than the told types of its own terms, and the witnesses of their neighbours.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import cache, cached_property
from typing import TypeAlias

from sqlalchemy import func, select, union

from workbench.answering.reading import Reading
from workbench.answering.told_patterns import ToldRow, instances, told_below
from workbench.errors import UnfinishedError
from workbench.logic.fact_edits import Statement
from workbench.logic.vocabulary import is_schema_vocabulary
from workbench.reasoning.abox import stated
from workbench.reasoning.normal_form import Concept, Exists, Role, is_helper
from workbench.reasoning.witnesses import SOMETHING, AnonymousPart
from workbench.store import schema
from workbench.store.dictionary import batches
from workbench.store.layout import PredicateKey
from workbench.store.model import Strays
from workbench.store.submodel import SubModel, renumbered
from workbench.store.told_types import parse_type

# A class or a property, and then the id of each term.
ModelFact: TypeAlias = tuple[str, tuple[int, ...]]


class LeavingOut:
    def __init__(self, reading: Reading, facts: Mapping[Statement, ToldRow]) -> None:
        """It keeps no hold on the transaction."""
        self._tbox, self._whole = reading.model.tbox, reading.model
        self._closure = cache(self._tbox.hierarchy.closure)
        # The facts that are left out, by the term and the concept that they state of it.
        self._stating: dict[int, dict[Concept, list[Statement]]] = defaultdict(lambda: defaultdict(list))
        for fact, row in facts.items():
            for term, concept in stated(self._tbox, fact):
                self._stating[row.subject if term == fact[1] else row.object][concept].append(fact)
        self._before = dict(_told_types(reading, self._stating))
        lost = set(self._lost_concepts(reading))
        self._after = {id_: tuple(c for c in told if (id_, c) not in lost) for id_, told in self._before.items()}
        self._edges = self._lost_edges(reading, facts)
        self.model = self._submodel(reading)

    def of_member(self, term: int, concepts: Collection[Concept]) -> frozenset[Statement] | None:
        """For what holds in the whole model: the facts of which any one would give it back. None if it still holds."""
        if term not in self._after or not self._types(self._after[term]).isdisjoint(concepts):
            return None
        own = self._stating[term].items()
        return frozenset(fact for told, facts in own if not self._types((told,)).isdisjoint(concepts) for fact in facts)

    def of_edge(self, name: str, subject: int, object_: int) -> frozenset[Statement] | None:
        facts = self._edges.get((name, (subject, object_)))
        return None if facts is None else frozenset(facts)

    def _types(self, told: tuple[Concept, ...]) -> frozenset[Concept]:
        return self._closure(told) if told else frozenset()

    def _lost_concepts(self, reading: Reading) -> Iterator[tuple[int, Concept]]:
        """Those that no other fact states."""
        terms = defaultdict(list)
        for id_, own in self._stating.items():
            for concept in own:
                terms[concept].append(id_)
        for concept, ids in terms.items():
            patterns = list(instances(self._whole, concept))
            if len(patterns) == 1 and patterns[0].extent.arity == 1:
                yield from ((id_, concept) for id_ in ids)
                continue
            for some in batches(ids, reading.database.values_per_statement):
                reading.progress.check()
                parts = [
                    select(each.near.label("near"), each.columns[0], each.far.label("far"))
                    .where(*each.conditions, reading.database.among(each.near, some))
                    .distinct()
                    for each in patterns
                ]
                near = (union(*parts) if parts[1:] else parts[0]).subquery().c.near
                for id_, count in reading.connection.execute(select(near, func.count()).group_by(near)).all():
                    if count == len(self._stating[id_][concept]):
                        yield id_, concept

    def _lost_edges(self, reading: Reading, facts: Mapping[Statement, ToldRow]) -> dict[ModelFact, list[Statement]]:
        """Between named terms, each with the facts that would give it back."""
        lost: dict[ModelFact, list[Statement]] = defaultdict(list)
        for fact, row in facts.items():
            if row.object and not is_schema_vocabulary(fact[0]):
                for edge in self._implied(Role(fact[0]), row.subject, row.object):
                    lost[edge].append(fact)
        for name in self._tbox.hierarchy.reflexive:
            for id_, told in self._after.items():
                if told:
                    lost.pop((name, (id_, id_)), None)
                else:
                    lost[name, (id_, id_)] += [fact for own in self._stating[id_].values() for fact in own]
        told_, left_out = self._whole.facts.properties.c, {row[:3] for row in facts.values()}
        names = {sub.name for name in {name for name, _ in lost} for sub in told_below(self._whole, Role(name))}
        ids = [self._whole.extents[name, 2].id for name in names]
        among = reading.database.among
        for some in batches(sorted(self._stating), reading.database.values_per_statement) if ids else ():
            rows = select(*tuple(told_)[:3]).where(among(told_.predicate, ids), among(told_.subject, some))
            for other in map(tuple, reading.connection.execute(rows).all()):
                if other not in left_out:
                    for edge in self._implied(Role(self._whole.names_by_id[other[0]]), *other[1:]):
                        lost.pop(edge, None)
        return dict(lost)

    def _implied(self, role: Role, near: int, far: int) -> Iterator[ModelFact]:
        for name, inverted in self._tbox.hierarchy.roles.above(role):
            if not is_helper(name) and not (inverted and far > 0 and far % 2):  # a literal is never a subject
                yield name, (far, near) if inverted else (near, far)

    def _submodel(self, reading: Reading) -> SubModel:
        whole, connection = self._whole, reading.connection
        listed = connection.execute(select(schema.root)).all()
        stored = {Role(name, inverted): number for number, name, inverted, _ in listed}
        had = {(whole.roots[witness], id_) for witness, id_ in _anchors(reading, self._after)}
        has = {(role, id_) for id_, told in self._after.items() for role in self._needs(told)}
        has.update(self._unsatisfied(reading, stored))
        counts = {Role(name, inverted): count for _, name, inverted, count in listed}
        for sign, anchors in ((-1, had - has), (1, has - had)):
            for role, _ in anchors:
                counts[role] = counts.get(role, 0) + sign
        individuals = whole.individuals - sum(not told for told in self._after.values())
        roles = [role for role, count in counts.items() if count > 0] if individuals else [SOMETHING]
        numbers = renumbered(whole.anonymous, roles, stored.values())
        roots = {numbers[role]: role for role in roles}
        part = AnonymousPart(self._tbox, roots, beside=whole.anonymous)

        def edges(anchors: Iterable[tuple[Role, int]]) -> set[ModelFact]:
            return {edge for role, id_ in anchors for edge in self._implied(role, id_, numbers[role])}

        before, after = set(whole.anonymous.facts()), set(part.facts())
        gone = {*self._lost_classes(), *self._edges, *edges(had - has), *(before - after)}
        span = 2 * max(connection.scalar(select(func.max(schema.term.c.id))) or 0, -min(part.witnesses, default=0)) + 1
        if (span := span + 2 * len(whole.anonymous.witnesses)) ** 2 >= 2**64:
            raise UnfinishedError("The store has too many terms for answers from inconsistent data.")
        return SubModel(
            tbox=self._tbox,
            extents=whole.extents,
            roots=roots,
            individuals=individuals,
            type_codes=whole.type_codes,
            facts=whole.facts,
            _census=whole._census,  # it is only asked what no individual can be
            database=reading.database,
            part=part,
            span=span,
            gone=self._by_extent(gone),
            added=self._by_extent(edges(has - had) | (after - before)),
            gone_anchors=[(numbers[role], id_) for role, id_ in had - has],
            added_anchors=[(numbers[role], id_) for role, id_ in has - had],
        )

    def _lost_classes(self) -> Iterator[ModelFact]:
        for id_, told in self._before.items():
            lost = self._types(told) - self._types(self._after[id_])
            yield from ((name, (id_,)) for name in lost if isinstance(name, str) and not is_helper(name))

    @cached_property
    def _with_literals(self) -> set[str]:
        """A literal that strayed under an object property has no classes, so it cannot stand in for a witness."""
        strayed = {name for name, extent in self._whole.given(2).items() if extent.strays != Strays.NOTHING}
        return strayed - self._tbox.form.data_properties

    def _needs(self, told: tuple[Concept, ...]) -> tuple[Role, ...]:
        """No neighbour's class is counted on. A witness too many changes no answer."""
        edges = [each.role for each in told if isinstance(each, Exists) and each.role.name not in self._with_literals]
        return self._tbox.generation.needs(self._types(told), edges) if told else ()

    def _unsatisfied(self, reading: Reading, witnesses: Mapping[Role, int]) -> Iterator[tuple[Role, int]]:
        """The other individuals whose ∃R.C a neighbour may have satisfied that is no longer a C."""
        members = defaultdict(list)
        for name, (id_,) in self._lost_classes():
            members[name].append(id_)
        individual, need, anchor = schema.individual.c, schema.need_rule.c, schema.anchor.c
        for role, number in witnesses.items():
            plain, filler = self._tbox.form.helper_roles.get(role, (role, None))
            if filler and filler in members and (extent := self._whole.extents.get((plain.name, 2))):
                scan = extent.scan("m")
                near, far = scan.terms[::-1] if plain.inverted else scan.terms
                is_anchored = select(anchor.witness).where(anchor.witness == number, anchor.individual == near).exists()
                rows = select(near).where(*scan.conditions, individual.id == near, ~is_anchored)
                rows = rows.where(need.type == individual.type, need.witness == number).distinct()
                for some in batches(members[filler], reading.database.values_per_statement):
                    found = reading.connection.scalars(rows.where(reading.database.among(far, some))).all()
                    yield from ((role, id_) for id_ in found if id_ not in self._after)

    def _by_extent(self, facts: Iterable[ModelFact]) -> dict[PredicateKey, list[tuple[int, ...]]]:
        rows = defaultdict(list)
        for name, ids in facts:
            rows[self._whole.extents[name, len(ids)].id, len(ids)].append(ids)
        return dict(rows)


def _told_types(reading: Reading, ids: Iterable[int]) -> Iterator[tuple[int, tuple[Concept, ...]]]:
    individual, type_ = schema.individual.c, schema.told_type.c
    parse = cache(lambda codes: parse_type(0, codes, reading.model.names_by_id).concepts)
    for some in batches(sorted(ids), reading.database.values_per_statement):
        rows = select(individual.id, type_.concepts).where(individual.type == type_.id)
        for id_, codes in reading.connection.execute(rows.where(reading.database.among(individual.id, some))).all():
            yield id_, parse(codes)


def _anchors(reading: Reading, ids: Iterable[int]) -> Iterator[tuple[int, int]]:
    for some in batches(sorted(ids), reading.database.values_per_statement):
        rows = select(schema.anchor).where(reading.database.among(schema.anchor.c.individual, some))
        yield from ((witness, id_) for witness, id_ in reading.connection.execute(rows).all())
