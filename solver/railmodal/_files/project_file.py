"""The .railmodal file: a zip archive of JSON, with a version."""

import io
import json
import zipfile
import zlib
from pathlib import Path
from typing import Any

from .._project import Project
from .._scenario import InputError
from .._version import VERSION
from .atomic import write_bytes
from .format_1 import from_format_1
from .json_values import Malformed, expect
from .limits import check_size, read_bytes, refusal
from .project_json import project_from_json, project_to_json
from .project_names import FORMAT, FORMAT_VERSION, MANIFEST_ENTRY, PROJECT_ENTRY

SUFFIX = ".railmodal"

# What zipfile and json raise on damaged bytes.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    OSError,
    OverflowError,
    RuntimeError,
    ValueError,
)


def read_project(path: Path) -> Project:
    """All of it, or ``InputError``."""
    data = read_bytes(path)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(path.name, sum(entry.file_size for entry in archive.infolist()))
            version = _checked_version(path, json.loads(_unpack(archive, MANIFEST_ENTRY)))
            stored = json.loads(_unpack(archive, PROJECT_ENTRY))
            return project_from_json(from_format_1(stored) if version == 1 else stored)
    except InputError:
        raise
    except _DAMAGE as error:
        detail = f" ({error})" if isinstance(error, Malformed) else ""
        cause = f"it is damaged, or is not a RailModal project{detail}"
        remedy = "Nothing was opened or changed. Use a backup, or ask for the file again."
        raise refusal(path.name, cause, remedy) from error


def write_project(project: Project, path: Path) -> None:
    manifest = {"format": FORMAT, "version": FORMAT_VERSION, "written_by": VERSION}
    entries = {MANIFEST_ENTRY: _dump(manifest), PROJECT_ENTRY: _dump(project_to_json(project))}
    # A file that could not be opened again must not take the place of one that can.
    check_size(path.name, sum(map(len, entries.values())))
    try:
        project_from_json(json.loads(entries[PROJECT_ENTRY]))
    except Malformed as error:
        cause = f"the project holds a value of the wrong kind ({error}), so it was not saved"
        raise refusal(path.name, cause, "Undo the last change, and save again.") from error
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    write_bytes(path, data.getvalue())


def existing_project(path: Path) -> Project | None:
    """The project that a write would replace. Raises ``InputError`` if it cannot be opened."""
    if not path.is_file() or not path.stat().st_size:
        return None
    try:
        return read_project(path)
    except InputError as error:
        cause = f"it was not overwritten, because {error.findings[0].cause}"
        remedy = "Save under another name, or delete that file if you no longer need it."
        raise refusal(path.name, cause, remedy) from error


def _unpack(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as entry:
        # With a size, no more is inflated than the archive has declared.
        return entry.read(archive.getinfo(name).file_size + 1)


def _checked_version(path: Path, manifest: Any) -> int:
    if expect(dict, manifest)["format"] != FORMAT or expect(int, manifest["version"]) < 1:
        raise Malformed("unknown format")
    if manifest["version"] > FORMAT_VERSION:
        cause = (
            f"it was saved by a newer version of RailModal ({manifest.get('written_by')}, format "
            f"{manifest['version']}), and this is {VERSION}, which reads format {FORMAT_VERSION}"
        )
        raise refusal(path.name, cause, "Install the newer version to open it.")
    return int(manifest["version"])


def _dump(data: Any) -> bytes:
    return json.dumps(data, allow_nan=False, separators=(",", ":")).encode()
