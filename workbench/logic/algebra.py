"""Queries beyond unions of conjunctive queries: the algebra of SPARQL 1.1, with a group's parts kept in one row."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE

# No variable that a user writes has this in its name.
HIDDEN = "~"


@dataclass(frozen=True, slots=True)
class Call:
    """`function` is an operator, a keyword in upper case, or the IRI of a cast."""

    function: str
    arguments: tuple["Expression", ...]


@dataclass(frozen=True, slots=True, eq=False)
class Exists:
    pattern: "Pattern"


Expression: TypeAlias = QueryTerm | Call | Exists


@dataclass(frozen=True, slots=True)
class Triple:
    """A triple pattern that is no atom: its class or property is a variable, or it asks about the ontology."""

    subject: QueryTerm
    predicate: str | Variable
    object: QueryTerm

    @property
    def terms(self) -> tuple[QueryTerm, ...]:
        return self.subject, self.predicate, self.object


class Link(NamedTuple):
    """One property of a path. None stands for any."""

    property: str | None
    inverted: bool


@dataclass(frozen=True, slots=True)
class Reach:
    """The paths p?, p+ and p*. `step` is p as a pattern from `start` to `end`."""

    subject: QueryTerm
    object: QueryTerm
    operator: str
    step: "Pattern"
    start: Variable
    end: Variable
    links: frozenset[Link]

    @property
    def terms(self) -> tuple[QueryTerm, ...]:
        return self.subject, self.object


Condition: TypeAlias = Atom | Triple | Reach


@dataclass(frozen=True, slots=True)
class Basic:
    """A basic graph pattern."""

    conditions: tuple[Condition, ...]


@dataclass(frozen=True, slots=True)
class Group:
    """Each part acts on the solutions of those before it. The filters come last."""

    parts: tuple["Part", ...]
    filters: tuple[Expression, ...] = ()


@dataclass(frozen=True, slots=True)
class Union:
    branches: tuple["Pattern", ...]


@dataclass(frozen=True, slots=True)
class Optional:
    """Its filters see the solution that it extends."""

    pattern: "Pattern"
    filters: tuple[Expression, ...] = ()


@dataclass(frozen=True, slots=True)
class Minus:
    pattern: "Pattern"


@dataclass(frozen=True, slots=True)
class Bind:
    variable: Variable
    expression: Expression


@dataclass(frozen=True, slots=True)
class Leaf:
    """A pattern whose solutions come from elsewhere."""

    variables: tuple[Variable, ...]


@dataclass(frozen=True, slots=True)
class Values(Leaf):
    rows: tuple[tuple[Term | None, ...], ...]


@dataclass(frozen=True, slots=True)
class Aggregate:
    """With no `argument` it is COUNT(*)."""

    variable: Variable
    function: str
    argument: Expression | None
    distinct: bool = False
    separator: str = " "


@dataclass(frozen=True, slots=True)
class Aggregation:
    pattern: "Pattern"
    keys: tuple[Variable, ...]
    aggregates: tuple[Aggregate, ...]


class Order(NamedTuple):
    expression: Expression
    descending: bool = False


@dataclass(frozen=True, slots=True)
class Select:
    pattern: "Pattern"
    columns: tuple[Variable, ...]
    distinct: bool = False
    order: tuple[Order, ...] = ()
    offset: int = 0
    limit: int | None = None

    @property
    def is_sliced(self) -> bool:
        return self.offset > 0 or self.limit is not None


@dataclass(frozen=True, slots=True)
class Instances(Select):
    """Those of a class expression. Its inner variables are existential, even where all others are named."""


Pattern: TypeAlias = Basic | Reach | Group | Union | Leaf | Aggregation | Select
Part: TypeAlias = Pattern | Optional | Minus | Bind


@dataclass(frozen=True, slots=True)
class AlgebraQuery:
    """`columns` names those of `select`. With a `template` the query is a CONSTRUCT."""

    select: Select
    columns: tuple[str, ...]
    template: tuple[Triple, ...] | None = None
    base: str | None = None
    warnings: tuple[str, ...] = ()


def is_written(variable: Variable) -> bool:
    """Whether the user wrote it with a `?`."""
    return not variable.name.startswith(("_:", HIDDEN))


def is_blank(variable: Variable) -> bool:
    """Whether the user wrote it as a blank node."""
    return variable.name.startswith("_:") and HIDDEN not in variable.name


def is_barrier(part: Part) -> bool:
    """Whether what it does depends on the parts before it."""
    return isinstance(part, Optional | Minus | Bind)


def is_about_axioms(triple: Triple) -> bool:
    """If not, it is a fact with a variable for its class or property."""
    return not isinstance(triple.object if triple.predicate == TYPE else triple.predicate, Variable)


def variables_in(terms: Iterable[object]) -> tuple[Variable, ...]:
    return tuple(dict.fromkeys(term for term in terms if isinstance(term, Variable)))


def visible(part: Part) -> tuple[Variable, ...]:
    """The variables that its solutions may bind, in order of first use."""
    match part:
        case Basic():
            return variables_in(term for condition in part.conditions for term in condition.terms)
        case Reach():
            return variables_in(part.terms)
        case Group() | Union() | Optional():
            return variables_in(variable for inner in patterns_in(part) for variable in visible(inner))
        case Minus():
            return ()
        case Bind():
            return (part.variable,)
        case Leaf():
            return part.variables
        case Aggregation():
            return (*part.keys, *(aggregate.variable for aggregate in part.aggregates))
        case Select():
            return part.columns


def certain(part: Part) -> set[Variable]:
    """Variables that each of its solutions binds."""
    match part:
        case Basic() | Reach():
            return set(visible(part))
        case Group():
            return set[Variable]().union(*map(certain, part.parts))
        case Union():
            return set.intersection(*map(certain, part.branches))
        case Values():
            return {each for at, each in enumerate(part.variables) if all(row[at] is not None for row in part.rows)}
        case Select():
            return certain(part.pattern).intersection(part.columns)
    return set()


def mentioned(part: Part) -> set[Variable]:
    """The variables that it binds or reads, but for those that a subquery keeps to itself."""
    if isinstance(part, Basic | Reach | Leaf | Aggregation | Select):
        return set(visible(part))
    own = {part.variable} if isinstance(part, Bind) else set()
    return own.union(*map(mentioned, patterns_in(part)), *map(read_by, expressions_in(part)))


def read_by(expression: Expression) -> set[Variable]:
    nodes = list(subexpressions(expression))
    return set(variables_in(nodes)).union(*(mentioned(node.pattern) for node in nodes if isinstance(node, Exists)))


def subexpressions(expression: Expression) -> Iterator[Expression]:
    """Itself too. It does not look into EXISTS."""
    pending = [expression]
    while pending:
        yield (node := pending.pop())
        if isinstance(node, Call):
            pending += reversed(node.arguments)


def with_patterns(expression: Expression, change: Callable[[Pattern], Pattern]) -> Expression:
    """The expression, with the pattern of each EXISTS in it changed."""
    if isinstance(expression, Call):
        return Call(expression.function, tuple(with_patterns(inner, change) for inner in expression.arguments))
    return Exists(change(expression.pattern)) if isinstance(expression, Exists) else expression


def patterns_in(part: Part) -> tuple[Part, ...]:
    """Those directly in it, and outside its expressions."""
    match part:
        case Group():
            return part.parts
        case Union():
            return part.branches
        case Optional() | Minus() | Aggregation() | Select():
            return (part.pattern,)
        case Reach():
            return (part.step,)
        case Basic():
            return tuple(condition for condition in part.conditions if isinstance(condition, Reach))
    return ()


def expressions_in(part: Part) -> tuple[Expression, ...]:
    match part:
        case Group() | Optional():
            return part.filters
        case Bind():
            return (part.expression,)
        case Aggregation():
            return tuple(aggregate.argument for aggregate in part.aggregates if aggregate.argument is not None)
        case Select():
            return tuple(order.expression for order in part.order)
    return ()


def tests_in(part: Part) -> list[Exists]:
    return [node for root in expressions_in(part) for node in subexpressions(root) if isinstance(node, Exists)]


def walk(part: Part) -> Iterator[Part]:
    """Itself and all that is in it, at any depth."""
    pending = [part]
    while pending:
        yield (node := pending.pop())
        pending += reversed([*patterns_in(node), *(test.pattern for test in tests_in(node))])
