"""From a file's coordinates to longitude and latitude, or a refusal that names the system."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._scenario import InputError
from ..limits import refusal
from .layer import Layer, Points

_CODE = re.compile(
    r"(?i)(?:^|[:/])(EPSG|ESRI|IGNF)(?:[:/]+[\d.]*[:/]|:|\.xml#| +)(\w+)$|^(\d{4,6})$"
)
_PLAIN_DEGREES = re.compile(
    r"(?i)(.*CRS:?84|WGS ?84|.*EPSG\b.*\b(4326|4258))$"
    r'|GEOGCS\["(GCS_)?(WGS|ETRS)[ _]?(19)?8[49]".*"Greenwich".*UNIT\["Degree"',
    re.DOTALL,
)
_MARGIN_DEGREES = 10.0
"""How far data may lie outside a system's official area, as Europe-wide data in UTM does."""
_GIVE_CODE = (
    "Enter the EPSG code of its coordinate system, or export it in WGS 84 (EPSG:4326) "
    "from your GIS program."
)


@dataclass(frozen=True)
class Conversion:
    to_degrees: Callable[[Points], Points]
    is_projected: bool = False
    note: str = ""


def conversion_for(layer: Layer, xy: Points, chosen: str = "") -> Conversion:
    """``xy`` is all the layer's positions. A ``chosen`` EPSG code overrides what it declares."""
    system = chosen.strip() or layer.system
    if system and not _PLAIN_DEGREES.match(system):
        return _converted(layer.name, system, xy)
    lacks_prj = layer.system_is_assumed and layer.name.lower().endswith(".shp")
    if not _are_degrees(xy):
        x, y = xy[np.argmax((np.abs(xy) > (180, 90)).any(axis=1))]
        says = "its coordinate system is WGS 84" if system else "it names no coordinate system"
        missing = " (there is no .prj file)" if lacks_prj and not system else ""
        cause = f"{says}{missing}, but ({x:.10g}, {y:.10g}) is not a longitude and latitude"
        raise refusal(layer.name, cause, _GIVE_CODE)
    lack = "has no .prj file" if lacks_prj else "names no coordinate system"
    note = (
        f"{layer.name} {lack}. Its numbers were read as longitude and latitude: "
        "check the place on the map."
    )
    return Conversion(lambda xy: xy, note=note if layer.system_is_assumed and not system else "")


def _converted(file: str, system: str, xy: Points) -> Conversion:
    import pyproj

    # PROJ_NETWORK=ON in the environment would have it download datum grids.
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    label = quoted[1] if (quoted := re.search(r'\["([^"]*)"', system)) else system[:80]
    try:
        crs = _crs(pyproj, system)
        label = crs.name
        if not (crs.is_projected or crs.is_geographic):
            raise _unknown(file, label)
        transformer = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise _unknown(file, label) from error

    def to_degrees(xy: Points) -> Points:
        return np.column_stack(transformer.transform(xy[:, 0].tolist(), xy[:, 1].tolist()))

    if crs.is_projected and _are_degrees(xy):
        cause = f"its coordinate system is '{label}', but its numbers look like degrees"
        raise refusal(file, cause, "If they are longitude and latitude, enter the EPSG code 4326.")
    degrees = to_degrees(xy)
    if not (_are_degrees(degrees) and _lie_in(_area_of_use(pyproj, crs), degrees)):
        cause = f"its positions lie outside the area that '{label}' covers"
        raise refusal(file, cause, _GIVE_CODE)
    return Conversion(to_degrees, crs.is_projected, f"{file} was converted from {label}.")


def _crs(pyproj: Any, system: str) -> Any:
    """Only codes and well-known text: PROJ's own syntax could name files to open."""
    if code := _CODE.search(system):
        return pyproj.CRS.from_authority((code[1] or "EPSG").upper(), code[2] or code[3])
    return pyproj.CRS.from_wkt(system)


def _area_of_use(pyproj: Any, crs: Any) -> Any:
    """A .prj file does not state it, but the register's entry for the same system does."""
    if crs.area_of_use is None and (authority := crs.to_authority()):
        return pyproj.CRS.from_authority(*authority).area_of_use
    return crs.area_of_use


def _lie_in(area: Any, degrees: Points) -> bool:
    if area is None:
        return True
    lon, lat = np.median(degrees, axis=0)
    width = (area.east - area.west) % 360 or 360
    return bool(
        (lon - area.west + _MARGIN_DEGREES) % 360 <= width + 2 * _MARGIN_DEGREES
        and area.south - _MARGIN_DEGREES <= lat <= area.north + _MARGIN_DEGREES
    )


def _are_degrees(xy: Points) -> bool:
    return bool((np.abs(xy) <= (180, 90)).all())


def _unknown(file: str, label: str) -> InputError:
    return refusal(file, f"the coordinate system '{label}' cannot be converted", _GIVE_CODE)
