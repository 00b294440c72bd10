"""What completion finds out about told values: the data ranges that each lies in, and which are the same value."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from sqlalchemy import Column, ColumnElement, Connection, MetaData, Select, Table, Text, delete, func, insert, select

from workbench.logic.datatypes import Instant, Space, Value, value_of
from workbench.logic.expressions import Datatype
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, STRING
from workbench.progress import Progress
from workbench.reasoning.abox import passes
from workbench.reasoning.data_ranges import Hull
from workbench.reasoning.normal_form import Functionality, Purpose, Role, ValueTest
from workbench.reasoning.tbox import TBox
from workbench.store import schema
from workbench.store.databases import Database, Ids
from workbench.store.dictionary import ids_of, terms_of_ids
from workbench.store.scratch import Row, Scratch

_LITERALS_PER_PAGE = 20_000

tables = MetaData()
# The told values that pass a test, which is named by its helper class; and those of which it cannot be told.
passed = schema.clustered("model_value_passed", tables, "predicate", "literal", "test")
undecided = schema.clustered("model_value_undecided", tables, "test", "predicate", "literal")
# For a literal that an axiom compares with others, the first that has its value, unless that is itself.
synonym = Table("model_value_synonym", tables, schema.key("literal"), schema.number("first"))


def value_id(term: ColumnElement[Any]) -> ColumnElement[Any]:
    """One id for 3 and "03". Any term that is no literal keeps its own."""
    other = synonym.alias()
    first = select(other.c.first).where(other.c.literal == term).correlate_except(other)
    return func.coalesce(first.scalar_subquery(), term)


def passing_subjects(edges: Table, parts: int) -> Select[Any, Any]:
    """Each individual with `parts` times the id of a test that one of its values passes."""
    told = edges.c
    rows = select(told.subject, passed.c.test * parts)
    return rows.where(told.predicate == passed.c.predicate, told.object == passed.c.literal)


class ValueTesting:
    def __init__(
        self, database: Database, connection: Connection, tbox: TBox, edges: Table, progress: Progress
    ) -> None:
        self._edges = edges
        self._database = database
        self._connection = connection
        self._tbox = tbox
        self._progress = progress

    def run(self, properties: Mapping[str, int], tests: Mapping[str, int]) -> None:
        """The ids are those of the properties that have told facts, and of the tests' helper classes."""
        for name, own in sorted(self.wanted(properties).items()):
            self._test(properties[name], {tests[helper]: test for helper, test in own.items()})
        self._find_synonyms(self.compared(properties))
        self._database.analyse(self._connection, list(tables.tables.values()))

    def retest(
        self, properties: Mapping[str, int], tests: Mapping[str, int], facts: Iterable[Row], scratch: Scratch
    ) -> bool:
        """After these facts came or went. Returns whether some test was asked of their values."""
        values = defaultdict(set)
        for predicate, _, object_ in facts:
            if object_ % 2:
                values[predicate].add(object_)
        wanted = {properties[name]: own for name, own in self.wanted(properties).items() if properties[name] in values}
        for predicate, own in sorted(wanted.items()):
            pairs = [(predicate, literal) for literal in values[predicate]]
            self._database.remove(self._connection, passed, pairs)
            self._database.remove(self._connection, undecided, [(tests[h], *pair) for h in own for pair in pairs])
            self._test(predicate, {tests[helper]: test for helper, test in own.items()}, scratch.ids(values[predicate]))
        if values.keys() & set(compared := self.compared(properties)):
            self._connection.execute(delete(synonym))
            self._find_synonyms(compared)
        return bool(wanted)

    def wanted(self, properties: Collection[str]) -> dict[str, dict[str, ValueTest]]:
        """The tests that are asked of each property's values, by their helper classes."""
        return {name: tests for name in properties if (tests := self._tbox.tests_of(name))}

    def compared(self, properties: Mapping[str, int]) -> list[int]:
        """Those whose values an axiom compares with others."""
        compared = {role.name for top in self._compared() for role in self._tbox.hierarchy.roles.below(top)}
        return sorted(properties[name] for name in compared if name in properties)

    def _test(self, predicate: int, tests: Mapping[int, ValueTest], only: Ids | None = None) -> None:
        strings = Hull.of(Datatype(STRING))
        # Most ranges take any string, and then the strings need not be read.
        is_easy = all(
            test.purpose is Purpose.RANGE and strings.is_within(Hull.of(test.range)) for test in tests.values()
        )
        for page in self._literals([predicate], with_strings=not is_easy, only=only):
            values = {id_: value_of(literal) for id_, literal in page.items()}
            verdicts = [(passes(test, value), key, id_) for key, test in tests.items() for id_, value in values.items()]
            rows = [(predicate, id_, key) for verdict, key, id_ in verdicts if verdict]
            self._database.append(self._connection, passed, rows)
            rows = [(key, predicate, id_) for verdict, key, id_ in verdicts if verdict is None]
            self._database.append(self._connection, undecided, rows)

    def _compared(self) -> Iterator[Role]:
        form = self._tbox.form
        steps: list[object] = [role for group in form.disjoint_roles for role in group]
        for constraint in form.constraints:
            paths = [[constraint.role]] if isinstance(constraint, Functionality) else constraint.paths
            steps += [step for path in paths for step in path]
        return (step for step in steps if isinstance(step, Role) and self._tbox.generation.leads_to_value(step))

    def _find_synonyms(self, predicates: list[int]) -> None:
        if not predicates:
            return
        columns = (schema.number("literal"), Column("value", Text))
        keyed = Table("keyed_literal", MetaData(), *columns, prefixes=["TEMPORARY"])
        keyed.create(self._connection)
        for page in self._literals(predicates, with_strings=False):
            values = {id_: value for id_, literal in page.items() if (value := value_of(literal))}
            # A string has one spelling, but a token can have its value.
            texts = {_as_text(value): value for value in values.values() if value.space is Space.TEXT}
            values |= {
                id_: texts[text] for text, id_ in ids_of(self._connection, texts).items() if type(text) is Literal
            }
            self._database.append(self._connection, keyed, [(id_, _key(value)) for id_, value in values.items()])
        first = func.min(keyed.c.literal).over(partition_by=keyed.c.value).label("first")
        pairs = select(keyed.c.literal, first).subquery()
        later = select(pairs).where(pairs.c.literal != pairs.c.first).distinct()
        self._connection.execute(insert(synonym).from_select(["literal", "first"], later))
        keyed.drop(self._connection)

    def _literals(
        self, predicates: list[int], with_strings: bool, only: Ids | None = None
    ) -> Iterator[dict[int, Literal]]:
        """In pages, each read whole, so that the connection is free to write between them."""
        told, term = self._edges.c, schema.term.c
        chosen = schema.clustered("chosen_literal", MetaData(), "id", temporary=True)
        chosen.create(self._connection)
        objects = select(told.object).where(told.predicate.in_(predicates), schema.is_literal(told.object))
        if only is not None:
            objects = objects.where(told.object.in_(only))
        if not with_strings:
            objects = objects.where(term.id == told.object, term.tag != "")
        self._connection.execute(insert(chosen).from_select(["id"], objects.distinct()))
        page, last = select(chosen.c.id).order_by(chosen.c.id).limit(_LITERALS_PER_PAGE), 0
        while ids := list(self._connection.scalars(page.where(chosen.c.id > last))):
            self._progress.advance(len(ids))
            yield {id_: value for id_, value in terms_of_ids(self._connection, ids).items() if type(value) is Literal}
            last = ids[-1]
        chosen.drop(self._connection)


def _as_text(value: Value) -> Literal:
    text, language = value.key
    return Literal(text, LANG_STRING, language) if language else Literal(text)


def _key(value: Value) -> str:
    """The same text for the same value."""
    space, key = value
    if space is Space.REAL:
        key = _ratio(key)
    elif isinstance(key, Instant):
        key = (_ratio(key.seconds), key.offset)
    return f"{space} {key!a}"


def _ratio(number: Fraction | Decimal) -> str:
    return "/".join(map(hex, number.as_integer_ratio()))
