"""Answers as pandas DataFrames. pandas and the analysis load on the first call."""

from .results import result_tables
