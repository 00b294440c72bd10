"""Incremental completion: the model after some told facts came or went, under the same ontology.

In DL-Lite a fact reaches no further than the told types of its own terms and the witnesses of their neighbours. So
those are worked out again, and compared with what is stored.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from sqlalchemy import func, select

from workbench.store import schema
from workbench.store.draft import Draft
from workbench.store.extents import key_of
from workbench.store.horn.following import follow
from workbench.store.meta import read_meta, write_meta
from workbench.store.model import Strays
from workbench.store.reach import Reach
from workbench.store.reanchoring import anchor_again
from workbench.store.retyping import Retyped, retype
from workbench.store.rules import REFLEXIVITY
from workbench.store.scratch import Row, is_stale, synchronise
from workbench.store.told_types import ToldType

_MIN_CHANGES, _MAX_CHANGES = 1_000, 200_000


class News(NamedTuple):
    """Where a conflict or a breach can have come or gone."""

    types: list[ToldType]  # those that no individual had
    names: set[str]  # the classes and the properties whose facts have changed, told or derived
    has_other_roots: bool


def max_changes(draft: Draft) -> int:
    """Beyond so many facts, completing afresh is as fast, and needs less memory."""
    return min(max(sum(entry.told for entry in draft.extents.catalogue.values()) // 10, _MIN_CHANGES), _MAX_CHANGES)


def update(draft: Draft, told_changes: Mapping[Row, int]) -> News | None:
    """Each fact comes with how many more rows tell it. None if the model has to be completed afresh."""
    connection, rules = draft.connection, draft.rules
    draft.progress.start("Updating the model")
    if not connection.scalar(select(func.count()).select_from(schema.told_type)):
        return None
    properties, roots = draft.given(2), draft.roots()
    typing, told_counts = draft.typing(), _by_predicate(told_changes)
    draft.add_told(told_counts)
    if (changes := follow(draft, told_changes, max_changes(draft))) is None:
        return None
    draft.extents.add_given(counts := _by_predicate(changes))
    draft.extents.note_strays((predicate for predicate, _, object_ in changes if object_ % 2), Strays.LITERALS)
    typing = draft.typing().including(typing)
    properties |= draft.given(2)
    is_retested = draft.values.retest(properties, draft.tests, changes, draft.scratch)

    reach = Reach(draft, changes)
    retyped = retype(draft, typing, changes, reach, is_retested)
    if not retyped.individuals:
        return None
    went, came = anchor_again(draft, retyped, reach, rules.satisfiers(draft.told_edges(typing)))
    edges = rules.edges(properties, roots | draft.roots())
    gone = [*retyped.lost, *_edges_of(went, edges)]
    new = [*retyped.gained, *_edges_of(came, edges)]
    for fact, holds in _rederived(draft, changes, retyped, edges):
        (new if holds else gone).append(fact)
    synchronise(connection, schema.edge_rule, rules.edges(draft.given(2), draft.roots()))
    if has_other_roots := roots != draft.roots():
        lost, gained = synchronise(connection, schema.anonymous_fact, rules.anonymous_facts(draft.roots()))
        gone, new = [*gone, *lost], [*new, *gained]
    changed = {id_ for id_, _ in draft.extents.change(gone, new) | counts.keys()}
    _keep_statistics_fresh(draft, len(changes))
    draft.save()
    return News(retyped.new_types, {name for name, id_ in rules.ids.items() if id_ in changed}, has_other_roots)


def _by_predicate(changes: Mapping[Row, int]) -> Counter[tuple[int, int]]:
    counts: Counter[tuple[int, int]] = Counter()
    for fact, count in changes.items():
        counts[key_of(fact)] += count
    return counts


def _edges_of(anchored: Iterable[Row], edges: Iterable[Row]) -> Iterator[Row]:
    labels = _by_source(edges)
    for witness, individual in anchored:
        for target, inverted in labels[witness]:
            yield (target, witness, individual) if inverted else (target, individual, witness)


def _rederived(
    draft: Draft, changes: Mapping[Row, int], retyped: Retyped, edges: Collection[Row]
) -> Iterator[tuple[Row, bool]]:
    """Each edge between named terms that has come or gone. One may follow from several facts, so all are looked for."""
    labels, sources = _by_source(edges), defaultdict(list)
    for target, inverted, source in edges:
        if source > 0:
            sources[target].append((source, inverted))
    candidates = {
        (target, o, s) if inverted else (target, s, o)
        for p, s, o in changes
        for target, inverted in (labels[p] if o else ())
        if not (inverted and o % 2)
    }
    reflexive = {target for target, _ in labels[REFLEXIVITY]}
    candidates.update((target, term, term) for target in reflexive for term in retyped.was)
    grounds = {
        (p, s, o): [(source, o, s) if inverted else (source, s, o) for source, inverted in sources[p]]
        for p, s, o in candidates
    }
    told = _times_told(draft, (fact for facts in grounds.values() for fact in facts))
    for edge, facts in grounds.items():
        stays = edge[0] in reflexive and edge[1] == edge[2]
        held = (stays and retyped.was[edge[1]]) or any(told[fact] > changes.get(fact, 0) for fact in facts)
        holds = (stays and retyped.is_[edge[1]]) or any(told[fact] for fact in facts)
        if held != holds:
            yield edge, holds


def _times_told(draft: Draft, facts: Iterable[Row]) -> Counter[Row]:
    wanted, told = draft.scratch.table("predicate subject object", facts), draft.facts.properties
    rows = select(wanted).where(*(column == told.c[column.name] for column in wanted.c))
    return Counter(map(tuple, draft.connection.execute(rows).all()))


def _by_source(edges: Iterable[Row]) -> dict[int, list[tuple[int, int]]]:
    labels = defaultdict(list)
    for target, inverted, source in edges:
        labels[source].append((target, inverted))
    return labels


def _keep_statistics_fresh(draft: Draft, changed: int) -> None:
    drift = int(read_meta(draft.connection)["drift"]) + changed
    if is_stale(drift, sum(entry.told for entry in draft.extents.catalogue.values())):
        tables = [*dict.fromkeys([*schema.TOLD, *draft.facts]), *schema.derived.tables.values()]
        draft.database.analyse(draft.connection, tables)
        drift = 0
    write_meta(draft.connection, drift=str(drift))
