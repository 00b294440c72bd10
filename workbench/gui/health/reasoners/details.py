"""One query of the base: where a system misses answers to it, or else its test data."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape

from PySide6.QtCore import QEvent, QUrl
from PySide6.QtWidgets import QTextBrowser

from workbench.gui.context import Context
from workbench.gui.theme import colours, em
from workbench.logic.axioms import Axiom
from workbench.logic.plurals import counted
from workbench.measuring.degrees import Degree, Gap
from workbench.project.testbase import TestABox, TestQuery

_MAX_LISTED = 50
_GAP_COLUMNS = {"Smallest data": 32, "Missed answer": 15, "Axiom responsible": 45, "ABoxes": 8}


class Details(QTextBrowser):
    def __init__(self, context: Context) -> None:
        super().__init__(openLinks=False)
        self._context, self._axioms = context, list[Axiom]()
        self._shown: tuple[TestQuery, Degree | None] | None = None
        self.setAccessibleName("Gaps and test data")
        self.document().setDocumentMargin(em() * 2 // 3)
        self.anchorClicked.connect(self._follow)
        context.display_changed.connect(self._write)

    def show_query(self, shown: tuple[TestQuery, Degree | None] | None) -> None:
        self._shown = shown
        self._write()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and hasattr(self, "_shown"):
            self._write()

    def _write(self) -> None:
        self._axioms = []
        self.setHtml("".join(self._parts(*self._shown)) if self._shown else "")

    def _parts(self, query: TestQuery, degree: Degree | None) -> Iterator[str]:
        aboxes = counted(len(query.aboxes), "ABox")
        yield f"<p><b>{escape(query.name)}</b>&nbsp; {escape(query.rule)}</p>"
        if degree is None:
            yield _remark(f"It is tested on {aboxes}" + ", and there are more" * (not query.is_exhaustive) + ".")
            rows = [(_facts(each), escape(", ".join(each.answers) or "true")) for each in query.aboxes[:_MAX_LISTED]]
            yield _table({"Data": 50, "Certain answers": 50}, rows) + _more(len(query.aboxes), "which Export writes")
            return
        failed = len(query.aboxes) - degree.passed
        outcome = f"misses answers on {failed:,} of" if failed else "misses no answer on"
        yield _remark(f"{degree.system} {outcome} {aboxes}.")
        yield _table(_GAP_COLUMNS, list(map(self._gap, degree.gaps[:_MAX_LISTED])))
        yield _more(len(degree.gaps), "which winnow testbase --format json lists")
        yield from (_remark(f"{line}.") for line in degree.unexpected)

    def _gap(self, gap: Gap) -> Sequence[str]:
        links = []
        for each in gap.axioms:
            text = escape(self._context.show(each.axiom))
            links.append(f'<a href="#{len(self._axioms)}" style="color: {colours().accent}">{text}</a>')
            self._axioms.append(each.axiom)
        cause = "<br>".join(links) or "None: the answer is told."
        return _facts(gap.abox), escape(gap.answer or "true"), cause, f"{gap.aboxes:,}"

    def _follow(self, link: QUrl) -> None:
        self._context.requested.emit("ontology", self._axioms[int(link.fragment())])


def _facts(abox: TestABox) -> str:
    return escape(", ".join(abox.facts)) or "none"


def _remark(text: str) -> str:
    return f'<p style="color: {colours().muted}">{escape(text)}</p>'


def _more(total: int, where: str) -> str:
    return _remark(f"And {total - _MAX_LISTED:,} more, {where}.") * (total > _MAX_LISTED)


def _table(shares: Mapping[str, int], rows: Sequence[Sequence[str]]) -> str:
    head = "".join(f'<th width="{share}%" align="left">{title}</th>' for title, share in shares.items())
    body = "".join(f"<tr><td>{'</td><td>'.join(cells)}</td></tr>" for cells in rows)
    return f'<table width="100%" cellpadding="2"><tr>{head}</tr>{body}</table>' * bool(rows)
