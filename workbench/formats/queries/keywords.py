"""The words of SPARQL 1.1 that Winnow knows."""

from workbench.logic.datatypes import INTEGER_BOUNDS
from workbench.logic.vocabulary import XSD


def _taking(least: int, most: int | None, names: str) -> dict[str, tuple[int, int | None]]:
    return dict.fromkeys(names.split(), (least, most))


# With the least and the most arguments of each.
FUNCTIONS = {
    **_taking(0, 0, "RAND NOW UUID STRUUID"),
    **_taking(0, 1, "BNODE"),
    **_taking(0, None, "CONCAT COALESCE"),
    **_taking(1, 1, "STR LANG DATATYPE BOUND IRI URI ABS CEIL FLOOR ROUND STRLEN UCASE LCASE ENCODE_FOR_URI"),
    **_taking(1, 1, "YEAR MONTH DAY HOURS MINUTES SECONDS TIMEZONE TZ MD5 SHA1 SHA256 SHA384 SHA512"),
    **_taking(1, 1, "ISIRI ISURI ISBLANK ISLITERAL ISNUMERIC"),
    **_taking(2, 2, "LANGMATCHES CONTAINS STRSTARTS STRENDS STRBEFORE STRAFTER STRLANG STRDT SAMETERM"),
    **_taking(2, 3, "SUBSTR REGEX"),
    **_taking(3, 3, "IF"),
    **_taking(3, 4, "REPLACE"),
}
CASTS = frozenset(INTEGER_BOUNDS) | {
    XSD + name for name in ("string", "boolean", "decimal", "float", "double", "dateTime", "date", "time")
}
AGGREGATES = ("COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT")

FORMS = ("SELECT", "ASK", "CONSTRUCT")
PATTERN_WORDS = ("FILTER", "OPTIONAL", "MINUS", "BIND", "VALUES")
MODIFIERS = ("GROUP BY", "HAVING", "ORDER BY", "LIMIT", "OFFSET", "VALUES")
KEYWORDS = frozenset(
    {*FORMS, *PATTERN_WORDS, *(word for words in MODIFIERS for word in words.split())}
    | {"BASE", "PREFIX", "DISTINCT", "REDUCED", "WHERE", "UNION", "AS", "ASC", "DESC"}
    | {"NOT", "IN", "EXISTS", "UNDEF", "SEPARATOR"}
)
