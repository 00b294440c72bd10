"""The small ABoxes that test a query, each with its certain answers."""

from collections.abc import Iterator, Sequence
from itertools import count, product
from string import ascii_lowercase
from typing import NamedTuple, TypeAlias, cast

from workbench.logic.datalog import Rule
from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable, variables_of
from workbench.logic.terms import Literal, Term
from workbench.logic.unification import substituted
from workbench.logic.vocabulary import SAME_AS, THING
from workbench.progress import Progress
from workbench.reasoning.chase import Binding, Chase, Finding, claim_of
from workbench.reasoning.horn.concluding import chase_of
from workbench.reasoning.normal_form import Functionality, Role, is_helper
from workbench.reasoning.tbox import TBox
from workbench.reasoning.testing.queries import X, Y
from workbench.reasoning.testing.values import value_for
from workbench.reasoning.violations import violations
from workbench.reasoning.witnesses import edge_atom

NAMESPACE = "urn:winnow:test:"

Row: TypeAlias = tuple[Term | None, ...]


class Unit(NamedTuple):
    facts: tuple[Statement, ...]
    answers: tuple[Row, ...]


def unit_of(
    tbox: TBox,
    branches: Sequence[ConjunctiveQuery],
    pattern: Rule,
    name: str,
    values: Iterator[int],
    progress: Progress,
) -> Unit | None:
    """Each variable becomes a term of its own, which no other unit has. None if no such data is consistent."""
    terms: dict[Variable, QueryTerm] = {}
    for atom in pattern.body:
        if (
            not atom.is_class
            and atom.predicate in tbox.form.data_properties
            and isinstance(end := atom.terms[1], Variable)
        ):
            if (value := value_for(tbox, atom.predicate, next(values))) is None:
                return None
            terms.setdefault(end, value)
    letters = ("".join(word) for size in count(1) for word in product(ascii_lowercase, repeat=size))
    for variable in dict.fromkeys(
        [*(each for each in pattern.head if isinstance(each, Variable)), *variables_of(pattern.body)]
    ):
        if variable not in terms:
            terms[variable] = f"{NAMESPACE}{name}:{next(letters)}"
    atoms = [substituted(atom, terms) for atom in pattern.body]
    if any(isinstance(atom.terms[0], Literal) for atom in atoms):
        return None
    facts = tuple(cast(Statement, (atom.predicate, *atom.terms, None)[:3]) for atom in atoms)
    chase = chase_as_owl(tbox, facts, progress)
    if next(violations(chase, chase.terms, unique_names=False), None):
        return None
    return Unit(facts, rows) if (rows := tuple(sorted(matches(chase, branches), key=repr))) else None


def chase_as_owl(tbox: TBox, facts: Sequence[Statement], progress: Progress) -> Chase:
    """Other systems know no unique names."""
    return chase_of(tbox, facts, progress, unique_names=False)


def matches(chase: Chase, branches: Sequence[ConjunctiveQuery]) -> dict[Row, Finding]:
    """The certain answers, each with one match."""
    found: dict[Row, Finding] = {}
    for branch in branches:
        first = next(filter(None, branch.head), None)
        starts: list[Binding] = [{first: element} for element in chase.named] if first else [{}]
        for binding in (each for start in starts for each in chase.matches(branch.atoms, start)):
            row = tuple(None if variable is None else binding[variable].name for variable in branch.head)
            if all(term is not None or variable is None for variable, term in zip(branch.head, row, strict=True)):
                found.setdefault(row, Finding(tuple(claim_of(atom, binding) for atom in branch.atoms), binding=binding))
    return found


SAMENESS = ConjunctiveQuery((X, Y), (Atom(SAME_AS, (X, Y)),))


def merging_patterns(tbox: TBox) -> Iterator[Rule]:
    """For each functional property and each key of OWL's, two individuals that it makes one."""
    shared = Variable("z")
    for each in tbox.form.constraints:
        if isinstance(each, Functionality):
            if not tbox.generation.leads_to_value(each.role):
                yield Rule((X, Y), tuple(edge_atom(each.role, shared, end) for end in (X, Y)))
        elif each.named_only and isinstance(each.keyed, str) and not is_helper(each.keyed):
            roles = [step for (step,) in each.paths if isinstance(step, Role)]
            edges = [edge_atom(role, end, Variable(f"z{n}")) for n, role in enumerate(roles) for end in (X, Y)]
            members = [Atom(each.keyed, (end,)) for end in (X, Y) if each.keyed != THING or not roles]
            yield Rule((X, Y), (*members, *edges))
