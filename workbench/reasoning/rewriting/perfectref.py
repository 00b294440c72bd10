"""PerfectRef: a query as a union of conjunctive queries."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, count

from workbench.logic.datalog import Program, Rule
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.logic.vocabulary import THING
from workbench.progress import Progress
from workbench.reasoning.normal_form import Concept, Exists, Role, is_helper
from workbench.reasoning.rewriting.subsumption import minimal
from workbench.reasoning.rewriting.unfolding import ANY, replaced, unfolded, unifier
from workbench.reasoning.tbox import TBox
from workbench.reasoning.tree_witnesses import OverBudgetError
from workbench.reasoning.witnesses import edge_atom

MAX_QUERIES = 20_000  # before any is removed


def perfect_ref(branches: Sequence[ConjunctiveQuery], tbox: TBox, progress: Progress) -> Program:
    """The algorithm as published: apply each positive inclusion to each atom, and unify atoms, until nothing is new."""
    queries = [_tidied(Rule(branch.head, branch.atoms), tbox) for branch in branches]
    seen = {(query.head, frozenset(query.body)) for query in queries}
    for query in queries:  # grows while it is read
        progress.check()
        for new in (_tidied(each, tbox) for each in (*_rewritten(query, tbox), *_reduced(query))):
            if (key := (new.head, frozenset(new.body))) not in seen:
                seen.add(key)
                queries.append(new)
        if len(queries) > MAX_QUERIES:
            raise OverBudgetError
    # No fact has a helper role.
    told = (query for query in queries if all(atom.is_class or not is_helper(atom.predicate) for atom in query.body))
    return Program([_with_variables(query) for query in told])


def minimal_rewriting(program: Program, tbox: TBox, progress: Progress) -> Program:
    """PerfectRef's union without the queries that others subsume.

    There is only one such union, so it is had the short way: by unfolding Presto's `program`, pruned or not.
    """
    if program.unfolded_size > MAX_QUERIES:
        raise OverBudgetError
    queries = [_without_things(query, tbox) for query in unfolded(program.goal, program.defined)]
    return Program(without_subsumed(queries, tbox, progress))


def without_subsumed(queries: Sequence[Rule], tbox: TBox, progress: Progress) -> list[Rule]:
    if all(atom.predicate != THING for query in queries for atom in query.body):
        return minimal(queries, progress)
    # Thing(x) subsumes A(x), which shows only when each query says what is a thing in it.
    spelt = (Rule(head, (*body, *(Atom(THING, (term,)) for term in _things(body, tbox)))) for head, body in queries)
    return [_without_things(query, tbox) for query in minimal(spelt, progress)]


def _rewritten(query: Rule, tbox: TBox) -> Iterator[Rule]:
    hierarchy = tbox.hierarchy
    for place, atom in enumerate(query.body):
        before, after = query.body[:place], query.body[place + 1 :]
        sups: list[tuple[Concept, QueryTerm]] = [(atom.predicate, atom.terms[0])] if atom.is_class else []
        atoms = []
        if not atom.is_class:
            role, (subject, object_) = Role(atom.predicate), atom.terms
            sups += [(Exists(role), subject)] * (object_ == ANY) + [(Exists(role.inverse), object_)] * (subject == ANY)
            atoms += [edge_atom(sub, subject, object_) for sub in hierarchy.roles.children.get(role, ())]
            if role in tbox.form.reflexive_roles and (same := unifier([subject], [object_], query.head)) is not None:
                stays = Atom(THING, (object_ if subject == ANY else subject,))
                yield replaced(Rule(query.head, (*before, stays, *after)), same)
        for sup, term in sups:
            below = hierarchy.concepts.children.get(sup, ())
            atoms += [
                edge_atom(sub.role, term, ANY) if isinstance(sub, Exists) else Atom(sub, (term,)) for sub in below
            ]
        yield from (Rule(query.head, (*before, new, *after)) for new in atoms)


def _reduced(query: Rule) -> Iterator[Rule]:
    for one, other in combinations(query.body, 2):
        is_alike = one.predicate == other.predicate and one.is_class == other.is_class
        if is_alike and (same := unifier(one.terms, other.terms, query.head)) is not None:
            terms = tuple(
                second if first == ANY else first for first, second in zip(one.terms, other.terms, strict=True)
            )
            body = tuple(Atom(one.predicate, terms) if atom in (one, other) else atom for atom in query.body)
            yield replaced(Rule(query.head, body), same)


def _tidied(query: Rule, tbox: TBox) -> Rule:
    """τ: a variable that occurs once is unbound. Two atoms may then be one, which may free another."""
    while True:
        query = _without_things(query._replace(body=tuple(dict.fromkeys(query.body))), tbox)
        uses = Counter(term for atom in query.body for term in atom.terms if isinstance(term, Variable))
        if not (lone := [each for each, times in uses.items() if times == 1 and each not in (*query.head, ANY)]):
            return query
        query = replaced(query, dict.fromkeys(lone, ANY))


def _without_things(query: Rule, tbox: TBox) -> Rule:
    """Thing(x) says nothing where another atom makes x an individual, or where nothing else is said of x."""
    if all(atom.predicate != THING for atom in query.body):
        return query
    others = [atom for atom in query.body if atom.predicate != THING]
    things = _things(others, tbox)
    needed = {*query.head, *(term for atom in others for term in atom.terms)} - {ANY}

    def is_kept(atom: Atom) -> bool:
        term = atom.terms[0]
        return atom.predicate != THING or (term not in things and (term in needed or not isinstance(term, Variable)))

    return query._replace(body=tuple(filter(is_kept, query.body)))


def _things(atoms: Sequence[Atom], tbox: TBox) -> list[QueryTerm]:
    form = tbox.form
    logical = [atom for atom in atoms if atom.predicate not in form.annotation_properties | form.list_properties]
    return [term for atom in logical for term in atom.terms[: 1 if atom.predicate in form.data_properties else 2]]


def _with_variables(query: Rule) -> Rule:
    fresh = (Variable(f"_:#{number}") for number in count(1))
    atoms = (Atom(a.predicate, tuple(next(fresh) if term == ANY else term for term in a.terms)) for a in query.body)
    return query._replace(body=tuple(atoms))
