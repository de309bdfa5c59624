"""HiGHS for linear programmes, CBC or HiGHS for masters, and the clock that stops them."""

from .cbc_location import cbc_executable
from .clock import Clock, Interrupted
from .engine import Engine, solve_with_highs
from .linear import LinearSolver, numerical_trouble
from .mixed_integer import Answer, Effort
