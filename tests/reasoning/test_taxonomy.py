from itertools import product
from random import Random

import networkx as nx
import pytest

from workbench.logic.axioms import SubClassOf
from workbench.logic.expressions import Class
from workbench.logic.ontology import Ontology
from workbench.reasoning.taxonomy import inferred_class_parents
from workbench.reasoning.tbox import TBox


def tbox_of(edges):
    return TBox(Ontology(tuple(SubClassOf(Class(sub), Class(sup)) for sub, sup in edges)))


@pytest.mark.parametrize("seed", range(4))
def test_direct_parents_and_shortest_reasons_in_random_graphs_with_cycles(seed):
    random, nodes = Random(seed), [f"urn:{letter}" for letter in "abcdefghi"]
    for _ in range(50):
        edges = [(random.choice(nodes), random.choice(nodes)) for _ in range(random.randint(0, 16))]
        (graph := nx.DiGraph(edges)).add_nodes_from(nodes)
        named, tbox = set(random.sample(nodes, 7)), tbox_of(edges)
        above = {node: named & nx.descendants(graph, node) - nx.ancestors(graph, node) for node in named}
        direct = {node: sorted(above[node].difference(*(above[up] for up in above[node]))) for node in named}
        assert inferred_class_parents(tbox, named) == direct
        for sub, sup in product(nodes, nodes):
            if nx.has_path(graph, sub, sup):
                why = tbox.hierarchy.why(sub, sup)
                assert [sub, *(axiom.sup.iri for axiom in why)] == [*(axiom.sub.iri for axiom in why), sup]
                assert len(why) == nx.shortest_path_length(graph, sub, sup)


def test_a_hierarchy_deeper_than_the_stack():
    edges = [(f"urn:{depth + 1}", f"urn:{depth}") for depth in range(5_000)]
    parents = inferred_class_parents(tbox_of(edges), {name for edge in edges for name in edge})
    assert parents == {"urn:0": []} | {sub: [sup] for sub, sup in edges}
