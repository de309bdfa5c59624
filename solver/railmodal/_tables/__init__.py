"""Answers as pandas DataFrames. pandas and the analysis load on the first call."""

from .comparison import compare
from .fitting import calibrate, estimate
from .results import result_tables
