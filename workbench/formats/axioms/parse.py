"""From a line of text to an axiom."""

from typing import NamedTuple
from urllib.parse import unquote

from workbench.formats.axioms.axiom_grammar import AxiomGrammar
from workbench.formats.axioms.axiom_meaning import Axioms
from workbench.formats.axioms.cursor import Cursor
from workbench.formats.axioms.lexicon import PROPERTIES, Lexicon
from workbench.formats.axioms.scope import NewName, Scope
from workbench.formats.axioms.spelling import Speller
from workbench.logic.axioms import Axiom
from workbench.logic.expressions import Class, Datatype, Entity, NamedIndividual
from workbench.logic.names import Kind, Names, local_name

_MAX_SUGGESTIONS = 3  # each one searches the whole vocabulary


class Parsed(NamedTuple):
    axiom: Axiom
    new: tuple[NewName, ...] = ()


def parse_axiom(text: str, names: Names, file: str = "axiom", *, puns: bool = False) -> Parsed:
    """Read one axiom. Every fault is an `InputError` with its line and column in `file`."""
    axiom, scope = read_axiom(text, names, file, puns=puns)
    created = [entity for entity in scope.new if not isinstance(entity, NamedIndividual)]
    new = []
    for number, entity in enumerate(sorted(created, key=lambda entity: scope.new[entity].start)):
        token = scope.new[entity]
        suggestion = _suggestion(entity, names) if number < _MAX_SUGGESTIONS else None
        new.append(NewName(entity, token.start, token.end, suggestion))
    return Parsed(axiom, tuple(new))


def read_axiom(text: str, names: Names, file: str = "axiom", *, puns: bool = False) -> tuple[Axiom, Scope]:
    """As `parse_axiom`, without the search for suggestions."""
    cursor = Cursor(text, names.derived(Lexicon), file)
    scope = Scope(cursor, puns=puns)
    return Axioms(scope).axiom(AxiomGrammar(cursor).axiom()), scope


def _suggestion(entity: Entity, names: Names) -> str | None:
    """The nearest known name, written so that it can take the new one's place."""
    if isinstance(entity, Datatype) or entity.iri in names.other_properties:
        return None
    kind: Kind = "class" if isinstance(entity, Class) else "property"
    near = names.suggest(kind, unquote(local_name(entity.iri)))
    return near and names.derived(Speller).suggestion(near, (Class,) if kind == "class" else PROPERTIES)
