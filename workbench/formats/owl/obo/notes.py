"""The clauses of OBO that become annotations."""

from collections.abc import Iterable, Iterator

from workbench.errors import InputError
from workbench.formats.owl.obo.identifiers import IN_OWL, OBO, Identifiers
from workbench.formats.owl.obo.stanzas import Clause, references, unescaped, unquoted
from workbench.formats.owl.structure import in_order
from workbench.logic.axioms import Annotation
from workbench.logic.expressions import AnnotationProperty
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import LABEL, OWL, RDFS, XSD

TRUE = Literal("true", XSD + "boolean")
SCOPES = {scope.upper(): f"{IN_OWL}has{scope}Synonym" for scope in ("Exact", "Broad", "Narrow", "Related")}

_PROPERTIES = {
    "name": LABEL,
    "comment": RDFS + "comment",
    "remark": RDFS + "comment",
    "is_obsolete": OWL + "deprecated",
    "def": OBO + "IAO_0000115",
    "expand_expression_to": OBO + "IAO_0000424",
    "expand_assertion_to": OBO + "IAO_0000425",
    "is_anti_symmetric": OBO + "IAO_0000427",
    "replaced_by": OBO + "IAO_0100001",
    "alt_id": IN_OWL + "hasAlternativeId",
    "format-version": IN_OWL + "hasOBOFormatVersion",
    "namespace": IN_OWL + "hasOBONamespace",
    "namespace-id-rule": IN_OWL + "NamespaceIdRule",
    "subset": IN_OWL + "inSubset",
    **dict.fromkeys(("xref", "xref_analog"), IN_OWL + "hasDbXref"),
    **{f"{scope.lower()}_synonym": iri for scope, iri in SCOPES.items()},
}
_QUOTED_FIRST = ("def", "synonym", "expand_expression_to", "expand_assertion_to")


def note(iri: str, value: Term, annotations: Iterable[Annotation] = ()) -> Annotation:
    return Annotation(AnnotationProperty(iri), value, annotations=in_order(annotations))


class Notes:
    def __init__(self, identifiers: Identifiers) -> None:
        self._iri = identifiers.iri

    def property(self, tag: str) -> str:
        return _PROPERTIES.get(tag) or self._iri(tag if ":" in tag else f"oboInOwl:{tag}")

    def of_qualifiers(self, qualifiers: Iterable[tuple[str, str]]) -> list[Annotation]:
        return [note(self.property(key), Literal(value)) for key, value in qualifiers]

    def of(self, clause: Clause) -> Annotation:
        tag, own = clause.tag, self.of_qualifiers(clause.qualifiers)
        if tag == "property_value":
            return note(*self.property_value(clause), own)
        iri = self.property(tag)
        if tag in _QUOTED_FIRST or tag.endswith("_synonym"):
            text, *rest = clause.words or [""]
            if not text.startswith('"'):
                raise InputError(f'The value of "{tag}" must start with a text in quotes.')
            if tag == "synonym":
                iri = SCOPES[rest.pop(0) if rest and rest[0] in SCOPES else "RELATED"]
            return note(iri, Literal(unquoted(text)), [*own, *self._sources(rest)])
        if tag == "xref" and len(words := clause.words) > 1 and clause.value.endswith('"') and words[-1][0] == '"':
            own.append(note(LABEL, Literal(unquoted(words[-1]))))
            return note(iri, Literal(unescaped(clause.value.removesuffix(words[-1]).rstrip())), own)
        if tag == "subset":
            return note(iri, self._iri(clause.text), own)
        is_boolean = (tag.startswith("is_") or tag == "builtin") and clause.value in ("true", "false")
        return note(iri, Literal(clause.text, XSD + ("boolean" if is_boolean else "string")), own)

    def property_value(self, clause: Clause) -> tuple[str, Term]:
        if len(words := clause.words) not in (2, 3):
            raise InputError('Expected a property, and then an identifier or "a value" with its datatype.')
        named, value, *datatype = map(unquoted, words)
        if datatype or words[1].startswith('"'):
            return self._iri(named), Literal(value, *map(self._iri, datatype))
        return self._iri(named), self._iri(value)

    def _sources(self, words: list[str]) -> Iterator[Annotation]:
        for word in words:
            if word.startswith("["):
                yield from (note(_PROPERTIES["xref"], Literal(each)) for each in references(word))
            else:
                yield note(IN_OWL + "hasSynonymType", self._iri(unescaped(word)))
