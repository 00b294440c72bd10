"""Back from concluded facts to the told ones behind them, one level of rules at a time."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from sqlalchemy import Connection, Select, or_, select

from workbench.progress import Progress
from workbench.reasoning.horn.program import End, Kind, When
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.dictionary import batches
from workbench.store.horn.coding import KINDS, code
from workbench.store.horn.equality import is_first
from workbench.store.scratch import Row, rows_of

_TOLD = -1  # as a round


class Premises:
    """Facts are a predicate, a subject and an object or 0, under their first names."""

    def __init__(self, connection: Connection, progress: Progress, breadth: int | None) -> None:
        """Of each fact, `breadth` derivations are followed that lead to earlier rounds, or with None all."""
        self._connection, self._progress, self._breadth = connection, progress, breadth
        self._database = Database.of(connection)
        self._copies, self._joins = defaultdict[int, list[Row]](list), defaultdict[int, list[Row]](list)
        for rule in sorted(rows_of(connection, select(schema.horn_copy))):
            self._copies[rule[1]].append(rule)
        # Of the two sides of a join, that one whose object is the subject of the conclusion.
        for rule in sorted(
            rows_of(connection, select(schema.horn_join).where(schema.horn_join.c.subject == End.FIRST.value))
        ):
            self._joins[rule[2]].append(rule)
        self._seen: set[Row] = set()
        self.is_whole = True  # whether no derivation was passed over

    def told(self, facts: Iterable[Row]) -> Iterator[Row]:
        """Those behind these that have not been asked about before."""
        kinds = ((Kind.CLASS,), (Kind.EDGE, Kind.CLOSED))
        wanted = {(code(p, kind), s, o or s) for p, s, o in facts for kind in kinds[bool(o)]}
        level = {
            fact: round_
            for fact, round_ in self._around({f[0] for f in wanted}, {f[1] for f in wanted})
            if fact in wanted and round_ != _TOLD
        }
        while level := {fact: round_ for fact, round_ in level.items() if fact not in self._seen}:
            self._progress.check()
            self._seen.update(level)
            premises = set(self._premises(level))
            level = {fact: round_ for fact, round_ in premises if round_ != _TOLD}
            for (relation, subject, object_), round_ in sorted(premises):
                if round_ == _TOLD:
                    yield relation // KINDS, subject, object_ * (relation % KINDS != Kind.CLASS)

    def _premises(self, level: dict[Row, int]) -> Iterator[tuple[Row, int]]:
        heads, terms = {fact[0] for fact in level}, {term for fact in level for term in fact[1:]}
        joins = [rule for head in heads for rule in self._joins.get(head, ())]
        near = self._around(
            {rule[0] for head in heads for rule in self._copies.get(head, ())}.union(r[0] for r in joins), terms, True
        )
        by_term = defaultdict[tuple[int, int], list[tuple[Row, int]]](list)
        for entry in near:
            for term in set(entry[0][1:]):
                by_term[entry[0][0], term].append(entry)
        firsts = {rule[0] for rule in joins}
        joints = {fact[1] for fact, _ in near if fact[0] in firsts and fact[2] in terms}
        seconds = defaultdict[Row, dict[int, int]](dict)
        for (relation, joint, end), round_ in self._around({rule[1] for rule in joins}, joints):
            seconds[relation, joint][end] = round_
        for fact, own in level.items():
            head, subject, object_ = fact
            ways = [
                [entry]
                for rule in self._copies.get(head, ())
                for entry in by_term[rule[0], subject]
                if _gives(rule, entry[0], fact)
            ]
            for first, second, _, _, place, _ in self._joins.get(head, ()):
                for entry in (each for each in by_term[first, subject] if each[0][2] == subject):
                    ends = seconds[second, joint := entry[0][1]]
                    fitting = ends.keys() & {object_} if place == End.SECOND else ends
                    ways += ([entry, ((second, joint, end), ends[end])] for end in fitting)
            yield from (entry for way in self._chosen(ways, own) for entry in way)

    def _chosen(self, ways: list[list[tuple[Row, int]]], own: int) -> list[list[tuple[Row, int]]]:
        if self._breadth is None:
            return ways
        earlier = sorted((last, way) for way in ways if (last := max(round_ for _, round_ in way)) < own)
        self.is_whole &= len(ways) == len(kept := earlier[: self._breadth])
        return [way for _, way in kept]

    def _around(
        self, relations: Collection[int], terms: Collection[int], at_either_end: bool = False
    ) -> list[tuple[Row, int]]:
        """The facts of the relations that start at one of the terms, each with its round."""
        found, among = set[tuple[Row, int]](), self._database.among
        for some in batches(sorted(terms), self._database.values_per_statement) if relations else ():

            def near(rows: Select[*tuple[int, ...]], some: list[int] = some) -> set[Row]:
                ends = [each for each in rows.selected_columns if each.name in ("subject", "object")]
                is_near = or_(*(among(end, some) for end in ends[: 1 + at_either_end]))
                return rows_of(self._connection, rows.where(is_near))

            concluded = select(schema.horn_fact).where(among(schema.horn_fact.c.relation, relations))
            found.update((row[:3], row[3]) for row in near(concluded))
            for table, kind in zip(schema.GIVEN, (Kind.CLASS, Kind.EDGE), strict=True):
                if ids := [each // KINDS for each in relations if each % KINDS == kind]:
                    predicate, *ends = tuple(table.c)[:-2]
                    told = select(predicate, *ends).where(among(predicate, ids), table.c.source != schema.AS_CONCLUDED)
                    found.update(
                        ((code(row[0], kind), row[1], row[-1]), _TOLD) for row in near(told.where(*map(is_first, ends)))
                    )
        return sorted(found)


def _gives(rule: Row, premise: Row, fact: Row) -> bool:
    (_, _, *places, condition), (_, subject, object_) = rule, premise
    ends = {End.FIRST.value: subject, End.SECOND.value: object_}
    fits = condition in (When.ALWAYS, When.INDIVIDUAL + object_ % 2) or (condition == When.LOOP and subject == object_)
    return fits and tuple(ends.get(place, place) for place in places) == fact[1:]
