"""The charts of a comparison and of a sweep."""

from collections.abc import Sequence

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor

from railmodal._analysis.comparison import Comparison, Run, Sweep, signed
from railmodal._analysis.figures import ResultTable
from railmodal._wording import Numbers, three_figures

from ... import colours
from ..charts.axes import Axis
from ..charts.bars import BarSeries, StackedBars
from ..charts.lines import Lines, LineSeries

# These two differ in lightness too, so that they stay apart in grey print.
MORE, LESS = colours.RAIL, colours.WARNING
_CANCELLING = QColor(140, 150, 162, 90)
_OWN_POINT = QColor("#E0249A")


def change_chart(comparison: Comparison, lead: Run | None = None) -> StackedBars:
    """Each scenario's gain or loss, the largest gain first. A sweep spans its worst and best."""
    numbers, base = comparison.reference.analysis.numbers, comparison.project.base
    rows = []
    for entry in comparison.entries(also=lead):
        if isinstance(entry, Run):
            change, name = entry.change_t, entry.name
            cancelling = min(entry.pair.gained_t, -entry.pair.lost_t)
            low, high, label = change, change, _change_text(change, numbers)
        else:
            changes = [run.change_t for run in comparison.runs_of(entry)]
            low, high, cancelling = min(changes), max(changes), 0.0
            name = _tr("Sweep: {0}").format(entry.parameter.label(base))
            label = _tr("{0} to {1}").format(*(_change_text(end, numbers) for end in (low, high)))
        rows.append((high, low, cancelling, name, label, entry is lead))
    rows.sort(key=lambda row: (-row[0], -row[1]))
    highs, lows, cancelled, names, labels, leads = zip(*rows, strict=True)
    series = _gains_and_losses(lows, highs)
    if max(cancelled) > 0.01 * max(*map(abs, (*highs, *lows)), 50):
        series += [
            BarSeries(_tr("Flows whose gains and losses cancel"), _CANCELLING, cancelled),
            BarSeries("", _CANCELLING, [-amount for amount in cancelled]),
        ]
    title = _tr("Change in rail tonnes against “{0}”").format(comparison.reference.name)
    chosen = leads.index(True) if len(rows) > 1 and any(leads) else None
    return StackedBars(title, names, series, Axis(_tr("Tonnes a year")), labels, chosen)


def shift_chart(title: str, table: ResultTable, numbers: Numbers) -> StackedBars:
    """Of a table whose rows hold a name, then the tonnes before and after and their change."""
    changes = [float(row[3] or 0) for row in table.rows]
    return StackedBars(
        title,
        [str(row[0]) for row in table.rows],
        _gains_and_losses(changes, changes),
        Axis(_tr("Tonnes a year")),
        [_change_text(change, numbers) for change in changes],
    )


def sweep_chart(comparison: Comparison, sweep: Sweep) -> Lines | None:
    """Of the points that are worked out; None if there is none."""
    series, own, runs = [], [], comparison.runs
    for place, curve in enumerate(sweep.curves):
        points = [
            (x, runs[key].analysis.result.rail_share) for x, key in curve.points if key in runs
        ]
        if points:
            name = curve.name if len(sweep.curves) > 1 else ""
            series.append(LineSeries(name, colours.series_colour(place), points))
        own += [(curve.name, point) for point in points if point[0] == curve.own_value]
    if not series:
        return None
    for name, point in own:
        series.append(LineSeries(_tr("“{0}” as it is").format(name), _OWN_POINT, [point]))
    base = comparison.project.base
    label, unit = sweep.parameter.label(base), sweep.parameter.unit_in(base)
    x_axis = Axis(f"{label} ({unit})" if unit else label, from_zero=False)
    y_axis = Axis(_tr("Rail share of tonnes"), percent=True)
    return Lines(_tr("Sweep: {0}").format(label), series, x_axis, y_axis)


def _gains_and_losses(lows: Sequence[float], highs: Sequence[float]) -> list[BarSeries]:
    series = (
        BarSeries(_tr("More by rail"), MORE, [max(0.0, high) for high in highs]),
        BarSeries(_tr("Less by rail"), LESS, [min(0.0, low) for low in lows]),
    )
    return [one for one in series if any(one.values)]


def _change_text(change: float, numbers: Numbers) -> str:
    return signed(three_figures(change), numbers) if round(change) else _tr("no change")


def _tr(text: str) -> str:
    return QCoreApplication.translate("Compare", text)
