"""`filter`, the paper's strategy: the query's own join, with the filter as a function in the database."""

from workbench.answering.plan import Join
from workbench.logic.queries import ConjunctiveQuery
from workbench.reasoning.witnesses import AnonymousPart


def filter_join(query: ConjunctiveQuery, part: AnonymousPart) -> Join:
    possible = frozenset(part.candidates(query.atoms))
    # The filter's first test, that no answer variable is on a witness, is one that SQL can do.
    return Join(
        query.head, query.atoms, named=possible.intersection(query.head), filtered=possible.difference(query.head)
    )
