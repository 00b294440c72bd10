"""A document: its prefixes, its header and its frames."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from workbench.formats.axioms.keywords import CHARACTERISTICS
from workbench.formats.owl.manchester import keywords as kw
from workbench.formats.owl.manchester.cursor import Cursor
from workbench.formats.owl.manchester.grammar import Grammar, Node
from workbench.formats.owl.manchester.meaning import Meaning
from workbench.formats.owl.statements import Statements, with_lines
from workbench.formats.owl.structure import in_order
from workbench.formats.pacing import release
from workbench.formats.syntax import Document
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.ontology import Ontology
from workbench.logic.swrl import rule_of
from workbench.progress import Progress

_Make = Callable[[Meaning], ax.Axiom]
_Kind = type[ex.Entity]


class _Entry(NamedTuple):
    start: int
    annotations: tuple[ax.Annotation, ...]
    make: _Make  # called once the kinds of all names are known


def read_manchester(document: Document, progress: Progress, imported: frozenset[ex.Entity]) -> Statements:
    text = "".join(document.text)
    cursor = Cursor(document.path, text)
    reader = _Reader(cursor, progress)
    header = reader.document()
    meaning = Meaning(cursor, reader.known | imported)
    meaning.infer(reader.grammar.uses, reader.alike)

    def placed(entry: _Entry) -> tuple[int, ax.Axiom]:
        progress.check()
        axiom = entry.make(meaning)
        return entry.start, replace(axiom, annotations=entry.annotations) if entry.annotations else axiom

    statements = Statements(header, with_lines(text, map(placed, reader.entries)))
    release(reader.entries, reader.grammar.uses)
    return statements


class _Reader:
    def __init__(self, cursor: Cursor, progress: Progress) -> None:
        self.grammar = Grammar(cursor)
        self.entries: list[_Entry] = []
        self.known: set[ex.Entity] = set()
        self.alike: list[Sequence[Node]] = []
        self._cursor, self._progress = cursor, progress

    def document(self) -> Ontology:
        cursor = self._cursor
        while cursor.accept("Prefix:"):
            self._prefix()
        iris: list[str] = []
        if cursor.accept("Ontology:"):
            while len(iris) < 2 and cursor.at_name():
                iris.append(cursor.iri())
        imports: set[str] = set()
        annotations: list[ax.Annotation] = []
        while cursor.kind != "end":
            if cursor.accept("Import:"):
                imports.add(cursor.iri())
            elif cursor.word == "Annotations:":
                annotations += self.grammar.annotations()
            elif cursor.word in kw.FRAMES:
                self._frame(kw.FRAMES[cursor.take()])
            elif cursor.word in kw.LISTS.values():
                self._add(partial(self._list, cursor.take()))
            elif cursor.accept("Rule:"):
                self._add(self._rule)
            else:
                raise cursor.expected(
                    "a comma or a keyword that fits here" if self.entries else "a frame such as Class:"
                )
        iri, version, *_ = (*iris, None, None)
        return Ontology((), iri, version, tuple(sorted(imports)), in_order(annotations), cursor.prefixes)

    def _prefix(self) -> None:
        cursor = self._cursor
        if not cursor.word.endswith(":") or cursor.word.count(":") > 1:
            raise cursor.expected("a prefix and its colon")
        name = cursor.take()[:-1]
        if cursor.kind != "iri":
            raise cursor.expected("an IRI in angle brackets")
        cursor.prefixes[name] = cursor.iri()

    def _add(self, item: Callable[[], _Make]) -> None:
        self._progress.check()
        self.entries.append(_Entry(self._cursor.start, self.grammar.annotations(), item()))

    def _frame(self, kind: _Kind) -> None:
        cursor = self._cursor
        self._progress.check()
        start, annotations = cursor.start, self.grammar.annotations()
        subject = self.grammar.expression() if kind is ex.Class else self._operand(kind)
        if isinstance(subject.value, str):
            self.known.add(entity := kind(subject.value))
            self.entries.append(_Entry(start, annotations, lambda _: ax.Declaration(entity)))
        elif annotations:
            raise cursor.error("Only the declaration of a name can have annotations here.", start)
        while cursor.word == "Annotations:" or cursor.word in (*kw.SECTIONS[kind], *kw.OTHER_SECTIONS[kind]):
            item = partial(self._item, kind, subject, cursor.take())
            cursor.listed(partial(self._add, item))

    def _operand(self, kind: type) -> Node:
        if kind in (ex.Class, ex.Datatype):
            return self.grammar.expression()
        if kind is ex.NamedIndividual:
            return Node("term", self._cursor.start, value=self._cursor.individual())
        return self.grammar.role() if kind is ex.ObjectProperty else self.grammar.name()

    def _item(self, kind: _Kind, subject: Node, section: str) -> _Make:
        cursor, grammar = self._cursor, self.grammar
        match section:
            case "Annotations:":
                if subject.form not in ("name", "term"):
                    raise cursor.error("Only a name or an individual can be annotated.", subject.start)
                note = grammar.annotation()
                return lambda _: ax.AnnotationAssertion(note.property, subject.value, note.value)
            case "Characteristics:":
                make = self._characteristic(kind)
                return lambda meaning: make(meaning.of(subject, kind))
            case "SubPropertyChain:":
                return partial(_chain, subject, cursor.listed(grammar.role, "o"))
            case "DisjointUnionOf:":
                members = cursor.listed(grammar.expression)
                return lambda meaning: ax.DisjointUnion(kind(meaning.of(subject, str)), meaning.each(members, kind))  # type: ignore[arg-type]
            case "HasKey:":
                return partial(_key, subject, self._key_properties())
            case "Types:":
                member_of = grammar.expression()
                return lambda meaning: ax.ClassAssertion(meaning.of(member_of, ex.Class), subject.value)
            case "Facts:":
                fact = grammar.fact()
                return lambda meaning: meaning.fact(subject.value, fact)
        make, other_kind = kw.SECTIONS[kind][section]
        other = self._operand(other_kind)
        if other_kind is ex.DataProperty:
            self.alike.append((subject, other))

        def axiom(meaning: Meaning) -> ax.Axiom:
            first = kind(meaning.of(subject, str)) if kind is ex.Datatype else meaning.of(subject, kind)
            pair = first, meaning.of(other, other_kind)
            return make(pair) if make in kw.LISTS else make(*pair)

        return axiom

    def _characteristic(self, kind: _Kind) -> Callable[..., ax.Axiom]:
        choices = CHARACTERISTICS if kind is ex.ObjectProperty else {"Functional": ax.FunctionalDataProperty}
        if self._cursor.word not in choices:
            raise self._cursor.expected(" or ".join(choices))
        return choices[self._cursor.take()]

    def _key_properties(self) -> list[Node]:
        """The recommendation has spaces between them, and the OWL API commas."""
        cursor = self._cursor
        roles = [self.grammar.role()]
        while cursor.accept(",") or cursor.at_name() or cursor.word == "inverse":
            roles.append(self.grammar.role())
        return roles

    def _list(self, heading: str) -> _Make:
        kind = (
            ex.Class if "Classes" in heading else ex.NamedIndividual if "Individual" in heading else ex.ObjectProperty
        )
        members = self._cursor.listed(partial(self._operand, kind))
        if len(members) < 2:
            raise self._cursor.expected("a comma and another member")
        if kind is ex.ObjectProperty:
            self.alike.append(members)
        makes = [make for make, each in kw.LISTS.items() if each == heading]

        def axiom(meaning: Meaning) -> ax.Axiom:
            if kind is not ex.ObjectProperty or not any(map(meaning.takes_data, members)):
                return makes[0](meaning.each(members, kind))
            return makes[1](meaning.each(members, ex.DataProperty))

        return axiom

    def _rule(self) -> _Make:
        body = self.grammar.atoms()
        self._cursor.expect("->")
        head = self.grammar.atoms()
        return lambda meaning: rule_of(tuple(map(meaning.atom, body)), tuple(map(meaning.atom, head)))


def _chain(subject: Node, links: Sequence[Node], meaning: Meaning) -> ax.Axiom:
    chain = meaning.each(links, ex.ObjectProperty)
    sub = ex.ObjectPropertyChain(chain) if len(chain) > 1 else chain[0]
    return ax.SubObjectPropertyOf(sub, meaning.of(subject, ex.ObjectProperty))


def _key(subject: Node, roles: Sequence[Node], meaning: Meaning) -> ax.Axiom:
    objects = meaning.each((role for role in roles if not meaning.takes_data(role)), ex.ObjectProperty)
    return ax.HasKey(
        meaning.of(subject, ex.Class), objects, meaning.each(filter(meaning.takes_data, roles), ex.DataProperty)
    )
