"""A program written against the first release works in this one."""

import runpy
from pathlib import Path

from railmodal_gui.__main__ import main

TESTS = Path(__file__).parents[1]
PROGRAM = runpy.run_path(str(TESTS / "samples" / "first_release_program.py"))


def test_its_library_calls(tmp_path):
    stored = TESTS / "samples" / "format-1.railmodal"
    PROGRAM["use_the_library"](TESTS / "scenarios", stored, tmp_path)


def test_its_commands(tmp_path):
    PROGRAM["use_the_commands"](
        lambda *words: main([*map(str, words)]), TESTS / "scenarios", tmp_path
    )
