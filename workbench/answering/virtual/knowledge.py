"""What some conditions say of the columns, and what follows from that."""

from collections.abc import Iterable, Iterator

from workbench.answering.virtual.clauses import Condition, Either, Is, Known, Same, either
from workbench.store.mapped.binding import Ref


class Knowledge:
    """Columns with one text are in one group."""

    def __init__(self, conditions: Iterable[Condition]) -> None:
        self.is_possible = True
        self.groups: dict[Ref, list[Ref]] = {}  # for each that is not NULL
        self.texts: dict[Ref, str] = {}
        self.others: set[Condition] = set()
        pending = list(conditions)
        while pending and self.is_possible:
            self._learn(pending)
            pending = self._narrowed()
        for choice in [each for each in self.others if isinstance(each, Either)]:
            self.others.remove(choice)
            if not self.entails(choice):
                self.others.add(choice)

    def same(self, one: Ref, other: Ref) -> bool:
        if one == other or ((group := self.groups.get(one)) is not None and group is self.groups.get(other)):
            return True
        return one in self.texts and self.texts[one] == self.texts.get(other)

    def is_known(self, ref: Ref) -> bool:
        return not ref.field.nullable or ref in self.groups

    def entails(self, condition: Condition) -> bool:
        match condition:
            case Known():
                return self.is_known(condition.ref)
            case Same():
                return self.same(*condition) and self.is_known(condition.one)
            case Is():
                return self.texts.get(condition.ref) == condition.text
            case Either():
                open_ = [{each for each in own if not self.entails(each)} for own in condition.alternatives]
                cases = (each.alternatives for each in self.others if isinstance(each, Either))
                return not all(open_) or any(all(any(o <= case for o in open_) for case in own) for own in cases)
        return condition in self.others

    def distinct_groups(self) -> list[list[Ref]]:
        return [sorted(group) for group in {id(group): group for group in self.groups.values()}.values()]

    def conditions(self) -> Iterator[Condition]:
        """The same for all that say the same in the same terms."""
        yield from self.others
        for first, *rest in self.distinct_groups():
            if first in self.texts:
                yield from (Is(ref, self.texts[first]) for ref in (first, *rest))
            elif rest:
                yield from (Same(first, ref) for ref in rest)
            elif first.field.nullable:
                yield Known(first)

    def _group(self, ref: Ref) -> list[Ref]:
        return self.groups.get(ref) or self.groups.setdefault(ref, [ref])

    def _learn(self, conditions: Iterable[Condition]) -> None:
        for condition in conditions:
            if isinstance(condition, Known):
                self._group(condition.ref)
            elif isinstance(condition, Same):
                if (group := self._group(condition.one)) is not (other := self._group(condition.other)):
                    group += other
                    self.groups.update(dict.fromkeys(other, group))
            elif isinstance(condition, Is):
                self._group(condition.ref)
                self.is_possible &= self.texts.setdefault(*condition) == condition.text
            else:
                self.others.add(condition)
        for ref, text in list(self.texts.items()):
            for member in self.groups[ref]:
                self.is_possible &= self.texts.setdefault(member, text) == text and member.field.family.has(text)

    def _narrowed(self) -> list[Condition]:
        """What is left of each choice that has an impossible alternative, or a part that is known."""
        found: list[Condition] = []
        for choice in [each for each in self.others if isinstance(each, Either)]:
            left = {
                frozenset(each for each in own if isinstance(each, Either) or not self.entails(each))
                for own in choice.alternatives
                if not any(isinstance(each, Is) and self.texts.get(each.ref, each.text) != each.text for each in own)
            }
            if left != choice.alternatives or len(left) == 1:
                self.others.remove(choice)
                self.is_possible &= bool(left)
                found += either(left) if left else ()
        return found
