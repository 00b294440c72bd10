"""Expressions, annotations and rules as a document writes them."""

from collections.abc import Callable, Iterable
from typing import Any

from workbench.formats.owl.functional_writer import quoted_literal, written_parts
from workbench.formats.owl.manchester import keywords as kw
from workbench.formats.rdf_terms import UnwritableError
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.swrl import EQUALITY_WORDS, arguments_of
from workbench.logic.terms import BlankNode, Literal

_RESTRICTIONS: dict[object, str] = {kind: word for word, kinds in kw.RESTRICTIONS.items() for kind in kinds}
_FACETS = {iri: word for word, iri in kw.FACETS.items()}
_PLAIN = (ex.Entity, ex.ObjectOneOf, ex.DataOneOf, ex.DatatypeRestriction, ex.ObjectInverseOf)


class Phrases:
    """`used` gains every entity that is written, since other tools read only names that have a frame."""

    def __init__(self, name: Callable[[str], str]) -> None:
        self.used: set[ex.Entity] = set()
        self.anonymous: set[BlankNode] = set()
        self._name = name

    def of(self, part: Any) -> str:
        """A plain IRI is taken for an individual."""
        match part:
            case str():
                return self.of(ex.NamedIndividual(part))
            case ex.Entity(iri):
                self.used.add(part)
                return self._name(iri)
            case Literal():
                return quoted_literal(part, lambda datatype: self.of(ex.Datatype(datatype)))
            case BlankNode():
                self.anonymous.add(part)
                return str(part)
            case swrl.Variable(iri):
                local = iri.removeprefix(kw.VARIABLES)
                return f"?{local}" if local.isidentifier() else f"?<{iri}>"
        return self._expression(part)

    def listed(self, parts: Iterable[object], separator: str = ", ") -> str:
        return separator.join(map(self.of, parts))

    def annotations(self, annotations: Iterable[ax.Annotation]) -> str:
        """What stands before the item that has them."""
        notes = sorted(
            [self.annotations(each.annotations) + self.note(each.property, each.value) for each in annotations]
        )
        return f"Annotations: {', '.join(notes)} " if notes else ""

    def note(self, named: ex.AnnotationProperty, value: object) -> str:
        """The OWL API reads a prefixed name as a value only if it has a frame, so an IRI is written in full."""
        return f"{self.of(named)} {f'<{value}>' if isinstance(value, str) else self.of(value)}"

    def rule(self, rule: swrl.DLSafeRule) -> str:
        if rule.annotations:
            raise UnwritableError("A rule there can have no annotations.")
        return " -> ".join(", ".join(map(self._atom, atoms)) for atoms in (rule.body, rule.head)).strip()

    def _atom(self, atom: swrl.Atom) -> str:
        if isinstance(atom, swrl.BuiltInAtom):
            predicate = f"<{atom.predicate}>"
        else:
            predicate = EQUALITY_WORDS.get(type(atom)) or self._operand(next(atom.parts()))
        return f"{predicate}({self.listed(arguments_of(atom))})"

    def _expression(self, part: ex.Construct) -> str:
        match part:
            case ex.ObjectInverseOf(inverted):
                return f"inverse ({self.of(inverted)})"
            case ex.ObjectIntersectionOf(operands) | ex.DataIntersectionOf(operands):
                return " and ".join(map(self._operand, operands))
            case ex.ObjectUnionOf(operands) | ex.DataUnionOf(operands):
                return " or ".join(map(self._operand, operands))
            case ex.ObjectComplementOf(operand) | ex.DataComplementOf(operand):
                return f"not {self._operand(operand)}"
            case ex.ObjectOneOf(members) | ex.DataOneOf(members):
                return f"{{{self.listed(members)}}}"
            case ex.ObjectHasSelf(role):
                return f"{self.of(role)} Self"
            case ex.DatatypeRestriction(datatype, facets):
                return f"{self.of(datatype)}[{self.listed(facets)}]"
            case ex.FacetRestriction(facet, value):
                if facet not in _FACETS:
                    raise UnwritableError(f"It has no word for the facet <{facet}>.")
                return f"{_FACETS[facet]} {self.of(value)}"
        parts = written_parts(part)
        count = [str(parts[0])] if isinstance(parts[0], int) else []
        on, *filler = parts[len(count) :]
        return " ".join([self.of(on), _RESTRICTIONS[type(part)], *count, *map(self._operand, filler)])

    def _operand(self, part: object) -> str:
        text = self.of(part)
        return f"({text})" if isinstance(part, ex.Construct) and not isinstance(part, _PLAIN) else text
