"""What a report says, in reading order and with no layout: the PDF and the Word file set it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..widgets.charts.ink import Chart

Role = Literal[
    "heading", "subheading", "answer", "body", "lead_in", "bullet", "note", "caution", "prose"
]
"""``lead_in`` stays with what follows and ``note`` with what precedes; ``prose`` may be long."""


@dataclass(frozen=True)
class Paragraph:
    role: Role
    text: str


@dataclass(frozen=True)
class KeyFigure:
    value: str
    label: str
    detail: str = ""


@dataclass(frozen=True)
class KeyFigures:
    figures: Sequence[KeyFigure]


@dataclass(frozen=True)
class Picture:
    chart: Chart
    height: float
    """In 1/96 inch."""
    may_grow_by: float = 0.0
    """A map takes up to this much of the room left on its page."""


@dataclass(frozen=True)
class Column:
    title: str
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    """One whose first cell is blank stays with the row above."""
    total: Sequence[str] = ()
    like_columns: bool = False
    """Its columns after the first get one width."""


Block = Paragraph | KeyFigures | Picture | Table


@dataclass(frozen=True, kw_only=True)
class Draft:
    title: str
    subject: str
    byline: str
    """Who wrote it, and when."""
    author: str
    logo: bytes
    """A PNG file, or nothing."""
    imprint: str
    """The version and the date."""
    illustrative: bool
    page_one: Sequence[Block]
    sections: Sequence[Block]
