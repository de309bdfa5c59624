"""The views of a comparison."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from railmodal import Project
from railmodal._analysis.comparison import (
    TOO_SMALL_NOTE,
    Run,
    Sweep,
    demand_shifts,
    find_sweeps,
    product_shifts,
    share_sentence,
    sweep_table,
    track_shifts,
)

from ...dialogs.variants.fields import narrow_combo
from ...formatting import plain_label
from ...theme import with_role
from ...widgets.charts.pictures import export_picture
from ...widgets.charts.view import ChartView
from ...widgets.map.view import MapView
from ...widgets.results.comparison_charts import sweep_chart
from ...widgets.results.difference_map import DifferenceMap
from ...widgets.results.table_view import ResultTableView
from .indicator_view import IndicatorView


def _stack(tab: QWidget, *widgets: QWidget, stretched: QWidget) -> QVBoxLayout:
    layout = QVBoxLayout(tab)
    layout.setContentsMargins(0, 8, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, int(widget is stretched))
    return layout


class IndicatorsTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.view = IndicatorView()
        remedy = self.tr("To settle it, ask for a smaller gap on the Run page, then Run all.")
        note = with_role(plain_label(f"{TOO_SMALL_NOTE} {remedy}", wrap=True), "muted")
        _stack(self, self.view, note, stretched=self.view)


class MapTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.view = plain_label(wrap=True), MapView()
        self.picture: DifferenceMap | None = None
        _stack(self, self.summary, self.view, stretched=self.view)

    def show_pair(self, reference: Run, run: Run) -> None:
        self.summary.setText(share_sentence(reference, run))
        self.picture = DifferenceMap(reference, run)
        self.view.describe = self.picture.describe
        self.view.set_map(self.picture.scenario, self.picture.style)

    def save_picture(self) -> None:
        if self.picture:
            illustrative = self.picture.scenario.settings.is_illustrative
            footnote = self.tr("Illustrative data") if illustrative else ""
            export_picture(self, self.picture, footnote=footnote)


class ShiftsTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.summary, self.view = plain_label(wrap=True), ResultTableView()
        self._pair: Sequence[Run] = ()
        self._tables = {
            self.tr("By flow"): demand_shifts,
            self.tr("By product"): product_shifts,
            self.tr("By track"): track_shifts,
        }
        self.grouping = narrow_combo(10)
        self.grouping.setAccessibleName(self.tr("Group the shifts"))
        self.grouping.addItems(list(self._tables))
        self.grouping.currentIndexChanged.connect(self._fill)
        head = QHBoxLayout()
        head.addWidget(self.summary, 1)
        head.addWidget(self.grouping)
        text = f"{self.tr('Tonnes by rail.')} {TOO_SMALL_NOTE}"
        note = with_role(plain_label(text, wrap=True), "muted")
        _stack(self, self.view, note, stretched=self.view).insertLayout(0, head)

    def show_pair(self, reference: Run, run: Run) -> None:
        self._pair = (reference, run)
        self.summary.setText(share_sentence(reference, run))
        self._fill()

    def _fill(self) -> None:
        self.view.set_table(self._tables[self.grouping.currentText()](*self._pair))


class SweepTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._project = Project()
        self._sweeps: list[Sweep] = []
        self.chooser = narrow_combo(36)
        self.chooser.setAccessibleName(self.tr("Sweep"))
        self.chooser.activated.connect(self._fill)
        self.chart, self.table = ChartView(), ResultTableView()
        self.note = with_role(plain_label(wrap=True), "muted")
        layout = _stack(self, self.chooser, self.chart, self.note, stretched=self.chart)
        layout.setStretchFactor(self.chart, 3)
        layout.addWidget(self.table, 2)

    def show_project(self, project: Project) -> bool:
        """Returns whether several variants of a sweep were added; it is then the one shown."""
        known = {variant.id for variant in self._project.variants}
        self._project, self._sweeps = project, find_sweeps(project)
        grown = [n for n, sweep in enumerate(self._sweeps) if len({*sweep.variant_ids} - known) > 1]
        shown = grown[-1] if grown else self.chooser.currentIndex()
        labels = [sweep.parameter.label(project.base) for sweep in self._sweeps]
        if labels != [self.chooser.itemText(n) for n in range(self.chooser.count())]:
            self.chooser.clear()
            self.chooser.addItems(labels)
        self.chooser.setCurrentIndex(max(0, min(shown, len(labels) - 1)))
        self.chooser.setVisible(len(labels) > 1)
        self._fill()
        return bool(grown)

    def _fill(self) -> None:
        self.table.setVisible(bool(self._sweeps))
        self.note.hide()
        if not self._sweeps:
            hint = self.tr(
                "To chart the rail share against road prices, demand, robustness or a capacity, "
                "choose More, then Sweep a parameter."
            )
            self.chart.set_chart(None, hint)
            return
        sweep = self._sweeps[self.chooser.currentIndex()]
        hint = self.tr("The chart grows as the runs finish.")
        self.chart.set_chart(sweep_chart(self._project, sweep), hint)
        self.table.set_table(table := sweep_table(self._project, sweep))
        self.note.setText(table.note)
        self.note.setVisible(bool(table.note))
