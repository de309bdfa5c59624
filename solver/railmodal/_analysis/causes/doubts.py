"""What a reader must know of the input before trusting a result."""

from ..._scenario.plausibility import doubts_about
from ..._wording import capital, listed
from ..figures import Analysis


def caveats(analysis: Analysis) -> list[str]:
    doubts = doubts_about(analysis.result.scenario)
    sentences = [f"{capital(doubt.cause)}. {doubt.remedy}".strip() for doubt in doubts]
    return [*_no_diversion(analysis), *sentences]


def _no_diversion(analysis: Analysis) -> list[str]:
    settings = analysis.result.scenario.settings
    if settings.services != "listed" or not settings.limits:
        return []
    lines = analysis.lines.values()
    closed = dict.fromkeys(t.id for facts in lines for t in facts.tracks if t.capacity == 0)
    if not closed:
        return []
    return [
        f"Services are listed, so no train could divert round the closed "
        f"{listed(map(analysis.names.track, closed))}, except by a route already in the list."
    ]
