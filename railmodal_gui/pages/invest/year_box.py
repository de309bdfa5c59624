"""The year at whose demand a question is asked."""

from PySide6.QtWidgets import QComboBox

from railmodal import Scenario


class YearBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(self.tr("Year"))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)

    @property
    def chosen(self) -> int | None:
        """None for the base year."""
        return int(self.currentData()) if self.currentIndex() > 0 else None

    def offer(self, base: Scenario) -> None:
        """With no base year there is nothing to choose, and it hides."""
        first, chosen = int(base.settings.year or 0), self.chosen
        self.clear()
        for year in range(first, first + int(base.settings.appraisal_years)) if first else ():
            self.addItem(self.tr("in {0}").format(year), year)
        self.setCurrentIndex(max(self.findData(chosen), 0))
        self.setVisible(bool(first))
