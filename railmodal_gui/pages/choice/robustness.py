"""The two robustness levels, and what they mean for this scenario."""

from collections.abc import Callable

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from railmodal import Scenario
from railmodal._editing import unconstrained_shares

from ...formatting import number, percent, plain_label
from ...widgets.cards import card, fill
from ...widgets.tables.form import SettingsForm
from ...workspace import Workspace
from .working import WorkingCard


class RobustnessCard(WorkingCard):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, _shares)
        self.form = SettingsForm(workspace, ("robustness_rail", "robustness_road"), helped=False)
        self.form.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 34))
        self.sentence = plain_label(wrap=True)
        self.pessimistic = plain_label(wrap=True)
        body = QWidget()
        beside = QHBoxLayout(body)
        beside.setContentsMargins(0, 0, 0, 0)
        beside.addWidget(self.form)
        words = QVBoxLayout()
        words.addWidget(self.sentence)
        words.addWidget(self.pessimistic)
        beside.addLayout(words, 1)
        fill(self, card(body, heading=self.tr("Robustness: plan for coefficients that may be off")))

    def refresh(self) -> None:
        settings = self.document.scenario.settings
        sentences = [
            self._meaning("rail", self.tr("rail"), settings.robustness_rail),
            self._meaning("road", self.tr("road"), settings.robustness_road),
        ]
        at_zero = self.tr(
            "At 0 every coefficient keeps its value. At 1, the uncertain coefficient that hurts "
            "that mode most takes its worst value; at 2, two do; and so on."
        )
        self.sentence.setText(" ".join(filter(None, sentences)) or at_zero)
        self.pessimistic.setEnabled(False)
        super().refresh()

    def show_figures(self, scenario: Scenario, figures: list[float] | None) -> None:
        shares = figures or []
        text = self.tr(
            "The pessimistic case raises rail's level alone: at its highest, the share with no "
            "limits falls from {0} to {1}."
        )
        if len(shares) > 2:
            text += " " + self.tr("Road's level offsets it: both at their highest give {2}.")
        self.pessimistic.setText(text.format(*map(percent, shares)) if shares else "")
        self.pessimistic.setEnabled(True)

    def _meaning(self, mode: str, name: str, level: float) -> str:
        if not level > 0:
            return ""
        coefficients = self.document.scenario.coefficients
        uncertain = sum(row.mode == mode and row.uncertain for row in coefficients)
        whole, part = divmod(level, 1)
        if not uncertain:
            text = self.tr("No {mode} coefficient is marked uncertain, so its level has no effect.")
        elif level >= uncertain:
            text = self.tr("Every uncertain {mode} coefficient takes its worst value.")
        elif not whole:
            text = self.tr(
                "The uncertain coefficient that hurts {mode} most goes {part} of the way "
                "to its worst value."
            )
        elif whole == 1:
            text = self.tr(
                "The uncertain coefficient that hurts {mode} most takes its worst value{rest}."
            )
        else:
            text = self.tr(
                "The {whole} uncertain coefficients that hurt {mode} most "
                "take their worst values{rest}."
            )
        share = percent(part, 0)
        rest = self.tr(", and the next goes {} of the way").format(share) if part else ""
        return text.format(mode=name, whole=number(whole), part=share, rest=rest)


def _shares(scenario: Scenario, should_stop: Callable[[], bool]) -> list[float]:
    """At the stated values, at rail's worst and at both modes' worst, as far as those exist."""
    rail, road = (
        sum(c.mode == mode and c.uncertain and c.deviation > 0 for c in scenario.coefficients)
        for mode in ("rail", "road")
    )
    if not (rail and scenario.demand):
        return []
    trials = (
        scenario.with_settings(robustness_rail=one, robustness_road=other)
        for one, other in dict.fromkeys([(0, 0), (rail, 0), (rail, road)])
    )
    return [unconstrained_shares(trial, should_stop)[0].share for trial in trials]
