"""The views of a comparison. Each is given all of it, and the scenario to speak of."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from railmodal._analysis.comparison import (
    DIVISIBLE_NOTE,
    Comparison,
    Pair,
    Parameter,
    Run,
    carrier_shifts,
    doubts_in_short,
    flow_shifts,
    product_shifts,
    sweep_table,
    terminal_shifts,
    track_shifts,
    whole_trains_note,
)

from ...dialogs.variants.fields import narrow_combo
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.automatic_services import trains_cannot_follow
from ...widgets.charts.pictures import export_picture
from ...widgets.charts.view import ChartView
from ...widgets.map.view import MapView
from ...widgets.results.comparison_charts import change_chart, sweep_chart
from ...widgets.results.difference_map import DifferenceMap
from ...widgets.results.table_view import ResultTableView
from .indicator_view import IndicatorView


class Tab(QWidget):
    def show_comparison(self, comparison: Comparison, lead: Run) -> None:
        raise NotImplementedError

    def _stack(self, *widgets: QWidget, stretched: QWidget) -> QVBoxLayout:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 8, 0, 0)
        for widget in widgets:
            layout.addWidget(widget, int(widget is stretched))
        return layout

    def _in_short(self, lead: Run) -> str:
        return self.tr("“{0}”: {1}").format(lead.name, lead.pair.answer.headline)

    def _footnote(self, comparison: Comparison) -> str:
        illustrative = comparison.project.base.settings.is_illustrative
        return self.tr("Illustrative data") if illustrative else ""


class AnswerTab(Tab):
    def __init__(self) -> None:
        super().__init__()
        self.headline = with_role(plain_label(wrap=True), "heading")
        self.words, self.chart = plain_label(wrap=True), ChartView()
        self.warning, self.banner = plain_label(wrap=True), with_role(QFrame(), "banner")
        QHBoxLayout(self.banner).addWidget(self.warning)
        self.note = with_role(plain_label(wrap=True), "muted")
        scrolled = QScrollArea(widgetResizable=True)
        scrolled.setFrameShape(QFrame.Shape.NoFrame)
        scrolled.setWidget(self.chart)
        parts = (self.headline, self.words, self.banner, scrolled, self.note)
        self.follow_button = QPushButton(self.tr("Let trains follow the network"))
        self.follow_button.setToolTip(
            self.tr("Switch the base and all variants to automatic services")
        )
        layout = self._stack(*parts, stretched=scrolled)
        layout.insertWidget(2, self.follow_button, alignment=Qt.AlignmentFlag.AlignLeft)

    def show_comparison(self, comparison: Comparison, lead: Run) -> None:
        self.headline.setText(self._in_short(lead))
        self.words.setText(" ".join(lead.pair.answer.sentences[1:]))
        story = whole_trains_note(comparison.reference, lead)
        self.warning.setText(" ".join(filter(None, [story, doubts_in_short(lead.pair.doubts)])))
        self.banner.setVisible(bool(self.warning.text()))
        self.follow_button.setVisible(trains_cannot_follow(comparison.project, lead.id))
        plans = (comparison.reference.plan, lead.plan)
        check = self.tr("Run all checks them with whole trains.")
        if all(plan and plan.status == "optimal" for plan in plans):
            check = "" if story else self.tr("The plans with whole trains tell no other story.")
        self.note.setText(f"{self.tr('Figures are for divisible wagons and trains.')} {check}")
        self.note.setToolTip(DIVISIBLE_NOTE)
        self.chart.footnote = self._footnote(comparison)
        self.chart.set_chart(chart := change_chart(comparison, lead) if comparison.others else None)
        self.chart.setMinimumHeight(
            self.fontMetrics().height() * (len(chart.categories) + 6) if chart else 0
        )


class IndicatorsTab(Tab):
    def __init__(self) -> None:
        super().__init__()
        self.view = IndicatorView()
        self._stack(self.view, stretched=self.view)

    def show_comparison(self, comparison: Comparison, lead: Run) -> None:
        runs = (entry for entry in comparison.entries(also=lead) if isinstance(entry, Run))
        self.view.show_runs([comparison.reference, *runs])


class MapTab(Tab):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.view = plain_label(wrap=True), MapView()
        self.picture: DifferenceMap | None = None
        self._shown: Pair | None = None
        self._picture_note = ""
        self._stack(self.summary, self.view, stretched=self.view)

    def show_comparison(self, comparison: Comparison, lead: Run) -> None:
        self.summary.setText(self._in_short(lead))
        self.picture = DifferenceMap(comparison.reference, lead)
        self._picture_note = self._footnote(comparison)
        if self._shown is not lead.pair:
            self._shown, self.view.describe = lead.pair, self.picture.describe
            self.view.set_map(self.picture.scenario, self.picture.style)

    def save_picture(self) -> None:
        if self.picture:
            export_picture(self, self.picture, footnote=self._picture_note)


class ShiftsTab(Tab):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.view = plain_label(wrap=True), ResultTableView()
        self.note = with_role(plain_label(wrap=True), "muted")
        self._pair: Pair | None = None
        self._tables = {
            self.tr("By flow"): flow_shifts,
            self.tr("By product"): product_shifts,
            self.tr("By carrier"): carrier_shifts,
            self.tr("By terminal"): terminal_shifts,
            self.tr("By track"): track_shifts,
        }
        self.grouping = narrow_combo(10)
        self.grouping.setAccessibleName(self.tr("Group the shifts"))
        self.grouping.addItems(list(self._tables))
        self.grouping.currentIndexChanged.connect(self._fill)
        head = QHBoxLayout()
        head.addWidget(self.summary, 1)
        head.addWidget(self.grouping)
        self._stack(self.view, self.note, stretched=self.view).insertLayout(0, head)

    def show_comparison(self, comparison: Comparison, lead: Run) -> None:
        self.summary.setText(self._in_short(lead))
        if self._pair is not lead.pair:
            self._pair = lead.pair
            self._fill()

    def _fill(self) -> None:
        if self._pair:
            self.view.set_table(table := self._tables[self.grouping.currentText()](self._pair))
            self.note.setText(table.note)


class SweepTab(Tab):
    def __init__(self) -> None:
        super().__init__()
        self.parameter: Parameter | None = None
        """Of the sweep to show, if there is one of it."""
        self._comparison: Comparison | None = None
        self.chooser = narrow_combo(36)
        self.chooser.setAccessibleName(self.tr("Sweep"))
        self.chooser.activated.connect(self._choose)
        self.chart, self.table = ChartView(), ResultTableView()
        layout = self._stack(self.chooser, self.chart, stretched=self.chart)
        layout.setStretchFactor(self.chart, 3)
        layout.addWidget(self.table, 2)
        self.caveat = plain_label(wrap=True)
        layout.insertWidget(0, self.caveat)

    def show_comparison(self, comparison: Comparison, lead: Run) -> None:
        self.caveat.hide()
        self._comparison, parameters = comparison, [s.parameter for s in comparison.sweeps]
        labels = [parameter.label(comparison.project.base) for parameter in parameters]
        if labels != [self.chooser.itemText(n) for n in range(self.chooser.count())]:
            self.chooser.clear()
            self.chooser.addItems(labels)
        self.chooser.setVisible(len(labels) > 1)
        self.table.setVisible(bool(labels))
        if labels:
            longest = max(comparison.sweeps, key=lambda sweep: len(sweep.variant_ids)).parameter
            shown = self.parameter if self.parameter in parameters else longest
            self._choose(parameters.index(shown))
            return
        hint = self.tr(
            "To chart the rail share against a price, demand, robustness or a capacity, "
            "choose More, then Sweep a parameter."
        )
        self.chart.set_chart(None, hint)

    def _choose(self, place: int) -> None:
        if comparison := self._comparison:
            sweep = comparison.sweeps[place]
            self.parameter = sweep.parameter
            self.caveat.setText(sweep.parameter.caveat)
            self.caveat.setVisible(bool(sweep.parameter.caveat))
            self.chooser.setCurrentIndex(place)
            self.chart.footnote = self._footnote(comparison)
            self.chart.set_chart(sweep_chart(comparison, sweep), self.tr("Working it out…"))
            self.table.set_table(sweep_table(comparison, sweep))
