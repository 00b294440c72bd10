"""All that is wrong with a mapping: against its source's schema, the ontology and the rows."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from workbench.errors import InputError
from workbench.formats.axioms import show_expression
from workbench.logic.expressions import Datatype
from workbench.logic.mapping_parts import CLASS, DATA_PROPERTY, OBJECT_PROPERTY, gives_axioms, predicate_of
from workbench.logic.mappings import Assertion, Mapping, TermMap, TermType, TripleMap, in_mapping
from workbench.logic.names import Kind, Names, local_name, other_kind
from workbench.logic.plurals import counted
from workbench.logic.vocabulary import LANG_STRING, NAMED_INDIVIDUAL, OWL, SAME_AS, STRING, TYPE, is_schema_vocabulary
from workbench.project.mappings.mapping_info import MappingProblem
from workbench.reasoning.data_ranges import Hull
from workbench.store.mapped.binding import Bound, bind
from workbench.store.mapped.facts import try_query
from workbench.store.mapped.source import Session
from workbench.store.mapped.survey import Survey, Templates

_ERRORS_SHOWN = 10


def find_problems(session: Session, mapping: Mapping, names: Names | None, *, in_rows: bool) -> list[MappingProblem]:
    """In the order of the file. With no `names`, the ontology is left out of it."""
    problems = [MappingProblem("warning", text, mapping.file) for text in mapping.warnings]
    fitting: list[Bound] = []
    for assertion in session.progress.through(mapping.assertions, "Checking the mapping", len(mapping.assertions)):
        session.progress.check()
        remarks = list(_against_ontology(assertion, names)) if names else []
        try:
            try_query(session, bound := bind(session, mapping, assertion, ""))
            fitting.append(bound)
            remarks += [*(_out_of_range(bound, names) if names else ()), *(() if in_rows else bound.misfits)]
        except InputError as error:
            problems += _about(assertion, mapping.file, "error", _faults(session, mapping, assertion, error))
        problems += _about(assertion, mapping.file, "warning", remarks)
    if in_rows:
        session.progress.start("Reading the rows")
        templates = Templates(fitting)
        for bound in fitting:
            try:
                deque((survey := Survey(bound, templates, is_lenient=True)).facts(session), 0)
                problems += findings(survey)
            except InputError as error:
                problems += _about(bound.assertion, mapping.file, "error", [_said(error, bound.assertion)])
    return sorted(dict.fromkeys(problems), key=lambda problem: problem.line or 0)


def findings(survey: Survey) -> list[MappingProblem]:
    where = survey.bound.assertion, survey.bound.file
    return [*_about(*where, "error", survey.errors), *_about(*where, "warning", survey.warnings)]


def must_have_no_error(problems: Iterable[MappingProblem]) -> None:
    if errors := [problem for problem in problems if problem.severity == "error"]:
        first, *rest = errors
        more = [
            f"There {'are' if rest[_ERRORS_SHOWN:] else 'is'} {counted(len(errors) - _ERRORS_SHOWN, 'more error')}."
        ]
        lines = [*map(str, rest[: _ERRORS_SHOWN - 1]), *(more if errors[_ERRORS_SHOWN:] else ())]
        raise InputError(first.text, file=first.file, line=first.line, hint="\n".join(lines) or None)


def _about(assertion: Assertion, file: str, severity: str, causes: Iterable[str]) -> list[MappingProblem]:
    return [MappingProblem(severity, cause, file, assertion.line or None, assertion.id) for cause in causes]


def _said(error: InputError, assertion: Assertion) -> str:
    return " ".join([error.cause.removeprefix(in_mapping(assertion.id)), *filter(None, [error.hint])])


def _faults(session: Session, mapping: Mapping, assertion: Assertion, first: InputError) -> Iterator[str]:
    """Binding stops at the first, so each column and each term map is bound alone."""
    yield _said(first, assertion)
    joins = assertion.parent.joins if assertion.parent else ()
    bare = replace(assertion, targets=(), parent=assertion.parent and assertion.parent._replace(joins=()))
    columns = [column for maker in assertion.term_maps for column in maker.columns]
    columns += [column for child, parent in joins for column in (child, parent._replace(of_parent=True))]
    makers = [*(TermMap(TermType.LITERAL, (column,), is_column=True) for column in columns), *assertion.term_maps]
    for trial in (bare, *(replace(bare, targets=(TripleMap(TYPE, TYPE, maker),)) for maker in dict.fromkeys(makers))):
        try:
            bind(session, mapping, trial, "")
        except InputError as error:
            yield _said(error, assertion)
            if trial is bare:  # it is the SQL
                return


def _against_ontology(assertion: Assertion, names: Names) -> Iterator[str]:
    for name, used_as in (predicate_of(triple) for triple in assertion.targets if not gives_axioms(triple)):
        if not isinstance(name, str) or name in (NAMED_INDIVIDUAL, SAME_AS):
            continue
        kind: Kind = "class" if used_as == CLASS else "property"
        shown = names.prefixed(name)
        if name == TYPE or is_schema_vocabulary(name):
            yield f"No answer follows from its {shown} statements."
        elif name not in names.known(kind):
            yield f"The ontology has no {kind} {shown}.{_advice(name, kind, names)}"
        elif used_as == DATA_PROPERTY and name in names.object_properties and name not in names.data_properties:
            yield f"{shown} is an object property, but it is given a literal."
        elif used_as == OBJECT_PROPERTY and name in names.data_properties and name not in names.object_properties:
            yield f"{shown} is a data property, but it is given an individual."


def _advice(iri: str, kind: Kind, names: Names) -> str:
    if iri in names.known(other_kind(kind)):
        return f" It is a {other_kind(kind)} there."
    near = names.suggest(kind, local_name(iri))
    meant: Sequence[str] = sorted(each for each in names.known(kind) if local_name(each) == near) if near else ()
    meant = [each for each in meant if not each.startswith(OWL) or near == local_name(iri)]
    return f" Did you mean {names.prefixed(meant[0])}?" if meant else ""


def _out_of_range(bound: Bound, names: Names) -> Iterator[str]:
    for _, (predicate, _), (value, _) in (triple.terms for triple in bound.triples):
        range_ = None if predicate.families else names.ranges.get(predicate.fixed[0])
        if range_ is None or value.type is not TermType.LITERAL:
            continue
        is_untagged = value.datatype == LANG_STRING and range_ == Datatype(STRING)
        if is_untagged or Hull.of(range_, Datatype(value.datatype)).is_empty:
            given, wanted = names.prefixed(value.datatype), show_expression(range_, names, "manchester")
            yield f"{names.prefixed(predicate.fixed[0])} has the range {wanted}, but its values here are {given}."
