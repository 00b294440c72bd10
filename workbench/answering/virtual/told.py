"""All told facts as clauses: the mapped ones, and the few that the ontology and imported files add."""

from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from sqlalchemy import Connection, select

from workbench.answering.virtual.abox import Predicate, VirtualABox, constant
from workbench.answering.virtual.clauses import CannotUnfoldError, Clause
from workbench.answering.virtual.simplifying import simplified
from workbench.answering.virtual.unfolding import Views
from workbench.answering.virtual.unifying import equations
from workbench.logic.datalog import Rule
from workbench.logic.mappings import TermType
from workbench.logic.names import Names
from workbench.logic.queries import Atom
from workbench.logic.vocabulary import THING
from workbench.reasoning.abox import stated
from workbench.reasoning.normal_form import Role
from workbench.reasoning.witnesses import SOMETHING
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids
from workbench.store.mapped.forms import Form
from workbench.store.model import CanonicalModel, Strays

MAX_STORED = 500  # facts of one predicate. Each becomes a clause


class Told:
    def __init__(
        self,
        abox: VirtualABox,
        model: CanonicalModel,
        names: Names,
        deleted: Collection[Predicate],
        translations: dict[Hashable, object],
    ) -> None:
        """`deleted` are the predicates of which the user has deleted a single fact."""
        self.abox, self.tbox, self.names = abox, model.tbox, names
        # What is worked out for one query, and holds for all.
        self.views: Views = {}
        self.dependencies: dict[tuple[Rule, Rule], bool] = {}
        self.translations = translations
        self.predicates = frozenset([*abox.mapped, *(key for key, extent in model.extents.items() if extent.told)])
        self._model, self._deleted = model, deleted
        self._stored: dict[Predicate, list[Clause]] = {}

    def has_facts(self, atom: Atom) -> bool:
        if test := self.tbox.form.value_tests.get(atom.predicate):
            return bool(self.below(test.role))
        return (atom.predicate, len(atom.terms)) in self.predicates

    def below(self, role: Role) -> list[Role]:
        return sorted(sub for sub in self.tbox.hierarchy.roles.below(role) if (sub.name, 2) in self.predicates)

    def feeding(self, names: Collection[str] | None) -> set[str] | None:
        """The names from whose facts something about these can follow. None stands for any."""
        if names is None:
            return None
        found = self.tbox.feeding.behind(names)
        return None if THING in found or not found.isdisjoint(self.tbox.hierarchy.reflexive) else found

    def behind(self, names: Collection[str] | None) -> frozenset[Predicate]:
        feeding = self.feeding(names)
        return frozenset(predicate for predicate in self.abox.mapped if feeding is None or predicate[0] in feeding)

    def needs_horn_rules(self, names: Collection[str] | None) -> bool:
        """Whether one could conclude something that bears on these. An unfolding has none."""
        heads = {head for _, head, _ in self.tbox.form.horn.by_name()}
        return bool(heads) and not (heads & self.fed).isdisjoint(
            heads if names is None else self.tbox.feeding.behind(names)
        )

    @cached_property
    def fed(self) -> set[str]:
        """The names that can have facts, told or inferred."""
        return self.tbox.feeding.ahead({THING, *self.tbox.hierarchy.reflexive, *(name for name, _ in self.predicates)})

    @cached_property
    def possible_model(self) -> CanonicalModel:
        """The store's, but with each witness that any rows of the sources could need."""
        roles = [role for role in self.tbox.generation.roles if role.name in self.fed]
        numbered = enumerate([SOMETHING, *roles] if roles else [], 1)
        return replace(self._model, roots={-number: role for number, role in numbered})

    @cached_property
    def with_literals(self) -> list[str]:
        stored = (name for name, extent in self._model.told(2).items() if extent.strays != Strays.NOTHING)
        mapped = (name for name in self.abox.names(2) if any(is_literal(c, 1) for c in self.abox.clauses((name, 2))))
        return sorted({*stored, *mapped})

    def mentions(self, iri: str) -> list[Clause]:
        """Of the mapped terms, those that may be it."""
        form = Form.of(iri)
        places = (
            (each.clause, place)
            for mapped in self.abox.mapped.values()
            for each in mapped
            for place, made in enumerate(each.clause.head)
            if made and iri.startswith(made.form.fixed[0]) and equations(made.form, form) is not None
        )
        return [end for clause, place in places for end in _ends([clause], place)]

    def exactly(self, connection: Connection, atom: Atom) -> Sequence[Clause]:
        """For an atom of a rewriting."""
        name, predicate = atom.predicate, (atom.predicate, len(atom.terms))
        if name == THING:
            return [end for each, place in self._individuals for end in _ends(self._exactly(connection, each), place)]
        if name in self.tbox.form.value_tests:
            raise CannotUnfoldError("an axiom tests data values")
        return self._exactly(connection, predicate)

    def at_least(self, connection: Connection, predicate: Predicate) -> list[Clause]:
        """With the deleted facts."""
        if predicate not in self._stored:
            self._stored[predicate] = list(self._read(connection, predicate))
        return self.abox.clauses(predicate) + self._stored[predicate]

    def _exactly(self, connection: Connection, predicate: Predicate) -> list[Clause]:
        if predicate in self._deleted and predicate in self.abox.mapped:
            raise CannotUnfoldError(f"a fact of {self.names.show(predicate[0])} has been deleted")
        return self.at_least(connection, predicate)

    @cached_property
    def _individuals(self) -> list[tuple[Predicate, int]]:
        """The places at which a fact makes its term an individual."""
        ends = {(name, arity): (name, "0", "1" if arity == 2 else None) for name, arity in sorted(self.predicates)}
        return [(predicate, int(str(end))) for predicate, fact in ends.items() for end, _ in stated(self.tbox, fact)]

    def _read(self, connection: Connection, predicate: Predicate) -> Iterator[Clause]:
        if (extent := self._model.extents.get(predicate)) is None or not extent.told:
            return
        if extent.told > MAX_STORED:
            raise CannotUnfoldError(f"the store has more than {MAX_STORED} facts of {self.names.show(predicate[0])}")
        told = (schema.told_class if extent.arity == 1 else schema.told_property).c
        ids = select(*tuple(told)[1 : extent.arity + 1]).where(told.predicate == extent.id).distinct()
        rows = sorted(map(tuple, connection.execute(ids)))
        terms = terms_of_ids(connection, {id_ for row in rows for id_ in row})
        yield from (constant(*map(terms.__getitem__, row)) for row in rows)


def is_literal(clause: Clause, place: int) -> bool:
    return (made := clause.head[place]) is not None and made.form.type is TermType.LITERAL


def _ends(clauses: Sequence[Clause], place: int) -> Iterator[Clause]:
    ends = (simplified(each._replace(head=(each.head[place],))) for each in clauses if not is_literal(each, place))
    return (end for end in ends if end is not None)
