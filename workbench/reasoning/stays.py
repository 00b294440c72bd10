"""An atom with a reflexive property may stay on one witness. Its two variables are then one."""

from collections.abc import Iterator

from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.logic.vocabulary import THING
from workbench.reasoning.tree_witnesses import Budget
from workbench.reasoning.witnesses import AnonymousPart


def contractions(
    query: ConjunctiveQuery, part: AnonymousPart, budget: Budget
) -> Iterator[tuple[ConjunctiveQuery, frozenset[Variable]]]:
    """The query for each choice of the atoms that stay, with the variables that they stay on.

    q(x) <- s(x, y), r(y, z), s(x, z)  gives itself, and  q(x) <- s(x, y), Thing(y)  with y.
    """
    if not any(atom.predicate in part.reflexive for atom in query.atoms):
        yield query, frozenset()
        return
    pending = [(query.atoms, frozenset[Variable]())]
    seen = set(pending)
    for atoms, staying in pending:  # grows while it is read
        budget.spend(len(atoms))
        yield ConjunctiveQuery(query.head, atoms), staying
        possible = {v: witnesses for v, witnesses in part.candidates(atoms).items() if v not in query.head}
        for atom in atoms:
            if not atom.is_class and atom.predicate in part.reflexive:
                ends = [term for term in atom.terms if isinstance(term, Variable) and term in possible]
                if len(ends) == 2 and not possible[ends[0]].isdisjoint(possible[ends[1]]):
                    kept, merged = sorted(ends, key=str)
                    choice = _contracted(atoms, kept, merged, part), staying - {merged} | {kept}
                    if choice not in seen:
                        budget.spend(len(atoms))
                        seen.add(choice)
                        pending.append(choice)


def _contracted(atoms: tuple[Atom, ...], kept: Variable, merged: Variable, part: AnonymousPart) -> tuple[Atom, ...]:
    def moved(atom: Atom) -> Atom:
        terms: tuple[QueryTerm, ...] = tuple(kept if term == merged else term for term in atom.terms)
        stays = terms == (kept, kept) and atom.predicate in part.reflexive
        return Atom(THING, (kept,)) if stays else Atom(atom.predicate, terms)

    return tuple(dict.fromkeys(map(moved, atoms)))
