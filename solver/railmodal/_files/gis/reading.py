"""Opens GeoJSON files, shapefiles, and zip archives of either."""

import zipfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path, PurePosixPath

from ..limits import check_size, read_bytes, refusal, unreadable
from .geojson import read_geojson
from .layer import Layer
from .shapefiles import PARTS, read_shapefile

_GEOJSON = (".geojson", ".json")


def read_layers(paths: Iterable[Path], encoding: str = "") -> list[Layer]:
    """Any part of a shapefile stands for it. ``encoding`` serves where a file declares none."""
    layers: list[Layer] = []
    seen = set()
    for path in paths:
        whole = path.with_suffix("") if path.suffix.lower() in PARTS else path
        if whole not in seen:
            seen.add(whole)
            try:
                layers += _read(path, encoding)
            except OSError as error:
                raise unreadable(path, error) from error
    return layers


def _read(path: Path, encoding: str) -> list[Layer]:
    suffix = path.suffix.lower()
    if suffix not in (*PARTS, *_GEOJSON, ".zip"):
        remedy = "Export the network as GeoJSON or as a shapefile from your GIS program."
        raise refusal(path.name, "it is not GeoJSON, a shapefile or a zip archive", remedy)
    check_size(path.name, path.stat().st_size)
    if suffix == ".zip":
        return list(_read_archive(path, encoding))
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
    main = [name for name in contents if name.suffix.lower() in (".shp", ".geojson")]
    # Beside a shapefile, a .json file is most likely its metadata.
    main = main or [name for name in contents if name.suffix.lower() == ".json"]
    if not main:
        raise refusal(path.name, "it holds no shapefile or GeoJSON file", "Choose another file.")
    for name in main:
        if name.suffix.lower() == ".shp":
            wanted = {suffix: str(name.with_suffix(suffix)).casefold() for suffix in PARTS}
            parts = {s: by_lower_name[key] for s, key in wanted.items() if key in by_lower_name}
            yield read_shapefile(name.name, parts, encoding)
        else:
            yield read_geojson(name.name, contents[name], encoding)


def _unpack(path: Path) -> dict[PurePosixPath, bytes]:
    def is_wanted(member: zipfile.ZipInfo) -> bool:
        name = PurePosixPath(member.filename)
        # macOS adds a hidden '._' twin of each file.
        return name.suffix.lower() in (*PARTS, *_GEOJSON) and not name.name.startswith("._")

    try:
        with zipfile.ZipFile(path) as archive:
            members = list(filter(is_wanted, archive.infolist()))
            check_size(path.name, sum(member.file_size for member in members))
            return {
                PurePosixPath(member.filename): archive.open(member).read(member.file_size)
                for member in members
            }
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, UnicodeError) as error:
        cause = "the archive is damaged, or protected by a password"
        raise refusal(path.name, cause, "Download it again, or unpack it first.") from error
