"""A table as strips: one for each row, under a header that every page repeats."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from .blocks import Table
from .pagination import Strip
from .text import ACCENT, RULE, TINT, Style, Text

_PAD_X, _PAD_Y = 5.0, 3.0
_FONT_SIZES = (12, 11, 10, 9)
_WRAPPED_TEXT_WIDTH, _SHORT_TEXT_WIDTH = 110.0, 165.0
_KEPT_ROWS = 5


def table_strips(table: Table, width: float, space_before: float) -> Iterator[Strip]:
    right = [column.numeric for column in table.columns]
    # Text that follows a column of numbers keeps its distance.
    indents = [8.0 * (before and not own) for before, own in pairwise([False, *right])]
    pixels, fitted = column_widths(table, width - sum(indents))
    widths = [own + indent for own, indent in zip(fitted, indents, strict=True)]

    def row(cells: Sequence[str], style: Style, *, fill: str = "", rule: str = RULE) -> Strip:
        texts = [
            Text(cell, style, room - 2 * _PAD_X - indent, right=flush)
            for cell, room, indent, flush in zip(cells, widths, indents, right, strict=True)
        ]

        def paint(painter: QPainter, area: QRectF) -> None:
            if fill:
                painter.fillRect(area, QColor(fill))
            painter.fillRect(area.adjusted(0, area.height() - 0.6, 0, 0), QColor(rule))
            x = area.left()
            for text, room, indent in zip(texts, widths, indents, strict=True):
                text.draw(painter, x + _PAD_X + indent, area.top() + _PAD_Y)
                x += room

        return Strip(max(text.height for text in texts) + 2 * _PAD_Y, paint)

    plain, bold = Style(pixels, leading=1.25), Style(pixels, bold=True, leading=1.25)
    header = row([column.title for column in table.columns], bold, fill=TINT, rule=ACCENT)
    body = [row(cells, plain) for cells in table.rows]
    if table.total:
        body.append(row(table.total, bold))
    yield replace(header, space_before=space_before, keep_with_next=bool(body))
    continuing = {place for place, cells in enumerate(table.rows) if not cells[0]}
    for place, strip in enumerate(body):
        # Neither the first rows nor the last stand alone on a page.
        keep = place < len(body) - 1 and not _KEPT_ROWS - 1 <= place < len(body) - _KEPT_ROWS
        yield replace(strip, repeated_header=header, keep_with_next=keep or place + 1 in continuing)


def column_widths(
    table: Table, width: float, sizes: Sequence[int] = _FONT_SIZES, leeway: float = 1.0
) -> tuple[int, list[float]]:
    """The largest type at which no number or word is broken, and each column's width.

    That holds even in a typeface that is wider by the factor ``leeway``.
    """
    for pixels in sizes:
        needs = [_needs(table, place, pixels, leeway) for place in range(len(table.columns))]
        if table.like_columns:
            widest = max(need[0] for need in needs[1:])
            needs[1:] = [(widest, widest, widest, widest)] * (len(needs) - 1)
        least = sum(need[0] for need in needs)
        if least <= width:
            break
    widths = [need[0] * min(1.0, width / least) for need in needs]
    # Room goes first to unwrapping short cells, then titles, then all; the rest is spread evenly.
    for stage in (1, 2, 3):
        wants = [max(0.0, need[stage] - has) for need, has in zip(needs, widths, strict=True)]
        granted = min(1.0, (width - sum(widths)) / sum(wants)) if any(wants) else 0.0
        widths = [has + want * granted for has, want in zip(widths, wants, strict=True)]
    spare = (width - sum(widths)) / len(widths)
    return pixels, [has + spare for has in widths]


def _needs(table: Table, place: int, pixels: int, leeway: float) -> tuple[float, ...]:
    """A column's least width, then that for short cells, its title and all cells unwrapped."""
    column, plain, bold = table.columns[place], Style(pixels), Style(pixels, bold=True)
    cells = max(map(plain.width_of, {row[place] for row in table.rows}), default=0.0)
    cells = max(cells, bold.width_of(table.total[place]) if table.total else 0.0)
    longest_word = max(map(bold.width_of, column.title.replace("\n", " ").split(" ")))
    least = max(longest_word, cells if column.numeric else min(cells, _WRAPPED_TEXT_WIDTH / leeway))
    title = max(map(bold.width_of, column.title.splitlines()), default=0.0)
    padding, needs = 2 * _PAD_X + 1, (least, min(cells, _SHORT_TEXT_WIDTH), title, cells)
    return tuple(padding + leeway * need for need in needs)
