"""A draft's blocks as strips for the pages."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from ..widgets.charts.ink import PRINT_INK
from . import text as styles
from .blocks import Block, Draft, KeyFigure, KeyFigures, Paragraph, Picture, Table
from .pagination import Strip
from .table import table_strips
from .text import Style, Text, lines_of

LOGO_ROOM = QSizeF(150, 60)
CHART_FONT = Style(11)
_LONGEST_PARAGRAPH = 40


def masthead(draft: Draft, width: float) -> Strip:
    logo = QImage.fromData(draft.logo)
    size = logo_size(logo)
    room = width - size.width() - (0 if logo.isNull() else 20)
    texts = [
        Text(draft.title, styles.TITLE, room, max_lines=2),
        Text(draft.subject, styles.SUBTITLE, room, max_lines=2),
        Text(draft.byline, Style(12, styles.MUTED), room, max_lines=2),
    ]

    def paint(painter: QPainter, area: QRectF) -> None:
        y = area.top()
        for text in texts:
            text.draw(painter, area.left(), y)
            y += text.height + 2
        if not logo.isNull():
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            left = area.right() - size.width()
            painter.drawImage(QRectF(left, area.top(), size.width(), size.height()), logo)

    return Strip(sum(text.height + 2 for text in texts), paint)


def logo_size(logo: QImage) -> QSizeF:
    if logo.isNull():
        return QSizeF(0, 0)
    return QSizeF(logo.size()).scaled(LOGO_ROOM, Qt.AspectRatioMode.KeepAspectRatio)


def strips_of(blocks: Iterable[Block], width: float) -> list[Strip]:
    strips: list[Strip] = []
    for previous, block in pairwise([None, *blocks]):
        match block:
            case Paragraph(role, _):
                if role == "note" and strips:
                    strips[-1] = replace(strips[-1], keep_with_next=True)
                strips += _paragraph(block, width)
            case KeyFigures(figures):
                strips.append(_key_figures(figures, width))
            case Picture():
                strips.append(_picture(block))
            case Table():
                if isinstance(previous, Picture):  # whose title is the table's too
                    strips[-1] = replace(strips[-1], keep_with_next=True)
                follows_a_table = bool(strips) and strips[-1].repeated_header is not None
                strips += table_strips(block, width, 20 if follows_a_table else 8)
    return strips


def _paragraph(paragraph: Paragraph, width: float) -> Iterator[Strip]:
    text = paragraph.text
    match paragraph.role:
        case "heading":
            yield _text(text, styles.HEADING, width, 26, keep=True, max_lines=3)
        case "subheading":
            yield _text(text, styles.SUBHEADING, width, 14, keep=True, max_lines=3)
        case "answer":
            yield _text(text, styles.ANSWER, width, 4)
        case "body" | "lead_in":
            yield _text(text, styles.BODY, width, 6, keep=paragraph.role == "lead_in")
        case "note":
            yield _text(text, styles.NOTE, width, 5)
        case "bullet":
            yield _bullet(text, width)
        case "caution":
            yield _caution(text, width)
        case "prose":
            lines = lines_of(text, styles.BODY, width)
            for place, line in enumerate(lines):
                # Neither the first line nor the last stands alone on a page.
                keep = len(lines) > 1 and place in (0, len(lines) - 2)
                yield _text(line.rstrip(), styles.BODY, width + 20, 0 if place else 6, keep=keep)


def _text(
    text: str,
    style: Style,
    width: float,
    space: float,
    *,
    keep: bool = False,
    max_lines: int = _LONGEST_PARAGRAPH,
) -> Strip:
    words = Text(text, style, width, max_lines=max_lines)

    def paint(painter: QPainter, area: QRectF) -> None:
        words.draw(painter, area.left(), area.top())

    return Strip(words.height, paint, space, keep_with_next=keep)


def _bullet(text: str, width: float) -> Strip:
    dot = Text("•", replace(styles.BODY, colour=styles.ACCENT, bold=True), 16)
    words = Text(text, styles.BODY, width - 16, max_lines=_LONGEST_PARAGRAPH)

    def paint(painter: QPainter, area: QRectF) -> None:
        dot.draw(painter, area.left() + 2, area.top())
        words.draw(painter, area.left() + 16, area.top())

    return Strip(words.height, paint, 4)


def _caution(text: str, width: float) -> Strip:
    words = Text(text, Style(12, styles.CAUTION, bold=True), width - 20)

    def paint(painter: QPainter, area: QRectF) -> None:
        _panel(painter, area, styles.CAUTION_TINT)
        words.draw(painter, area.left() + 10, area.top() + 5)

    return Strip(words.height + 10, paint, 8)


def _key_figures(figures: Sequence[KeyFigure], width: float) -> Strip:
    gutter, padding = 8.0, 10.0
    step = (width + gutter) / len(figures)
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
    return Strip(tallest + 2 * padding - 2, paint, 10)


def paint_picture(picture: Picture, painter: QPainter, area: QRectF) -> None:
    painter.setFont(CHART_FONT.font)
    picture.chart.paint(painter, area, PRINT_INK)
    if picture.may_grow_by:
        painter.setPen(QPen(QColor(styles.RULE), 0.8))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(area)


def _picture(picture: Picture) -> Strip:
    def paint(painter: QPainter, area: QRectF) -> None:
        paint_picture(picture, painter, area)

    return Strip(picture.height, paint, 8, may_grow_by=picture.may_grow_by)


def _panel(painter: QPainter, area: QRectF, colour: str) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawRoundedRect(area, 4, 4)
