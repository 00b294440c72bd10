"""The systems that need nothing set up: rule engines as triple stores have them, and Winnow's strategies."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pyoxigraph

from workbench.answering.planning import STRATEGIES
from workbench.errors import CancelledError, InputError, UnfinishedError
from workbench.formats.queries.writer import sparql_text
from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Query
from workbench.measuring.replies import rows_of
from workbench.measuring.systems import Answering, Schema, System, as_files
from workbench.progress import Progress
from workbench.project.project import Project
from workbench.project.saved_queries import QueryText
from workbench.project.testbase_files import triples_text
from workbench.reasoning.testing.units import Row

RULE_ENGINES = {"none": "No reasoning", "rdfs": "RDFS", "owlrl": "OWL 2 RL"}
NAMES = (*RULE_ENGINES, *STRATEGIES)
DEFAULT = (*RULE_ENGINES, "auto")


def title_of(name: str) -> str:
    return RULE_ENGINES.get(name) or ("Winnow" if name == "auto" else f"Winnow, {name}")


def built_in(name: str) -> System:
    if name not in NAMES:
        raise InputError(f'There is no system "{name}".', hint=f"Choose among {', '.join(NAMES)}.")
    return _Saturating(name) if name in RULE_ENGINES else _Winnow(name)


class _Saturating(System):
    """An ABox-saturation algorithm (Definition 5)."""

    def __init__(self, rules: str) -> None:
        self.name, self._rules = title_of(rules), rules

    @contextmanager
    def loaded(self, schema: Schema, facts: Sequence[Statement], progress: Progress) -> Iterator[Answering]:
        text = triples_text(facts)
        store = pyoxigraph.Store()
        store.load(
            text if self._rules == "none" else _closure(schema.triples + text, self._rules, progress),
            pyoxigraph.RdfFormat.N_TRIPLES,
        )
        yield lambda query: rows_of(store.query(sparql_text(query)), query)


def _closure(triples: str, rules: str, progress: Progress) -> str:
    import owlrl
    import rdflib

    base: Any = owlrl.RDFS_Semantics if rules == "rdfs" else owlrl.OWLRL_Semantics

    class Cancellable(base):  # type: ignore[misc]
        def rules(self, *arguments: object) -> None:
            progress.check()
            super().rules(*arguments)

    graph = rdflib.Graph().parse(data=triples, format="nt")
    owlrl.DeductiveClosure(Cancellable).expand(graph)
    # The rules also say things of literals, which RDF cannot hold.
    for triple in [each for each in graph if isinstance(each[0], rdflib.Literal) or type(each[1]) is not rdflib.URIRef]:
        graph.remove(triple)
    return graph.serialize(format="nt")


class _Winnow(System):
    def __init__(self, strategy: str) -> None:
        self.name, self._strategy = title_of(strategy), strategy

    @contextmanager
    def loaded(self, schema: Schema, facts: Sequence[Statement], progress: Progress) -> Iterator[Answering]:
        quiet = Progress()  # its stages are no news
        with (
            progress.interrupting(quiet.cancel),
            as_files(schema, facts) as (ontology, data),
            Project.temporary(ontology, [data], progress=quiet) as project,
        ):
            project.unique_names = False

            def answers(query: Query) -> set[Row]:
                try:
                    return set(project.query(QueryText(sparql_text(query)), self._strategy, progress=quiet))
                except CancelledError:
                    raise
                except UnfinishedError:  # a strategy that refuses gives no answer
                    return set()

            yield answers
