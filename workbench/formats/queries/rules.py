"""Rules as the papers write them: `q(?x) <- Student(?x), takesCourse(?x, ?c)`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.queries.cursor import Cursor, cite
from workbench.formats.queries.expressions import COMPARISONS, comparison
from workbench.formats.queries.limits import MAX_ATOMS, MAX_BRANCHES, MAX_COLUMNS
from workbench.formats.queries.resolve import Argument, Resolver
from workbench.formats.queries.tbox_atoms import TBoxAtom, at_tbox_atom, tbox_atom, triples_of
from workbench.formats.queries.terms import Terms
from workbench.formats.queries.tokens import Token
from workbench.logic.algebra import HIDDEN, AlgebraQuery, Basic, Bind, Call, Group, Select, Triple, Union, visible
from workbench.logic.askable import PROPERTY
from workbench.logic.names import Kind
from workbench.logic.queries import Atom, ConjunctiveQuery, Query, Variable
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import DIFFERENT_FROM
from workbench.reasoning.cases.branches import metavariables

_NEGATIONS = ("¬", "!", "\\+", "-")
_DISJUNCTIONS = (";", "∨", "|", "||", "OR")
_INVERSES = ("⁻", "⁻¹", "^-")
_KINDS: dict[int, Kind] = {1: "class", 2: "property"}
_EXAMPLE = "A query is a rule such as q(?x) <- Student(?x), or a SPARQL SELECT, ASK or CONSTRUCT."


class _WrittenAtom(NamedTuple):
    """Its names are not resolved yet: what a bare argument means depends on the whole rule."""

    predicate: Token  # or the symbol of a comparison
    arguments: list[Argument]


class _Body(NamedTuple):
    atoms: list[_WrittenAtom]
    comparisons: list[_WrittenAtom]
    axioms: list[TBoxAtom]

    def add(self, atom: _WrittenAtom | TBoxAtom) -> None:
        if isinstance(atom, TBoxAtom):
            self.axioms.append(atom)
        else:
            (self.comparisons if atom.predicate.kind == "symbol" else self.atoms).append(atom)

    @property
    def operands(self) -> list[Argument]:
        """Those of its comparisons and TBox atoms."""
        compared = (argument for atom in self.comparisons for argument in atom.arguments)
        return [*compared, *(side for axiom in self.axioms for side in axiom.sides)]


class _Rule(NamedTuple):
    head: tuple[Variable, ...]
    conditions: tuple[Atom | Triple, ...]
    comparisons: tuple[Call, ...]

    @property
    def atoms(self) -> tuple[Atom, ...]:
        return tuple(condition for condition in self.conditions if isinstance(condition, Atom))

    @property
    def is_conjunctive(self) -> bool:
        return not self.comparisons and self.atoms == self.conditions

    def as_select(self, columns: tuple[Variable, ...]) -> Select:
        return Select(Group((Basic(self.conditions), *map(Bind, columns, self.head)), self.comparisons), columns)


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

    def query(self) -> Query | AlgebraQuery:
        cursor = self._cursor
        first = head = self._head()
        rules, used = [], set()
        while True:
            body = self._body()
            rules.append(self._resolved(head, body))
            used |= {_signature(atom) for atom in body.atoms}
            self._terms.prologue()
            if cursor.peek().kind == "end":
                break
            cursor.check_limit(len(rules) + 1, MAX_BRANCHES, "rules", cursor.peek())
            head = self._head()
            self._check_agreement(first, head)
        if len(rules) > 1 and _signature(first) in used:
            name = first.predicate.text
            self._resolver.warn(f"Rules are not recursive: in a body, {name} is the ontology's term, not the query.")
        columns, warnings = _columns(rules[0].head), self._resolver.warnings
        if all(rule.is_conjunctive for rule in rules):
            branches = tuple(ConjunctiveQuery(rule.head, rule.atoms) for rule in rules)
            return Query(columns, branches, warnings=warnings)
        selected = tuple(Variable(HIDDEN + column) for column in columns)
        union = Union(tuple(rule.as_select(selected) for rule in rules))
        return AlgebraQuery(Select(union if rules[1:] else union.branches[0], selected), columns, warnings=warnings)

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

    def _body(self) -> _Body:
        cursor, body = self._cursor, _Body([], [], [])
        body.add(self._atom())
        while cursor.accept(",", "∧"):
            cursor.check_limit(
                len(body.atoms) + len(body.comparisons) + len(body.axioms) + 1,
                MAX_ATOMS,
                "atoms in one rule",
                cursor.peek(),
            )
            body.add(self._atom())
        if cursor.accept(".") or cursor.peek().kind == "end":
            return body
        if cursor.at_line_start() and (at_rule(cursor) or cursor.at("PREFIX", "BASE")):
            return body
        raise self._unexpected_after_atom()

    def _unexpected_after_atom(self) -> InputError:
        cursor = self._cursor
        if cursor.at(*_DISJUNCTIONS):
            hint = "Join atoms with commas, and write each alternative as a rule of its own."
            return cursor.unsupported(cursor.peek(), f"Disjunction with {cite(cursor.peek().text)}", hint)
        if cursor.at("+", "-", "*", "/"):
            return cursor.unsupported(cursor.peek(), "Arithmetic in a rule", "Write the query in SPARQL.")
        return cursor.expected('"," or the end of the rule')

    def _atom(self) -> _WrittenAtom | TBoxAtom:
        cursor = self._cursor
        if at_tbox_atom(cursor):
            return tbox_atom(cursor)
        self._refuse_other_conditions()
        if self._at_comparison():
            return self._comparison()
        predicate = cursor.expect_kind(("name", "prefixed", "iri", "string", "variable"), "an atom such as Student(?x)")
        inverse = cursor.accept(*_INVERSES)
        arguments = self._arguments()
        if len(arguments) not in (1, 2):
            cause = f"{cite(predicate.text)} has {len(arguments)} arguments. A class takes one, and a property two."
            raise cursor.error(predicate, cause)
        if inverse and len(arguments) == 1:
            raise cursor.error(predicate, "Only a property has an inverse, and it takes two arguments.")
        return _WrittenAtom(predicate, arguments[::-1] if inverse else arguments)

    def _at_comparison(self) -> bool:
        token, following = self._cursor.peek(), self._cursor.peek(1)
        if following.text in ("(", *_INVERSES) or token.kind in ("symbol", "end"):
            return False
        return (
            token.kind in ("variable", "number", "string") or following.text in COMPARISONS or following.kind == "iri"
        )

    def _comparison(self) -> _WrittenAtom:
        cursor = self._cursor
        left, token = self._argument(), cursor.peek()
        if (operator := comparison(cursor)) is None:
            if cursor.at("+", "-", "*", "/"):
                raise self._unexpected_after_atom()
            raise cursor.expected('"(", "⊑" or a comparison such as ">"')
        return _WrittenAtom(token._replace(kind="symbol", text=operator), [left, self._argument()])

    def _refuse_other_conditions(self) -> None:
        cursor = self._cursor
        token, following = cursor.peek(), cursor.peek(1)
        if cursor.at(*_NEGATIONS) or (cursor.at("NOT") and (following.text != "(" or cursor.peek(3).text == "(")):
            raise cursor.unsupported(token, f"Negation with {cite(token.text)}")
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
        if cursor.at(*COMPARISONS):
            raise cursor.error(cursor.peek(), "A comparison stands beside the atoms: age(?x, ?a), ?a > 5.")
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

    def _resolved(self, head: _WrittenAtom, body: _Body) -> _Rule:
        arguments = [*head.arguments, *(each for atom in body.atoms for each in atom.arguments), *body.operands]
        tokens = (*(atom.predicate for atom in body.atoms), *(argument.token for argument in arguments))
        if not any(token.kind == "variable" for token in tokens):
            head, body = self._with_bare_variables(head, body)
        answers = tuple(self._answer_variable(argument) for argument in head.arguments)
        conditions = [condition for atom in body.atoms for condition in self._conditions(atom)]
        properties = [each for each, kind in metavariables(conditions).items() if kind == PROPERTY]
        conditions += triples_of(body.axioms, properties, self._resolver)
        bound = set(visible(Basic(tuple(conditions))))
        for argument in head.arguments:
            if argument.term not in bound:
                raise self._cursor.error(argument.token, f"{argument.token.text} is in the head, but not in the body.")
        for token, term in (argument for atom in body.comparisons for argument in atom.arguments):
            if isinstance(term, Variable) and term not in bound:
                raise self._cursor.error(token, f"{token.text} is compared, but is in no atom, so it has no value.")
        values, filters = self._resolver.values_in(conditions), []
        for operator, operands in body.comparisons:
            is_of_values = any(isinstance(term, Literal) or term in values for _, term in operands)
            if operator.text == "!=" and not is_of_values:
                conditions += self._resolver.triple(operands[0], DIFFERENT_FROM, operands[1])
            else:
                filters.append(Call(operator.text, tuple(term or self._resolver.name(at) for at, term in operands)))
        return _Rule(answers, tuple(dict.fromkeys(conditions)), tuple(filters))

    def _with_bare_variables(self, head: _WrittenAtom, body: _Body) -> tuple[_WrittenAtom, _Body]:
        """An argument is a variable. Any other bare name is one only if it is used twice, and names nothing there."""
        resolver = self._resolver
        arguments = Counter(_bare(argument.token for atom in (head, *body.atoms) for argument in atom.arguments))
        uses = arguments + Counter(_bare(operand.token for operand in body.operands))
        predicates = set(_bare(atom.predicate for atom in body.atoms))

        def atom_of(atom: _WrittenAtom) -> _WrittenAtom:
            token, kind = atom.predicate, _KINDS.get(len(atom.arguments))
            if atom is not head and token.text in uses and kind and not resolver.names_a(kind, token):
                token = token._replace(kind="variable", text=f"?{token.text}")
            return _WrittenAtom(token, [self._as_variable(argument) for argument in atom.arguments])

        def operand_of(operand: Argument, is_side: bool) -> Argument:
            token = operand.token
            if operand.term is not None or token.kind != "name":
                return operand
            is_name = resolver.names_a("class", token) or resolver.names_a("property", token)
            if is_side and is_name and token.text in arguments:
                cause = f"{cite(token.text)} could be a variable, or the class or property of that name."
                raise self._cursor.error(token, cause, _either(token, "name"))
            is_variable = token.text in arguments or (not is_name and uses[token.text] + (token.text in predicates) > 1)
            return self._as_variable(operand) if is_variable else operand

        for token, term in (argument for atom in body.atoms for argument in atom.arguments):
            if term is None and uses[token.text] == 1 and resolver.names_a("class", token):
                resolver.warn(f"{token.text} is a variable here, not the class. For the class, write :{token.text}.")
        return atom_of(head), _Body(
            [atom_of(atom) for atom in body.atoms],
            [each._replace(arguments=[operand_of(o, False) for o in each.arguments]) for each in body.comparisons],
            [each._replace(sides=tuple(operand_of(o, True) for o in each.sides)) for each in body.axioms],
        )

    def _as_variable(self, argument: Argument) -> Argument:
        token = argument.token
        if argument.term is not None or token.kind != "name":
            return argument
        if self._resolver.is_individual(token.text):
            cause = f"{cite(token.text)} could be a variable, or the individual of that name."
            raise self._cursor.error(token, cause, _either(token, "individual"))
        return Argument(token, Variable(token.text))

    def _answer_variable(self, argument: Argument) -> Variable:
        token = argument.token
        if not isinstance(argument.term, Variable):
            hint = f"This rule has ?variables, so write ?{token.text}." if token.kind == "name" else None
            raise self._cursor.error(token, f"A head holds only variables, and {cite(token.text)} is none.", hint)
        if argument.term.name.startswith("_:"):
            raise self._cursor.error(token, f"{cite(token.text)} is anonymous, so it cannot be an answer.")
        return argument.term

    def _conditions(self, atom: _WrittenAtom) -> list[Atom | Triple]:
        token, arguments = atom
        variable = Variable(token.text[1:]) if token.kind == "variable" else None
        if len(arguments) == 1:
            return [self._resolver.membership(arguments[0], Argument(token, variable))]
        return self._resolver.triple(
            arguments[0], variable or self._resolver.predicate("property", token), arguments[1]
        )


def _bare(tokens: Iterable[Token]) -> Iterator[str]:
    return (token.text for token in tokens if token.kind == "name" and token.text != "_")


def _either(token: Token, thing: str) -> str:
    return f"Write :{token.text} for the {thing}, or ?{token.text} and a ? before every other variable."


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
