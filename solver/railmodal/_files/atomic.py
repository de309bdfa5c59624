"""Writes that happen wholly or not at all: a failure leaves the old file as it was."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path


class WriteError(OSError):
    """Its text names the file, the cause and the remedy."""


def write_bytes(path: Path, data: bytes) -> None:
    write_files({path: data})


def write_files(files: Mapping[Path, bytes]) -> None:
    """No file is replaced until all are on the disk."""
    with ExitStack() as stack:
        for path, data in files.items():
            with stack.enter_context(replacing(path)).open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a temporary path to write to, which takes the place of ``path`` on success."""
    target = Path(os.path.realpath(path))  # A link stays a link.
    temporary = target.with_name(f".~{uuid.uuid4().hex[:12]}{target.suffix}")
    try:
        if target.exists():
            _check_replaceable(target)
        temporary.touch(exist_ok=False)
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        with suppress(OSError):  # There may be no old file, or a drive with no permissions.
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except WriteError:
        raise
    except OSError as error:
        raise write_error(path, error) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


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
    target.open("rb+").close()
