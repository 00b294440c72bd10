"""The filter for one query, as a function in Spark SQL. Workers need neither Python nor Winnow to run it.

It decides what `plpgsql_filter` does, with folds in the place of loops: the terms above a term are merged, and a match
is genuine if merged terms have one value and no term is its own ancestor.
"""

from itertools import combinations

from workbench.reasoning.filter import Filter
from workbench.reasoning.normal_form import Role

# `node` has, for each position, the one that stands for it. Each round merges two, unless none is left to merge.
_DECISION = """\
forall(array(filter(array(
    {edges}
  ), e -> e IS NOT NULL)), edges -> forall(array(
    aggregate({positions}, {nodes}, (n, round) -> aggregate(edges, n, (m, e) -> aggregate(edges, m, (node, f) ->
      IF(node[e.child] = node[f.child], transform(node, x -> IF(x = node[f.parent], node[e.parent], x)), node))))
  ), node ->
    transform(node, x -> {match}[x]) = {match}  -- no fork
    AND size(aggregate(edges, edges, (rest, round) ->
      filter(rest, e -> exists(rest, f -> node[f.child] = node[e.parent])))) = 0  -- no cycle
  ))"""


def filter_definition(name: str, filter_: Filter) -> str:
    """The function takes m0, m1, ... in the order of `filter_.terms`."""
    positions = range(len(filter_.terms))
    atoms = [(atom.predicate, s, t) for atom, s, t in filter_.role_atoms]
    every = nodes = f"array({', '.join(map(str, positions))})"
    if stays := [
        f"IF(m{s} < 0 AND m{s} = m{t}, array({s}, {t}), array({s}, {s}))"
        for predicate, s, t in atoms
        if predicate in filter_.part.reflexive
    ]:
        merge = "(node, same) -> transform(node, x -> IF(x = node[same[1]], node[same[0]], x))"
        nodes = f"aggregate(array({', '.join(stays)}), {every}, {merge})"
    decision = _DECISION.format(
        edges=",\n    ".join(_edge(filter_, *atom) for atom in atoms),
        positions=every,
        nodes=nodes,
        match=f"array({', '.join(f'm{index}' for index in positions)})",
    )
    return (
        f"CREATE OR REPLACE TEMPORARY FUNCTION {name}({', '.join(f'm{index} BIGINT' for index in positions)})\n"
        "RETURNS BOOLEAN RETURN CASE\n"
        + "".join(f"  WHEN {fork} THEN false\n" for fork in _named_forks([(s, t) for _, s, t in atoms]))
        + f"  WHEN NOT ({' OR '.join(f'm{s} < 0 AND m{t} < 0' for _, s, t in atoms)}) THEN true\n"
        + f"  ELSE {decision}\nEND;"
    )


def _named_forks(edges: list[tuple[int, int]]) -> list[str]:
    """Most spurious matches have two individuals above one witness, which needs no arrays to see."""
    neighbours: dict[int, set[int]] = {}
    for s, t in edges:
        neighbours.setdefault(s, set()).add(t)
        neighbours.setdefault(t, set()).add(s)
    return [
        f"m{term} < 0 AND m{a} > 0 AND m{b} > 0 AND m{a} <> m{b}"
        for term, others in neighbours.items()
        for a, b in combinations(sorted(others), 2)
    ]


def _edge(filter_: Filter, predicate: str, s: int, t: int) -> str:
    """Which end of P(s, t) is the parent. NULL if both are named, or one node."""
    stay = f"WHEN m{t} < 0 AND m{s} = m{t} THEN NULL " if predicate in filter_.part.reflexive else ""
    pairs = ", ".join(str((-parent << 31) - child) for parent, child in filter_.part.edges_down(Role(predicate)))
    generates = f" OR shiftleft(-m{s}, 31) - m{t} IN ({pairs})" if pairs else ""
    return (
        f"CASE {stay}WHEN m{t} < 0 AND (m{s} > 0{generates}) THEN struct({s} AS parent, {t} AS child) "
        f"WHEN m{s} < 0 THEN struct({t} AS parent, {s} AS child) END"
    )
