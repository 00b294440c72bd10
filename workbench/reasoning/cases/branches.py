"""A pattern of joins, unions and filters, multiplied out."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from workbench.logic import algebra, askable
from workbench.logic.algebra import Basic, Bind, Expression, Group, Part, Reach, Select, Triple, certain, read_by
from workbench.logic.queries import Atom, Variable, grouped
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE

MAX_BRANCHES = 1_000


class TooLargeError(Exception):
    """Reasoning by cases has reached one of its limits."""


class Branch(NamedTuple):
    """`head` has the variable that gives each column, or None. `others` are joined, and not looked into."""

    head: tuple[Variable | None, ...] = ()
    conditions: tuple[Atom | Triple, ...] = ()
    others: tuple[Part, ...] = ()
    filters: tuple[Expression, ...] = ()

    @property
    def pattern(self) -> Group:
        return Group((*([Basic(self.conditions)] if self.conditions else []), *self.others), self.filters)

    @property
    def variables(self) -> tuple[Variable, ...]:
        return algebra.visible(self.pattern)

    def components(self) -> list["Branch"]:
        """Its parts that share no variable, so that their solutions need not be multiplied."""
        pieces = [Branch(conditions=(each,)) for each in self.conditions]
        pieces += [*(Branch(others=(each,)) for each in self.others), *(Branch(filters=(f,)) for f in self.filters)]
        groups = grouped(pieces, lambda piece: algebra.mentioned(piece.pattern))
        return [reduce(Branch.joined, group) for group in groups]

    def joined(self, other: "Branch") -> "Branch":
        return Branch((), self.conditions + other.conditions, self.others + other.others, self.filters + other.filters)

    def values(self, row: Sequence[Term | None]) -> dict[Variable, Term] | None:
        """What its answer variables must be to give the row. None if it gives no row of that form."""
        values = {
            variable: term for variable, term in zip(self.head, row, strict=True) if variable and term is not None
        }
        fits = all(
            (values.get(each, each) if each else None) == term for each, term in zip(self.head, row, strict=True)
        )
        return values if fits else None


def branches_of(pattern: Part, columns: Sequence[Variable | None]) -> list[Branch]:
    """It sees through the projections and renamings that a union of rules is made of."""
    if isinstance(pattern, algebra.Union):
        return _limited([branch for each in pattern.branches for branch in branches_of(each, columns)])
    if type(pattern) is Select and not pattern.is_sliced:
        return branches_of(pattern.pattern, [each if each in pattern.columns else None for each in columns])
    if isinstance(pattern, Group) and (renamed := _renamings(pattern)):
        rest = Group(pattern.parts[: -len(renamed)], pattern.filters)
        return branches_of(rest, [each and renamed.get(each, each) for each in columns])
    if isinstance(pattern, Group) and len(pattern.parts) == 1 and not pattern.filters and _is_join(pattern):
        return branches_of(pattern.parts[0], columns)
    found = []
    for branch in _multiplied(pattern):
        bound = set(branch.variables)
        found.append(branch._replace(head=tuple(each if each in bound else None for each in columns)))
    return found


def _is_join(group: Group) -> bool:
    return not any(map(algebra.is_barrier, group.parts))


def is_tbox_atom(condition: object) -> bool:
    """Whether it is one whose truth may differ from model to model."""
    return isinstance(condition, Triple) and condition.predicate in askable.ENTAILED


def is_abox_atom(condition: Atom | Triple) -> bool:
    return isinstance(condition, Atom) or not algebra.is_about_axioms(condition)


def metavariables(conditions: Sequence[object]) -> dict[Variable, str]:
    """Those that stand for a class or a property, each with the class of all such: owl:Class or rdf:Property."""
    found = (place for each in conditions if isinstance(each, Triple) for place in _places(each))
    return {term: kind for term, kind in found if isinstance(term, Variable)}


def conditions_in(part: Part) -> list[algebra.Condition]:
    return [each for inner in algebra.walk(part) if isinstance(inner, Basic) for each in inner.conditions]


def _places(triple: Triple) -> Iterator[tuple[object, str]]:
    yield triple.predicate, askable.PROPERTY
    if triple.predicate == TYPE:
        yield triple.object, askable.CLASS
    elif isinstance(triple.predicate, str) and triple.predicate in askable.ENTAILED:
        yield from zip((triple.subject, triple.object), askable.ENTAILED[triple.predicate], strict=True)


def _renamings(group: Group) -> dict[Variable, Variable]:
    """What the BINDs at its end give a second name to, unless one of those names is read."""
    renamed: dict[Variable, Variable] = {}
    for part in reversed(group.parts):
        if not (isinstance(part, Bind) and isinstance(part.expression, Variable)):
            break
        renamed[part.variable] = part.expression
    read = set(renamed.values()).union(*map(read_by, group.filters))
    return renamed if read.isdisjoint(renamed) else {}


def _multiplied(part: Part) -> list[Branch]:
    if isinstance(part, Basic):
        paths = tuple(each for each in part.conditions if isinstance(each, Reach))
        conditions = tuple(each for each in part.conditions if not isinstance(each, Reach))
        return [Branch((), conditions, (Basic(paths),) if paths else ())]
    if isinstance(part, algebra.Union):
        return _limited([branch for each in part.branches for branch in _multiplied(each)])
    # A filter that reads a variable which may be unbound here would mean something else in a larger join.
    if not (isinstance(part, Group) and _is_join(part) and all(read_by(f) <= certain(part) for f in part.filters)):
        return [Branch(others=(part,))]
    found = [Branch(filters=part.filters)]
    for more in map(_multiplied, part.parts):
        if len(found) * len(more) > MAX_BRANCHES:
            raise TooLargeError
        found = [one.joined(other) for one in found for other in more]
    return found


def _limited(branches: list[Branch]) -> list[Branch]:
    if len(branches) > MAX_BRANCHES:
        raise TooLargeError
    return branches
