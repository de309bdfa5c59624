"""The report's section on the model, and on how exact its answers are."""

from dataclasses import replace
from datetime import datetime
from heapq import nlargest

from railmodal import Result
from railmodal._analysis.figures import Analysis, accuracy, observed_check
from railmodal._analysis.tables import result_table
from railmodal._scenario import shortest

from ..widgets.charts.scatter import Scatter
from ..widgets.results import charts
from .content import Writer, blank_columns, date_text, tr
from .options import PACKAGE
from .range_content import what_moves_the_answer
from .study import Study

_MOST_POINTS = 500


def method(page: Writer, study: Study) -> None:
    page.heading(tr("Method and accuracy"))
    page.body(
        tr(
            "Shippers choose between road and the rail routes on offer by a logit model. Unless "
            "the assumptions switch these limits off, rail carries what they choose only as far "
            "as tracks, yards, slots and fleets allow, and as far as each carrier covers its "
            "costs. Tonnes are for one year. The model is that of Rosell, Codina and Montero "
            "(European Journal of Operational Research, 2022, doi:10.1016/j.ejor.2022.03.008)."
        )
    )
    if study.comparison:
        page.body(
            tr(
                "Scenarios are compared with divisible wagons and trains, so that rounding is "
                "not taken for an effect. A run gives a plan with whole ones, checked "
                "against every limit. Where such plans tell another story, the report says so."
            )
        )
    what_moves_the_answer(page, study)
    for key in [key for key in study.principals if key in study.plans][-1:]:
        plan, name = study.plans[key], study.name(key)
        page.subheading(tr("The runs"))
        page.say("lead_in", tr("“{0}”: {1}").format(name, accuracy(plan)))
        _runs(page, study, key)
        if len(plan.result.history) > 1:
            page.chart(charts.convergence_chart(plan), 150)
    reference = (
        study.comparison.reference.analysis if study.comparison else study.plans[study.lead_id]
    )
    elasticities = result_table(reference, "elasticities")
    page.table(elasticities, most=12, without=blank_columns(elasticities))
    if observed := charts.observed_chart(reference):
        page.chart(_largest_flows(observed, reference), 260)
        if any(row.rail_pivot for row in reference.scenario.demand):
            page.note(tr("The flows are calibrated to these shares, so the fit tests nothing."))


def _largest_flows(chart: Scatter, analysis: Analysis) -> Scatter:
    """Thousands of points would print as a blot."""
    if len(chart.points) <= _MOST_POINTS:
        return chart
    demand = analysis.scenario.demand
    rows = zip(observed_check(analysis).points, chart.points, strict=True)
    largest = nlargest(_MOST_POINTS, rows, key=lambda row: demand[row[0]].tonnes)
    caption = tr("{0}; the {1} largest are shown").format(chart.caption, _MOST_POINTS)
    return replace(chart, points=[point for _, point in largest], caption=caption)


def _runs(page: Writer, study: Study, lead_id: str) -> None:
    titles = [tr("Scenario"), tr("By rail\nt/year"), tr("Objective"), tr("Proven\nlower bound")]
    titles += [tr("Gap"), tr("Asked for"), tr("Time"), tr("Ended by")]
    rows = [(study.name(key), *_run_cells(plan)) for key, plan in study.plans.items()]
    page.words(titles, rows, range(1, 7))
    plan = study.plans[lead_id]
    text = tr(
        "The gap is the share of rail's possible gain for shippers that a plan may still miss. It "
        "covers the calculation only, not errors in the inputs. With everything by road, the "
        "objective of “{0}” is {1}. It was solved by RailModal {2} on {3}."
    )
    all_road, result = plan.numbers.plain(plan.result.all_road).replace("-", "−"), plan.result
    page.note(text.format(study.name(lead_id), all_road, result.version, _finished_on(result)))
    if unchecked := len({*study.ids} - {*study.plans, PACKAGE}):
        text = tr("Scenarios that have not been checked with whole trains: {0}.")
        page.note(text.format(unchecked))
    page.bullets(dict.fromkeys(n for plan in study.plans.values() for n in plan.result.notices))


def _run_cells(plan: Analysis) -> list[str]:
    result, numbers = plan.result, plan.numbers
    figures = result.rail_t, result.objective, result.lower_bound
    endings = {"time_limit": tr("Time limit"), "stopped": tr("Stopped")}
    return [
        *(numbers.plain(figure).replace("-", "−") for figure in figures),
        numbers.gap(result.gap) if result.gap else tr("none"),
        f"{shortest(100 * result.options.gap, numbers.plain)}%",
        numbers.quantity(result.seconds, "s", 1),
        endings.get(result.status, tr("Accuracy met")),
    ]


def _finished_on(result: Result) -> str:
    try:
        return date_text(datetime.fromisoformat(result.finished_at))
    except ValueError:
        return tr("an unknown day")
