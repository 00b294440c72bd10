"""What Python works out from the ontology, as the rows of the rule tables that SQL joins with the facts."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from workbench.logic.vocabulary import SAME_AS, is_schema_vocabulary
from workbench.reasoning.normal_form import Concept, Role, is_helper
from workbench.reasoning.tbox import TBox
from workbench.reasoning.witnesses import AnonymousPart
from workbench.store.dictionary import Encoder
from workbench.store.scratch import Row
from workbench.store.told_types import ToldType

REFLEXIVITY = 0  # as the source of an edge, beside a told property's id and a witness's number


class Rules:
    def __init__(self, encoder: Encoder, tbox: TBox, ids: dict[str, int], witnesses: dict[Role, int]) -> None:
        """`ids` are of classes and properties, and `witnesses` of the roles that a type needs. Both grow."""
        self._encoder = encoder
        self._tbox = tbox
        self.ids = ids
        self.witnesses = witnesses

    def identify(self, names: Iterable[str]) -> None:
        new = sorted(set(names) - self.ids.keys())
        self.ids.update(zip(new, self._encoder.columns([new])[0], strict=True))

    def number(self, roles: Iterable[Role]) -> None:
        last = min(self.witnesses.values(), default=0)
        self.witnesses.update((role, last - n) for n, role in enumerate(sorted(set(roles) - self.witnesses.keys()), 1))

    def of_types(self, types: Iterable[ToldType]) -> tuple[set[Row], set[Row]]:
        """B(a) and B ⊑* A give A(a), as (A, type); and the witnesses that each type needs, as (type, witness).

        No witness is needed for an existential that a named neighbour satisfies. For ∃R the told type shows that;
        for ∃R.C it takes the `satisfiers`.
        """
        tbox = self._tbox
        closures = {type_: tbox.hierarchy.closure(type_.concepts) for type_ in types}
        classes = self._classes(set[Concept]().union(*closures.values()))
        needs = {type_.id: tbox.generation.needs(closure, self._edges(type_)) for type_, closure in closures.items()}
        self.number(role for roles in needs.values() for role in roles)
        return (
            {(classes[c], type_.id) for type_, closure in closures.items() for c in classes.keys() & closure},
            {(type_, self.witnesses[role]) for type_, roles in needs.items() for role in roles},
        )

    def satisfiers(self, edges: Iterable[Role]) -> set[Row]:
        """Each told edge that does as the witness of R_C if it leads to a C, as (inverted, property, witness, C)."""
        qualified = defaultdict(list)
        for role, number in self.witnesses.items():
            if (helper := self._tbox.form.helper_roles.get(role)) and helper.filler and not is_helper(helper.filler):
                qualified[helper.role].append((number, helper.filler))
        found = [
            (edge, number, filler)
            for edge in edges
            for label in self._tbox.hierarchy.roles.above(edge)
            for number, filler in qualified.get(label, ())
        ]
        self.identify(filler for _, _, filler in found)
        return {(int(edge.inverted), self.ids[edge.name], number, self.ids[filler]) for edge, number, filler in found}

    def edges(self, properties: Iterable[str], roots: Mapping[int, Role]) -> set[Row]:
        """S ⊑* R gives an R for each told S, and for each witness of S, as (R, inverted, source)."""
        listed = (name for name in properties if name == SAME_AS or not is_schema_vocabulary(name))
        sources = {self.ids[name]: Role(name) for name in listed} | dict(roots)
        implied = [
            (label, source)
            for source, role in sources.items()
            for label in self._tbox.hierarchy.roles.above(role)
            if not is_helper(label.name)
        ]
        implied += [(Role(name), REFLEXIVITY) for name in self._tbox.hierarchy.reflexive]
        self.identify(label.name for label, _ in implied)
        return {(self.ids[label.name], int(label.inverted), source) for label, source in implied}

    def anonymous_facts(self, roots: Mapping[int, Role]) -> set[Row]:
        """Those among witnesses. The object of a class is 0."""
        facts = list(AnonymousPart(self._tbox, roots).facts())
        self.identify(name for name, _ in facts)
        return {(self.ids[name], *terms, 0)[:3] for name, terms in facts}

    def _classes(self, concepts: Collection[Concept]) -> dict[Concept, int]:
        """Those that a query can name."""
        names = [concept for concept in concepts if isinstance(concept, str) and not is_helper(concept)]
        self.identify(names)
        return {name: self.ids[name] for name in names}

    def _edges(self, type_: ToldType) -> list[Role]:
        # A literal that strayed under an object property has no classes, so it cannot stand in for a witness.
        return [*type_.edges, *(role for role in type_.values if role.name in self._tbox.form.data_properties)]
