"""From OWL axioms to the normal form. What cannot be used is listed with its reason."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.fact_edits import asserted_fact
from workbench.logic.ontology import Ontology
from workbench.logic.vocabulary import (
    BOTTOM_PROPERTIES,
    BUILT_IN_ANNOTATION_PROPERTIES,
    DIFFERENT_FROM,
    FIRST,
    NOTHING,
    REST,
    SAME_AS,
    STANDARD_PREFIXES,
    THING,
    TOP_DATA_PROPERTY,
    TOP_OBJECT_PROPERTY,
    TOP_PROPERTIES,
)
from workbench.reasoning.data_ranges import is_built_in, resolved
from workbench.reasoning.horn.chain_ends import type_chain_ends
from workbench.reasoning.inclusions import TOP_REASON, Inclusions, exists, helper_name, role_of
from workbench.reasoning.normal_form import Concept, Exists, Key, NormalForm, Role
from workbench.reasoning.reserved import is_reserved, redefines_vocabulary
from workbench.reasoning.unknown_values import reason_about_unknown_values
from workbench.reasoning.unused import COUNTING, UNBOUNDED, Effect, Merges, deriving

_NOTHING = owl.Class(NOTHING)


def normalise(ontology: Ontology, only: Sequence[ax.Axiom] | None = None) -> NormalForm:
    """With `only` some of its axioms, each property keeps the kind that it has in the whole."""
    axioms = ontology.axioms if only is None else only
    objects, data = ontology.iris(owl.ObjectProperty), ontology.iris(owl.DataProperty)
    logical = objects | data
    form = NormalForm(
        data_properties=data - objects,
        annotation_properties=(ontology.iris(owl.AnnotationProperty) | BUILT_IN_ANNOTATION_PROPERTIES) - logical,
        list_properties=frozenset({FIRST, REST}) - logical,
    )
    for bottom in sorted(BOTTOM_PROPERTIES):
        form.concept_inclusions[Exists(Role(bottom)), NOTHING] = []
    form.irreflexive_roles[Role(DIFFERENT_FROM)] = []
    datatypes = defined_datatypes(axioms)
    has_top_property = not TOP_PROPERTIES.isdisjoint(logical)
    has_reserved = only is not None or any(map(is_reserved, ontology.entities))
    for axiom in axioms:
        if has_top_property or has_reserved or not _add_if_plain(form, axiom):
            _AxiomNormaliser(form, axiom, datatypes).run(has_top_property, has_reserved)
    reason_about_unknown_values(form)
    type_chain_ends(form)
    return form


def _add_if_plain(form: NormalForm, axiom: ax.Axiom) -> bool:
    """A short cut for the bulk of a large ontology: declarations of classes, annotations, and A ⊑ B."""
    if type(axiom) is ax.Declaration:
        return type(axiom.entity) is owl.Class
    if type(axiom) is ax.AnnotationAssertion and axiom.property.iri not in TOP_PROPERTIES:
        form.state(axiom, axiom.property.iri, axiom.subject, axiom.object)
        return True
    if type(axiom) is ax.SubClassOf and not axiom.annotations:
        sub, sup = axiom.sub, axiom.sup
        if type(sub) is owl.Class and type(sup) is owl.Class and sup.iri != THING:
            form.concept_inclusions.setdefault((sub.iri, sup.iri), []).append(axiom)
            return True
    return False


def defined_datatypes(axioms: Sequence[ax.Axiom]) -> dict[str, owl.DataRange]:
    stated = {(axiom.datatype.iri, axiom.range) for axiom in axioms if type(axiom) is ax.DatatypeDefinition}
    times = Counter(iri for iri, _ in stated)
    return resolved(
        {iri: range_ for iri, range_ in sorted(stated, key=repr) if times[iri] == 1 and not is_built_in(iri)}
    )


class _AxiomNormaliser:
    """Adds the part of one axiom that the engine can use, and records the rest."""

    def __init__(self, form: NormalForm, axiom: ax.Axiom, datatypes: Mapping[str, owl.DataRange]) -> None:
        self._form = form
        self._axiom = axiom
        self._datatypes = datatypes
        self._out = Inclusions(form, axiom, datatypes)

    def run(self, has_top_property: bool, has_reserved: bool) -> None:
        """The flags are the ontology's, and spare most axioms a search."""
        if (has_reserved or isinstance(self._axiom, ax.Uninterpreted)) and redefines_vocabulary(self._axiom):
            self._out.leave("it changes the meaning of the vocabulary of RDF or OWL", UNBOUNDED)
        elif has_top_property and self._relies_on_top_property():
            self._out.leave(TOP_REASON, deriving(self._axiom) | COUNTING)
        elif not (self._class_axiom() or self._property_axiom() or self._constraint() or self._assertion()):
            self._leave_whole()
        self._out.finish()

    def _relies_on_top_property(self) -> bool:
        """OWL 2 allows the top data property only above another."""
        mentioned = {entity.iri for entity in self._axiom.entities()}
        match self._axiom:
            case ax.Declaration() | ax.DataPropertyAssertion():
                return False
            case ax.SubDataPropertyOf(_, sup) if sup.iri == TOP_DATA_PROPERTY:
                return False
            case ax.HasKey() | ax.Identification():
                return not TOP_PROPERTIES.isdisjoint(mentioned)
        return TOP_DATA_PROPERTY in mentioned

    def _class_axiom(self) -> bool:
        out = self._out
        match self._axiom:
            case ax.SubClassOf() if any(each.property.iri == ax.IDENTIFIED_BY for each in self._axiom.annotations):
                out.subclass(self._axiom.sub, self._axiom.sup)
                out.leave("the paths in its identifiedBy annotation cannot be read", COUNTING)
            case ax.SubClassOf(sub, sup):
                out.subclass(sub, sup)
            case ax.EquivalentClasses(operands):
                out.equivalent(operands)
            case ax.DisjointClasses(operands):
                out.disjoint(operands)
            case ax.DisjointUnion(union, operands):
                out.equivalent((union, owl.ObjectUnionOf(operands)))
                out.disjoint(operands)
            case ax.ObjectPropertyDomain(role, domain) | ax.DataPropertyDomain(role, domain):
                out.include(exists(role_of(role)), domain)
            case ax.ObjectPropertyRange(role, range_):
                out.include(exists(role_of(role).inverse), range_)
            case ax.DataPropertyRange(data, values):
                out.restrict_values(role_of(data), values)
            case ax.DatatypeDefinition(datatype, _):
                return datatype.iri in self._datatypes
            case _:
                return False
        return True

    def _property_axiom(self) -> bool:
        form, out = self._form, self._out
        match self._axiom:
            case ax.SubObjectPropertyOf(owl.ObjectPropertyChain(steps), sup):
                out.chain(tuple(map(role_of, steps)), role_of(sup))
            case ax.TransitiveObjectProperty(role):
                out.chain((forwards := Role(role_of(role).name), forwards), forwards)
            case ax.SubObjectPropertyOf(sub, sup) | ax.SubDataPropertyOf(sub, sup):
                assert not isinstance(sub, owl.ObjectPropertyChain)
                out.sub_role(role_of(sub), role_of(sup))
            case ax.SubAnnotationPropertyOf(owl.Entity(below), owl.Entity(above)) if (
                above in form.annotation_properties
            ):
                out.sub_role(Role(below), Role(above))
            case ax.EquivalentObjectProperties(operands) | ax.EquivalentDataProperties(operands):
                self._equivalent_roles([role_of(operand) for operand in operands])
            case ax.InverseObjectProperties(first, second):
                self._equivalent_roles([role_of(first), role_of(second).inverse])
            case ax.SymmetricObjectProperty(role):
                out.sub_role(role_of(role), role_of(role).inverse)
            case ax.AsymmetricObjectProperty(role):
                self._disjoint_roles([role_of(role), role_of(role).inverse])
            case ax.ReflexiveObjectProperty(role):
                out.reflexive(role_of(role))
            case ax.IrreflexiveObjectProperty(role) if role_of(role).name == TOP_OBJECT_PROPERTY:
                out.include(THING, _NOTHING)
            case ax.IrreflexiveObjectProperty(role):
                out.add(form.irreflexive_roles, Role(role_of(role).name))
            case ax.DisjointObjectProperties(operands) | ax.DisjointDataProperties(operands):
                self._disjoint_roles([role_of(operand) for operand in operands])
            case _:
                return False
        return True

    def _constraint(self) -> bool:
        match self._axiom:
            case ax.FunctionalObjectProperty(role) | ax.FunctionalDataProperty(role):
                self._out.functional(role_of(role))
            case ax.InverseFunctionalObjectProperty(role):
                self._out.functional(role_of(role).inverse)
            case ax.HasKey(keyed, objects, data):
                self._key(keyed, [ax.IdentifyingPath((step,)) for step in (*objects, *data)], named_only=True)
            case ax.Identification(keyed, paths):
                self._key(keyed, list(paths), named_only=False)
            case _:
                return False
        return True

    def _assertion(self) -> bool:
        out = self._out
        if fact := asserted_fact(self._axiom):
            if fact[0] not in TOP_PROPERTIES:
                out.state(*fact)
            else:  # it only says that they exist
                out.state_individuals(self._axiom)
            return True
        match self._axiom:
            case ax.ClassAssertion(expression, individual):
                helper = helper_name(expression)
                out.include(helper, expression)
                out.state(helper, individual)
            case ax.Declaration(owl.NamedIndividual(iri)):
                out.state(THING, iri)
            case ax.DifferentIndividuals(individuals):
                out.add(self._form.different, individuals)
                for individual, times in Counter(individuals).items():
                    out.state(THING, individual)
                    if times > 1:
                        out.state(DIFFERENT_FROM, individual, individual)
            case ax.SameIndividual(individuals):
                out.state_individuals(self._axiom)
                for one, other in pairwise(individuals):
                    out.state(SAME_AS, one, other)
            case ax.NegativeObjectPropertyAssertion(role, subject, object_):
                out.disjoint([owl.ObjectOneOf((subject,)), owl.ObjectHasValue(role, object_)])
            case ax.NegativeDataPropertyAssertion(data, subject, value):
                out.disjoint([owl.ObjectOneOf((subject,)), owl.DataHasValue(data, value)])
            case _:
                return False
        return True

    def _leave_whole(self) -> None:
        leave = self._out.leave
        match self._axiom:
            case ax.Declaration():
                pass
            case ax.SubAnnotationPropertyOf(_, owl.Entity(iri)):
                # What it annotates would also become an individual.
                leave("an annotation gives no fact of an object or data property", Effect(frozenset({iri, THING})))
            case ax.AnnotationPropertyDomain(_, iri) | ax.AnnotationPropertyRange(_, iri):
                if not iri.startswith(tuple(STANDARD_PREFIXES.values())) or iri == NOTHING:
                    leave("an annotation gives no class, though in RDFS it would", Effect(frozenset({iri, THING})))
            case ax.DatatypeDefinition():
                leave("the datatype is built in, or its definition is not the only one, is circular or is too large")
            case ax.Uninterpreted(reason, _, mentions):
                leave(reason, Effect(mentions, Merges.NAMES if SAME_AS in mentions else Merges.NEVER))
            case _:
                raise AssertionError(f"no rule for {self._axiom}")

    def _equivalent_roles(self, roles: list[Role]) -> None:
        for other in roles[1:]:
            self._out.sub_role(roles[0], other)
            self._out.sub_role(other, roles[0])

    def _disjoint_roles(self, roles: list[Role]) -> None:
        top = next((index for index, role in enumerate(roles) if role.name == TOP_OBJECT_PROPERTY), None)
        if top is None:
            self._out.add(self._form.disjoint_roles, tuple(roles))
            return
        for other in roles[:top] + roles[top + 1 :]:  # it leaves them no pair
            self._out.include(exists(other), _NOTHING)

    def _key(self, keyed: owl.ClassExpression, paths: list[ax.IdentifyingPath], named_only: bool) -> None:
        steps = tuple(tuple(map(self._step, path.steps)) for path in paths)
        key = Key(self._out.instances(keyed, COUNTING), steps, named_only, self._axiom)
        self._out.constrain(key)
        if not named_only and not key.local_roles:
            self._out.leave("with no path of length one, it is checked for named individuals only", COUNTING)

    def _step(self, step: owl.ObjectPropertyExpression | owl.DataProperty | owl.ClassExpression) -> Role | Concept:
        return self._out.instances(step, COUNTING) if isinstance(step, owl.ClassExpression) else role_of(step)
