"""The files and queries that both sides get, and the comparison of their answers."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from workbench.bench.lubm_data import Assertion, Generator
from workbench.bench.lubm_ontology import NAMESPACE, ontology_text
from workbench.bench.lubm_queries import queries

Answers: TypeAlias = Collection[tuple[object, ...]]

SUBJECTS = 20
QUERIES = queries(SUBJECTS)
PAPER_QUERIES = {name: rule for name, rule in QUERIES.items() if name.startswith("q")}


def universities(count: int) -> Iterator[Assertion]:
    """The paper's default data."""
    generator = Generator(incompleteness=5, subclasses=SUBJECTS, seed=0)
    for number in range(count):
        yield from generator.university(number)


@dataclass(frozen=True)
class Workload:
    directory: Path  # a peer's own files go here too
    ontology: Path
    data: tuple[Path, Path]  # classes, then properties
    queries: Mapping[str, str]  # rules, by name

    def assertions(self) -> Iterator[Assertion]:
        for file in self.data:
            with file.open(encoding="utf-8") as lines:
                next(lines)
                yield from (tuple(line.rstrip("\n").split(",")) for line in lines)


def write_workload(directory: Path, assertions: Iterable[Assertion], rules: Mapping[str, str]) -> Workload:
    ontology, classes, properties = (directory / name for name in ("university.ofn", "classes.csv", "properties.csv"))
    ontology.write_text(ontology_text(SUBJECTS), encoding="utf-8")
    with classes.open("w", encoding="utf-8") as class_file, properties.open("w", encoding="utf-8") as property_file:
        class_file.write("class,individual\n")
        property_file.write("property,subject,object\n")
        for assertion in assertions:
            (class_file if len(assertion) == 2 else property_file).write(",".join(assertion) + "\n")
    return Workload(directory, ontology, (classes, properties), rules)


def sparql(rule: str) -> str:
    """On one line. An unselected variable becomes a blank node, which is how the peers know that it is existential."""
    (_, head), *body = ((name, terms.split(", ")) for name, terms in re.findall(r"(\w+)\((\?.*?)\)", rule))
    patterns = []
    for name, variables in body:
        first, *second = (variable if variable in head else f"_:{variable[1:]}" for variable in variables)
        patterns.append(f"{first} <{NAMESPACE}{name}> {second[0]} ." if second else f"{first} a <{NAMESPACE}{name}> .")
    return f"SELECT DISTINCT {' '.join(head)} WHERE {{ {' '.join(patterns)} }}"


@dataclass(frozen=True)
class Agreement:
    count: int  # of Winnow's answers
    is_known: bool  # whether the peer gave any
    only_ours: list[tuple[object, ...]]
    only_theirs: list[tuple[object, ...]]

    @property
    def differs(self) -> bool:
        return bool(self.only_ours or self.only_theirs)

    def __str__(self) -> str:
        sides = (("Winnow", self.only_ours), ("the peer", self.only_theirs))
        parts = [f"{len(rows):,} from {who} only, such as {' '.join(map(str, rows[0]))}" for who, rows in sides if rows]
        return f"NO: {'; '.join(parts)}" if parts else "yes" if self.is_known else "not known"


def agreement(ours: Answers, theirs: Answers | None) -> Agreement:
    if theirs is None:
        return Agreement(len(ours), False, [], [])
    first, second = set(ours), set(theirs)
    return Agreement(len(ours), True, sorted(first - second, key=str), sorted(second - first, key=str))
