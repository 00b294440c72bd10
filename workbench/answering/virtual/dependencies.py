"""ABox dependencies: inclusions that hold among the told facts themselves, whatever the rows of the sources.

They come of the mappings' queries, of keys and of foreign keys.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from workbench.answering.reading import Reading
from workbench.answering.virtual.clauses import CannotUnfoldError
from workbench.answering.virtual.look import Look
from workbench.answering.virtual.unions import covers
from workbench.answering.wording import show_role
from workbench.errors import InputError
from workbench.formats.axioms import show_axiom
from workbench.logic.axioms import Axiom
from workbench.logic.datalog import Rule
from workbench.logic.plurals import counted
from workbench.logic.queries import Atom, Variable, variables_of
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Concept, Exists, Role, is_helper, name_of
from workbench.reasoning.rewriting.prexto import redundant_inclusions
from workbench.reasoning.witnesses import edge_atom

_X, _Y = Variable("x"), Variable("y")


def is_within(look: Look, special: Rule, general: Rule) -> bool:
    """Of two rules of a view."""
    if (known := look.told.dependencies.get((special, general))) is None:
        unfolder, known = look.unfolder(), False
        with suppress(CannotUnfoldError):
            ours, theirs = unfolder.view([special]), unfolder.view([general])
            known = all(any(covers(other, own) for other in theirs) for own in ours)
        look.told.dependencies[special, general] = known
    return known


def rule_of(side: Concept | Role) -> Rule:
    if isinstance(side, Role):
        return Rule((_X, _Y), (edge_atom(side, _X, _Y),))
    return Rule((_X,), (edge_atom(side.role, _X, _Y) if isinstance(side, Exists) else Atom(side, (_X,)),))


def show_dependencies(reading: Reading, pairs: Iterable[tuple[Rule, Rule]]) -> list[str]:
    """Those between classes and properties, and none between parts of one query."""

    def is_basic(rule: Rule) -> bool:
        terms = rule.body[0].terms
        return len(variables_of(rule.body)) == len(terms) and 0 < len(set(rule.head) & set(terms)) == len(rule.head)

    def shown(rule: Rule) -> str:
        (atom,) = rule.body
        if atom.is_class:
            return reading.names.show(atom.predicate)
        role = Role(atom.predicate, atom.terms[0] != rule.head[0])
        return "∃" * (len(rule.head) == 1) + show_role(role, reading.model.tbox.form, reading.names)

    basic = (pair for pair in pairs if all(map(is_basic, pair)))
    return sorted({f"{shown(special)} ⊑ {shown(general)}" for special, general in basic})


@dataclass(frozen=True)
class Dependencies:
    inclusions: list[str]  # those of the ontology that the mapped facts obey already, of what has facts
    redundant_axioms: list[str]  # all of them could go together, and no answer would change

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        yield f"{counted(len(self.inclusions), 'ABox dependency')} among the ontology's inclusions"
        yield from (f"  {each}" for each in self.inclusions)
        yield f"\n{counted(len(self.redundant_axioms), 'axiom')} that the mappings make redundant"
        yield from (f"  {each}" for each in self.redundant_axioms)


def find_dependencies(reading: Reading) -> Dependencies:
    if (look := reading.virtual) is None:
        raise InputError("The project has no virtual mapping.", hint="Dependencies are derived from those only.")
    tbox, told = reading.model.tbox, look.told
    reading.progress.start("Deriving dependencies")

    def has_facts(side: Concept | Role) -> bool:
        return side == THING or told.has_facts(rule_of(side).body[0])

    def holds(sub: Concept | Role, sup: Concept | Role) -> bool:
        reading.progress.check()
        return not has_facts(sub) or (has_facts(sup) and is_within(look, rule_of(sub), rule_of(sup)))

    inclusions: dict[tuple[Concept | Role, Concept | Role], Sequence[Axiom]]
    inclusions = dict([*tbox.form.concept_inclusions.items(), *tbox.form.role_inclusions.items()])
    plain = [pair for pair in inclusions if not any(is_helper(_name(side)) for side in pair)]
    obeyed = [(sub, sup) for sub, sup in plain if has_facts(sub) and holds(sub, sup)]
    redundant = set(redundant_inclusions(tbox, obeyed, holds))
    needed = {axiom for pair, origins in inclusions.items() if pair not in redundant for axiom in origins}
    needed.update(tbox.form.stated_by, (each.axiom for each in tbox.form.unused))
    needed.update(axiom for origins in tbox.form.disjoint_concepts.values() for axiom in origins)
    axioms = {axiom: None for pair in obeyed for axiom in inclusions[pair] if axiom not in needed}
    return Dependencies(
        show_dependencies(reading, ((rule_of(sub), rule_of(sup)) for sub, sup in obeyed)),
        sorted(show_axiom(axiom, reading.names, "manchester") for axiom in axioms),
    )


def _name(side: Concept | Role) -> str:
    return side.name if isinstance(side, Role) else name_of(side)
