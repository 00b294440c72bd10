"""Unions of clauses, kept small."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import reduce
from itertools import count
from typing import TypeAlias

from workbench.answering.virtual.clauses import CannotUnfoldError, Clause, Implied, Table, either, refs_of
from workbench.answering.virtual.knowledge import Knowledge
from workbench.answering.virtual.simplifying import joined, simplified
from workbench.logic.ordering import maximal
from workbench.progress import Progress
from workbench.store.mapped.binding import Made, Ref
from workbench.store.mapped.relations import Field

_Row: TypeAlias = tuple[Table, frozenset[tuple[str, int]]]  # for some of its columns, the head's slot with that value


def covers(general: Clause, special: Clause) -> bool:
    """Whether each row of `special` is one of `general`, on every database that obeys the keys. It may miss that."""
    if general == special:
        return True
    at_hand = {*special.tables, *(implied.table for table in special.tables for implied in table.implies)}
    if not at_hand.issuperset(general.tables):
        return False
    width = len(special.head)
    with suppress(CannotUnfoldError):
        return joined(special, general, [(place, width + place) for place in range(width)], range(width)) == special
    return False


def by_forms(clauses: Iterable[Clause]) -> list[list[Clause]]:
    """Those that one SQL union can hold."""
    groups: dict[Hashable, list[Clause]] = defaultdict(list)
    for clause in dict.fromkeys(clauses):
        groups[clause.source, *(made and made.form for made in clause.head)].append(clause)
    return list(groups.values())


def reduced(clauses: Iterable[Clause], progress: Progress) -> list[Clause]:
    """Without those that others cover. Those that differ only in their conditions become one."""
    found: list[Clause] = []
    for group in by_forms(clauses):
        progress.check()
        alike: dict[Clause, list[Clause]] = defaultdict(list)
        for clause in maximal(sorted(group, key=lambda each: (len(each.tables), len(each.conditions))), covers):
            alike[clause._replace(conditions=frozenset())].append(clause)
        for shape, own in alike.items():
            # An OR of joins would be a product with a filter.
            if len(shape.tables) == 1 and own[1:]:
                own = [simplified(shape._replace(conditions=either(each.conditions for each in own))) or own[0]]
            found += own
    return found


def united(group: Sequence[Clause]) -> Clause:
    """One clause over the union of some with the same forms."""
    if len(group) == 1:
        return group[0]
    numbers = count()
    head = tuple(
        made and Made(made.form, tuple(Ref(0, Field(f"c{next(numbers)}", own, False)) for own in made.form.families))
        for made in group[0].head
    )
    fields = [ref.field for ref in refs_of(head)]
    implies = [
        Implied(table, {name: fields[slot] for name, slot in columns}, ())
        for table, columns in _common(map(_rows_promised, group))
    ]
    return Clause(head, (Table(implies=implies, members=tuple(group)),), source=group[0].source)


def _rows_promised(clause: Clause) -> list[_Row]:
    """The rows that exist for each row of its head."""
    known, slots = Knowledge(clause.conditions), refs_of(clause.head)
    rows: list[tuple[Table, list[tuple[str, Ref]]]] = []
    for number, table in enumerate(clause.tables):
        own = (ref for ref in (*slots, *known.groups) if ref.table == number)
        rows.append((table, [(ref.field.name, ref) for ref in own]))
        for implied in table.implies:
            if all(known.is_known(Ref(number, field)) for field in implied.needed):
                rows.append((implied.table, [(name, Ref(number, field)) for name, field in implied.columns.items()]))
    places = [
        (table, [(name, n) for name, ref in columns for n, slot in enumerate(slots) if _is_copy(known, ref, slot)])
        for table, columns in rows
    ]
    return [(table, frozenset(columns)) for table, columns in places if columns and not table.members]


def _is_copy(known: Knowledge, ref: Ref, slot: Ref) -> bool:
    return ref.field.is_plain and ref.field.family is slot.field.family and known.same(ref, slot)


def _common(each: Iterable[list[_Row]]) -> list[_Row]:
    def meet(ours: list[_Row], theirs: list[_Row]) -> list[_Row]:
        pairs = ((table, own & other) for table, own in ours for same, other in theirs if same is table)
        return list(dict.fromkeys(pair for pair in pairs if pair[1]))

    return reduce(meet, each)
