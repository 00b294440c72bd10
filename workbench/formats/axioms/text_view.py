"""A whole ontology as text, and an edit of that text as an edit of the ontology."""

from collections import defaultdict
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats.axioms.lexicon import Lexicon
from workbench.formats.axioms.new_lines import NewLines
from workbench.formats.axioms.outline import HEADINGS, rank, topic
from workbench.formats.axioms.show import show_axiom
from workbench.formats.axioms.writer import Notation
from workbench.formats.queries.cursor import LINE_END
from workbench.logic.axioms import Axiom, Declaration, Uninterpreted
from workbench.logic.edits import Edit
from workbench.logic.expressions import Entity
from workbench.logic.names import Names, local_name
from workbench.logic.ontology import Ontology
from workbench.progress import Progress

_UNINTERPRETED = "# Not OWL 2 axioms. They are kept, and cannot be edited here."


class TextEdit(NamedTuple):
    """While there are `problems`, `edit` is not to be applied: it would remove the axiom of a mistyped line."""

    edit: Edit
    problems: list[InputError]
    new: list[Entity]


def ontology_text(ontology: Ontology, names: Names, notation: Notation, progress: Progress) -> str:
    """One axiom to a line, grouped by entity. The order does not depend on the file's."""
    lexicon = names.derived(Lexicon)
    sections: dict[type[Entity] | None, dict[str, list[tuple[int, str]]]] = {k: defaultdict(list) for k in HEADINGS}
    for line, (axiom, *_) in _lines(ontology, names, notation, progress).items():
        progress.check()
        entity = topic(axiom, lexicon)
        sections[type(entity) if entity else None][entity.iri if entity else ""].append((rank(axiom), line))
    blocks = []
    for kind, groups in sections.items():
        blocks += [f"# {HEADINGS[kind]}"] if groups else []
        for iri in sorted(groups, key=lambda iri: (local_name(iri).casefold(), iri)):
            blocks.append("\n".join(line for _, line in sorted(groups[iri])))
    if kept := [axiom for axiom in ontology.axioms if isinstance(axiom, Uninterpreted)]:
        blocks += [_UNINTERPRETED, "\n".join(sorted(f"# {show_axiom(axiom, names, notation)}" for axiom in kept))]
    return "\n\n".join(blocks) + "\n" * bool(blocks)


def read_text_edit(ontology: Ontology, names: Names, notation: Notation, text: str, progress: Progress) -> TextEdit:
    """What turns the ontology into `text`, which began as its `ontology_text`. Only changed lines are parsed."""
    before = _lines(ontology, names, notation, progress)
    after = [line.strip() for line in LINE_END.split(text)]
    gone = before.keys() - after
    changed = {
        number: line
        for number, (line, bare) in enumerate(zip(LINE_END.split(text), after, strict=True), 1)
        if bare and bare[0] != "#" and bare not in before
    }
    lines = NewLines(names, _retired(before, gone, progress) - ontology.imported if changed else set(), progress)
    added: dict[Axiom, None] = {}
    for axiom in lines.read(changed):
        progress.check()
        if (line := show_axiom(axiom, names, notation)) in before:
            gone.discard(line)  # only respelt, so it keeps its annotations
        else:
            added[axiom] = None
    declarations = [Declaration(entity) for entity in lines.new]
    removed = tuple(axiom for line, axioms in before.items() if line in gone for axiom in axioms)
    return TextEdit(Edit(tuple(dict.fromkeys([*declarations, *added])), removed), lines.problems, lines.new)


def _lines(ontology: Ontology, names: Names, notation: Notation, progress: Progress) -> dict[str, list[Axiom]]:
    """Axioms that differ only in their annotations share a line."""
    lines = defaultdict(list)
    for axiom in ontology.axioms:
        progress.check()
        if not isinstance(axiom, Uninterpreted):
            lines[show_axiom(axiom, names, notation)].append(axiom)
    return dict(lines)


def _retired(before: dict[str, list[Axiom]], gone: set[str], progress: Progress) -> set[Entity]:
    """The entities that no unchanged line has."""
    retired = {entity for line in gone for entity in before[line][0].entities()}
    for line, axioms in before.items():
        if not retired:
            break
        progress.check()
        if line not in gone:
            retired.difference_update(axioms[0].entities())
    return retired
