"""Mercator's projection. World units are degrees of longitude, and y grows southwards."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QPointF, QRectF

Points = NDArray[np.float64]
"""One row of x and y for each point."""

KM_PER_DEGREE = 111.195
_LAST_LATITUDE = 85.0
_FEWEST_PIXELS_PER_DEGREE = 0.5
_MOST_PIXELS_PER_DEGREE = 200_000.0


def project(lon: ArrayLike, lat: ArrayLike) -> Points:
    angle = np.radians(np.clip(np.asarray(lat, float), -_LAST_LATITUDE, _LAST_LATITUDE))
    return np.column_stack([np.asarray(lon, float), -np.degrees(np.arcsinh(np.tan(angle)))])


def unproject(x: float, y: float) -> tuple[float, float]:
    """Longitude and latitude, kept on the globe."""
    lat = math.degrees(math.atan(math.sinh(math.radians(min(max(-y, -179.0), 179.0)))))
    return min(max(x, -180.0), 180.0), lat


def km_per_unit(y: float) -> float:
    return KM_PER_DEGREE * math.cos(math.radians(unproject(0, y)[1]))


@dataclass(frozen=True)
class Viewport:
    """The world point at the middle of the map's rectangle, and pixels per world unit."""

    x: float
    y: float
    scale: float

    @classmethod
    def around(cls, points: Points, rect: QRectF, free: QRectF, least_span: float) -> Self:
        """Shows the points within ``free``, which is a part of ``rect``."""
        low, high = points.min(axis=0), points.max(axis=0)
        width, height = np.maximum(high - low, least_span)
        scale = _allowed(min(free.width() / width, free.height() / height))
        shift = (free.center() - rect.center()) / scale
        x, y = (low + high) / 2
        return cls(float(x - shift.x()), float(y - shift.y()), scale)

    def to_screen(self, points: Points, rect: QRectF) -> Points:
        middle = rect.center()
        moved: Points = (points - np.array([self.x, self.y])) * self.scale
        return moved + np.array([middle.x(), middle.y()], np.float64)

    def to_world(self, point: QPointF, rect: QRectF) -> tuple[float, float]:
        offset = (point - rect.center()) / self.scale
        return self.x + offset.x(), self.y + offset.y()

    def panned(self, pixels: QPointF) -> Self:
        return replace(self, x=self.x - pixels.x() / self.scale, y=self.y - pixels.y() / self.scale)

    def zoomed(self, factor: float, about: QPointF, rect: QRectF) -> Self:
        """What lies under ``about`` stays there."""
        x, y = self.to_world(about, rect)
        return replace(self, x=x, y=y, scale=_allowed(self.scale * factor)).panned(
            about - rect.center()
        )


def _allowed(scale: float) -> float:
    return float(min(max(scale, _FEWEST_PIXELS_PER_DEGREE), _MOST_PIXELS_PER_DEGREE))
