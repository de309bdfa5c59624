"""Writes that happen wholly or not at all: a failure leaves the old file as it was."""

import errno
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

_PAUSES_S = (0.01, 0.03, 0.1, 0.2, 0.4, 0.8)


class WriteError(OSError):
    """Its text names the file, the cause and the remedy."""


def write_bytes(path: Path, data: bytes) -> None:
    write_files({path: data})


def write_files(files: Mapping[Path, bytes]) -> None:
    """All of the files are replaced, or none."""
    changes = [_Change(path) for path in files]
    try:
        for change, data in zip(changes, files.values(), strict=True):
            with _naming(change.path):
                change.prepare(data, undoable=change is not changes[-1])
        _make(changes)
    finally:
        for change in changes:
            change.tidy()


class _Change:
    """A file's new content, and a copy of the old, waiting beside it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._target = Path(os.path.realpath(path))  # A link stays a link.
        self._new = self._beside()
        self._old: Path | None = None

    def prepare(self, data: bytes, *, undoable: bool) -> None:
        if self._target.exists():
            _check_replaceable(self._target)
            if undoable:
                self._old = self._beside()
                _patiently(partial(shutil.copyfile, self._target, self._old))
                with suppress(OSError):
                    shutil.copystat(self._target, self._old)
        with self._new.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # There may be no old file, or a drive with no permissions.
            shutil.copymode(self._target, self._new)

    def make(self) -> None:
        _patiently(partial(self._new.replace, self._target))

    def undo(self) -> str:
        """What is left for the user to do, if anything."""
        old, self._old = self._old, None
        try:
            _patiently(partial(old.replace, self._target) if old else self._target.unlink)
        except OSError:
            kept = f"; its earlier content is in '{old.name}'" if old else ""
            return f" '{self.path.name}' was written and could not be taken back{kept}."
        return ""

    def tidy(self) -> None:
        for spare in filter(None, (self._new, self._old)):
            with suppress(OSError):
                _patiently(spare.unlink)

    def _beside(self) -> Path:
        return self._target.parent / f".~{uuid.uuid4().hex[:12]}{self._target.suffix}"


def _make(changes: list[_Change]) -> None:
    for count, change in enumerate(changes):
        try:
            with _naming(change.path):
                change.make()
        except BaseException as error:
            if left := "".join([made.undo() for made in changes[:count]]):
                raise WriteError(f"{error}{left}") from error
            raise


def _patiently(act: Callable[[], object]) -> None:
    """Virus scanners, the indexer and OneDrive hold a file for a moment (errors 5 and 32)."""
    for pause in _PAUSES_S:
        with suppress(PermissionError):
            act()
            return
        time.sleep(pause)
    act()


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise write_error(path, error) from error


def write_error(path: Path, error: OSError) -> WriteError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        why = "the disk is full. Free some space, or save to another disk."
    elif isinstance(error, PermissionError) or error.errno == errno.EROFS:
        why = "it is read-only or open in another program. Close it there, or save elsewhere."
    elif isinstance(error, FileNotFoundError | NotADirectoryError):
        why = "its folder does not exist. Create the folder, or choose another."
    else:
        why = f"{(error.strerror or str(error)).lower()}. Choose another name or place."
    return WriteError(f"'{path}' was not written: {why}")


def _check_replaceable(target: Path) -> None:
    if not target.is_file():
        raise OSError(errno.EISDIR, "it is a folder or a device, not a file")
    # Renaming would get round a read-only mark, and Excel's lock should stop every file of a set.
    _patiently(lambda: target.open("rb+").close())
