"""The .railmodal file: a zip archive of JSON, with a version."""

import io
import json
import zipfile
import zlib
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import Any

from .._project import Project
from .._scenario import InputError
from .._version import VERSION
from .atomic import write_bytes
from .format_1 import from_format_1
from .json_values import LongList, Malformed, expect
from .limits import MemoryAllowance, check_size, read_bytes, refusal, unpack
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


Report = Callable[[float], object]
"""Is told the share that is done, and may raise an exception of its own to end the work."""

_LIST = "$list"
_QUICKEST = 1
_encoded: dict[int, tuple[tuple[Any, ...], bytes]] = {}
"""The long lists of the last project read or written, by identity: most never change."""


def read_project(path: Path, report: Report = lambda _: None) -> Project:
    """All of it, or ``InputError``."""
    data = read_bytes(path)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(path.name, sum(entry.file_size for entry in archive.infolist()))
            memory = MemoryAllowance(path.name)
            manifest = json.loads(memory.spend(unpack(archive, MANIFEST_ENTRY)))
            if _checked_version(path, manifest) == 1:
                stored = json.loads(memory.spend(unpack(archive, PROJECT_ENTRY)))
                return project_from_json(from_format_1(stored))
            return _read_with_lists(archive, memory, report)
    except InputError:
        raise
    except _DAMAGE as error:
        detail = f" ({error})" if isinstance(error, Malformed) else ""
        cause = f"it is damaged, or is not a RailModal project{detail}"
        remedy = "Nothing was opened or changed. Use a backup, or ask for the file again."
        raise refusal(path.name, cause, remedy) from error


def write_project(project: Project, path: Path) -> None:
    write_bytes(path, project_bytes(project, path.name))


def project_bytes(project: Project, name: str, report: Report = lambda _: None) -> bytes:
    """Raises ``InputError`` for a project that could not be opened again."""
    manifest = {"format": FORMAT, "version": FORMAT_VERSION, "written_by": VERSION}
    numbers: dict[int, int] = {}
    lists: list[LongList] = []

    def set_apart(long: LongList) -> dict[str, int]:
        if numbers.setdefault(id(long.rows), len(lists)) == len(lists):
            lists.append(long)
        return {_LIST: numbers[id(long.rows)]}

    entries = {
        MANIFEST_ENTRY: _dump(manifest),
        PROJECT_ENTRY: _dump(project_to_json(project), set_apart),
    }
    known, encoded = _encoded, {}
    try:
        for number, long in enumerate(lists):
            report(number / len(lists))
            encoded[id(long.rows)] = known.get(id(long.rows)) or (long.rows, _dump(long.columns()))
            entries[_list_entry(number)] = encoded[id(long.rows)][1]
        project_from_json(_with_lists(entries[PROJECT_ENTRY], lists.__getitem__))
    except Malformed as error:
        cause = f"the project holds a value of the wrong kind ({error}), so it was not saved"
        raise refusal(name, cause, "Undo the last change, and save again.") from error
    _remember(encoded)
    check_size(name, sum(map(len, entries.values())))
    memory = MemoryAllowance(name)
    memory.spend(rows=sum(len(long.rows) for long in lists))
    for content in entries.values():
        memory.spend(content)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=_QUICKEST) as archive:
        for entry, content in entries.items():
            archive.writestr(entry, content)
    return data.getvalue()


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


def _read_with_lists(archive: zipfile.ZipFile, memory: MemoryAllowance, report: Report) -> Project:
    contents: dict[int, bytes] = {}

    def load(number: int) -> Any:
        report(len(contents) / len(archive.namelist()))
        contents[number] = memory.spend(unpack(archive, _list_entry(number)))
        columns = expect(dict, json.loads(contents[number]))
        memory.spend(rows=max((len(c) for c in columns.values() if isinstance(c, list)), default=0))
        return columns

    list_at = cache(lambda number: LongList(load=partial(load, number)))
    project = project_from_json(_with_lists(memory.spend(unpack(archive, PROJECT_ENTRY)), list_at))
    _remember({id(list_at(n).rows): (list_at(n).rows, data) for n, data in contents.items()})
    return project


def _with_lists(content: bytes, list_at: Callable[[int], LongList]) -> Any:
    def resolve(data: dict[str, Any]) -> Any:
        return list_at(data[_LIST]) if type(data.get(_LIST)) is int else data

    return json.loads(content, object_hook=resolve)


def _list_entry(number: int) -> str:
    return f"lists/{number}.json"


def _remember(encoded: dict[int, tuple[tuple[Any, ...], bytes]]) -> None:
    global _encoded
    _encoded = encoded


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


def _dump(data: Any, set_apart: Callable[[LongList], Any] | None = None) -> bytes:
    return json.dumps(data, allow_nan=False, separators=(",", ":"), default=set_apart).encode()
