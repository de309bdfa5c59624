"""An engine's process and its private folder, neither of which outlives the call."""

import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

LOG = "log.txt"
_POLL_S = 0.004
_REMOVAL_PAUSES_S = (0.01, 0.03, 0.1, 0.3, 0.6, 1.0)


@contextmanager
def working_folder() -> Iterator[Path]:
    folder = Path(tempfile.mkdtemp(prefix="railmodal-"))
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        # On Windows a virus scanner may still be reading the files.
        for pause in _REMOVAL_PAUSES_S:
            if not folder.exists():
                break
            time.sleep(pause)
            shutil.rmtree(folder, ignore_errors=True)


def run_in(folder: Path, command: Sequence[str | Path], check: Callable[[], object]) -> int:
    """The exit status; the output goes to ``LOG``. If ``check`` raises, the process is killed."""
    with (folder / LOG).open("wb") as log:
        process = subprocess.Popen(
            command,
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            # CREATE_NO_WINDOW would start a hidden console, which lingers in the folder.
            creationflags=getattr(subprocess, "DETACHED_PROCESS", 0),
        )
        try:
            while process.poll() is None:
                check()
                time.sleep(_POLL_S)
        finally:
            process.kill()
            process.wait()
    return process.returncode
