"""ABox completion: the canonical model, built from the told facts by set-at-a-time SQL.

Python works out what follows for each told type and each predicate, and writes that to small rule tables. The database
joins those with the facts. When the ontology changes, only what rests on a changed rule is derived again.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from sqlalchemy import Connection, MetaData, Table, func, insert, select

from workbench.reasoning.witnesses import SOMETHING
from workbench.store import schema, tested_values
from workbench.store.anchors import anchors
from workbench.store.databases import Database
from workbench.store.derivations import class_derivation, edge_derivations
from workbench.store.draft import Draft
from workbench.store.extents import key_of
from workbench.store.horn.equality import Merge
from workbench.store.horn.following import has_same_rules
from workbench.store.horn.given import give
from workbench.store.meta import read_meta, write_meta
from workbench.store.model import Strays
from workbench.store.rules import REFLEXIVITY
from workbench.store.scratch import Row, rows_of, synchronise
from workbench.store.told_types import ToldType

# Raise this whenever the same facts and ontology would be completed differently: stores then rebuild their model.
MODEL_VERSION = 6


def empty_model(connection: Connection) -> None:
    for name in Database.of(connection).table_names(connection):
        if name.startswith(schema.DERIVED_PREFIX):
            Table(name, MetaData()).drop(connection)
    for tables in (schema.derived, tested_values.tables):
        tables.create_all(connection, checkfirst=False)


def complete(draft: Draft, merges: Sequence[Merge] = ()) -> None:
    """From an empty model. `merges` are those that constraints force."""
    connection = draft.connection
    for arity, told in enumerate((schema.told_class, schema.told_property), 1):
        counts = connection.execute(select(told.c.predicate, func.count()).group_by(told.c.predicate))
        draft.add_told({(id_, arity): count for id_, count in counts})
    give(draft, merges)
    draft.progress.start("Checking values")
    draft.values.run(draft.given(2), draft.tests)
    draft.progress.start("Grouping individuals")
    types = draft.typing().group_individuals(connection)
    draft.extents.note_strays((draft.rules.ids[role.name] for type_ in types for role in type_.values), Strays.LITERALS)
    _apply_rules(draft, types)
    schema.create_index(connection, schema.anchor, "individual", "witness")
    schema.create_index(connection, schema.shared_property, "predicate", "object", "subject")
    draft.database.analyse(connection, [schema.anchor, schema.shared_property])
    write_meta(connection, drift="0")
    draft.save()


def revise(draft: Draft) -> bool:
    """Make another ontology's model of the same facts into this one's. False if it has to be completed afresh."""
    if read_meta(draft.connection).get("basis") != draft.basis() or not has_same_rules(draft):
        return False
    _apply_rules(draft, draft.typing().stored_types(draft.connection))
    draft.save()
    return True


def _apply_rules(draft: Draft, types: Mapping[ToldType, int]) -> None:
    connection, rules = draft.connection, draft.rules
    draft.progress.start("Finding witnesses")
    classes, needs = rules.of_types(types)
    changed_classes = {target for target, _ in _differences(connection, schema.class_rule, classes)}
    changed_witnesses = _anchor(draft, needs, changed_classes)
    if not types:
        rules.number([SOMETHING])
        draft.anchored = Counter([rules.witnesses[SOMETHING]])

    told, roots = draft.given(2), draft.roots()
    edges = rules.edges(told, roots)
    changed_edges = {target for target, _, _ in _differences(connection, schema.edge_rule, edges)}
    changed_edges |= {target for target, _, source in edges if source in changed_witnesses}
    keys = {(id_, 1) for id_ in changed_classes} | {(id_, 2) for id_ in changed_edges}

    anonymous = rules.anonymous_facts(roots)
    gone, new = synchronise(connection, schema.anonymous_fact, anonymous)
    # What has no fact yet is derived as a whole, so that its table is chosen by its full size.
    keys |= {key for key in map(key_of, new) if not (entry := draft.extents.catalogue.get(key)) or not entry.size}
    sources = {id_: draft.extents.catalogue[id_, 2].given for id_ in told.values()}
    sources |= {**draft.anchored, REFLEXIVITY: sum(types.values())}
    by_id = {type_.id: size for type_, size in types.items()}
    ways = [class_derivation(classes, by_id), *edge_derivations(draft.facts.properties, edges, sources)]
    draft.extents.refill(keys, ways, anonymous, draft.progress)
    draft.extents.change(*([fact for fact in facts if key_of(fact) not in keys] for facts in (gone, new)))


def _anchor(draft: Draft, needs: set[Row], changed_classes: set[int]) -> set[int]:
    """Find the individuals of each witness whose rules have changed. Returns those witnesses."""
    connection, rules, anchor = draft.connection, draft.rules, schema.anchor.c
    needed = {witness for _, witness in needs}
    rules.witnesses = {role: number for role, number in rules.witnesses.items() if number in needed}
    satisfiers = rules.satisfiers(draft.told_edges(draft.typing()))
    changed = {witness for _, witness in _differences(connection, schema.need_rule, needs)}
    changed |= {witness for _, _, witness, _ in _differences(connection, schema.satisfier_rule, satisfiers)}
    changed |= {witness for _, _, witness, filler in satisfiers if filler in changed_classes}
    draft.database.remove(connection, schema.anchor, [(witness,) for witness in changed if draft.anchored[witness]])
    draft.anchored = Counter({witness: draft.anchored[witness] for witness in needed - changed})
    if changed & needed:
        wanted = draft.scratch.ids(changed & needed)
        found = anchors(wanted, draft.facts.properties)
        connection.execute(insert(schema.anchor).from_select(["witness", "individual"], found))
        draft.database.analyse(connection, [schema.anchor])
        counts = select(anchor.witness, func.count()).where(anchor.witness.in_(wanted)).group_by(anchor.witness)
        draft.anchored.update(dict(rows_of(connection, counts)))
    return changed


def _differences(connection: Connection, table: Table, rows: set[Row]) -> set[Row]:
    return set.union(*synchronise(connection, table, rows))
