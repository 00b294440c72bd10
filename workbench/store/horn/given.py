"""The *given* facts, which DL-Lite completes: the told ones under all their names, and what Horn rules conclude.

With no such rule and no merge they are the told facts themselves, and nothing is copied.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy import BigInteger, ColumnElement, FromClause, Table, func, insert, literal, select

from workbench.logic.datatypes import value_of
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import THING
from workbench.reasoning.abox import holds_under_all_names, passes
from workbench.reasoning.horn.program import Kind, Program, horn_program, literals_in
from workbench.store import schema
from workbench.store.dictionary import batches, terms_of_ids
from workbench.store.draft import Draft
from workbench.store.horn import equality
from workbench.store.horn.coding import KINDS, Coded, code, coded
from workbench.store.horn.equality import Merge
from workbench.store.horn.fixpoint import Fixpoint
from workbench.store.meta import write_meta
from workbench.store.scratch import Row, exchange, rows_of
from workbench.store.unions import Rows

_LITERALS_PER_PAGE = 20_000


def give(draft: Draft, merges: Sequence[Merge]) -> None:
    """For an empty model that has counted the told facts. `merges` are those that constraints force."""
    connection = draft.connection
    merges = [*equality.stated_merges(draft), *merges]
    program = program_of(draft, has_merges=bool(merges))
    draft.facts = schema.GIVEN if merges or program.copies else schema.TOLD
    write_meta(connection, given=str(int(draft.facts is schema.GIVEN)), unmerged="0")
    if draft.facts is schema.TOLD:
        draft.extents.add_given({key: entry.told for key, entry in draft.extents.catalogue.items()})
        return
    draft.progress.start("Applying the Horn rules" if program.copies else "Merging individuals")
    schema.beyond_ql.create_all(connection, checkfirst=False)
    first, unmerged = equality.store_merges(draft, merges)
    write_meta(connection, unmerged=str(unmerged))
    _copy_told(draft, first)
    if merges:
        store_given(draft, (), {(*f, schema.AS_SAMENESS) for f in equality.facts_of_sameness(draft, merges, first)})
    rules = coded(draft, program, first)
    draft.database.append(connection, schema.horn_copy, sorted(rules.copies))
    draft.database.append(connection, schema.horn_join, sorted(rules.joins))
    schema.create_index(connection, schema.horn_fact, "round")
    if program.copies:
        draft.database.analyse(connection, [schema.horn_copy, schema.horn_join, *schema.GIVEN])
        _conclude(draft, program, rules, bool(first))
    for arity, table in enumerate(schema.GIVEN, 1):
        counts = connection.execute(select(table.c.predicate, func.count()).group_by(table.c.predicate))
        draft.extents.add_given({(id_, arity): count for id_, count in counts})


def program_of(draft: Draft, has_merges: bool) -> Program:
    if not draft.tbox.form.horn:
        return Program()
    catalogue, ids = draft.extents.catalogue, draft.rules.ids
    classes, properties = (
        [name for name, id_ in ids.items() if (own := catalogue.get((id_, arity))) and own.told] for arity in (1, 2)
    )
    properties = [name for name in properties if draft.makes_individuals(name, 2)]
    classes = [name for name in classes if draft.makes_individuals(name, 1)]
    return horn_program(draft.tbox, classes + [THING] * has_merges, properties)


def _copy_told(draft: Draft, first: Mapping[int, int]) -> None:
    as_they_are = [id_ for name, id_ in draft.rules.ids.items() if not holds_under_all_names(name)]
    for told, given in zip(schema.TOLD, schema.GIVEN, strict=True):
        predicate, *terms = tuple(told.c)[:-2]
        if not first:
            _store(draft, given, select(predicate, *terms).distinct(), schema.AS_TOLD)
            continue
        _store(draft, given, select(predicate, *terms).where(predicate.in_(as_they_are)).distinct(), schema.AS_TOLD)
        firsts = select(predicate, *(equality.first_name(term).label(term.name) for term in terms))
        _store(draft, given, _respelt(firsts.where(predicate.not_in(as_they_are)).distinct()), schema.AS_TOLD)


def store_given(draft: Draft, gone: Collection[Row], new: Collection[Row]) -> None:
    """Each is a fact and how it is given."""
    classes = ([(p, s, how, 0) for p, s, o, how in rows if not o] for rows in (gone, new))
    exchange(draft.connection, schema.GIVEN.classes, *classes)
    exchange(draft.connection, schema.GIVEN.properties, *([(*r, 0) for r in rows if r[2]] for rows in (gone, new)))


def _respelt(facts: Rows) -> Rows:
    predicate, *terms = (rows := facts.subquery()).c
    joined, named = equality.under_all_names(rows, terms)
    return select(predicate, *(name.label(f"n{place}") for place, name in enumerate(named))).select_from(joined)


def _store(draft: Draft, table: Table, facts: Rows, how: int) -> None:
    rows = select(facts.subquery(), literal(how, BigInteger), literal(0, BigInteger))
    draft.connection.execute(insert(table).from_select(table.c.keys(), rows))


def _conclude(draft: Draft, program: Program, rules: Coded, has_merges: bool) -> None:
    fixpoint, given = Fixpoint(draft.connection, draft.progress), schema.GIVEN.properties.c
    values: set[Row] = set()
    if tested := sorted({draft.rules.ids[name] for name, _ in program.tests}):
        literals = select(given.predicate, given.object).where(
            given.predicate.in_(tested), schema.is_literal(given.object)
        )
        values = rows_of(draft.connection, literals.distinct())
    draft.database.append(
        draft.connection, schema.horn_fact, [(*f, 0) for f in sorted(passing(draft, program, values))]
    )
    fixpoint.add([fixpoint.copies(facts) for facts in told_premises(draft, {r[0] for r in rules.copies}, has_merges)])
    fixpoint.add(fixpoint.fire(schema.horn_fact.alias(), leading_only=True))
    fixpoint.finish()
    fact = schema.horn_fact.c
    for given_table, is_class in zip(schema.GIVEN, (True, False), strict=True):
        if relations := [each for each in rules.concluded if (each % KINDS == Kind.CLASS) == is_class]:
            terms = [fact.subject] if is_class else [fact.subject, fact.object]
            facts = select((fact.relation // KINDS).label("predicate"), *terms).distinct()
            facts = facts.where(draft.database.among(fact.relation, relations))
            _store(draft, given_table, _respelt(facts) if has_merges else facts, schema.AS_CONCLUDED)


def told_premises(draft: Draft, relations: Collection[int], has_merges: bool) -> list[FromClause]:
    """The told facts of these relations as rules read them, under their first names."""
    found: list[FromClause] = []
    for table, kind in zip(schema.GIVEN, (Kind.CLASS, Kind.EDGE), strict=True):
        given, ids = table.alias().c, sorted(each // KINDS for each in relations if each % KINDS == kind)
        ends: list[ColumnElement[Any]] = [given.subject, given.get("object", given.subject)]
        rows = select((given.predicate * KINDS + kind.value).label("relation"), ends[0], ends[1].label("object"))
        rows = rows.where(draft.database.among(given.predicate, ids), given.source != schema.AS_CONCLUDED)
        found.append(rows.where(*map(equality.is_first, ends if has_merges else ())).subquery())
    return found


def passing(draft: Draft, program: Program, values: Iterable[Row]) -> set[Row]:
    """The facts that literals pass the program's tests: these values of properties, and those that it gives."""
    ids, tests, found = draft.rules.ids, draft.tbox.form.value_tests, set[Row]()
    if not program.tests:
        return found
    asked: dict[int, list[str]] = {}
    for name, test in program.tests:
        asked.setdefault(ids[name], []).append(test)
    own = [(ids[name], draft.encoder.encode([value])[value]) for name, value in literals_in(program)]
    for page in batches((pair for pair in (*values, *own) if pair[0] in asked), _LITERALS_PER_PAGE):
        draft.progress.check()
        terms = terms_of_ids(draft.connection, {id_ for _, id_ in page})
        for predicate, id_ in page:
            term = terms[id_]
            assert isinstance(term, Literal)
            passed = (test for test in asked[predicate] if passes(tests[test], value_of(term)))
            found.update((code(ids[test], Kind.PASSES), id_, id_) for test in passed)
    return found
