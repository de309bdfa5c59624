"""The ``railmodal`` command. Only the window, report and self-test load Qt."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from railmodal._cli import COMMANDS, run_command
from railmodal._resources import resource_path
from railmodal_gui.report.command import COMMAND as REPORT
from railmodal_gui.shell.display import may_have_display
from railmodal_gui.shell.self_test_command import COMMAND as SELF_TEST

_OWN_COMMANDS = (REPORT, SELF_TEST)


def main(argv: Sequence[str] | None = None) -> int:
    _supply_missing_streams()
    # Finder may add the process's serial number.
    words = [word for word in (sys.argv[1:] if argv is None else argv) if word[:5] != "-psn_"]
    if not _asks_for_window(words):
        return run_command(words, _OWN_COMMANDS)
    project = words[0] if words else None
    if may_have_display():
        from railmodal_gui.shell.application import run_window

        if (status := run_window(project)) is not None:
            return status
    what = project or "the illustrative example"
    print(f"There is no display for the window, so {what} is solved here.", file=sys.stderr)
    return run_command(["solve", project or str(resource_path("examples", "corridors"))])


def _asks_for_window(words: list[str]) -> bool:
    """No argument, or one that is a file. Any other word is a command, perhaps mistyped."""
    if len(words) != 1:
        return not words
    commands = [command.name for command in (*COMMANDS, *_OWN_COMMANDS)]
    if words[0] in commands or words[0].startswith("-"):
        return False
    path = Path(words[0])
    return bool(path.suffix) or len(path.parts) > 1 or os.path.lexists(path)


def _supply_missing_streams() -> None:
    """A windowed build on Windows has none."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115


if __name__ == "__main__":
    sys.exit(main())
