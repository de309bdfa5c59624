"""Parses the command line, runs a command, and turns failures into messages."""

import io
import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence

from .._result import SolverError
from .._scenario import InputError
from .._version import VERSION
from . import check, convert, estimate, investing, solve
from .command import BAD_INPUT, FAILED, Command, print_findings

COMMANDS = (
    check.COMMAND,
    solve.COMMAND,
    convert.COMMAND,
    estimate.COMMAND,
    investing.APPRAISE,
    investing.INVEST,
)
_INTERRUPTED = 130


def run_command(argv: Sequence[str], extra_commands: Sequence[Command] = ()) -> int:
    """``argv`` is without the program's name. Returns the exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            _keep_every_letter(stream)
    try:
        arguments = _parser([*COMMANDS, *extra_commands]).parse_args(argv)
    except SystemExit as stop:
        return int(stop.code or 0)
    try:
        status: int = arguments.run(arguments)
        print(end="", flush=True)
    except InputError as error:
        print_findings(error.findings)
        return BAD_INPUT
    except BrokenPipeError:
        # The reader has left, as `| head` does; this keeps Python's last flush quiet.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    except SolverError as error:
        print(f"error: the solver failed: {error}", file=sys.stderr)
        return FAILED
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return _INTERRUPTED
    return status


def _keep_every_letter(stream: io.TextIOWrapper) -> None:
    """Windows gives a file or a pipe its old code page, and a terminal may lack some letters."""
    chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
    stream.reconfigure(encoding=None if chosen else "utf-8", errors="backslashreplace")


def _parser(commands: Sequence[Command]) -> ArgumentParser:
    parser = ArgumentParser(
        prog="railmodal",
        description="How much freight goes by rail rather than road, and what holds it back.",
        epilog="With no command, 'railmodal [PROJECT]' opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"RailModal {VERSION}")
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in {command.name: command for command in commands}.values():
        own = choices.add_parser(command.name, help=command.help, description=command.help)
        command.add_arguments(own)
        own.set_defaults(run=command.run)
    return parser
