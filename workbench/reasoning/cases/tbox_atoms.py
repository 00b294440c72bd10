"""Where a TBox atom about names is true: in every model, or in those that lack some overlaps."""

from collections.abc import Collection, Iterable, Iterator
from functools import cache, cached_property

from workbench.logic import askable
from workbench.logic.names import Names
from workbench.logic.vocabulary import NOTHING, TOP_PROPERTIES
from workbench.reasoning.cases.overlaps import Overlap
from workbench.reasoning.data_ranges import Hull
from workbench.reasoning.normal_form import Concept, Constraint, Exists, Functionality, Role
from workbench.reasoning.tbox import TBox

_BOTH_WAYS = (askable.EQUIVALENT_CLASS, askable.EQUIVALENT_PROPERTY, askable.INVERSE_OF)


def merging_constraints(tbox: TBox) -> list[Constraint]:
    """Those that may give an instance of a class, or of two, more than its witnesses have. DL-Lite_A,id has none."""
    hierarchy, generating = tbox.hierarchy, {role.name for role in tbox.generation.roles}

    def is_specialised(role: Role) -> bool:
        below = {sub.name for sub in hierarchy.roles.below(role) if role not in hierarchy.roles.below(sub)}
        return not generating.isdisjoint(below) or (role.name in hierarchy.reflexive and role.name in generating)

    def roles(constraint: Constraint) -> list[Role]:
        if isinstance(constraint, Functionality):
            return [constraint.role]
        return [] if constraint.named_only else constraint.local_roles

    return [each for each in tbox.form.constraints if any(map(is_specialised, roles(each)))]


class TBoxAtoms:
    def __init__(self, tbox: TBox, names: Names, properties: frozenset[str]) -> None:
        """A variable ranges over the classes of `names`, or over `properties`."""
        self._tbox = tbox
        self._names = names
        self.members = {askable.CLASS: names.classes, askable.PROPERTY: properties}
        self._entailed = cache(lambda subject, predicate: frozenset(self.related(subject, predicate)))

    def unless(self, subject: str, predicate: str, object_: str) -> tuple[Overlap, ...] | None:
        """The overlaps of which any one makes it false. With none it follows; None if no case makes it true.

        An inclusion that does not follow can be made false at no cost, as long as its left side is not empty.
        """
        first, second = askable.ENTAILED[predicate]
        if subject not in self.members[first] or object_ not in self.members[second]:
            return None
        if object_ in self._entailed(subject, predicate):
            return ()
        if first == askable.PROPERTY and not self._could_hold(subject, predicate, object_):
            return None
        of_classes = first == askable.CLASS
        if predicate in (askable.DISJOINT_WITH, askable.PROPERTY_DISJOINT_WITH):
            return (Overlap.of((subject, object_), of_classes),)
        sides = (subject, object_) if predicate in _BOTH_WAYS else (subject,)
        is_empty = self._tbox.clashes.is_unsatisfiable
        possible = (name for name in sides if not is_empty(name if of_classes else Exists(Role(name))))
        return tuple(Overlap((name,), of_classes) for name in possible)

    def related(self, subject: str, predicate: str) -> Iterable[str]:
        """Each object with which the atom follows."""
        role = Role(subject)
        match predicate:
            case askable.SUBCLASS_OF:
                return self._superclasses(subject)
            case askable.EQUIVALENT_CLASS:
                return (other for other in self._superclasses(subject) if subject in self._superclasses(other))
            case askable.DISJOINT_WITH:
                return self._disjoint_classes(subject)
            case askable.PROPERTY_DISJOINT_WITH:
                return self._disjoint_properties(subject)
            case askable.SUBPROPERTY_OF:
                return self._superproperties(role)
            case askable.EQUIVALENT_PROPERTY | askable.INVERSE_OF:
                inverted = predicate == askable.INVERSE_OF
                if inverted and not self._links_individuals(subject):
                    return ()
                above = self._superproperties(Role(subject, inverted))
                return (other for other in above if subject in self._superproperties(Role(other, inverted)))
        if subject in self._names.annotation_properties:
            return ()
        if predicate == askable.DOMAIN:
            return self._superclasses(Exists(role))
        return self._superclasses(Exists(role.inverse)) if self._links_individuals(subject) else ()

    def _could_hold(self, subject: str, predicate: str, object_: str) -> bool:
        if predicate == askable.PROPERTY_DISJOINT_WITH:
            return object_ in self._comparable(subject)
        names = self._names
        if predicate in (askable.RANGE, askable.INVERSE_OF) and subject not in names.object_properties:
            return False
        own = names.object_properties if subject in names.object_properties else names.data_properties
        is_about_class = predicate in (askable.DOMAIN, askable.RANGE)
        return subject in own and (is_about_class or object_ in own) and TOP_PROPERTIES.isdisjoint((subject, object_))

    def _links_individuals(self, name: str) -> bool:
        return name in self._names.object_properties or name == askable.TOP_OBJECT_PROPERTY

    def _superclasses(self, concept: Concept) -> frozenset[str]:
        if self._tbox.clashes.is_unsatisfiable(concept) or NOTHING in (above := self._tbox.closure([concept])):
            return self._names.classes
        return self._names.classes.intersection(above)

    def _superproperties(self, role: Role) -> frozenset[str]:
        names = self._names
        above = {other.name for other in self._tbox.hierarchy.roles.above(role) if not other.inverted}
        if role.name in TOP_PROPERTIES:
            return frozenset({role.name})
        if role.name not in names.annotation_properties:
            is_object = self._links_individuals(role.name)
            above |= {askable.TOP_OBJECT_PROPERTY} if is_object else set()
            if self._tbox.clashes.is_unsatisfiable(Exists(role)):
                above |= names.object_properties if is_object else names.data_properties
        return self.members[askable.PROPERTY].intersection(above)

    def _disjoint_classes(self, name: str) -> frozenset[str]:
        classes = self._names.classes
        if name in self._empty_classes:
            return classes
        return self._empty_classes.union(*map(classes.intersection, self._excluded(name)))

    def _excluded(self, concept: Concept) -> Iterator[frozenset[Concept]]:
        """What an instance of a satisfiable concept cannot be too."""
        hierarchy = self._tbox.hierarchy
        types = hierarchy.closure([concept])
        groups = (group for group in self._tbox.form.disjoint_concepts if not types.isdisjoint(group))
        return (hierarchy.concepts.below(other) for group in groups for other in group if other not in types)

    def _disjoint_properties(self, name: str) -> Collection[str]:
        """A pair in both would clash at one of its ends, on the edge between them, or in its value."""
        comparable, order = self._comparable(name), self._tbox.hierarchy.roles
        if name in self._empty_properties:
            return comparable
        found = set(self._empty_properties)
        is_data = name in self._names.data_properties
        for role in (Role(name), Role(name, inverted=True)):
            above = order.above(role)
            groups = (group for group in self._tbox.form.disjoint_roles if not above.isdisjoint(group))
            rivals = [sub for group in groups for other in group if other not in above for sub in order.below(other)]
            if not (is_data and role.inverted):
                rivals += (
                    each.role for below in self._excluded(Exists(role)) for each in below if type(each) is Exists
                )
            found.update(rival.name for rival in rivals if rival.inverted == role.inverted)
        if is_data:
            found.update(other for other, hull in self._hulls.items() if (hull & self._hulls[name]).is_empty)
        return comparable & found

    def _comparable(self, name: str) -> frozenset[str]:
        """The properties of its kind. One that only the data has is taken to link individuals."""
        return next((kind for kind in self._kinds if name in kind), frozenset())

    @cached_property
    def _kinds(self) -> tuple[frozenset[str], ...]:
        names = self._names
        return names.data_properties - TOP_PROPERTIES, (
            names.object_properties | names.other_properties
        ) - TOP_PROPERTIES

    @cached_property
    def _hulls(self) -> dict[str, Hull]:
        """What the values of each data property lie within."""
        hulls = dict.fromkeys(self._names.data_properties, Hull.of())
        for role, range_ in self._tbox.form.data_ranges:
            for name in hulls.keys() & (sub.name for sub in self._tbox.hierarchy.roles.below(role)):
                hulls[name] &= Hull.of(range_)
        return hulls

    @cached_property
    def _empty_classes(self) -> frozenset[str]:
        return frozenset(filter(self._tbox.is_unsatisfiable, self._names.classes))

    @cached_property
    def _empty_properties(self) -> frozenset[str]:
        is_empty = self._tbox.clashes.is_unsatisfiable
        return frozenset(name for name in self._names.properties if is_empty(Exists(Role(name))))
