"""A report's pages on screen, one below the other."""

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea

from ...report.pages import Report

_GUTTER = 14
_KEPT_PAGES = 4


class Preview(QAbstractScrollArea):
    """With no report it shows a message."""

    def __init__(self) -> None:
        super().__init__()
        self.report: Report | None = None
        self.message = ""
        self._whole_page = False
        self._pitch = 1.0
        self._drawn: dict[int, QPixmap] = {}
        self.setAccessibleName(self.tr("Preview"))
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(40)

    def set_report(self, report: Report | None, message: str = "") -> None:
        self.report, self.message = report, message
        self._rescale()

    def show_whole_page(self, whole: bool) -> None:
        """Otherwise a page fills the width."""
        self._whole_page = whole
        self._rescale()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._rescale()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, report = QRectF(self.viewport().rect()), self.report
        with QPainter(self.viewport()) as painter:
            painter.fillRect(view, self.palette().midlight())
            if report is None:
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(view.adjusted(60, 0, -60, 0), flags, self.message)
                return
            size = self._page_size(report)
            for page in range(len(report.pages)):
                top = _GUTTER + page * (size.height() + _GUTTER) - self.verticalScrollBar().value()
                corner = QPointF((view.width() - size.width()) / 2, top)
                if QRectF(corner, size).intersects(view):
                    painter.drawPixmap(corner.toPoint(), self._pixmap(report, page))

    def _page_size(self, report: Report) -> QSizeF:
        room = QSizeF(self.viewport().size()) - QSizeF(2 * _GUTTER, 2 * _GUTTER)
        if not self._whole_page:
            room.setHeight(10 * room.width())
        return report.sheet.scaled(
            room.expandedTo(QSizeF(50, 50)), Qt.AspectRatioMode.KeepAspectRatio
        )

    def _pixmap(self, report: Report, page: int) -> QPixmap:
        if page not in self._drawn:
            if len(self._drawn) >= _KEPT_PAGES:
                del self._drawn[max(self._drawn, key=lambda other: abs(other - page))]
            size, ratio = self._page_size(report), self.devicePixelRatioF()
            pixmap = self._drawn[page] = QPixmap((size * ratio).toSize())
            pixmap.setDevicePixelRatio(ratio)
            pixmap.fill(QColor("white"))
            with QPainter(pixmap) as painter:
                scale = size.width() / report.sheet.width()
                painter.scale(scale, scale)
                report.paint_page(painter, page)
        return self._drawn[page]

    def _rescale(self) -> None:
        self._drawn.clear()
        bar, report = self.verticalScrollBar(), self.report
        pitch = self._page_size(report).height() + _GUTTER if report else 1.0
        total = _GUTTER + pitch * len(report.pages) if report else 0.0
        pages_above = bar.value() / self._pitch
        self._pitch = pitch
        bar.setRange(0, max(0, round(total) - self.viewport().height()))
        bar.setPageStep(min(round(pitch), self.viewport().height()))
        bar.setValue(round(pages_above * pitch))
        self.viewport().update()
