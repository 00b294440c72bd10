"""The tables. All ids are integers: even for an IRI or a blank node, odd for a literal, negative for a witness."""

from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import BigInteger, Boolean, Column, ColumnElement, Connection, Index, Integer, MetaData, Table, Text

from workbench.store.databases import Database

# SQLite clusters a table on a key that is spelled INTEGER, and there it has 64 bits anyway.
_ID = BigInteger().with_variant(Integer, "sqlite")


def number(name: str) -> Column[int]:
    return Column(name, _ID, nullable=False)


def key(name: str) -> Column[int]:
    return Column(name, _ID, primary_key=True, autoincrement=False)


def clustered(name: str, metadata: MetaData, *keys: str, temporary: bool = False) -> Table:
    """A table that is nothing but its key."""
    prefixes = ["TEMPORARY"] if temporary else []
    return Table(name, metadata, *map(key, keys), prefixes=prefixes, sqlite_with_rowid=len(keys) == 1)


def is_literal(term: ColumnElement[Any]) -> ColumnElement[bool]:
    return term % 2 == 1


# What the user told us. These change only through a migration.
told = MetaData()

meta = Table("meta", told, Column("key", Text, primary_key=True), Column("value", Text, nullable=False))
term = Table(
    "term",
    told,
    key("id"),
    Column("text", Text, nullable=False),
    # "<" for an IRI, "_" for a blank node, "" for a string, "@" and the language, or else the datatype.
    Column("tag", Text, nullable=False),
    # Its `Ordinal`, by which filters compare it and ORDER BY sorts it.
    Column("family", Integer),
    Column("sort_key", Text),
    Column("as_float", BigInteger),
    Column("as_double", BigInteger),
    # A B-tree of PostgreSQL's cannot hold long literals.
    Index("term_text", "text", postgresql_using="hash").ddl_if(dialect=("sqlite", "postgresql")),  # type: ignore[arg-type]
)
source = Table(
    "source",
    told,
    key("id"),
    Column("name", Text, nullable=False),
    Column("unit", Text, nullable=False),  # what a fact's position counts: "line", "statement", or "" for nothing
    number("facts"),
    Column("stamp", Text, nullable=False),  # tells whether the file is still what was imported
)
told_class = clustered("told_class", told, "predicate", "subject", "source", "position")
told_property = clustered("told_property", told, "predicate", "subject", "object", "source", "position")
# Told facts that the user has deleted, kept so that they can come back. The object of a class is 0.
told_deleted = clustered("told_deleted", told, "predicate", "subject", "object", "source", "position")

# The canonical model. A full completion drops all of these, so they can change freely with MODEL_VERSION.
derived = MetaData()

predicate = Table(
    "model_predicate",
    derived,
    key("id"),
    key("arity"),
    number("told"),
    number("size"),
    number("subjects"),  # distinct ones; with no table of its own, as many as its size
    number("objects"),
    Column("has_own_table", Boolean, nullable=False),
    number("strays"),  # see `Strays`
    number("drift"),  # the rows that have changed since its statistics were taken
    number("given"),  # see `FactTables`
)
# A told type: the basic concepts that the data states of an individual. Many individuals share one.
told_type = Table("model_type", derived, key("id"), Column("concepts", Text, nullable=False), number("individuals"))
individual = Table("model_individual", derived, key("id"), number("type"))
# The witnesses that a type needs. One is in the model if some individual generates it.
root = Table(
    "model_root",
    derived,
    key("id"),
    Column("role", Text, nullable=False),
    Column("inverted", Boolean, nullable=False),
    number("individuals"),
)
anchor = clustered("model_anchor", derived, "witness", "individual")  # a ⇝ c_{R,0}
# The predicates that are too small to be worth a table of their own.
shared_class = clustered("model_class", derived, "predicate", "subject")
shared_property = clustered("model_property", derived, "predicate", "subject", "object")
# What the extents were derived from: see `Rules`. After a change of the ontology, the new rows are compared with these.
class_rule = clustered("model_rule_class", derived, "target", "type")
need_rule = clustered("model_rule_need", derived, "type", "witness")
satisfier_rule = clustered("model_rule_satisfier", derived, "inverted", "source", "witness", "filler")
edge_rule = clustered("model_rule_edge", derived, "target", "inverted", "source")
anonymous_fact = clustered("model_anonymous", derived, "predicate", "subject", "object")

# These exist only where a Horn rule or equality applies to the data.
beyond_ql = MetaData()

horn_copy = clustered("model_horn_copy", beyond_ql, "premise", "head", "subject", "object", "condition")
horn_join = clustered("model_horn_join", beyond_ql, "premise", "other", "head", "subject", "object", "leads")
# A fact follows from those of earlier rounds.
horn_fact = Table(
    "model_horn", beyond_ql, key("relation"), key("subject"), key("object"), number("round"), sqlite_with_rowid=False
)
same = Table("model_same", beyond_ql, key("name"), number("first"))  # the first name stands for all
merge = Table("model_merge", beyond_ql, key("step"), *map(number, ("one", "other", "cause", "from_one", "from_other")))


class FactTables(NamedTuple):
    """The given facts, which DL-Lite completes: the told ones, or a copy with what Horn rules and equality add."""

    classes: Table
    properties: Table


TOLD = FactTables(told_class, told_property)
GIVEN = FactTables(
    clustered("model_given_class", beyond_ql, *told_class.c.keys()),
    clustered("model_given_property", beyond_ql, *told_property.c.keys()),
)
AS_TOLD, AS_CONCLUDED, AS_SAMENESS = -1, -2, -3  # in the copy, in place of a source

DERIVED_PREFIX = "model_"


@lru_cache(maxsize=1_000)
def own_table(predicate_id: int, arity: int) -> Table:
    """Named by id, so that no user's text is an identifier and letter case cannot matter."""
    if arity == 1:
        return clustered(f"model_class_{predicate_id}", MetaData(), "subject")
    return clustered(f"model_property_{predicate_id}", MetaData(), "subject", "object")


def create_index(connection: Connection, table: Table, *columns: str) -> None:
    """For a table that is full: building an index is much faster than maintaining it."""
    if not Database.of(connection).has_indexes:
        return
    # On a copy, or the index would become part of the table's definition.
    copy = table.to_metadata(MetaData())
    Index(f"{table.name}_index", *(copy.c[column] for column in columns)).create(connection)
