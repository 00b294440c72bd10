"""The words that head columns, and telling a header from a row of data."""

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from enum import Enum, auto

_KEYS = {"id", "iri", "uri", "identifier", "key"}
_CLASSES = {"class", "concept", "classname", "conceptname", "classiri", "owlclass"}
_TYPES = {"type", "rdftype", "category"}
_INDIVIDUALS = {"individual", "instance", "subject", "individualname", "individualid", "individualiri"}
_PROPERTIES = {"property", "role", "predicate", "relation", "relationship", "attribute", "propertyname", "rolename"}
_SUBJECTS = _INDIVIDUALS | _KEYS | {"entity", "resource", "source", "from", "subj", "subjectid", "individual1"}
_OBJECTS = {"object", "value", "target", "to", "obj", "objectid", "individual2"}
_OTHER_HEADINGS = {"name", "member", "code", "url", "uuid"}

_FACT_HEADERS = (
    (_CLASSES | _TYPES, _SUBJECTS | _OTHER_HEADINGS),
    (_PROPERTIES | {"p", "pred"}, _SUBJECTS | {"s"}, _OBJECTS | {"o"}),
)
_PLAIN_ROLES = ({"property", "predicate"}, {"subject"}, {"object", "value"})
# What programs call a column: ?x, col1, "Unnamed: 0", student_id, studentID.
_MADE_UP = re.compile(
    r"\?\w+|(?i:(?:col|column|field|arg|unnamed)[ _:]*\d+|[^\W\d_]+[ _\-](?:id|iri|uri))|\w+[a-z]I[Dd]"
)
_WORDS = re.compile(r"[^\d:<]+")
_ROWS_TO_COMPARE = 3


class Verdict(Enum):
    HEADER = auto()
    LIKELY_HEADER = auto()
    LIKELY_DATA = auto()
    DATA = auto()


def folded(cell: str) -> str:
    """Without case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFC", cell).casefold())


def same_heading(wanted: str, headings: Collection[str]) -> str | None:
    """The heading that is `wanted`, or else the only one that differs from it in case, spaces or punctuation."""
    if wanted in headings:
        return wanted
    loose = folded(wanted)
    alike = [heading for heading in headings if folded(heading) == loose] if loose else []
    return alike[0] if len(alike) == 1 else None


def stem(cell: str) -> str:
    """`student` of student_id and studentID."""
    return re.sub(r"(?i:[ _\-](?:id|iri|uri))$|(?<=[a-z])I[Dd]$", "", cell)


def fact_roles(cells: Sequence[str]) -> tuple[int, ...] | None:
    """For the header of a fact table, the columns of (class, individual) or of (property, subject, object)."""
    words = {index: _heading(cell) for index, cell in enumerate(cells) if cell.strip()}
    for roles in _FACT_HEADERS:
        columns = tuple(index for role in roles for index, word in words.items() if word in role)
        if len(words) == len(roles) == len(columns) and all(not role.isdisjoint(words.values()) for role in roles):
            return columns
    return None


def fact_roles_among_others(cells: Sequence[str]) -> tuple[int, ...] | None:
    """The columns of (property, subject, object) where there are more. Only the plainest words count here."""
    words = [_heading(cell) for cell in cells]
    columns = [[index for index, word in enumerate(words) if word in role] for role in _PLAIN_ROLES]
    return tuple(found[0] for found in columns) if all(len(found) == 1 for found in columns) else None


def names_a_key_column(cell: str) -> bool:
    return _heading(cell) in _KEYS or _heading(cell) in _INDIVIDUALS - {"subject"}


def could_name_a_class_column(cell: str) -> bool:
    return _heading(cell) in _CLASSES | _TYPES


def names_a_class_column(cell: str) -> bool:
    """`type` does not: it is as likely to be a property."""
    return _heading(cell) in _CLASSES


def names_an_individual_column(cell: str) -> bool:
    """`id` and `name` do not: any table has those."""
    return _heading(cell) in _INDIVIDUALS


def names_a_subject_column(cell: str) -> bool:
    return _heading(cell) in _SUBJECTS


def names_an_object_column(cell: str) -> bool:
    return _heading(cell) in _OBJECTS


def is_heading(cell: str) -> bool:
    """Whether it is a word for a column, which nobody would call an individual."""
    word = _heading(cell)
    return word in _SUBJECTS or word in _OBJECTS or word in _OTHER_HEADINGS or _MADE_UP.fullmatch(cell) is not None


def judge(first: Sequence[str], below: Sequence[Sequence[str]], is_term: Callable[[str], bool]) -> Verdict:
    """What the first row of a one-predicate file is. `is_term` tells the name of a class or property."""
    below = [row for row in below if row != first]  # files that were joined repeat their header
    others = {cell for row in below for cell in row if cell}
    if all(map(is_heading, first)) or [cell.lower() for cell in first] == ["s", "o"]:
        # `field1` names a column, unless `field2` or nothing at all is under it.
        is_numbered = any(cell[-1].isdigit() for cell in first)
        return Verdict.LIKELY_DATA if is_numbered and (not others or any(map(is_heading, others))) else Verdict.HEADER
    if not all(is_heading(cell) or _WORDS.fullmatch(cell) for cell in first):
        # `person1,person2` is data, unless it stands out above plain words.
        stands_out = len(others) > 1 and all(map(_WORDS.fullmatch, others)) and all(map(str.isidentifier, first))
        return Verdict.LIKELY_DATA if stands_out or any(map(is_heading, first)) else Verdict.DATA
    if any(cell in others and not is_heading(cell) and not is_term(cell) for cell in first):
        return Verdict.DATA
    # Where the rows below use the names of classes too, such a name says nothing.
    terms_tell = not any(_WORDS.fullmatch(cell) and is_term(cell) for cell in others)
    named = [is_heading(cell) or (terms_tell and is_term(cell)) for cell in first]
    # A word on top of a column of codes, numbers or IRIs.
    columns = ([cell for cell in column if cell] for column in zip(*below, strict=True))
    unlike = max((len(column) for column in columns if not any(map(_WORDS.fullmatch, column))), default=0)
    if (all(named) and unlike) or (any(map(is_heading, first)) and (all(named) or unlike)):
        return Verdict.HEADER
    if all(named) or any(map(is_heading, first)) or unlike >= (1 if any(named) else _ROWS_TO_COMPARE):
        return Verdict.LIKELY_HEADER
    return Verdict.LIKELY_DATA


def _heading(cell: str) -> str:
    return "" if cell.lstrip().startswith((":", "_:", "<")) else folded(cell[:100])
