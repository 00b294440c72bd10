"""ABox completion: the canonical model, built from the told facts by set-at-a-time SQL.

Python works out what follows for each told type and each predicate, and writes that to small rule tables.
The database joins those with the facts.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from sqlalchemy import Connection, MetaData, Table

from workbench.logic.vocabulary import DIFFERENT_FROM, FIRST, NAMED_INDIVIDUAL, THING, is_schema_vocabulary
from workbench.progress import Progress
from workbench.reasoning.normal_form import Role, is_helper
from workbench.reasoning.tbox import TBox
from workbench.reasoning.witnesses import SOMETHING, AnonymousPart
from workbench.store import schema
from workbench.store.anchors import anchor_witnesses
from workbench.store.databases import Database
from workbench.store.dictionary import Encoder, terms_of_ids
from workbench.store.extents import (
    Derivation,
    Extents,
    Sizes,
    anchor_derivation,
    class_derivation,
    count_by_predicate,
    reflexive_derivation,
    told_derivation,
)
from workbench.store.layout import Layout, PredicateKey
from workbench.store.rules import Rules
from workbench.store.tested_values import ValueTesting
from workbench.store.told_types import group_individuals

# Raise this whenever the same facts and ontology would be completed differently: stores then rebuild their model.
MODEL_VERSION = 4


class Completion:
    def __init__(self, database: Database, connection: Connection, encoder: Encoder, tbox: TBox) -> None:
        self._database = database
        self._connection = connection
        self._encoder = encoder
        self._tbox = tbox
        self._rules = Rules(database, connection)
        self._ids: dict[str, int] = {}

    def run(self, layout: Layout, progress: Progress) -> None:
        database, connection, tbox = self._database, self._connection, self._tbox
        progress.start("Checking values")
        self._empty_model()
        told = count_by_predicate(connection, schema.told_class, 1)
        told |= count_by_predicate(connection, schema.told_property, 2)
        names = {id_: str(name) for id_, name in terms_of_ids(connection, {id_ for id_, _ in told}).items()}
        self._ids = {name: id_ for id_, name in names.items()}
        self._identify(tbox.form.value_tests)
        tests = {name: self._ids[name] for name in tbox.form.value_tests}
        properties = {names[id_]: id_ for id_, arity in told if arity == 2}
        ValueTesting(database, connection, tbox, progress).run(properties, tests)

        progress.start("Grouping individuals")
        concept_names = {id_: THING if name == NAMED_INDIVIDUAL else name for name, id_ in self._ids.items()}
        left_out = self._not_about_individuals(told, names)
        members = [properties[FIRST]] if FIRST in properties and FIRST in tbox.form.list_properties else []
        types = group_individuals(database, connection, concept_names, left_out, members)

        progress.start("Finding witnesses")
        closures = {type_: tbox.hierarchy.closure(type_.concepts) for type_ in types}
        memberships = [(name, type_) for type_ in types for name in _visible(closures[type_])]
        self._identify(name for name, _ in memberships)
        type_class = self._rules.table("class", "target type", ((self._ids[name], t.id) for name, t in memberships))
        class_sizes: Counter[int] = Counter()
        for name, type_ in memberships:
            class_sizes[self._ids[name]] += types[type_]
        anchored = anchor_witnesses(connection, self._rules, tbox, closures, type_class, self._ids)
        roots = {number: role for number, (role, _) in anchored.items()} if types else {-1: SOMETHING}
        database.append(connection, schema.root, [(number, *role) for number, role in roots.items()])
        schema.create_index(connection, schema.anchor, "individual", "witness")
        database.analyse(connection, [schema.anchor])

        told_roles = {
            id_: (Role(names[id_]), size)
            for (id_, arity), size in told.items()
            if arity == 2 and not is_schema_vocabulary(names[id_])
        }
        derivations = [class_derivation(type_class, class_sizes), *self._role_derivations(told_roles, anchored)]
        if types and (reflexive := sorted(tbox.hierarchy.reflexive)):
            self._identify(reflexive)
            rule = self._rules.table(
                "reflexive", "target type", ((self._ids[r], t.id) for r in reflexive for t in types)
            )
            derivations.append(reflexive_derivation(rule, {self._ids[name]: sum(types.values()) for name in reflexive}))
        extents = Extents(derivations, self._anonymous_facts(AnonymousPart(tbox, roots)))
        own = layout.own_tables(extents.estimates)
        sizes = extents.fill(database, connection, own, progress)
        keys = told.keys() | sizes.keys() | {(id_, 1) for id_ in tests.values()}
        catalogue = [(*key, told.get(key, 0), *sizes.get(key, Sizes()), key in own) for key in keys]
        database.append(connection, schema.predicate, catalogue)
        self._rules.drop()

    def _empty_model(self) -> None:
        for name in self._database.table_names(self._connection):
            if name.startswith(schema.DERIVED_PREFIX):
                Table(name, MetaData()).drop(self._connection)
        schema.derived.create_all(self._connection, checkfirst=False)

    def _not_about_individuals(self, told: Iterable[PredicateKey], names: Mapping[int, str]) -> set[PredicateKey]:
        """A class with a label, a declared property or the cell of a list is not thereby an individual."""
        annotations = self._tbox.form.annotation_properties | (self._tbox.form.list_properties - {FIRST})
        return {
            (id_, arity)
            for id_, arity in told
            if (is_schema_vocabulary(names[id_]) and names[id_] != DIFFERENT_FROM)
            or (arity == 2 and names[id_] in annotations)
        }

    def _role_derivations(
        self, told: Mapping[int, tuple[Role, int]], anchored: Mapping[int, tuple[Role, int]]
    ) -> Iterator[Derivation]:
        """`told` and `anchored` give the role and the number of edges of each told property and each root witness."""
        for kind, edges, derivation in (("told", told, told_derivation), ("anchor", anchored, anchor_derivation)):
            implied = [
                (label, source)
                for source, (role, _) in edges.items()
                for label in self._tbox.hierarchy.roles.above(role)
                if not is_helper(label.name)
            ]
            self._identify(label.name for label, _ in implied)
            for inverted in (False, True):
                rows = [(self._ids[label.name], source) for label, source in implied if label.inverted == inverted]
                sizes: Counter[int] = Counter()
                for target, source in rows:
                    sizes[target] += edges[source][1]
                if rows:
                    yield derivation(self._rules.table(f"{kind}_{inverted:d}", "target source", rows), inverted, sizes)

    def _anonymous_facts(self, part: AnonymousPart) -> list[tuple[int, ...]]:
        facts: list[tuple[str, tuple[int, ...]]] = []
        for witness, children in part.children.items():
            facts += [(name, (witness,)) for name in _visible(part.types(witness))]
            facts += [
                (label.name, (child, witness) if label.inverted else (witness, child))
                for child in children
                for label in part.labels(child)
                if not is_helper(label.name)
            ]
        facts += [(name, (witness, witness)) for name in part.reflexive for witness in part.things]
        self._identify(name for name, _ in facts)
        return [(self._ids[name], *terms) for name, terms in facts]

    def _identify(self, names: Iterable[str]) -> None:
        new = sorted(set(names) - self._ids.keys())
        ids = self._encoder.encode(new)
        self._ids |= {name: ids[name] for name in new}


def _visible(concepts: Iterable[object]) -> Iterator[str]:
    """The classes among `concepts` that a query can name."""
    return (concept for concept in concepts if isinstance(concept, str) and not is_helper(concept))
