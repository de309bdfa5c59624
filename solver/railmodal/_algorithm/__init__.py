"""Outer approximation: bounds, whole-number plans, and the check on each plan."""

from .cbc_location import cbc_executable
from .clock import Clock, Interrupted
from .relaxation import relax
from .running import divisible_result, run
