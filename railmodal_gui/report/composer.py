"""The parts that a report is composed of: headings, prose, figures, pictures and tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from . import text as styles
from .pagination import Paint, Strip
from .table import PrintedTable, table_strips
from .text import Style, Text

_LONGEST_PARAGRAPH = 40


@dataclass(frozen=True)
class KeyFigure:
    value: str
    label: str
    detail: str = ""


class Composer:
    """Collects the strips of a report, in reading order."""

    def __init__(self, width: float) -> None:
        self.width = width
        self.strips: list[Strip] = []
        self._headings = 0
        self._break_due = False

    def new_page(self) -> None:
        self._break_due = True

    def keep_with_next(self) -> None:
        self.strips[-1] = replace(self.strips[-1], keep_with_next=True)

    def title(self, title: str, subtitle: str) -> None:
        self._text(title, styles.TITLE, 0, max_lines=2)
        self._text(subtitle, styles.SUBTITLE, 4, max_lines=2)
        self._add(Strip(2, lambda *_: None))

    def lead(self, text: str) -> None:
        self._text(text, styles.BODY, 6, max_lines=3)

    def heading(self, title: str) -> None:
        self._headings += 1
        self._text(f"{self._headings}  {title}", styles.HEADING, 26, keep=True, max_lines=3)

    def subheading(self, title: str) -> None:
        self._text(title, styles.SUBHEADING, 14, keep=True, max_lines=3)

    def paragraph(self, text: str, *, introduces: bool = False) -> None:
        self._text(text, styles.BODY, 6, keep=introduces)

    def note(self, text: str) -> None:
        """Small print that stays with what is above it."""
        self.keep_with_next()
        self._text(text, styles.NOTE, 5)

    def bullet(self, text: str, style: Style = styles.BODY) -> None:
        dot = Text("•", replace(style, colour=styles.ACCENT, bold=True), 16)
        words = Text(text, style, self.width - 16, max_lines=_LONGEST_PARAGRAPH)

        def paint(painter: QPainter, area: QRectF) -> None:
            dot.draw(painter, area.left() + 2, area.top())
            words.draw(painter, area.left() + 16, area.top())

        self._add(Strip(words.height, paint, 5))

    def caution(self, text: str) -> None:
        words = Text(text, Style(12, styles.CAUTION, bold=True), self.width - 20)

        def paint(painter: QPainter, area: QRectF) -> None:
            _panel(painter, area, styles.CAUTION_TINT)
            words.draw(painter, area.left() + 10, area.top() + 5)

        self._add(Strip(words.height + 10, paint, 8))

    def key_figures(self, figures: Sequence[KeyFigure]) -> None:
        gutter, padding = 8.0, 10.0
        step = (self.width + gutter) / len(figures)
        room = step - gutter - 2 * padding
        widest = max(styles.FIGURE.width_of(figure.value) for figure in figures) + 2
        large = replace(styles.FIGURE, pixels=int(styles.FIGURE.pixels * min(1.0, room / widest)))
        cards = [
            [
                Text(figure.label, Style(12, bold=True, leading=1.25), room, max_lines=3),
                Text(figure.value, large, room),
                Text(figure.detail, replace(styles.NOTE, leading=1.25), room, max_lines=3),
            ]
            for figure in figures
        ]

        def paint(painter: QPainter, area: QRectF) -> None:
            for place, card in enumerate(cards):
                x, y = area.left() + place * step, area.top()
                _panel(painter, QRectF(x, y, step - gutter, area.height()), styles.TINT)
                for text in card:
                    text.draw(painter, x + padding, y + padding - 1)
                    y += text.height + 1

        tallest = max(sum(text.height + 1 for text in card) for card in cards)
        self._add(Strip(tallest + 2 * padding - 2, paint, gutter))

    def picture(
        self, picture: Paint, height: float, *, may_grow_by: float = 0.0, framed: bool = False
    ) -> None:
        def paint(painter: QPainter, area: QRectF) -> None:
            painter.setFont(Style(11).font)
            picture(painter, area)
            if framed:
                painter.setPen(QPen(QColor(styles.RULE), 0.8))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(area)

        self._add(Strip(height, paint, 8, may_grow_by=may_grow_by))

    def table(self, table: PrintedTable) -> None:
        follows_a_table = self.strips[-1].repeated_header is not None
        for strip in table_strips(table, self.width, 20 if follows_a_table else 8):
            self._add(strip)

    def _text(
        self,
        text: str,
        style: Style,
        space: float,
        *,
        keep: bool = False,
        max_lines: int = _LONGEST_PARAGRAPH,
    ) -> None:
        words = Text(text, style, self.width, max_lines=max_lines)

        def paint(painter: QPainter, area: QRectF) -> None:
            words.draw(painter, area.left(), area.top())

        self._add(Strip(words.height, paint, space, keep_with_next=keep))

    def _add(self, strip: Strip) -> None:
        self.strips.append(replace(strip, starts_page=self._break_due))
        self._break_due = False


def _panel(painter: QPainter, area: QRectF, colour: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(area, 4, 4)
