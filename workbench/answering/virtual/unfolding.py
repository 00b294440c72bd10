"""Unfolding: each atom of a rewriting gives way to the mappings of its predicate."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TypeAlias

from workbench.answering.virtual.clauses import CannotUnfoldError, Clause
from workbench.answering.virtual.simplifying import joined
from workbench.answering.virtual.unifying import equations
from workbench.answering.virtual.unions import by_forms, reduced, united
from workbench.logic.datalog import Program, Rule
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.progress import Progress
from workbench.store.mapped.binding import Made
from workbench.store.mapped.forms import Form

_MAX_JOINS = 3_000
_MAX_WORK = 40_000  # tables in all the joins that are tried, which takes a few seconds
_MAX_SCANS = 3_000  # of tables in one statement. Past that a database can take minutes to plan it
_TOO_MANY = "it unfolds to too many joins"
_MAX_SPELT_OUT = 4
_MAX_COMPARED = 300  # the clauses among which the covered ones are looked for

Views: TypeAlias = dict[tuple[Rule, ...], list[Clause]]


class Unfolder:
    def __init__(self, told: Callable[[Atom], Sequence[Clause]], views: Views, progress: Progress) -> None:
        """`views` keeps the unions of told predicates, which are the same for every query."""
        self._told, self._views, self._progress = told, views, progress
        self._work = 0

    def program(self, program: Program) -> list[Clause]:
        defined: dict[str, list[Clause]] = {}
        for name, rules in program.defined.items():
            defined[name] = self.view(rules) if program.is_view(name) else self._union(rules, defined)
        found = self._union(program.goal, defined)
        if _scans(found) > _MAX_SCANS:
            raise CannotUnfoldError(_TOO_MANY)
        return found

    def view(self, rules: Sequence[Rule]) -> list[Clause]:
        if (key := tuple(rules)) not in self._views:
            self._views[key] = reduced((clause for rule in rules for clause in self._rule(rule, {})), self._progress)
        return self._views[key]

    def _union(self, rules: Sequence[Rule], defined: dict[str, list[Clause]]) -> list[Clause]:
        found: dict[Clause, None] = {}
        for rule in rules:
            found |= dict.fromkeys(self._rule(rule, defined))
            _check(found)
        return reduced(found, self._progress) if len(found) <= _MAX_COMPARED else list(found)

    def _rule(self, rule: Rule, defined: dict[str, list[Clause]]) -> list[Clause]:
        choices = {
            atom: defined[atom.predicate] if atom.predicate in defined else self._told(atom) for atom in rule.body
        }
        return self.join(rule.head, choices)

    def join(self, head: Sequence[QueryTerm | None], choices: dict[Atom, Sequence[Clause]]) -> list[Clause]:
        """Of the atoms, each of which is any of its clauses."""
        terms = (*head, *(term for atom in choices for term in atom.terms))
        known: list[QueryTerm] = [t for t in dict.fromkeys(terms) if t is not None and not isinstance(t, Variable)]
        start = Clause(tuple(Made(Form.of(term)) for term in known if not isinstance(term, Variable)))
        branches, choices = [start], _compatible(choices, dict(zip(known, start.head, strict=True)))
        is_alone = len(choices) == 1
        while choices and branches:
            atom = min(choices, key=lambda each: _rank(each, known, choices[each]))
            own = choices.pop(atom)
            row = [*known, *atom.terms]
            pairs = [(row.index(term), place) for place, term in enumerate(row) if row.index(term) < place]
            needed = {*head, *(term for other in choices for term in other.terms)}
            kept = [place for place, term in enumerate(row) if term in needed and row.index(term) == place]
            unions: dict[tuple[Clause, ...], Clause] | None = None if is_alone else {}
            found = {new: None for old in branches for new in self._extended(old, own, pairs, kept, unions)}
            _check(found)
            branches, known = list(found), [row[place] for place in kept]
        if choices:
            return []
        places = [None if term is None else known.index(term) for term in head]
        return [each._replace(head=tuple(None if at is None else each.head[at] for at in places)) for each in branches]

    def _extended(
        self,
        branch: Clause,
        choices: Sequence[Clause],
        pairs: Sequence[tuple[int, int]],
        kept: Sequence[int],
        unions: dict[tuple[Clause, ...], Clause] | None,
    ) -> list[Clause]:
        self._progress.check()
        possible = {each: new for each in choices if (new := joined(branch, each, pairs, kept)) is not None}
        self._work += sum(len(each.tables) for each in possible.values())
        if self._work > _MAX_WORK:
            raise CannotUnfoldError(_TOO_MANY)
        if len(possible) > 1 and all(place < len(branch.head) for place in kept):
            alone = joined(branch, Clause(()), (), kept)
            if alone is not None and alone in possible.values():  # the atom holds in each row already
                return [alone]
        if unions is None:  # nothing is joined with them
            return list(possible.values())
        found: list[Clause | None] = []
        for group in by_forms(possible):
            # Those that need no table of their own become conditions. The others are read as one union.
            # A database joins a union of joins badly: it computes each whole first.
            are_few = len(group) <= _MAX_SPELT_OUT and any(each.tables[1:] for each in group)
            cheap = [each for each in group if are_few or len(possible[each].tables) <= len(branch.tables)]
            rest = tuple(each for each in group if each not in cheap)
            found += reduced(map(possible.__getitem__, cheap), self._progress)
            if rest[1:]:
                found.append(joined(branch, unions.get(rest) or unions.setdefault(rest, united(rest)), pairs, kept))
            else:
                found += map(possible.__getitem__, rest)
        return [each for each in found if each is not None]


def _check(clauses: Collection[Clause]) -> None:
    if len(clauses) > _MAX_JOINS:
        raise CannotUnfoldError(_TOO_MANY)


def _scans(clauses: Iterable[Clause]) -> int:
    return sum(_scans(table.members) or 1 for clause in clauses for table in clause.tables)


def _rank(atom: Atom, known: Collection[QueryTerm], choices: Sequence[Clause]) -> tuple[bool, bool, int]:
    """Classes come last: by then most are implied by a key or a foreign key."""
    return not any(term in known for term in atom.terms), len(atom.terms) < 2, len(choices)


def _compatible(
    choices: dict[Atom, Sequence[Clause]], constants: dict[QueryTerm, Made | None]
) -> dict[Atom, Sequence[Clause]]:
    """Without the clauses that give a term a template which none of some other atom's can meet."""
    choices, is_changed = dict(choices), True
    while is_changed:
        offers: dict[QueryTerm, list[set[Form]]] = {term: [{made.form}] for term, made in constants.items() if made}
        for atom, own in choices.items():
            for place, term in enumerate(atom.terms):
                offers.setdefault(term, []).append({made.form for clause in own if (made := clause.head[place])})
        unfit = {
            (term, form)
            for term, sets in offers.items()
            for form in set[Form]().union(*sets)
            if not all(form in own or any(equations(form, other) is not None for other in own) for own in sets)
        }
        before = sum(map(len, choices.values()))
        for atom, own in choices.items():
            forms = (zip(atom.terms, (made and made.form for made in each.head), strict=True) for each in own)
            choices[atom] = [each for each, pairs in zip(own, forms, strict=True) if unfit.isdisjoint(pairs)]
        is_changed = sum(map(len, choices.values())) < before
    return choices if all(choices.values()) else dict.fromkeys(choices, ())
