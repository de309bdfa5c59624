"""Checks a benefit found with divisible trains against two runs with whole ones."""

from dataclasses import replace

from .._analysis.figures import Analysis
from .._investment import Confirmation
from .._result import Options, Result, Stopped
from .._solve import solve
from .benefit import Books, benefit_between
from .study import Study

_GAP = 0.002
_SHORTEST_S, _LONGEST_S = 15.0, 45.0
_PREVIEWS_PER_RUN = 40


def confirmation_of(study: Study, chosen: int) -> Confirmation:
    """In the solved year that counts most, once all is open. It may raise ``Stopped``."""
    appraisal, period = study.appraisal(chosen), study.period
    opens = max(investment.opens or 0 for investment in appraisal.investments)
    solved = (row for row in appraisal.by_year if row.solved and row.year >= opens)
    year = max(solved, key=lambda row: abs(row.total) * row.discount).year
    factors = period.factors[period.level[year]]
    seconds = min(max(_PREVIEWS_PER_RUN * study.previews.seconds_each, _SHORTEST_S), _LONGEST_S)

    def run(built: int) -> Result:
        scenario = study.previews.scenario(built, factors)
        options = Options(gap=_GAP, time_limit=seconds)
        result = solve(scenario, options, None, study.previews.should_stop)
        if result.status == "stopped":
            raise Stopped
        return result

    base, variant = run(0), run(chosen)
    carbon_value, divisible = period.carbon_value[year], study.previews.benefit(chosen, factors)
    return Confirmation(
        year=year,
        divisible=replace(divisible, climate=divisible.co2_t * carbon_value),
        whole=benefit_between(Books(Analysis(base)), Books(Analysis(variant)), carbon_value),
        gap=max(base.gap, variant.gap),
        finished=base.status == variant.status == "optimal",
    )
