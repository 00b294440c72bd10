"""The leaves of a query, as statements on the sources."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

from workbench.answering.reading import Reading
from workbench.answering.rewriting_strategies import as_union, first_rule_lines, size_of
from workbench.answering.sparql.leaves import AnyFact
from workbench.answering.told_rewriting import misread_property
from workbench.answering.virtual.clauses import CannotUnfoldError, Clause
from workbench.answering.virtual.dependencies import is_within, show_dependencies
from workbench.answering.virtual.look import Look
from workbench.answering.virtual.statements import Converter, Statement
from workbench.logic.algebra import variables_in
from workbench.logic.datalog import Program
from workbench.logic.plurals import counted
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.logic.vocabulary import TYPE, is_schema_vocabulary
from workbench.reasoning.normal_form import is_listed
from workbench.reasoning.rewriting.presto import presto
from workbench.reasoning.rewriting.prexto import prexto
from workbench.reasoning.rewriting.pruning import pruned
from workbench.reasoning.tree_witnesses import OverBudgetError
from workbench.store.mapped.binding import Made
from workbench.store.mapped.forms import Form


class Rewritten(NamedTuple):
    program: Program
    dependencies: list[str]  # those that made it smaller


def rewritten_for(reading: Reading, branches: Sequence[ConjunctiveQuery], strategy: str) -> Rewritten:
    look, tbox = looked(reading), reading.model.tbox
    try:
        program = pruned(presto(branches, tbox, reading.progress), look.told.has_facts)
    except OverBudgetError:
        raise CannotUnfoldError("it can be rewritten in too many ways") from None
    if name := misread_property(branches, program, tbox, look.told.with_literals):
        raise CannotUnfoldError(f"the object property {reading.names.show(name)} has literals among its values")
    program, used = prexto(program, tbox, partial(is_within, look))
    program = program if strategy == "presto" else as_union(program, tbox, reading.progress)
    return Rewritten(program, show_dependencies(reading, used))


def looked(reading: Reading) -> Look:
    assert reading.virtual is not None
    return reading.virtual


@dataclass(frozen=True)
class Part:
    """A set of rows, of which the columns at `places` are wanted."""

    statements: Sequence[Statement]
    places: Sequence[int | None] | None = None  # None for all


@dataclass(frozen=True)
class Unfolded:
    """Its rows are those of each part in turn."""

    parts: Sequence[Part]
    is_set: bool  # whether a row that comes again is dropped
    summary: str
    lines: Sequence[str] = field(default_factory=list)

    @property
    def statements(self) -> list[Statement]:
        return [statement for part in self.parts for statement in part.statements]

    def pages(self, look: Look, convert: Converter = list, limit: int | None = None) -> Iterator[list[tuple[Any, ...]]]:
        """With a `limit`, it may stop once it has that many."""
        is_plain = len(self.parts) == 1 and self.parts[0].places is None
        can_repeat = self.is_set and not is_plain
        found = (page for part in self.parts for page in _pages(look, part, convert, None if can_repeat else limit))
        return _unique(found) if can_repeat else found


def _pages(look: Look, part: Part, convert: Converter, limit: int | None) -> Iterator[list[tuple[Any, ...]]]:
    can_repeat = bool(part.statements[1:]) or any(each.can_repeat for each in part.statements)

    found = (
        page for each in part.statements for page in look.pages(each, convert, limit=None if can_repeat else limit)
    )
    (unbound,) = convert([None])
    for page in _unique(found) if can_repeat else found:
        places = part.places
        yield page if places is None else [tuple([unbound if at is None else row[at] for at in places]) for row in page]


def _unique(found: Iterable[list[tuple[Any, ...]]]) -> Iterator[list[tuple[Any, ...]]]:
    seen: set[tuple[Any, ...]] = set()
    for page in found:
        new = [row for row in dict.fromkeys(page) if row not in seen]
        seen.update(new)
        yield new


Narrowing = Callable[[Sequence[QueryTerm | None], Clause], Clause | None]


def conjunctive(
    reading: Reading,
    branches: Sequence[ConjunctiveQuery],
    strategy: str,
    *,
    ground: bool,
    is_set: bool,
    narrow: Narrowing = lambda _, clause: clause,
) -> Unfolded:
    """With `ground`, each branch selects all its variables, so that none is on a witness and each match counts."""
    look, parts, lines, rules = looked(reading), [], list[str](), 0
    for group in [[branch] for branch in branches] if ground else [branches]:
        head, places = group[0].head if group else (), None
        if ground and head != (variables := group[0].variables):
            places, group = (
                [variables.index(each) if each else None for each in head],
                [replace(group[0], head=variables)],
            )
        found = rewritten_for(reading, group, strategy)
        clauses = (narrow(group[0].head, each) for each in look.unfolder().program(found.program))
        parts.append(Part(look.statements([each for each in clauses if each is not None]), places))
        rules += found.program.size
        lines += [f"  {line}" for line in first_rule_lines(found.program, reading.model.tbox, reading.names)]
        lines += [f"  ABox dependency: {each}" for each in found.dependencies]
    joins = counted(sum(statement.joins for part in parts for statement in part.statements), "join")
    return Unfolded(parts, is_set, f"{size_of(rules, strategy)}, unfolded to {joins} on the source", lines)


def any_fact(reading: Reading, leaf: AnyFact, strategy: str, ground: bool) -> Unfolded:
    """Metagrounding: a statement for each class or property that can have facts."""
    look, triple, parts = looked(reading), leaf.triple, []
    for atom, values in _groundings(reading, triple.subject, triple.predicate, triple.object):
        own = [term for term in dict.fromkeys(atom.terms) if isinstance(term, Variable)]
        if any(variable in leaf.variables and variable not in leaf.named for variable in own):
            raise CannotUnfoldError("it joins on witnesses with a variable for a class or a property")
        head = tuple(variable for variable in own if ground or variable in leaf.variables)
        program = rewritten_for(reading, [ConjunctiveQuery(head, (atom,))], strategy).program
        filled = tuple(Made(Form.of(name)) for name in values.values())
        clauses = [each._replace(head=each.head + filled) for each in look.unfolder().program(program)]
        parts.append(Part(look.statements(clauses), [[*head, *values].index(each) for each in leaf.variables]))
    parts = [part for part in parts if part.statements]
    may_repeat = not ground and not set(variables_in(triple.terms)).issubset(leaf.variables)
    return Unfolded(parts, may_repeat, f"{counted(len(parts), 'predicate')} in turn")


def _groundings(
    reading: Reading, subject: QueryTerm, predicate: str | Variable, object_: QueryTerm
) -> Iterator[tuple[Atom, dict[Variable, str]]]:
    told, names = looked(reading).told, reading.names
    for name in sorted(filter(is_listed, told.fed)):
        reading.progress.check()
        is_stated = [(name, arity) in told.predicates and is_schema_vocabulary(name) for arity in (1, 2)]
        wanted: list[list[tuple[QueryTerm, str]]] = []
        wanted += [[(predicate, TYPE), (object_, name)]] * (name in names.classes or is_stated[0])
        wanted += [[(predicate, name)]] * (name in names.properties or is_stated[1] or name == TYPE)
        for pairs in wanted:
            values = {term: value for term, value in pairs if isinstance(term, Variable)}
            filled: dict[QueryTerm, QueryTerm] = dict(values.items())
            if all(filled.get(term, term) == value for term, value in pairs):
                terms = (subject,) if pairs[1:] else (subject, object_)
                yield Atom(name, tuple(filled.get(term, term) for term in terms)), values
