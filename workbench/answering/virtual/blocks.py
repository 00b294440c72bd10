"""One clause as a SELECT.

It is written as text: the mappings' SQL is text already, and an unfolding can have thousands of joins. Whatever a
query brings goes in as a parameter or as a checked number.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, pairwise

from workbench.answering.virtual.clauses import (
    Among,
    CannotUnfoldError,
    Clause,
    Condition,
    Either,
    Is,
    Known,
    Same,
    Slot,
    Spelt,
    Sql,
    Table,
    refs_in,
    refs_of,
)
from workbench.answering.virtual.knowledge import Knowledge
from workbench.logic.graphs import nx
from workbench.store.dictionary import batches
from workbench.store.mapped.binding import Ref
from workbench.store.mapped.families import Family
from workbench.store.mapped.source import Dialect

_MAX_UNITED = 400  # SQLite unites 500 selects at most
_MAX_NESTING = 6  # and its parser's stack is small
_NUMBERS = {Family.INTEGER, Family.DECIMAL}
_NEVER_ESCAPED = {*_NUMBERS, Family.BOOLEAN, Family.DATE, Family.UUID, Family.BINARY}


class Writer:
    """For one statement."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.aliases = (f"t{number}" for number in count(1))
        self._values: dict[str | bytes, int] = {}
        self._unions: dict[Table, str] = {}

    def value(self, text: str, family: Family) -> str:
        if family in _NUMBERS and re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", text):
            return text
        if (value := self.dialect.parameter_for(text, family)) is None:
            return self.dialect.null(family)
        number = self._values.setdefault(bytes.fromhex(text) if family is Family.BINARY else value, len(self._values))
        marked = f"\0{number}\0"
        return marked if family is Family.BINARY else self.dialect.typed(marked, family)

    def finished(self, sql: str) -> tuple[str, list[str | bytes], str]:
        """With parameters, their values, and with those written in, for people."""
        values = list(self._values)

        def filled(texts: Sequence[str]) -> str:
            return re.sub("\0([0-9]+)\0", lambda found: texts[int(found[1])], sql)

        shown = [
            self.dialect.binary.format(each.hex()) if isinstance(each, bytes) else "'" + each.replace("'", "''") + "'"
            for each in values
        ]
        return filled([self.dialect.parameter.format(n + 1) for n in range(len(values))]), values, filled(shown)

    def table(self, table: Table) -> str:
        if table.members and table not in self._unions:
            blocks = (Block(self, member) for member in table.members)
            selects = [block.select(list(map(block.sql, refs_of(block.clause.head)))) for block in blocks]
            self._unions[table] = "(" + self.united(selects, "UNION ALL").replace("\n", "\n    ") + ")"
        return self._unions.get(table, table.sql)

    def united(self, selects: Sequence[str], word: str) -> str:
        while len(selects) > _MAX_UNITED:
            selects = [f"SELECT * FROM ({self.united(some, word)}) AS u" for some in batches(selects, _MAX_UNITED)]
        return f"\n{word}\n".join(selects)


class Block:
    """Tables that give no answer, and could only repeat rows, go into subqueries."""

    def __init__(self, writer: Writer, clause: Clause) -> None:
        self.clause, self._writer = clause, writer
        self._known = Knowledge(clause.conditions)
        self._aliases = [next(writer.aliases) for _ in clause.tables]
        self._groups = sorted(self._known.distinct_groups())
        self._links = [group for group in self._groups if group[0] not in self._known.texts and group[1:]]
        self._shown = {ref.table for ref in refs_of(clause.head)}
        self._others = {condition: {ref.table for ref in refs_in(condition)} for condition in self._known.others}
        self._below: dict[int | None, list[list[int]]] = defaultdict(list)  # the subqueries that hang on each table
        self._main = self._arranged()

    @property
    def is_distinct(self) -> bool:
        """Whether the head's columns settle the row of each table."""
        settled, left = {*refs_of(self.clause.head), *self._known.texts}, set(self._main)
        while left:
            done = set(self._main) - left
            for group in self._links:
                if any(ref in settled or ref.table in done for ref in group):
                    settled.update(group)
            if not (keyed := {number for number in left if self._has_key(number, settled)}):
                return False
            left -= keyed
        return True

    def sql(self, ref: Ref) -> str:
        return ref.field.sql(self._aliases[ref.table])

    def select(self, columns: Sequence[str], word: str = "SELECT") -> str:
        named = ", ".join(f"{column} AS c{place}" for place, column in enumerate(columns or ["1"]))
        apart = [f"EXISTS (SELECT 1{self._body(tables, ' ')})" for tables in self._below[None]]
        return f"{word} {named}" + self._body(self._main, "\n", apart)

    def _has_key(self, number: int, refs: Iterable[Ref]) -> bool:
        names = {ref.field.name for ref in refs if ref.table == number}
        return any(key <= names for key in self.clause.tables[number].keys)

    def _arranged(self) -> list[int]:
        left, hanging = set(range(len(self.clause.tables))), list[tuple[int, int]]()
        tied = self._shown.union(*(tables for tables in self._others.values() if len(tables) > 1))
        while leaf := next(((n, at) for n in sorted(left - tied) if (at := self._holder(n, left)) is not None), None):
            hanging.append(leaf)
            left.remove(leaf[0])
        graph: nx.Graph[int] = nx.empty_graph(left)
        for tables in (*self._others.values(), *({ref.table for ref in group} for group in self._links)):
            nx.add_path(graph, tables & left)
        main, places, depths = list[int](), dict[int, list[int]](), dict.fromkeys(left, 0)
        for part in sorted(map(sorted, nx.connected_components(graph))):
            if is_apart := self._shown.isdisjoint(part):
                self._below[None].append(part)
            main += [] if is_apart else part
            places |= dict.fromkeys(part, part if is_apart else main)
        for number, holder in reversed(hanging):
            linked = [ref for group in self._links if any(ref.table == holder for ref in group) for ref in group]
            is_joined = self._has_key(number, [*linked, *self._known.texts]) or depths[holder] >= _MAX_NESTING
            places[number], depths[number] = places[holder] if is_joined else [], depths[holder] + (not is_joined)
            places[number].append(number)
            self._below[holder] += [] if is_joined else [places[number]]
        return main

    def _holder(self, number: int, left: set[int]) -> int | None:
        """The one table that has all that this one shares with the rest."""
        shared = [
            own for group in self._links if number in (own := {ref.table for ref in group} & left) and len(own) > 1
        ]
        return min(set.intersection(*shared) - {number}, default=None) if shared else None

    def _body(self, tables: Sequence[int], gap: str, more: Sequence[str] = ()) -> str:
        if (limit := self._writer.dialect.max_joined_tables) and len(tables) > limit:
            raise CannotUnfoldError(f"it joins more than {limit} tables")
        found: list[str] = []
        for group in self._groups:
            own = sorted((ref for ref in group if ref.table in tables), key=lambda ref: ref.field.family)
            if group[0] in self._known.texts:
                found += [self._condition(Is(ref, self._known.texts[ref])) for ref in own]
            elif group[1:]:
                found += [self._equal(one, other) for one, other in pairwise(own)]
            else:
                found += [self._condition(Known(ref)) for ref in own]
        inside = (each for each, own in self._others.items() if own <= set(tables) and (own or tables is self._main))
        found += sorted(map(self._condition, inside))
        found += [self._subquery(holder, inner) for holder in tables for inner in self._below[holder]]
        sources = ", ".join(f"{self._writer.table(self.clause.tables[n])} AS {self._aliases[n]}" for n in tables)
        where = f"{gap}WHERE {' AND '.join([*found, *more])}" if found or more else ""
        return (f"{gap}FROM {sources}" if sources else "") + where

    def _subquery(self, holder: int, inner: Sequence[int]) -> str:
        ends = (
            [next((r for r in group if r.table == end), None) for end in (holder, inner[0])] for group in self._links
        )
        outer, own = zip(*(self._comparable(near, far) for near, far in ends if near and far), strict=True)
        row = f"({', '.join(outer)})" if outer[1:] else outer[0]
        return f"{row} IN (SELECT {', '.join(own)}{self._body(inner, ' ')})"

    def _comparable(self, one: Ref, other: Ref) -> tuple[str, str]:
        families = {one.field.family, other.field.family}
        if len(families) == 1 or families == _NUMBERS:
            return self.sql(one), self.sql(other)
        return self._text(one), self._text(other)

    def _equal(self, one: Ref, other: Ref) -> str:
        return " = ".join(self._comparable(one, other))

    def _text(self, ref: Ref) -> str:
        if (text := self._writer.dialect.texts.get(ref.field.family)) is None:
            raise CannotUnfoldError(f'it compares the text of the {ref.field.family} column "{ref.field.name}"')
        return text.replace("{}", self.sql(ref))

    def _piece(self, piece: str | Slot) -> str:
        if isinstance(piece, str):
            return self._writer.value(piece, Family.TEXT)
        text, dialect = self._text(piece.ref), self._writer.dialect
        if piece.base:
            is_absolute = dialect.is_absolute.replace("{}", text)
            return f"CASE WHEN {is_absolute} THEN {text} ELSE {self._piece(piece.base)} || {text} END"
        is_escaped = piece.is_encoded and piece.ref.field.family not in _NEVER_ESCAPED
        return dialect.iri_safe.replace("{}", text) if is_escaped else text

    def _condition(self, condition: Condition) -> str:
        value = self._writer.value
        match condition:
            case Known(ref):
                return f"{ref.field.raw(self._aliases[ref.table])} IS NOT NULL"
            case Same(one, other):
                return self._equal(one, other)
            case Is(ref, text):
                return f"{self.sql(ref)} = {value(text, ref.field.family)}"
            case Among(ref, texts):
                return f"{self.sql(ref)} IN ({', '.join(value(text, ref.field.family) for text in sorted(texts))})"
            case Sql(pieces, refs):
                columns = [*(ref.field.raw(self._aliases[ref.table]) for ref in refs), ""]
                return "(" + "".join(piece + column for piece, column in zip(pieces, columns, strict=True)) + ")"
            case Spelt(sides):
                return " = ".join(f"({' || '.join(map(self._piece, side or ['']))})" for side in sides)
        return self._either(condition)

    def _either(self, choice: Either) -> str:
        listed, texts = defaultdict[Ref, set[str]](set), list[str]()
        for own in choice.alternatives:
            if len(own) == 1 and isinstance(only := next(iter(own)), Is):
                listed[only.ref].add(only.text)
            else:
                texts.append(" AND ".join(sorted(map(self._condition, own))))
        texts += [self._condition(Among(ref, frozenset(own))) for ref, own in listed.items()]
        return texts[0] if listed and len(texts) == 1 else f"({' OR '.join(sorted(texts))})"
