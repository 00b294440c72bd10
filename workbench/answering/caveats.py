"""What could make a result incomplete."""

from collections.abc import Iterable, Iterator, Mapping

from sqlalchemy import Connection, func, select

from workbench.answering.reading import Reading
from workbench.formats.owl.functional_writer import render
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.vocabulary import DECLARATION_VOCABULARY, IMPORTS, SAME_AS, TYPE, is_schema_vocabulary
from workbench.reasoning.normal_form import Breach, Purpose
from workbench.reasoning.unused import COUNTING, Merges, UnusedAxiom
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids
from workbench.store.model import CanonicalModel
from workbench.store.tested_values import undecided

_NOT_MERGED = {
    Breach.NAMES: "it makes two individuals one, and individuals are not merged",
    Breach.BLANK_NODE: "it makes a blank node one with another individual, and blank nodes are not merged",
    Breach.WITNESS: "it may make a witness one with something else, and witnesses are not merged",
}


def query_caveats(reading: Reading, predicates: Iterable[str] | None) -> list[str]:
    """Those of a query that reads these classes and properties; None if it may read any, or the axioms themselves."""
    tbox, names = reading.model.tbox, reading.names
    read = None if predicates is None else frozenset(predicates)
    unused = tbox.form.unused if read is None else tbox.relevance.to(read, reading.unique_names)
    unused = sorted(unused, key=lambda each: each.effect.derives.isdisjoint(read or ()))  # the direct causes first
    if (merging := merged_witnesses(reading)) and (read is None or tbox.relevance.reads_witnesses(read)):
        unused = unused + merging
    return reading.caveats + [_line(entry, names) for entry in unused]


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
    yield from _merged_blank_nodes(connection, model, names)
    for index, breach in breaches.items():
        if breach is Breach.BLANK_NODE or (breach is Breach.NAMES and not unique_names):
            yield _line(_unmerged(model, index, breach), names)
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


def _line(entry: UnusedAxiom, names: Names) -> str:
    return f"{'Partly used' if entry.partly_used else 'Not used'} ({entry.reason}): {render(entry.axiom, names)}"


def _why_unused(predicate: str) -> str | None:
    if predicate == SAME_AS:
        return "individuals are not merged"
    if predicate == TYPE:  # with a named class, the statement is stored under that class
        return "a class in the data must be an IRI"
    if is_schema_vocabulary(predicate) and predicate not in DECLARATION_VOCABULARY and predicate != IMPORTS:
        return "axioms are read from the ontology only"
    return None


def _merged_blank_nodes(connection: Connection, model: CanonicalModel, names: Names) -> Iterator[str]:
    """A blank node has no name to be unique, so counting can make it any other individual."""
    counting = [entry for entry in model.tbox.form.unused if entry.effect.merges is Merges.BY_COUNTING]
    feeding = model.tbox.relevance.feeding_constraints() if model.tbox.form.unused else []
    merging = list(dict.fromkeys(entry.axiom for entry in counting + feeding))
    if merging and model.has_blank_individuals(connection):
        more = f" and {counted(len(merging) - 1, 'other axiom')}" if merging[1:] else ""
        yield f"Not used (blank nodes are not merged with other individuals): {render(merging[0], names)}{more}"


def _imports_in_data(connection: Connection, model: CanonicalModel) -> list[str]:
    if (extent := model.told(2).get(IMPORTS)) is None:
        return []
    told, term = schema.told_property.c, schema.term.c
    return sorted(connection.scalars(select(term.text).where(told.predicate == extent.id, term.id == told.object)))
