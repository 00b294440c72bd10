"""An ontology's file with all that it imports, and the one ontology that they make together."""

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.catalog import CATALOG_NAME
from workbench.formats.owl.writing.blank_nodes import blank_nodes, nodes_in, with_labels
from workbench.logic import expressions as owl
from workbench.logic.axioms import Axiom, Declaration
from workbench.logic.edits import MAIN, Changes, Edit
from workbench.logic.names import BARE_NAME
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import STANDARD_PREFIXES
from workbench.project.finding import Import, without_suffix


@dataclass(frozen=True, eq=False)
class Part:
    """One file. The blank nodes of an imported one are marked with its name, since they are its own."""

    name: str  # `MAIN`, or its path from the main file's folder
    file: Path
    ontology: Ontology

    @classmethod
    def of(cls, name: str, file: Path, stated: Ontology) -> "Part":
        scope, nodes = _scope(name), blank_nodes(stated) if name != MAIN else ()
        return cls(name, file, _relabelled(stated, {node: BlankNode(scope + node.label) for node in nodes}))

    @property
    def title(self) -> str:
        return self.name or self.file.name

    @property
    def stated(self) -> Ontology:
        """As its file has it."""
        scope, nodes = _scope(self.name), blank_nodes(self.ontology) if self.name != MAIN else ()
        return _relabelled(self.ontology, {node: BlankNode(node.label.removeprefix(scope)) for node in nodes})

    @cached_property
    def axioms(self) -> frozenset[Axiom]:
        return frozenset(self.ontology.axioms)


@dataclass(frozen=True, eq=False)
class Closure:
    parts: Mapping[str, Part]  # by name, the main one first
    imports: Sequence[Import]

    @property
    def main(self) -> Part:
        return self.parts[MAIN]

    @property
    def files(self) -> list[Path]:
        """With the broken ones, and the catalogs beside them, whether or not those are there."""
        files = [*(part.file for part in self.parts.values()), *(f for each in self.imports for f in each.rejected)]
        return list(dict.fromkeys([*files, *(file.with_name(CATALOG_NAME) for file in files)]))

    @property
    def missing(self) -> list[Import]:
        """One for each IRI."""
        return list({each.iri: each for each in self.imports if each.file is None}.values())

    @cached_property
    def merged(self) -> Ontology:
        """Under the main file's header. Its `imports` are the missing ones."""
        if not self.imports:
            return self.main.ontology
        ontologies = [part.ontology for part in self.parts.values()]
        causes = {each.iri: each.cause for each in self.missing}
        addresses = [iri for ontology in ontologies for iri in (ontology.iri, ontology.version_iri) if iri]
        return replace(
            self.main.ontology,
            axioms=tuple(dict.fromkeys(axiom for ontology in ontologies for axiom in ontology.axioms)),
            imports=tuple(causes),
            prefixes=self._prefixes(),
            imported=frozenset(),
            import_causes=causes,
            loaded=frozenset([*addresses, *(each.iri for each in self.imports if each.file)]),
        )

    def part(self, file: str | Path | None) -> Part:
        """By its path, from here or from the main file's folder, or by its bare name. None is the main one."""
        if file is None or file == MAIN:
            return self.main
        named = [part for part in self.parts.values() if part.title == Path(file).as_posix()]
        named = named or [part for part in self.parts.values() if str(part.file) == os.path.realpath(file)]
        named = named or [part for part in self.parts.values() if part.file.name == str(file)]
        if len(named) != 1:
            hint = f"Its files are: {', '.join(part.title for part in self.parts.values())}."
            raise InputError(f"{file} does not name one file of the ontology.", hint=hint)
        return named[0]

    def in_each(self, axioms: Sequence[Axiom], make: Callable[[Sequence[Axiom]], Edit]) -> Changes:
        """For each file that has some of `axioms`, the edit that is made from those."""
        held = {name: [axiom for axiom in axioms if axiom in part.axioms] for name, part in self.parts.items()}
        return Changes({name: make(some) for name, some in held.items() if some})

    def holders(self, axiom: Axiom) -> list[str]:
        return [name for name, part in self.parts.items() if axiom in part.axioms]

    def changed(self, changes: Changes) -> "Closure":
        parts = {
            name: replace(part, ontology=changes.edits[name].applied_to(part.ontology))
            for name, part in self.parts.items()
            if name in changes.edits
        }
        return Closure({**self.parts, **parts}, self.imports)

    def to_write(self, name: str) -> Ontology:
        """One file's ontology, which need not declare what its imports do."""
        ontologies = {part.file: part.ontology for part in self.parts.values()}
        imported = declared_for(self.parts[name].file, ontologies, self.imports)
        return replace(self.parts[name].stated, imported=imported, elsewhere=self._entities_beside(name))

    def among_others(self, name: str) -> Ontology:
        """One file's ontology, for an editor that knows the names of all."""
        return replace(self.parts[name].ontology, imported=self._entities_beside(name))

    def _entities_beside(self, name: str) -> frozenset[owl.Entity]:
        return frozenset().union(*(part.ontology.entities for part in self.parts.values() if part.name != name))

    def _prefixes(self) -> dict[str, str]:
        """The main file's come first. An import's `:` is named after its file."""
        prefixes = dict(self.main.ontology.prefixes)
        imported = list(self.parts.values())[1:]
        named = [entry for part in imported for entry in part.ontology.prefixes.items() if entry[0]]
        for name, namespace in named:
            if name not in STANDARD_PREFIXES:
                prefixes.setdefault(name, namespace)
        for part in imported:
            name, own = without_suffix(part.file.name), part.ontology.prefixes.get("")
            is_fit = name[:1].isalpha() and BARE_NAME.fullmatch(name) and name not in STANDARD_PREFIXES
            if is_fit and own and own not in prefixes.values():
                prefixes.setdefault(name, own)
        return prefixes


def declared_for(file: Path, ontologies: Mapping[Path, Ontology], imports: Sequence[Import]) -> frozenset[owl.Entity]:
    """The properties and datatypes that the imports of `file` declare, directly or not, and it does not."""
    reached = [file]
    for importer in reached:  # grows while it is read
        reached += {each.file for each in imports if each.importer == importer and each.file} - set(reached)
    own = {entity.iri for entity in _declared(ontologies[file])} if reached[1:] else set()
    return frozenset(e for other in reached[1:] for e in _declared(ontologies[other]) if e.iri not in own)


def _declared(ontology: Ontology) -> Iterator[owl.Entity]:
    for axiom in ontology.axioms:
        if type(axiom) is Declaration and not isinstance(axiom.entity, owl.Class | owl.NamedIndividual):
            yield axiom.entity


def _scope(name: str) -> str:
    return f"i{hashlib.blake2s(name.encode(errors='replace'), digest_size=4).hexdigest()}-"


def _relabelled(ontology: Ontology, labels: Mapping[BlankNode, BlankNode]) -> Ontology:
    if not labels:
        return ontology
    axioms = tuple(with_labels(axiom, labels) if any(nodes_in(axiom)) else axiom for axiom in ontology.axioms)
    return replace(ontology, axioms=axioms, annotations=with_labels(ontology.annotations, labels))
