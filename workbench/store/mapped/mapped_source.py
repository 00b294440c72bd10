"""A mapping over its source."""

from collections.abc import Sequence

from workbench.logic.mappings import Mapping
from workbench.store.mapped.binding import Bound, bind
from workbench.store.mapped.source import Catalogue, Session, Source


class MappedSource:
    """`name` is the mapping's among the project's sources. Its blank nodes are its own, as a file's are."""

    def __init__(self, name: str, mapping: Mapping, source: Source) -> None:
        self.name = name
        self.mapping = mapping
        self.source = source
        self._bound: tuple[Catalogue, Sequence[Bound]] | None = None

    def bound(self, session: Session) -> Sequence[Bound]:
        """The same object for as long as the schema is. Raises `InputError` for the first assertion that is wrong."""
        if (known := self._bound) is None or known[0] is not session.catalogue:
            assertions = self.mapping.assertions
            checked = session.progress.through(assertions, "Checking the mappings", len(assertions))
            known = self._bound = session.catalogue, [bind(session, self.mapping, each, self.name) for each in checked]
        return known[1]
