"""What is always in reach: the scenario, Run and Stop, and the state of the input."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QColor
from PySide6.QtWidgets import QApplication, QPushButton, QSizePolicy, QToolBar, QToolButton, QWidget

from railmodal import Result
from railmodal._scenario import rests_on_default_constant

from ..dialogs.variants.new_dialog import new_variant
from ..dialogs.variants.selector import ScenarioSelector
from ..formatting import percent, plain_label, tooltip
from ..icons import icon
from ..theme import with_role
from ..workspace import Workspace
from .actions import Actions
from .problems import ProblemCount

_DRIFT = 0.05
"""Whole trains, and the flows observed at 0, move a calibrated base by less than this."""


class ToolBar(QToolBar):
    def __init__(self, workspace: Workspace, actions: Actions) -> None:
        super().__init__()
        self._document = workspace.document
        self.setObjectName("tool_bar")
        # A tool bar reads its padding before it has a name, and again only on a change of style.
        self.ensurePolished()
        QApplication.sendEvent(self, QEvent(QEvent.Type.StyleChange))
        self.setIconSize(QSize(20, 20))
        self.addActions([actions.open, actions.save, actions.undo, actions.redo])
        self.addSeparator()

        self.selector = ScenarioSelector(workspace)
        caption = with_role(plain_label(self.tr("Scenario")), "muted")
        caption.setBuddy(self.selector)
        caption.setContentsMargins(2, 0, 4, 0)
        self.run_button = with_role(_button(actions.run), "primary")
        self.run_button.setIcon(icon("play", QColor("white")))
        self.stop_button = _button(actions.stop)
        self.variant_button = QPushButton(self.tr("What if…"))
        self.variant_button.setToolTip(self.tr("Make a variant: a closure, a new link, a charge…"))
        self.variant_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.variant_button.clicked.connect(lambda: new_variant(self.window(), workspace))
        scenario = (caption, self.selector, self.variant_button)
        for widget in (*scenario, self.run_button, self.stop_button):
            self.addWidget(widget)
        self.addSeparator()
        self.problem_count = ProblemCount(workspace.document)
        self.problem_count.clicked.connect(actions.problems.trigger)
        self.addWidget(self.problem_count)

        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.out_of_date = self._badge(
            self.tr("Result out of date"),
            self.tr("The scenario has changed since it was run. Run it again (F5)."),
        )
        self.illustrative = self._badge(
            self.tr("Illustrative data"),
            self.tr("The figures of this scenario are invented. Base no decision on them."),
        )
        self.uncalibrated = self._badge(
            self.tr("Not calibrated"),
            self.tr(
                "Rail's share rests on an illustrative default. Calibrate it on the Choice model "
                "page before you rely on it."
            ),
        )
        self.drifted = self._badge(
            self.tr("Calibrate again"),
            self.tr(
                "The base was calibrated, but its run misses the observed rail tonnes by more than "
                "{}. If you have changed the base since, calibrate it again on the Choice model "
                "page. Otherwise a limit keeps observed tonnes off rail."
            ).format(percent(_DRIFT, 0)),
        )
        report = QToolButton()
        report.setDefaultAction(actions.report)
        report.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.addWidget(report)

        workspace.document.result_changed.connect(self._show_badges)
        self._show_badges()

    def _badge(self, text: str, meaning: str) -> QAction:
        label = with_role(plain_label(text), "badge")
        label.setToolTip(tooltip(meaning))
        label.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        return self.addWidget(label)

    def _show_badges(self) -> None:
        self.out_of_date.setVisible(self._document.result_is_out_of_date)
        scenario = self._document.scenario
        self.illustrative.setVisible(scenario.settings.is_illustrative)
        self.uncalibrated.setVisible(
            not scenario.settings.is_illustrative and rests_on_default_constant(scenario)
        )
        base = self._document.project.result()
        self.drifted.setVisible(base is not None and _misses_its_calibration(base))


def _misses_its_calibration(result: Result) -> bool:
    demand = result.scenario.demand
    if not (result.gap < 1 and any(row.rail_pivot for row in demand)):
        return False
    observed_t = carried_t = 0.0
    for row, split in zip(demand, result.demand, strict=True):
        if row.observed_rail_t is not None:
            observed_t += min(row.observed_rail_t, row.tonnes)
            carried_t += split.rail_t
    return abs(carried_t - observed_t) > _DRIFT * observed_t > 0


def _button(action: QAction) -> QPushButton:
    button = QPushButton(action.icon(), action.iconText())
    button.setToolTip(action.toolTip())
    button.setEnabled(action.isEnabled())
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.clicked.connect(action.trigger)
    action.enabledChanged.connect(button.setEnabled)
    return button
