"""The colours that a chart is drawn in, and what every chart offers."""

from dataclasses import dataclass
from typing import Protocol, Self

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPalette

Spot = tuple[QRectF, str]
"""A part of a chart, and its tooltip as plain text."""


@dataclass(frozen=True)
class Ink:
    paper: QColor
    text: QColor
    muted: QColor
    grid: QColor

    @classmethod
    def of(cls, palette: QPalette) -> Self:
        paper, text = palette.base().color(), palette.text().color()
        return cls(paper, text, blend(paper, text, 0.68), blend(paper, text, 0.13))


PRINT_INK = Ink(QColor("white"), QColor("#1A1D21"), QColor("#565D66"), QColor("#DDE0E4"))


class Chart(Protocol):
    @property
    def title(self) -> str: ...

    def paint(self, painter: QPainter, rect: QRectF, ink: Ink) -> list[Spot]:
        """Every size follows the painter's font, so any resolution gives the same picture."""


def blend(one: QColor, other: QColor, share: float) -> QColor:
    """``share`` of the way from one colour to the other."""
    return QColor.fromRgbF(
        one.redF() + share * (other.redF() - one.redF()),
        one.greenF() + share * (other.greenF() - one.greenF()),
        one.blueF() + share * (other.blueF() - one.blueF()),
    )
