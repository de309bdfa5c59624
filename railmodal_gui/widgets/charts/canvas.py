"""The strokes and lettering that charts share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from .ink import Ink

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
_MOST_LEGEND_ROWS = 3


class Canvas:
    def __init__(self, painter: QPainter, ink: Ink) -> None:
        self.painter = painter
        self.ink = ink
        self._metrics = QFontMetricsF(painter.font(), painter.device())
        self.em = self._metrics.height()
        """The height of a line of text: the unit of every size."""

    def width(self, text: str) -> float:
        return self._metrics.horizontalAdvance(text)

    def text(
        self,
        text: str,
        x: float,
        middle: float,
        align: float = LEFT,
        colour: QColor | None = None,
        room: float | None = None,
    ) -> None:
        """One line, shortened to ``room`` if it must be."""
        text = " ".join(text.splitlines())
        if room is not None and self.width(text) > room:
            text = self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, room)
        baseline = middle + (self._metrics.ascent() - self._metrics.descent()) / 2
        self.painter.setPen(colour or self.ink.text)
        self.painter.drawText(QPointF(x - align * self.width(text), baseline), text)

    def upright_text(self, text: str, centre: QPointF, room: float) -> None:
        self.painter.save()
        self.painter.translate(centre)
        self.painter.rotate(-90)
        self.text(text, 0, 0, CENTRE, self.ink.muted, room)
        self.painter.restore()

    def pen(self, colour: QColor, ems: float = 1 / 16) -> QPen:
        pen = QPen(colour, ems * self.em)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        return pen

    def rule(self, start: QPointF, end: QPointF, colour: QColor) -> None:
        self.painter.setPen(self.pen(colour))
        self.painter.drawLine(start, end)

    def legend(self, entries: Sequence[tuple[str, QColor]], rect: QRectF) -> QRectF:
        """Draws it along the top, and returns the room that is left."""
        em, x, row = self.em, rect.left(), 0
        for place, (name, colour) in enumerate(entries):
            room = min(self.width(name), rect.width() / 2)
            last_row = row == _MOST_LEGEND_ROWS - 1 and place < len(entries) - 1
            if x + em + room > rect.right() - (3 * em if last_row else 0):
                if last_row:
                    middle = rect.top() + (1.2 * row + 0.5) * em
                    self.text(f"+{len(entries) - place}", x, middle, colour=self.ink.muted)
                    break
                x, row = rect.left(), row + 1
            middle = rect.top() + (1.2 * row + 0.5) * em
            self.painter.fillRect(QRectF(x, middle - 0.33 * em, 0.66 * em, 0.66 * em), colour)
            self.text(name, x + em, middle, room=room)
            x += room + 2 * em
        return rect.adjusted(0, (1.2 * row + 1.5) * em, 0, 0) if entries else rect


@contextmanager
def canvas_on(painter: QPainter, ink: Ink) -> Iterator[Canvas]:
    """Leaves the painter as it was found."""
    painter.save()
    try:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        yield Canvas(painter, ink)
    finally:
        painter.restore()
