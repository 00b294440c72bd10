import pytest

from workbench.errors import InputError
from workbench.formats.queries import parse_query
from workbench.logic.expressions import Datatype
from workbench.logic.names import Names
from workbench.logic.queries import Variable
from workbench.logic.vocabulary import LABEL, STANDARD_PREFIXES, XSD

EX = "http://ex.org/"
OTHER = "http://other.org/"


def in_ex(names):
    return frozenset(EX + name for name in names.split())


class Individuals(frozenset):
    def has(self, iri):
        return iri in self

    def like(self, iri):
        return self


class Parser:
    """Parses against a small university, and writes the result compactly."""

    names = Names(
        namespace=EX,
        prefixes={**STANDARD_PREFIXES, "": EX, "o": OTHER},
        classes=in_ex("A B Student Order Étudiant छात्र 3D-Printer v1.2 C_01 Twin") | {OTHER + "Twin", OTHER + "Far"},
        object_properties=in_ex("p r advisor P_01"),
        data_properties=in_ex("age name floors"),
        annotation_properties=frozenset({LABEL}),
        ranges={EX + "floors": Datatype(XSD + "int")},
        labels={EX + "C_01": ("graduate student",), EX + "P_01": ("part of", "partOf")},
    )
    individuals = Individuals(in_ex("physics s1 42 Zoë") | {OTHER + "remote"})

    def __call__(self, text, names=None):
        return parse_query(text, names or self.names, self.individuals, "q.txt")

    def branches(self, text):
        return [
            " ".join([*(str(variable) for variable in branch.head), "<-", *(self.atom(atom) for atom in branch.atoms)])
            for branch in self(text).branches
        ]

    def atom(self, atom):
        terms = ",".join(str(term) if isinstance(term, Variable) else self.names.show(term) for term in atom.terms)
        return f"{self.names.prefixed(atom.predicate).removeprefix(':')}({terms})"

    def refuses(self, marked, words):
        """`marked` has a ▶ where the error should point."""
        before = marked.partition("▶")[0].splitlines(keepends=True) or [""]
        if before[-1].endswith(("\n", "\r")):
            before.append("")
        with pytest.raises(InputError) as caught:
            self(marked.replace("▶", ""))
        error = caught.value
        assert words in str(error)
        assert (error.file, error.line, error.column) == ("q.txt", len(before), len(before[-1]) + 1)


@pytest.fixture(scope="session")
def parse():
    return Parser()
