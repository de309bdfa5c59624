"""Why a result is what it is: bottlenecks, obstacles and key findings."""

from .doubts import caveats
from .explanation import Explainer, Explanation
from .findings import key_findings
from .ranking import Bottleneck, bottlenecks, next_limits, why_none
from .relieving import LIMIT_CELLS, limit_cell, raise_limits
