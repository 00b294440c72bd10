"""Axioms and expressions as text. What DL notation lacks, or would read as something else, is in Manchester syntax."""

from collections.abc import Sequence
from typing import Any, TypeAlias
from typing import Literal as OneOf

from workbench.formats.axioms.escapes import in_angles, in_quotes
from workbench.formats.axioms.keywords import CHARACTERISTICS, DECLARATIONS, FACETS
from workbench.formats.axioms.lexicon import EVERYTHING, INDIVIDUALS, SCHEMA, is_bare
from workbench.formats.axioms.spelling import Speller, blank
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.names import Names
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import LITERAL, NOTHING, THING

Notation: TypeAlias = OneOf["manchester", "dl"]

KIND_WORDS = {kind: word for word, kind in DECLARATIONS.items()}
_FACET_WORDS = {iri: word for word, iri in FACETS.items()}
_UNQUALIFIED = (ex.Class(THING), ex.Datatype(LITERAL))
_SIGNS = {THING: "⊤", NOTHING: "⊥"}

# Each table gives the Manchester form, then the DL form.
_JUNCTIONS: dict[type, tuple[str, str]] = {
    ex.ObjectIntersectionOf: ("and", "⊓"),
    ex.DataIntersectionOf: ("and", "⊓"),
    ex.ObjectUnionOf: ("or", "⊔"),
    ex.DataUnionOf: ("or", "⊔"),
    ex.ObjectPropertyChain: ("o", "∘"),
}
_RESTRICTIONS: dict[type, tuple[str, str]] = {
    ex.ObjectSomeValuesFrom: ("some", "∃"),
    ex.DataSomeValuesFrom: ("some", "∃"),
    ex.ObjectAllValuesFrom: ("only", "∀"),
    ex.DataAllValuesFrom: ("only", "∀"),
    ex.ObjectMinCardinality: ("min", "≥"),
    ex.DataMinCardinality: ("min", "≥"),
    ex.ObjectMaxCardinality: ("max", "≤"),
    ex.DataMaxCardinality: ("max", "≤"),
    ex.ObjectExactCardinality: ("exactly", "="),
    ex.DataExactCardinality: ("exactly", "="),
}
_BINARY: dict[type, tuple[str, str]] = {
    ax.SubClassOf: ("SubClassOf", "⊑"),
    ax.SubObjectPropertyOf: ("SubPropertyOf", "⊑"),
    ax.SubDataPropertyOf: ("SubPropertyOf", "⊑"),
    ax.SubAnnotationPropertyOf: ("SubPropertyOf", "SubPropertyOf"),
    ax.InverseObjectProperties: ("InverseOf", "InverseOf"),
    ax.ObjectPropertyDomain: ("Domain", "Domain"),
    ax.DataPropertyDomain: ("Domain", "Domain"),
    ax.ObjectPropertyRange: ("Range", "Range"),
    ax.DataPropertyRange: ("Range", "Range"),
    ax.DatatypeDefinition: ("EquivalentTo", "≡"),
}
# The forms for two members, and the keyword for any other number.
_LISTS: dict[type, tuple[str, str, str]] = {
    ax.EquivalentClasses: (" EquivalentTo ", " ≡ ", "EquivalentClasses"),
    ax.EquivalentObjectProperties: (" EquivalentTo ", " ≡ ", "EquivalentProperties"),
    ax.EquivalentDataProperties: (" EquivalentTo ", " ≡ ", "EquivalentProperties"),
    ax.DisjointClasses: (" DisjointWith ", " DisjointWith ", "DisjointClasses"),
    ax.DisjointObjectProperties: (" DisjointWith ", " ⊑ ¬", "DisjointProperties"),
    ax.DisjointDataProperties: (" DisjointWith ", " ⊑ ¬", "DisjointProperties"),
    ax.SameIndividual: (" SameAs ", " ≈ ", "SameIndividual"),
    ax.DifferentIndividuals: (" DifferentFrom ", " ≠ ", "DifferentIndividuals"),
}
_CHARACTERISTICS = {kind: word for word, kind in CHARACTERISTICS.items()} | {ax.FunctionalDataProperty: "Functional"}
_NEGATIVE = (ax.NegativeObjectPropertyAssertion, ax.NegativeDataPropertyAssertion)


class Writer:
    """After writing, `unclear` has the entities whose kind a reader could not tell from the name alone.

    Those in `marked` are written with their kind, as in `(DataProperty: :age)`.
    """

    def __init__(self, names: Names, notation: Notation, labels: bool, marked: Sequence[ex.Entity] = ()) -> None:
        self.unclear: dict[ex.Entity, None] = {}
        self._speller = names.derived(Speller)
        self._lexicon = self._speller.lexicon
        self._dl = notation == "dl"
        self._labels = labels
        self._marked = marked

    def axiom(self, axiom: ax.Axiom) -> str:
        kind = type(axiom)
        parts: tuple[Any, ...] = tuple(axiom.parts())
        if kind in _BINARY:
            return f"{self.expression(parts[0])} {_BINARY[kind][self._dl]} {self.expression(parts[1])}"
        if kind in _LISTS:
            members = [self.expression(member) for member in parts[0]]
            if len(members) == 2:
                return _LISTS[kind][self._dl].join(members)
            return f"{_LISTS[kind][2]}: {_listed(members, least=2)}"
        if kind in _CHARACTERISTICS:
            return f"{_CHARACTERISTICS[kind]}: {self.expression(parts[0])}"
        return self._irregular(axiom, parts)

    def expression(self, part: ex.Construct | Term) -> str:
        if isinstance(part, ex.Entity):
            return self._entity(part)
        if not isinstance(part, ex.Construct):
            return self._term(part)
        parts: tuple[Any, ...] = tuple(part.parts())
        if type(part) in _JUNCTIONS:
            return self._junction(_JUNCTIONS[type(part)], parts[0])
        if type(part) in _RESTRICTIONS:
            return self._restriction(_RESTRICTIONS[type(part)], *parts[::-1])
        match part:
            case ex.ObjectInverseOf(role):
                return f"{self._entity(role)}⁻" if self._dl else f"inverse {self._entity(role)}"
            case ex.ObjectComplementOf() | ex.DataComplementOf():
                return ("¬" if self._dl else "not ") + self._operand(parts[0])
            case ex.ObjectOneOf() | ex.DataOneOf():
                return "{" + ", ".join(map(self._term, parts[0])) + "}"
            case ex.ObjectHasValue() | ex.DataHasValue():
                return f"{self.expression(parts[0])} value {self._term(parts[1])}"
            case ex.ObjectHasSelf(role):
                return f"∃{self.expression(role)}.Self" if self._has_dl_self() else f"{self.expression(role)} Self"
            case ax.IdentifyingPath(steps):
                return (" ∘ " if self._dl else " o ").join(map(self._step, steps))
            case ex.FacetRestriction(facet, value):
                return f"{_FACET_WORDS.get(facet) or self._speller.prefixed(facet)} {self._term(value)}"
        return f"{self.expression(parts[0])}[{', '.join(map(self.expression, parts[1]))}]"

    def _irregular(self, axiom: ax.Axiom, parts: tuple[Any, ...]) -> str:
        match axiom:
            case ax.Declaration(entity):
                return self._declaration(entity)
            case ax.DisjointUnion(union, operands):
                return f"{self._entity(union)} DisjointUnionOf {_listed([*map(self.expression, operands)], least=2)}"
            case ax.HasKey(keyed, objects, data):
                return f"{self.expression(keyed)} HasKey {_listed([*map(self.expression, objects + data)], least=1)}"
            case ax.Identification(keyed, paths):
                listed = _listed([*map(self.expression, paths)], least=1)
                if self._dl and paths:
                    return f"(id {self._closed(keyed)} {listed})"
                return f"{self.expression(keyed)} IdentifiedBy {listed}"
            case ax.ClassAssertion(expression, individual) if self._dl:
                return f"{self._closed(expression)}({self._term(individual)})"
            case ax.ClassAssertion(expression, individual):
                return f"{self._term(individual)} Type {self.expression(expression)}"
            case ax.AnnotationAssertion(annotation, subject, value):
                return f"{self._anything(subject)} {self._entity(annotation)} {self._anything(value)}"
            case ax.AnnotationPropertyDomain() | ax.AnnotationPropertyRange():
                word = "Domain" if isinstance(axiom, ax.AnnotationPropertyDomain) else "Range"
                return f"{self._entity(parts[0])} {word} {self._anything(parts[1])}"
        role, subject, value = map(self.expression, parts)
        negated = isinstance(axiom, _NEGATIVE)
        return (
            f"{'¬' * negated}{role}({subject}, {value})" if self._dl else f"{'not ' * negated}{subject} {role} {value}"
        )

    def _step(self, step: ex.Construct) -> str:
        return f"{self._closed(step)}?" if isinstance(step, ex.ClassExpression) else self.expression(step)

    def _closed(self, expression: ex.ClassExpression) -> str:
        written = self.expression(expression)
        return written if isinstance(expression, ex.Class) else f"({written})"

    def _declaration(self, entity: ex.Entity) -> str:
        if type(entity) not in self._lexicon.kinds.get(entity.iri, ()):
            self.unclear[entity] = None
        rivals = INDIVIDUALS if isinstance(entity, ex.NamedIndividual) else SCHEMA
        name = self._speller.name(entity.iri, rivals, self._labels)
        return f"{KIND_WORDS[type(entity)]}: {self._speller.prefixed(entity.iri) if self._marked else name}"

    def _junction(self, words: tuple[str, str], operands: Sequence[ex.Construct]) -> str:
        if len(operands) < 2:
            return words[self._dl or words[0] == "o"] + _listed([*map(self.expression, operands)], least=2)
        return f" {words[self._dl]} ".join(map(self._operand, operands))

    def _restriction(self, words: tuple[str, str], filler: ex.Construct, role: ex.Construct, *count: int) -> str:
        optional = bool(count) or (self._dl and words[0] == "some")
        fillers = [] if optional and filler in _UNQUALIFIED else [self._operand(filler)]
        if self._dl:
            return words[1] + "".join(f"{number} " for number in count) + ".".join([self.expression(role), *fillers])
        return " ".join([self.expression(role), words[0], *map(str, count), *fillers])

    def _operand(self, part: ex.Construct) -> str:
        """Protégé puts a restriction in parentheses even where precedence would do."""
        written = self.expression(part)
        spaced = isinstance(part, ex.ObjectHasValue | ex.DataHasValue) or type(part) in _JUNCTIONS
        if isinstance(part, ex.ObjectHasSelf):
            spaced = not self._has_dl_self()
        return f"({written})" if spaced or (not self._dl and type(part) in _RESTRICTIONS) else written

    def _has_dl_self(self) -> bool:
        return self._dl and not self._lexicon.knows("Self")

    def _entity(self, entity: ex.Entity) -> str:
        kind, iri = type(entity), entity.iri
        if kind is ex.NamedIndividual:
            return self._term(iri)
        if self._lexicon.kinds.get(iri) not in ((kind,), (kind, ex.NamedIndividual)):
            self.unclear[entity] = None
            if entity in self._marked:
                return f"({KIND_WORDS[kind]}: {self._speller.prefixed(iri)})"
        if self._dl and kind is ex.Class and iri in _SIGNS:
            return _SIGNS[iri]
        name = self._speller.name(iri, SCHEMA, self._labels)
        if self._dl and "." in name and name[0] not in "'<":  # the dot would be taken for that of ∃r.C
            return in_quotes(name, "'") if is_bare(name) else in_angles(iri)
        return name

    def _term(self, term: Term) -> str:
        if isinstance(term, Literal):
            return self._speller.literal(term)
        if isinstance(term, BlankNode):
            return blank(term)
        if self._marked and term not in self._lexicon.kinds:  # it may be a pun on a marked name
            return self._speller.prefixed(term)
        return self._speller.name(term, INDIVIDUALS, self._labels)

    def _anything(self, term: Term) -> str:
        """Part of an annotation. An IRI that the ontology does not have is never bare, which would create it."""
        if not isinstance(term, str):
            return self._term(term)
        if term not in self._lexicon.kinds:
            return self._speller.prefixed(term)
        return self._speller.name(term, EVERYTHING, self._labels)


def _listed(members: Sequence[str], least: int) -> str:
    text = ", ".join(members)
    return text if len(members) >= least else f"[{' ' * text.startswith('=')}{text}]"  # [= would be ⊑
