"""The charts of a comparison and of a sweep."""

from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication

from railmodal import Project
from railmodal._analysis.comparison import WIDEST_CHARTED_GAP, Run, Sweep

from ... import colours
from ..charts.axes import Axis
from ..charts.bars import BarSeries, StackedBars
from ..charts.lines import Lines, LineSeries


def share_bars(runs: Sequence[Run]) -> StackedBars:
    title = QCoreApplication.translate("Compare", "Rail share of tonnes")
    shares = [run.share.value for run in runs]
    return StackedBars(
        title,
        [run.name for run in runs],
        [BarSeries("", colours.RAIL, shares)],
        Axis(percent=True),
        [runs[0].analysis.numbers.percent(share, 2) for share in shares],
    )


def sweep_chart(project: Project, sweep: Sweep) -> Lines | None:
    """Of the results that are up to date and accurate enough; None if there is none."""
    series = []
    for place, curve in enumerate(sweep.curves):
        results = ((value, project.result(variant_id)) for value, variant_id in curve.points)
        points = [(x, r.rail_share) for x, r in results if r and r.gap <= WIDEST_CHARTED_GAP]
        if points:
            series.append(LineSeries(curve.name, colours.series_colour(place), points))
    if not series:
        return None
    label, unit = sweep.parameter.label(project.base), sweep.parameter.unit
    share = QCoreApplication.translate("Compare", "Rail share of tonnes")
    x_axis = Axis(f"{label} ({unit})" if unit else label, from_zero=False)
    title = QCoreApplication.translate("Compare", "Sweep: {0}").format(label)
    return Lines(title, series, x_axis, Axis(share, percent=True))
