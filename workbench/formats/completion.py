"""What could be typed at the cursor, in an axiom or in a query."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from workbench.errors import InputError
from workbench.formats import queries
from workbench.formats.axioms.escapes import in_quotes
from workbench.formats.axioms.expected import Expected, expected_after
from workbench.formats.axioms.keywords import KIND_NAMES, Kind
from workbench.formats.axioms.lexicon import PROPERTIES, SCHEMA, Lexicon
from workbench.formats.axioms.name_search import Match, NameSearch
from workbench.formats.axioms.spelling import Speller, as_word
from workbench.formats.axioms.tokens import scan
from workbench.formats.queries.expected import expected_in_sparql
from workbench.formats.queries.tbox_atoms import CONNECTIVE_WORDS, is_connective
from workbench.logic.expressions import Class
from workbench.logic.names import BARE_NAME, Names
from workbench.logic.names import Kind as QueryKind
from workbench.logic.vocabulary import is_schema_vocabulary

_RULE_WORDS = ("NOT", "PREFIX", "BASE")
_SIDES: dict[str, tuple[Kind, ...]] = {"SUBCLASSOF": (Class,), "SUBPROPERTYOF": PROPERTIES}


class Candidate(NamedTuple):
    text: str
    kind: str  # "class", "object property", "data property", "annotation property", "datatype", "keyword", "variable"


class Completion(NamedTuple):
    """Each candidate replaces `text[start:position]`. Those that begin with what was typed come first."""

    start: int
    candidates: list[Candidate]


def prepare(names: Names) -> None:
    """Build the indexes that completion and `parse_axiom` use, so that no keystroke has to."""
    names.derived(NameSearch)
    names.derived(Speller)
    names.suggest("class", "")


def complete_axiom(text: str, position: int, names: Names, limit: int = 50) -> Completion:
    """`text` may have many axioms: only the cursor's line counts."""
    lexicon = names.derived(Lexicon)
    offset = max(text.rfind("\n", 0, position), text.rfind("\r", 0, position)) + 1
    line = text[offset:position]
    tokens = list(scan(line.rstrip("-"), lambda word: lexicon.knows(word, PROPERTIES), lexicon.prefixes.__contains__))
    typed = ""
    if tokens and tokens[-1].end == len(line.rstrip("-")):
        last = tokens[-1]
        if last.text.startswith("'") if last.kind == "error" else _is_word(last.kind, last.text):
            typed = line[tokens.pop().start :]
        elif last.kind not in ("keyword", "symbol") or line.endswith("-") != last.text.endswith("-"):
            return Completion(position, [])
    expected = expected_after(tokens, lexicon)
    speller = names.derived(Speller)
    is_datatype = bool(tokens) and tokens[-1].word == "^^"

    def spell(match: Match) -> str:
        if match.is_label and speller.reads_as(label := as_word(match.word), match.iri, SCHEMA):
            return label
        return speller.prefixed(match.iri) if is_datatype else speller.name(match.iri, SCHEMA, labels=False)

    found = _entities(typed, expected.kinds, names, lexicon.prefixes, spell)
    return Completion(position - len(typed), _ranked(typed, expected.keywords, found, limit))


def complete_query(text: str, position: int, names: Names, limit: int = 50) -> Completion:
    """In a rule or in SPARQL."""
    before = list(queries.tokenize(text[:position]))
    last = before[-1] if before and before[-1].end == position else None
    typed = ""
    if last and (last.kind in ("name", "prefixed", "variable") or last.text in ("?", "$") or _is_open_label(last)):
        typed = before.pop().text
    elif last and last.kind not in ("symbol", "arrow"):
        return Completion(position, [])
    start = position - len(typed)
    if typed.startswith(("?", "$")):
        return Completion(start, _variables(text, start, typed)[:limit])
    tokens = [token for token in before if token.kind != "comment"]
    prefixes = {"": names.namespace, **names.prefixes, **_declared_prefixes(tokens)}
    is_rule = any(token.kind == "arrow" for token in tokens)
    if typed.startswith("'") and not is_rule:
        return Completion(position, [])
    expected = _in_rule(tokens) if is_rule else expected_in_sparql(tokens)
    prefixed = Names(prefixes=prefixes).prefixed

    def spell(match: Match) -> str:
        return (is_rule and _bare_in_rule(match, names)) or prefixed(match.iri)

    found = _entities(typed, expected.kinds, names, prefixes, spell, lambda iri: not is_schema_vocabulary(iri))
    return Completion(start, _ranked(typed, expected.keywords, found, limit))


def _is_word(kind: str, text: str) -> bool:
    """Whether more letters could continue the token."""
    return (kind == "name" and text[-1] not in "'>") or (kind == "keyword" and text.isalpha())


def _entities(
    typed: str,
    kinds: Sequence[Kind],
    names: Names,
    prefixes: Mapping[str, str],
    spell: Callable[[Match], str],
    allowed: Callable[[str], bool] = lambda _: True,
) -> Iterator[Candidate]:
    prefix, colon, part = ("", "", typed[1:]) if typed.startswith("'") else typed.rpartition(":")
    if colon and prefix not in prefixes:
        return
    seen = set()
    for match in names.derived(NameSearch).matches(part, kinds, prefixes[prefix] if colon else None):
        if match.iri not in seen and allowed(match.iri):
            seen.add(match.iri)
            yield Candidate(f"{prefix}:{match.word}" if colon else spell(match), KIND_NAMES[match.kind])


def _ranked(typed: str, keywords: Iterable[str], entities: Iterator[Candidate], limit: int) -> list[Candidate]:
    fitting = (Candidate(word, "keyword") for word in keywords if word.lower().startswith(typed.lower()))
    return list(islice(chain(fitting, entities), limit))


def _is_open_label(token: queries.Token) -> bool:
    return token.kind == "error" and token.text.startswith("'") and not token.text.startswith("'''")


def _variables(text: str, start: int, typed: str) -> list[Candidate]:
    used = {token.text[1:] for token in queries.tokenize(text) if token.kind == "variable" and token.start != start}
    part = typed[1:].casefold()
    fitting = sorted((not name.casefold().startswith(part), name) for name in used if part in name.casefold())
    return [Candidate(typed[0] + name, "variable") for _, name in fitting]


def _declared_prefixes(tokens: Sequence[queries.Token]) -> dict[str, str]:
    lines = zip(tokens, tokens[1:], tokens[2:], strict=False)
    return {
        prefix.text[:-1]: iri.text[1:-1]
        for word, prefix, iri in lines
        if word.keyword == "PREFIX" and prefix.text.endswith(":") and iri.kind == "iri"
    }


def _in_rule(tokens: Sequence[queries.Token]) -> Expected:
    depth = sum((token.text == "(") - (token.text == ")") for token in tokens)
    last, before = tokens[-1], tokens[-2:][0]
    if depth > 0:
        return Expected()
    if _starts_atom(last) or last.text in ("≠", "!="):
        return Expected((Class, *PROPERTIES))
    if is_connective(last) or ((last.text == "¬" or last.keyword == "NOT") and is_connective(before)):
        word = (last if is_connective(last) else before).keyword
        return Expected(_SIDES.get(word, (Class, *PROPERTIES)), ("not",) if last.keyword.startswith("SUB") else ())
    return Expected((), CONNECTIVE_WORDS if _starts_atom(before) and last.kind != "symbol" else ())


def _starts_atom(token: queries.Token) -> bool:
    return token.kind == "arrow" or token.text in (",", "∧")


def _bare_in_rule(match: Match, names: Names) -> str | None:
    word = match.word
    kind: QueryKind = "class" if match.kind is Class else "property"
    try:
        if names.find(kind, word) != match.iri:
            return None
    except InputError:
        return None
    if word[0].isalpha() and BARE_NAME.fullmatch(word) and word.upper() not in _RULE_WORDS:
        return word
    return in_quotes(word, "'") if match.is_label else None
