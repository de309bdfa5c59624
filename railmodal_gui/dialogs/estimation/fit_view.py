"""A fit on screen: its estimates, its warnings, and a chart of fitted against observed."""

import math

import numpy as np
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from railmodal import Scenario
from railmodal._analysis.estimation import Estimate, Fit
from railmodal._analysis.figures import Heading, ResultTable, Row
from railmodal._wording import Names, capital

from ...formatting import number, plain_label
from ...theme import with_role
from ...widgets.charts.axes import Axis
from ...widgets.charts.scatter import Point, Scatter
from ...widgets.charts.view import ChartView
from ...widgets.results.table_view import ResultTableView
from ...widgets.tables.banner import Banner

_MOST_POINTS = 2000


class FitView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.warnings = Banner()
        self.table = ResultTableView()
        self.method = with_role(plain_label(wrap=True), "muted")
        self.figure = with_role(plain_label(), "figure")
        self.chart = ChartView()

        estimates = QVBoxLayout()
        estimates.addWidget(self.table, 1)
        estimates.addWidget(self.method)
        card = with_role(QFrame(), "card")
        card.setMinimumWidth(270)
        self.chart.setMaximumHeight(300)
        guide = self.tr("0 explains nothing; 0.2 to 0.4 is a good fit for a choice model.")
        fit = QVBoxLayout(card)
        fit.addWidget(with_role(plain_label(self.tr("McFadden's R²")), "heading"))
        fit.addWidget(self.figure)
        fit.addWidget(with_role(plain_label(guide, wrap=True), "muted"))
        fit.addSpacing(6)
        fit.addWidget(self.chart, 1)
        fit.addStretch()
        side_by_side = QHBoxLayout()
        side_by_side.addLayout(estimates, 2)
        side_by_side.addWidget(card, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.warnings)
        layout.addLayout(side_by_side, 1)

    def show_fit(self, fit: Fit, scenario: Scenario) -> None:
        self.warnings.say([f"{capital(w.cause)}. {w.remedy}" for w in fit.warnings])
        self.table.set_table(self._table(fit))
        meaning = self.tr("An estimate above 0 puts shippers off.")
        self.method.setText(f"{meaning} {fit.errors_note}")
        self.figure.setText(number(fit.mcfadden_r2, 3))
        are_choices = fit.observations.are_choices
        self.chart.set_chart(self._shares(fit) if are_choices else self._tonnes(fit, scenario))

    def _table(self, fit: Fit) -> ResultTable:
        # Enough decimals for two figures of the finest standard error.
        errors = [estimate.std_error or 0 for estimate in fit.estimates]
        finest = min((error for error in errors if error > 1e-9), default=1)
        decimals = max(3, 1 - math.floor(math.log10(finest)))
        numbers = (
            self.tr("Estimate"),
            self.tr("Std. error"),
            self.tr("95% from"),
            self.tr("95% to"),
        )
        columns = [
            Heading(self.tr("Coefficient")),
            *(Heading(title, decimals=decimals) for title in numbers),
            Heading(self.tr("Effect")),
        ]
        rows = [self._row(estimate) for estimate in fit.estimates]
        return ResultTable("estimates", self.tr("Estimates"), columns, rows)

    def _row(self, estimate: Estimate) -> Row:
        low, high = estimate.interval or (None, None)
        if low is None or high is None:
            effect = self.tr("no bound")
        else:
            effect = self.tr("may be 0") if low <= 0 <= high else self.tr("clear")
        return (estimate.term.name, estimate.value, estimate.std_error, low, high, effect)

    def _shares(self, fit: Fit) -> Scatter:
        return Scatter(
            self.tr("Observed and fitted rail share"),
            [Point(observed, fitted) for fitted, observed in fit.calibration_curve()],
            Axis(self.tr("Observed rail share"), percent=True),
            Axis(self.tr("Fitted rail share"), percent=True),
            self.tr("A point per tenth of the choices"),
        )

    def _tonnes(self, fit: Fit, scenario: Scenario) -> Scatter:
        seen, names = fit.observations, Names(scenario)
        fitted = fit.shares * (seen.rail + seen.road)

        scale, unit = 1, self.tr("t/year")
        if max(seen.rail.max(), fitted.max()) >= 100_000:
            scale, unit = 1000, self.tr("thousand t/year")

        def point(row: int) -> Point:
            trip = " → ".join(map(names.node, seen.trips[row])) if seen.trips else ""
            label = ", ".join(filter(None, [trip, names.product(seen.products[row])]))
            return Point(float(seen.rail[row]) / scale, float(fitted[row]) / scale, label)

        largest = np.argsort(-np.maximum(seen.rail, fitted))[:_MOST_POINTS]
        every = len(largest) == len(fitted)
        caption = (
            self.tr("Rail tonnes, a point per row")
            if every
            else self.tr("Rail tonnes, {} largest rows")
        )
        return Scatter(
            self.tr("Observed and fitted rail tonnes"),
            [point(row) for row in largest],
            Axis(self.tr("Observed ({})").format(unit)),
            Axis(self.tr("Fitted ({})").format(unit)),
            caption.format(number(_MOST_POINTS)),
        )
