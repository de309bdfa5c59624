"""The application's icon in each system's format, drawn from the one SVG."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from environment import ROOT

SVG = ROOT / "resources" / "icons" / "railmodal.svg"
# Qt writes only one size into an .ico or .icns; both are merely a list of PNG pictures.
_ICO_SIZES = (16, 24, 32, 48, 64, 256)
_ICNS_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}


def write_icon(folder: Path, system: str) -> Path:
    suffix, encode = {"win32": ("ico", ico), "darwin": ("icns", icns)}.get(system, ("png", png))
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"railmodal.{suffix}"
    path.write_bytes(encode())
    return path


def png(size: int = 256) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(SVG)).render(painter)
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def ico() -> bytes:
    header, body = struct.pack("<3H", 0, 1, len(_ICO_SIZES)), b""
    for size in _ICO_SIZES:
        picture, offset = png(size), 6 + 16 * len(_ICO_SIZES) + len(body)
        header += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        body += picture
    return header + body


def icns() -> bytes:
    def chunk(kind: bytes, data: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(data)) + data

    return chunk(b"icns", b"".join(chunk(kind, png(size)) for kind, size in _ICNS_SIZES.items()))
