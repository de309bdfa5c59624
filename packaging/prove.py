"""Run the built application's self-test as on a locked-down computer without Python."""

import os
import shutil
import stat
import subprocess
import sys
import tempfile
from pathlib import Path

from product import WORK, application, program

_TIME_LIMIT = 600
# root ignores permissions, so the folder is also mounted read-only, for this process alone.
_ISOLATION = ["unshare", "--net", "--mount"]
_READ_ONLY = 'mount --bind -o ro "$0" "$0" && ! test -w "$0" && PATH="$1" && shift && exec "$@"'
_KEPT_VARIABLES = ("DISPLAY", "XAUTHORITY", "QT_QPA_PLATFORM", "SYSTEMROOT", "OPENBLAS_CORETYPE")


def main() -> int:
    output = WORK / "self-test"
    shutil.rmtree(output, ignore_errors=True)
    with tempfile.TemporaryDirectory(prefix="Études de fret ") as name:
        home = Path(name)
        copy = shutil.copytree(application(), home / application().name, symlinks=True)
        environment = bare_environment(home)
        command = [str(program(copy)), "self-test", str(output)]
        if can_isolate():
            command = [
                *_ISOLATION,
                "sh",
                "-c",
                _READ_ONLY,
                str(copy),
                environment["PATH"],
                *command,
            ]
            environment["PATH"] = os.environ["PATH"]  # until the folder has been mounted
            print("Self-test: no Python on PATH, read-only folder, no network.", flush=True)
        else:
            print("Self-test: no Python on PATH, read-only files; network NOT cut off.", flush=True)
        _set_writable(copy, False)
        try:
            status = subprocess.call(command, env=environment, cwd=home, timeout=_TIME_LIMIT)
        finally:
            _set_writable(copy, True)
    if status or not all(any(output.glob(kind)) for kind in ("*.pdf", "*.docx", "*.png")):
        print(f"The self-test failed (exit status {status}); see {output}", file=sys.stderr)
        return 1
    print(f"The self-test passed. Its pictures and report are in {output}")
    return 0


def bare_environment(home: Path) -> dict[str, str]:
    """A new user's, whose home and temporary folder have a space and an accent in their path."""
    environment = {name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ}
    for name in ("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "TMPDIR", "TEMP", "TMP"):
        environment[name] = str(home)
    if sys.platform == "linux" and "DISPLAY" not in environment:
        environment["QT_QPA_PLATFORM"] = "offscreen"
    return {**environment, "PATH": str(home / "nothing"), "LANG": "C.UTF-8"}


def can_isolate() -> bool:
    return (
        shutil.which("unshare") is not None
        and subprocess.run([*_ISOLATION, "true"], capture_output=True).returncode == 0
    )


def _set_writable(folder: Path, writable: bool) -> None:
    for path in (folder, *folder.rglob("*")):
        if not path.is_symlink():
            mode = path.stat().st_mode
            path.chmod(mode | stat.S_IWUSR if writable else mode & ~0o222)


if __name__ == "__main__":
    sys.exit(main())
