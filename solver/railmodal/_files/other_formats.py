"""Kinds of file that planners have and RailModal does not read as tables. They are not damaged."""

import re
from pathlib import Path

from .._scenario import InputError
from .limits import refusal

_EXPORT = "Export the table as CSV or as an Excel workbook from the program that made it."
_UNPACK = "Unpack it, and choose the table that is in it."
_AS_NETWORK = "Import it as a GIS network."
_SAVE_AGAIN = "Open it in Excel or LibreOffice, and save it as .xlsx."
_VISUM = rb"\$(VISION|[OV][MNR]*;D)"
# What it is, its suffixes, how it starts, and what to do.
_FORMATS = (
    ("an OMX matrix or another HDF5 file", "omx h5 hdf5", rb"\x89HDF", _EXPORT),
    ("a Parquet file", "parquet", rb"PAR1\x15", _EXPORT),
    ("an Arrow or Feather file", "arrow feather", rb"ARROW1\0", _EXPORT),
    ("a GeoPackage", "gpkg", rb"SQLite format 3\0.{52}GP", _AS_NETWORK),
    ("an SQLite database", "sqlite sqlite3 db", rb"SQLite format 3\0", _EXPORT),
    ("an Access database", "mdb accdb", rb"\0\x01\0\0Standard (Jet|ACE)", _EXPORT),
    ("a PDF document", "pdf", rb"%PDF-", "Copy the table into Excel, and save it as .xlsx."),
    ("a Word document", "doc docx", rb"{\\rtf", "Copy the table into Excel, and save it as .xlsx."),
    ("a Numbers spreadsheet", "numbers", None, _EXPORT),
    ("a packed archive", "gz 7z rar bz2 xz tar", rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a", _UNPACK),
    ("a statistics program's file", "sav dta sas7bdat rds rda rdata mat", None, _EXPORT),
    ("a file of Visum, Emme, TransCAD or Cube", "mtx fma ver emx", _VISUM, _EXPORT),
    ("a PC-Axis table", "px", None, _EXPORT),
    ("a GIS layer", "shp geojson", rb"\0\0\x27\x0a", _AS_NETWORK),
    ("a map or drawing", "kml kmz osm pbf gml dxf dwg", None, "Save it as a GeoPackage in QGIS."),
    ("a web page or an XML file", "", rb"(?i:<(\?xml|html|!doctype|table|meta))", _SAVE_AGAIN),
    ("a JSON file", "", rb'(\[\s*)?{\s*"', _EXPORT),
)  # fmt: skip


def refuse_other_formats(name: str, data: bytes) -> None:
    suffix, start = Path(name).suffix[1:].lower(), data[:200].lstrip(b"\xef\xbb\xbf \r\n")
    for what, suffixes, signature, remedy in _FORMATS:
        if suffix in suffixes.split() or (signature and re.match(signature, start, re.DOTALL)):
            raise _not_read(name, what, remedy)


def refuse_archive(name: str) -> InputError:
    return _not_read(name, "a zip archive", _UNPACK)


def _not_read(name: str, what: str, remedy: str) -> InputError:
    return refusal(name, f"it is {what}, a format that RailModal does not read as a table", remedy)
