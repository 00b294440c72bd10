"""The parser's place among the tokens, and errors that point at it."""

from collections.abc import Callable
from typing import TypeVar

from workbench.errors import InputError
from workbench.formats.axioms.lexicon import PROPERTIES, Lexicon
from workbench.formats.axioms.tokens import Token, scan
from workbench.formats.queries.cursor import LINE_END, cite

MAX_CHARACTERS = 5_000_000

_Read = TypeVar("_Read")


class Cursor:
    def __init__(self, text: str, lexicon: Lexicon, file: str, line: int = 1) -> None:
        self.lexicon = lexicon
        self._text = text
        self._file = file
        self._line = line
        if len(text) > MAX_CHARACTERS:
            excess = Token("error", MAX_CHARACTERS, len(text), "")
            raise self.error(excess, f"The axiom is longer than the limit of {MAX_CHARACTERS:,} characters.")
        tokens = scan(text, lambda word: lexicon.knows(word, PROPERTIES), lexicon.prefixes.__contains__)
        self._tokens = [token for token in tokens if token.kind != "comment"]
        end = self._tokens[-1].end if self._tokens else 0
        self._tokens.append(Token("end", end, end, ""))
        self._index = 0

    def peek(self, ahead: int = 0) -> Token:
        return self._tokens[min(self._index + ahead, len(self._tokens) - 1)]

    def take(self) -> Token:
        token = self._tokens[self._index]
        self._index += token.kind != "end"
        return token

    def at(self, *words: str) -> bool:
        return self._tokens[self._index].word in words

    def accept(self, *words: str) -> bool:
        found = self.at(*words)
        self._index += found
        return found

    def expect(self, word: str, wanted: str | None = None) -> None:
        if not self.accept(word):
            raise self.expected(wanted or f'"{word}"')

    def read(self, token: Token, reader: Callable[[str], _Read]) -> _Read:
        """`reader(token.text)`, with any error placed at the token."""
        try:
            return reader(token.text)
        except InputError as error:
            raise self.error(token, error.cause, error.hint) from None

    def error(self, token: Token, cause: str, hint: str | None = None) -> InputError:
        lines = LINE_END.split(self._text[: token.start])
        line = self._line + len(lines) - 1
        return InputError(cause, file=self._file, line=line, column=len(lines[-1]) + 1, hint=hint)

    def expected(self, wanted: str, hint: str | None = None) -> InputError:
        token = self.peek()
        if token.kind == "error":
            return self.error(token, *_fault(token.text[0]))
        if token.kind == "end":
            return self.error(token, f"Expected {wanted}, but the axiom ends here.", hint)
        if token.text == "<" and self.peek(1).kind == "name" and self.peek(1).start == token.end:
            return self.error(token, 'This IRI has no closing ">", or holds a space or another forbidden character.')
        return self.error(token, f"Expected {wanted}, but found {cite(token.text)}.", hint)


def _fault(character: str) -> tuple[str, str | None]:
    if character in "\"'":
        return "This quote is never closed.", None
    hints = {"-": "An inverse is written r^- or inverse r.", "/": "Write a full IRI between < and >."}
    hint = "Use straight quotes." if character in "“”„‘’«»" else hints.get(character)
    shown = f'"{character}"' if character.isprintable() else f"U+{ord(character):04X}"
    return f"The character {shown} cannot stand here.", hint
