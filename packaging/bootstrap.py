"""Work with a checkout of RailModal, installing what is missing into .venv first.

python3 packaging/bootstrap.py run [ARGS]             the window, or any railmodal command
python3 packaging/bootstrap.py test [ARGS]            pytest
python3 packaging/bootstrap.py lowest [ARGS]          pytest at the lowest declared versions
python3 packaging/bootstrap.py lint                   ruff, strict mypy and the import rule
python3 packaging/bootstrap.py build                  the application for this system, in dist/
python3 packaging/bootstrap.py prove                  the self-test of what has been built
python3 packaging/bootstrap.py pin                    choose the versions for releases anew
python3 packaging/bootstrap.py platforms              wheels for every system; the workflow's syntax
python3 packaging/bootstrap.py screenshots            the manual's pictures, in docs/images
python3 packaging/bootstrap.py benchmark NAME [ARGS]  tests/benchmarks/NAME.py
"""

import signal
import subprocess
import sys
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036 - this is the one file that an old Python runs
    sys.exit("RailModal needs Python 3.11 or later. This is Python " + sys.version.split()[0] + ".")

import system_packages
from environment import ROOT, at_lowest, installable, prepare, requirements

BENCHMARKS = ROOT / "tests" / "benchmarks"
EXTRAS = {
    "run": (),
    "test": ("test",),
    "lowest": ("test",),
    "lint": ("lint", "test", "screenshots"),
    "build": ("build",),
    "prove": (),
    "pin": ("platforms",),
    "platforms": ("platforms",),
    "screenshots": ("screenshots",),
    "benchmark": ("test", "benchmark"),
}
SCRIPTS = {
    "build": "freeze.py",
    "prove": "prove.py",
    "pin": "pin.py",
    "platforms": "check_platforms.py",
    "screenshots": "screenshots.py",
}
LINTERS = [
    ["-m", "ruff", "check"],
    ["-m", "ruff", "format", "--check"],
    ["-m", "mypy"],
    ["-c", "from importlinter.cli import lint_imports_command; lint_imports_command()"],
]


def main(argv: list[str]) -> int:
    if not argv or argv[0] not in EXTRAS:
        print(__doc__)
        return 0 if argv in (["-h"], ["--help"]) else 2
    command, *arguments = argv
    steps = steps_for(command, arguments)
    system_packages.install(system_packages.missing(building=command == "build"))
    python = prepare(*environment_for(command))
    # The user's relative paths keep their meaning; the tools need the checkout.
    folder = None if command in ("run", "benchmark") else ROOT
    # Ctrl+C reaches the child too, which stops the solver and still prints its best plan.
    signal.signal(signal.SIGINT, lambda *_: None)
    statuses = [subprocess.call([str(python), *step], cwd=folder) for step in steps]
    return next((status for status in statuses if status), 0)


def environment_for(command: str) -> tuple[Path, list[str]]:
    wanted = installable(requirements(*EXTRAS[command]))
    if command == "lowest":
        return ROOT / ".venv-lowest", [at_lowest(line) for line in wanted]
    return ROOT / ".venv", wanted


def steps_for(command: str, arguments: list[str]) -> list[list[str]]:
    """The arguments of each call of Python that a command stands for."""
    if command == "run":
        return [["-P", "-m", "railmodal_gui", *arguments]]
    if command in ("test", "lowest"):
        return [["-m", "pytest", *(arguments or ["-n", "2"])]]
    if command == "lint":
        return LINTERS
    if command in SCRIPTS:
        return [[str(ROOT / "packaging" / SCRIPTS[command]), *arguments]]
    scripts = {
        path.stem: path
        for path in sorted(BENCHMARKS.glob("*.py"))
        if "__main__" in path.read_text("utf-8")
    }
    if not arguments or arguments[0] not in scripts:
        sys.exit("Name a benchmark: " + ", ".join(scripts))
    return [[str(scripts[arguments[0]]), *arguments[1:]]]


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
