"""A union of conjunctive queries as text."""

from workbench.formats.term_text import turtle_term
from workbench.logic.names import Names
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, QueryTerm, Variable


def rule_text(query: Query, names: Names) -> str:
    """On one line."""

    def atom_text(atom: Atom) -> str:
        terms = (str(term) if isinstance(term, Variable) else names.show(term) for term in atom.terms)
        return f"{names.show(atom.predicate)}({', '.join(terms)})"

    heads = (", ".join(str(variable or "UNDEF") for variable in branch.head) for branch in query.branches)
    return ". ".join(
        f"q({head}) <- {', '.join(map(atom_text, b.atoms))}" for head, b in zip(heads, query.branches, strict=True)
    )


def sparql_text(query: Query, pattern: str | None = None) -> str:
    """With full IRIs. A `pattern` takes the place of its own."""
    columns = " ".join(f"?{name}" for name in column_names(query))
    return f"{f'SELECT DISTINCT {columns}' if columns else 'ASK'} WHERE {{ {pattern or graph_pattern(query)} }}"


def column_names(query: Query) -> list[str]:
    return [name if name.isalnum() and name.isascii() else f"column_{n}" for n, name in enumerate(query.columns, 1)]


def graph_pattern(query: Query, label: str = "b") -> str:
    """A variable that is not selected is a blank node, as only that is existential under an entailment regime."""
    return " UNION ".join(
        f"{{ {_triples(branch, column_names(query), f'{label}{n}')} }}" for n, branch in enumerate(query.branches)
    )


def _triples(branch: ConjunctiveQuery, columns: list[str], label: str) -> str:
    written: dict[QueryTerm, str] = {variable: f"_:{label}_{n}" for n, variable in enumerate(branch.variables)}
    selected = [(variable, f"?{name}") for variable, name in zip(branch.head, columns, strict=True) if variable]
    written |= reversed(selected)

    def text(term: QueryTerm) -> str:
        return written[term] if isinstance(term, Variable) else turtle_term(term)

    triples = [
        f"{text(terms[0])} {text(name)} {text(terms[1])} ." if terms[1:] else f"{text(terms[0])} a {text(name)} ."
        for name, terms in ((atom.predicate, atom.terms) for atom in branch.atoms)
    ]
    return " ".join([*triples, *(f"BIND({written[v]} AS {name})" for v, name in selected if written[v] != name)])
