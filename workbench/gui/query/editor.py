"""The query's text, highlighted, with the place of an error underlined."""

from PySide6.QtGui import QColor, QFont, QFontDatabase, QSyntaxHighlighter, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from workbench.formats.queries import tokenize

_KEYWORDS = frozenset({"ASK", "BASE", "DISTINCT", "PREFIX", "SELECT", "UNION", "WHERE"})
# On a light and on a dark background.
_COLOURS = {
    "comment": ("#636c76", "#9aa4af"),
    "variable": ("#0550ae", "#79c0ff"),
    "string": ("#116329", "#7ee787"),
    "number": ("#116329", "#7ee787"),
    "keyword": ("#8250df", "#d2a8ff"),
    "arrow": ("#8250df", "#d2a8ff"),
}


def _utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class _Highlighter(QSyntaxHighlighter):
    def __init__(self, editor: QPlainTextEdit) -> None:
        super().__init__(editor.document())
        self._editor = editor

    def highlightBlock(self, text: str) -> None:
        is_dark = self._editor.palette().base().color().lightness() < 128
        for token in tokenize(text):
            if colours := _COLOURS.get("keyword" if token.keyword in _KEYWORDS else token.kind):
                self.setFormat(_utf16_length(text[: token.start]), _utf16_length(token.text), QColor(colours[is_dark]))


class QueryEditor(QPlainTextEdit):
    def __init__(self) -> None:
        super().__init__()
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setStyleHint(QFont.StyleHint.Monospace)
        font.setPointSizeF(self.font().pointSizeF() * 1.15)
        self.setFont(font)
        self.setAccessibleName("Query")
        self.setTabChangesFocus(True)
        self.setPlaceholderText("q(?x) <- Student(?x), takesCourse(?x, ?c)        or SPARQL. Ctrl+Enter runs it.")
        self._highlighter = _Highlighter(self)
        self.textChanged.connect(lambda: self.setExtraSelections([]))

    def mark_error(self, line: int, column: int) -> None:
        block = self.document().findBlockByNumber(line - 1)
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + _utf16_length(block.text()[: column - 1]))
        self.setTextCursor(cursor)
        cursor.movePosition(QTextCursor.MoveOperation.EndOfWord, QTextCursor.MoveMode.KeepAnchor)
        if not cursor.hasSelection():
            cursor.movePosition(QTextCursor.MoveOperation.Left, QTextCursor.MoveMode.KeepAnchor)
        mark = QTextEdit.ExtraSelection()
        mark.cursor = cursor
        mark.format.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        mark.format.setUnderlineColor(QColor("#e5484d"))
        self.setExtraSelections([mark])
