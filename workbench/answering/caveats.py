"""What could make a result incomplete."""

from collections.abc import Iterable, Iterator, Mapping

from sqlalchemy import Connection, func, select

from workbench.answering.horn_caveats import gaps, open_properties, relevance, unused_axioms
from workbench.answering.reading import Reading
from workbench.formats.owl.functional_writer import render
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.queries import Query
from workbench.logic.vocabulary import DECLARATION_VOCABULARY, IMPORTS, SAME_AS, TYPE, is_schema_vocabulary
from workbench.reasoning.normal_form import Breach, Purpose
from workbench.reasoning.unused import COUNTING, Merges, UnusedAxiom
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids
from workbench.store.horn.equality import MAX_NAMES
from workbench.store.meta import read_meta
from workbench.store.model import CanonicalModel
from workbench.store.tested_values import undecided

_NOT_MERGED = {
    Breach.NAMES: f"it makes more than {MAX_NAMES:,} names one, which is too many to merge",
    Breach.BLANK_NODE: "it makes a blank node one with another individual, which is done only without unique names",
    Breach.WITNESS: "it may make a witness one with something else, and witnesses are not merged",
}


def caveats_of_union(reading: Reading, query: Query, ground: bool) -> list[str]:
    return query_caveats(reading, query.predicates, () if ground else open_properties(reading, query.branches))


def query_caveats(
    reading: Reading, predicates: Iterable[str] | None, unnamed: Iterable[str] | None = None
) -> list[str]:
    """Those of a query that reads these classes and properties; None if it may read any, or the axioms themselves.

    It may follow an edge of the properties `unnamed` to a witness, or with None of any that it reads.
    """
    tbox, names, lacking = reading.model.tbox, reading.names, reading.remembered(gaps).edges
    read = None if predicates is None else frozenset(predicates)
    unique_names = reading.unique_names and not reading.remembered(_may_merge_blank_node)
    unused = unused_axioms(reading) if read is None else relevance(reading).to(read, unique_names)
    unused = sorted(unused, key=lambda each: each.effect.derives.isdisjoint(read or ()))  # the direct causes first
    if (merging := merged_witnesses(reading)) and (read is None or tbox.relevance.reads_witnesses(read)):
        unused = unused + merging
    followed = lacking if unnamed is None and read is None else (read or () if unnamed is None else unnamed)
    unused += dict.fromkeys(entry for name in sorted(followed) for entry in lacking.get(name, ()))
    return reading.caveats + [caveat_line(entry, names) for entry in unused]


def _may_merge_blank_node(reading: Reading) -> bool:
    """By what a Horn rule would conclude through a witness. `_merged_blank_nodes` speaks for the other axioms."""
    if not reading.remembered(gaps).unused or not relevance(reading).feeding_constraints():
        return False
    is_mapped = reading.virtual is not None and reading.virtual.told.abox.has_blank_nodes
    return is_mapped or reading.model.has_blank_individuals(reading.connection)


def merged_witnesses(reading: Reading) -> list[UnusedAxiom]:
    """The constraints that, with this data, may make a witness one with something else."""
    breaches = reading.state.breaches.items()
    return [_unmerged(reading.model, index, breach) for index, breach in breaches if breach is Breach.WITNESS]


def general_caveats(
    connection: Connection, model: CanonicalModel, names: Names, breaches: Mapping[int, Breach], unique_names: bool
) -> Iterator[str]:
    """Those that hold for every query, because nothing is known of what was left out."""
    yield from model.tbox.ontology.import_caveats(_imports_in_data(connection, model))
    for (iri, _), extent in sorted(model.extents.items()):
        if extent.told and (reason := _why_unused(iri)):
            yield f"Not used ({reason}): {counted(extent.told, f'{names.show(iri)} statement')} in the data"
    yield from _unused_sameness(connection, model, names)
    yield from _merged_blank_nodes(connection, model, names) if unique_names else ()  # else no name is special
    for index, breach in breaches.items():
        if breach is Breach.BLANK_NODE or (breach is Breach.NAMES and not unique_names):
            yield caveat_line(_unmerged(model, index, breach if unique_names else Breach.NAMES), names)
    yield from undecided_values(connection, model, names, Purpose.CONDITION)


def undecided_values(connection: Connection, model: CanonicalModel, names: Names, purpose: Purpose) -> Iterator[str]:
    """The data ranges that some told value could not be tested against."""
    if not (tests := {model.extents[name, 1].id: test for name, test in model.tbox.form.value_tests.items()}):
        return
    row = undecided.c
    counts = select(row.test, func.count(), func.min(row.literal)).group_by(row.test).order_by(row.test)
    for id_, count, first in connection.execute(counts).all():
        if tests[id_].purpose is purpose:
            example = names.show(terms_of_ids(connection, [first])[first])
            reason = f"a pattern or an unknown datatype leaves {counted(count, 'value')} untested, such as {example}"
            yield f"Partly used ({reason}): {render(tests[id_].axiom, names)}"


def _unmerged(model: CanonicalModel, index: int, breach: Breach) -> UnusedAxiom:
    return UnusedAxiom(model.tbox.form.constraints[index].axiom, _NOT_MERGED[breach], True, COUNTING)


class AxiomCaveat(str):
    """A line that keeps what it was made of, so that the window can write the axiom in the user's notation."""

    entry: UnusedAxiom


def caveat_line(entry: UnusedAxiom, names: Names) -> str:
    line = AxiomCaveat(f"{entry.extent.capitalize()} ({entry.reason}): {render(entry.axiom, names)}")
    line.entry = entry
    return line


def _why_unused(predicate: str) -> str | None:
    if predicate == SAME_AS:
        return None
    if predicate == TYPE:  # with a named class, the statement is stored under that class
        return "a class in the data must be an IRI"
    if is_schema_vocabulary(predicate) and predicate not in DECLARATION_VOCABULARY and predicate != IMPORTS:
        return "axioms are read from the ontology only"
    return None


def _unused_sameness(connection: Connection, model: CanonicalModel, names: Names) -> Iterator[str]:
    if (extent := model.told(2).get(SAME_AS)) is None:
        return
    told, shown = schema.told_property.c, names.show(SAME_AS)
    if count := connection.scalar(
        select(func.count()).where(told.predicate == extent.id, schema.is_literal(told.object))
    ):
        yield f"Not used (an individual is no literal): {counted(count, f'{shown} statement')} in the data"
    if count := int(read_meta(connection)["unmerged"]):
        yield f"Partly used ({counted(count, 'individual')} would have more than {MAX_NAMES:,} names): {shown}"


def _merged_blank_nodes(connection: Connection, model: CanonicalModel, names: Names) -> Iterator[str]:
    """A blank node has no name to be unique, so counting can make it any other individual."""
    counting = [entry for entry in model.tbox.form.unused if entry.effect.merges is Merges.BY_COUNTING]
    feeding = model.tbox.relevance.feeding_constraints() if model.tbox.form.unused else []
    merging = list(dict.fromkeys(entry.axiom for entry in counting + feeding))
    if merging and model.has_blank_individuals(connection):
        more = f" and {counted(len(merging) - 1, 'other axiom')}" if merging[1:] else ""
        yield f"Not used (it may make a blank node one with another individual): {render(merging[0], names)}{more}"


def _imports_in_data(connection: Connection, model: CanonicalModel) -> list[str]:
    if (extent := model.told(2).get(IMPORTS)) is None:
        return []
    told, term = schema.told_property.c, schema.term.c
    return sorted(connection.scalars(select(term.text).where(told.predicate == extent.id, term.id == told.object)))
