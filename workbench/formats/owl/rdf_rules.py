"""SWRL rules as triples, after section 6 of the SWRL submission."""

from typing import Any

from workbench.formats.owl import rdf_vocabulary as v
from workbench.formats.owl.graph import Graph, MisfitError
from workbench.formats.owl.rdf_expressions import Expressions
from workbench.logic import swrl
from workbench.logic.swrl import A_RULE, rule_of
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import TYPE

RULE, VARIABLE, ATOM_LIST = v.SWRL + "Imp", v.SWRL + "Variable", v.SWRL + "AtomList"
BODY, HEAD = v.SWRL + "body", v.SWRL + "head"
# The type of each atom's node, and a property for each of its parts.
ATOMS: dict[type[swrl.Atom], list[str]] = {
    kind: [v.SWRL + name for name in names.split()]
    for kind, names in {
        swrl.ClassAtom: "ClassAtom classPredicate argument1",
        swrl.DataRangeAtom: "DataRangeAtom dataRange argument1",
        swrl.ObjectPropertyAtom: "IndividualPropertyAtom propertyPredicate argument1 argument2",
        swrl.DataPropertyAtom: "DatavaluedPropertyAtom propertyPredicate argument1 argument2",
        swrl.BuiltInAtom: "BuiltinAtom builtin arguments",
        swrl.SameIndividualAtom: "SameIndividualAtom argument1 argument2",
        swrl.DifferentIndividualsAtom: "DifferentIndividualsAtom argument1 argument2",
    }.items()
}


class Rules:
    def __init__(self, graph: Graph, expressions: Expressions) -> None:
        self._graph, self._read = graph, expressions

    def rule(self, node: Individual) -> swrl.DLSafeRule:
        """One with a name stays as triples, since no other syntax has a place for the name."""
        if not isinstance(node, BlankNode):
            raise MisfitError(A_RULE)
        body, head = (self._graph.take_list(self._graph.take(node, side), (ATOM_LIST,)) for side in (BODY, HEAD))
        return rule_of(tuple(map(self._atom, body)), tuple(map(self._atom, head)))

    def _atom(self, node: Term) -> swrl.Atom:
        graph, read = self._graph, self._read
        kind: Any = next((kind for kind, names in ATOMS.items() if graph.has_type(node, names[:1])), None)
        if kind is None or not isinstance(node, BlankNode):
            raise MisfitError(A_RULE)
        graph.take_types(node, ATOMS[kind][:1])
        first, *rest = (graph.take(node, each) for each in ATOMS[kind][1:])
        match kind:
            case swrl.ClassAtom:
                return swrl.ClassAtom(read.class_expression(first), self._individual(rest[0]))
            case swrl.DataRangeAtom:
                return swrl.DataRangeAtom(read.data_range(first), self._value(rest[0]))
            case swrl.ObjectPropertyAtom:
                return swrl.ObjectPropertyAtom(read.object_property(first), *map(self._individual, rest))
            case swrl.DataPropertyAtom:
                return swrl.DataPropertyAtom(read.data_property(first), self._individual(rest[0]), self._value(rest[1]))
            case swrl.BuiltInAtom:
                if not isinstance(first, str) or not (arguments := read.each(self._value, rest[0])):
                    raise MisfitError(A_RULE)
                graph.take_types(first, (v.SWRL + "Builtin",))
                return swrl.BuiltInAtom(first, arguments)
        equality: swrl.Atom = kind(self._individual(first), self._individual(rest[0]))
        return equality

    def _individual(self, node: Term) -> swrl.Variable | Individual:
        return self._variable(node) or self._read.individual(node)

    def _value(self, node: Term) -> swrl.Variable | Literal:
        return self._variable(node) or self._read.literal(node)

    def _variable(self, node: Term) -> swrl.Variable | None:
        if not self._graph.has_type(node, (VARIABLE,)):
            return None
        if not isinstance(node, str):
            raise MisfitError(A_RULE)
        self._graph.take_triple((node, TYPE, VARIABLE))
        return swrl.Variable(node)
