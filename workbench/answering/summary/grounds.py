"""A clash among real individuals, in the user's told facts and axioms.

The tableau starts from facts of the Horn model, and the ordinary explanations lead from those to what was told.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property
from typing import NamedTuple, cast

from workbench.answering.consistency.conflicts import BY_OWL_ITSELF, CONTRADICTION, Conflict
from workbench.answering.explaining.instances import Instance
from workbench.answering.explaining.steps import AxiomText, Justification, Step
from workbench.answering.explaining.why import explained, why_same
from workbench.answering.reading import Reading
from workbench.answering.stored_fact import stored_fact
from workbench.answering.summary.inequalities import inequalities
from workbench.answering.summary.instantiating import instance
from workbench.answering.summary.least_axioms import least_axioms
from workbench.answering.summary.patterns import Pattern
from workbench.answering.summary.precision import Placing
from workbench.answering.summary.refinement import Refinement
from workbench.logic.axioms import Axiom
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Node, NodeKind
from workbench.logic.queries import Atom, Query, Variable
from workbench.logic.terms import Literal, Term
from workbench.reasoning.normal_form import Exists, is_helper
from workbench.reasoning.tableau import Assertion, ConceptAssertion, Different, RoleAssertion, Tableau, minimal
from workbench.reasoning.witnesses import edge_atom
from workbench.store.dictionary import terms_of_ids
from workbench.store.told import sources

_X, _Y = Variable("x"), Variable("y")


class Contradiction(NamedTuple):
    conflict: Conflict
    proof: Justification


def contradiction(refinement: Refinement, placing: Placing) -> Contradiction:
    proof = Proof(refinement).justification(CONTRADICTION, placing)
    unused = {each.axiom for each in refinement.summary.abox.reading.model.tbox.form.unused}
    cause = min(proof.axioms, key=lambda each: each.axiom not in unused, default=BY_OWL_ITSELF)
    return Contradiction(Conflict(proof.facts, proof.axioms, cause), proof)


def together(
    reading: Reading, conclusion: str, axioms: Iterable[Axiom], premises: Sequence[Justification]
) -> Justification:
    origins = reading.model.tbox.ontology.origins
    own = tuple(AxiomText.of(axiom, reading.names, origins.get(axiom, "")) for axiom in dict.fromkeys(axioms))
    facts = tuple(dict.fromkeys(fact for each in premises for fact in each.facts))
    every = tuple(dict.fromkeys([*own, *(axiom for each in premises for axiom in each.axioms)]))
    proof = Step(conclusion, own, tuple(dict.fromkeys(each.proof for each in premises)))
    classes: dict[Term, list[str]] = {term: [] for fact in facts for term in fact.terms}
    for fact in (fact for fact in facts if not fact.terms[1:]):
        classes[fact.terms[0]].append(reading.names.show(fact.predicate))
    keys, show = {term: str(number) for number, term in enumerate(classes)}, reading.names.show
    kinds = {term: NodeKind.LITERAL if isinstance(term, Literal) else NodeKind.INDIVIDUAL for term in keys}
    nodes = (Node(key, show(term), kinds[term], ", ".join(classes[term])) for term, key in keys.items())
    edges = (Edge(keys[f.terms[0]], keys[f.terms[1]], show(f.predicate), EdgeKind.TOLD) for f in facts if f.terms[1:])
    return Justification(facts, every, proof, Diagram(tuple(nodes), tuple(edges)))


def in_horn_model(reading: Reading, union: Sequence[Instance]) -> Justification:
    """Why one of these holds there."""
    first, wording = union[0], reading.state.wording
    shown = (atom for atom in first.filled if not is_helper(atom.predicate))
    text = ", ".join(map(wording.atom, shown)) or f"What is stated of {reading.names.show(first.values[_X])}"
    found = explained(reading, lambda _: [union], text, 1, [])
    return (
        found.justifications[0] if found and found.justifications else together(reading, f"{text}  (inferred)", (), ())
    )


class Proof:
    """A clash, with those that prove the solutions which it starts from."""

    def __init__(self, refinement: Refinement) -> None:
        self._summary, self._solutions = refinement.summary, refinement.solutions
        self._abox, self._reading = refinement.summary.abox, refinement.summary.abox.reading
        self._least = cache(self._find_least)

    def solving(self, test: int, individual: int) -> Placing | None:
        """The first that has shown the individual, under any of its names, to contradict the test."""
        own = [placing for each, placing in self._solutions if each == test]
        groups = self._summary.f.of([self._abox.first_names.get(individual, individual)]).values() if own else ()
        return next((each for each in own if not self._summary.current(each.groups[0]).isdisjoint(groups)), None)

    def justification(self, conclusion: str, placing: Placing, about: Sequence[int] = ()) -> Justification:
        """`about` are the individuals of the conclusion, under its names for them. The first is the tested one."""
        found: list[Justification | Axiom] = []
        clashes, seen = [(placing, about[0] if about else None)], set[tuple[int, int]]()
        for own, tested in clashes:  # grows while it is read
            ids = instance(self._summary, own, tested and self._abox.first_names.get(tested, tested))
            asked = {self._abox.first_names.get(name, name): name for name in (*about, tested) if name}
            names = [asked.get(id_, id_) for id_ in ids]
            terms, (assertions, axioms) = terms_of_ids(self._abox.connection, names), self._least(own.pattern)
            found += axioms
            for each in assertions:
                match each:
                    case RoleAssertion(role, int(near), int(far)):
                        found.append(self._edge(role, terms[names[near]], terms[names[far]]))
                    case Different(nodes):
                        found += self._inequality([terms[names[cast(int, node)]] for node in nodes])
                    case ConceptAssertion(int(node), concept) if (names[node], concept) not in seen:
                        seen.add((names[node], concept))
                        if earlier := self.solving(concept ^ 1, names[node]):
                            clashes.append((earlier, names[node]))
                        else:
                            found += self._membership(concept, terms[names[node]])
        axioms = [each for each in found if isinstance(each, Axiom)]
        return together(self._reading, conclusion, axioms, [each for each in found if isinstance(each, Justification)])

    def _find_least(self, pattern: Pattern) -> tuple[list[Assertion], list[Axiom]]:
        """Without the test."""
        shin, progress = self._abox.shin, self._reading.progress
        traced = Tableau(shin, progress).add(pattern.assertions())
        assert traced is not None
        clash, test = minimal(shin, traced, progress), pattern.test is not None and ConceptAssertion(0, pattern.test)
        return [each for each in clash.assertions if each != test], least_axioms(shin, clash, progress)

    def _edge(self, role: int, near: Term, far: Term) -> Justification:
        atom = edge_atom(self._abox.shin.rbox.names[role], _X, _Y)
        return in_horn_model(self._reading, [Instance((atom,), {_X: near, _Y: far})])

    def _membership(self, concept: int, term: Term) -> Iterator[Justification | Axiom]:
        abox, stated = self._abox, self._stated[concept]
        meaning, mark = abox.signature.meanings.get(concept), abox.marks.get(concept)
        if own := sorted((name for name in stated if self._first(name) == self._first(term)), key=lambda n: n != term):
            yield stated[own[0]]
            yield from self._sameness(own[0], term)
        elif isinstance(mark, str):  # it picks one individual out
            yield from self._sameness(mark, term)
        elif isinstance(mark, tuple):
            yield self._edge(mark[0], term, terms_of_ids(abox.connection, [mark[1]])[mark[1]])
        elif isinstance(mark, Query):
            yield in_horn_model(self._reading, [Instance(mark.branches[0].atoms, {_X: term})])
        elif meaning is not None:
            atom = edge_atom(meaning.role, _X, _Y) if isinstance(meaning, Exists) else Atom(meaning, (_X,))
            yield in_horn_model(self._reading, [Instance((atom,), {_X: term})])

    def _inequality(self, terms: Sequence[Term]) -> Iterator[Justification | Axiom]:
        abox, wanted = self._abox, {self._first(term): term for term in terms}
        ids = Counter(abox.ids([term])[term] for term in terms)
        names, origin = next(
            each for each in inequalities(abox) if ids <= Counter(abox.first_names.get(n, n) for n in each.names)
        )
        if isinstance(origin, Axiom):
            yield origin
        else:
            files = {source.id: source for source in sources(abox.connection)}
            fact = stored_fact(origin, terms_of_ids(abox.connection, origin[:3]), files, self._reading.names)
            yield Justification((fact,), (), Step(fact.text, fact=fact), Diagram((), ()))
        for name in terms_of_ids(abox.connection, names).values():
            yield from self._sameness(name, wanted.get(self._first(name), name))

    def _sameness(self, one: Term, other: Term) -> Sequence[Justification]:
        return found.justifications if (found := why_same(self._reading, one, other, 1)) else ()

    def _first(self, term: Term) -> Term:
        return self._reading.model.first_names.get(term, term)

    @cached_property
    def _stated(self) -> dict[int, dict[Term, Axiom]]:
        """What the ontology asserts, by concept and individual."""
        found: dict[int, dict[Term, Axiom]] = defaultdict(dict)
        for each, axiom in self._abox.shin.assertions.items():
            if isinstance(each, ConceptAssertion):
                found[each.concept][cast(Term, each.individual)] = axiom
        return found
