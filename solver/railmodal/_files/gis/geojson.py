"""Reads GeoJSON (RFC 7946), with the ``crs`` member of its 2008 edition."""

import json
from typing import Any

from ..._scenario import InputError
from ..decoding import guess_code_page
from ..limits import MemoryAllowance, refusal
from .layer import MOST_CELLS, Layer, Tags, tags_from, too_large

_EXPORT_AGAIN = "Export it again as GeoJSON from your GIS program."
_DAMAGE = (AttributeError, LookupError, OverflowError, RecursionError, TypeError, ValueError)


def read_geojson(name: str, content: bytes, encoding: str = "") -> Layer:
    layer = Layer(name)
    MemoryAllowance(name).spend(content)
    if content.count(b":") + content.count(b",") > 2 * MOST_CELLS:
        raise too_large(name, f"{2 * MOST_CELLS:,} names and values")
    document = _parse(layer, content, encoding)
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "Topology":
        raise refusal(name, "it is TopoJSON, not GeoJSON", _EXPORT_AGAIN)
    if kind == "FeatureCollection":
        features = document.get("features")
    elif kind == "Feature":
        features = [document]
    else:
        is_geometry = kind and {"coordinates", "geometries"} & set(document)
        features = [{"geometry": document}] if is_geometry else None
    if not isinstance(features, list):
        raise refusal(name, "it is JSON, but holds no GeoJSON features", _EXPORT_AGAIN)

    systems = {_system(name, document)}
    for number, feature in enumerate(features, 1):
        try:
            geometry, properties = feature.get("geometry"), feature.get("properties") or {}
            systems |= {_system(name, feature), _system(name, geometry or {})}
            # Some OpenStreetMap exports keep the tags one level down.
            nested = properties.get("tags")
            tags = tags_from(properties | nested if isinstance(nested, dict) else properties)
            _add(layer, geometry, tags)
        except InputError:
            raise
        except _DAMAGE as error:
            cause = f"feature {number} is damaged, or has a coordinate that is not a number"
            raise refusal(name, cause, _EXPORT_AGAIN) from error
    layer.system, *others = sorted(systems - {""}) or [""]
    if others:
        cause = f"it mixes the coordinate systems {layer.system} and {others[0]}"
        raise refusal(name, cause, "Export it again in WGS 84 (EPSG:4326).")
    return layer


def _parse(layer: Layer, content: bytes, encoding: str) -> Any:
    try:
        try:
            return json.loads(content)
        except UnicodeDecodeError:
            layer.guessed_code_page = "" if encoding else guess_code_page([content])
            return json.loads(content.decode(encoding or layer.guessed_code_page, errors="replace"))
    except json.JSONDecodeError as error:
        cause = f"it is not valid JSON, or is cut short (line {error.lineno}, column {error.colno})"
        raise refusal(layer.name, cause, _EXPORT_AGAIN) from error
    except (RecursionError, ValueError) as error:
        raise refusal(layer.name, "it is not valid GeoJSON", _EXPORT_AGAIN) from error


def _system(name: str, holder: dict[str, Any]) -> str:
    match holder.get("crs"):
        case None:
            return ""
        case {"properties": {"name": str(system)}} | str(system):
            return system
        case {"type": str(authority), "properties": {"code": code}}:
            return f"{authority}:{code}"
        case {"properties": {"href": str(link)}}:
            return link
    raise refusal(name, "its crs member names no coordinate system", _EXPORT_AGAIN)


def _add(layer: Layer, geometry: Any, tags: Tags) -> None:
    kind = geometry["type"] if geometry else None
    if kind == "GeometryCollection":
        for member in geometry["geometries"]:
            _add(layer, member, tags)
    elif kind is None or not geometry["coordinates"]:
        layer.leave_out("features with no shape")
    elif kind in ("LineString", "MultiLineString", "Point", "MultiPoint"):
        line = kind.endswith("LineString")
        parts = geometry["coordinates"] if kind.startswith("Multi") else [geometry["coordinates"]]
        for part in parts:
            layer.add(part if line else [part], tags, line=line)
    elif kind in ("Polygon", "MultiPolygon"):
        for rings in geometry["coordinates"] if kind != "Polygon" else [geometry["coordinates"]]:
            for index, ring in enumerate(rings):
                layer.add_ring(ring, tags, hole=index > 0)
    else:
        raise ValueError(f"unknown geometry {kind}")
