"""Answers to triples about the ontology itself, such as `?c rdfs:subClassOf :Student`."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import islice, permutations

from sqlalchemy import select

from workbench.answering.reading import Reading
from workbench.answering.sparql.leaves import Axioms
from workbench.errors import UnfinishedError
from workbench.logic import askable
from workbench.logic import axioms as ax
from workbench.logic.algebra import Triple, variables_in
from workbench.logic.expressions import Entity
from workbench.logic.graphs import nx
from workbench.logic.queries import Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import BUILT_IN_ANNOTATION_PROPERTIES, SAME_AS, TOP_PROPERTIES, TYPE
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids

MAX_PAIRS = 5_000_000

_Pair = tuple[Term, Term]
_OF_CLASSES = (askable.SUBCLASS_OF, askable.EQUIVALENT_CLASS, askable.DISJOINT_WITH)
_STATED_ENDS: dict[str, tuple[type[ax.Axiom], ...]] = {
    askable.DOMAIN: (ax.AnnotationPropertyDomain,),
    askable.RANGE: (ax.AnnotationPropertyRange, ax.DataPropertyRange),
}


def is_about_axioms(triple: Triple) -> bool:
    return not isinstance(triple.object if triple.predicate == TYPE else triple.predicate, Variable)


class AxiomAnswers:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._names = reading.names
        self._tbox = reading.model.tbox

    def to(self, triple: Triple) -> Axioms:
        variables = variables_in(triple.terms)
        pairs = self._reading.progress.through(self._pairs(triple), "Reading the ontology")
        fitting = (row for pair in pairs if (row := _row(triple, pair)) is not None)
        if len(rows := list(islice(fitting, MAX_PAIRS + 1))) > MAX_PAIRS:
            name = self._names.prefixed(str(triple.predicate))
            raise UnfinishedError(f"{name} relates more than {MAX_PAIRS:,} pairs. Name one of its ends.")
        return Axioms(variables, tuple(dict.fromkeys(rows)), triple)

    def caveat(self, triple: Triple) -> str | None:
        """Where Winnow finds less than follows."""
        word, show = triple.object if triple.predicate == TYPE else triple.predicate, self._names.prefixed
        if word == askable.RANGE:
            data = self._names.data_properties
            if data and (isinstance(triple.subject, Variable) or triple.subject in data):
                return f"Of a data property, {show(askable.RANGE)} gives the stated datatypes, and no wider ones."
        elif word != SAME_AS and (word in askable.STATED_PAIRS or word in askable.CHARACTERISTICS):
            return f"{show(str(word))} gives what is stated, and more may follow."
        return None

    def _pairs(self, triple: Triple) -> Iterator[_Pair]:
        predicate = str(triple.predicate)
        if predicate == TYPE:
            yield from ((member, str(triple.object)) for member in self._members(str(triple.object)))
        elif predicate == SAME_AS:
            yield from self._same(triple)
        elif predicate in askable.STATED_PAIRS:
            for group in self._stated_groups(predicate):
                if not isinstance(known := triple.subject, Variable) or not isinstance(
                    known := triple.object, Variable
                ):
                    pairs = ((known, other) for other in group if other != known) if known in group else ()
                    yield from (each for pair in pairs for each in (pair, pair[::-1]))
                else:
                    yield from permutations(group, 2)
        else:
            known_names = self._names.classes if predicate in _OF_CLASSES else self._properties(triple)
            for subject in sorted(
                known_names if isinstance(triple.subject, Variable) else known_names & {triple.subject}
            ):
                yield from ((subject, other) for other in sorted(self._related(subject, predicate, known_names)))
            for axiom in self._stated(_STATED_ENDS.get(predicate, ())):
                owner, end = (_name(part) for part in axiom.parts())
                below = self._tbox.hierarchy.roles.below(Role(str(owner)))
                yield from ((role.name, end) for role in sorted(below) if end and role.name in known_names)
            yield from self._told(predicate)

    def _related(self, subject: str, predicate: str, known: frozenset[str]) -> Iterable[str]:
        role = Role(subject)
        match predicate:
            case askable.SUBCLASS_OF:
                return self._superclasses(subject)
            case askable.EQUIVALENT_CLASS:
                return (other for other in self._superclasses(subject) if subject in self._superclasses(other))
            case askable.DISJOINT_WITH:
                return self._disjoint_from(subject)
            case askable.SUBPROPERTY_OF:
                return self._superproperties(role, known)
            case askable.EQUIVALENT_PROPERTY | askable.INVERSE_OF:
                inverted = predicate == askable.INVERSE_OF
                if inverted and not self._links_individuals(subject):
                    return ()
                above = self._superproperties(Role(subject, inverted), known)
                return (other for other in above if subject in self._superproperties(Role(other, inverted), known))
        if subject in self._names.annotation_properties:
            return ()
        if predicate == askable.DOMAIN:
            return self._superclasses(Exists(role))
        return self._superclasses(Exists(role.inverse)) if self._links_individuals(subject) else ()

    def _links_individuals(self, name: str) -> bool:
        return name in self._names.object_properties or name == askable.TOP_OBJECT_PROPERTY

    def _superclasses(self, concept: Concept) -> frozenset[str]:
        if self._tbox.clashes.is_unsatisfiable(concept):
            return self._names.classes
        return self._names.classes.intersection(self._tbox.hierarchy.closure([concept]))

    def _superproperties(self, role: Role, known: frozenset[str]) -> frozenset[str]:
        names = self._names
        above = {other.name for other in self._tbox.hierarchy.roles.above(role) if not other.inverted}
        if role.name in TOP_PROPERTIES:
            return frozenset({role.name})
        if role.name not in names.annotation_properties:
            is_object = self._links_individuals(role.name)
            above |= {askable.TOP_OBJECT_PROPERTY} if is_object else set()
            if self._tbox.clashes.is_unsatisfiable(Exists(role)):
                above |= names.object_properties if is_object else names.data_properties
        return known.intersection(above)

    def _disjoint_from(self, name: str) -> frozenset[str]:
        hierarchy, classes = self._tbox.hierarchy, self._names.classes
        if name in self._unsatisfiable:
            return classes
        types = hierarchy.closure([name])
        groups = (group for group in self._tbox.form.disjoint_concepts if not types.isdisjoint(group))
        excluded = (hierarchy.concepts.below(other) for group in groups for other in group if other not in types)
        return self._unsatisfiable.union(*map(classes.intersection, excluded))

    @cached_property
    def _unsatisfiable(self) -> frozenset[str]:
        return frozenset(filter(self._tbox.clashes.is_unsatisfiable, self._names.classes))

    def _properties(self, triple: Triple) -> frozenset[str]:
        """A built-in one counts only where the ontology, the data or the triple has it."""
        used = {entity.iri for entity in self._names.entities}.union(self._reading.model.told(2))
        asked = {askable.TOP_OBJECT_PROPERTY, *BUILT_IN_ANNOTATION_PROPERTIES}.intersection(triple.terms)
        return self._names.properties - (BUILT_IN_ANNOTATION_PROPERTIES - used) | asked

    def _members(self, kind: str) -> Iterator[Term]:
        if kind in askable.KINDS:
            yield from sorted(getattr(self._names, askable.KINDS[kind]))
        for axiom in self._stated(askable.CHARACTERISTICS.get(kind, ())):
            yield from filter(None, map(_name, axiom.parts()))
        yield from (member for (member,) in self._told_rows(kind, 1))

    def _same(self, triple: Triple) -> Iterator[_Pair]:
        graph: nx.Graph[Term] = nx.Graph()
        for group in self._stated_groups(SAME_AS):
            nx.add_path(graph, group)
        if ends := [end for end in (triple.subject, triple.object) if not isinstance(end, Variable)]:
            graph.add_nodes_from(end for end in ends if self._reading.model.mentions(self._reading.connection, end))
        else:
            ids = list(self._reading.connection.scalars(select(schema.individual.c.id)))
            graph.add_nodes_from(terms_of_ids(self._reading.connection, ids).values())
        yield from ((one, other) for group in nx.connected_components(graph) for one in group for other in group)

    def _stated_groups(self, predicate: str) -> Iterator[tuple[Term, ...]]:
        for axiom in self._stated(askable.STATED_PAIRS[predicate]):
            (operands,) = axiom.parts()
            assert isinstance(operands, tuple)
            yield tuple(filter(None, map(_name, operands)))
        yield from self._told(predicate)

    def _stated(self, kinds: tuple[type[ax.Axiom], ...]) -> list[ax.Axiom]:
        return [axiom for axiom in self._tbox.ontology.axioms if isinstance(axiom, kinds)] if kinds else []

    def _told(self, predicate: str) -> Iterator[_Pair]:
        return ((subject, object_) for subject, object_ in self._told_rows(predicate, 2))

    def _told_rows(self, predicate: str, arity: int) -> list[tuple[Term, ...]]:
        """What data files state. Nothing is concluded from it, but it is so."""
        if (extent := self._reading.model.extents.get((predicate, arity))) is None:
            return []
        told, connection = (schema.told_class if arity == 1 else schema.told_property).c, self._reading.connection
        rows = connection.execute(select(*tuple(told)[1 : arity + 1]).where(told.predicate == extent.id)).all()
        terms = terms_of_ids(connection, {id_ for row in rows for id_ in row})
        return [tuple(terms[id_] for id_ in row) for row in rows]


def _name(part: object) -> Term | None:
    """None for an expression."""
    return part.iri if isinstance(part, Entity) else part if isinstance(part, Term) else None


def _row(triple: Triple, pair: _Pair) -> tuple[Term, ...] | None:
    """The values of the triple's variables, if the pair fits it."""
    values: dict[Variable, Term] = {}
    for term, value in zip((triple.subject, triple.object), pair, strict=True):
        if (values.setdefault(term, value) if isinstance(term, Variable) else term) != value:
            return None
    return tuple(values.values())
