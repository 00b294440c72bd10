"""The filter for one query, in PL/pgSQL. Its size is polynomial, and it holds nothing but numbers.

It decides what `Filter.steps` does without building paths. A node of the unravelled model has one parent, so
the terms above a term are merged; a match is genuine if merged terms have one value and no term is its own ancestor.
"""

from textwrap import indent

from workbench.reasoning.filter import Filter
from workbench.reasoning.normal_form import Role

_MERGE_PARENTS = """\
<<merging>> LOOP
  up := array_fill(0, ARRAY[cardinality(node)]);
  FOR k IN 1..cardinality(child) LOOP
    c := node[child[k]];
    p := node[parent[k]];
    IF up[c] = 0 THEN
      up[c] := p;
    ELSIF up[c] <> p THEN
      IF match[up[c]] <> match[p] THEN RETURN false; END IF;  -- fork
      node := array_replace(node, p, up[c]);
      CONTINUE merging;
    END IF;
  END LOOP;
  EXIT;
END LOOP;
FOREACH c IN ARRAY node LOOP
  FOR k IN 1..cardinality(node) LOOP
    c := up[c];
    EXIT WHEN c = 0;
  END LOOP;
  IF c <> 0 THEN RETURN false; END IF;  -- cycle
END LOOP;"""


def filter_definition(name: str, filter_: Filter) -> str:
    """The function takes $1, $2, ... in the order of `filter_.terms`."""
    positions = list(range(1, len(filter_.terms) + 1))
    atoms = [(atom.predicate, s + 1, t + 1) for atom, s, t in filter_.role_atoms]
    body = [
        "DECLARE",
        f"  match bigint[] := ARRAY[{', '.join(f'${index}' for index in positions)}];",
        f"  node int[] := ARRAY{positions};",
        "  child int[] := '{}'; parent int[] := '{}'; up int[]; c int; p int;",
        "BEGIN",
        *(indent(_direction(filter_, *atom), "  ") for atom in atoms),
        indent(_MERGE_PARENTS, "  "),
        "  RETURN true;",
        "END",
    ]
    return (
        f"CREATE OR REPLACE FUNCTION {name}({', '.join('bigint' for _ in positions)}) RETURNS boolean\n"
        f"LANGUAGE plpgsql IMMUTABLE AS $filter$\n{chr(10).join(body)}\n$filter$;"
    )


def pairs_down(filter_: Filter, predicate: str) -> list[int]:
    """Each two witnesses of which the first generates the second along the property, as one number."""
    return [(-parent << 31) - child for parent, child in filter_.part.edges_down(Role(predicate))]


def _direction(filter_: Filter, predicate: str, s: int, t: int) -> str:
    """Note which end of P(s, t) is the parent, or that both are one node."""
    stay = f"IF ${t} < 0 AND ${s} = ${t} THEN\n  node := array_replace(node, node[{t}], node[{s}]);\nELS"
    pairs = ",".join(map(str, pairs_down(filter_, predicate)))
    return (
        f"{stay if predicate in filter_.part.reflexive else ''}"
        f"IF ${t} < 0 AND (${s} > 0 OR ((-${s}) << 31) - ${t} = ANY('{{{pairs}}}'::bigint[])) THEN\n"
        f"  parent := parent || {s}; child := child || {t};\n"
        f"ELSIF ${s} < 0 THEN\n"
        f"  parent := parent || {t}; child := child || {s};\n"
        "END IF;"
    )
