"""The given facts after some told ones came or went.

Whatever a lost fact may have led to is deleted, and what still follows of that is derived again.
"""

from collections import Counter
from collections.abc import Collection, Mapping

from sqlalchemy import literal, or_, select

from workbench.logic.vocabulary import SAME_AS
from workbench.reasoning.abox import holds_under_all_names
from workbench.reasoning.horn.program import Kind, Program
from workbench.store import schema
from workbench.store.draft import Draft
from workbench.store.horn import equality
from workbench.store.horn.coding import KINDS, Coded, code, coded
from workbench.store.horn.fixpoint import Fixpoint, like_horn_facts
from workbench.store.horn.given import passing, program_of, store_given, told_premises
from workbench.store.scratch import Row, exchange, rows_of


def has_same_rules(draft: Draft) -> bool:
    """Whether another ontology leaves the given facts as they are."""
    if draft.facts is schema.TOLD:
        return not program_of(draft, has_merges=False).copies
    return not equality.first_names(draft.connection) and _stored_rules(draft, {}) is not None


def follow(draft: Draft, changes: Mapping[Row, int], limit: int) -> Mapping[Row, int] | None:
    """From the changes of the told facts to those of the given ones. None if they have to be found afresh."""
    if draft.rules.ids.get(SAME_AS) in {fact[0] for fact in changes}:
        return None
    if draft.facts is schema.TOLD:
        return changes if has_same_rules(draft) else None
    first = equality.first_names(draft.connection)
    if (stored := _stored_rules(draft, first)) is None:
        return None
    groups, names = equality.by_first(first), {id_: name for name, id_ in draft.rules.ids.items()}

    def spellings(fact: Row) -> set[Row]:
        return equality.spellings([fact], first, groups) if first and holds_under_all_names(names[fact[0]]) else {fact}

    touched = [spellings(fact) for fact in changes]
    if sum(map(len, touched)) > limit:
        return None
    told = _held(draft, schema.TOLD, set().union(*touched))
    before = _held(draft, schema.GIVEN, set().union(*touched), schema.AS_TOLD)
    after = set[Row]().union(*(facts for facts in touched if not told.isdisjoint(facts)))
    store_given(draft, *([(*fact, schema.AS_TOLD) for fact in facts] for facts in (before - after, after - before)))
    firsts = (
        {fact for fact in facts if all(first.get(term, term) == term for term in fact[1:])}
        for facts in (before - after, after - before)
    )
    if (outcome := _concluded(draft, *stored, next(firsts), next(firsts), bool(first), limit)) is None:
        return None
    lost, gained = (equality.spellings(facts, first, groups) for facts in outcome)
    store_given(draft, *([(*fact, schema.AS_CONCLUDED) for fact in facts] for facts in (lost, gained)))
    counts = Counter([*(after - before), *gained])
    counts.subtract([*(before - after), *lost])
    return {fact: count for fact, count in counts.items() if count} if len(counts) <= limit else None


def _stored_rules(draft: Draft, first: Mapping[int, int]) -> tuple[Program, Coded] | None:
    """None if the stored ones are others."""
    rules = coded(draft, program := program_of(draft, bool(first)), first)
    stored = [rows_of(draft.connection, select(table)) for table in (schema.horn_copy, schema.horn_join)]
    return (program, rules) if stored == [rules.copies, rules.joins] else None


def _held(draft: Draft, tables: schema.FactTables, facts: Collection[Row], how: int | None = None) -> set[Row]:
    found, wanted = set[Row](), draft.scratch.table("predicate subject object", facts)
    for table in tables:
        same = [column == table.c.get(column.name, literal(0)) for column in wanted.c]
        is_held = select(table.c.source).where(*same, *([] if how is None else [table.c.source == how])).exists()
        found |= rows_of(draft.connection, select(wanted).where(is_held))
    return found


def _concluded(
    draft: Draft, program: Program, rules: Coded, gone: set[Row], new: set[Row], has_merges: bool, limit: int
) -> tuple[set[Row], set[Row]] | None:
    """The facts that are no longer concluded, and those that now are."""
    connection, read = draft.connection, {row[0] for row in rules.copies}
    went, came = ([premise for fact in facts if (premise := _as_premise(fact))[0] in read] for facts in (gone, new))
    if not went and not came:
        return set(), set()
    if (doubtful := _overdeleted(draft, went, limit)) is None:
        return None
    fixpoint = Fixpoint(connection, draft.progress)
    start = fixpoint.round
    selects = [fixpoint.copies(draft.scratch.table("relation subject object", came))]
    if passed := passing(draft, program, {(p, o) for p, _, o in new if o % 2}):
        selects.append(select(draft.scratch.table("relation subject object", passed)))
    if doubtful:
        relations = rules.premises_of({fact[0] for fact in doubtful})
        terms = draft.scratch.ids(term for fact in doubtful for term in fact[1:])
        known = select(schema.horn_fact).where(draft.database.among(schema.horn_fact.c.relation, relations)).subquery()
        *told, concluded = (
            select(facts).where(or_(facts.c.subject.in_(terms), facts.c.object.in_(terms))).subquery()
            for facts in (*told_premises(draft, relations, has_merges), known)
        )
        selects += [*map(fixpoint.copies, told), *fixpoint.fire(concluded)]
    if fixpoint.add(selects) and not fixpoint.finish(10 * limit):
        return None
    kept = set(rules.concluded)
    changed = {_as_fact(fact) for fact in fixpoint.since(start, kept) ^ {f for f in doubtful if f[0] in kept}}
    # An edge may be concluded both by a chain and by transitivity.
    ways = [_as_premise(fact) for fact in changed] + [(code(p, Kind.CLOSED), s, o) for p, s, o in changed if o]
    wanted, fact = draft.scratch.table("relation subject object", ways), schema.horn_fact.c
    holds = select(fact.round).where(*(column == fact[column.name] for column in wanted.c)).exists()
    after = set(map(_as_fact, rows_of(connection, select(wanted).where(holds))))
    before = _held(draft, schema.GIVEN, changed, schema.AS_CONCLUDED)
    return before - after, after - before


def _overdeleted(draft: Draft, premises: list[Row], limit: int) -> set[Row] | None:
    if not premises:
        return set()
    table = like_horn_facts(draft.connection, "horn_doubtful")
    fixpoint = Fixpoint(draft.connection, draft.progress, table)
    fixpoint.add([fixpoint.copies(draft.scratch.table("relation subject object", premises))])
    doubtful = fixpoint.since(0) if fixpoint.finish(10 * limit) else None
    table.drop(draft.connection)
    exchange(draft.connection, schema.horn_fact, doubtful or (), ())
    return doubtful


def _as_premise(fact: Row) -> Row:
    predicate, subject, object_ = fact
    return code(predicate, Kind.EDGE if object_ else Kind.CLASS), subject, object_ or subject


def _as_fact(premise: Row) -> Row:
    predicate, kind = divmod(premise[0], KINDS)
    return predicate, premise[1], 0 if kind == Kind.CLASS else premise[2]
