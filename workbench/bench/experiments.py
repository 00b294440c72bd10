"""The filter paper's three experiments, and their settings. It imports nothing heavy: `--help` reads it."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from workbench.errors import InputError

PROJECT = "project"
PARAMETERS = ("universities", "incompleteness", "subclasses")
DEFAULT_STRATEGIES = ("auto", "filter")
DEFAULT_RUNS = 3
DEFAULT_TIMEOUT = 300.0


class Experiment(NamedTuple):
    summary: str
    title: str  # of its chart
    axis: str  # what it varies
    quick: Mapping[str, tuple[float, ...]]  # by parameter
    full: Mapping[str, tuple[float, ...]]


def _settings(**given: tuple[float, ...]) -> dict[str, tuple[float, ...]]:
    return {"incompleteness": (5,), "subclasses": (20,), **given}


# Each is named after the parameter that it varies.
EXPERIMENTS = {
    "universities": Experiment(
        "more and more data",
        "Time by the number of universities (Figure 7)",
        "Universities",
        _settings(universities=(1, 2, 4)),
        _settings(universities=(10, 25, 50, 75, 100, 125, 150, 200)),
    ),
    "incompleteness": Experiment(
        "data with more and more edges dropped",
        "Time by incompleteness (Figure 8)",
        "Incompleteness (%)",
        _settings(universities=(2,), incompleteness=(1, 5, 10, 20)),
        _settings(universities=(100,), incompleteness=(1, 2, 5, 10, 15, 20)),
    ),
    "subclasses": Experiment(
        "an ontology with more and more subjects",
        "Time by the number of subclasses (Figure 9)",
        "Subclasses",
        _settings(universities=(2,), subclasses=(5, 20, 50, 100)),
        _settings(universities=(100,), subclasses=(5, 10, 20, 40, 60, 80, 100)),
    ),
    PROJECT: Experiment("a project's own saved queries", "Time of each saved query", "", {}, {}),
}


def read_numbers(text: str, parameter: str) -> list[float]:
    """Such as "1, 2, 4"."""
    words = text.replace(",", " ").split()
    if not words or not all(re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]+)?%?", word) for word in words):
        raise InputError(f'{parameter}: "{text}" is not a number or a list of them.', hint="Write it like 5 or 1,2,4.")
    return [float(word.removesuffix("%")) for word in words]
