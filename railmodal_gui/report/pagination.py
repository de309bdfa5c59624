"""Fills pages with strips that are never cut."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

Paint = Callable[[QPainter, QRectF], object]


@dataclass(frozen=True)
class Strip:
    """A band across the page, such as a paragraph, a picture or one row of a table."""

    height: float
    paint: Paint
    space_before: float = 0.0
    """Dropped at the top of a page."""
    keep_with_next: bool = False
    starts_page: bool = False
    may_grow_by: float = 0.0
    """It takes up to this much of the room left over on its page."""
    repeated_header: "Strip | None" = None
    """Goes above it when it comes first on a page."""


@dataclass(frozen=True)
class Placed:
    strip: Strip
    top: float
    height: float


def paginate(strips: Iterable[Strip], page_height: float) -> list[list[Placed]]:
    pages: list[list[Strip]] = [[]]
    for group in _groups(strips, page_height):
        if pages[-1] and (group[0].starts_page or height_of([*pages[-1], *group]) > page_height):
            header = group[0].repeated_header
            pages.append([header] if header else [])
        pages[-1] += group
    return [_place(page, page_height) for page in pages]


def on_one_page(strips: list[Strip], page_height: float) -> list[Strip]:
    """Shrunk if they must be."""
    height = height_of(strips)
    if height <= page_height:
        return strips

    def paint(painter: QPainter, area: QRectF) -> None:
        painter.translate(area.topLeft())
        painter.scale(page_height / height, page_height / height)
        paint_strips(painter, _place(strips, height), QRectF(0, 0, area.width(), height))

    return [Strip(page_height, paint)]


def paint_strips(painter: QPainter, page: list[Placed], body: QRectF) -> None:
    for placed in page:
        painter.save()
        top = body.top() + placed.top
        placed.strip.paint(painter, QRectF(body.left(), top, body.width(), placed.height))
        painter.restore()


def _groups(strips: Iterable[Strip], page_height: float) -> Iterator[list[Strip]]:
    """Strips that stay together, as far as a page can hold them."""
    group: list[Strip] = []
    for strip in strips:
        header = [group[0].repeated_header] if group and group[0].repeated_header else []
        if group and (strip.starts_page or height_of([*header, *group, strip]) > page_height):
            yield group
            group = []
        group.append(strip)
        if not strip.keep_with_next:
            yield group
            group = []
    if group:
        yield group


def height_of(page: list[Strip]) -> float:
    return sum(strip.space_before + strip.height for strip in page) - page[0].space_before


def _place(page: list[Strip], page_height: float) -> list[Placed]:
    if not page:
        return []
    placed, top, spare = [], -page[0].space_before, max(0.0, page_height - height_of(page))
    for strip in page:
        growth = min(spare, strip.may_grow_by)
        placed.append(Placed(strip, top + strip.space_before, strip.height + growth))
        top, spare = placed[-1].top + placed[-1].height, spare - growth
    return placed
