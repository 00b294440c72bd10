"""What the readers of the syntaxes that are not RDF give, and how they place their errors."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.owl.structure import distinct
from workbench.formats.pacing import release
from workbench.logic.axioms import Axiom
from workbench.logic.ontology import Ontology


class Statements(NamedTuple):
    header: Ontology  # without its axioms
    axioms: list[tuple[int, Axiom]]  # in the order of the file, each with its line

    def ontology(self) -> Ontology:
        """This uses the statements up."""
        ontology = replace(self.header, axioms=distinct(axiom for _, axiom in self.axioms))
        release(self.axioms)
        return ontology


def with_lines(text: str, placed: Iterable[tuple[int, Axiom]]) -> list[tuple[int, Axiom]]:
    """Lines in place of offsets, which must not fall."""
    end, line, done = "\n" if "\n" in text else "\r", 1, 0
    axioms = []
    for offset, axiom in placed:
        line, done = line + text.count(end, done, offset), offset
        axioms.append((line, axiom))
    return axioms


def error_at(path: Path, text: str, offset: int, cause: str, hint: str | None = None) -> InputError:
    line = 1 + text.count("\n", 0, offset) + text.count("\r", 0, offset) - text.count("\r\n", 0, offset)
    column = offset - max(text.rfind("\n", 0, offset), text.rfind("\r", 0, offset))
    return InputError(cause, file=str(path), line=line, column=column, hint=hint)


def refuse_nul(path: Path, text: str) -> None:
    if (nul := text.find("\0")) >= 0:
        raise error_at(path, text, nul, "The text contains the NUL character, which databases cannot store.")
