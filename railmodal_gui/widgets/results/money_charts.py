"""The charts of an appraisal, of a package, and of a scenario through the years."""

from PySide6.QtCore import QCoreApplication

from railmodal._appraisal import FULL, GROUPS, NEARLY_FULL, Filling, Outlook, money_unit
from railmodal._investment import BENEFITS, Appraisal, Package

from ... import colours
from ...formatting import number, percent
from ..charts.axes import Axis
from ..charts.bars import BarSeries, StackedBars
from ..charts.lines import Lines, LineSeries
from ..charts.timeline import Band, Timeline

_MOST_LIMITS = 14


def gains_chart(appraisal: Appraisal) -> StackedBars:
    unit = money_unit(map(appraisal.present, GROUPS), appraisal.currency)
    values = [appraisal.present(key) / unit.size for key in GROUPS]
    return StackedBars(
        QCoreApplication.translate("Invest", "Who gains and who pays"),
        [group.title for group in GROUPS.values()],
        [
            BarSeries("", colours.RAIL, [max(value, 0) for value in values]),
            BarSeries("", colours.ERROR, [min(value, 0) for value in values]),
        ],
        Axis(QCoreApplication.translate("Invest", "Present value ({0})").format(unit.name)),
        [number(value, 1).replace("-", "−") for value in values],
    )


def benefits_chart(appraisal: Appraisal) -> Lines:
    amounts = {key: [(y.year, getattr(y, key)) for y in appraisal.by_year] for key in BENEFITS}
    unit = money_unit((v for own in amounts.values() for _, v in own), appraisal.currency)
    series = [
        LineSeries(
            GROUPS[key].title,
            colours.series_colour(place),
            [(year, value / unit.size) for year, value in points],
            markers=False,
        )
        for place, (key, points) in enumerate(amounts.items())
        if any(abs(value) >= 1 for _, value in points)
    ]
    title = QCoreApplication.translate("Invest", "Benefit by year")
    y_title = QCoreApplication.translate("Invest", "Benefit ({0} a year)").format(unit.name)
    return Lines(title, series, _years(), Axis(y_title))


def budget_chart(package: Package) -> Lines:
    """Up to twice the budget, or to where more money buys nothing."""
    found = [(0.0, 0.0), *((one.cost, one.npv) for one in package.by_budget)]
    end = min(2 * package.budget, 1.1 * max(found[-1][0], package.cost)) or 1.0
    points = [point for point in found if point[0] <= end]
    points.append((end, points[-1][1]))
    unit = money_unit([end], package.currency)

    def series(name: str, place: int, shown: list[tuple[float, float]], steps: bool) -> LineSeries:
        scaled = [(cost / unit.size, npv / unit.size) for cost, npv in shown]
        return LineSeries(name, colours.series_colour(place), scaled, steps, markers=not steps)

    return Lines(
        QCoreApplication.translate("Invest", "Value against the budget"),
        [
            series(QCoreApplication.translate("Invest", "Best set found"), 0, points, True),
            series(
                QCoreApplication.translate("Invest", "This package"),
                4,
                [(package.cost, package.npv)],
                False,
            ),
        ],
        Axis(QCoreApplication.translate("Invest", "Budget ({0})").format(unit.name)),
        Axis(QCoreApplication.translate("Invest", "Net present value ({0})").format(unit.name)),
    )


def filling_chart(outlook: Outlook) -> Timeline | None:
    """None where no limit comes near to filling. Of many, those that fill on the way are kept."""
    tip = QCoreApplication.translate("Invest", "{0} in use in {1}")

    def band(one: Filling) -> Band:
        states = {
            year: ((use >= NEARLY_FULL) + (use >= FULL), tip.format(percent(use, 0), year))
            for year, use in one.use.items()
        }
        return Band(one.name, states)

    start = next(iter(outlook.states))
    telling = sorted(outlook.fillings, key=lambda one: one.full_in in (start, None))[:_MOST_LIMITS]
    bands = [band(one) for one in outlook.fillings if one in telling]
    nearly = QCoreApplication.translate("Invest", "Over {0} in use").format(percent(NEARLY_FULL, 0))
    legend = [
        (QCoreApplication.translate("Invest", "Room to spare"), colours.ROAD.lighter(115)),
        (nearly, colours.WARNING),
        (QCoreApplication.translate("Invest", "Full"), colours.ERROR.darker(120)),
    ]
    title = QCoreApplication.translate("Invest", "When each bottleneck fills")
    return Timeline(title, legend, bands) if bands else None


def tonnes_chart(outlook: Outlook) -> Lines:
    states = outlook.states.items()
    wanted = [(year, state.unlimited_t / 1e3) for year, state in states]
    carried = [(year, state.rail_t / 1e3) for year, state in states]
    return Lines(
        QCoreApplication.translate("Invest", "Tonnes by rail"),
        [
            LineSeries(
                QCoreApplication.translate("Invest", "With no limits"),
                colours.WARNING,
                wanted,
                markers=False,
            ),
            LineSeries(
                QCoreApplication.translate("Invest", "By rail"),
                colours.RAIL,
                carried,
                markers=False,
            ),
        ],
        _years(),
        Axis(QCoreApplication.translate("Invest", "thousand t a year")),
    )


def _years() -> Axis:
    return Axis(QCoreApplication.translate("Invest", "Year"), from_zero=False, years=True)
