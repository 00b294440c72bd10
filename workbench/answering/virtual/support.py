"""The mapped facts that a question needs, so that a scratch store with only those gives the same reply."""

from collections.abc import Collection, Sequence
from itertools import islice

from workbench.answering.explaining.instances import instances_of
from workbench.answering.reading import Reading
from workbench.answering.result import Row
from workbench.answering.sparql.doubts import predicates_of
from workbench.answering.virtual.clauses import CannotUnfoldError
from workbench.answering.virtual.fragments import MAX_LISTED
from workbench.answering.virtual.leaves import looked
from workbench.answering.virtual.look import Wanted
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.datalog import Program
from workbench.logic.queries import ConjunctiveQuery, Query, Variable
from workbench.logic.terms import Term
from workbench.reasoning.feeding import guarded_names
from workbench.reasoning.rewriting.presto import matches
from workbench.reasoning.rewriting.pruning import pruned
from workbench.reasoning.tree_witnesses import OverBudgetError

_MATCHES_PER_JUSTIFICATION = 20


def support(reading: Reading, branches: Sequence[ConjunctiveQuery], limit: int | None = None) -> tuple[Wanted, bool]:
    """The facts about the terms of the query's matches, and whether that is of all matches or of `limit` of them."""
    look, terms, is_whole = looked(reading), set[Term](), True
    behind = look.behind(names := {atom.predicate for branch in branches for atom in branch.atoms})
    reading.progress.start("Finding the facts behind it")
    try:
        look.must_be_unfoldable(names)
        program = pruned(matches(branches, reading.model.tbox, reading.progress), look.told.has_facts)
        for rule in program.goal:
            terms.update(term for atom in rule.body for term in atom.terms if not isinstance(term, Variable))
            clauses = look.unfolder().program(pruned(Program([rule], program.defined), lambda _: True))
            rows = list(islice(look.rows(clauses, most := limit or 10 * MAX_LISTED), most))
            is_whole &= len(rows) < most
            terms.update(term for row in rows for term in row)
            if len(terms) > MAX_LISTED or not (is_whole or limit):
                return behind, True
    except (CannotUnfoldError, OverBudgetError):
        return behind, True
    return Wanted(about=((frozenset(terms), behind.whole),)), is_whole


def names_read(query: Query | AlgebraQuery) -> Collection[str] | None:
    return query.predicates if isinstance(query, Query) else predicates_of(query.select)


def for_why(reading: Reading, query: Query | AlgebraQuery, row: Row, ground: bool, limit: int) -> tuple[Reading, bool]:
    """And whether it has every justification. On inconsistent data it must, to tell whether the row is an answer."""
    if isinstance(query, AlgebraQuery):
        return reading.with_facts(names_read(query)), True
    instances = instances_of(query.branches, row, ground)
    branches = [ConjunctiveQuery(tuple(each.named), each.filled) for each in instances]
    wanted, is_whole = support(
        reading, branches, _MATCHES_PER_JUSTIFICATION * max(1, limit) if reading.consistent else None
    )
    return looked(reading).fragment(reading, wanted), is_whole


def for_why_not(reading: Reading, query: Query | AlgebraQuery, row: Row) -> Reading:
    """What is absent cannot be told from a few matches, and suggested facts must conflict with none that there are."""
    look = looked(reading)
    whole = look.told.behind(names_read(query)) | look.told.behind(guarded_names(reading.model.tbox.form))
    if look.has_merges or look.told.needs_horn_rules(None):
        return reading.with_facts()
    terms = frozenset(term for term in row if term is not None)
    return look.fragment(reading, Wanted(whole, ((terms, look.told.behind(None)),)))
