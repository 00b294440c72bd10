"""A text editor with highlighting, completion and underlined problems."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QModelIndex, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QKeySequence,
    QResizeEvent,
    QStandardItem,
    QStandardItemModel,
    QSyntaxHighlighter,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QCompleter, QPlainTextEdit, QSizePolicy, QTextEdit

from workbench.errors import InputError
from workbench.formats.completion import Completion
from workbench.gui.icons import icon
from workbench.gui.theme import colours, em
from workbench.gui.widgets.syntax import Colouring, utf16_length

_LINES_COLOURED = 150  # from the top of the view; a long text is coloured as it is scrolled to
_MAX_MARKS = 200
_WORD = re.compile(r"[?$:]?[\w:\-]+|\S")


class Mark(NamedTuple):
    line: int  # these count from 1
    column: int
    colour: str = "fault"

    @classmethod
    def at(cls, error: InputError) -> "Mark":
        return cls(error.line or 1, error.column if isinstance(error.column, int) else 1)


class _Highlighter(QSyntaxHighlighter):
    def __init__(self, editor: QPlainTextEdit, colouring: Colouring) -> None:
        super().__init__(editor.document())
        self._colouring = colouring
        self.lines = range(_LINES_COLOURED)

    def highlightBlock(self, text: str) -> None:
        if self.currentBlock().blockNumber() in self.lines:
            scheme = colours()
            for start, end, colour in self._colouring(text[:5_000]):
                self.setFormat(
                    utf16_length(text[:start]), utf16_length(text[start:end]), QColor(getattr(scheme, colour))
                )


class CodeEditor(QPlainTextEdit):
    changed = Signal()  # the text, and not merely its colours
    settled = Signal()  # typing has paused
    focused = Signal()

    def __init__(
        self, name: str, colouring: Colouring, complete: Callable[[str, int], Completion], whole_text: bool
    ) -> None:
        """`complete` is given the `whole_text`, or else the line."""
        super().__init__(tabChangesFocus=True)
        self.setAccessibleName(name)
        self.setProperty("role", "code")
        self.document().setDocumentMargin(em() // 2)
        self._complete, self._whole_text = complete, whole_text
        self._highlighter = _Highlighter(self, colouring)
        self._is_colouring = False
        self.marks: list[Mark] = []
        self.edits_the_project = True  # false for a query, whose text is no step on the project's undo list
        self.opens_with = ""  # after each of these characters, completions are offered unasked
        self._replaced = 0  # how much a completion replaces
        self._candidates = QStandardItemModel(self)
        self.completer = QCompleter(self._candidates, self, maxVisibleItems=10)
        self.completer.setWidget(self)
        self.completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.completer.activated[str].connect(self._insert)  # type: ignore[index]
        self._pause = QTimer(self, singleShot=True, interval=250)
        self._pause.timeout.connect(self.settled)
        self.document().contentsChange.connect(self._on_change)
        self.verticalScrollBar().valueChanged.connect(self._follow_view)

    def toPlainText(self) -> str:
        """Qt's own would turn a no-break space, in a literal too, into a space."""
        return self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")

    def replace_text(self, text: str) -> None:
        """As if typed, so that Undo brings back what was there."""
        self.selectAll()
        self.insertPlainText(text)

    def set_marks(self, marks: Iterable[Mark]) -> None:
        self.marks = list(marks)[:_MAX_MARKS]
        selections = []
        for mark in self.marks:
            selection = QTextEdit.ExtraSelection()
            selection.cursor = self._word_at(mark)
            selection.format.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            selection.format.setUnderlineColor(QColor(getattr(colours(), mark.colour)))
            selections.append(selection)
        self.setExtraSelections(selections)

    def hide_suggestions(self) -> None:
        if popup := self.completer.popup():
            popup.hide()

    def go_to(self, mark: Mark) -> None:
        self.setTextCursor(self._word_at(mark))
        self.setFocus()

    def suggest(self, is_asked: bool = True) -> None:
        cursor, popup = self.textCursor(), self.completer.popup()
        assert popup is not None
        text = self.toPlainText() if self._whole_text else cursor.block().text()
        units = cursor.position() if self._whole_text else cursor.positionInBlock()
        position = len(text.encode("utf-16-le", "surrogatepass")[: 2 * units].decode("utf-16-le", "surrogatepass"))
        start, candidates = (found := self._complete(text, position)).start, found.candidates
        typed = text[start:position]
        # Once a whole name is typed, Enter must be free to mean Enter.
        is_early = len(typed) < 2 and not (position and text[position - 1] in self.opens_with)
        if not candidates or (not is_asked and (is_early or any(c.text == typed for c in candidates))):
            popup.hide()
            return
        self._replaced = utf16_length(typed)
        self._candidates.clear()
        for candidate in candidates:
            self._candidates.appendRow(QStandardItem(icon(candidate.kind), candidate.text))
        place = self.cursorRect()
        place.setWidth(popup.sizeHintForColumn(0) + 3 * em())
        self.completer.complete(place)
        # A new name often starts like an old one, so unasked nothing is chosen: Tab or an arrow key chooses.
        popup.setCurrentIndex(self.completer.completionModel().index(0, 0) if is_asked else QModelIndex())

    def event(self, event: QEvent) -> bool:
        is_shortcut = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
        if isinstance(event, QKeyEvent) and is_shortcut and self.edits_the_project:
            # With nothing of its own to undo, the keys go to the project's Undo and Redo.
            for keys, is_available in (
                (QKeySequence.StandardKey.Undo, self.document().isUndoAvailable()),
                (QKeySequence.StandardKey.Redo, self.document().isRedoAvailable()),
            ):
                if event.matches(keys) and not is_available:
                    event.ignore()
                    return True
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self._chooses(event):
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.suggest()
            return
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.on_enter(event)
            return
        super().keyPressEvent(event)
        if (event.text() and event.text().isprintable()) or self._is_suggesting():
            self.suggest(is_asked=False)

    def on_enter(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.StyleChange, QEvent.Type.PaletteChange) and hasattr(self, "_pause"):
            self._colour_view()
            self.set_marks(self.marks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._follow_view()

    def _is_suggesting(self) -> bool:
        return (popup := self.completer.popup()) is not None and popup.isVisible()

    def _chooses(self, event: QKeyEvent) -> bool:
        """Handles a key that belongs to the list of completions, if that is open."""
        popup, key = self.completer.popup(), event.key()
        if popup is None or not popup.isVisible():
            return False
        if key not in (Qt.Key.Key_Tab, Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            return False
        chosen = popup.currentIndex()
        popup.hide()
        if key == Qt.Key.Key_Tab or (key != Qt.Key.Key_Escape and chosen.isValid()):
            self._insert(chosen.data() if chosen.isValid() else self._candidates.item(0).text())
            return True
        return key == Qt.Key.Key_Escape

    def _insert(self, text: str) -> None:
        cursor = self.textCursor()
        cursor.setPosition(cursor.position() - self._replaced, QTextCursor.MoveMode.KeepAnchor)
        cursor.insertText(text)
        self.setTextCursor(cursor)

    def _on_change(self) -> None:
        if not self._is_colouring:
            self._pause.start()
            self.changed.emit()

    def _word_at(self, mark: Mark) -> QTextCursor:
        block = self.document().findBlockByNumber(min(mark.line, self.blockCount()) - 1)
        line = block.text()
        word = _WORD.search(line, mark.column - 1) or re.search(r"\S+(?=\s*$)", line)
        cursor = QTextCursor(block)
        if word:
            cursor.setPosition(block.position() + utf16_length(line[: word.start()]))
            cursor.setPosition(cursor.position() + utf16_length(word[0]), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _follow_view(self) -> None:
        first, lines = self.firstVisibleBlock().blockNumber(), self._highlighter.lines
        if first not in lines or first + self.height() // self.fontMetrics().height() not in lines:
            start = max(0, first - _LINES_COLOURED // 5)
            self._highlighter.lines = range(start, start + _LINES_COLOURED)
            self._colour_view()

    def _colour_view(self) -> None:
        self._is_colouring = True
        for number in self._highlighter.lines:
            if (block := self.document().findBlockByNumber(number)).isValid():
                self._highlighter.rehighlightBlock(block)
        self._is_colouring = False


class LineEditor(CodeEditor):
    """For one axiom or fact. Enter submits it, and Esc gives it up."""

    submitted = Signal()
    abandoned = Signal()

    def __init__(self, name: str, colouring: Colouring, complete: Callable[[str, int], Completion]) -> None:
        super().__init__(name, colouring, complete, whole_text=False)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.document().setDocumentMargin(em() // 3)

    def sizeHint(self) -> QSize:
        return QSize(
            20 * em(), self.fontMetrics().height() + 2 * (int(self.document().documentMargin()) + self.frameWidth()) + 1
        )

    def minimumSizeHint(self) -> QSize:
        return QSize(6 * em(), self.sizeHint().height())

    def on_enter(self, event: QKeyEvent) -> None:
        self.submitted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.abandoned.emit()
        else:
            super().keyPressEvent(event)
