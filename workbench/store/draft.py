"""The canonical model while one transaction changes it."""

import hashlib
from collections import Counter
from collections.abc import Mapping

from sqlalchemy import Connection, select

from workbench.logic.vocabulary import DIFFERENT_FROM, FIRST, NAMED_INDIVIDUAL, THING, is_schema_vocabulary
from workbench.progress import Progress
from workbench.reasoning.normal_form import Role
from workbench.reasoning.tbox import TBox
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.dictionary import Encoder, terms_of_ids
from workbench.store.extents import Extents
from workbench.store.layout import Layout, PredicateKey
from workbench.store.meta import write_meta
from workbench.store.model import Strays, given_tables, read_catalogue
from workbench.store.rules import Rules
from workbench.store.scratch import Scratch, synchronise
from workbench.store.tested_values import ValueTesting
from workbench.store.told_types import Typing


class Draft:
    def __init__(
        self, connection: Connection, encoder: Encoder, tbox: TBox, layout: Layout, progress: Progress
    ) -> None:
        self.database = Database.of(connection)
        self.connection = connection
        self.encoder = encoder
        self.tbox = tbox
        self.progress = progress
        self.scratch = Scratch(self.database, connection)
        self.facts = given_tables(connection)
        catalogue, roots = read_catalogue(connection), connection.execute(select(schema.root)).all()
        self.extents = Extents(connection, layout, catalogue.values())
        self.anchored = Counter({number: individuals for number, _, _, individuals in roots})
        ids = {name: extent.id for (name, _), extent in catalogue.items()}
        self.rules = Rules(encoder, tbox, ids, {Role(name, inverted): number for number, name, inverted, _ in roots})
        self.rules.identify(tbox.form.value_tests)
        self.tests = {name: ids[name] for name in tbox.form.value_tests}

    @property
    def values(self) -> ValueTesting:
        return ValueTesting(self.database, self.connection, self.tbox, self.facts.properties, self.progress)

    def add_told(self, counts: Mapping[PredicateKey, int]) -> None:
        unknown = {id_ for id_, _ in counts}.difference(self.rules.ids.values())
        self.rules.ids.update((str(name), id_) for id_, name in terms_of_ids(self.connection, unknown).items())
        self.extents.add_told(counts)

    def given(self, arity: int) -> dict[str, int]:
        """The ids of the classes or the properties that have given facts."""
        catalogue = self.extents.catalogue
        return {name: id_ for name, id_ in self.rules.ids.items() if (own := catalogue.get((id_, arity))) and own.given}

    def roots(self) -> dict[int, Role]:
        return {number: role for role, number in self.rules.witnesses.items() if self.anchored[number] > 0}

    def makes_individuals(self, name: str, arity: int) -> bool:
        """A class with a label, a declared property or the cell of a list is not thereby an individual."""
        form = self.tbox.form
        if is_schema_vocabulary(name):
            return name == DIFFERENT_FROM
        return arity == 1 or not (
            name in form.annotation_properties or (name in form.list_properties and name != FIRST)
        )

    def typing(self) -> Typing:
        form, properties = self.tbox.form, self.given(2)
        left_out = [
            (id_, arity)
            for arity, told in ((1, self.given(1)), (2, properties))
            for name, id_ in told.items()
            if not self.makes_individuals(name, arity)
        ]
        members = [properties[FIRST]] if FIRST in properties and FIRST in form.list_properties else []
        names = {id_: THING if name == NAMED_INDIVIDUAL else name for name, id_ in self.rules.ids.items()}
        return Typing(names, sorted(left_out), members, self.facts)

    def told_edges(self, typing: Typing) -> list[Role]:
        """The roles that a told type can have towards another individual."""
        return [
            Role(name, inverted)
            for name, id_ in self.given(2).items()
            for inverted in (False, True)
            if (id_, 2) not in typing.left_out and (inverted or id_ not in typing.objects_only)
        ]

    def basis(self) -> str:
        """All that the told types and the tested values take from the ontology. While it stays, so do they."""
        typing, properties = self.typing(), self.given(2)
        wanted = self.values.wanted(properties)
        tests = sorted((name, helper, test.purpose.name) for name in wanted for helper, test in wanted[name].items())
        parts = typing.left_out, typing.objects_only, tests, self.values.compared(properties)
        return hashlib.sha256(repr(parts).encode()).hexdigest()

    def save(self) -> None:
        roots = {(number, *role, self.anchored[number]) for role, number in self.rules.witnesses.items()}
        synchronise(self.connection, schema.root, roots)
        typing = self.typing()
        others = [id_ for id_, arity in typing.left_out if arity == 2]
        self.extents.note_strays([*others, *typing.objects_only], Strays.ANYTHING)
        self.extents.save({(id_, 1) for id_ in self.tests.values()})
        write_meta(self.connection, basis=self.basis())
        self.scratch.drop()
