"""A query's rewriting, for people to read."""

from dataclasses import dataclass

from workbench.answering.caveats import query_caveats
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.answering.rewriting_strategies import rewritten, rule_lines, size_of
from workbench.errors import InputError
from workbench.logic.algebra import AlgebraQuery


@dataclass(frozen=True)
class Rewriting:
    rules: list[str]
    summary: str  # such as "4 conjunctive queries"
    caveats: list[str]
    warnings: list[str]

    @property
    def size(self) -> int:
        return len(self.rules)

    def __str__(self) -> str:
        return "\n".join(self.rules)


def rewrite(reading: Reading, question: Question, strategy: str, raw: bool) -> Rewriting:
    if isinstance(query := question.parse(reading), AlgebraQuery):
        hint = f"`winnow query --strategy {strategy} --plan` shows the rewriting of each of its patterns."
        raise InputError("Only a union of conjunctive queries has a rewriting.", file=question.file, hint=hint)
    reading.progress.start("Rewriting")
    program = rewritten(query.branches, reading.model.tbox, strategy, reading.progress, raw=raw)
    rules = list(rule_lines(program, reading.model.tbox, reading.names))
    return Rewriting(rules, size_of(program, strategy), query_caveats(reading, query.predicates), [*query.warnings])
