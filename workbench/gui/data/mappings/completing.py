"""What could be typed at the cursor, in an assertion's SQL or in its target."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from workbench.formats.axioms.keywords import KIND_NAMES, Kind
from workbench.formats.axioms.lexicon import PROPERTIES
from workbench.formats.axioms.name_search import NameSearch
from workbench.formats.completion import Candidate, Completion
from workbench.gui.data.mappings.colouring import SQL_WORDS
from workbench.logic.expressions import Class, Datatype
from workbench.logic.mappings import Column
from workbench.logic.names import Names
from workbench.logic.schemas import TableInfo
from workbench.logic.vocabulary import STANDARD_PREFIXES, is_schema_vocabulary

_LIMIT = 50
_SQL_NAME = re.compile(r'"((?:[^"]|"")+)"|(\w+)')
_SQL_TOKEN = re.compile(r"""'[^']*'?|--.*|(?:"[^"]*"?|[\w.])+|\S""")
_TARGET_TOKEN = re.compile(r"""\^\^|"(?:\\.|\{[^{}]*\}|[^"\\])*"?|<[^>]*>?|(?:\{[^{}]*\}|[^\s;,"^])+|\S""")


def tables_in(sql: str, tables: Sequence[TableInfo]) -> list[TableInfo]:
    """Those that it seems to name. It need not be complete, or right."""
    words = {(quoted or bare).casefold() for quoted, bare in _SQL_NAME.findall(sql)}
    named = [table for table in tables if table.name.casefold() in words]
    exact = {table.name for table in named if table.schema.casefold() in words}
    return [table for table in named if table.name not in exact or table.schema.casefold() in words]


def complete_sql(text: str, position: int, tables: Sequence[TableInfo]) -> Completion:
    tokens = list(_SQL_TOKEN.finditer(text, 0, position))
    typed = tokens.pop()[0] if tokens and tokens[-1].end() == position and _is_word(tokens[-1][0], "'-") else ""
    if typed.startswith(("'", "--")):
        return Completion(position, [])
    before = [token[0].upper() for token in tokens]
    clause = next((word for word in reversed(before) if word in SQL_WORDS and word != "AS"), "")
    if clause in ("FROM", "JOIN") and before[-1] in ("FROM", "JOIN", ","):
        return Completion(position - len(typed), _fitting(typed, (Candidate(each.sql, "table") for each in tables)))
    owner, _, typed = typed.rpartition(".")
    own = tables_in(owner, tables) or tables_in(text, tables)
    columns = (Candidate(in_sql(column.name), "column") for table in own for column in table.columns)
    words = (Candidate(word, "keyword") for word in SQL_WORDS if not owner and word.startswith(typed.upper()))
    return Completion(position - len(typed), _fitting(typed, chain(columns, words)))


def complete_target(
    text: str, position: int, columns: Sequence[str], names: Names, prefixes: Mapping[str, str], subjects: Iterable[str]
) -> Completion:
    """`subjects` are the templates that the mapping has already: a join needs the very same one."""
    if opened := re.search(r"(?<!\\)\{([^{}\n]*)\Z", text[:position]):
        end = "" if text.startswith("}", position) else "}"
        offered = (Candidate(f"{{{in_template(name)}{end}", "column") for name in columns)
        return Completion(opened.start(), _fitting(opened[0], offered))
    tokens = list(_TARGET_TOKEN.finditer(text, 0, position))
    typed = tokens.pop()[0] if tokens and tokens[-1].end() == position and _is_word(tokens[-1][0], "<:") else ""
    before = [token[0] for token in tokens]
    place, predicate = _place(before)
    kinds: Sequence[Kind] = ()
    if before[-1:] == ["^^"]:
        kinds = (Datatype,)
    elif place == 1:
        kinds = PROPERTIES
    elif place == 2 and predicate in ("a", "rdf:type"):
        kinds = (Class,)
    if kinds:
        return Completion(position - len(typed), list(islice(_entities(typed, kinds, names, prefixes), _LIMIT)))
    templates = (Candidate(subject, "individual") for subject in subjects if place < 3)
    return Completion(position - len(typed), _fitting(typed, templates))


def _is_word(token: str, other_starts: str) -> bool:
    return token[0].isalnum() or token[0] in '_"' or (token[0] in other_starts and token != "-")


def _place(tokens: Iterable[str]) -> tuple[int, str]:
    """0 for the subject, 1 for the predicate, 2 for the object and more after it; and the predicate."""
    place, predicate = 0, ""
    for token in tokens:
        predicate = token if place == 1 else predicate
        place = 0 if token.endswith(".") else {";": 1, ",": 2}.get(token, place + 1)
    return place, predicate


def _entities(typed: str, kinds: Sequence[Kind], names: Names, prefixes: Mapping[str, str]) -> Iterator[Candidate]:
    prefix, colon, part = typed.rpartition(":")
    prefixes = {**STANDARD_PREFIXES, **prefixes}
    if colon and prefix not in prefixes:
        return
    prefixed, seen = Names(prefixes=prefixes).prefixed, set()
    for match in names.derived(NameSearch).matches(part, kinds, prefixes[prefix] if colon else None):
        if match.iri not in seen and (colon or Datatype in kinds or not is_schema_vocabulary(match.iri)):
            seen.add(match.iri)
            yield Candidate(f"{prefix}:{match.word}" if colon else prefixed(match.iri), KIND_NAMES[match.kind])


def _fitting(typed: str, candidates: Iterable[Candidate]) -> list[Candidate]:
    """Those that start with what was typed come first. Quotes, braces and letter case do not count."""

    def bare(text: str) -> str:
        return re.sub('["{]', "", text).casefold()

    part = bare(typed)
    found = [candidate for candidate in dict.fromkeys(candidates) if part in bare(candidate.text)]
    return sorted(found, key=lambda candidate: not bare(candidate.text).startswith(part))[:_LIMIT]


def in_sql(name: str) -> str:
    return str(Column(name, quoted=not re.fullmatch("[a-z_][a-z0-9_]*", name) or name.upper() in SQL_WORDS))


def column_named(name: str) -> Column:
    return Column(name, quoted=not re.fullmatch(r"\w+", name))


def in_template(name: str) -> str:
    return str(column_named(name))
