"""Runs a benchmark: each data set, in each database, each query under each strategy."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import replace
from typing import Any

from workbench.answering.consistency.conflicts import must_be_consistent
from workbench.bench.experiments import DEFAULT_RUNS, DEFAULT_TIMEOUT
from workbench.bench.loading import (
    Fill,
    Loaded,
    generated_files,
    must_be_copyable,
    must_be_like,
    peak_bytes,
    sizes,
    temporary,
)
from workbench.bench.records import DataSet, Records
from workbench.bench.results import Benchmark
from workbench.bench.setups import Numbers, Setup, Texts, Value, address, make_setup
from workbench.bench.timing import Stopwatch
from workbench.errors import UnfinishedError
from workbench.progress import Progress
from workbench.project.project import Project


def benchmark(
    subject: str | Project,
    *,
    universities: Numbers | None = None,
    incompleteness: Numbers | None = None,
    subclasses: Numbers | None = None,
    full: bool = False,
    seed: int = 0,
    db: Texts | None = None,
    strategies: Texts | None = None,
    queries: Texts | None = None,
    runs: int = DEFAULT_RUNS,
    timeout: float | None = DEFAULT_TIMEOUT,
    matches: bool = True,
    progress: Progress | None = None,
    watch: Callable[[Benchmark], object] | None = None,
) -> Benchmark:
    """Time the experiment "universities", "incompleteness" or "subclasses", or the saved queries of a `Project`.

    The parameter that an experiment is named after takes a list. `watch` gets the results so far, whenever they grow.
    """
    given = {"universities": universities, "incompleteness": incompleteness, "subclasses": subclasses}
    setup, dbs = make_setup(
        subject,
        given,
        full=full,
        db=db,
        strategies=strategies,
        queries=queries,
        seed=seed,
        runs=runs,
        timeout=timeout,
        matches=matches,
    )
    return _Run(setup, dbs, subject if isinstance(subject, Project) else None, progress or Progress(), watch).all()


class _Run:
    def __init__(
        self,
        setup: Setup,
        dbs: Mapping[str, str],
        own: Project | None,
        progress: Progress,
        watch: Callable[[Benchmark], object] | None,
    ) -> None:
        self._setup, self._dbs, self._own, self._progress, self._watch = setup, dbs, own, progress, watch
        self._records = Records(setup)
        self._protected = tuple(own._never_exported_to()) if own else ()
        # Read once, so that saving a query meanwhile cannot make two databases disagree.
        files = own.saved_queries() if own else {}
        self._questions = {name: own.question(files[name], ground=False) for name in setup.queries} if own else {}
        self._generation = self._own_generation()

    def all(self) -> Benchmark:
        if self._own and any(address(db) != self._own.db for db in self._dbs.values()):
            must_be_copyable(self._own, self._progress)
        self._record()
        for value in self._setup.values:
            with self._files(value) as fill:
                for db in self._dbs:
                    self._data_set(value, db, fill)
        return Benchmark(self._records, self._protected)

    @contextmanager
    def _files(self, value: Value) -> Iterator[Fill]:
        if (own := self._own) is None:
            with generated_files(self._setup, value, self._progress) as fill:
                yield fill
        else:
            yield lambda folder: own.copy_files(folder, self._progress)

    def _data_set(self, value: Value, db: str, fill: Fill) -> None:
        earlier, count = self._records.data_sets, len(self._setup.values) * len(self._dbs)
        name = f"{self._setup.data_name(value)}, {db}" + f" ({len(earlier) + 1} of {count})" * (count > 1)
        own = self._own if self._own and address(self._dbs[db]) == self._own.db else None
        with ExitStack() as stack:
            try:
                loaded = stack.enter_context(
                    nullcontext(Loaded(own)) if own else temporary(fill, self._dbs[db], name, self._progress)
                )
                if self._own and not own:
                    must_be_like(loaded.project, self._own, self._progress)
                    loaded.project.unique_names = self._own.unique_names
                size = sizes(loaded.project, self._progress)
            except UnfinishedError as error:
                self._progress.check()
                self._record(data_sets=(*earlier, DataSet(value, db, problem=str(error))))
                return
            data_set = DataSet(value, db, size, loaded.load_seconds, loaded.completion_seconds, peak_bytes())
            self._record(data_sets=(*earlier, data_set))
            self._queries(Stopwatch(self._setup, value, db, loaded.project, self._progress), name)
            self._record(data_sets=(*earlier, replace(data_set, peak_bytes=peak_bytes())))

    def _queries(self, stopwatch: Stopwatch, name: str) -> None:
        queries, project = self._setup.queries, stopwatch.project
        files = project.saved_queries()
        questions = self._questions or {query: project.question(files[query], ground=False) for query in queries}
        for done, (query, question) in enumerate(questions.items()):
            self._show(f"{name}: Timing {query}", done)
            timings = stopwatch.time(query, question)
            if self._own_generation() != self._generation:
                raise UnfinishedError("The project has changed during the benchmark. Run it again.")
            self._record(timings=(*self._records.timings, *timings))
        # The matches are those of the model, so one database will do.
        if self._setup.matches and all(count.value != stopwatch.value for count in self._records.matches):
            for done, (query, question) in enumerate(questions.items()):
                self._show(f"{name}: Counting the matches of {query}", done)
                self._record(matches=(*self._records.matches, stopwatch.count_matches(query, question)))

    def _own_generation(self) -> str | None:
        if self._own is None:
            return None
        with self._own.reading(self._progress) as reading:
            must_be_consistent(reading)
            return reading.state.basis

    def _show(self, stage: str, done: int) -> None:
        self._progress.start(stage, len(self._setup.queries))
        self._progress.advance(done)

    def _record(self, **changes: Any) -> None:
        self._records = replace(self._records, **changes)
        if self._watch:
            self._watch(Benchmark(self._records, self._protected))
