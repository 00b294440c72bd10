"""Listing a query's matches, and giving each its verdict."""

from collections.abc import Iterator
from dataclasses import replace

from workbench.answering.caveats import caveats_of_union
from workbench.answering.matches import Matches, Tally, column_names
from workbench.answering.plan import Join
from workbench.answering.question import Question
from workbench.answering.reading import NEEDS_THE_MODEL, Reading
from workbench.answering.sparql.doubts import caveats_of
from workbench.answering.sparql.leaves import Conjunctive
from workbench.answering.sparql.program import lowered
from workbench.answering.tolerance.semantics import beyond_doubt
from workbench.errors import UnfinishedError
from workbench.logic.algebra import walk
from workbench.logic.queries import Query, variables_of
from workbench.reasoning.filter import Filter
from workbench.store.horn.equality import is_first

MAX_KEPT_MATCHES = 10_000_000  # at about 200 bytes each
BEFORE_OPERATORS = (
    "These are the matches of each pattern of named classes and properties, before the rest of the query acts on them."
)

_ONE_NAME = "The matches of an individual that has several names are listed under one of them."


def judge(reading: Reading, question: Question, sample: int | None, limit: int | None) -> Matches:
    """`limit` bounds the rows that are read of each branch: those with a witness, and apart from them the others."""
    question.parse(reading)  # a fault in the query comes before one in the data
    if reading.virtual:
        raise UnfinishedError(f"Listing the matches {NEEDS_THE_MODEL}.")
    if question.semantics in ("certain", "iar"):  # under the others, any match may count
        reading = beyond_doubt(reading, question.semantics)
    (query, caveats), builder = _conjunctive_part(reading, question), reading.builder()
    tally, statements, all_judged = Tally(sample), [], True
    model, warnings = reading.model, [*query.warnings, *reading.warnings]
    model.prepare(reading.progress)
    reading.progress.start("Judging the matches")
    for branch in query.branches:
        reading.progress.check()
        # The filter would take two names of one individual for a fork.
        by_first_names = bool(model.first_names and not question.ground and model.anonymous.candidates(branch.atoms))
        atoms = model.under_first_names(branch.atoms) if by_first_names else branch.atoms
        warnings += [_ONE_NAME] * (by_first_names and _ONE_NAME not in warnings)
        filter_ = Filter(atoms, [variable for variable in branch.head if variable], model.anonymous)
        for join in filter(builder.can_match, _joins(filter_, question.ground, apart=limit is not None)):
            # Verdicts come from finished rows: a database may call a function for rows that it then drops.
            found = builder.select(join, as_set=False)
            found = found.where(*(is_first(each.element) for each in found.selected_columns if by_first_names))
            statements.append(builder.text(found.limit(limit)))
            before = tally.counts.total()
            for rows in reading.fetch(statements[-1]):
                tally.add(filter_, rows, len(filter_.terms))
                if len(tally.kept) > MAX_KEPT_MATCHES:
                    raise UnfinishedError(f"There are more than {MAX_KEPT_MATCHES:,} matches. Narrow the query.")
            if tally.counts.total() - before == limit:
                all_judged = False
                tally.spurious_is_exact &= not join.not_all_named
    heads = [variable for branch in query.branches for variable in branch.head if variable]
    columns = tuple(dict.fromkeys([*heads, *variables_of(atom for branch in query.branches for atom in branch.atoms)]))
    return Matches(
        variables=column_names(columns),
        genuine=tally.counts[None],
        causes={f"{cause[0]} on {cause[1]}": count for cause, count in tally.counts.most_common() if cause},
        all_judged=all_judged,
        all_spurious_counted=tally.spurious_is_exact,
        caveats=caveats,
        warnings=warnings,
        sql="\n".join(map(builder.script, statements)),
        _columns=columns,
        judged=tally.kept,
        _decode=reading.decode,
        wording=reading.state.wording,
    )


def _conjunctive_part(reading: Reading, question: Question) -> tuple[Query, list[str]]:
    """What the filter has a say in, with the query's caveats. Each branch has a head of its own."""
    query = question.parse(reading)
    if isinstance(query, Query):
        return query, caveats_of_union(reading, query, question.ground)
    select, caveats = lowered(reading, query, question.ground)
    branches = dict.fromkeys(each for part in walk(select) if isinstance(part, Conjunctive) for each in part.branches)
    return Query((), tuple(branches), warnings=(*query.warnings, BEFORE_OPERATORS)), caveats_of(
        reading, query.select, select, caveats
    )


def _joins(filter_: Filter, ground: bool, apart: bool) -> Iterator[Join]:
    every, possible = Join(filter_.terms, filter_.atoms), frozenset(filter_.part.candidates(filter_.atoms))
    if ground or apart:
        if possible and not ground:
            yield replace(every, not_all_named=possible)
        yield replace(every, named=possible)
    else:
        yield every
