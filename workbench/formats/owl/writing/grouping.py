"""Which entity an axiom is written under, and in what order the entities come."""

from collections.abc import Iterable

from workbench.formats.owl.rdf_vocabulary import DECLARED_AS
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex

_RANKS = {kind: rank for rank, kind in enumerate(DECLARED_AS, 1)}
_UNDECLARED = len(_RANKS) + 1


def owner(axiom: ax.Axiom) -> str | None:
    """The IRI that the axiom is mainly about. A general axiom has none."""
    part: object
    match axiom:
        case ax.Uninterpreted():
            return None
        case ax.ClassAssertion(_, part) | ax.SubObjectPropertyOf(ex.ObjectPropertyChain(), part):
            pass
        case _:
            part = getattr(axiom, "subject", None) or next(axiom.parts())
    if type(part) is tuple and part:
        part = part[0]
    if isinstance(part, ex.ObjectInverseOf):
        part = part.property
    return part.iri if isinstance(part, ex.Entity) else part if isinstance(part, str) else None


class Places:
    """Sort keys: by the kind that is declared, then by IRI, and last what has no owner."""

    def __init__(self, axioms: Iterable[ax.Axiom]) -> None:
        self._ranks: dict[str, int] = {}
        for axiom in axioms:
            if isinstance(axiom, ax.Declaration):
                iri = axiom.entity.iri
                self._ranks[iri] = min(_RANKS[type(axiom.entity)], self._ranks.get(iri, _UNDECLARED))

    def of(self, iri: str | None) -> tuple[int, str]:
        return (_UNDECLARED + 1, "") if iri is None else (self._ranks.get(iri, _UNDECLARED), iri)
