"""Rules as the papers write them: `q(?x) <- Student(?x), takesCourse(?x, ?c)`."""

import re
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.queries.cursor import Cursor, cite
from workbench.formats.queries.limits import MAX_ATOMS, MAX_BRANCHES, MAX_COLUMNS
from workbench.formats.queries.resolve import Argument, Resolver
from workbench.formats.queries.terms import Terms
from workbench.formats.queries.tokens import Token
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, Variable, variables_of

_COMPARISONS = ("=", "!=", "<", ">", "<=", ">=", "≠", "≤", "≥")
_NEGATIONS = ("¬", "!", "\\+", "-")
_DISJUNCTIONS = (";", "∨", "|", "||", "OR")
_INVERSES = ("⁻", "⁻¹", "^-")
_EXAMPLE = "A query is a rule such as q(?x) <- Student(?x), or a SPARQL SELECT or ASK."


class _WrittenAtom(NamedTuple):
    """Its names are not resolved yet: what a bare argument means depends on the whole rule."""

    predicate: Token
    arguments: list[Argument]


def at_rule(cursor: Cursor) -> bool:
    """Whether a head and its arrow come next."""
    if cursor.peek(1).text != "(":
        return cursor.peek(1).kind == "arrow"
    ahead = 2
    while cursor.peek(ahead).text not in ("(", ")", ""):
        ahead += 1
    return cursor.peek(ahead).text == ")" and cursor.peek(ahead + 1).kind == "arrow"


class RuleParser:
    def __init__(self, cursor: Cursor, terms: Terms, resolver: Resolver) -> None:
        self._cursor = cursor
        self._terms = terms
        self._resolver = resolver

    def query(self) -> Query:
        cursor = self._cursor
        first = head = self._head()
        branches, used = [], set()
        while True:
            body = self._body()
            branches.append(self._resolved(head, body))
            used |= {_signature(atom) for atom in body}
            self._terms.prologue()
            if cursor.peek().kind == "end":
                break
            cursor.check_limit(len(branches) + 1, MAX_BRANCHES, "rules", cursor.peek())
            head = self._head()
            self._check_agreement(first, head)
        if len(branches) > 1 and _signature(first) in used:
            name = first.predicate.text
            self._resolver.warn(f"Rules are not recursive: in a body, {name} is the ontology's term, not the query.")
        return Query(_columns(branches[0].head), tuple(branches), warnings=self._resolver.warnings)

    def _head(self) -> _WrittenAtom:
        cursor = self._cursor
        if cursor.peek().kind != "name":
            raise cursor.expected("the head of a rule", _EXAMPLE)
        head = _WrittenAtom(cursor.take(), self._arguments() if cursor.at("(") else [])
        cursor.check_limit(len(head.arguments), MAX_COLUMNS, "answer variables", head.predicate)
        if cursor.peek().kind != "arrow":
            raise cursor.expected('"<-"', _EXAMPLE)
        cursor.take()
        return head

    def _check_agreement(self, first: _WrittenAtom, head: _WrittenAtom) -> None:
        if _signature(head) != _signature(first):
            written, wanted = ("{}/{}".format(*_signature(atom)) for atom in (head, first))
            cause = f"This rule's head is {written}, but the first one's is {wanted}."
            raise self._cursor.error(head.predicate, cause, "The rules of a union share a name and a number of terms.")

    def _body(self) -> list[_WrittenAtom]:
        cursor = self._cursor
        atoms = [self._atom()]
        while cursor.accept(",", "∧"):
            cursor.check_limit(len(atoms) + 1, MAX_ATOMS, "atoms in one rule", cursor.peek())
            atoms.append(self._atom())
        if cursor.accept(".") or cursor.peek().kind == "end":
            return atoms
        if cursor.at_line_start() and (at_rule(cursor) or cursor.at("PREFIX", "BASE")):
            return atoms
        raise self._unexpected_after_atom()

    def _unexpected_after_atom(self) -> InputError:
        cursor = self._cursor
        if cursor.at(*_DISJUNCTIONS):
            hint = "Join atoms with commas, and write each alternative as a rule of its own."
            return cursor.unsupported(cursor.peek(), f"Disjunction with {cite(cursor.peek().text)}", hint)
        if cursor.at(*_COMPARISONS):
            return cursor.unsupported(cursor.peek(), f"The comparison {cite(cursor.peek().text)}")
        return cursor.expected('"," or the end of the rule')

    def _atom(self) -> _WrittenAtom:
        cursor = self._cursor
        self._refuse_other_conditions()
        predicate = cursor.expect_kind(("name", "prefixed", "iri", "string"), "an atom such as Student(?x)")
        inverse = cursor.accept(*_INVERSES)
        arguments = self._arguments()
        if len(arguments) not in (1, 2):
            cause = f"{cite(predicate.text)} has {len(arguments)} arguments. A class takes one, and a property two."
            raise cursor.error(predicate, cause)
        if inverse and len(arguments) == 1:
            raise cursor.error(predicate, "Only a property has an inverse, and it takes two arguments.")
        return _WrittenAtom(predicate, arguments[::-1] if inverse else arguments)

    def _refuse_other_conditions(self) -> None:
        cursor = self._cursor
        token, following = cursor.peek(), cursor.peek(1)
        if cursor.at(*_NEGATIONS) or (cursor.at("NOT") and (following.text != "(" or cursor.peek(3).text == "(")):
            raise cursor.unsupported(token, f"Negation with {cite(token.text)}")
        if following.text in _COMPARISONS:
            raise cursor.unsupported(following, f"The comparison {cite(following.text)}")
        if token.kind == "variable" and following.text == "(":
            raise cursor.unsupported(token, "A variable in place of a class or property")
        if at_rule(cursor) and token.kind == "name":
            raise cursor.error(token, "A new rule starts here, but the one before it is not finished.")

    def _arguments(self) -> list[Argument]:
        cursor = self._cursor
        cursor.expect("(")
        if cursor.accept(")"):
            return []
        arguments = [self._argument()]
        while cursor.accept(","):
            arguments.append(self._argument())
        if cursor.at(*_COMPARISONS):
            raise cursor.unsupported(cursor.peek(), f"The comparison {cite(cursor.peek().text)}")
        if cursor.at("("):
            raise cursor.unsupported(arguments[-1].token, f"The function or aggregate {cite(arguments[-1].token.text)}")
        cursor.expect(")", '"," or ")"')
        return arguments

    def _argument(self) -> Argument:
        cursor = self._cursor
        token = cursor.peek()
        if literal := self._terms.literal():
            return Argument(token, literal)
        cursor.expect_kind(("variable", "blank", "name", "prefixed", "iri"), "a variable, an individual or a literal")
        if token.kind == "variable":
            return Argument(token, Variable(token.text[1:]))
        if token.kind == "blank":
            return Argument(token, Variable(token.text))
        if token.kind == "prefixed" and cursor.at("/"):
            raise cursor.error(token, 'A name cannot hold "/".', "Write a full IRI between < and >.")
        return Argument(token, cursor.fresh_variable() if token.text == "_" else None)

    def _resolved(self, head: _WrittenAtom, body: list[_WrittenAtom]) -> ConjunctiveQuery:
        if not any(argument.token.kind == "variable" for atom in (head, *body) for argument in atom.arguments):
            head, *body = (self._with_bare_variables(atom) for atom in (head, *body))
        answers = [self._answer_variable(argument) for argument in head.arguments]
        atoms = tuple(dict.fromkeys(self._resolved_atom(atom) for atom in body))
        bound = set(variables_of(atoms))
        for argument, variable in zip(head.arguments, answers, strict=True):
            if variable not in bound:
                raise self._cursor.error(argument.token, f"{argument.token.text} is in the head, but not in the body.")
        return ConjunctiveQuery(tuple(answers), atoms)

    def _with_bare_variables(self, atom: _WrittenAtom) -> _WrittenAtom:
        return _WrittenAtom(atom.predicate, [self._as_variable(argument) for argument in atom.arguments])

    def _as_variable(self, argument: Argument) -> Argument:
        token = argument.token
        if argument.term is not None or token.kind != "name":
            return argument
        if self._resolver.is_individual(token.text):
            cause = f"{cite(token.text)} could be a variable, or the individual of that name."
            hint = f"Write :{token.text} for the individual, or ?{token.text} and a ? before every other variable."
            raise self._cursor.error(token, cause, hint)
        return Argument(token, Variable(token.text))

    def _answer_variable(self, argument: Argument) -> Variable:
        token = argument.token
        if not isinstance(argument.term, Variable):
            hint = f"This rule has ?variables, so write ?{token.text}." if token.kind == "name" else None
            raise self._cursor.error(token, f"A head holds only variables, and {cite(token.text)} is none.", hint)
        if argument.term.name.startswith("_:"):
            raise self._cursor.error(token, f"{cite(token.text)} is anonymous, so it cannot be an answer.")
        return argument.term

    def _resolved_atom(self, atom: _WrittenAtom) -> Atom:
        if len(atom.arguments) == 1:
            return self._resolver.class_atom(atom.predicate, *atom.arguments)
        return self._resolver.property_atom(self._resolver.predicate("property", atom.predicate), *atom.arguments)


def _signature(atom: _WrittenAtom) -> tuple[str, int]:
    return atom.predicate.text, len(atom.arguments)


def _columns(head: tuple[Variable | None, ...]) -> tuple[str, ...]:
    """The result formats want distinct SPARQL variable names, so `q(x, x, a-b)` has the columns x, x_2 and a_b."""
    names = [re.sub(r"[.\-]", "_", variable.name) for variable in head if variable]
    taken, repeats, columns = set(names), dict.fromkeys(names, 0), []
    for name in names:
        repeats[name] += 1
        column = name
        while repeats[name] > 1 and column in taken:
            column = f"{name}_{repeats[name]}"
            repeats[name] += column in taken
        taken.add(column)
        columns.append(column)
    return tuple(columns)
