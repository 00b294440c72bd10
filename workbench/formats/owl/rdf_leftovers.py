"""The triples that no axiom used, as `Uninterpreted` axioms: one for each subject with the blank nodes below it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from workbench.formats.owl import rdf_vocabulary as v
from workbench.formats.owl.graph import Graph
from workbench.formats.owl.rdf_kinds import Kinds
from workbench.formats.owl.rdf_rules import VARIABLE
from workbench.formats.rdf_terms import Triple
from workbench.logic.axioms import Uninterpreted
from workbench.logic.names import Names
from workbench.logic.swrl import A_RULE
from workbench.logic.terms import BlankNode, Individual, Term
from workbench.logic.triple_text import term_text, triples_text
from workbench.logic.vocabulary import STANDARD_PREFIXES, TYPE, is_reserved_name

_VARIABLE = (VARIABLE,)


def leftovers(
    graph: Graph, kinds: Kinds, reasons: Mapping[Triple, str], prefixes: Mapping[str, str]
) -> Iterator[tuple[int, Uninterpreted]]:
    """Each with the number of its first triple. `reasons` has why a triple failed to give an axiom."""
    names = Names(prefixes={**STANDARD_PREFIXES, "swrl": v.SWRL, **prefixes})
    for triples in _clusters(graph, kinds):
        text = triples_text(triples, names)
        mentions = frozenset(
            term for triple in triples for term in triple if isinstance(term, str) and _is_mention(term)
        )
        reason = _reason([triple for triple in triples if triple not in graph.used], kinds, reasons, names)
        yield graph.triples[triples[0]], Uninterpreted(reason, text, mentions, tuple(triples))


def _clusters(graph: Graph, kinds: Kinds) -> Iterator[list[Triple]]:
    kept = _with_context(graph, kinds)
    neighbours: dict[Term, list[Term]] = defaultdict(list)
    variables: set[Term] = set()
    for subject, _, value in (triple for triples in kept.values() for triple in triples):
        # Rules share their variables. Each goes with the first rule that has it, so that the rules stay apart.
        if is_new_variable := (value not in variables and graph.has_type(value, _VARIABLE)):
            variables.add(value)
        if value in kept and (isinstance(value, BlankNode) or is_new_variable):
            neighbours[subject].append(value)
            neighbours[value].append(subject)
    seen: set[Term] = set()
    for start in kept:
        pending: list[Term] = [start]
        cluster: list[Triple] = []
        while pending:
            if (node := pending.pop()) not in seen:
                seen.add(node)
                cluster += kept[node]
                pending += neighbours[node]
        if cluster:
            yield sorted(cluster, key=graph.triples.__getitem__)


def _with_context(graph: Graph, kinds: Kinds) -> dict[Term, list[Triple]]:
    """The unused triples by subject, and with them the whole of each expression or list that they touch."""
    kept: dict[Term, list[Triple]] = {}
    pending: list[Term] = []
    for triple in graph.triples:
        if triple not in graph.used:
            kept.setdefault(triple[0], []).append(triple)
            pending += triple
    whole: set[Term] = set()
    while pending:
        node = pending.pop()
        if (variable := (node, TYPE, VARIABLE)) in graph.used and node not in whole:  # another rule has it too
            whole.add(node)
            kept.setdefault(node, []).append(variable)
        if (
            isinstance(node, BlankNode)
            and node not in whole
            and (node in kinds.expressions or node in kinds.scaffolding)
        ):
            whole.add(node)
            kept[node] = _about(graph, node)
            pending += (value for _, _, value in kept[node])
    return kept


def _about(graph: Graph, node: Individual) -> list[Triple]:
    return [(node, predicate, value) for predicate, values in graph.about(node).items() for value in values]


def _reason(unused: list[Triple], kinds: Kinds, reasons: Mapping[Triple, str], names: Names) -> str:
    if any(isinstance(term, str) and term.startswith(v.SWRL) for triple in unused for term in triple):
        return A_RULE
    if found := dict.fromkeys(reasons[triple] for triple in unused if triple in reasons):
        return "; ".join(found)
    subject, predicate, value = unused[0]
    if subject in kinds.expressions or predicate in (v.FIRST, v.REST):
        return "an expression or a list, or a part of one, that no axiom uses"
    return f"a use of {term_text(value if predicate == TYPE else predicate, names)} that fits no OWL 2 axiom"


def _is_mention(term: str) -> bool:
    return not (is_reserved_name(term) or term in (v.FIRST, v.REST, v.NIL) or term.startswith(v.SWRL))
