"""SOLVE-CQ, up to its join: the facts beyond the Horn model that a query's atoms could use."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cache

from workbench.answering.reading import Reading
from workbench.answering.summary.candidates import Bindings, select_candidates_mq
from workbench.answering.summary.consistency import consistent_summary
from workbench.answering.summary.goals import Goals
from workbench.answering.summary.membership import Membership, horn_answers
from workbench.answering.summary.overlay import Facts
from workbench.answering.summary.relationships import Pairs, Relationships
from workbench.logic.queries import Atom, QueryTerm, Variable


class Solving:
    def __init__(self, reading: Reading, goals: Goals) -> None:
        self._goals, self._is_complete = goals, goals.is_complete
        self.refinement, forest = consistent_summary(reading)
        self._summary, self._abox = self.refinement.summary, self.refinement.summary.abox
        reading.progress.start("Selecting candidates")
        self.relationships = Relationships(self.refinement, forest)
        self.membership = Membership(self.refinement, forest, goals.rolling.rolled, self.relationships.merged)
        self._open, self._pairs = cache(self._open_groups), cache(self._potential_pairs)

    def solve_cq(self, *, tests_all: bool = False) -> Facts:
        """With `tests_all`, each fact has a justification among the refinement's solutions."""
        classes: dict[str, set[int]] = defaultdict(set)
        selected = list(self._selected())
        for atoms, tau in selected:
            for atom in (atom for atom in atoms if atom.is_class):
                classes[atom.predicate] |= _within(self._open(atom.predicate), tau, atom.terms[0])
        roles = {self._role(atom) for atoms, _ in selected for atom in atoms if not atom.is_class and self._pairs(atom)}
        definite = {role: self.relationships.definite(role) for role in roles if not tests_all}
        solved = self.membership.solve_mq(classes)
        pairs, looping = defaultdict[int, Pairs](set), defaultdict[int, set[int]](set)
        for atoms, tau in selected:
            beta = self._beta(atoms, tau, solved)
            for atom in (atom for atom in atoms if not atom.is_class):
                pairs[self._role(atom)] |= self._relevant(atom, beta)
                if loops := self._summary.current(self._looping(atom)):
                    looping[self._role(atom)] |= _within(_within(loops, beta, atom.terms[0]), beta, atom.terms[1])
        untested = {role: own - definite.get(role, set()) for role, own in pairs.items()}
        edges = self.relationships.solve_rq(untested, looping)
        facts: Facts = {
            (name, 1): self._instances(name, solved.get(name, ())) for name in {*solved, *self._goals.rolling.rolled}
        }
        names = self._abox.names_of
        for role in pairs:
            found = edges[role] | definite.get(role, set())
            facts[self._abox.shin.rbox.names[role].name, 2] = {
                (a, b) for s, o in found for a in names(s) for b in names(o)
            }
        return {key: rows for key, rows in facts.items() if rows}

    def _selected(self) -> Iterator[tuple[tuple[Atom, ...], Bindings]]:
        """The conjunctions that could gain a match, each with its τ."""
        for conjunction in self._goals.conjunctions:
            self._abox.reading.progress.check()
            atoms = conjunction.atoms
            if any(self._open(a.predicate) if a.is_class else self._pairs(a) or self._looping(a) for a in atoms):
                possible = {atom.predicate: self.membership.possible(atom.predicate) for atom in atoms if atom.is_class}
                tau = select_candidates_mq(self._summary, conjunction, possible, self._group_pairs)
                if all(tau.values()):
                    yield atoms, tau

    def _beta(self, atoms: tuple[Atom, ...], tau: Bindings, solved: dict[str, set[int]]) -> Bindings:
        """τ without the candidates that have failed a test."""
        summary = self._summary
        beta = {term: summary.current(groups) for term, groups in tau.items()}
        for atom in atoms:
            if atom.is_class and atom.terms[0] in beta and atom.predicate in solved:
                failed = summary.current(self.membership.tested[atom.predicate]) - summary.current(
                    solved[atom.predicate]
                )
                beta[atom.terms[0]] -= failed
        return beta

    def _relevant(self, atom: Atom, beta: Bindings) -> Pairs:
        """The rule Relevance."""
        pairs = self._pairs(atom)
        for side, term in enumerate(atom.terms):
            if pairs and term in beta:
                groups = self._summary.f.of({pair[side] for pair in pairs})
                pairs = {pair for pair in pairs if groups.get(pair[side]) in beta[term]}
        return pairs

    def _open_groups(self, name: str) -> set[int]:
        return set() if self._is_complete(name) else self.membership.open(name)

    def _potential_pairs(self, atom: Atom) -> Pairs:
        pairs = set() if self._is_complete(atom.predicate) else self.relationships.potential(self._role(atom))
        for side, term in enumerate(atom.terms):
            if pairs and not isinstance(term, Variable):
                id_ = self._abox.ids([term]).get(term)
                pairs = {pair for pair in pairs if pair[side] == id_}
        return pairs

    def _looping(self, atom: Atom) -> set[int]:
        return set() if self._is_complete(atom.predicate) else self.relationships.looping(self._role(atom))

    def _group_pairs(self, atom: Atom) -> Pairs:
        groups = self.relationships.groups
        pairs = {(groups[near], groups[far]) for near, far in self._pairs(atom) if near in groups and far in groups}
        return pairs.union((group, group) for group in self._looping(atom))

    def _role(self, atom: Atom) -> int:
        return self._abox.shin.role(atom.predicate)

    def _instances(self, name: str, groups: Collection[int]) -> set[tuple[int, ...]]:
        """Of a class that stands for a part of the query, the known ones too."""
        members = self._abox.rows(self._summary.f.members(self._summary.current(groups))) if groups else ()
        found: set[tuple[int, ...]] = {(each,) for member, _ in members for each in self._abox.names_of(member)}
        if rolled := self._goals.rolling.rolled.get(name):
            found.update(map(tuple, self._abox.rows(horn_answers(self._summary, rolled.known))))
        return found


def _within(groups: set[int], bindings: Bindings, term: QueryTerm) -> set[int]:
    return groups & bindings[term] if term in bindings else groups
