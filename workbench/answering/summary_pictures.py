"""One step of summarisation and refinement, as a picture and in words."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from itertools import chain, islice

from workbench.answering.summary.record import Stage, SummaryIndividual, SummaryRun
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Emphasis, Node, NodeKind
from workbench.logic.names import local_name
from workbench.logic.plurals import counted

# A summary is dense. A larger one is cut to a part that can be read at once, though never within the justification.
MAX_WHOLE, MAX_NODES, MAX_EDGES = 36, 14, 60
_LETTERS_IN_LABEL, _LISTED_PARTS = 18, 6


@dataclass(frozen=True)
class SummaryPicture:
    diagram: Diagram
    focus: tuple[str, ...]  # the nodes to look at first
    whole: bool  # whether it has all of the summary


def figures(run: SummaryRun) -> str:
    size = f"{counted(run.individuals, 'individual')} and {counted(run.assertions, 'assertion')}"
    tested = f" {counted(run.candidates, 'candidate')} tested." if run.candidates else ""
    return f"The summary has {size}, after {counted(run.rounds, 'round')} of refinement.{tested}"


def draw_stage(run: SummaryRun, index: int, justification: int | None = None) -> SummaryPicture:
    """The justification is marked as a fault, and what the step before has split off is in focus."""
    stage = run.stages[index]
    clash = None if justification is None else stage.justifications[justification]
    by_number = {node.number: node for node in stage.nodes}
    clashing = [number for number in (clash.individuals if clash else ()) if number in by_number]
    before = run.stages[index - 1].splits.values() if index else ()
    parts = [number for number in chain(*before) if number in by_number]
    labels: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for edge in stage.edges:
        labels[edge.subject, edge.object][edge.property] = None
    broken: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
    for edge in clash.edges if clash else ():
        broken[edge.subject, edge.object][edge.property] = None

    first = clashing or parts or [node.number for node in stage.nodes[:1]]
    wanted = dict.fromkeys(chain(first, _neighbours(first, labels), parts, by_number))
    shown = dict.fromkeys(
        islice(wanted, MAX_WHOLE if stage.individuals <= MAX_WHOLE else max(MAX_NODES, len(clashing)))
    )
    pairs = [pair for pair in {**broken, **labels} if shown.keys() >= set(pair)]
    pairs.sort(key=lambda pair: (pair not in broken, -sum(end in first for end in pair)))
    drawn = pairs[: max(MAX_EDGES, len(broken))]

    def emphasis(number: int) -> Emphasis:
        return Emphasis.FAULT if number in clashing else Emphasis.FOCUS if number in parts else Emphasis.NONE

    def link(pair: tuple[int, int]) -> Edge:
        stress = Emphasis.FAULT if pair in broken else Emphasis.FAINT if clash else Emphasis.NONE
        label = ", ".join(broken.get(pair) or labels[pair])
        return Edge(_name(pair[0]), _name(pair[1]), label, EdgeKind.SUMMARY, stress)

    # In one order, so that choosing another justification moves nothing in a small summary.
    nodes = (_node(by_number[number], emphasis(number)) for number in sorted(shown))
    diagram = Diagram(tuple(nodes), tuple(map(link, sorted(drawn))))
    whole = len(shown) == stage.individuals and len(drawn) == len(pairs)
    return SummaryPicture(diagram, tuple(_name(number) for number in first if number in shown), whole)


def outcome(stage: Stage) -> str:
    if not stage.justifications:
        return "no clash"
    found = counted(len(stage.justifications), "justification")
    return f"{found}, {len(stage.splits):,} split" if stage.splits else found


def conclusion(stage: Stage) -> str:
    """Of a step with no clash."""
    if any(node.tested for node in stage.nodes):
        return "This summary has a model in which the candidates that are left fail, so they are no answers."
    return "This summary has a model, so the data has one too."


def splits(run: SummaryRun, index: int) -> list[str]:
    """What the refinement after that test made of each individual of the summary."""
    known = {node.number: node for stage in run.stages[index : index + 2] for node in stage.nodes}

    def described(number: int) -> str:
        return f"{_name(number)} ({_briefly(known[number])})" if number in known else _name(number)

    return [
        f"{described(number)} → {', '.join(map(described, parts[:_LISTED_PARTS]))}{', …' * bool(parts[_LISTED_PARTS:])}"
        for number, parts in run.stages[index].splits.items()
    ]


def describe(stage: Stage, node_id: str) -> str:
    """All that is known of a node of the picture."""
    node = next(node for node in stage.nodes if _name(node.number) == node_id)
    sentences = [
        f"{node_id} stands for {_members(node, len(node.members))}.",
        f"Classes: {', '.join(node.classes)}." * bool(node.classes),
        f"Tested for {', '.join(node.tested)}." * bool(node.tested),
    ]
    return " ".join(filter(None, sentences))


def _neighbours(numbers: Collection[int], pairs: Iterable[tuple[int, int]]) -> Iterable[int]:
    return (far for pair in pairs for near, far in (pair, pair[::-1]) if near in numbers)


def _node(node: SummaryIndividual, emphasis: Emphasis) -> Node:
    kind = NodeKind.INDIVIDUAL if node.size == 1 else NodeKind.GROUP
    name = _name(node.number)
    return Node(name, _briefly(node), kind, ", ".join(node.classes), name, emphasis=emphasis)


def _name(number: int) -> str:
    return f"s{number}"


def _briefly(node: SummaryIndividual) -> str:
    names = tuple(local_name(name[1:-1]) or name if name.startswith("<") else name for name in node.members[:2])
    return _members(node._replace(members=names), 2 if sum(map(len, names)) <= _LETTERS_IN_LABEL else 1)


def _members(node: SummaryIndividual, limit: int) -> str:
    named = node.members[:limit]
    return ", ".join(named) + (f" and {node.size - len(named):,} more" if node.size > len(named) else "")
