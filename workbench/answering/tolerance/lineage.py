"""For answers that are in doubt, which of the conflicting facts each needs."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from typing import TypeAlias

from workbench.answering.reading import Reading
from workbench.answering.sql import SqlBuilder
from workbench.answering.tolerance.leaving_out import LeavingOut
from workbench.answering.tolerance.tracing import Tracing
from workbench.answering.ways import join_for, ways_of
from workbench.errors import UnfinishedError
from workbench.logic.queries import ConjunctiveQuery, Query, QueryTerm, Variable
from workbench.reasoning.repairs import FALSE, TRUE, Lineage, all_of, any_of
from workbench.reasoning.tree_witnesses import OverBudgetError
from workbench.reasoning.ways import Demand, Kind, Way, parts_of, variables_in
from workbench.store.unions import UNBOUND

_Row: TypeAlias = tuple[int, ...]
_MAX_MATCHES = 5_000_000


def lineages(reading: Reading, sure: LeavingOut | Tracing, query: Query, rows: Collection[_Row]) -> dict[_Row, Lineage]:
    """Raises `OverBudgetError` if the query can hold in too many ways."""
    if reading.model.first_names and any(_may_fork(reading, branch) for branch in query.branches):
        raise OverBudgetError  # which names can meet above a witness depends on the repair
    builder, found = reading.builder(is_whole=True), defaultdict[_Row, list[Lineage]](list)
    for way in dict.fromkeys(way for branch in query.branches for way in ways_of(reading, branch)):
        bindings = {row: binding for row in rows if (binding := _binding(builder, way, row)) is not None}
        parts = parts_of(way.demands)
        if not bindings or not all(builder.can_match(join_for(reading, part, ())) for part in parts):
            continue
        matched = [_of_part(reading, builder, sure, part, bindings.values()) for part in parts]
        for row, binding in bindings.items():
            found[row].append(all_of(own.get(tuple(map(binding.__getitem__, key)), FALSE) for key, own in matched))
    return {row: any_of(found[row]) for row in rows}


def _may_fork(reading: Reading, query: ConjunctiveQuery) -> bool:
    ends = Counter(term for atom in query.atoms if not atom.is_class for term in atom.terms)
    return bool(reading.model.tbox.generation.roles) and any(
        ends[v] > 1 for v in query.variables if v not in query.head
    )


def _binding(builder: SqlBuilder, way: Way, row: _Row) -> dict[Variable, int] | None:
    binding: dict[Variable, int] = {}
    for term, id_ in zip(way.head, row, strict=False):
        if isinstance(term, Variable):
            wanted: int | None = binding.setdefault(term, id_) or None
        else:
            wanted = UNBOUND if term is None else builder.id_of(term)
        if wanted != id_:
            return None
    return binding


def _of_part(
    reading: Reading,
    builder: SqlBuilder,
    sure: LeavingOut | Tracing,
    demands: Sequence[Demand],
    bindings: Collection[Mapping[Variable, int]],
) -> tuple[list[Variable], dict[_Row, Lineage]]:
    """Its answer variables, and its lineage for each of their values."""
    key = [variable for variable in variables_in(demands) if variable in next(iter(bindings))]
    terms: list[QueryTerm] = list(dict.fromkeys([*key, *(term for demand in demands for term in demand.terms)]))
    open_ = {tuple(binding[variable] for variable in key) for binding in bindings}
    rows = builder.select(join_for(reading, demands, terms), as_set=False)
    columns = sorted(enumerate({row[place] for row in open_} for place in range(len(key))), key=lambda c: -len(c[1]))
    for rank, (place, ids) in enumerate(columns):
        column = rows.selected_columns[place].element
        rows = rows.where(reading.database.among(reading.database.unindexed(column) if rank else column, sorted(ids)))

    @cache
    def needed(demand: Demand, *ids: int) -> Lineage:
        if isinstance(demand, Kind) or demand.is_class:
            facts = sure.of_member(ids[0], demand.concepts if isinstance(demand, Kind) else [demand.predicate])
        else:
            facts = sure.of_edge(demand.predicate, *ids)
        return TRUE if facts is None else any_of(facts)

    places = [(demand, [terms.index(term) for term in demand.terms]) for demand in demands]
    matches, count = defaultdict[_Row, set[Lineage]](set), 0
    for page in (pages := reading.fetch(builder.text(rows))):
        for match in page:
            if (row := match[: len(key)]) in open_:
                matches[row].add(own := all_of([needed(each, *map(match.__getitem__, at)) for each, at in places]))
                count += 1
                open_ -= {row} if own == TRUE else set()
        if not open_ or count > _MAX_MATCHES:
            pages.close()
    if open_ and count > _MAX_MATCHES:
        raise UnfinishedError(f"The answers that are in doubt have more than {_MAX_MATCHES:,} matches. Use iar.")
    return key, {row: any_of(own) for row, own in matches.items()}
