"""A parser's place among the tokens, and errors that point at it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, islice

from workbench.errors import InputError
from workbench.formats.queries.limits import MAX_CHARACTERS, MAX_NESTING, MAX_PARTS, MAX_TOKENS
from workbench.formats.queries.tokens import Token, TokenKind, tokenize
from workbench.logic.algebra import HIDDEN
from workbench.logic.queries import Variable

LINE_END = re.compile(r"\r\n?|\n")


class Cursor:
    def __init__(self, text: str, file: str) -> None:
        self._text = text
        self._file = file
        if len(text) > MAX_CHARACTERS:
            excess = Token("error", MAX_CHARACTERS, len(text), "")
            raise self.error(excess, f"The query is longer than the limit of {MAX_CHARACTERS:,} characters.")
        self._tokens = list(islice((token for token in tokenize(text) if token.kind != "comment"), MAX_TOKENS + 1))
        if self._tokens:
            self.check_limit(len(self._tokens), MAX_TOKENS, "tokens", self._tokens[-1])
        end = self._tokens[-1].end if self._tokens else 0
        self._tokens.append(Token("end", end, end, ""))
        self.position = 0
        self._depth = 0
        self._parts = 0
        self._splits = 0
        self._unused_labels = _labels_other_than({token.text for token in self._tokens if token.kind == "blank"})

    def peek(self, ahead: int = 0) -> Token:
        return self._tokens[min(self.position + ahead, len(self._tokens) - 1)]

    def take(self) -> Token:
        token = self.peek()
        self.position += token.kind != "end"
        return token

    def at(self, *words: str) -> bool:
        """Whether the next token is one of these symbols or upper-case keywords."""
        token = self.peek()
        return (token.keyword or token.text) in words

    def accept(self, *words: str) -> bool:
        found = self.at(*words)
        self.position += found
        return found

    def expect(self, word: str, wanted: str | None = None) -> None:
        if not self.accept(word):
            raise self.expected(wanted or f'"{word}"')

    def expect_kind(self, kinds: tuple[TokenKind, ...], wanted: str) -> Token:
        if self.peek().kind not in kinds:
            raise self.expected(wanted)
        return self.take()

    def split(self, length: int) -> None:
        """Read the next token again, with a break after `length` characters."""
        token = self.peek()
        self._tokens[self.position : self.position + 1] = [
            piece._replace(start=start + piece.start, end=start + piece.end)
            for start, end in ((token.start, token.start + length), (token.start + length, token.end))
            for piece in tokenize(self._text[start:end])
        ]
        if token.kind == "name":  # the rest of 1-2-3-… is read again each time
            self._splits += len(token.text)
            self.check_limit(self._splits, MAX_CHARACTERS, "characters of subtractions without spaces", token)

    @contextmanager
    def nested(self, opening: str, closing: str) -> Iterator[Token]:
        token = self.peek()
        self.expect(opening)
        if self._depth == MAX_NESTING:
            raise self.error(token, f"The query is nested deeper than the limit of {MAX_NESTING} levels.")
        self._depth += 1
        yield token
        self._depth -= 1
        self.expect(closing)

    def count_part(self, token: Token) -> None:
        self._parts += 1
        self.check_limit(self._parts, MAX_PARTS, "groups, filters, bindings and path steps", token)

    def hidden_variable(self, token: Token) -> Variable:
        """For a value that the query computes or tests, and does not name."""
        self.count_part(token)
        return Variable(f"{HIDDEN}{self._parts}")

    def step_variable(self, token: Token) -> Variable:
        """For what lies between two steps of a path."""
        return Variable(f"_:{self.hidden_variable(token).name}")

    def at_line_start(self) -> bool:
        previous_end = self._tokens[self.position - 1].end if self.position else 0
        return LINE_END.search(self._text, previous_end, self.peek().start) is not None

    def fresh_variable(self) -> Variable:
        """For `_` and `[]`: a blank node that the text has nowhere else."""
        return Variable(next(self._unused_labels))

    def error(self, token: Token, cause: str, hint: str | None = None) -> InputError:
        lines = LINE_END.split(self._text[: token.start])
        return InputError(cause, file=self._file, line=len(lines), column=len(lines[-1]) + 1, hint=hint)

    def check_limit(self, number: int, limit: int, things: str, token: Token) -> None:
        if number > limit:
            raise self.error(token, f"The query has more than the limit of {limit:,} {things}.")

    def unsupported(self, token: Token, feature: str, hint: str | None = None) -> InputError:
        return self.error(token, f"{feature} is not supported.", hint)

    def expected(self, wanted: str, hint: str | None = None) -> InputError:
        token = self.peek()
        if token.kind == "error":
            return self.error(token, *_fault(token.text[0]))
        if token.kind == "end":
            return self.error(token, f"Expected {wanted}, but the query ends here.", hint)
        if token.text == "<" and self.peek(1).kind == "prefixed":
            return self.error(token, 'This IRI has no closing ">", or holds a space or another forbidden character.')
        return self.error(token, f"Expected {wanted}, but found {cite(token.text)}.", hint)


def cite(text: str) -> str:
    """The user's text, fit for a message."""
    short = "".join(letter if letter.isprintable() else "?" for letter in text[:80]) + "…" * (len(text) > 80)
    return short if short.startswith(('"', "'")) else f'"{short}"'


def _labels_other_than(used: set[str]) -> Iterator[str]:
    return (label for number in count(1) if (label := f"_:b{number}") not in used)


def _fault(character: str) -> tuple[str, str | None]:
    if character in "\"'":
        return "This quote is never closed.", None
    hint = "Use straight quotes." if character in "“”„‘’«»" else None
    shown = f'"{character}"' if character.isprintable() else f"U+{ord(character):04X}"
    return f"The character {shown} cannot stand here.", hint
