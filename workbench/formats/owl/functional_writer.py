"""Axioms and expressions in OWL 2 functional syntax."""

from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.names import Names
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LITERAL, STRING, THING

# The syntax has no escape for a line end, but a message must stay on one line.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})
_UNQUALIFIED = (ex.Class(THING), ex.Datatype(LITERAL))


def render(construct: ex.Construct, names: Names) -> str:
    """One line, without annotations, such as `SubClassOf(:Chef ObjectSomeValuesFrom(:cooks :Dish))`."""
    match construct:
        case ax.Uninterpreted():
            return construct.text
        case ex.Entity():
            return names.prefixed(construct.iri)
        case ax.Declaration(entity):
            return f"Declaration({type(entity).__name__}({render(entity, names)}))"
        case ax.HasKey(keyed, objects, data):
            return f"HasKey({render(keyed, names)} ({_part(objects, names)}) ({_part(data, names)}))"
        case ex.FacetRestriction(facet, value):
            return _part((facet, value), names)
    parts = tuple(construct.parts())
    if isinstance(parts[0], int) and parts[-1] in _UNQUALIFIED:
        parts = parts[:-1]
    return f"{type(construct).__name__}({' '.join([_part(part, names) for part in parts])})"


def _part(part: object, names: Names) -> str:
    if isinstance(part, ex.Construct):
        return render(part, names)
    if isinstance(part, Literal):
        return _literal(part, names)
    if isinstance(part, str):
        return names.prefixed(part)
    if isinstance(part, tuple) and not isinstance(part, BlankNode):
        return " ".join([_part(each, names) for each in part])
    return str(part)


def _literal(literal: Literal, names: Names) -> str:
    text = f'"{literal.lexical.translate(_ESCAPES)}"'
    if literal.language:
        return f"{text}@{literal.language}"
    return text if literal.datatype == STRING else f"{text}^^{names.prefixed(literal.datatype)}"
