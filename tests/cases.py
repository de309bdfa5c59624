"""The scenarios that tests share. All that are kept in the project are illustrative."""

from functools import cache
from pathlib import Path

import pytest

import railmodal
from railmodal._resources import resource_path

SHARED = Path(__file__).resolve().parents[2] / "shared"
_EXAMPLES = {"corridors-cf": "corridors", "pyrenees": "pyrenees"}


def outside_file(*parts):
    """Other people's data, which may lie beside the checkout but never in it."""
    path = SHARED.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"{'/'.join(parts)} is third-party data that is not part of the project")
    return path


def folder(name):
    if name in _EXAMPLES:
        return resource_path("examples", _EXAMPLES[name])
    own = Path(__file__).parent / "scenarios" / name
    return own if own.exists() else outside_file("scenarios", name)


@cache
def scenario(name):
    return railmodal.load(folder(name)).base


@cache
def solved(name):
    """Solved once for the whole test run: the small cases exactly, the others to 1%."""
    small = len(scenario(name).demand) < 10
    return railmodal.solve(scenario(name), railmodal.Options(gap=1e-5 if small else 0.01))
