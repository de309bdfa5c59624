"""All the doubts about a scenario, and those of them that bear on its result."""

import weakref

from ..findings import Finding
from ..scenario import Scenario
from ..service_checks import zones_out_of_reach
from .distances import doubtful_distances, terminals_on_no_track
from .ranges import unusual_values
from .volumes import doubtful_volumes

_APPRAISAL_ONLY = (
    "factor",
    "value",
    "discount_rate",
    "carbon_value",
    "road_external_per_tkm",
    "rail_external_per_tkm",
)
_known: dict[int, tuple[Finding, ...]] = {}
"""By the identity of the scenario: its hash would take longer than the checks."""


def check_plausibility(scenario: Scenario) -> tuple[Finding, ...]:
    if id(scenario) not in _known:
        findings, doubted_flows = doubtful_distances(scenario)
        findings += terminals_on_no_track(scenario)
        findings += zones_out_of_reach(scenario)
        findings += unusual_values(scenario, doubted_flows)
        findings += doubtful_volumes(scenario)
        _known[id(scenario)] = tuple(findings)
        weakref.finalize(scenario, _known.pop, id(scenario), None)
    return _known[id(scenario)]


def doubts_about(scenario: Scenario, *, appraised: bool = False) -> list[Finding]:
    """To repeat beside its result or, with ``appraised``, beside an appraisal."""
    return [f for f in check_plausibility(scenario) if appraised or f.column not in _APPRAISAL_ONLY]
