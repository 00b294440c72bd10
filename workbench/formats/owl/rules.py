"""Making a rule from its atoms, whichever syntax they were read from."""

import re
from collections.abc import Iterator

from workbench.formats.owl.functional_writer import FunctionalWriter
from workbench.logic import swrl
from workbench.logic.axioms import Annotation

A_RULE = "a SWRL rule"
EQUALITY_WORDS: dict[type[swrl.Atom], str] = {
    swrl.SameIndividualAtom: "SameAs",
    swrl.DifferentIndividualsAtom: "DifferentFrom",
}


def rule_of(
    body: tuple[swrl.Atom, ...], head: tuple[swrl.Atom, ...], annotations: tuple[Annotation, ...] = ()
) -> swrl.DLSafeRule:
    """Its text has local names, so that equal rules are equal whatever the prefixes of their files."""
    text = " -> ".join(", ".join(map(_shown, atoms)) for atoms in (body, head))
    mentions = frozenset(iri for atom in (*body, *head) for iri in _mentions(atom))
    return swrl.DLSafeRule(A_RULE, text.strip(), mentions, body=body, head=head, annotations=annotations)


def arguments_of(atom: swrl.Atom) -> tuple[object, ...]:
    if isinstance(atom, swrl.BuiltInAtom):
        return atom.arguments
    return tuple(atom.parts())[type(atom) not in EQUALITY_WORDS :]


def _mentions(atom: swrl.Atom) -> Iterator[str]:
    yield from (entity.iri for entity in atom.entities())
    yield from (each for each in arguments_of(atom) if isinstance(each, str))


def _shown(atom: swrl.Atom) -> str:
    write = FunctionalWriter(_local_name, annotated=False).part
    arguments = (
        f"?{_local_name(each.iri)}" if isinstance(each, swrl.Variable) else write(each) for each in arguments_of(atom)
    )
    text = f"{EQUALITY_WORDS.get(type(atom)) or write(next(atom.parts()))}({', '.join(arguments)})"
    return " ".join(text.split())


def _local_name(iri: str) -> str:
    return re.split("[#/:]", iri)[-1] or iri
