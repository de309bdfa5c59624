"""Positions as tables hold them: in degrees and minutes, or as well-known text (WKT)."""

import re
from itertools import pairwise

from .numbers import CellError, format_number, shortened

_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_SEXAGESIMAL = re.compile(
    rf"""([NSEWO]?)\s*([-−+]?){_PART}\s*[°º˚d:]?\s*(?:(?<![\d.,]){_PART}\s*['′’m:]?\s*"""
    rf"""(?:(?<![\d.,]){_PART}\s*(?:["″”s]|''|′′)?)?)?\s*([NSEWO]?)"""
)
_SIDES = {"lon": "EW", "lat": "NS"}
_WKT = re.compile(
    r"(?:SRID=(\d+);)?\s*(?:MULTI)?(POINT|LINESTRING|POLYGON)\s*Z?M?\s*(\(.*\))", re.I | re.DOTALL
)
Xy = tuple[float, float]


def sexagesimal(text: str, axis: str) -> float | None:
    """50°30'N gives 50.5. None for a plain number, and for what is no angle at all."""
    parts = _SEXAGESIMAL.fullmatch(text) if len(text) < 50 else None
    if parts is None or not re.search(r"[°º˚'′’NSEWO]|\d[ :d]\d\d?[ :m]\d", text):
        return None
    before, sign, *digits, after = parts.groups("")
    degrees, minutes, seconds = (float(part.replace(",", ".") or 0) for part in digits)
    side = before + after
    if side not in ("", *_SIDES[axis]) or (side and sign):
        # O is east in German, and west in French and Spanish.
        cause = f"'{shortened(text)}' is not marked {' or '.join(_SIDES[axis])}"
        raise CellError(cause, "Check that longitude and latitude are not swapped.")
    if max(minutes, seconds) >= 60:
        cause = f"'{shortened(text)}' has 60 or more minutes or seconds"
        raise CellError(cause, "Write it in decimal degrees, such as 50.25.")
    value = round(degrees + minutes / 60 + seconds / 3600, 7)
    return -value if side in ("S", "W") or sign in ("-", "−") else value


def is_wkt(cell: object) -> bool:
    return isinstance(cell, str) and bool(_WKT.fullmatch(cell.strip()))


def wkt_system(text: str) -> str:
    parts = _WKT.fullmatch(text.strip())
    return (parts and parts[1]) or ""


def wkt_position(text: str) -> Xy:
    """A point, or the centre of a polygon's largest part."""
    kind, parts = _geometry(text)
    if kind == "POINT" and len(parts) == len(parts[0]) == 1:
        return parts[0][0]
    area, x, y = max(map(_centre, parts))
    if kind != "POLYGON" or not area:
        raise CellError(f"'{shortened(text)}' is not one point or an area", "Give POINT (lon lat).")
    return round(x, 6), round(y, 6)


def wkt_line(text: str) -> list[Xy]:
    kind, parts = _geometry(text)
    if kind != "LINESTRING" or any(a[-1] != b[0] for a, b in pairwise(parts)):
        cause = f"'{shortened(text)}' is not one unbroken line"
        raise CellError(cause, "Give one LINESTRING for each track.")
    return [parts[0][0], *(point for part in parts for point in part[1:])]


def point_text(point: Xy) -> str:
    return " ".join(map(format_number, point))


def _geometry(text: str) -> tuple[str, list[list[Xy]]]:
    try:
        _, kind, body = _WKT.findall(text.strip())[0]
        parts = [
            [(float(x), float(y)) for x, y, *_ in map(str.split, part.split(","))]
            for part in re.findall(r"\(([^()]*)\)", body)
        ]
        return kind.upper(), [parts[0], *parts[1:]]
    except (IndexError, ValueError):
        cause = f"'{shortened(text)}' is not a geometry"
        raise CellError(cause, "Write it as POINT (10.5 50.2), or leave it blank.") from None


def _centre(ring: list[Xy]) -> tuple[float, float, float]:
    """Twice the area, and the centre of gravity."""
    area = x = y = 0.0
    for (x0, y0), (x1, y1) in zip(ring, [*ring[1:], ring[0]], strict=True):
        cross = x0 * y1 - x1 * y0
        area, x, y = area + cross, x + (x0 + x1) * cross, y + (y0 + y1) * cross
    return (abs(area), x / (3 * area), y / (3 * area)) if area else (0.0, 0.0, 0.0)
