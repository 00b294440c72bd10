"""The given facts about the terms of a few matches."""

from collections.abc import Collection, Sequence
from itertools import islice

from sqlalchemy import select

from workbench.answering.explaining.instances import Instance, parts, some_matches
from workbench.answering.reading import Reading
from workbench.answering.told_abox import ToldABox
from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Atom, Variable, terms_of
from workbench.logic.terms import Term
from workbench.reasoning.chase import Chase, Element, Link, claim_of
from workbench.store import schema


class Gathering:
    def __init__(self, reading: Reading, over: Reading, breadth: int, doubtful: frozenset[Statement]) -> None:
        """`breadth` matches are looked at, and as many facts that say the same of one term."""
        self._over, self._breadth = over, breadth
        # A model that is no copy leaves the doubtful facts out of its scans only.
        self.whole = over if over.model.is_of_all_facts else reading
        self._left_out = frozenset() if over.model.is_of_all_facts else doubtful
        self.told = ToldABox(self.whole.connection, self.whole.model, breadth + len(self._left_out))
        self.names: dict[Term, None] = {}  # of the matches
        self._chase = Chase(reading.model.tbox, self.told, reading.progress)
        self._facts: dict[Statement, None] = {}
        self._is_whole = True

    @property
    def is_whole(self) -> bool:
        return self._is_whole and self.told.is_whole

    def facts(self) -> list[Statement]:
        return [fact for fact in self._facts if fact not in self._left_out]

    def is_told(self, fact: Statement) -> bool:
        return any(row.source != schema.AS_CONCLUDED for row in self.told.rows[fact])

    def add(self, instance: Instance) -> None:
        found = [
            (part, some_matches(self._over, part, instance.named, self._breadth)) for part in parts(instance.filled)
        ]
        for part, matches in found if all(matches for _, matches in found) else ():
            self._is_whole &= len(matches) < self._breadth
            self.told.learn(id_ for match in matches for id_ in match.values())
            for match in matches:
                self._add_match(part, match)

    def _add_match(self, atoms: Sequence[Atom], match: dict[Variable, int]) -> None:
        binding = {variable: Element(self.told.terms[id_]) for variable, id_ in match.items() if id_ > 0}
        terms = [term for term in terms_of(atoms) if not isinstance(term, Variable)]
        named = [*terms, *(element.root for element in binding.values() if element.root is not None)]
        if len(terms) == 0 and self._over.model.anonymous.candidates(atoms):
            self._is_whole = False  # other facts may make it hold among other witnesses
        self.names |= dict.fromkeys(named)
        for term in named or map(self.told.terms.__getitem__, self._above(match.values())):
            for concept in self.told.concepts(term):
                kept = (fact for fact in self.told.stating(term, concept) if fact not in self._left_out)
                self._facts |= dict.fromkeys(islice(kept, self._breadth))
        for atom in atoms:
            if not atom.is_class and all(term in binding or not isinstance(term, Variable) for term in atom.terms):
                link = claim_of(atom, binding)
                assert isinstance(link, Link)
                self._facts |= dict.fromkeys(fact for _, fact in self._chase.told_edges(link))

    def _above(self, witnesses: Collection[int]) -> list[int]:
        """For a match that lies wholly on witnesses: an individual that each kind of them hangs from."""
        model, ids = self._over.model, list[int]()
        for root in sorted(model.anonymous.ancestors(witnesses) & model.anonymous.roots):
            scan = model.anchor_scan([root], "a")
            ids += self._over.connection.scalars(select(*scan.terms).where(*scan.conditions).limit(1))
        self.told.learn(ids)
        return ids
