"""From the names in an axiom to entities: the ontology's, or new ones."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, TypeVar

from workbench.errors import InputError
from workbench.formats.axioms.cursor import Cursor
from workbench.formats.axioms.expression_grammar import Node
from workbench.formats.axioms.keywords import DECLARATIONS, KIND_NAMES, Kind
from workbench.formats.axioms.lexicon import EVERYTHING, INDIVIDUALS, PROPERTIES, SCHEMA, is_bare, is_standard, word_of
from workbench.formats.axioms.tokens import Token
from workbench.formats.queries.cursor import cite
from workbench.logic import expressions as ex
from workbench.logic.names import local_name

_Entity = TypeVar("_Entity", bound=ex.Entity)


class NewName(NamedTuple):
    """A name that the ontology lacks, where it first stands, and the known name that it may be a slip for."""

    entity: ex.Entity
    start: int
    end: int
    suggestion: str | None = None


class Scope:
    """The names of one axiom.

    `earlier` has the kinds that other lines of the same text gave to new names, by IRI. `retired` entities are about
    to leave the ontology, so a declaration may give their names another kind. With `puns`, the bare name of a
    class or a property in the default namespace may be an individual too.
    """

    def __init__(
        self,
        cursor: Cursor,
        earlier: Mapping[str, Sequence[Kind]] | None = None,
        retired: Collection[ex.Entity] = (),
        puns: bool = False,
    ) -> None:
        self.error = cursor.error
        self.new: dict[ex.Entity, Token] = {}  # individuals too
        self.guessed: set[str] = set()  # the IRIs whose kind nothing settled
        self._cursor = cursor
        self._lexicon = cursor.lexicon
        self._earlier = earlier or {}
        self._retired = retired
        self._puns = puns

    def kinds(self, node: Node, among: Sequence[Kind]) -> list[Kind]:
        """Which of these kinds the name can have. A new name can have any."""
        if stated := _stated_kind(node):
            return [stated] if stated in among else []
        if found := {type(entity) for entity in self._find(node.token, among)}:
            return [kind for kind in among if kind in found]
        return [] if self._taken(node.token, SCHEMA) else list(among)

    def is_new(self, node: Node) -> bool:
        return all(self._only_in_data(entity) for entity in self._taken(node.token, SCHEMA))

    def is_individual(self, node: Node) -> bool:
        """Whether it is one, or at least is nothing else."""
        if node.form != "name":
            return True
        if stated := _stated_kind(node):
            return stated is ex.NamedIndividual
        return bool(self._find(node.token, INDIVIDUALS)) or self.is_new(node)

    def is_capitalised(self, node: Node) -> bool:
        written = node.token.text
        word = self._cursor.read(node.token, word_of) if is_bare(written) else local_name(self.spelt(node.token))
        return not word[:1].islower()

    def entity(self, node: Node, kind: type[_Entity]) -> _Entity:
        token, stated = node.token, _stated_kind(node)
        if stated not in (None, kind):
            raise self._wrong_kind(token, stated or kind, kind)
        if found := self._find(token, (kind,)):
            entity = kind(self._only(token, found))
            if self._only_in_data(entity):
                self._add(entity, token)
            return entity
        # A prefix shows that a pun is meant.
        puns = not is_bare(token.text) and (stated or kind is ex.NamedIndividual)
        taken = [] if puns else self._taken(token, EVERYTHING if is_bare(token.text) else SCHEMA)
        if self._puns and kind is ex.NamedIndividual:
            taken = [other for other in taken if other.iri != self.spelt(token)]
        if others := [other for other in taken if not (stated and other in self._retired)]:
            raise self._wrong_kind(token, type(others[0]), kind)
        entity = kind(self._only(token, taken) if taken else self.spelt(token))
        if is_standard(entity.iri) and not stated and kind is not ex.NamedIndividual:
            cause = f"{cite(token.text)} is not a built-in {KIND_NAMES[kind]}."
            raise self.error(token, cause, "Check its spelling, or declare it first.")
        self._add(entity, token)
        return entity

    def iri(self, node: Node) -> str:
        """Where anything may stand, as in an annotation."""
        if stated := _stated_kind(node):
            return self.entity(node, stated).iri
        found = self._find(node.token, EVERYTHING)
        return self._only(node.token, found) if found else self.spelt(node.token)

    def annotated(self, node: Node) -> str:
        """As `iri`, but a bare `Studnet` is a new class, so that the slip shows."""
        unknown = not node.value and is_bare(node.token.text) and not self._find(node.token, EVERYTHING)
        if unknown and self.is_capitalised(node):
            self.guessed.add(self.spelt(node.token))
            return self.entity(node, ex.Class).iri
        return self.iri(node)

    def built_in(self, token: Token) -> str | None:
        """A word of OWL's own is written with its prefix, or in full."""
        return None if is_bare(token.text) else self.spelt(token)

    def spelt(self, token: Token) -> str:
        return self._cursor.read(token, self._lexicon.iri)

    def _add(self, entity: ex.Entity, token: Token) -> None:
        if entity not in self.new or token.start < self.new[entity].start:
            self.new[entity] = token

    def _find(self, token: Token, kinds: Sequence[Kind]) -> list[ex.Entity]:
        found = self._cursor.read(token, lambda written: self._lexicon.find(written, kinds))
        iri = found[0].iri if found else self.spelt(token)
        given = [kind for kind in EVERYTHING if kind in self._earlier.get(iri, ()) or kind(iri) in self.new]
        if not given:
            return found
        kept = [entity for entity in found if entity not in self._retired and not self._only_in_data(entity)]
        return list(dict.fromkeys(kept + [kind(iri) for kind in given if kind in kinds]))

    def _taken(self, token: Token, kinds: Sequence[Kind]) -> list[ex.Entity]:
        """A bare `date` is xsd:date only where a datatype can stand. Elsewhere the name is free."""
        found = self._find(token, kinds)
        if not is_bare(token.text):
            return found
        return [entity for entity in found if not (isinstance(entity, ex.Datatype) and is_standard(entity.iri))]

    def _only_in_data(self, entity: ex.Entity) -> bool:
        return type(entity) in PROPERTIES and entity.iri in self._lexicon.names.other_properties

    def _only(self, token: Token, found: list[ex.Entity]) -> str:
        if len(iris := list(dict.fromkeys(entity.iri for entity in found))) > 1:
            candidates = ", ".join(map(self._lexicon.names.prefixed, iris[:10]))
            cause = f"{cite(token.text)} is ambiguous: it could be {candidates}."
            raise self.error(token, cause, "Write the one that you mean.")
        return iris[0]

    def _wrong_kind(self, token: Token, actual: Kind, wanted: Kind) -> InputError:
        hint = None
        if wanted is ex.NamedIndividual and is_bare(token.text) and (found := self._find(token, (actual,))):
            hint = f"To use it as an individual too, write {self._lexicon.names.prefixed(found[0].iri)}."
        return self.error(
            token, f"{cite(token.text)} is {a_kind(actual)}, but {a_kind(wanted)} is expected here.", hint
        )


def a_kind(kind: Kind) -> str:
    name = KIND_NAMES[kind]
    return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


def _stated_kind(node: Node) -> Kind | None:
    return DECLARATIONS[node.value] if isinstance(node.value, str) else None
