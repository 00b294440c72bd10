"""Writing Turtle and N-Triples."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from workbench.formats.owl.writing.prefixes import Prefixes
from workbench.formats.owl.writing.rdf_tree import Collection, Node, Value, flattened
from workbench.formats.pacing import in_pieces
from workbench.logic.names import quoted
from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import STRING, TYPE

_INDENT = "    "
_SHORT = 90  # a nested node or a list of up to so many characters stays on one line


def write_turtle(roots: Iterable[Node], given: Mapping[str, str]) -> list[str]:
    """The text, in pieces."""
    prefixes = Prefixes(given)
    body = list(in_pieces(line for root in roots for line in _Turtle(prefixes.name).block(root)))
    return ["".join(f"@prefix {name}: <{iri}> .\n" for name, iri in sorted(prefixes.declared.items())), *body]


def write_n_triples(roots: Iterable[Node]) -> list[str]:
    """The text, in pieces."""
    triples = (triple for root in roots for triple in flattened(root))
    return list(in_pieces(" ".join([_term(term, "<{}>".format) for term in triple]) + " .\n" for triple in triples))


class _Turtle:
    def __init__(self, name: Callable[[str], str]) -> None:
        self._name = name

    def block(self, root: Node) -> Iterator[str]:
        """Each statement has a line to itself, and so has the dot, so that adding one changes no other."""
        yield f"\n{'[]' if root.is_bare else _term(root.term, self._name)}\n"
        for statement in root.statements:
            yield f"{_INDENT}{self._statement(*statement, _INDENT)} ;\n"
        yield ".\n"

    def _statement(self, predicate: str, value: Value, indent: str) -> str:
        return f"{'a' if predicate == TYPE else self._name(predicate)} {self._value(value, indent)}"

    def _value(self, value: Value, indent: str) -> str:
        inner = indent + _INDENT
        if isinstance(value, Node):
            return _bracketed("[]", [self._statement(*each, inner) for each in value.statements], " ;", indent)
        if isinstance(value, Collection):
            return _bracketed("()", [self._value(each, inner) for each in value.members], "", indent)
        return _term(value, self._name)


def _bracketed(brackets: str, parts: list[str], separator: str, indent: str) -> str:
    if not parts:
        return brackets
    if len(line := f"{separator} ".join(parts)) <= _SHORT and "\n" not in line:
        return f"{brackets[0]} {line} {brackets[1]}"
    lines = "".join([f"{indent}{_INDENT}{part}{separator}\n" for part in parts])
    return f"{brackets[0]}\n{lines}{indent}{brackets[1]}"


def _term(term: Term, name: Callable[[str], str]) -> str:
    if isinstance(term, BlankNode):
        return str(term)
    if not isinstance(term, Literal):
        return name(term)
    if term.language:
        return f"{quoted(term.lexical)}@{term.language}"
    return quoted(term.lexical) + ("" if term.datatype == STRING else f"^^{name(term.datatype)}")
