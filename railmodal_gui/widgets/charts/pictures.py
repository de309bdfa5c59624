"""Any chart or map as a PNG or SVG picture, in print colours whatever the theme."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QCoreApplication, QRect, QRectF, QSize
from PySide6.QtGui import QFont, QGuiApplication, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from railmodal._files import write_bytes

from .. import messages
from .canvas import canvas_on
from .ink import PRINT_INK, Chart

_SIZE = QSize(800, 500)
_MARGIN, _TITLE, _FOOTNOTE = 16, 30, 22
_SHARPNESS = 3
"""A PNG's pixels to one of the screen: 288 to the inch, enough for print."""


def picture(chart: Chart, size: QSize = _SIZE, footnote: str = "") -> QImage:
    """``size`` is the chart's own; its title and margins come on top."""
    image = QImage(_outer(size, footnote) * _SHARPNESS, QImage.Format.Format_RGB32)
    image.fill(PRINT_INK.paper)
    with QPainter(image) as painter:
        painter.scale(_SHARPNESS, _SHARPNESS)
        _paint(painter, chart, size, footnote)
    dots_a_metre = round(96 * _SHARPNESS / 0.0254)
    image.setDotsPerMeterX(dots_a_metre)
    image.setDotsPerMeterY(dots_a_metre)
    return image


def save_picture(chart: Chart, path: Path, size: QSize = _SIZE, footnote: str = "") -> None:
    """SVG if the name ends in .svg, else PNG."""
    if path.suffix.lower() == ".svg":
        data = QBuffer()
        data.open(QBuffer.OpenModeFlag.WriteOnly)
        # Version 1.1 has clipping, without which a map would spill over its title.
        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        svg.setOutputDevice(data)
        svg.setResolution(96)
        svg.setSize(_outer(size, footnote))
        svg.setViewBox(QRect(0, 0, svg.size().width(), svg.size().height()))
        svg.setTitle(chart.title)
        svg.setDescription(footnote or chart.title)
        with QPainter(svg) as painter:
            painter.fillRect(svg.viewBox(), PRINT_INK.paper)
            _paint(painter, chart, size, footnote)
        write_bytes(path, bytes(data.data().data()))
    else:
        write_bytes(path, png_bytes(picture(chart, size, footnote)))


def png_bytes(image: QImage) -> bytes:
    data = QBuffer()
    data.open(QBuffer.OpenModeFlag.WriteOnly)
    QImageWriter(data, b"png").write(image)
    return bytes(data.data().data())


def export_picture(parent: QWidget, chart: Chart, size: QSize = _SIZE, footnote: str = "") -> None:
    title = QCoreApplication.translate("Pictures", "Save picture")
    kinds = QCoreApplication.translate("Pictures", "PNG picture (*.png);;SVG drawing (*.svg)")
    if path := messages.save_file(parent, title, kinds, chart.title):
        try:
            save_picture(chart, path, size, footnote)
        except OSError as error:
            messages.show_error(parent, title, str(error))


def _outer(size: QSize, footnote: str) -> QSize:
    return size + QSize(2 * _MARGIN, 2 * _MARGIN + _TITLE + (_FOOTNOTE if footnote else 0))


def _paint(painter: QPainter, chart: Chart, size: QSize, footnote: str) -> None:
    font = QFont(QGuiApplication.font().family())
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    rect = QRectF(_MARGIN, _MARGIN + _TITLE, size.width(), size.height())

    def write(text: str, pixels: int, middle: float, *, bold: bool) -> None:
        font.setPixelSize(pixels)
        font.setBold(bold)
        painter.setFont(font)
        with canvas_on(painter, PRINT_INK) as canvas:
            colour = PRINT_INK.text if bold else PRINT_INK.muted
            canvas.text(text, _MARGIN, middle, colour=colour, room=rect.width())

    write(chart.title, 16, _MARGIN + 9, bold=True)
    write(footnote, 12, rect.bottom() + _FOOTNOTE - 6, bold=False)
    chart.paint(painter, rect, PRINT_INK)
