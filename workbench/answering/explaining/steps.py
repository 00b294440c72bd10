"""A justification in the user's own axioms and source rows. Nothing of the normal form shows."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from workbench.answering.stored_fact import StoredFact, stored_fact
from workbench.answering.told_patterns import ToldRow
from workbench.answering.wording import show_role, witness_label
from workbench.formats.axioms import show_axiom
from workbench.logic.axioms import Axiom
from workbench.logic.diagrams import Diagram, Edge, EdgeKind, Emphasis, Node, NodeKind
from workbench.logic.fact_edits import Statement
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import SAME_AS, THING
from workbench.reasoning.chase import Claim, Element, Link, Member
from workbench.reasoning.justifications import Grounds
from workbench.reasoning.normal_form import Exists, Role, is_helper, name_of
from workbench.reasoning.proofs import Proof
from workbench.reasoning.witnesses import Witness
from workbench.store.told import Source


class AxiomText(str):
    """In Manchester syntax, as `Project.edit` reads it."""

    axiom: Axiom
    origin: str  # the mapping that yields it, with the line; empty if the ontology has it

    @classmethod
    def of(cls, axiom: Axiom, names: Names, origin: str = "") -> Self:
        text = cls(show_axiom(axiom, names, "manchester"))
        text.axiom, text.origin = axiom, origin
        return text


@dataclass(frozen=True)
class Step:
    """`text` is a told `fact`, or follows from the `premises` by the `axioms`."""

    text: str
    axioms: tuple[AxiomText, ...] = ()
    premises: tuple["Step", ...] = ()
    fact: StoredFact | None = None

    def lines(self, indent: str = "") -> Iterator[str]:
        yield f"{indent}{self.text}" + (f"  ({self.fact.origin})" if self.fact else "")
        for axiom in () if self.fact else self.axioms:
            yield f"{indent}  by {axiom}" + (f"  ({axiom.origin})" if axiom.origin else "")
        for premise in self.premises:
            yield from premise.lines(indent + "  ")


@dataclass(frozen=True)
class Justification:
    """It follows from these, and no longer once any one is taken away. What the ontology asserts is an axiom here."""

    facts: tuple[StoredFact, ...]
    axioms: tuple[AxiomText, ...]
    proof: Step
    picture: Diagram = field(repr=False)  # not public

    def __str__(self) -> str:
        return "\n".join(self.proof.lines())


@dataclass(frozen=True)
class Origins:
    """Where facts are told."""

    rows: Mapping[Statement, Collection[ToldRow]]
    files: Mapping[int, Source]
    names: Names

    def of(self, fact: Statement) -> StoredFact:
        first, *others = sorted(self.rows[fact], key=lambda row: (not self.files[row.source].name, row))
        terms: dict[int, Term] = {id_: term for id_, term in zip(first, fact, strict=False) if term is not None}
        found = stored_fact(first, terms, self.files, self.names)
        return replace(found, origin=f"{found.origin}, and {counted(len(others), 'other place')}") if others else found


def justification(
    grounds: Grounds, conclusion: str, origins: Origins, supposed: Sequence[Statement] = ()
) -> Justification:
    return _Teller(grounds, origins, supposed).tell(conclusion)


def unproved(conclusion: str, facts: Iterable[Statement], origins: Origins) -> Justification:
    """Only the facts, where the proof is too long to be made minimal or shown."""
    stored = tuple(origins.of(fact) for fact in facts if not is_helper(fact[0]))
    text = f"{conclusion}, by a proof that is too long to show. These facts are enough, and fewer might do"
    return Justification(stored, (), Step(text, (), tuple(Step(f.text, fact=f) for f in stored)), Diagram((), ()))


class _Teller:
    def __init__(self, grounds: Grounds, origins: Origins, supposed: Sequence[Statement]) -> None:
        self._grounds, self._origins, self._supposed = grounds, origins, supposed
        self._names, self._form = origins.names, grounds.tbox.form
        yielded = grounds.tbox.ontology.origins
        self._axioms = {axiom: AxiomText.of(axiom, origins.names, yielded.get(axiom, "")) for axiom in grounds.axioms}
        self._asserted = {fact: axiom for axiom, facts in self._form.assertions().items() for fact in facts}
        self._labels: dict[Element, str] = {}
        self._shown: set[Axiom] = set()
        self._told: dict[int, tuple[list[Step], list[Axiom]]] = {}

    def tell(self, conclusion: str) -> Justification:
        steps = list(dict.fromkeys(step for proof in self._grounds.proofs for step in self._steps(proof)[0]))
        rest = [axiom for axiom in self._axioms if axiom not in self._shown or axiom in self._grounds.shown.axioms]
        if not rest and [step.text for step in steps] == [conclusion]:
            (proof,) = steps
        else:
            proof = Step(conclusion, tuple(map(self._axioms.__getitem__, rest)), tuple(steps))
        facts = [fact for fact in (*self._supposed, *self._grounds.facts) if fact in self._origins.rows]
        return Justification(tuple(map(self._origins.of, facts)), tuple(self._axioms.values()), proof, self._picture())

    def _steps(self, proof: Proof) -> tuple[list[Step], list[Axiom]]:
        """An inference that ends at a helper is told with the next, so its premises and axioms are handed on."""
        steps, pending = list[Step](), list[Axiom]()
        for each in list(proof.steps())[::-1]:
            for other in each.others:
                more, axioms_left = self._side_steps(other)
                steps, pending = list(dict.fromkeys([*steps, *more])), pending + axioms_left
            is_asserted = each.fact in self._asserted and each.fact not in (*self._supposed, *self._grounds.facts)
            pending += [self._asserted[each.fact]] if each.fact and is_asserted else each.axioms
            if _is_hidden(each.claim) or (each.claim[1] == Role(SAME_AS) and not (each.fact or each.others or pending)):
                continue
            text, axioms = self._text(each.claim), tuple(map(self._axioms.__getitem__, dict.fromkeys(pending)))
            if each.fact and not is_asserted and each.fact not in self._origins.rows:
                steps = [Step(f"Suppose {text}")]
            elif each.fact and not is_asserted:
                steps = [Step((fact := self._origins.of(each.fact)).text, fact=fact)]
            elif [step.text for step in steps] != [text]:
                steps = [Step(text, axioms, tuple(steps))]
            else:
                continue
            self._shown.update(pending)
            pending = []
        return steps, pending

    def _side_steps(self, proof: Proof) -> tuple[list[Step], list[Axiom]]:
        """One that branches is told once, or a proof could double in length with each level."""
        if (known := self._told.get(id(proof))) is None:
            known = self._told[id(proof)] = self._steps(proof)
        elif any(each.others for each in proof.steps()):
            return [Step(f"{step.text}, as above") if step.premises else step for step in known[0]], known[1]
        return known

    def _text(self, claim: Claim) -> str:
        if isinstance(claim, Link):
            name, terms = claim.role.name, [self._label(claim.near), self._label(claim.far)]
            inverted = claim.role.inverted
        elif isinstance(claim.concept, Exists):
            (name, inverted), terms = claim.concept.role, [self._label(claim.element), "something"]
        else:
            name, inverted, terms = claim.concept, False, [self._label(claim.element)]
        return f"{self._names.show(name)}({', '.join(terms[::-1] if inverted else terms)})"

    def _label(self, element: Element) -> str:
        if element.name is not None:
            return self._names.show(element.name)
        if element not in self._labels:
            label = f"_:{witness_label(Witness(element.roles[-1]), self._form)}" if element.roles else "_:anything"
            others = sum(each.rstrip("0123456789") in (label, f"{label}_") for each in self._labels.values())
            self._labels[element] = f"{label}_{others + 1}" if others else label
        return self._labels[element]

    def _picture(self) -> Diagram:
        """The told edges, and what was asked. A witness hangs from its parent even if no atom says so."""
        shown, steps = self._grounds.shown, [step for proof in self._grounds.proofs for step in proof.walk()]
        told = [step.claim for step in steps if step.fact]
        classes: dict[Element, dict[str, None]] = {}
        edges: dict[tuple[Element, str, Element], EdgeKind] = {}
        for claim in (*told, *shown.claims):
            if isinstance(claim, Link):
                ends = (claim.far, claim.near) if claim.role.inverted else (claim.near, claim.far)
                kind = EdgeKind.TOLD if claim in told else EdgeKind.INFERRED
                edges.setdefault((ends[0], self._names.show(claim.role.name), ends[1]), kind)
                classes |= {end: classes.get(end, {}) for end in ends}
            else:
                own = classes.setdefault(claim.element, {})
                if isinstance(name := claim.concept, str) and name != THING and not is_helper(name):
                    own[self._names.show(name)] = None
        for element in (elements := list(classes)):  # grows while it is read
            if element.roles and not any({edge[0], edge[2]} == {element, element.parent} for edge in edges):
                edges[element.parent, show_role(element.roles[-1], self._form, self._names), element] = (
                    EdgeKind.GENERATES
                )
                elements += [] if element.parent in elements else [element.parent]
        keys = {element: str(number) for number, element in enumerate(elements)}
        at_fault = {end for claim in shown.claims for end in claim if isinstance(end, Element)} if shown.axioms else ()
        nodes = []
        for element, key in keys.items():
            badge = " ".join(str(variable) for variable, at in (shown.binding or {}).items() if at == element)
            node = self._node(key, element, ", ".join(classes.get(element, ())))
            nodes.append(replace(node, badge=badge, emphasis=Emphasis.FAULT if element in at_fault else Emphasis.NONE))
        return Diagram(tuple(nodes), tuple(Edge(keys[s], keys[t], name, kind) for (s, name, t), kind in edges.items()))

    def _node(self, key: str, element: Element, detail: str) -> Node:
        if element.name is not None:
            kind = NodeKind.LITERAL if isinstance(element.name, Literal) else NodeKind.INDIVIDUAL
            return Node(key, self._label(element), kind, detail)
        return Node(key, self._label(element).removeprefix("_:").replace("_", " "), NodeKind.WITNESS, detail)


def _is_hidden(claim: Claim) -> bool:
    return is_helper(name_of(claim.concept) if isinstance(claim, Member) else claim.role.name)
