"""What of a metaquery can differ between the completions of an ontology.

A completion takes each uncertain negative axiom for true, or violates it with fresh individuals. Those have no edge to
the data. So it changes only the TBox atoms, and the *floating* parts: groups of ABox atoms that are tied to no name.
With no floating part, violating every axiom costs nothing, and metagrounding is exact.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from workbench.logic.algebra import Triple, Values, mentioned, variables_in
from workbench.logic.queries import Atom, QueryTerm, Variable, grouped
from workbench.logic.vocabulary import DIFFERENT_FROM, SAME_AS, THING, TYPE
from workbench.reasoning.cases.branches import Branch, is_abox_atom, is_tbox_atom, metavariables

Conditions: TypeAlias = tuple[Atom | Triple, ...]

_MAX_OPEN_PROPERTIES = 6  # each doubles the branches


class Floating(NamedTuple):
    atoms: Conditions
    variables: tuple[Variable, ...]  # its metavariables


class Split(NamedTuple):
    frame: Branch  # what is the same in every completion
    axioms: tuple[Triple, ...]
    floating: tuple[Floating, ...]
    kinds: dict[Variable, str]  # of the metavariables
    is_whole: bool  # whether nothing in the frame could lie on fresh individuals after all


def splits_of(branches: Sequence[Branch]) -> list[Split]:
    """None at all where metagrounding is known to be exact."""
    if len({_fixed_axioms(branch) for branch in branches}) == 1 and _fixed_axioms(branches[0]) is not None:
        return []  # a row decides the TBox atoms, so they must follow
    splits = [split for branch in branches for split in _splits(branch)]
    if not all(split.is_whole for split in splits):
        return splits
    floating = [part for split in splits for part in split.floating]
    if len(splits) == 1 and all(set(part.variables) <= set(splits[0].frame.head) for part in floating):
        return []  # a row decides the floating parts, so they must follow
    return splits if floating else []


def _individuals_in(atom: Atom | Triple) -> tuple[QueryTerm, ...]:
    if isinstance(atom, Atom):
        return atom.terms
    return (atom.subject,) if atom.predicate == TYPE else (atom.subject, atom.object)


def _fixed_axioms(branch: Branch) -> frozenset[tuple[object, ...]] | None:
    """Its TBox atoms, with columns for variables. None if one has a variable that is no column."""
    axioms = [each.terms for each in branch.conditions if is_tbox_atom(each)]
    columns: dict[object, int] = {variable: place for place, variable in enumerate(branch.head)}
    if not columns.keys() >= set(variables_in(term for terms in axioms for term in terms)):
        return None
    return frozenset(tuple(columns.get(term, term) for term in terms) for terms in axioms)


def _splits(branch: Branch) -> Iterator[Split]:
    """A variable property may be rdf:type, and then it does not tie its subject to its object."""
    named = _named(branch)
    taken = {term for each in branch.conditions if is_tbox_atom(each) for term in each.terms}
    edges = (each for each in branch.conditions if isinstance(each, Triple) and each.subject not in named)
    open_ = variables_in(e.predicate for e in edges if isinstance(e.subject, Variable) and e.predicate not in taken)
    variants = [branch]
    for variable in open_[:_MAX_OPEN_PROPERTIES]:
        variants += [_as_typing(each, variable) for each in variants]
    for variant in variants:
        split = _split(variant)
        yield split._replace(is_whole=False) if open_[_MAX_OPEN_PROPERTIES:] else split


def _as_typing(branch: Branch, variable: Variable) -> Branch:
    def typing(each: Atom | Triple) -> Atom | Triple:
        if not (isinstance(each, Triple) and each.predicate == variable):
            return each
        if isinstance(each.object, Variable):
            return Triple(each.subject, TYPE, each.object)
        # A variable property does not range over what holds of everything.
        return Atom(each.object, (each.subject,)) if isinstance(each.object, str) and each.object != THING else each

    typed = Values((variable,), ((TYPE,),))
    return branch._replace(conditions=tuple(map(typing, branch.conditions)), others=(*branch.others, typed))


def _named(branch: Branch) -> set[Variable]:
    rest = (each for each in branch.conditions if not is_abox_atom(each) and not _is_comparison(each))
    return {
        *filter(None, branch.head),
        *metavariables(branch.conditions),
        *variables_in(term for each in rest for term in each.terms),
        *mentioned(branch._replace(conditions=()).pattern),
    }


def _is_comparison(condition: Atom | Triple) -> bool:
    return isinstance(condition, Triple) and condition.predicate in (DIFFERENT_FROM, SAME_AS)


def _split(branch: Branch) -> Split:
    named, kinds = _named(branch), metavariables(branch.conditions)
    compared = {term for each in branch.conditions if _is_comparison(each) for term in each.terms}
    atoms = [each for each in dict.fromkeys(branch.conditions) if is_abox_atom(each)]
    floating, is_whole = [], True
    for own in grouped(atoms, lambda atom: variables_in(_individuals_in(atom))):
        terms = {term for atom in own for term in _individuals_in(atom)}
        if all(isinstance(term, Variable) and term not in named for term in terms):
            if compared.isdisjoint(terms):
                floating.append(Floating(own, tuple(metavariables(own))))
            else:
                is_whole = False
    axioms = tuple(each for each in branch.conditions if isinstance(each, Triple) and is_tbox_atom(each))
    varying = {*axioms, *(atom for part in floating for atom in part.atoms)}
    frame = branch._replace(conditions=tuple(each for each in branch.conditions if each not in varying))
    return Split(frame, axioms, tuple(floating), kinds, is_whole)
