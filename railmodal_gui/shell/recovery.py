"""Copies of unsaved work, which outlive a crash.

Each window has three files of one name: the copy, a note on where it came from, and a lock that
it holds while it lives. A copy whose lock can be taken has been left behind.
"""

import json
import logging
import threading
import uuid
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from railmodal import Project
from railmodal._files import project_bytes, write_bytes

from ..background import Background
from ..widgets.progress import Cancelled, Job
from ..workspace import Workspace
from .locations import data_folder

_log = logging.getLogger(__name__)
_DELAY_MS = 1000


@dataclass(frozen=True)
class Origin:
    """Where a project came from."""

    name: str = ""
    path: str = ""
    """The project file that Save writes to, if there is one."""
    stamp: str = ""
    """Tells whether that file is still the one that was opened or saved."""


@dataclass(frozen=True)
class RecoveryCopy:
    file: Path
    origin: Origin
    saved_at: float


class Recovery(QObject):
    """Autosaves the open project while it has unsaved changes."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._document = workspace, workspace.document
        self.origin = Origin()
        self._folder = data_folder() / "recovery"
        self._file = self._folder / f"{uuid.uuid4().hex}.railmodal"
        self._lock: QLockFile | None = None
        self._failing = False
        self._job = Job()
        """Of the copies asked for since the work was last saved or given up."""
        self._disk = threading.Lock()
        self._writer: Background[None] = Background(self, self._written)
        self._delay = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._delay.timeout.connect(self._autosave)
        self._document.project_changed.connect(self._follow)
        self._document.modified_changed.connect(self._follow)

    def save_now(self) -> bool:
        """Whether the unsaved work, if there is any, is safe."""
        if self._document.modified:
            self._abandon_copy()
            try:
                self._keep(self._document.project, self.origin, self._job)
            except Exception:  # this is also the last resort after an unexpected error
                _log.exception("No recovery copy could be written")
                return False
        return True

    def drop(self) -> None:
        """The work was saved, or given up on purpose."""
        self._delay.stop()
        self._abandon_copy()
        if self._lock:
            _remove(self._file)
            self._lock.unlock()
            self._lock = None

    def left_behind(self) -> list[RecoveryCopy]:
        """The copies of windows that no longer run, the newest first."""
        copies = []
        for file in self._folder.glob("[!.]*.railmodal"):
            if lock := _take_lock(file):
                with suppress(OSError):
                    copies.append(RecoveryCopy(file, _read_origin(file), file.stat().st_mtime))
                lock.unlock()
        return sorted(copies, key=lambda copy: -copy.saved_at)

    def adopt(self, copy: RecoveryCopy) -> bool:
        """Make it this window's copy, unless another window was quicker."""
        lock = _take_lock(copy.file)
        if lock is None or not copy.file.exists():
            return False
        self.drop()
        self._file, self._lock = copy.file, lock
        return True

    def discard(self, copy: RecoveryCopy) -> None:
        if lock := _take_lock(copy.file):
            _remove(copy.file)
            lock.unlock()

    def _follow(self) -> None:
        if not self._document.modified:
            self.drop()
        elif not self._delay.isActive():  # not restarted, or steady typing would put it off
            self._delay.start()

    def _autosave(self) -> None:
        # Taking the lock waits for the disk too, so it belongs in the writer's thread.
        self._writer.submit(partial(self._keep, self._document.project, self.origin, self._job))

    def _abandon_copy(self) -> None:
        """Waits only for one that is going to the disk, not for one that is being packed."""
        self._job.cancel()
        with self._disk:
            self._job = Job()

    def _keep(self, project: Project, origin: Origin, job: Job) -> None:
        with suppress(Cancelled):
            content = project_bytes(project, self._file.name, job.report)
            with self._disk:
                job.report(1)
                self._hold_lock()
                _write(self._file, content, origin)

    def _hold_lock(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)
        self._lock = self._lock or _take_lock(self._file)
        if self._lock is None:
            raise OSError(f"nothing can be written to {self._folder}")

    def _written(self, job: "Future[None]") -> None:
        if error := job.exception():
            self._report(error)
        else:
            self._failing = False

    def _report(self, error: BaseException) -> None:
        if not self._failing:
            _log.error("Autosave failed", exc_info=error)
        self._failing = True
        text = self.tr("Save your work: there is no recovery copy. {}")
        self._workspace.status_message.emit(text.format(error))


def _take_lock(file: Path) -> QLockFile | None:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process has gone, however old
    if lock.tryLock(0):
        return lock
    # A power cut can leave a lock that names no process, which Qt never takes for stale.
    if _names_no_process(Path(lock.fileName())) and lock.removeStaleLockFile():
        return lock if lock.tryLock(0) else None
    return None


def _names_no_process(lock: Path) -> bool:
    try:
        lines = lock.read_bytes().splitlines()
    except OSError:
        return False
    return len(lines) < 3 or not lines[0].isdigit()  # the id, the program and the computer


def _write(file: Path, content: bytes, origin: Origin) -> None:
    if _read_origin(file) != origin:
        write_bytes(file.with_suffix(".json"), json.dumps(asdict(origin)).encode())
    write_bytes(file, content)


def _read_origin(file: Path) -> Origin:
    try:
        note = json.loads(file.with_suffix(".json").read_text("utf-8"))
        return Origin(str(note["name"]), str(note["path"]), str(note["stamp"]))
    except (OSError, ValueError, KeyError, TypeError):
        return Origin()  # the work can be recovered without it


def _remove(file: Path) -> None:
    for part in (file, file.with_suffix(".json")):
        with suppress(OSError):
            part.unlink()
