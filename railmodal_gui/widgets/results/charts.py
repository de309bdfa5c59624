"""The charts of one result."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor

from railmodal._analysis.figures import (
    COST_KINDS,
    Analysis,
    CarrierFigures,
    Check,
    disutility_check,
    observed_check,
)
from railmodal._result import gap_between

from ...colours import RAIL, ROAD, WARNING, carrier_colour, series_colour
from ..charts.axes import Axis
from ..charts.bars import BarSeries, StackedBars
from ..charts.lines import Lines, LineSeries
from ..charts.scatter import Point, Scatter

# Apart from the carriers' colours, and from dark to light for grey print.
_COST_COLOURS = ("#3F4E7A", "#6479AD", "#9AA9CF", "#B9906B", "#E0C9AE")
_MARGIN = QColor("#7FBF9F")
_MOST_SERIES = 8


def share_chart(analysis: Analysis) -> StackedBars:
    """The paper's Fig. 6."""
    names, products = analysis.names, analysis.product_tonnes

    def part(name: str, colour: QColor, carriers: list[CarrierFigures]) -> BarSeries:
        values = [sum(analysis.carried[p][c.id] for c in carriers) / products[p] for p in products]
        overall = sum(carrier.tonnes for carrier in carriers) / analysis.indicators.total_t
        return BarSeries(name, colour, [*values, overall])

    active = [carrier for carrier in analysis.carriers if carrier.tonnes]
    small = sorted(active, key=lambda carrier: -carrier.tonnes)[_MOST_SERIES - 1 :]
    others = small if len(small) > 1 else []
    named = [carrier for carrier in active if carrier not in others]
    colours = [carrier_colour(analysis.scenario, carrier.id) for carrier in named]
    if len({colour.name() for colour in colours}) < len(colours):
        # Among dozens of carriers the colours repeat, and a legend needs them apart.
        colours = [series_colour(place) for place in range(len(named))]
    series = [
        part(names.carrier(carrier.id), colour, [carrier])
        for carrier, colour in zip(named, colours, strict=True)
    ]
    if others:
        series.append(part(QCoreApplication.translate("Charts", "Other carriers"), ROAD, others))
    shares = [sum(one.values[row] for one in series) for row in range(len(products) + 1)]
    return StackedBars(
        QCoreApplication.translate("Charts", "Rail share by product and carrier"),
        [*map(names.product, products), QCoreApplication.translate("Charts", "All products")],
        series,
        Axis(QCoreApplication.translate("Charts", "Rail share of tonnes"), percent=True),
        [analysis.numbers.percent(share) for share in shares],
    )


def carrier_chart(analysis: Analysis) -> StackedBars:
    """The largest first, since only the first few may be in sight."""
    carriers = sorted(analysis.carriers, key=lambda carrier: -carrier.tonnes)
    series = [
        BarSeries(
            "",
            carrier_colour(analysis.scenario, own.id),
            [own.tonnes if other is own else 0.0 for other in carriers],
        )
        for own in carriers
    ]
    return StackedBars(
        QCoreApplication.translate("Charts", "Rail tonnes a year by carrier"),
        [analysis.names.carrier(carrier.id) for carrier in carriers],
        series,
        end_labels=[analysis.numbers.quantity(carrier.tonnes, "t") for carrier in carriers],
    )


def demand_chart(analysis: Analysis, index: int) -> StackedBars:
    """What one demand row's shippers would choose, against what each carrier takes."""
    choice, tonnes = analysis.choices[index], dict[str, float]()
    for route in (offer.facts.route for offer in choice.offers):
        tonnes[route.carrier] = tonnes.get(route.carrier, 0.0) + analysis.route_tonnes[route.id]
    series = [
        BarSeries(analysis.names.carrier(key), carrier_colour(analysis.scenario, key), [0, carried])
        for key, carried in tonnes.items()
        if carried
    ]
    totals = (choice.unconstrained_rail_t, analysis.result.demand[index].rail_t)
    return StackedBars(
        analysis.names.market(choice.demand),
        [
            QCoreApplication.translate("Charts", "No limits"),
            QCoreApplication.translate("Charts", "This plan"),
        ],
        [BarSeries("", ROAD.darker(130), [totals[0], 0]), *series],
        end_labels=[analysis.numbers.quantity(total, "t") for total in totals],
    )


def cost_chart(analysis: Analysis) -> StackedBars:
    """Costs and margin add up to the revenue."""
    carriers, currency = analysis.carriers, analysis.scenario.settings.currency
    unit, title = 1.0, QCoreApplication.translate("Charts", "{0} a year")
    if any(max(carrier.revenue, carrier.cost) >= 2e6 for carrier in carriers):
        unit, title = 1e6, QCoreApplication.translate("Charts", "Million {0} a year")
    series = [
        BarSeries(name, QColor(colour), [carrier.costs[kind] / unit for carrier in carriers])
        for (kind, name), colour in zip(COST_KINDS.items(), _COST_COLOURS, strict=True)
    ]
    margins = [carrier.margin / unit for carrier in carriers]
    series.append(BarSeries(QCoreApplication.translate("Charts", "Margin"), _MARGIN, margins))
    return StackedBars(
        QCoreApplication.translate("Charts", "Where each carrier's revenue goes"),
        [analysis.names.carrier(carrier.id) for carrier in carriers],
        [one for one in series if any(one.values)],
        Axis(title.format(currency)),
    )


def disutility_chart(analysis: Analysis) -> Scatter:
    """The paper's Fig. 3."""
    return _scatter(
        analysis,
        disutility_check(analysis),
        QCoreApplication.translate("Charts", "Effective against stated rail disutility"),
        Axis(QCoreApplication.translate("Charts", "Stated, best route"), from_zero=False),
        Axis(QCoreApplication.translate("Charts", "Effective, with limits"), from_zero=False),
    )


def observed_chart(analysis: Analysis) -> Scatter | None:
    """The paper's Fig. 4, by rail's share; the road's has the same R²."""
    check = observed_check(analysis)
    if not check.points:
        return None
    return _scatter(
        analysis,
        check,
        QCoreApplication.translate("Charts", "Modelled against observed rail share"),
        Axis(QCoreApplication.translate("Charts", "Modelled rail share"), percent=True),
        Axis(QCoreApplication.translate("Charts", "Observed rail share"), percent=True),
    )


def convergence_chart(analysis: Analysis) -> Lines:
    result = analysis.result
    gaps = [(at.seconds, gap_between(at.upper, at.lower, result.all_road)) for at in result.history]
    gaps.append((result.seconds, result.gap))
    proven = QCoreApplication.translate("Charts", "Proven")
    series = [LineSeries(proven, RAIL, gaps, steps=True, markers=False)]
    if target := result.options.gap:
        asked = QCoreApplication.translate("Charts", "Asked for")
        series.append(
            LineSeries(asked, WARNING, [(0, target), (result.seconds, target)], markers=False)
        )
    return Lines(
        QCoreApplication.translate("Charts", "Accuracy during the run"),
        series,
        Axis(QCoreApplication.translate("Charts", "Time (s)")),
        # A logarithmic axis has no place for an exact plan's gap of 0.
        Axis(QCoreApplication.translate("Charts", "Gap"), percent=True, log=result.gap > 0),
    )


def _scatter(analysis: Analysis, check: Check, title: str, x: Axis, y: Axis) -> Scatter:
    demand, numbers = analysis.scenario.demand, analysis.numbers
    points = [Point(*at, analysis.names.market(demand[row])) for row, at in check.points.items()]
    rows = numbers.count(len(points), "demand row")
    if (fit := check.r_squared) is None:
        caption = QCoreApplication.translate("Charts", "{0}: too few or too alike for R²")
    else:
        caption = QCoreApplication.translate("Charts", "R² = {1} over {0}")
    return Scatter(title, points, x, y, caption.format(rows, numbers.plain(fit or 0, 3)))
