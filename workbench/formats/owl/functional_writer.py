"""Axioms and expressions in OWL 2 functional syntax."""

from collections.abc import Callable

from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.names import Names
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LITERAL, STRING, THING

_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"'})
# The syntax has no escape for a line end, but a message must stay on one line.
_LINE_ENDS = str.maketrans({"\n": "\\n", "\r": "\\r"})
_UNQUALIFIED = (ex.Class(THING), ex.Datatype(LITERAL))


def render(construct: ex.Construct, names: Names) -> str:
    """One line, without annotations, such as `SubClassOf(:Chef ObjectSomeValuesFrom(:cooks :Dish))`."""
    text = FunctionalWriter(names.prefixed, annotated=False).construct(construct)
    return text.translate(_LINE_ENDS) if "\n" in text or "\r" in text else text


def written_parts(construct: ex.Construct) -> tuple[object, ...]:
    """Without the filler of an unqualified cardinality."""
    parts = tuple(construct.parts())
    return parts[:-1] if isinstance(parts[0], int) and parts[-1] in _UNQUALIFIED else parts


def quoted_literal(literal: Literal, name: Callable[[str], str]) -> str:
    text = f'"{literal.lexical.translate(_ESCAPES)}"'
    if literal.language:
        return f"{text}@{literal.language}"
    return text if literal.datatype == STRING else f"{text}^^{name(literal.datatype)}"


class FunctionalWriter:
    def __init__(self, name: Callable[[str], str], *, annotated: bool) -> None:
        self._name, self._annotated = name, annotated

    def construct(self, construct: ex.Construct) -> str:
        match construct:
            case ex.Entity():
                return self._name(construct.iri)
            case swrl.DLSafeRule() if self._annotated:
                pass
            case ax.Uninterpreted():
                return construct.text
            case ex.FacetRestriction(facet, value):
                return self.part((facet, value))
        annotations = getattr(construct, "annotations", ()) if self._annotated else ()
        arguments = [*sorted(map(self.construct, annotations)), *self._arguments(construct)]
        return f"{type(construct).__name__}({' '.join(arguments)})"

    def _arguments(self, construct: ex.Construct) -> list[str]:
        match construct:
            case ax.Declaration(entity):
                return [f"{type(entity).__name__}({self._name(entity.iri)})"]
            case swrl.DLSafeRule():
                return [f"Body({self.part(construct.body)})", f"Head({self.part(construct.head)})"]
            case ax.HasKey(keyed, objects, data):
                return [self.part(keyed), f"({self.part(objects)})", f"({self.part(data)})"]
            case ax.Identification(keyed, paths):  # only ever shown: a file has it as OWL
                return [self.part(keyed), ", ".join(" o ".join(map(self._step, path.steps)) for path in paths)]
        return list(map(self.part, written_parts(construct)))

    def _step(self, step: ex.Construct) -> str:
        return self.construct(step) + "?" * isinstance(step, ex.ClassExpression)

    def part(self, part: object) -> str:
        if isinstance(part, ex.Construct):
            return self.construct(part)
        if isinstance(part, Literal):
            return quoted_literal(part, self._name)
        if isinstance(part, str):
            return self._name(part)
        if isinstance(part, tuple) and not isinstance(part, BlankNode):
            return " ".join(map(self.part, part))
        return str(part)
