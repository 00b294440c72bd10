"""Triples that fit no axiom, as the user would recognise them."""

from collections.abc import Iterable

from workbench.logic.names import Names
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import TYPE


def triples_text(triples: Iterable[tuple[Individual, str, Term]], names: Names) -> str:
    return " ".join(
        f"{term_text(s, names)} {'a' if p == TYPE else names.prefixed(p)} {term_text(o, names)} ."
        for s, p, o in triples
    )


def term_text(term: Term, names: Names) -> str:
    return names.show(term) if isinstance(term, BlankNode | Literal) else names.prefixed(term)
