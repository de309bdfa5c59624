"""``railmodal self-test``. Qt is loaded only when it runs."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from railmodal._cli import Command


def _add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="FOLDER", help="for the pictures and report.pdf"
    )


def _run(arguments: Namespace) -> int:
    from .self_test import run_self_test

    return run_self_test(arguments.folder)


COMMAND = Command(
    "self-test",
    "Open the window, solve the example, and leave a picture of each page and a report.",
    _add_arguments,
    _run,
)
