"""Dropping told facts and axioms, as one step that can be undone."""

from collections.abc import Sequence

from workbench.answering.stored_fact import StoredFact
from workbench.gui.context import Context
from workbench.logic.axioms import Axiom
from workbench.logic.edits import Edit
from workbench.logic.fact_edits import FactEdits
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project import editing
from workbench.project.fact_files import read_fact_edits

_GONE = "That is gone already."


def not_in_a_file(context: Context) -> str:
    """Of an axiom that a proof has used."""
    return (
        "No ontology file has that axiom: a mapping yields it, or it is gone already."
        if context.yielding_axioms
        else _GONE
    )


def drop_axiom(context: Context, axiom: Axiom) -> None:
    is_done = context.edit("drop an axiom", Edit(removed=(axiom,)))
    context.noted.emit(f"Dropped {context.show(axiom)}. Undo brings it back." if is_done else not_in_a_file(context))


def drop_facts(context: Context, facts: Sequence[StoredFact]) -> None:
    if (project := context.project) is None:
        return

    def work(progress: Progress) -> tuple[Edit, tuple[FactEdits, FactEdits]]:
        outline, before = project.document.outline(progress), read_fact_edits(project.directory)
        with project.reading(progress) as reading:
            edit, after = editing.deletion(reading, outline, before, [fact.statement for fact in facts])
        return edit, (before, after)

    def done(found: tuple[Edit, tuple[FactEdits, FactEdits]]) -> None:
        what = counted(len(facts), "fact") if facts[1:] else facts[0].text
        is_done = context.edit(f"drop {counted(len(facts), 'fact')}", *found)
        context.noted.emit(f"Dropped {what}. No source file is changed, and Undo brings it back." if is_done else _GONE)

    context.tasks.start("Dropping", work, done)
