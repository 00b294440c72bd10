"""A query testing base: what to ask a reasoner, on which data, to learn whether it is complete for an ontology."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from workbench.answering.caveats import caveat_line
from workbench.answering.explaining.steps import AxiomText
from workbench.answering.question import Question
from workbench.answering.reading import Reading
from workbench.errors import InputError
from workbench.formats.queries.writer import rule_text, sparql_text
from workbench.logic import axioms as ax
from workbench.logic.fact_edits import Statement
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.plurals import counted
from workbench.logic.queries import ConjunctiveQuery, Query
from workbench.logic.terms import Term
from workbench.progress import Progress
from workbench.project.testbase_files import export_base
from workbench.reasoning.horn.concluding import TooLongError
from workbench.reasoning.horn.gaps import is_classified
from workbench.reasoning.normal_form import Concept, Exists
from workbench.reasoning.tbox import TBox
from workbench.reasoning.testing import acyclicity, queries, units
from workbench.reasoning.testing.unfolding import RECURSION, Patterns, Unfolding
from workbench.reasoning.testing.units import NAMESPACE, Row
from workbench.reasoning.tree_witnesses import OverBudgetError

KINDS = ("auto", "chase", "dlp")
DEPTH, MAX_ABOXES = 2, 500
NOT_ACYCLIC = "The ontology is not weakly acyclic, as this can go round for ever:"

_TITLES = {"chase": "Chase base", "dlp": "Base for DLP and OWL 2 RL", "given": "Your queries"}
_ASSERTIONS = (
    *(ax.ClassAssertion, ax.ObjectPropertyAssertion, ax.DataPropertyAssertion, ax.AnnotationAssertion),
    *(ax.NegativeObjectPropertyAssertion, ax.NegativeDataPropertyAssertion, ax.SameIndividual, ax.DifferentIndividuals),
)
_MIXED = (
    "The ontology mixes existentials with inverses, values or loops in a way that the chase here does not follow "
    "in full, so there may be queries and answers beyond these."
)
_EXISTENTIALS = "The ontology has existentials, so it is beyond DLP, and these queries do not test all that follows."


@dataclass(frozen=True)
class TestABox:
    __test__ = False  # or pytest would collect it from a script that imports it

    name: str
    facts: tuple[str, ...]
    answers: tuple[str, ...]  # the certain ones
    statements: tuple[Statement, ...] = field(repr=False)
    rows: tuple[Row, ...] = field(repr=False)


@dataclass(frozen=True)
class TestQuery:
    __test__ = False

    name: str
    rule: str
    sparql: str
    is_existential: bool  # whether it has a variable that is not selected
    aboxes: tuple[TestABox, ...]
    is_exhaustive: bool  # whether a system that is complete on these is complete on any data
    query: Query = field(repr=False)  # not public


@dataclass(frozen=True)
class CycleStep:
    """An edge of the dependency graph."""

    source: str
    target: str
    makes_individual: bool
    axioms: tuple[AxiomText, ...]

    def __str__(self) -> str:
        how = f", by {'; '.join(self.axioms)}" if self.axioms else ""
        return f"{self.source} {'needs a new' if self.makes_individual else 'is'} {self.target}{how}"


@dataclass(frozen=True)
class TestingBase:
    __test__ = False

    kind: str  # "chase", "dlp", or "given" for the user's own queries
    queries: tuple[TestQuery, ...]
    cycle: tuple[CycleStep, ...]  # empty if the ontology is weakly acyclic
    depth: int | None  # if it is bounded: the most edges in a query
    caveats: list[str]  # why a system that passes may still miss answers
    # Not public.
    tbox: TBox = field(repr=False)
    names: Names = field(repr=False)

    @property
    def title(self) -> str:
        size = f"{counted(len(self.queries), 'query')}, "
        size += counted(sum(len(query.aboxes) for query in self.queries), "ABox")
        if self.depth is not None:
            return f"Depth-bounded base, to depth {self.depth}: {size}"
        return f"{_TITLES[self.kind]}: {size}"

    def export(self, directory: str | os.PathLike[str], *, progress: Progress | None = None) -> None:
        """Write the ontology, the queries, the data and the expected answers to a new folder."""
        export_base(self, Path(directory), progress or Progress())

    def heading(self) -> list[str]:
        """Not public."""
        cycle = ["", NOT_ACYCLIC, *(f"  {step}" for step in self.cycle)] if self.cycle else []
        return [f"{self.title}.", *cycle]

    def __str__(self) -> str:
        lines = self.heading()
        width = max((len(query.name) for query in self.queries), default=0)
        lines += [""] * bool(self.queries)
        for each in self.queries:
            size = counted(len(each.aboxes), "ABox") + ", not all that there are" * (not each.is_exhaustive)
            lines.append(f"{each.name:<{width}}  {each.rule}  ({size})")
        return "\n".join(lines)


def make_base(
    whole: TBox,
    names: Names,
    given: Mapping[str, Query],
    kind: str,
    depth: int | None,
    max_aboxes: int,
    progress: Progress,
) -> TestingBase:
    if kind not in KINDS:
        raise InputError(f'There is no base "{kind}".', hint=f"Choose one of {', '.join(KINDS)}.")
    if (depth is not None and depth < 0) or max_aboxes < 1:
        raise InputError("The depth cannot be negative, and a query needs at least one ABox.")
    progress.start("Finding the queries")
    tbox = TBox(_without_data(whole.ontology))
    has_existentials = any(acyclicity.inventing(tbox))
    kind = "given" if given else kind if kind != "auto" else "chase" if has_existentials else "dlp"
    caveats = [*whole.ontology.import_caveats(), *(caveat_line(each, names) for each in tbox.form.unused)]
    caveats += [_MIXED] * (has_existentials and not is_classified(tbox)) + [_EXISTENTIALS] * (
        kind == "dlp" and has_existentials
    )
    cycle, found = [], queries.dlp_queries(tbox) if kind == "dlp" else []
    if kind == "chase":
        cycle = acyclicity.cycle(tbox)
        depth = DEPTH if cycle and depth is None else depth
        found, is_cut = queries.chase_queries(tbox, depth, progress)
        depth = depth if cycle or is_cut else None
    if kind == "chase" and depth is not None:
        caveats.insert(
            0, f"No query has a path of more than {counted(depth, 'edge')}, and a longer one may be answered wrongly."
        )
    found += [units.SAMENESS] * (not given and any(units.merging_patterns(tbox)))
    numbered = {
        f"Q{n}": Query(tuple(v.name for v in filter(None, each.head)), (each,)) for n, each in enumerate(found, 1)
    }
    tests = tuple(_Tests(tbox, names, max_aboxes, progress).of(given or numbered))
    if partial := [each.name for each in tests if not each.is_exhaustive]:
        listed = ", ".join(partial[:10]) + (f" and {len(partial) - 10:,} more" if partial[10:] else "")
        cause = f"a recursive axiom is unfolded {RECURSION} times, and a query gets at most {max_aboxes:,}"
        caveats.append(f"There are more ABoxes than these for {listed}: {cause}.")
    steps = tuple(_steps(cycle, tbox, names))
    return TestingBase(kind, tests, steps, depth if kind == "chase" else None, caveats, tbox, names)


def conjunctive(reading: Reading, question: Question, number: int) -> tuple[str, Query]:
    """A query of the user's, with a name."""
    if not isinstance(query := question.parse(reading), Query):
        raise InputError("Only a union of conjunctive queries can be given test data.", file=question.file)
    stem = Path(question.file).stem
    return f"Q{number}" + f" {stem}" * Path(question.file).is_file(), query


def _without_data(ontology: Ontology) -> Ontology:
    """With its imports merged, and with no annotation, which only slows other systems."""
    kept = (each for each in ontology.axioms if not isinstance(each, (*_ASSERTIONS, ax.Uninterpreted)))
    axioms = dict.fromkeys(replace(each, annotations=()) if each.annotations else each for each in kept)
    return Ontology(tuple(axioms), ontology.iri, prefixes=ontology.prefixes)


def show(term: Term | None, names: Names) -> str:
    if isinstance(term, str) and term.startswith(NAMESPACE):
        return term.rpartition(":")[2]
    return "unbound" if term is None else names.show(term)


def show_row(row: Row, names: Names) -> str:
    shown = ", ".join(show(term, names) for term in row)
    return f"({shown})" if len(row) != 1 else shown


class _Tests:
    def __init__(self, tbox: TBox, names: Names, max_aboxes: int, progress: Progress) -> None:
        self._tbox, self._names, self._max_aboxes, self._progress = tbox, names, max_aboxes, progress
        self._unfolding, self._values = Unfolding(tbox, progress), count(1)

    def of(self, named: Mapping[str, Query]) -> Iterator[TestQuery]:
        self._progress.start("Making the test data", len(named))
        for number, (name, query) in enumerate(named.items(), 1):
            aboxes, is_exhaustive = self._aboxes(f"Q{number}", query.branches)
            is_existential = any(set(branch.variables) - set(branch.head) for branch in query.branches)
            rule, sparql = rule_text(query, self._names), sparql_text(query)
            yield TestQuery(name, rule, sparql, is_existential, aboxes, is_exhaustive, query)
            self._progress.advance()

    def _aboxes(self, key: str, branches: Sequence[ConjunctiveQuery]) -> tuple[tuple[TestABox, ...], bool]:
        try:
            is_sameness = branches == (units.SAMENESS,)
            patterns = (
                Patterns(list(units.merging_patterns(self._tbox))) if is_sameness else self._unfolding.of(branches)
            )
        except OverBudgetError:
            return (), False
        found, is_whole = list[TestABox](), patterns.is_whole
        for pattern in patterns.rules:
            if len(found) == self._max_aboxes:
                return tuple(found), False
            name = f"{key}-{len(found) + 1}"
            try:
                if unit := units.unit_of(self._tbox, branches, pattern, name, self._values, self._progress):
                    found.append(self._abox(name, unit))
            except TooLongError:
                is_whole = False
        return tuple(found), is_whole

    def _abox(self, name: str, unit: units.Unit) -> TestABox:
        names = self._names
        facts = (
            f"{names.show(p)}({', '.join(show(t, names) for t in terms if t is not None)})" for p, *terms in unit.facts
        )
        return TestABox(name, tuple(facts), tuple(show_row(row, names) for row in unit.answers), *unit)


def _steps(cycle: Sequence[acyclicity.Dependency], tbox: TBox, names: Names) -> Iterator[CycleStep]:
    """From one class or end of a property to the next, without the helpers between them."""

    def text(node: Concept) -> str:
        if not isinstance(node, Exists):
            return names.show(node)
        role = node.role.inverse if node.role.inverse in tbox.form.helper_roles else node.role
        if role in tbox.form.helper_roles:
            plain = tbox.form.helper_roles[role].role
            return text(Exists(plain if role == node.role else plain.inverse))
        return f"{'object' if role.inverted else 'subject'} of {names.show(role.name)}"

    first = next((n for n, edge in enumerate(cycle) if acyclicity.is_visible(edge.source)), 0)
    pending: list[acyclicity.Dependency] = []
    for edge in (*cycle[first:], *cycle[:first]):
        pending.append(edge)
        is_special = any(each.is_special for each in pending)
        if acyclicity.is_visible(edge.target) and (is_special or text(pending[0].source) != text(edge.target)):
            axioms = dict.fromkeys(AxiomText.of(axiom, names) for each in pending for axiom in each.axioms)
            yield CycleStep(text(pending[0].source), text(edge.target), is_special, tuple(axioms))
            pending = []
