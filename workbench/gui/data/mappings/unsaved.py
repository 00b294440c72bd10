"""The edits to a mapping that are not saved, apart from its file: they can be put on top of another version of that."""

import json
from dataclasses import replace
from typing import NamedTuple

from workbench.gui.data.mappings.drafts import Draft, Prefixes, Sheet, free_id


class Unsaved(NamedTuple):
    drafts: list[tuple[str | None, Draft]]  # each with the id of the one that it replaces
    deleted: list[str]
    prefixes: Prefixes | None
    text: str | None = None  # of the whole file, if that was edited

    @classmethod
    def between(cls, saved: Sheet, now: Sheet) -> "Unsaved":
        ids, kept = {draft.key: draft.id for draft in saved.drafts}, {draft.key for draft in now.drafts}
        return cls(
            [(ids.get(draft.key), draft) for draft in now.unlike(saved)],
            [name for key, name in ids.items() if key not in kept],
            None if saved.prefixes == now.prefixes else now.prefixes,
        )

    @classmethod
    def from_json(cls, text: str) -> "Unsaved":
        drafts, deleted, prefixes, whole = json.loads(text)
        listed = None if prefixes is None else tuple((prefix, namespace) for prefix, namespace in prefixes)
        return cls([(was, Draft(*texts)) for was, texts in drafts], deleted, listed, whole)

    def as_json(self) -> str:
        return json.dumps([[(was, draft.texts) for was, draft in self.drafts], *self[1:]])

    def on_top(self, theirs: Sheet, before: Sheet) -> tuple[Sheet, list[str]]:
        """`theirs` was made from `before`. Where both have changed one, theirs is kept too, under the ids returned."""
        old, ours = (
            {draft.id: draft.texts for draft in before.drafts},
            {was: draft for was, draft in self.drafts if was},
        )
        taken = {draft.id for draft in theirs.drafts} | {draft.id for _, draft in self.drafts}
        added = {draft.id: draft for was, draft in self.drafts if was != draft.id}
        drafts, renamed = [], []
        for draft in theirs.drafts:
            own, is_changed = ours.pop(draft.id, None), old.get(draft.id) != draft.texts
            rival = own or added.get(draft.id)
            drafts += [replace(own, origin=own.origin or draft.origin)] if own else []
            if rival and is_changed and rival.texts != draft.texts:
                renamed.append(free_id(f"{draft.id}-theirs", taken))
                drafts.append(Draft(renamed[-1], draft.source, draft.target, draft.origin))
            elif not own and not (rival and is_changed) and (is_changed or draft.id not in self.deleted):
                drafts.append(draft)
        drafts += [draft for was, draft in self.drafts if not was or was in ours]
        new = {prefix: namespace for prefix, namespace in theirs.prefixes if prefix not in dict(before.prefixes)}
        prefixes = theirs.prefixes if self.prefixes is None else tuple((dict(self.prefixes) | new).items())
        return Sheet(tuple(drafts), prefixes, theirs.base), renamed
