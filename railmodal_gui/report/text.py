"""Plain text set in lines. Lengths throughout the report are in 1/96 inch."""

import threading
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from .fonts import report_font

INK = "#1B2430"
MUTED = "#5A6573"
ACCENT = "#005A8F"
RULE = "#D5DAE0"
TINT = "#F1F5F8"
CAUTION = "#7A4A00"
CAUTION_TINT = "#FDF3DC"


@dataclass(frozen=True)
class Style:
    pixels: int
    colour: str = INK
    bold: bool = False
    leading: float = 1.35

    @property
    def font(self) -> QFont:
        return _font(self.pixels, self.bold)

    def width_of(self, text: str) -> float:
        return QFontMetricsF(self.font).horizontalAdvance(text)


TITLE = Style(28, bold=True, leading=1.15)
SUBTITLE = Style(16, MUTED)
HEADING = Style(19, ACCENT, bold=True)
SUBHEADING = Style(14, bold=True)
BODY = Style(13)
FIGURE = Style(26, ACCENT, bold=True, leading=1.15)
NOTE = Style(11, MUTED)
ANSWER = Style(16, bold=True, leading=1.25)

_this_thread = threading.local()


def _font(pixels: int, bold: bool) -> QFont:
    """A font holds on to its engine, which belongs to one thread."""
    fonts: dict[tuple[int, bool], QFont] = vars(_this_thread).setdefault("fonts", {})
    if (pixels, bold) not in fonts:
        fonts[pixels, bold] = report_font(pixels, bold=bold)
    return fonts[pixels, bold]


class Text:
    """Wrapped to a width. What exceeds ``max_lines`` gives way to an ellipsis.

    It keeps no layout, so that one thread may measure it and another draw it.
    """

    def __init__(
        self, text: str, style: Style, width: float, *, right: bool = False, max_lines: int = 12
    ) -> None:
        self._style, self._width, self._right = style, width, right
        text = "\N{LINE SEPARATOR}".join(text.splitlines())
        layout = _set_lines(text, style, width, right)
        if layout.lineCount() > max_lines:
            # Qt counts in UTF-16 units.
            start = 2 * layout.lineAt(max_lines - 1).textStart()
            units = text.encode("utf-16-le")
            kept, rest = units[:start].decode("utf-16-le"), units[start:].decode("utf-16-le")
            last = QFontMetricsF(style.font).elidedText(
                " ".join(rest.split()), Qt.TextElideMode.ElideRight, width - 1
            )
            text = kept + last
        self._text = text
        self.height = min(layout.lineCount(), max_lines) * style.pixels * style.leading

    def draw(self, painter: QPainter, x: float, y: float) -> None:
        painter.setPen(QColor(self._style.colour))
        _set_lines(self._text, self._style, self._width, self._right).draw(painter, QPointF(x, y))


def lines_of(paragraph: str, style: Style, width: float) -> list[str]:
    """As they wrap, so that a paragraph of any length can run over the end of a page."""
    layout, units = _set_lines(paragraph, style, width, False), paragraph.encode("utf-16-le")
    starts = [2 * layout.lineAt(line).textStart() for line in range(layout.lineCount())]
    return [units[a:b].decode("utf-16-le") for a, b in pairwise([*starts, len(units)])]


def _set_lines(text: str, style: Style, width: float, right: bool) -> QTextLayout:
    option = QTextOption(Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setUseDesignMetrics(True)
    layout = QTextLayout(text, style.font)
    layout.setTextOption(option)
    layout.setCacheEnabled(True)
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        baseline = style.pixels * (style.leading * (line.lineNumber() + 0.5) + 0.33)
        line.setPosition(QPointF(0, baseline - line.ascent()))
    layout.endLayout()
    return layout
