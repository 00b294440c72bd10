"""Generated axioms of every type, made from the types of their fields."""

from dataclasses import fields
from functools import cache
from typing import get_args, get_origin, get_type_hints

from hypothesis import strategies as st

from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LANG_STRING, XSD

_TYPES = {name: each for module in (ax, ex) for name, each in vars(module).items() if isinstance(each, type)}
_ABSTRACT = (ax.Axiom, ex.Entity, ex.ClassExpression, ex.DataRange)


def _iris(name):
    """Each kind of entity has names of its own, since OWL 2 DL lets few kinds share one."""
    return st.sampled_from([f"http://ex.org/{name}", f"http://ex.org/é{name}.b", f"http://other.org/a?b&c#1{name}"])


_texts = st.text(" \t\r\n\"'\\<>&#]aé\u2028😀", max_size=4)
_LEAVES = {
    int: st.integers(0, 3),
    str: _iris("individual"),
    BlankNode: st.sampled_from(["anon1", "anon2", "anon3", "anon_1", "b1", "x", "1"]).map(BlankNode),
    Literal: st.builds(Literal, _texts, st.sampled_from([XSD + "string", XSD + "integer"]), st.none())
    | st.builds(Literal, _texts, st.just(LANG_STRING), st.just("pt-br")),
}


@cache
def _of(kind, depth):
    if kind in _LEAVES:
        return _LEAVES[kind]
    if get_origin(kind) is tuple:
        return st.lists(_of(get_args(kind)[0], depth), min_size=2, max_size=3).map(tuple)
    if get_args(kind):
        return st.one_of([_of(each, depth) for each in get_args(kind)])
    if kind in _ABSTRACT:
        base = kind if depth or kind is ex.Entity else {ex.ClassExpression: ex.Class, ex.DataRange: ex.Datatype}[kind]
        kinds = [each for each in _TYPES.values() if issubclass(each, base)]
        kinds = [each for each in kinds if each not in (*_ABSTRACT, ax.Uninterpreted)]
        return st.sampled_from(kinds).flatmap(lambda each: _of(each, max(depth - 1, 0)))
    if issubclass(kind, ex.Entity):
        return _iris(kind.__name__).map(kind)
    if kind is ex.FacetRestriction:
        return st.builds(kind, st.just(XSD + "minLength"), _LEAVES[Literal])
    if kind is ax.IdentifyingPath:
        step = _of(ex.ObjectPropertyExpression | ex.Class, 0)
        return st.builds(kind, st.tuples(step, step | _of(ex.DataProperty, 0)))
    hints = get_type_hints(kind)
    parts = {field.name: _of(hints[field.name], depth) for field in fields(kind) if field.name != "annotations"}
    if "annotations" in hints:
        parts["annotations"] = _annotations(depth)
    return st.builds(kind, **parts)


def _annotations(depth):
    if not depth:
        return st.just(())
    return st.lists(_of(ax.Annotation, depth - 1), max_size=2, unique_by=lambda each: each.property).map(tuple)


axioms = st.lists(_of(ax.Axiom, 3), min_size=1, max_size=6).map(tuple)
ontologies = st.builds(
    Ontology,
    axioms,
    iri=st.sampled_from([None, "urn:o"]),
    annotations=_annotations(2),
    prefixes=st.sampled_from([{}, {"": "http://ex.org/", "owl": "urn:not-owl:", "ns1": "urn:unused:"}]),
)
