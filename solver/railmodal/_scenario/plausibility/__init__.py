"""Warnings of values that are allowed but can hardly be meant."""

from .checks import check_plausibility, doubts_about
