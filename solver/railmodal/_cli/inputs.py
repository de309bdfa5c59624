"""Opens a command's INPUT, and checks its OUT before any time is spent."""

import errno
from argparse import Namespace
from pathlib import Path

from .._files import Input, is_project_file, read_input, refusal, with_setting_rows, write_error
from .._scenario import Finding, Scenario, validate
from .command import print_findings

STANDARD_OUTPUT = ("-", "/dev/stdout")


def open_input(arguments: Namespace) -> Input:
    found = read_input(arguments.input, arguments.decimal, arguments.encoding)
    print_findings(found.notes)
    return found


def findings_of(found: Input, scenario: Scenario) -> list[Finding]:
    return with_setting_rows(validate(scenario), found.setting_rows)


def check_output(path: Path, source: Path) -> None:
    """For an output that is neither a project nor tables, such as JSON or a PDF."""
    if is_project_file(path) or (path.exists() and path.samefile(source)):
        raise refusal(path.name, "the output would overwrite an input", "Choose another name.")
    if path.is_dir():
        raise write_error(path, OSError(errno.EISDIR, "it is a folder"))
    if not path.parent.is_dir():
        raise write_error(path, FileNotFoundError())


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
