"""`perfectref` and `presto`: the ontology goes into the query, which then runs on the told facts."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice

from workbench.errors import InputError, UnfinishedError
from workbench.formats.axioms import show_axiom, show_expression
from workbench.logic.datalog import Program, Rule
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.progress import Progress
from workbench.reasoning.normal_form import is_helper
from workbench.reasoning.rewriting.perfectref import MAX_QUERIES, minimal_rewriting, perfect_ref
from workbench.reasoning.rewriting.presto import DEFINED, presto
from workbench.reasoning.rewriting.pruning import pruned
from workbench.reasoning.tbox import TBox
from workbench.reasoning.tree_witnesses import OverBudgetError

REWRITINGS = ("perfectref", "presto")
_MAX_RULES_SHOWN = 200


def rewritten(
    branches: Sequence[ConjunctiveQuery],
    tbox: TBox,
    strategy: str,
    progress: Progress,
    *,
    raw: bool = False,
    has_facts: Callable[[Atom], bool] = lambda atom: True,
) -> Program:
    """It is right for any data in which only the predicates that `has_facts` accepts have facts."""
    if strategy not in REWRITINGS:
        raise InputError(f'"{strategy}" is no rewriting.', hint=f"Choose {' or '.join(REWRITINGS)}.")
    if raw and strategy != "perfectref":
        raise InputError("Only perfectref has a raw form.")
    try:
        program = pruned(presto(branches, tbox, progress), has_facts)
    except OverBudgetError:
        raise UnfinishedError("The query can be rewritten in too many ways. Use the strategy filter or auto.") from None
    return program if strategy == "presto" else as_union(program, tbox, progress, branches if raw else None)


def as_union(
    program: Program, tbox: TBox, progress: Progress, raw: Sequence[ConjunctiveQuery] | None = None
) -> Program:
    """With the `raw` query that the program is of, by the published algorithm."""
    try:
        return minimal_rewriting(program, tbox, progress) if raw is None else perfect_ref(raw, tbox, progress)
    except OverBudgetError:
        raise UnfinishedError(
            f"The rewriting grows past {MAX_QUERIES:,} conjunctive queries. "
            f"Use the strategy presto, which needs {counted(program.size, 'rule')}, or auto."
        ) from None


def size_of(rules: int, strategy: str) -> str:
    return counted(rules, "Datalog rule" if strategy == "presto" else "conjunctive query")


def first_rule_lines(program: Program, tbox: TBox, names: Names) -> list[str]:
    """As many as a plan shows."""
    rules = list(islice(rule_lines(program, tbox, names), _MAX_RULES_SHOWN))
    return rules + [f"and {program.size - len(rules):,} more"] * (program.size > len(rules))


def rule_lines(program: Program, tbox: TBox, names: Names) -> Iterator[str]:
    """The goal first."""

    def predicate(name: str) -> str:
        if test := tbox.form.value_tests.get(name):
            return f"[{names.show(test.role.name)} some {show_expression(test.range, names, 'manchester')}]"
        if is_helper(name):  # it has the individuals that some axioms list
            stating = (
                axiom for axiom, fact in zip(tbox.form.stated_by, tbox.form.facts, strict=True) if fact[0] == name
            )
            return f"[{' or '.join(dict.fromkeys(show_axiom(each, names, 'manchester') for each in stating))}]"
        return name.removeprefix(DEFINED) if name in program.defined else names.show(name)

    def line(name: str, rule: Rule) -> str:
        uses = Counter([*rule.head, *(term for atom in rule.body for term in atom.terms)])
        free = (text for number in count(1) if Variable((text := f"?v{number}")[1:]) not in uses)
        texts: dict[QueryTerm | None, str] = {None: "UNDEF"}
        for term in filter(None, uses):
            if not isinstance(term, Variable):
                texts[term] = names.prefixed(term) if isinstance(term, str) else names.show(term)
            else:
                is_written = not term.name.startswith("_:")
                texts[term] = "_" if uses[term] == 1 else str(term) if is_written else next(free)

        def atom(each: Atom) -> str:
            return f"{predicate(each.predicate)}({', '.join(map(texts.__getitem__, each.terms))})"

        head = f"{name}({', '.join(map(texts.__getitem__, rule.head))})"
        return f"{head} <- {', '.join(map(atom, rule.body))}" if rule.body else head

    yield from (line("q", rule) for rule in program.goal)
    for name, rules in reversed(list(program.defined.items())):
        yield from (line(predicate(name), rule) for rule in rules)
