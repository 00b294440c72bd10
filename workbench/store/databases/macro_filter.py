"""The filter for one query, as a macro over DuckDB's lists. A function in Python would take 0.2 ms for each row.

It decides as the one in PL/pgSQL does. A macro has no loops, so it takes one step for each term, and merges one pair.
"""

from workbench.reasoning.filter import Filter
from workbench.store.databases.plpgsql_filter import pairs_down


def filter_definition(name: str, filter_: Filter) -> str:
    """The macro takes term1, term2, ... in the order of `filter_.terms`."""
    count = len(filter_.terms)
    terms = ", ".join(f"term{position}" for position in range(1, count + 1))
    atoms = [(atom.predicate, s + 1, t + 1) for atom, s, t in filter_.role_atoms]
    edges = ",\n    ".join(_edge(filter_, *atom) for atom in atoms)
    stays = ", ".join(
        f"CASE WHEN terms[{t}] < 0 AND terms[{s}] = terms[{t}] THEN [node[{s}], node[{t}]] END"
        for predicate, s, t in atoms
        if predicate in filter_.part.reflexive
    )

    def up(child: str) -> str:
        return f"node[edges[list_position(children, {child})][1]]"

    def with_children(body: str) -> str:
        return _let("children", "list_transform(edges, lambda e: node[e[2]])", body)

    parents = f"list_transform(edges, lambda e: [node[e[1]], {up('node[e[2]]')}])"
    merge = _let(
        "pair",
        f"list_filter({f'[{stays}] || ' * bool(stays)}{parents}, lambda p: p[1] <> p[2])[1]",
        "list_transform(node, lambda n: CASE WHEN n = pair[1] THEN pair[2] ELSE n END)",
    )
    no_fork = "list_transform(node, lambda n: terms[n]) = terms"
    climbed = _repeated(count, "above", "node", f"list_transform(above, lambda n: {up('n')})")
    no_cycle = f"list_count({climbed}) = 0"
    merged = _repeated(count - 1, "node", f"range(1, {count + 1})", with_children(merge))
    body = _let("node", merged, f"{no_fork} AND {with_children(no_cycle)}")
    body = _let("edges", f"list_filter([{edges}], lambda e: e IS NOT NULL)", body)
    # The parameters are read once, outside every lambda: inside one, a column of an enclosing query is not found.
    return f"CREATE OR REPLACE TEMPORARY MACRO {name}({terms}) AS\n  {_let('terms', f'[{terms}]::BIGINT[]', body)};"


def _let(name: str, value: str, body: str) -> str:
    return f"list_transform([{value}], lambda {name}:\n  {body})[1]"


def _repeated(times: int, name: str, start: str, step: str) -> str:
    return f"list_reduce(list_resize([{start}], {times + 1}), lambda {name}, unused: {step})"


def _edge(filter_: Filter, predicate: str, s: int, t: int) -> str:
    """The positions of the parent and the child in P(s, t). Null between named terms, and where it stays."""
    stay = f"WHEN terms[{s}] = terms[{t}] THEN NULL " if predicate in filter_.part.reflexive else ""
    pairs = f"list_contains({pairs_down(filter_, predicate)}::BIGINT[], -terms[{s}] * {1 << 31} - terms[{t}])"
    down = f"terms[{t}] < 0 AND (terms[{s}] > 0 OR {pairs})"
    return f"CASE {stay}WHEN {down} THEN [{s}, {t}] WHEN terms[{s}] < 0 THEN [{t}, {s}] END"
