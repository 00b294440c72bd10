"""A clash among real individuals, in the user's told facts and axioms.

The tableau starts from facts of the Horn model, and the ordinary explanations lead from those to what was told.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sqlalchemy import select

from workbench.answering.conflicts import BY_OWL_ITSELF, CONTRADICTION, Conflict
from workbench.answering.explaining.instances import Instance
from workbench.answering.explaining.steps import AxiomText, Justification, Step
from workbench.answering.explaining.why import explained
from workbench.answering.reading import Reading
from workbench.answering.stored_fact import stored_fact
from workbench.answering.summary.instantiating import instance
from workbench.answering.summary.least_axioms import least_axioms
from workbench.answering.summary.precision import Placing
from workbench.answering.summary.summary import Summary
from workbench.logic.axioms import Axiom
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Node, NodeKind
from workbench.logic.queries import Atom, Query, Variable
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import DIFFERENT_FROM
from workbench.reasoning.normal_form import Exists, is_helper
from workbench.reasoning.tableau import ConceptAssertion, Different, RoleAssertion, Tableau, minimal
from workbench.reasoning.witnesses import edge_atom
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids
from workbench.store.told import sources

_X, _Y = Variable("x"), Variable("y")


class Contradiction(NamedTuple):
    conflict: Conflict
    proof: Justification


def contradiction(summary: Summary, placing: Placing) -> Contradiction:
    proof = Clash(summary, placing).justification(CONTRADICTION)
    unused = {each.axiom for each in summary.abox.reading.model.tbox.form.unused}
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


class Clash:
    def __init__(self, summary: Summary, placing: Placing, root: int | None = None) -> None:
        """`root` is the tested individual, under any of its names."""
        self._abox, self._reading = summary.abox, summary.abox.reading
        self._ids = instance(summary, placing, None if root is None else self._abox.first_names.get(root, root))
        terms = terms_of_ids(self._abox.connection, [*self._ids, *filter(None, [root])])
        self._terms = [terms[root if root and id_ == self._ids[0] else id_] for id_ in self._ids]
        clash = Tableau(self._abox.shin, self._reading.progress).add(placing.pattern.assertions())
        assert clash is not None
        self._clash, self._test = minimal(self._abox.shin, clash, self._reading.progress), placing.pattern.test

    def justification(self, conclusion: str) -> Justification:
        found = list(self._premises())
        axioms = least_axioms(self._abox.shin, self._clash, self._reading.progress)
        axioms += [each for each in found if isinstance(each, Axiom)]
        return together(self._reading, conclusion, axioms, [each for each in found if isinstance(each, Justification)])

    def _premises(self) -> Iterator[Justification | Axiom]:
        for each in self._clash.assertions:
            if isinstance(each, RoleAssertion):
                ends = (self._terms[node] for node in (each.subject, each.object))  # type: ignore[call-overload]
                yield self._edge(each.role, *ends)
            elif isinstance(each, Different):
                yield from self._inequality({self._ids[node] for node in each.individuals})  # type: ignore[call-overload]
            elif isinstance(each, ConceptAssertion) and each != ConceptAssertion(0, self._test or 0):
                yield from self._membership(each.concept, self._terms[each.individual])  # type: ignore[call-overload]

    def _edge(self, role: int, near: Term, far: Term) -> Justification:
        atom = edge_atom(self._abox.shin.rbox.names[role], _X, _Y)
        return in_horn_model(self._reading, [Instance((atom,), {_X: near, _Y: far})])

    def _membership(self, concept: int, term: Term) -> Iterator[Justification | Axiom]:
        """A marker, which only picks an individual out, needs no ground."""
        abox, first = self._abox, self._reading.model.first_names
        stating = (
            axiom
            for each, axiom in abox.shin.assertions.items()
            if isinstance(each, ConceptAssertion)
            and each.concept == concept
            and first.get(each.individual, each.individual) == first.get(term, term)  # type: ignore[call-overload]
        )
        meaning, mark = abox.signature.meanings.get(concept), abox.marks.get(concept)
        if axiom := next(stating, None):
            yield axiom
        elif isinstance(mark, tuple):
            yield self._edge(mark[0], term, terms_of_ids(abox.connection, [mark[1]])[mark[1]])
        elif isinstance(mark, Query):
            yield in_horn_model(self._reading, [Instance(mark.branches[0].atoms, {_X: term})])
        elif meaning is not None:
            atom = edge_atom(meaning.role, _X, _Y) if isinstance(meaning, Exists) else Atom(meaning, (_X,))
            yield in_horn_model(self._reading, [Instance((atom,), {_X: term})])

    def _inequality(self, ids: set[int]) -> Iterator[Justification | Axiom]:
        abox, told = self._abox, schema.told_property.c
        for each, axiom in abox.shin.extra_assertions.items():
            if isinstance(each, Different) and ids <= set(abox.ids(each.individuals).values()):  # type: ignore[arg-type]
                yield axiom
                return
        names = [name for id_ in ids for name in abox.names_of(id_)]
        is_stated = told.predicate == self._reading.model.extents[DIFFERENT_FROM, 2].id
        rows = abox.rows(select(schema.told_property).where(is_stated, told.subject.in_(names), told.object.in_(names)))
        row = next(row for row in sorted(rows) if {abox.first_names.get(id_, id_) for id_ in row[1:3]} == ids)
        files = {source.id: source for source in sources(abox.connection)}
        fact = stored_fact(row, terms_of_ids(abox.connection, row[:3]), files, self._reading.names)
        yield Justification((fact,), (), Step(fact.text, fact=fact), Diagram((), ()))
