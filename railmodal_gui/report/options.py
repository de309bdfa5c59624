"""What can be chosen about a report. Free of Qt, for the command line."""

from dataclasses import dataclass

PAPERS = ("A4", "Letter")
SECTIONS = (
    *("shares", "appraisal", "terminals", "carriers", "bottlenecks"),
    *("assumptions", "accuracy", "operations", "flows"),
)
"""Those that may follow page one, in their order."""
PACKAGE = "best package"
"""Stands among the scenarios' ids for the measures of the best package together."""
USUAL_SECTIONS = frozenset(SECTIONS) - {"operations", "flows"}


@dataclass(frozen=True, kw_only=True)
class ReportOptions:
    paper: str = PAPERS[0]
    sections: frozenset[str] = USUAL_SECTIONS
    lead: str = ""
    """The scenario that a comparison is about. Blank: the one that differs most."""
