"""Unions of clauses, kept small."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import count

from workbench.answering.virtual.clauses import CannotUnfoldError, Clause, Table, either
from workbench.answering.virtual.simplifying import joined, simplified
from workbench.logic.ordering import maximal
from workbench.progress import Progress
from workbench.store.mapped.binding import Made, Ref
from workbench.store.mapped.relations import Field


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
    return Clause(head, (Table(members=tuple(group)),), source=group[0].source)
