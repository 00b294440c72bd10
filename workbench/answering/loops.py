"""The generating roles as a graph, and each loop with its cause and its cost."""

from dataclasses import dataclass

from workbench.answering.reading import Reading
from workbench.answering.wording import show_role
from workbench.logic.axioms import Axiom
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Emphasis, Node, NodeKind
from workbench.logic.plurals import counted
from workbench.reasoning.normal_form import Exists, Role, is_helper
from workbench.reasoning.tbox import TBox

MAX_ROLES_DRAWN = 80


@dataclass(frozen=True)
class Loop:
    title: str
    nodes: tuple[str, ...]  # in the diagram
    explanation: str
    cost: str
    axioms: tuple[Axiom, ...]


@dataclass(frozen=True)
class Loops:
    diagram: Diagram
    loops: list[Loop]
    roles: int  # all generating roles, drawn or not


def find_loops(reading: Reading) -> Loops:
    tbox, wording = reading.model.tbox, reading.state.wording
    generation = tbox.generation
    copies = [witness.role for witness in reading.model.anonymous.witnesses.values()]
    looping = dict.fromkeys(role for loop in generation.loops for role in loop)
    # Where there are too many to draw: the loops, then those that the data calls for.
    drawn = list(dict.fromkeys([*looping, *(r for r in copies if r in generation.roles), *generation.roles]))
    ids = {role: str(index) for index, role in enumerate(drawn[:MAX_ROLES_DRAWN])}
    nodes = tuple(
        Node(
            id_,
            f"∃{show_role(role, tbox.form, reading.names)}",
            NodeKind.ROLE,
            counted(copies.count(role), "witness") if role in copies else "not needed by the data",
            emphasis=Emphasis.FOCUS if role in looping else Emphasis.NONE,
        )
        for role, id_ in ids.items()
    )
    other_edges = Emphasis.FAINT if looping else Emphasis.NONE
    edges = tuple(
        Edge(
            id_, ids[other], "", EdgeKind.GENERATES, Emphasis.FOCUS if generation.is_loop(role, other) else other_edges
        )
        for role, id_ in ids.items()
        for other in generation.successors(role)
        if other in ids
    )
    loops = []
    for first, second in generation.loops:
        roles = tuple(dict.fromkeys((first, second)))
        titles = [show_role(role, tbox.form, reading.names) for role in roles]
        label = _shared_label(tbox, first, second)
        look_alike = "its parent" if _leads_up(tbox, second, label) else "itself"
        each = (
            f"The witnesses for {' and '.join(titles)} generate each other"
            if roles[1:]
            else "The witness generates itself"
        )
        built = sum(map(copies.count, roles))
        needed = "two copies of each" if roles[1:] else "three copies"
        loops.append(
            Loop(
                title=" ⇄ ".join(titles) if roles[1:] else f"{titles[0]} ↻",
                nodes=tuple(ids[role] for role in roles if role in ids),
                explanation=f"{each}, and {wording.names.show(label.name)} leads from a witness both to {look_alike} "
                f"and to its child. The filter needs {needed} to tell those apart.",
                cost=f"{counted(built, 'witness')} in place of {len(roles)}."
                if built
                else "None: the data does not reach it.",
                axioms=_causes(tbox, first, second, label),
            )
        )
    return Loops(Diagram(nodes, edges), loops, len(generation.roles))


def _shared_label(tbox: TBox, first: Role, second: Role) -> Role:
    """One that leads down to a witness's child, and also up to its parent or, failing that, to itself."""
    down = tbox.hierarchy.roles.above(first)
    shared = [role for role in down if _leads_up(tbox, second, role)]
    shared = shared or [role for role in down if role.name in tbox.hierarchy.reflexive]
    return min(shared, key=lambda role: (is_helper(role.name), len(_causes(tbox, first, second, role)), role))


def _leads_up(tbox: TBox, second: Role, label: Role) -> bool:
    return label in tbox.hierarchy.roles.above(second.inverse)


def _causes(tbox: TBox, first: Role, second: Role, label: Role) -> tuple[Axiom, ...]:
    hierarchy = tbox.hierarchy
    axioms = [
        *hierarchy.why(Exists(first.inverse), Exists(second)),
        *hierarchy.why(Exists(second.inverse), Exists(first)),
        *hierarchy.roles.why(first, label),
        *(
            hierarchy.roles.why(second.inverse, label)
            if _leads_up(tbox, second, label)
            else hierarchy.why_reflexive(label.name)
        ),
    ]
    return tuple(dict.fromkeys(axioms))
