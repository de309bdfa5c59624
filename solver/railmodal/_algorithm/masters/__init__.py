"""Whole-number masters, for better plans and a better bound."""

from .blocks import stages
from .dive import Dive
from .gap_closer import GapCloser
from .published import PublishedMaster
