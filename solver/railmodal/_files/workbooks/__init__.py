"""Reads the sheets of Excel and OpenDocument workbooks, each measured before it is expanded."""

from .extent import Allowance
from .workbook import Workbook
