"""What is odd about the data, though it could be stored."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence

from sqlalchemy import Connection, select

from workbench.answering.caveats import undecided_values
from workbench.answering.reading import Reading
from workbench.logic.graphs import reached
from workbench.logic.names import Names, local_name
from workbench.logic.vocabulary import (
    ALL_DIFFERENT,
    BOTTOM_PROPERTIES,
    FIRST,
    NAMED_INDIVIDUAL,
    OWL,
    REST,
    TYPE,
    is_schema_vocabulary,
)
from workbench.reasoning.normal_form import Purpose, is_helper
from workbench.store import schema
from workbench.store.dictionary import batches, ids_of, terms_of_ids
from workbench.store.horn.equality import first_names
from workbench.store.model import CanonicalModel, Extent


def unchecked_data(reading: Reading) -> list[str]:
    """What OWL may take for a conflict, and the search for conflicts passes over."""
    connection, model = reading.connection, reading.model
    return [
        *_misplaced_values(model, reading.state.ontology_names),
        *undecided_values(connection, model, reading.names, Purpose.RANGE),
        *_listed_twice(connection, model, reading.names),
    ]


def missing_terms(model: CanonicalModel, names: Names) -> Iterator[tuple[str, Extent]]:
    """The classes and the properties of the data that `names`, which are the ontology's alone, lack."""
    for arity, known in ((1, names.classes), (2, names.properties)):
        for iri, extent in sorted(model.told(arity).items()):
            if iri not in known and is_users(iri) and iri not in (FIRST, REST):
                yield iri, extent


def doubtful_names(reading: Reading, names: Names) -> Iterator[str]:
    """A wrong namespace is the usual cause. A class that the data describes as an individual is the data's own."""
    missing = list(missing_terms(reading.model, names))
    described = _individuals(reading.connection, [iri for iri, extent in missing if extent.arity == 1])
    mapped = reading.virtual.told.abox.spelt_out if reading.virtual and not reading.virtual.failure else ()
    for arity, kind, known in ((1, "classes", names.classes), (2, "properties", names.properties)):
        unknown = [iri for iri, extent in missing if extent.arity == arity and iri not in described]
        unknown += sorted({iri for iri, own in mapped if own == arity and is_users(iri)}.difference(known, unknown))
        if unknown:
            yield f"The data uses {kind} that the ontology lacks: {_some(unknown, names)}."
    elsewhere = (iri for iri in names.classes if not iri.startswith((names.namespace, OWL)))
    twins = {names.namespace + local_name(iri): iri for iri in sorted(elsewhere)}
    if found := sorted(_individuals(reading.connection, twins.keys() - names.classes - names.individuals)):
        yield (
            f"The data has individuals that are named like classes of another namespace: {_some(found, names)}."
            f" For the class itself, write {names.prefixed(twins[found[0]])}."
        )


def _individuals(connection: Connection, iris: Collection[str]) -> set[str]:
    ids, known = ids_of(connection, iris), schema.individual.c.id
    asked = (select(known).where(known.in_(some)) for some in batches(ids.values(), 500))
    found = {id_ for statement in asked for id_ in connection.scalars(statement)}
    return {iri for iri in iris if ids.get(iri) in found}


def _some(iris: Sequence[str], names: Names) -> str:
    return ", ".join(map(names.show, iris[:5])) + (f" and {len(iris) - 5:,} more" if iris[5:] else "")


def is_users(iri: str) -> bool:
    """Whether this predicate is neither built in nor the engine's own."""
    return (
        not is_helper(iri) and not is_schema_vocabulary(iri) and iri not in (NAMED_INDIVIDUAL, TYPE, *BOTTOM_PROPERTIES)
    )


def _misplaced_values(model: CanonicalModel, names: Names) -> Iterator[str]:
    types = list(model.told_types())
    with_literals = {role.name for type_ in types for role in type_.values}
    with_individuals = {role.name for type_ in types for role in type_.edges}
    for iri in sorted(with_literals & names.object_properties - names.data_properties):
        yield f"{names.show(iri)} is an object property, but some of its values are literals. They get no class."
    for iri in sorted(with_individuals & names.data_properties - names.object_properties):
        yield f"{names.show(iri)} is a data property, but some of its values are individuals."


def _listed_twice(connection: Connection, model: CanonicalModel, names: Names) -> Iterator[str]:
    """Only a member that is listed twice, under any of its names, can break an owl:AllDifferent."""
    if ALL_DIFFERENT not in model.told(1):
        return
    told, extents = schema.told_property.c, model.told(2)

    def values_of(*iris: str) -> dict[int, set[int]]:
        found = defaultdict(set)
        ids = [extents[iri].id for iri in iris if iri in extents]
        for subject, value in connection.execute(select(told.subject, told.object).where(told.predicate.in_(ids))):
            found[subject].add(value)
        return found

    firsts, rests, twice = values_of(FIRST), values_of(REST), set[int]()
    merged = first_names(connection) if model.first_names else {}
    for heads in values_of(OWL + "members", OWL + "distinctMembers").values():
        cells = reached(heads, rests.__getitem__)
        members = Counter(merged.get(id_, id_) for cell in cells for id_ in firsts[cell])
        twice.update(id_ for id_, times in members.items() if times > 1)
    for name in sorted(map(names.show, terms_of_ids(connection, twice).values())):
        yield f"An owl:AllDifferent in the data lists {name} twice, and nothing differs from itself."
