"""Names that must differ from each other."""

from collections import Counter
from collections.abc import Sequence


def distinct(names: Sequence[str], separator: str = "-", *, ignore_case: bool = False) -> list[str]:
    """The first to ask for a name keeps it. Later ones get a number that makes none of the other names."""
    key = str.casefold if ignore_case else str
    taken, uses, found = set(map(key, names)), Counter[str](), []
    for name in names:
        uses[key(name)] += 1
        if uses[key(name)] == 1:
            found.append(name)
            continue
        while key(numbered := f"{name}{separator}{uses[key(name)]}") in taken:
            uses[key(name)] += 1
        taken.add(key(numbered))
        found.append(numbered)
    return found
