"""Opens GeoJSON files, shapefiles, GeoPackages, and zip archives of them."""

import zipfile
import zlib
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path, PurePosixPath

from ..limits import check_size, read_bytes, refusal, unreadable
from .geojson import read_geojson
from .geopackage import read_geopackage
from .layer import Layer, check_totals, too_large
from .shapefiles import PARTS, read_shapefile

_GEOJSON = (".geojson", ".json")
_MOST_MEMBERS = 10_000
_BOUNDED_METHODS = {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}
_NOT_READ = {
    ".kml": "KML",
    ".kmz": "KML",
    ".gml": "GML",
    ".gdb": "an Esri geodatabase",
    ".fgb": "FlatGeobuf",
    ".tab": "a MapInfo table",
    ".mif": "a MapInfo table",
    ".osm": "OpenStreetMap's XML",
    ".pbf": "OpenStreetMap's PBF",
    ".dxf": "a CAD drawing",
}


def read_layers(paths: Iterable[Path], encoding: str = "") -> list[Layer]:
    """Any part of a shapefile stands for it. ``encoding`` serves where a file declares none."""
    layers: list[Layer] = []
    seen, vertices, features = set(), 0, 0
    for path in paths:
        whole = path.with_suffix("") if path.suffix.lower() in PARTS else path
        if whole not in seen:
            seen.add(whole)
            try:
                for layer in _read(path, encoding):
                    layers.append(layer)
                    vertices, features = vertices + layer.vertices, features + layer.features
                    check_totals(path.name, vertices, features)
            except OSError as error:
                raise unreadable(path, error) from error
    return layers


def _read(path: Path, encoding: str) -> Iterable[Layer]:
    suffix = path.suffix.lower()
    if suffix not in (*PARTS, *_GEOJSON, ".gpkg", ".zip"):
        cause = "it is not GeoJSON, a shapefile, a GeoPackage or a zip archive"
        if suffix in _NOT_READ:
            cause = f"it is {_NOT_READ[suffix]}, a format that is not read"
        remedy = "Export it as a GeoPackage, GeoJSON or a shapefile from your GIS program."
        raise refusal(path.name, cause, remedy)
    check_size(path.name, path.stat().st_size)
    if suffix == ".zip":
        return _read_archive(path, encoding)
    if suffix == ".gpkg":
        log = path.with_name(f"{path.name}-wal")
        if log.exists() and log.stat().st_size:
            cause = f"its latest changes are still in {log.name}"
            raise refusal(path.name, cause, "Close it in your GIS program, and choose it again.")
        return read_geopackage(path.name, read_bytes(path))
    if suffix in _GEOJSON:
        return [read_geojson(path.name, read_bytes(path), encoding)]
    beside = {
        other.suffix.lower(): other
        for other in path.parent.iterdir()
        if other.stem.casefold() == path.stem.casefold() and other.suffix.lower() in PARTS
    }
    if ".shp" not in beside:
        raise refusal(path.name, "there is no .shp file beside it", "Copy all its parts together.")
    check_size(path.name, sum(part.stat().st_size for part in beside.values()))
    parts = {suffix: read_bytes(part) for suffix, part in beside.items()}
    return [read_shapefile(beside[".shp"].name, parts, encoding)]


def _read_archive(path: Path, encoding: str) -> Iterator[Layer]:
    contents = _unpack(path)
    by_lower_name = {str(name).casefold(): content for name, content in contents.items()}
    main = [name for name in contents if name.suffix.lower() in (".shp", ".geojson", ".gpkg")]
    # Beside a shapefile, a .json file is most likely its metadata.
    main = main or [name for name in contents if name.suffix.lower() == ".json"]
    if not main:
        cause = "it holds no shapefile, GeoJSON file or GeoPackage"
        raise refusal(path.name, cause, "Choose another file.")
    for name in main:
        if name.suffix.lower() == ".shp":
            wanted = {suffix: str(name.with_suffix(suffix)).casefold() for suffix in PARTS}
            parts = {s: by_lower_name[key] for s, key in wanted.items() if key in by_lower_name}
            yield read_shapefile(name.name, parts, encoding)
        elif name.suffix.lower() == ".gpkg":
            yield from read_geopackage(name.name, contents[name])
        else:
            yield read_geojson(name.name, contents[name], encoding)


def _unpack(path: Path) -> dict[PurePosixPath, bytes]:
    def is_wanted(member: zipfile.ZipInfo) -> bool:
        name = PurePosixPath(member.filename)
        # macOS adds a hidden '._' twin of each file.
        return name.suffix.lower() in (*PARTS, *_GEOJSON, ".gpkg") and name.name[:2] != "._"

    data = read_bytes(path)
    if data.count(b"PK\1\2") > _MOST_MEMBERS:
        raise too_large(path.name, f"{_MOST_MEMBERS:,} files")
    try:
        with zipfile.ZipFile(BytesIO(data)) as archive:
            members = list(filter(is_wanted, archive.infolist()))
            check_size(path.name, sum(member.file_size for member in members))
            # Python unpacks the other methods without regard to the size that was asked for.
            if {member.compress_type for member in members} - _BOUNDED_METHODS:
                cause = "it is packed by a method that is not read"
                raise refusal(path.name, cause, "Unpack it first.")
            return {
                PurePosixPath(member.filename): archive.open(member).read(member.file_size)
                for member in members
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
        cause = "the archive is damaged, or protected by a password"
        raise refusal(path.name, cause, "Download it again, or unpack it first.") from error
