"""Winnow: exact, fast and explained answers to queries over an ontology and its data.

The names in `__all__` are the public API, as far as docs/python.md describes them. All modules are private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from workbench.version import VERSION

__version__ = VERSION


if TYPE_CHECKING:
    from workbench.answering.class_hierarchy import ClassHierarchy
    from workbench.answering.consistency.conflicts import Conflict, Conflicts
    from workbench.answering.explaining.why import Explanation
    from workbench.answering.explaining.why_not import WhyNot
    from workbench.answering.matches import Match, Matches
    from workbench.answering.report import Report
    from workbench.answering.result import Result
    from workbench.answering.rewriting import Rewriting
    from workbench.answering.summary.record import SummaryRun
    from workbench.answering.virtual.dependencies import Dependencies
    from workbench.bench.generate import generate
    from workbench.bench.results import Benchmark
    from workbench.bench.running import benchmark
    from workbench.endpoint.server import Endpoint, serve
    from workbench.errors import CancelledError, InconsistentError, InputError, UnfinishedError, WinnowError
    from workbench.formats.tables import ColumnMapping, TableOptions
    from workbench.logic.terms import IRI, BlankNode, Literal, WitnessNode
    from workbench.measuring.command import CommandSystem
    from workbench.measuring.degrees import Completeness
    from workbench.measuring.running import measure
    from workbench.measuring.sparql_endpoint import EndpointSystem
    from workbench.progress import Progress
    from workbench.project.doctor import diagnose
    from workbench.project.exports import Exported
    from workbench.project.finding import Import
    from workbench.project.mappings.mapping_info import MappingInfo, MappingProblem
    from workbench.project.project import Project
    from workbench.project.regressions import Difference
    from workbench.project.testbase import TestingBase

__all__ = [
    "IRI",
    "Benchmark",
    "BlankNode",
    "CancelledError",
    "ClassHierarchy",
    "ColumnMapping",
    "CommandSystem",
    "Completeness",
    "Conflict",
    "Conflicts",
    "Dependencies",
    "Difference",
    "Endpoint",
    "EndpointSystem",
    "Explanation",
    "Exported",
    "Import",
    "InconsistentError",
    "InputError",
    "Literal",
    "MappingInfo",
    "MappingProblem",
    "Match",
    "Matches",
    "Progress",
    "Project",
    "Report",
    "Result",
    "Rewriting",
    "SummaryRun",
    "TableOptions",
    "TestingBase",
    "UnfinishedError",
    "WhyNot",
    "WinnowError",
    "WitnessNode",
    "benchmark",
    "diagnose",
    "generate",
    "measure",
    "serve",
]

# Lightest first. They are imported on first use, so that `winnow --help` loads no database library.
_MODULES = (
    "errors",
    "progress",
    "logic.terms",
    "formats.tables",
    "answering.result",
    "answering.matches",
    "answering.consistency.conflicts",
    "answering.report",
    "project.project",
    *(f"project.calls.{job}" for job in ("data", "ontology", "queries", "checks", "exports")),
    "project.doctor",
    "measuring.running",
    "measuring.command",
    "measuring.sparql_endpoint",
    "bench.generate",
    "bench.running",
    "endpoint.server",
)


def __getattr__(name: str) -> object:
    if name in __all__:
        for module in (import_module(f"workbench.{module}") for module in _MODULES):
            if hasattr(module, name):
                return getattr(module, name)
    raise AttributeError(f"module 'workbench' has no attribute {name!r}")
