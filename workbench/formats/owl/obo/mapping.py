"""From stanzas to axioms, after the OBO 1.4 specification's mapping to OWL 2."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from workbench.errors import InputError
from workbench.formats.iris import base_of, resolve
from workbench.formats.owl.functional_reader import read_functional
from workbench.formats.owl.obo.identifiers import IN_OWL, OBO, Identifiers, is_url, valid
from workbench.formats.owl.obo.notes import SCOPES, TRUE, Notes, note
from workbench.formats.owl.obo.stanzas import Clause, Stanza, stanzas_of, unescaped, unquoted
from workbench.formats.owl.statements import Statements
from workbench.formats.owl.structure import MAX_CARDINALITY_DIGITS, in_order
from workbench.formats.pacing import release
from workbench.formats.syntax import Document, Syntax
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LABEL, OWL, RDFS
from workbench.progress import Progress

_CHARACTERISTICS = {
    "is_transitive": ax.TransitiveObjectProperty,
    "is_symmetric": ax.SymmetricObjectProperty,
    "is_asymmetric": ax.AsymmetricObjectProperty,
    "is_reflexive": ax.ReflexiveObjectProperty,
    "is_functional": ax.FunctionalObjectProperty,
    "is_inverse_functional": ax.InverseFunctionalObjectProperty,
}
_CLASS_LINKS: dict[str, Callable[..., ax.Axiom]] = {
    "is_a": ax.SubClassOf,
    "equivalent_to": lambda *pair: ax.EquivalentClasses(pair),
    "disjoint_from": lambda *pair: ax.DisjointClasses(pair),
}
_PROPERTY_LINKS: dict[str, Callable[..., ax.Axiom]] = {
    "is_a": ax.SubObjectPropertyOf,
    "inverse_of": ax.InverseObjectProperties,
    "equivalent_to": lambda *pair: ax.EquivalentObjectProperties(pair),
    "disjoint_from": lambda *pair: ax.DisjointObjectProperties(pair),
    "transitive_over": lambda own, other: ax.SubObjectPropertyOf(ex.ObjectPropertyChain((own, other)), own),
}
_JOINED = {"intersection_of": ex.ObjectIntersectionOf, "union_of": ex.ObjectUnionOf}
_LOGICAL_TAGS = {
    tag.replace("_", ""): tag
    for tag in (*_CHARACTERISTICS, *_PROPERTY_LINKS, *_JOINED, "relationship", "instance_of", "domain", "range")
}
_BOUNDS = {
    "cardinality": ex.ObjectExactCardinality,
    "minCardinality": ex.ObjectMinCardinality,
    "maxCardinality": ex.ObjectMaxCardinality,
}
_LOGICAL_QUALIFIERS = {*_BOUNDS, "all_only", "all_some", "gci_relation", "gci_filler"}
_HEADER_TYPES = {"subsetdef": ("SubsetProperty", RDFS + "comment"), "synonymtypedef": ("SynonymTypeProperty", LABEL)}


def read_obo(document: Document, progress: Progress) -> Statements:
    stanzas = stanzas_of(document.path, "".join(document.text), progress)
    mapping = _Mapping(document, stanzas, progress)
    header = mapping.header(stanzas[0])
    for stanza in stanzas[1:]:
        progress.check()
        mapping.stanza(stanza)
    release(stanzas)
    return Statements(header, mapping.axioms)


class _Mapping:
    def __init__(self, document: Document, stanzas: list[Stanza], progress: Progress) -> None:
        self.axioms: list[tuple[int, ax.Axiom]] = []
        self._path, self._progress, self._line = document.path, progress, 1
        self._identifiers = Identifiers(stanzas)
        self._iri, self._notes = self._identifiers.iri, Notes(self._identifiers)
        self._namespace = stanzas[0].first("default-namespace")
        self._metadata, self._class_level = (
            {stanza.first("id") for stanza in stanzas if stanza.kind == "Typedef" and stanza.first(tag) == "true"}
            for tag in ("is_metadata_tag", "is_class_level")
        )
        self._declared: set[ex.Entity] = set()

    def header(self, stanza: Stanza) -> Ontology:
        iri = version = None
        imports: set[str] = set()
        annotations: list[ax.Annotation] = []
        name = stanza.first("ontology")
        for clause in stanza.clauses:
            with self._at(clause.line):
                text = clause.text
                if clause.tag == "ontology":
                    iri = valid(text if is_url(text) else f"{OBO}{text}.owl")
                elif clause.tag == "data-version" and name and not is_url(name):
                    version = valid(f"{OBO}{name}/{text.replace(' ', '%20')}/{name}.owl")
                elif clause.tag == "import":
                    is_file = is_url(text) or text.endswith((".obo", ".owl"))
                    imports.add(valid(resolve(text, base_of(self._path)) if is_file else f"{OBO}{text}.owl"))
                elif clause.tag == "owl-axioms":
                    annotations += self._embedded(text)
                elif clause.tag in _HEADER_TYPES:
                    self._header_type(clause)
                elif clause.tag == "idspace":
                    valid(self._identifiers.spaces.get(next(iter(clause.words), ""), ""))
                else:
                    annotations.append(self._notes.of(clause))
        self._declare_properties(annotations)
        prefixes = {"obo": OBO, "oboInOwl": IN_OWL, **self._identifiers.spaces}
        return Ontology((), iri, version, tuple(sorted(imports)), in_order(annotations), prefixes)

    def stanza(self, stanza: Stanza) -> None:
        with self._at(stanza.line):
            if len(identifiers := stanza.all("id")) != 1:
                raise InputError(
                    f'A [{stanza.kind}] needs exactly one "id".', hint="Look for a missing stanza heading."
                )
            entity = self._entity(stanza.kind, identifier := identifiers[0].text)
            self._declare(entity)
            if self._namespace and not stanza.first("namespace"):
                self._annotate(entity, note(self._notes.property("namespace"), Literal(self._namespace)))
            if (
                isinstance(entity, ex.ObjectProperty | ex.AnnotationProperty)
                and identifier in self._identifiers.shorthands
            ):
                self._annotate(entity, note(IN_OWL + "shorthand", Literal(identifier)))
        for clause in stanza.clauses:
            with self._at(clause.line):
                self._clause(entity, clause, stanza)

    def _entity(self, stanza: str, identifier: str) -> ex.Entity:
        if stanza == "Typedef":
            return (ex.AnnotationProperty if identifier in self._metadata else ex.ObjectProperty)(self._iri(identifier))
        return (ex.Class if stanza == "Term" else ex.NamedIndividual)(self._iri(identifier))

    def _clause(self, entity: ex.Entity, clause: Clause, stanza: Stanza) -> None:
        # An unknown tag is an annotation, so a slip in one of these would lose an axiom unseen.
        meant = _LOGICAL_TAGS.get(clause.tag.lower().replace("_", "").replace("-", ""), clause.tag)
        if meant != clause.tag:
            raise InputError(f'"{clause.tag}" is no tag of OBO.', hint=f'Write "{meant}".')
        axiom: ax.Axiom | None = None
        qualifiers = clause.qualifiers
        if clause.tag == "relationship" and self._pair(clause)[0] in self._metadata:
            relation, target = map(self._iri, self._pair(clause))
            axiom = ax.AnnotationAssertion(ex.AnnotationProperty(relation), entity.iri, target)
        elif isinstance(entity, ex.Class) and clause.tag in _JOINED:
            if clause is not (clauses := stanza.all(clause.tag))[0]:
                return
            operands = tuple(map(self._operand, clauses))
            axiom = ax.EquivalentClasses((entity, _JOINED[clause.tag](operands) if operands[1:] else operands[0]))
            qualifiers = tuple(pair for each in clauses for pair in each.qualifiers)
        elif isinstance(entity, ex.Class):
            axiom = self._of_class(entity, clause)
        elif isinstance(entity, ex.ObjectProperty):
            axiom = self._of_property(entity, clause)
        elif isinstance(entity, ex.NamedIndividual):
            axiom = self._of_individual(entity.iri, clause)
        elif isinstance(entity, ex.AnnotationProperty) and clause.tag == "is_a":
            axiom = ax.SubAnnotationPropertyOf(entity, ex.AnnotationProperty(self._iri(clause.text)))
        if axiom is None:
            self._annotate(entity, self._notes.of(clause))
        elif notes := self._notes.of_qualifiers(each for each in qualifiers if each[0] not in _LOGICAL_QUALIFIERS):
            self._add(replace(axiom, annotations=in_order([*axiom.annotations, *notes])))
        else:
            self._add(axiom)
        if clause.tag == "alt_id":
            self._declare(merged := type(entity)(self._iri(clause.text)))
            self._annotate(merged, note(OWL + "deprecated", TRUE))
            self._annotate(merged, note(self._notes.property("replaced_by"), entity.iri))
            self._annotate(merged, note(OBO + "IAO_0000231", OBO + "IAO_0000227"))  # obsolete because merged

    def _of_class(self, entity: ex.Class, clause: Clause) -> ax.Axiom | None:
        if clause.tag != "relationship" and clause.tag not in _CLASS_LINKS:
            return None
        subject: ex.ClassExpression = entity
        if "gci_relation" in (given := dict(clause.qualifiers)):
            relation, filler = self._iri(given["gci_relation"]), self._iri(given.get("gci_filler", ""))
            context = ex.ObjectSomeValuesFrom(ex.ObjectProperty(relation), ex.Class(filler))
            subject = ex.ObjectIntersectionOf((entity, context))
        if clause.tag == "relationship":
            return ax.SubClassOf(subject, self._restriction(clause))
        return _CLASS_LINKS[clause.tag](subject, ex.Class(self._iri(clause.text)))

    def _operand(self, clause: Clause) -> ex.ClassExpression:
        with self._at(clause.line):
            return self._restriction(clause) if len(clause.words) > 1 else ex.Class(self._iri(clause.text))

    def _restriction(self, clause: Clause) -> ex.ClassExpression:
        relation, target = self._pair(clause)
        role, filler, given = (
            ex.ObjectProperty(self._iri(relation)),
            ex.Class(self._iri(target)),
            dict(clause.qualifiers),
        )
        counts = {key: _count(given[key]) for key in _BOUNDS if key in given}
        if 0 in (counts.get("cardinality"), counts.get("maxCardinality")):
            return ex.ObjectAllValuesFrom(role, ex.ObjectComplementOf(filler))
        parts: list[ex.ClassExpression] = [_BOUNDS[key](count, role, filler) for key, count in counts.items()]
        if given.get("all_some") == "true":
            parts.append(ex.ObjectSomeValuesFrom(role, filler))
        if given.get("all_only") == "true":
            parts.append(ex.ObjectAllValuesFrom(role, filler))
        if parts:
            return ex.ObjectIntersectionOf(tuple(parts)) if parts[1:] else parts[0]
        if relation in self._class_level:
            return ex.ObjectHasValue(role, filler.iri)
        return ex.ObjectSomeValuesFrom(role, filler)

    def _of_property(self, entity: ex.ObjectProperty, clause: Clause) -> ax.Axiom | None:
        if clause.tag in _CHARACTERISTICS:
            if clause.value not in ("true", "false"):
                raise InputError(f'The value of "{clause.tag}" must be true or false.')
            return _CHARACTERISTICS[clause.tag](entity) if clause.value == "true" else None
        if clause.tag in _PROPERTY_LINKS:
            return _PROPERTY_LINKS[clause.tag](entity, ex.ObjectProperty(self._iri(clause.text)))
        if clause.tag in ("domain", "range"):
            make = ax.ObjectPropertyDomain if clause.tag == "domain" else ax.ObjectPropertyRange
            return make(entity, ex.Class(self._iri(clause.text)))
        if clause.tag not in ("holds_over_chain", "equivalent_to_chain"):
            return None
        chain = ex.ObjectPropertyChain(tuple(ex.ObjectProperty(self._iri(each)) for each in self._pair(clause)))
        reversible = (note(OBO + "IAO_isReversiblePropertyChain", Literal("true")),)
        return ax.SubObjectPropertyOf(chain, entity, annotations=reversible * (clause.tag == "equivalent_to_chain"))

    def _of_individual(self, iri: str, clause: Clause) -> ax.Axiom | None:
        if clause.tag == "instance_of":
            return ax.ClassAssertion(ex.Class(self._iri(clause.text)), iri)
        if clause.tag == "relationship":
            relation, target = map(self._iri, self._pair(clause))
            return ax.ObjectPropertyAssertion(ex.ObjectProperty(relation), iri, target)
        if clause.tag != "property_value" or next(iter(clause.words), "") in self._metadata:
            return None
        relation, value = self._notes.property_value(clause)
        if isinstance(value, Literal):
            return ax.DataPropertyAssertion(ex.DataProperty(relation), iri, value)
        return ax.ObjectPropertyAssertion(ex.ObjectProperty(relation), iri, value)

    def _header_type(self, clause: Clause) -> None:
        if not (words := clause.words):
            raise InputError(f'"{clause.tag}" lacks its name.')
        parent, described_by = _HEADER_TYPES[clause.tag]
        self._declare(entity := ex.AnnotationProperty(self._iri(unescaped(words[0]))))
        self._add(ax.SubAnnotationPropertyOf(entity, ex.AnnotationProperty(IN_OWL + parent)))
        for word in words[1:]:
            scope = SCOPES.get(word)
            self._annotate(
                entity, note(IN_OWL + "hasScope", scope) if scope else note(described_by, Literal(unquoted(word)))
            )

    def _embedded(self, text: str) -> tuple[ax.Annotation, ...]:
        """What OBO cannot say, in functional syntax."""
        try:
            header, axioms = read_functional(Document(self._path, Syntax.FUNCTIONAL, iter([text])), self._progress)
        except InputError as error:
            raise InputError(f'In "owl-axioms": {error.cause}') from None
        self.axioms += ((self._line, axiom) for _, axiom in axioms)
        return header.annotations

    @staticmethod
    def _pair(clause: Clause) -> list[str]:
        if len(words := clause.words) != 2:
            raise InputError(f'"{clause.tag}" takes two identifiers here, as in part_of GO:0005737.')
        return list(map(unescaped, words))

    def _annotate(self, entity: ex.Entity, said: ax.Annotation) -> None:
        self._add(ax.AnnotationAssertion(said.property, entity.iri, said.value, annotations=said.annotations))

    def _add(self, axiom: ax.Axiom) -> None:
        self.axioms.append((self._line, axiom))
        self._declare_properties(axiom.annotations)
        if isinstance(axiom, ax.AnnotationAssertion):
            self._declare(axiom.property)

    def _declare_properties(self, annotations: Iterable[ax.Annotation]) -> None:
        for annotation in annotations:
            self._declare(annotation.property)
            self._declare_properties(annotation.annotations)

    def _declare(self, entity: ex.Entity) -> None:
        if entity not in self._declared:
            self._declared.add(entity)
            self.axioms.append((self._line, ax.Declaration(entity)))

    @contextmanager
    def _at(self, line: int) -> Iterator[None]:
        outer, self._line = self._line, line
        try:
            yield
        except InputError as error:
            raise InputError(error.cause, file=str(self._path), line=error.line or line, hint=error.hint) from None
        self._line = outer


def _count(text: str) -> int:
    if not (text.isascii() and text.isdigit() and len(text) <= MAX_CARDINALITY_DIGITS):
        raise InputError(f"A cardinality is a whole number of at most {MAX_CARDINALITY_DIGITS} digits.")
    return int(text)
