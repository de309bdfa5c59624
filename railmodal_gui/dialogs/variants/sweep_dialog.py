"""The dialog that sets up a sweep."""

from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from railmodal._analysis.causes import limit_cell
from railmodal._analysis.comparison import SWEPT_SETTINGS, Parameter, sweep_variants
from railmodal._project import BASE, scenario_names
from railmodal._scenario import Key, shortest

from ...formatting import number, plain_label
from ...theme import with_role
from ...widgets.numbers import WholeBox
from ...workspace import Workspace
from .commands import add_series
from .fields import RowChooser, amount_box, narrow_combo, offer_scenarios

_RANGES = {
    "robustness_rail": (0, 4, 1),
    "road_price": (80, 120, 1),
    "demand": (80, 120, 1),
    "road_charge_per_tkm": (0, 0.04, 3),
    "carbon_price": (0, 400, 0),
    "rail_subsidy_per_tkm": (0, 0.02, 3),
}
"""The lowest and the highest value to propose, and their decimals."""
_RANGE_WITHOUT_LIMIT = (100, 500)


class SweepDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Sweep a parameter"))
        self._workspace, self._project = workspace, workspace.document.project
        self.kind, self.start = narrow_combo(), narrow_combo()
        self._kinds: dict[str, tuple[Any, str]] = {
            self.tr("Road prices"): ("road_price", ""),
            self.tr("Road charge"): ("road_charge_per_tkm", ""),
            self.tr("Carbon price"): ("carbon_price", ""),
            self.tr("Rail subsidy"): ("rail_subsidy_per_tkm", ""),
            self.tr("Demand"): ("demand", ""),
            self.tr("Rail robustness (the pessimistic case)"): ("robustness_rail", ""),
            self.tr("Capacity of a track"): ("capacity", "tracks"),
            self.tr("Capacity of a yard"): ("capacity", "nodes"),
            self.tr("Slots of a line"): ("capacity", "lines"),
            self.tr("Size of a fleet"): ("capacity", "fleet"),
        }
        self.kind.addItems(list(self._kinds))
        offer_scenarios(self.start, scenario_names(self._project), BASE)
        self.row = RowChooser(workspace.document)
        self.lowest, self.highest = amount_box(), amount_box()
        self.count = WholeBox(minimum=2, maximum=15, value=5)
        self.preview = with_role(plain_label(wrap=True), "muted")
        self.preview.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._run = buttons.addButton(self.tr("&Chart"), QDialogButtonBox.ButtonRole.AcceptRole)
        self._run.setDefault(True)

        self._form = form = QFormLayout(self)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(
            plain_label(self.tr("Make one variant for each value and chart the rail share."))
        )
        form.addRow(self.tr("&Parameter"), self.kind)
        form.addRow(self.tr("&Which"), self.row)
        form.addRow(self.tr("&Start from"), self.start)
        form.addRow(self.tr("&Lowest"), self.lowest)
        form.addRow(self.tr("&Highest"), self.highest)
        form.addRow(self.tr("&Number of values"), self.count)
        form.addRow(self.preview)
        form.addRow(buttons)
        self.setMinimumWidth(500)

        self.kind.currentIndexChanged.connect(self._offer_rows)
        self.start.currentIndexChanged.connect(self._offer_rows)
        self.row.currentTextChanged.connect(self._propose_range)
        for box in (self.lowest, self.highest, self.count):
            box.valueChanged.connect(self._update)
        buttons.accepted.connect(self._finish)
        buttons.rejected.connect(self.reject)
        self._offer_rows()

    def _parameter(self) -> Parameter | None:
        kind, table = self._kinds[self.kind.currentText()]
        if kind in SWEPT_SETTINGS:
            return Parameter("setting", key=(kind,))
        if not table:
            return Parameter(kind)
        return Parameter(kind, table, self.row.key) if self.row.key else None

    def _values(self) -> list[float]:
        low, runs = self.lowest.value(), self.count.value()
        step = (self.highest.value() - low) / (runs - 1)
        return sorted({round(low + n * step, self.lowest.decimals()) for n in range(runs)})

    def _offer_rows(self) -> None:
        _, table = self._kinds[self.kind.currentText()]
        self._form.setRowVisible(self.row, bool(table))
        if table:
            start = self._project.scenario(self.start.currentData())
            self.row.offer(start, table, self._bottlenecks(table))
        self._propose_range()

    def _bottlenecks(self, table: str) -> list[Key]:
        result = self._project.result(self.start.currentData())
        limits = [limit for relief in result.reliefs for limit in relief.limits] if result else []
        cells = (limit_cell(limit) for limit in limits if limit.kind != "profit")
        return [key for owner, key, _ in cells if owner == table]

    def _propose_range(self) -> None:
        if parameter := self._parameter():
            today = parameter.value_in(self._project.scenario(self.start.currentData()))
            around_today = (0.5 * today, 1.5 * today) if today else _RANGE_WITHOUT_LIMIT
            kind, _ = self._kinds[self.kind.currentText()]
            *ends, decimals = _RANGES.get(kind, (*around_today, 0))
            for box, value in zip((self.lowest, self.highest), ends, strict=True):
                box.setDecimals(int(decimals))
                box.setSuffix(f" {parameter.unit_in(self._project.base)}".rstrip())
                box.setRange(0, 1e7)
                box.setValue(value)
        self._update()

    def _update(self) -> None:
        parameter, values = self._parameter(), self._values()
        self._run.setEnabled(parameter is not None and len(values) > 1)
        if parameter is None:
            self.preview.setText(self.tr("Choose one from the list."))
        elif len(values) < 2:
            self.preview.setText(self.tr("Enter two different values."))
        else:
            today = parameter.value_in(self._project.scenario(self.start.currentData()))
            now = f"{shortest(today or 0, number)} {parameter.unit_in(self._project.base)}".rstrip()
            self.preview.setText(
                self.tr("Values: {0}\nIn the scenario now: {1}").format(
                    "; ".join(shortest(value, number) for value in values),
                    self.tr("no limit") if today is None else now,
                )
            )

    def _finish(self) -> None:
        if parameter := self._parameter():
            start_id = self.start.currentData()
            start = next((v for v in self._project.variants if v.id == start_id), None)
            variants = sweep_variants(self._project.base, start, parameter, self._values())
            self.accept()
            add_series(self._workspace, self.tr("Add sweep"), variants)
