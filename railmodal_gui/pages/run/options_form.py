"""How accurate a run must be, how long it may take, and what solves it."""

from collections.abc import Mapping
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QFormLayout, QToolButton, QWidget

from ...document import Document
from ...formatting import plain_label
from ...icons import icon
from ...theme import with_role
from ...widgets.numbers import WholeBox
from .wording import short_percent

_GAPS = (0.05, 0.01, 0.002, 0.001, 0.0001, 0.00001)
_LONGEST_S = 24 * 3600


class OptionsForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.accuracy = _choice({self._within(gap): gap for gap in _GAPS})
        self.time_limit = WholeBox(minimum=1, maximum=_LONGEST_S, singleStep=10, suffix=" s")
        self.time_limit.setKeyboardTracking(False)
        self.time_limit.setGroupSeparatorShown(True)
        self.engine = _choice({"CBC": "cbc", "HiGHS": "highs"})
        self.engine.setToolTip(self.tr("The solver that proves the accuracy"))
        self.method = _choice({self.tr("Fast"): "fast", self.tr("As published"): "published"})
        self.method.setToolTip(self.tr("The paper's algorithm as printed is far slower"))
        self.advanced = QToolButton()
        self.advanced.setText(self.tr("Advanced"))
        self.advanced.setCheckable(True)
        self.advanced.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        hint = self.tr(
            "The run ends when its plan is proven to be this close to the best possible, "
            "or when the time is up."
        )

        self._form = form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(self.tr("Accuracy"), self.accuracy)
        form.addRow(self.tr("Time limit"), self.time_limit)
        form.addRow(with_role(plain_label(hint, wrap=True), "muted"))
        form.addRow(self.advanced)
        form.addRow(self.tr("Engine"), self.engine)
        form.addRow(self.tr("Method"), self.method)

        self._show_options()
        self._show_advanced(False)
        self.advanced.toggled.connect(self._show_advanced)
        for box in (self.accuracy, self.engine, self.method):
            box.currentIndexChanged.connect(self._store)
        self.time_limit.valueChanged.connect(self._store)
        document.options_changed.connect(self._show_options)

    def _within(self, gap: float) -> str:
        return self.tr("Within {}").format(short_percent(gap))

    def _show_options(self) -> None:
        options = self._document.options
        if self.accuracy.findData(options.gap) < 0:
            self.accuracy.addItem(self._within(options.gap), options.gap)
        for box, value in (
            (self.accuracy, options.gap),
            (self.engine, options.engine),
            (self.method, options.method),
        ):
            with QSignalBlocker(box):
                box.setCurrentIndex(box.findData(value))
        with QSignalBlocker(self.time_limit):
            self.time_limit.setValue(round(min(options.time_limit, _LONGEST_S)))

    def _show_advanced(self, shown: bool) -> None:
        self.advanced.setIcon(icon("up" if shown else "down"))
        for box in (self.engine, self.method):
            self._form.setRowVisible(box, shown)

    def _store(self) -> None:
        self._document.set_options(
            replace(
                self._document.options,
                gap=self.accuracy.currentData(),
                time_limit=float(self.time_limit.value()),
                engine=self.engine.currentData(),
                method=self.method.currentData(),
            )
        )


def _choice(values: Mapping[str, object]) -> QComboBox:
    box = QComboBox()
    for text, value in values.items():
        box.addItem(text, value)
    return box
