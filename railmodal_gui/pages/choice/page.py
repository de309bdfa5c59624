"""How shippers choose between rail and road, and the scenario's settings."""

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from railmodal import Scenario
from railmodal._scenario import tidy

from ...formatting import plain_label
from ...theme import with_role
from ...widgets.tables.editor import TableEditor
from ...widgets.tables.fields import Derived
from ...workspace import Page, Workspace
from .preset import PresetDialog
from .preview import SharePreview
from .robustness import RobustnessCard
from .settings import SettingsTab


class ChoicePage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.editor = self._coefficient_editor()
        self.preset_button = QPushButton(self.tr("Published coefficients…"))
        self.editor.add_tool(self.preset_button)
        self.preview = SharePreview(workspace)
        self.robustness = RobustnessCard(workspace)
        self.settings = SettingsTab(workspace, elsewhere=self.robustness.form.fields)
        self.estimation: QWidget | None = None
        self._estimation_tab = QWidget()
        self.tabs = QTabWidget()
        self.tabs.addTab(self._coefficients_tab(), self.tr("Coefficients"))
        self.tabs.addTab(self.settings, self.tr("Settings"))
        self.tabs.addTab(self._estimation_tab, self.tr("Estimate and calibrate"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 12, 16, 12)
        layout.addWidget(self.tabs)

        self.preset_button.clicked.connect(self._offer_preset)
        self.tabs.currentChanged.connect(self._build_estimation)

    def reveal(self, table: str, index: int, column: str) -> None:
        if table == "coefficients":
            self.tabs.setCurrentIndex(0)
            self.editor.reveal(index, column)
        elif table == "carbon_values":
            self.tabs.setCurrentWidget(self.settings)
            self.settings.turn_to(self.settings.carbon_values)
            self.settings.carbon_values.reveal(index, column)
        elif column in self.robustness.form.fields:
            self.tabs.setCurrentIndex(0)
            self.robustness.form.reveal(column)
        else:
            self.tabs.setCurrentWidget(self.settings)
            self.settings.reveal(column)

    def _coefficient_editor(self) -> TableEditor:
        interval = (
            Derived(self.tr("Lowest"), _lowest, decimals=None, help=self.tr("Value − deviation.")),
            Derived(
                self.tr("Highest"), _highest, decimals=None, help=self.tr("Value + deviation.")
            ),
        )
        hint = self.tr(
            "No coefficients yet, so shippers like rail and road equally.\n\nStart from the "
            "published coefficients, estimate your own from observed flows, or press Add."
        )
        return TableEditor(self.workspace, "coefficients", interval, hint=hint)

    def _coefficients_tab(self) -> QWidget:
        explanation = self.tr(
            "Each row counts an attribute, such as distance or price, against rail or road. "
            "The more that counts against a mode, the smaller its share."
        )
        left = QVBoxLayout()
        left.addWidget(with_role(plain_label(explanation, wrap=True), "muted"))
        left.addWidget(self.editor, 1)
        left.addWidget(self.robustness)
        self.preview.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 34))
        tab = QWidget()
        columns = QHBoxLayout(tab)
        columns.setContentsMargins(0, 10, 0, 0)
        columns.addLayout(left, 1)
        columns.addSpacing(6)
        columns.addWidget(self.preview)
        return tab

    def _offer_preset(self) -> None:
        dialog = PresetDialog(self, self.document)
        dialog.exec()
        dialog.deleteLater()

    def _build_estimation(self) -> None:
        if self.tabs.currentWidget() is self._estimation_tab and self.estimation is None:
            # It brings in NumPy, which the other tabs do without.
            from ...dialogs.estimation.panel import EstimationPanel

            self.estimation = EstimationPanel(self.workspace)
            layout = QVBoxLayout(self._estimation_tab)
            layout.setContentsMargins(0, 0, 0, 0)
            layout.addWidget(self.estimation)
            self.estimation.show()


def _lowest(scenario: Scenario) -> list[float]:
    return [tidy(row.value - row.deviation) for row in scenario.coefficients]


def _highest(scenario: Scenario) -> list[float]:
    return [tidy(row.value + row.deviation) for row in scenario.coefficients]
