"""Answers to triples about the ontology itself, such as `?c rdfs:subClassOf :Student`."""

from collections.abc import Iterable, Iterator
from itertools import islice

from sqlalchemy import select

from workbench.answering.horn_caveats import horn_axioms
from workbench.answering.reading import Reading
from workbench.answering.sparql.leaves import Axioms
from workbench.errors import UnfinishedError
from workbench.formats.owl.functional_writer import render
from workbench.logic import askable
from workbench.logic import axioms as ax
from workbench.logic.algebra import Triple, variables_in
from workbench.logic.expressions import Entity
from workbench.logic.graphs import nx
from workbench.logic.plurals import counted
from workbench.logic.queries import Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import BUILT_IN_ANNOTATION_PROPERTIES, SAME_AS, TYPE
from workbench.reasoning.cases.tbox_atoms import TBoxAtoms, merging_constraints
from workbench.reasoning.data_ranges import is_ql
from workbench.reasoning.horn.gaps import is_classified
from workbench.reasoning.normal_form import Purpose, Role
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids

MAX_PAIRS = 5_000_000

_Pair = tuple[Term, Term]
_SYMMETRIC = (askable.DISJOINT_WITH, askable.PROPERTY_DISJOINT_WITH)
_STATED_ENDS: dict[str, tuple[type[ax.Axiom], ...]] = {
    askable.DOMAIN: (ax.AnnotationPropertyDomain,),
    askable.RANGE: (ax.AnnotationPropertyRange, ax.DataPropertyRange),
}


def tbox_atoms(reading: Reading, asked: Iterable[object] = ()) -> TBoxAtoms:
    """A built-in property counts only where the ontology or the data has it, or it is `asked` about."""
    names = reading.names
    used = {entity.iri for entity in names.entities}.union(reading.model.told(2))
    built_in = {askable.TOP_OBJECT_PROPERTY, *BUILT_IN_ANNOTATION_PROPERTIES}.intersection(asked)
    return TBoxAtoms(reading.model.tbox, names, names.properties - (BUILT_IN_ANNOTATION_PROPERTIES - used) | built_in)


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

    def caveats(self, triple: Triple) -> Iterator[str]:
        """Where Winnow finds less than follows."""
        word, show = triple.object if triple.predicate == TYPE else triple.predicate, self._names.prefixed
        if word in askable.CHARACTERISTICS:
            yield f"{show(str(word))} gives what is stated, and more may follow."
        if word not in askable.ENTAILED:
            return
        data = self._names.data_properties
        if data and (isinstance(triple.subject, Variable) or triple.subject in data):
            if word == askable.RANGE:
                yield f"Of a data property, {show(askable.RANGE)} gives the stated datatypes, and no wider ones."
            elif word in (askable.DOMAIN, askable.PROPERTY_DISJOINT_WITH) and self._turns_on_values(str(word)):
                yield f"Of a data property, {show(str(word))} does not try the values that its ranges allow."
        is_exact = word in (askable.SUBCLASS_OF, askable.EQUIVALENT_CLASS) and self._tbox.derived(is_classified)
        if not is_exact and (left_out := horn_axioms(self._tbox, "")):
            more = f" and {counted(len(left_out) - 1, 'other axiom')}" if left_out[1:] else ""
            axiom = render(left_out[0].axiom, self._names)
            yield f"Partly used for {show(str(word))} (more may follow by Horn rules): {axiom}{more}"
        if merging := self._tbox.derived(merging_constraints):
            axiom = render(merging[0].axiom, self._names)
            yield f"Not used for {show(str(word))} (it may make two witnesses one, and they are not merged): {axiom}"

    def _turns_on_values(self, predicate: str) -> bool:
        form = self._tbox.form
        return any(test.purpose is Purpose.CONDITION for test in form.value_tests.values()) or (
            predicate != askable.DOMAIN and not all(is_ql(range_) for _, range_ in form.data_ranges)
        )

    def _pairs(self, triple: Triple) -> Iterator[_Pair]:
        predicate = str(triple.predicate)
        if predicate == TYPE:
            yield from ((member, str(triple.object)) for member in self._members(str(triple.object)))
        elif predicate == SAME_AS:
            yield from self._same(triple)
        else:
            atoms = tbox_atoms(self._reading, triple.terms)
            known_names = atoms.members[askable.ENTAILED[predicate][0]]
            is_turned = predicate in _SYMMETRIC and not isinstance(triple.object, Variable)
            start = triple.object if is_turned else triple.subject
            for one in sorted(known_names if isinstance(start, Variable) else known_names & {start}):
                others = sorted(atoms.related(one, predicate))
                yield from ((other, one) if is_turned else (one, other) for other in others)
            for axiom in self._stated(_STATED_ENDS.get(predicate, ())):
                owner, end = (_name(part) for part in axiom.parts())
                below = self._tbox.hierarchy.roles.below(Role(str(owner)))
                yield from ((role.name, end) for role in sorted(below) if end and role.name in known_names)
            for pair in self._told(predicate):
                yield from (pair, pair[::-1]) if predicate in _SYMMETRIC else (pair,)

    def _members(self, kind: str) -> Iterator[Term]:
        if kind in askable.KINDS:
            yield from sorted(getattr(self._names, askable.KINDS[kind]))
        for axiom in self._stated(askable.CHARACTERISTICS.get(kind, ())):
            yield from filter(None, map(_name, axiom.parts()))
        yield from (member for (member,) in self._told_rows(kind, 1))

    def same(self) -> "nx.Graph[Term]":
        """The names that are merged, and those that are only stated to be one."""
        graph: nx.Graph[Term] = nx.Graph(list(self._reading.model.first_names.items()))
        for group in self.stated_groups(SAME_AS):
            nx.add_path(graph, group)
        return graph

    def _same(self, triple: Triple) -> Iterator[_Pair]:
        graph = self.same()
        if ends := [end for end in (triple.subject, triple.object) if not isinstance(end, Variable)]:
            graph.add_nodes_from(end for end in ends if self._reading.model.mentions(self._reading.connection, end))
        else:
            ids = list(self._reading.connection.scalars(select(schema.individual.c.id)))
            graph.add_nodes_from(terms_of_ids(self._reading.connection, ids).values())
        yield from ((one, other) for group in nx.connected_components(graph) for one in group for other in group)

    def stated_groups(self, predicate: str) -> Iterator[tuple[Term, ...]]:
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
