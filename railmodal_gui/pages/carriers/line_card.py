"""What the selected line takes from its tracks and its carrier's locomotives."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout

from railmodal import Scenario
from railmodal._scenario import LineFacts

from ...formatting import plain_label, quantity
from ...theme import with_role
from .derived import facts_of, locomotives_for

_MOST_LOCOMOTIVES = 3


class LineCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self._names, self._values = with_role(plain_label(), "muted"), plain_label()
        self._values.setAlignment(Qt.AlignmentFlag.AlignRight)
        self._costs = plain_label(wrap=True)
        figures = QHBoxLayout()
        figures.addWidget(self._names)
        figures.addWidget(self._values, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 8, 10, 8)
        column.addLayout(figures)
        column.addWidget(self._costs)

    def show_lines(self, scenario: Scenario, ids: set[str]) -> None:
        """Hidden unless there is one line."""
        self.setVisible(len(ids) == 1 and ids <= scenario.by_id("lines").keys())
        facts = facts_of.lines(scenario).get(min(ids, default=""))
        figures = self._figures(scenario, facts) if facts else {}
        self._names.setText("\n".join(figures))
        self._values.setText("\n".join(figures.values()))
        broken = self.tr("Its nodes are not all joined by tracks. Redraw it.")
        self._costs.setText(self._cost_text(scenario, facts) if facts else broken)

    def _figures(self, scenario: Scenario, facts: LineFacts) -> dict[str, str]:
        weight = facts.max_train_weight_t
        return {
            self.tr("Length"): quantity(facts.km, "km"),
            self.tr("Time with layover"): quantity(facts.hours, "h", 1),
            self.tr("Gauge"): " + ".join(sorted(facts.gauges)) or self.tr("none in common"),
            self.tr("Longest train"): quantity(facts.max_train_length_m, "m"),
            self.tr("Heaviest train"): (
                quantity(weight, "t") if weight < math.inf else self.tr("no limit")
            ),
            self.tr("Fees per train"): quantity(facts.fees, scenario.settings.currency),
        }

    def _cost_text(self, scenario: Scenario, facts: LineFacts) -> str:
        costs = [
            self.tr("{}: {}, hauls {}").format(
                locomotive.id,
                quantity(facts.train_cost(locomotive), scenario.settings.currency),
                quantity(facts.haul_t(locomotive), "t"),
            )
            for locomotive in locomotives_for(scenario, facts)[:_MOST_LOCOMOTIVES]
        ]
        if not costs:
            return self.tr("The carrier has no locomotive that fits this line.")
        return "\n".join([self.tr("Cost per train, with fees:"), *costs])
