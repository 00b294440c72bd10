"""Answering, within one reading transaction."""

from array import array
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import chain
from time import perf_counter

from sqlalchemy import Connection

from workbench.answering.caveats import axiom_caveats
from workbench.answering.conflicts import find_conflicts
from workbench.answering.matches import Matches, Tally, column_names
from workbench.answering.plan import Join
from workbench.answering.planning import make_plan
from workbench.answering.report import Report, Status, make_report, misplaced_values, size_of, unknown_predicates
from workbench.answering.result import Decoder, Result
from workbench.answering.sql import SqlBuilder
from workbench.answering.wording import Wording
from workbench.errors import InconsistentError, UnfinishedError
from workbench.formats.queries import parse_query
from workbench.logic.names import Names
from workbench.logic.queries import Query, Variable, variables_of
from workbench.progress import Progress
from workbench.reasoning.filter import Filter
from workbench.store.databases import Database
from workbench.store.model import CanonicalModel
from workbench.store.told import ONTOLOGY_SOURCE, sources

# A result is held in memory, at 8 bytes a cell; a kept match takes about 200.
MAX_RESULT_CELLS = 250_000_000
MAX_KEPT_MATCHES = 10_000_000


@dataclass(frozen=True)
class State:
    """What is true of the store from one completion to the next."""

    generation: str
    model: CanonicalModel
    ontology_names: Names
    names: Names  # the ontology's and the data's
    consistent: bool
    caveats: list[str]


@dataclass(frozen=True)
class Question:
    text: str
    file: str  # for error messages
    ground: bool
    unique_names: bool


@dataclass(frozen=True)
class Reading:
    database: Database
    connection: Connection
    state: State
    decode: Decoder
    progress: Progress

    def answer(self, question: Question, strategy: str) -> Result:
        timings: dict[str, float] = {}
        with _timed(timings, "parse"):
            query = self._parse(question)
        with _timed(timings, "plan"):
            caveats = self._caveats(query, question)
            builder, sql, picked, reason = self._compile(query, question, strategy)
        with _timed(timings, "execute"):
            self.progress.start("Running the query")
            ids = array("q")
            for rows in self._fetch(sql):
                ids.extend(chain.from_iterable(rows))
                if len(ids) > MAX_RESULT_CELLS:
                    raise UnfinishedError(f"The result has more than {MAX_RESULT_CELLS:,} cells. Narrow the query.")
        script = builder.script(sql)
        return Result(query.columns, caveats, list(query.warnings), picked, reason, script, timings, ids, self.decode)

    def sql(self, question: Question, strategy: str) -> str:
        builder, sql, _, _ = self._compile(self._parse(question), question, strategy)
        return builder.script(sql)

    def matches(self, question: Question, sample: int | None) -> Matches:
        query, model = self._parse(question), self.state.model
        builder, tally, statements = SqlBuilder(self.database, self.connection, model), Tally(sample), []
        self.progress.start("Judging the matches")
        for branch in query.branches:
            filter_ = Filter(branch.atoms, [variable for variable in branch.head if variable], model.anonymous)
            join = Join(filter_.terms, branch.atoms, frozenset(branch.variables if question.ground else ()))
            if builder.can_match(join):
                # Verdicts come from finished rows: a database may call a function for rows that it then drops.
                statements.append(builder.text(builder.select(join, as_set=False)))
                for rows in self._fetch(statements[-1]):
                    tally.add(filter_, rows, len(filter_.terms))
                    if len(tally.kept) > MAX_KEPT_MATCHES:
                        raise UnfinishedError(f"There are more than {MAX_KEPT_MATCHES:,} matches. Narrow the query.")
        heads = [variable for branch in query.branches for variable in branch.head if variable]
        columns: list[Variable] = [*heads, *variables_of(atom for branch in query.branches for atom in branch.atoms)]
        columns = list(dict.fromkeys(columns))
        return Matches(
            variables=column_names(columns),
            genuine=tally.counts[None],
            causes={f"{cause[0]} on {cause[1]}": count for cause, count in tally.counts.most_common() if cause},
            caveats=self._caveats(query, question),
            warnings=list(query.warnings),
            sql="\n".join(map(builder.script, statements)),
            _columns=tuple(columns),
            _kept=tally.kept,
            _decode=self.decode,
            _wording=Wording(model.anonymous.witnesses, model.tbox.form, self.state.names),
        )

    def report(self) -> Report:
        self.progress.start("Checking consistency")
        return make_report(
            self.connection, self.state.model, self.state.names, self.state.caveats, self.data_warnings()
        )

    def status(self) -> Status:
        state = self.state
        told = {source.name: source.facts for source in sources(self.connection) if source.name != ONTOLOGY_SOURCE}
        fully_checked = not state.caveats and not state.model.tbox.form.unused
        return Status(size_of(state.model), state.consistent, fully_checked, told, state.names)

    def data_warnings(self) -> list[str]:
        model, names = self.state.model, self.state.ontology_names
        return [*unknown_predicates(model, names), *misplaced_values(self.connection, model, names)]

    def has(self, iri: str) -> bool:
        return self.state.model.mentions(self.connection, iri)

    def like(self, iri: str) -> Iterable[str]:
        return self.state.model.individuals_like(self.connection, iri)

    def _parse(self, question: Question) -> Query:
        query = parse_query(question.text, self.state.names, self, question.file)
        if not self.state.consistent:
            (conflict,) = find_conflicts(self.connection, self.state.model, self.state.names, limit=1)
            raise InconsistentError(
                f"The data is inconsistent, so every tuple would be an answer. One conflict:\n{conflict}\n"
                "Check the project to see them all."
            )
        return query

    def _compile(self, query: Query, question: Question, strategy: str) -> tuple[SqlBuilder, str, str, str]:
        plan = make_plan(query, self.state.model, strategy, question.ground)
        builder = SqlBuilder(self.database, self.connection, self.state.model)
        return builder, builder.text(builder.statement(plan, len(query.columns))), plan.strategy, plan.reason

    def _caveats(self, query: Query, question: Question) -> list[str]:
        unused = self.state.model.tbox.relevance.to(query.predicates, question.unique_names)
        return self.state.caveats + axiom_caveats(unused, self.state.names)

    def _fetch(self, sql: str) -> Iterator[list[tuple[int, ...]]]:
        with closing(self.database.fetch(self.connection, sql)) as pages:
            for rows in pages:
                self.progress.advance(len(rows))
                yield rows


@contextmanager
def _timed(timings: dict[str, float], phase: str) -> Iterator[None]:
    start = perf_counter()
    yield
    timings[phase] = perf_counter() - start
