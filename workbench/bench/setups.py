"""What a benchmark is asked to do, checked before any work starts."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from workbench.answering.planning import SUMMARY, check_strategy
from workbench.bench import lubm_queries
from workbench.bench.experiments import DEFAULT_STRATEGIES, EXPERIMENTS, PARAMETERS, PROJECT
from workbench.bench.generate import check_parameters
from workbench.errors import InputError
from workbench.logic.plurals import counted
from workbench.project.project import Project
from workbench.store.databases import locate

Texts: TypeAlias = str | Iterable[str]
Numbers: TypeAlias = float | Iterable[float]
Value: TypeAlias = float | None  # of the parameter that varies; a project has none


@dataclass(frozen=True)
class Setup:
    """It holds no password."""

    experiment: str
    subject: str  # the project's name, or LUBM∃
    values: tuple[Value, ...]  # rising
    fixed: Mapping[str, float]  # the other parameters
    dbs: tuple[str, ...]  # their short names
    strategies: tuple[str, ...]
    queries: tuple[str, ...]
    seed: int
    runs: int
    timeout: float | None
    matches: bool

    @property
    def series(self) -> list[tuple[str, str]]:
        return [(db, strategy) for db in self.dbs for strategy in self.strategies]

    def series_name(self, db: str, strategy: str) -> str:
        return f"{strategy} on {db}" if self.dbs[1:] else strategy

    def parameters(self, value: Value) -> dict[str, float]:
        every = {**self.fixed, self.experiment: value}
        return {name: number for name in PARAMETERS if (number := every.get(name)) is not None}

    def data_name(self, value: Value) -> str:
        return self.subject if value is None else _in_words(self.experiment, value)

    def __str__(self) -> str:
        fixed = (_in_words(*entry) for entry in self.fixed.items())
        seed = [f"seed {self.seed}"] if self.fixed else []
        return ", ".join(
            [self.subject, *fixed, *seed, *self.dbs, f"best of {self.runs} runs" if self.runs > 1 else "one run"]
        )


def _in_words(parameter: str, value: float) -> str:
    if parameter == "incompleteness":
        return f"{value:g}% incomplete"
    return counted(int(value), "subclass") if parameter == "subclasses" else _universities(int(value))


def _universities(count: int) -> str:
    return "1 university" if count == 1 else f"{count:,} universities"


def make_setup(
    subject: str | Project,
    given: Mapping[str, Numbers | None],
    *,
    full: bool,
    db: Texts | None,
    strategies: Texts | None,
    queries: Texts | None,
    seed: int,
    runs: int,
    timeout: float | None,
    matches: bool,
) -> tuple[Setup, dict[str, str]]:
    """Also returns each database, as it was written, by its short name."""
    values: Sequence[Value]
    fixed: Mapping[str, float]
    if isinstance(subject, Project):
        if full or any(numbers is not None for numbers in given.values()):
            raise InputError("A project has its own data. The generator's settings go with the paper's experiments.")
        if not (known := list(subject.saved_queries())):
            raise InputError("The project has no saved queries.", file=str(subject.directory), hint="Save one first.")
        experiment, name, own, values, fixed = PROJECT, subject.directory.name, subject.db, [None], {}
    elif subject in PARAMETERS:
        experiment, name, own, known = subject, "LUBM∃", "sqlite", list(lubm_queries.queries(0))
        values, fixed = _parameters(subject, given, full)
    else:
        hint = f"Choose one of {', '.join(PARAMETERS)}, or give an open project."
        raise InputError(f'There is no experiment "{subject}".', hint=hint)
    for strategy in (strategies := _distinct(_usual(subject) if strategies is None else strategies, "strategy")):
        check_strategy(strategy)
        if strategy == SUMMARY:
            raise InputError("The strategy summary can find more answers, so it is not timed against the others.")
    for query in (queries := _distinct(known if queries is None else queries, "query")):
        if query not in known:
            raise InputError(f'There is no query "{query}".', hint=f"The queries are {', '.join(known)}.")
    if runs < 1:
        raise InputError("There must be at least one run.")
    if timeout is not None and not timeout > 0:
        raise InputError("The time limit must be a positive number of seconds.")
    dbs = _named(_distinct(own if db is None else db, "database"))
    setup = Setup(experiment, name, tuple(values), fixed, tuple(dbs), strategies, queries, seed, runs, timeout, matches)
    return setup, dbs


def _usual(subject: str | Project) -> tuple[str, ...]:
    """The filter needs a stored model, which virtual mappings do not have."""
    is_virtual = isinstance(subject, Project) and not all(each.materialised for each in subject.mappings())
    return ("auto",) if is_virtual else DEFAULT_STRATEGIES


def address(db: str) -> str:
    """The same for each way of writing it, and without its password."""
    return str(locate(db))


def _named(dbs: Iterable[str]) -> dict[str, str]:
    """By kind, such as `postgresql`, unless there are two of one kind."""
    by_address = {address(db): db for db in dbs}
    kinds = {each: each.partition(":")[0] for each in by_address}
    counts = Counter(kinds.values())
    return {kinds[each] if counts[kinds[each]] == 1 else each: db for each, db in by_address.items()}


def _distinct(texts: Texts, noun: str) -> tuple[str, ...]:
    if not (found := tuple(dict.fromkeys([texts] if isinstance(texts, str) else texts))):
        raise InputError(f"Choose at least one {noun}.")
    return found


def _parameters(varied: str, given: Mapping[str, Numbers | None], full: bool) -> tuple[list[float], dict[str, float]]:
    usual = EXPERIMENTS[varied].full if full else EXPERIMENTS[varied].quick
    lists = {name: _numbers(name, usual[name] if (own := given.get(name)) is None else own) for name in PARAMETERS}
    for name, numbers in lists.items():
        if name != varied and numbers[1:]:
            raise InputError(f"This experiment varies the {varied}, so it takes one number for the {name}.")
    for end in (0, -1):
        universities, incompleteness, subclasses = (lists[name][end] for name in PARAMETERS)
        check_parameters(int(universities), incompleteness, int(subclasses))
    return lists.pop(varied), {name: numbers[0] for name, numbers in lists.items()}


def _numbers(name: str, given: Numbers) -> list[float]:
    numbers = list(given) if isinstance(given, Iterable) else [given]
    if not numbers or any(isinstance(number, str) or number != number for number in numbers):
        raise InputError(f"Give a number for the {name}, or a list of them.")
    if name != "incompleteness" and not all(float(number).is_integer() for number in numbers):
        raise InputError(f"The number of {name} must be whole.")
    return sorted({int(number) if float(number).is_integer() else number for number in numbers})
