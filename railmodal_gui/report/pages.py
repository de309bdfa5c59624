"""A report laid out on pages, to be painted on a screen, a printer or a PDF."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QCoreApplication, QRectF, QSizeF
from PySide6.QtGui import QColor, QPagedPaintDevice, QPageSize, QPainter

from .blocks import Draft
from .layout import masthead, strips_of
from .pagination import Placed, on_one_page, paginate, paint_strips
from .text import ACCENT, CAUTION, MUTED, RULE, Style, Text

UNITS_PER_INCH = 96
_SIDE, _TOP, _BOTTOM = 64.0, 60.0, 80.0


def paper_size(paper: str) -> QPageSize:
    return QPageSize(QPageSize.PageSizeId[paper])


def sheet_of(size: QPageSize) -> QSizeF:
    return QSizeF(size.sizePoints()) * UNITS_PER_INCH / 72


def body_of(sheet: QSizeF) -> QRectF:
    return QRectF(_SIDE, _TOP, sheet.width() - 2 * _SIDE, sheet.height() - _TOP - _BOTTOM)


@dataclass(frozen=True)
class Report:
    draft: Draft
    sheet: QSizeF
    pages: list[list[Placed]]

    def paint_page(self, painter: QPainter, page: int) -> None:
        """On a painter whose unit is 1/96 inch from the corner of the sheet."""
        body = body_of(self.sheet)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if page == 0:
            painter.fillRect(QRectF(body.left(), body.top() - 14, 56, 4), QColor(ACCENT))
        paint_strips(painter, self.pages[page], body)
        self._paint_footer(painter, page, body)

    def print_on(self, device: QPagedPaintDevice, pages: Iterable[int] | None = None) -> bool:
        """The device must paint on the full sheet. Returns whether it took every page."""
        painter = QPainter()
        if not painter.begin(device):
            return False
        try:
            scale = (dpi / UNITS_PER_INCH for dpi in (device.logicalDpiX(), device.logicalDpiY()))
            painter.scale(*scale)
            for place, page in enumerate(range(len(self.pages)) if pages is None else pages):
                if place and not device.newPage():
                    return False
                self.paint_page(painter, page)
        finally:
            ended = painter.end()
        return ended

    def _paint_footer(self, painter: QPainter, page: int, body: QRectF) -> None:
        draft = self.draft
        top, small, side = body.bottom() + 18, Style(10, MUTED), 110.0
        painter.fillRect(QRectF(body.left(), top - 4, body.width(), 0.6), QColor(RULE))
        for line, text in enumerate((f"{draft.title} · {draft.subject}", draft.imprint)):
            words = Text(text, small, body.width() - side, max_lines=1)
            words.draw(painter, body.left(), top + line * words.height)
        count = QCoreApplication.translate("Report", "Page {0} of {1}")
        number = Text(count.format(page + 1, len(self.pages)), small, side, right=True)
        number.draw(painter, body.right() - side, top)
        if draft.illustrative:
            label = QCoreApplication.translate("Report", "Illustrative data")
            mark = Text(label, Style(10, CAUTION, bold=True), side, right=True)
            mark.draw(painter, body.right() - side, top + number.height)


def lay_out(draft: Draft, paper: QPageSize) -> Report:
    sheet = sheet_of(paper)
    width, height = body_of(sheet).width(), body_of(sheet).height()
    first = [masthead(draft, width), *strips_of(draft.page_one, width)]
    rest = strips_of(draft.sections, width)
    rest[:1] = [replace(strip, starts_page=True) for strip in rest[:1]]
    pages = paginate([*on_one_page(first, height), *rest], height)
    return Report(draft, sheet, pages)
