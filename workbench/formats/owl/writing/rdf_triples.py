"""From an ontology to triples, after "OWL 2 Mapping to RDF Graphs", section 2."""

import re
from collections.abc import Iterable, Sequence
from hashlib import blake2s

from workbench.formats.owl import rdf_rules as rules
from workbench.formats.owl import rdf_vocabulary as v
from workbench.formats.owl.writing.grouping import owner
from workbench.formats.owl.writing.rdf_form import needs_node, operands, plain
from workbench.formats.rdf_terms import Triple, UnwritableError
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import IMPORTS, LITERAL, OWL, RDFS, SAME_AS, THING, TYPE, XSD
from workbench.progress import Progress

_CLASS, _DATATYPE = OWL + "Class", RDFS + "Datatype"
_NUMBERED = re.compile(r"label='anon\d+'")


def _table(rows: dict[str, tuple[type, ...]]) -> dict[type, str]:
    return {kind: iri for iri, kinds in rows.items() for kind in kinds}


# The axioms that are one triple from their first operand to their second.
_LINKS = _table(
    {
        v.SUBCLASS_OF: (ax.SubClassOf,),
        v.EQUIVALENT_CLASS: (ax.EquivalentClasses, ax.DatatypeDefinition),
        v.DISJOINT_WITH: (ax.DisjointClasses,),
        OWL + "disjointUnionOf": (ax.DisjointUnion,),
        v.SUBPROPERTY_OF: (ax.SubObjectPropertyOf, ax.SubDataPropertyOf, ax.SubAnnotationPropertyOf),
        v.EQUIVALENT_PROPERTY: (ax.EquivalentObjectProperties, ax.EquivalentDataProperties),
        v.PROPERTY_DISJOINT_WITH: (ax.DisjointObjectProperties, ax.DisjointDataProperties),
        v.INVERSE_OF: (ax.InverseObjectProperties,),
        v.DOMAIN: (ax.ObjectPropertyDomain, ax.DataPropertyDomain, ax.AnnotationPropertyDomain),
        v.RANGE: (ax.ObjectPropertyRange, ax.DataPropertyRange, ax.AnnotationPropertyRange),
        SAME_AS: (ax.SameIndividual,),
        OWL + "differentFrom": (ax.DifferentIndividuals,),
    }
)
_CHARACTERISTICS = _table(
    {iri: (kind,) for iri, kind in v.OBJECT_CHARACTERISTICS.items()}
    | {v.FUNCTIONAL: (ax.FunctionalObjectProperty, ax.FunctionalDataProperty)}
)
_LIST_TYPES = _table(
    {
        v.ALL_DISJOINT_CLASSES: (ax.DisjointClasses,),
        v.ALL_DISJOINT_PROPERTIES: (ax.DisjointObjectProperties, ax.DisjointDataProperties),
        v.ALL_DIFFERENT: (ax.DifferentIndividuals,),
    }
)
_CONSTRUCTORS = _table(
    {
        v.INTERSECTION_OF: (ex.ObjectIntersectionOf, ex.DataIntersectionOf),
        v.UNION_OF: (ex.ObjectUnionOf, ex.DataUnionOf),
        v.ONE_OF: (ex.ObjectOneOf, ex.DataOneOf),
        v.COMPLEMENT_OF: (ex.ObjectComplementOf,),
        v.DATATYPE_COMPLEMENT_OF: (ex.DataComplementOf,),
    }
)
_CONSTRAINTS = _table(
    {
        v.SOME_VALUES_FROM: (ex.ObjectSomeValuesFrom, ex.DataSomeValuesFrom),
        v.ALL_VALUES_FROM: (ex.ObjectAllValuesFrom, ex.DataAllValuesFrom),
        v.HAS_VALUE: (ex.ObjectHasValue, ex.DataHasValue),
    }
)
_CARDINALITIES = _table(
    {
        OWL + "minCardinality": (ex.ObjectMinCardinality, ex.DataMinCardinality),
        OWL + "maxCardinality": (ex.ObjectMaxCardinality, ex.DataMaxCardinality),
        OWL + "cardinality": (ex.ObjectExactCardinality, ex.DataExactCardinality),
    }
)


class Triples:
    """Those of an ontology in its `rdf_form`, whose own blank nodes are `taken`.

    `made` has the blank nodes that the mapping adds, each with the entity that its axiom is about. Their labels come
    from the axiom's content, so that an edit elsewhere changes none of them.
    """

    def __init__(self, ontology: Ontology, taken: set[BlankNode], progress: Progress) -> None:
        self.triples: dict[Triple, None] = {}
        self.made: dict[BlankNode, str | None] = {}
        self._taken = taken
        self._stated: set[ax.Axiom] = set()  # the annotated axioms, without their annotations
        self._start(None)
        self.header: Individual = ontology.iri or self._node()
        self._add_header(ontology)
        self.of_header = set(self.made)
        for axiom in ontology.axioms:
            progress.check()
            self._add_axiom(axiom)

    def _add_header(self, ontology: Ontology) -> None:
        self._add((self.header, TYPE, v.ONTOLOGY))
        if ontology.version_iri:
            self._add((self.header, v.VERSION_IRI, ontology.version_iri))
        for address in ontology.imports:
            self._add((self.header, IMPORTS, address))
        for annotation in ontology.annotations:
            self._start(annotation)
            self._annotate(self.header, [annotation])

    def _add_axiom(self, axiom: ax.Axiom) -> None:
        self._start(axiom)
        if isinstance(axiom, swrl.DLSafeRule):
            sides = {
                rules.BODY: self._list(axiom.body, rules.ATOM_LIST),
                rules.HEAD: self._list(axiom.head, rules.ATOM_LIST),
            }
            self._annotate(self._described({TYPE: rules.RULE, **sides}), axiom.annotations)
        elif isinstance(axiom, ax.Uninterpreted):
            if not axiom.triples:
                raise UnwritableError("It has no form in RDF.")
            self.triples.update(dict.fromkeys(axiom.triples))
        elif needs_node(axiom):
            self._annotate(self._axiom_node(axiom), axiom.annotations)
        elif not axiom.annotations:
            self._add(self._main_triple(axiom))
        else:
            # The reifier gets copies of the expressions, so that all of them can be written inline.
            self._reify(self._main_triple(axiom), OWL + "Axiom", axiom.annotations)
            if (bare := plain(axiom)) not in self._stated:
                self._stated.add(bare)
                self._add_axiom(bare)

    def _main_triple(self, axiom: ax.Axiom) -> Triple:
        match axiom:
            case ax.Declaration(entity):
                return entity.iri, TYPE, v.DECLARED_AS[type(entity)]
            case ax.ClassAssertion(kind, individual):
                return individual, TYPE, self._term(kind)
            case ax.AnnotationAssertion() | ax.DataPropertyAssertion() | ax.ObjectPropertyAssertion():
                return axiom.subject, str(self._term(axiom.property)), axiom.object
            case ax.SubObjectPropertyOf(ex.ObjectPropertyChain(chain), sup):
                return self._subject(sup), v.CHAIN, self._list(chain)
            case ax.HasKey(keyed, objects, data):
                return self._subject(keyed), v.HAS_KEY, self._list((*objects, *data))
        parts = operands(axiom)
        if type(axiom) in _CHARACTERISTICS:
            return self._subject(parts[0]), TYPE, _CHARACTERISTICS[type(axiom)]
        if len(parts) != 2:
            raise UnwritableError("It has fewer than two operands.")
        return self._subject(parts[0]), _LINKS[type(axiom)], self._term(parts[1])

    def _axiom_node(self, axiom: ax.Axiom) -> BlankNode:
        if type(axiom) in _LIST_TYPES:
            return self._described({TYPE: _LIST_TYPES[type(axiom)], v.MEMBERS: operands(axiom)})
        on, subject, target = axiom.parts()
        to = v.TARGET_VALUE if isinstance(target, Literal) else v.TARGET_INDIVIDUAL
        parts = {v.SOURCE_INDIVIDUAL: subject, v.ASSERTION_PROPERTY: on, to: target}
        return self._described({TYPE: v.NEGATIVE_ASSERTION, **parts})

    def _annotate(self, node: Individual, annotations: Iterable[ax.Annotation]) -> None:
        for annotation in annotations:
            self._add(triple := (node, annotation.property.iri, annotation.value))
            if annotation.annotations:
                self._reify(triple, OWL + "Annotation", annotation.annotations)

    def _reify(self, triple: Triple, kind: str, annotations: Iterable[ax.Annotation]) -> None:
        self._annotate(self._described({TYPE: kind, **dict(zip(v.ANNOTATED, triple, strict=True))}), annotations)

    def _subject(self, part: object) -> Individual:
        term = self._term(part)
        assert not isinstance(term, Literal)
        return term

    def _term(self, part: object) -> Term:
        if isinstance(part, ex.Entity):
            return part.iri
        if isinstance(part, swrl.Variable):
            self._add((part.iri, TYPE, rules.VARIABLE))
            return part.iri
        if isinstance(part, str | BlankNode | Literal):
            return part
        if isinstance(part, tuple):
            return self._list(part)
        assert isinstance(part, ex.Construct)
        return self._described(_description(part))

    def _list(self, members: Sequence[object], cell_type: str | None = None) -> Term:
        head: Term = v.NIL
        for member in reversed(members):
            head = self._described({**({TYPE: cell_type} if cell_type else {}), v.FIRST: member, v.REST: head})
        return head

    def _described(self, description: dict[str, object]) -> BlankNode:
        node = self._node()
        for predicate, part in description.items():
            self._add((node, predicate, self._term(part)))
        return node

    def _add(self, triple: Triple) -> None:
        self.triples[triple] = None

    def _start(self, construct: ax.Axiom | ax.Annotation | None) -> None:
        self._current, self._digest, self._count = construct, "", 0

    def _node(self) -> BlankNode:
        if not self._digest:
            current = self._current  # a set, such as a rule's mentions, prints in no fixed order
            stable = (
                (current.body, current.head, current.annotations) if isinstance(current, swrl.DLSafeRule) else current
            )
            content = _NUMBERED.sub("", repr(stable))  # their numbers change from one reading to the next
            self._digest = blake2s(content.encode(), digest_size=6).hexdigest()
            self._owner = owner(self._current) if isinstance(self._current, ax.Axiom) else None
        while (node := BlankNode(f"n{self._digest}-{self._count}")) in self.made or node in self._taken:
            self._count += 1
        self.made[node] = self._owner
        return node


def _description(expression: ex.Construct) -> dict[str, object]:
    """What is said of the blank node that stands for the expression."""
    kind, parts = type(expression), tuple(expression.parts())
    if isinstance(expression, swrl.Atom):
        atom_type, *predicates = rules.ATOMS[type(expression)]
        return {TYPE: atom_type, **dict(zip(predicates, parts, strict=True))}
    if kind in _CONSTRUCTORS:
        return {TYPE: _DATATYPE if isinstance(expression, ex.DataRange) else _CLASS, _CONSTRUCTORS[kind]: parts[0]}
    match expression:
        case ex.ObjectInverseOf(inverted):
            return {v.INVERSE_OF: inverted}
        case ex.FacetRestriction(facet, value):
            return {facet: value}
        case ex.DatatypeRestriction(datatype, restrictions):
            return {TYPE: _DATATYPE, v.ON_DATATYPE: datatype, v.WITH_RESTRICTIONS: restrictions}
        case ex.ObjectHasSelf(on):
            return {TYPE: v.RESTRICTION, v.ON_PROPERTY: on, v.HAS_SELF: Literal("true", XSD + "boolean")}
    if kind in _CONSTRAINTS:
        return {TYPE: v.RESTRICTION, v.ON_PROPERTY: parts[0], _CONSTRAINTS[kind]: parts[1]}
    return {TYPE: v.RESTRICTION, v.ON_PROPERTY: parts[1], **_cardinality(_CARDINALITIES[kind], parts[0], parts[2])}


def _cardinality(constraint: str, cardinality: object, filler: object) -> dict[str, object]:
    number = Literal(str(cardinality), XSD + "nonNegativeInteger")
    if filler in (ex.Class(THING), ex.Datatype(LITERAL)):
        return {constraint: number}
    qualified = constraint.replace("Cardinality", "QualifiedCardinality").replace("#card", "#qualifiedCard")
    return {qualified: number, v.ON_DATA_RANGE if isinstance(filler, ex.DataRange) else v.ON_CLASS: filler}
