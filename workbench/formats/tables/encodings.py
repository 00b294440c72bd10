"""Which encoding a table that does not say so is in."""

import re
import unicodedata
from itertools import pairwise

# What spreadsheets and databases write. On a few names, the rarer pages that chardet knows win by chance.
_CODE_PAGES = {
    f"cp{number}": f"Windows-{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874)
} | {
    "mac-roman": "Mac Roman",
    "cp850": "code page 850",
    "cp866": "code page 866",
    "iso8859-2": "ISO 8859-2",
    "koi8-r": "KOI8-R",
    "cp932": "Shift JIS",
    "euc_jis_2004": "EUC-JP",
    "gb18030": "GB 18030",
    "big5hkscs": "Big5",
    "cp949": "EUC-KR",
}
_WESTERN = "cp1252"
_WESTERN_ODDS = 1.5  # it is by far the most common, so another page has to score this much better
_EVIDENCE_BYTES = 20_000
_WORD = re.compile(rb"[^\x00-\x2f\x3a-\x3f]+")  # no page has these bytes inside a character
_ORDINARY_SIGNS = frozenset("\xa0€£¥§©®°±²³µ·«»×½¼¾‘’“”„–—…•™№、。・ー")


def is_utf8(sample: bytes) -> bool:
    """Whether most words beyond ASCII are valid UTF-8. Any others are then damage, not a sign of a code page."""
    words = [word for word in _WORD.findall(sample) if not word.isascii()]
    valid = sum(word.decode("utf-8", "ignore").encode() == word for word in words)
    return 2 * valid >= len(words)


def code_page(sample: bytes) -> str:
    """The page that gives the fewest odd-looking characters, and among those the one that chardet likes best."""
    import chardet

    words = [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()]
    evidence = b" ".join(words)[:_EVIDENCE_BYTES]
    guesses = chardet.detect_all(evidence, ignore_threshold=True, include_encodings=_CODE_PAGES, compat_names=False)
    scores = {guess["encoding"]: guess["confidence"] for guess in guesses}

    def rank(page: str) -> tuple[int, float]:
        score = scores.get(page, 0.0) * (_WESTERN_ODDS if page == _WESTERN else 1)
        return _oddities(evidence.decode(page, "replace")) * 20 // len(evidence), -score

    return min(_CODE_PAGES, key=rank)


def title(encoding: str) -> str:
    return _CODE_PAGES.get(encoding, encoding.upper().removesuffix("-SIG"))


def _oddities(text: str) -> int:
    """How often the text has what the wrong page makes: stray symbols, and words that switch script or case."""
    strays = sum(not _is_ordinary(character) for character in text)
    return strays + sum(_is_odd_pair(first, second) for first, second in pairwise(text))


def _is_ordinary(character: str) -> bool:
    return character.isascii() or character in _ORDINARY_SIGNS or unicodedata.category(character)[0] in "LM"


def _is_odd_pair(first: str, second: str) -> bool:
    if (first + second).isascii() or not (first + second).isalpha():
        return False
    return (first.islower() and second.isupper()) or _is_latin(first) != _is_latin(second)


def _is_latin(letter: str) -> bool:
    return letter < "\u0250"
