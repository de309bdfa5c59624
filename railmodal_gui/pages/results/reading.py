"""What the Results page shows at one moment."""

from dataclasses import dataclass

from railmodal._analysis.figures import Analysis

from .what_if.answers import Answer


@dataclass(frozen=True)
class Reading:
    analysis: Analysis
    """Of the scenario's result or, while a lever is moved, of the what-if."""
    source: str
    """Names it, for pictures and files that leave the window."""
    kept: Analysis
    """Of the result that the project holds."""
    answer: Answer | None = None
    """How it differs from the scenario that it is set against."""
