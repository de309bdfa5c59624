"""Outer approximation, in the steps that docs/model.md names."""

from .previewing import Previews
from .running import run
