"""Outer approximation: bounds, whole-number plans, and the check on each plan."""

from .cbc_location import cbc_executable
from .running import divisible_result, run
