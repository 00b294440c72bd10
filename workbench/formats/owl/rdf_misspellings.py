"""Words of RDF, RDFS and OWL in the wrong namespace. Read as a user's own names, they would lose an axiom unseen."""

import re
from functools import lru_cache

from workbench.formats.owl import rdf_vocabulary as v
from workbench.logic.vocabulary import IMPORTS, OWL, SAME_AS, TYPE

# With `https`, with no `www`, or without the final `#`.
_NEAR = re.compile(
    r"https?://(?:www\.)?w3\.org/(?:1999/02/22-rdf-syntax-ns|2000/01/rdf-schema|2002/07/owl)[#/]*(\w+)", re.IGNORECASE
)
_WITH_MEANING = {
    *(TYPE, IMPORTS, SAME_AS, OWL + "differentFrom", OWL + "disjointUnionOf", v.FUNCTIONAL, v.RESTRICTION),
    *(v.SUBCLASS_OF, v.EQUIVALENT_CLASS, v.DISJOINT_WITH, v.HAS_KEY, v.DOMAIN, v.RANGE),
    *(v.SUBPROPERTY_OF, v.EQUIVALENT_PROPERTY, v.PROPERTY_DISJOINT_WITH, v.INVERSE_OF, v.CHAIN),
    *v.CONSTRUCTORS,
    *v.CONSTRAINTS,
    *v.AXIOM_TYPES,
    *v.OBJECT_CHARACTERISTICS,
}
_BY_WORD = {iri.rpartition("#")[2].lower(): iri for iri in _WITH_MEANING}


@lru_cache(maxsize=4096)
def misspelling(iri: str) -> str | None:
    """What is wrong with it, as a phrase."""
    meant = _BY_WORD.get(near[1].lower()) if (near := _NEAR.fullmatch(iri)) else None
    return f"<{iri}> seems to be a slip for <{meant}>" if meant and meant != iri else None
