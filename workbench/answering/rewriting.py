"""A query's rewriting, for people to read."""

from contextlib import suppress
from dataclasses import dataclass

from workbench.answering.caveats import caveat_line, query_caveats
from workbench.answering.horn_caveats import horn_axioms
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.rewriting_strategies import REWRITINGS, rewritten, rule_lines, size_of
from workbench.answering.virtual.clauses import CannotUnfoldError
from workbench.answering.virtual.leaves import rewritten_for
from workbench.errors import InputError
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.datalog import Program
from workbench.logic.queries import Query

_HORN = "a rewriting has no Horn rule, and relies on the facts that the rule concludes"
_MERGED = "A rewriting merges no individuals, and relies on each fact being there under all their names."


@dataclass(frozen=True)
class Rewriting:
    rules: list[str]
    summary: str  # such as "4 conjunctive queries"
    caveats: list[str]
    warnings: list[str]
    dependencies: list[str]  # of the virtual mappings, by which it is smaller

    @property
    def size(self) -> int:
        return len(self.rules)

    def __str__(self) -> str:
        return "\n".join([*self.rules, *(f"# ABox dependency: {each}" for each in self.dependencies)])


def rewrite(reading: Reading, question: Question, strategy: str, raw: bool) -> Rewriting:
    if isinstance(query := question.parse(reading), AlgebraQuery):
        hint = f"`winnow query --strategy {strategy} --plan` shows the rewriting of each of its patterns."
        raise InputError("Only a union of conjunctive queries has a rewriting.", file=question.file, hint=hint)
    reading.progress.start("Rewriting")
    # The mappings' dependencies go into what would run. The raw form is the published algorithm's.
    if reading.virtual and strategy in REWRITINGS and not raw:
        with suppress(CannotUnfoldError):
            return _shown(reading, query, strategy, *rewritten_for(reading, query.branches, strategy))
    return _shown(
        reading, query, strategy, rewritten(query.branches, reading.model.tbox, strategy, reading.progress, raw=raw), []
    )


def _shown(reading: Reading, query: Query, strategy: str, program: Program, dependencies: list[str]) -> Rewriting:
    tbox, names = reading.model.tbox, reading.names
    rules, caveats = list(rule_lines(program, tbox, names)), query_caveats(reading, query.predicates)
    caveats += [caveat_line(each, names) for each in horn_axioms(tbox, _HORN, query.predicates)]
    caveats += [_MERGED] * bool(reading.model.first_names)
    return Rewriting(rules, size_of(program.size, strategy), caveats, [*query.warnings], dependencies)
