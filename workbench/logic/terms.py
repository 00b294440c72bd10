"""What a fact or an answer can hold.

Imports pass millions of terms, so they are strings and named tuples, which hash at C speed.
"""

from typing import NamedTuple, TypeAlias

from workbench.logic.vocabulary import STRING


class IRI(str):
    """The name of an individual in a result. Inside the engine any plain `str` is an IRI, and equals this."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"IRI({str(self)!r})"


class BlankNode(NamedTuple):
    """An individual that the data mentions without naming it."""

    label: str

    def __str__(self) -> str:
        return f"_:{self.label}"


class WitnessNode(BlankNode):
    """Something that only the ontology says exists. It can be part of a match, and never of an answer."""

    __slots__ = ()


class Literal(NamedTuple):
    """A value as it was written. With a `language`, which is in lower case, the datatype is rdf:langString."""

    lexical: str
    datatype: str = STRING
    language: str | None = None

    def __str__(self) -> str:
        return self.lexical


Individual: TypeAlias = str | BlankNode
Term: TypeAlias = str | BlankNode | Literal

# (predicate, subject, object, position). The object is None for a class. The position is the line in a table,
# and the number of the statement in RDF; a reader gives no fact twice with the same one.
Fact: TypeAlias = tuple[str, Individual, Term | None, int]
