"""Regular expressions with possessive groups, which Python before 3.11.5 matches wrongly. Debian 12 has 3.11.2."""

import re

_PIECE = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|(?<!\(\?!\))(\)(?:[*+?]|\{[0-9,]+\})\+)", re.DOTALL)


def possessive(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """As `re.compile`. Those Pythons go on from wherever a repetition has failed, so each fails at its start."""
    return re.compile(_PIECE.sub(lambda piece: f"|(?!){piece[1]}" if piece[1] else piece[0], pattern), flags)
