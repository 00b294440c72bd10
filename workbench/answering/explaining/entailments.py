"""Why a fact, an inclusion or an unsatisfiable class follows."""

from collections.abc import Sequence
from dataclasses import replace

from workbench.answering.caveats import caveat_line, query_caveats
from workbench.answering.explaining.instances import Instance
from workbench.answering.explaining.steps import AxiomText
from workbench.answering.explaining.why import Explanation, explained, justified, why_same
from workbench.answering.reading import Reading
from workbench.answering.stored_fact import show_fact
from workbench.answering.virtual.support import for_why
from workbench.errors import InputError
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.fact_edits import Statement, asserted_fact
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, Variable
from workbench.logic.terms import BlankNode, Term
from workbench.logic.vocabulary import NOTHING, SAME_AS
from workbench.reasoning.chase import Chase, Finding
from workbench.reasoning.horn.concluding import chase_of
from workbench.reasoning.horn.gaps import find_gaps
from workbench.reasoning.inclusions import role_of
from workbench.reasoning.unused import UnusedAxiom
from workbench.reasoning.violations import violations
from workbench.reasoning.witnesses import AnonymousPart, edge_atom

_X, _Y = Variable("x"), Variable("y")
_BETWEEN = Variable("x_1")
_SUPPOSED = {_X: BlankNode("x"), _Y: BlankNode("y")}
_EXPLICABLE = "Ask about a fact, or an inclusion between classes or properties, such as A SubClassOf r some B."


def why_fact(reading: Reading, fact: Statement, limit: int) -> Explanation:
    text = show_fact(fact, reading.names)
    if fact[0] == SAME_AS and fact[2] is not None:
        return _why_same(reading, fact[1], fact[2], limit)
    values = {variable: term for variable, term in zip((_X, _Y), fact[1:], strict=True) if term is not None}
    instance = Instance((Atom(fact[0], tuple(values)),), values)
    if reading.virtual:
        reading, is_whole = for_why(reading, Query((), (ConjunctiveQuery((), instance.filled),)), (), False, limit)
        part = why_fact(reading, fact, limit)
        return replace(part, all_listed=part.all_listed and is_whole)
    wanted = [[Instance(instance.filled, {})]]
    if (found := explained(reading, lambda _: wanted, text, limit, [])) is None:
        return _not(reading, text, [fact[0]])
    doubtful = {each.statement for conflict in found.conflicts for each in conflict.facts}
    is_sure = doubtful.isdisjoint(each.statement for each in found.justifications[0].facts)
    return replace(found, statement=f"{text} follows{'' if is_sure else ', but only from facts that are in conflict'}.")


def _why_same(reading: Reading, one: Term, other: Term, limit: int) -> Explanation:
    if found := why_same(reading.with_facts(()), one, other, limit):
        return found
    text = f"That {reading.names.show(one)} is the same as {reading.names.show(other)}"
    return (
        Explanation(f"{text} is true of any name.", True, [], True) if one == other else _not(reading, text, [NOTHING])
    )


def why_axiom(reading: Reading, axiom: ax.Axiom, limit: int) -> Explanation:
    """It supposes something of the left side, and finds it in the right, or finds that there can be no such thing."""
    if fact := asserted_fact(axiom):
        return why_fact(reading, fact, limit)
    match axiom:
        case ax.SameIndividual((first, second)):
            return _why_same(reading, first, second, limit)
        case ax.SubClassOf(sub, sup):
            premises, atoms = _atoms(sub, _X), _atoms(sup, _X)
            values = {_X: _SUPPOSED[_X]}
        case ax.SubObjectPropertyOf(owl.ObjectPropertyChain(steps), sup):
            ends = [_X, *(Variable(f"x_{n}") for n in range(1, len(steps))), _Y]
            premises = list(map(edge_atom, map(role_of, steps), ends, ends[1:]))
            atoms, values = [edge_atom(role_of(sup), _X, _Y)], _SUPPOSED
        case ax.TransitiveObjectProperty(role):
            premises = [edge_atom(role_of(role), *ends) for ends in ((_X, _BETWEEN), (_BETWEEN, _Y))]
            atoms, values = [edge_atom(role_of(role), _X, _Y)], _SUPPOSED
        case ax.SubObjectPropertyOf(sub, sup) | ax.SubDataPropertyOf(sub, sup) if not isinstance(
            sub, owl.ObjectPropertyChain
        ):
            premises, atoms, values = [edge_atom(role_of(sub), _X, _Y)], [edge_atom(role_of(sup), _X, _Y)], _SUPPOSED
        case ax.DisjointClasses((one, other)):
            premises, atoms = _atoms(owl.ObjectIntersectionOf((one, other)), _X), [Atom(NOTHING, (_X,))]
            values = {_X: _SUPPOSED[_X]}
        case _:
            raise InputError("This kind of axiom is not explained.", hint=_EXPLICABLE)
    supposed: list[Statement] = []
    for atom in premises:
        subject, *rest = (
            BlankNode(str(term).lstrip("?")) if isinstance(term, Variable) else term for term in atom.terms
        )
        assert isinstance(subject, str | BlankNode)
        supposed.append((atom.predicate, subject, rest[0] if rest else None))
    instance, text = Instance(tuple(atoms), values), AxiomText.of(axiom, reading.names)

    def goal(chase: Chase) -> Finding | None:
        found = instance.match(chase)
        terms = [element.root for element in chase.named if element.root is not None]
        return found._replace(binding=None) if found else next(violations(chase, terms, unique_names=False), None)

    found = justified(reading, goal, text, limit, {}, supposed=supposed)
    predicates = [atom.predicate for atom in atoms]
    if not found.holds:
        return _not(
            reading, text, predicates, [caveat_line(each, reading.names) for each in _gaps(reading, supposed, atoms)]
        )
    is_empty = NOTHING not in predicates and any(reading.model.tbox.is_unsatisfiable(each[0]) for each in supposed)
    return replace(found, statement=f"{text} follows{', as the left side can have no instance' * is_empty}.")


def _gaps(reading: Reading, supposed: list[Statement], atoms: list[Atom]) -> list[UnusedAxiom]:
    """The supposed individuals have witnesses of their own."""
    if not (tbox := reading.model.tbox).form.horn:
        return []
    chase = chase_of(tbox, supposed, reading.progress)
    needs = [(child.roles[0], chase.types(each)) for each in chase.named for child in chase.children(each)]
    numbers = {role: -number for number, role in enumerate(dict.fromkeys(role for role, _ in needs), 1)}
    parents = {number: [types for own, types in needs if own == role] for role, number in numbers.items()}
    found = find_gaps(tbox, AnonymousPart(tbox, {number: role for role, number in numbers.items()}), parents)
    return found.unused + [each for atom in atoms for each in found.edges.get(atom.predicate, ())]


def _not(reading: Reading, text: str, predicates: list[str], more: Sequence[str] = ()) -> Explanation:
    caveats = list(dict.fromkeys([*query_caveats(reading, None if NOTHING in predicates else predicates, ()), *more]))
    return Explanation(f"{text} does not follow{' from what is used' if caveats else ''}.", False, [], True, caveats)


def _atoms(expression: owl.ClassExpression, at: Variable, place: str = "") -> list[Atom]:
    match expression:
        case owl.Class(iri):
            return [Atom(iri, (at,))]
        case owl.ObjectIntersectionOf(operands):
            return [atom for n, operand in enumerate(operands, 1) for atom in _atoms(operand, at, f"{place}{n}_")]
        case owl.ObjectSomeValuesFrom(role, filler):
            far = Variable(f"{at.name}_{place}1")
            return [edge_atom(role_of(role), at, far), *_atoms(filler, far)]
    raise InputError(f"An inclusion with {type(expression).__name__} is not explained.", hint=_EXPLICABLE)
