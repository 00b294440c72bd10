"""The queries of a testing base: the chase queries (Definition 11), and those for DLP (Theorem 18)."""

from collections.abc import Iterator
from typing import NamedTuple

from workbench.errors import UnfinishedError
from workbench.logic import expressions as owl
from workbench.logic.queries import Atom, ConjunctiveQuery, Variable
from workbench.logic.vocabulary import BOTTOM_PROPERTIES, NOTHING, THING, TOP_PROPERTIES
from workbench.progress import Progress
from workbench.reasoning.normal_form import Concept, Exists, Role, is_helper
from workbench.reasoning.tbox import TBox
from workbench.reasoning.testing.acyclicity import inventing
from workbench.reasoning.witnesses import edge_atom

MAX_QUERIES = 50_000

X, Y = Variable("x"), Variable("y")


class Path(NamedTuple):
    """Down from a named individual, to something of a class or with None to anything."""

    roles: tuple[Role, ...]
    end: str | None

    @property
    def query(self) -> ConjunctiveQuery:
        count = len(self.roles)
        terms = [X, *([Y] if count == 1 else (Variable(f"y{n}") for n in range(1, count + 1)))]
        atoms = [*map(edge_atom, self.roles, terms, terms[1:]), *([Atom(self.end, (terms[-1],))] if self.end else ())]
        return ConjunctiveQuery((X,), tuple(atoms))


class ChaseQueries(NamedTuple):
    queries: list[ConjunctiveQuery]
    is_cut: bool  # whether some path goes on beyond the depth


def dlp_queries(tbox: TBox) -> list[ConjunctiveQuery]:
    """A query for an inverse would only swap the columns."""
    ontology = tbox.ontology
    classes = sorted(ontology.iris(owl.Class) - {THING, NOTHING})
    properties = ontology.iris(owl.ObjectProperty) | ontology.iris(owl.DataProperty)
    edges = map(edge_query, sorted(properties - TOP_PROPERTIES - BOTTOM_PROPERTIES))
    return [*(Path((), name).query for name in classes), *edges]


def edge_query(name: str) -> ConjunctiveQuery:
    return ConjunctiveQuery((X, Y), (Atom(name, (X, Y)),))


def chase_queries(tbox: TBox, depth: int | None, progress: Progress) -> ChaseQueries:
    """What the chase of 𝒜_T adds. The paper has no role inclusions: an edge that one adds has a query of its own."""
    paths = dict.fromkeys(Path((), name) for name in sorted(_concluded_classes(tbox)))
    made = {role for _, role, _ in inventing(tbox)}
    level: set[tuple[tuple[Role, ...], Role]] = {((_plain(tbox, role),), role) for role in _roots(tbox, made)}
    while level and (depth is None or len(next(iter(level))[0]) <= depth):
        for roles, witness in sorted(level):
            progress.check()
            paths |= dict.fromkeys(
                Path(roles, end) for end in (None, *sorted(_classes(tbox.generation.types(witness))))
            )
            if len(paths) > MAX_QUERIES:
                raise UnfinishedError(f"The base has more than {MAX_QUERIES:,} queries. Ask for a smaller depth.")
        level = {
            ((*roles, _plain(tbox, role)), role) for roles, witness in level for role in _below(tbox, witness, made)
        }
    atomic = [path.query for path in paths if not path.roles]
    edges = map(edge_query, sorted(set(_concluded_properties(tbox))))
    return ChaseQueries([*atomic, *edges, *(path.query for path in paths if path.roles)], bool(level))


def _classes(concepts: frozenset[Concept]) -> set[str]:
    return {each for each in concepts if isinstance(each, str) and not is_helper(each)} - {THING, NOTHING}


def _left_sides(tbox: TBox) -> Iterator[Concept]:
    """LHS, but for the helper roles, which no data can have."""
    for concept in tbox.hierarchy.concepts.parents:
        is_made = isinstance(concept, Exists) and is_helper(concept.role.name)
        if not is_made and not tbox.is_unsatisfiable(concept):
            yield concept


def _concluded_classes(tbox: TBox) -> set[str]:
    return {name for side in _left_sides(tbox) for name in _classes(tbox.closure([side]) - {side})}


def _concluded_properties(tbox: TBox) -> Iterator[str]:
    form = tbox.form
    told = (Role(name) for name in {sub.name for sub, _ in form.role_inclusions} if not is_helper(name))
    roles = [sup for sub in told for sup in tbox.hierarchy.roles.above(sub) - {sub}]
    roles += [
        *form.reflexive_roles,
        *(head for _, head in form.horn.chains),
        *(role for _, role, _ in form.horn.values),
    ]
    return (role.name for role in roles if not is_helper(role.name) and role.name not in form.annotation_properties)


def _roots(tbox: TBox, made: set[Role]) -> set[Role]:
    found = set[Role]()
    for side in _left_sides(tbox):
        edges = [side.role] if isinstance(side, Exists) else []
        found.update(_unmet(tbox, tbox.closure([side]), edges, made))
    return found


def _below(tbox: TBox, witness: Role, made: set[Role]) -> Iterator[Role]:
    return _unmet(tbox, tbox.generation.types(witness), [witness.inverse], made)


def _unmet(tbox: TBox, types: frozenset[Concept], edges: list[Role], made: set[Role]) -> Iterator[Role]:
    demands = (each.role for each in tbox.generation.demands & types if each.role in made)
    return (role for role in demands if not any(tbox.generation.satisfies(edge, role) for edge in edges))


def _plain(tbox: TBox, role: Role) -> Role:
    return tbox.form.helper_roles[role].role if role in tbox.form.helper_roles else role
