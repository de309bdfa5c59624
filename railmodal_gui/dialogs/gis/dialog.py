"""Reads GIS files and builds the network in the background, while the planner adjusts it."""

from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QGridLayout,
    QLineEdit,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from railmodal import InputError
from railmodal._files import CODE_PAGES
from railmodal._files.gis import NetworkImport, Survey, import_network, read_layers, survey_of
from railmodal._wording import capital, listed

from ...background import Background
from ...document import Document
from ...formatting import plain_label, tooltip
from ...widgets.results.locale import locale_numbers
from ...widgets.tables.following import ids_to_avoid
from ..importing.questions import UnitQuestions
from .choosing import choose_layers
from .pickers import NarrowBox
from .preview import NetworkPreview
from .recipe_form import RecipeForm

_PAUSE_MS = 250


class GisDialog(QDialog):
    def __init__(self, parent: QWidget | None, document: Document, paths: Sequence[Path]) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Import a GIS network"))
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.network: NetworkImport | None = None
        self._document, self._paths = document, tuple(paths)
        self._survey: Survey | None = None
        self._layers = lru_cache(maxsize=1)(read_layers)
        self._request = 0
        self._worker = Background[tuple[int, Survey | NetworkImport | InputError]](self, self._take)
        self._pause = QTimer(self, interval=_PAUSE_MS, singleShot=True)

        self.files = plain_label(wrap=True)
        self.files_button = QPushButton(self.tr("Choose other files…"), autoDefault=False)
        self.system = QLineEdit(placeholderText=self.tr("as the files say"))
        self.system.setToolTip(tooltip(self.tr("An EPSG code, such as 2154 or 25832.")))
        self.code_page = NarrowBox({"": self.tr("as the files say"), **CODE_PAGES})
        self.form = RecipeForm(document.scenario)
        self.units, self.preview = UnitQuestions(as_typed=True), NetworkPreview()
        self.message = plain_label(wrap=True)
        self._stack = QStackedWidget()
        self._busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._busy.setFixedHeight(6)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton(self.tr("Import"), buttons.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        self._lay_out(buttons)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.files_button.clicked.connect(self._choose_files)
        self.system.textChanged.connect(self._read_again)
        self.code_page.currentIndexChanged.connect(self._read_again)
        self.form.changed.connect(self._outdate)
        self.units.answered.connect(self._outdate)
        self._pause.timeout.connect(self._start)
        self._read_again()
        self._start()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        source = QFormLayout()
        source.setContentsMargins(0, 0, 8, 0)
        source.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        source.addRow(self.files)
        source.addRow(self.files_button)
        source.addRow(self.tr("Coordinate system"), self.system)
        source.addRow(self.tr("Code page"), self.code_page)
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(source)
        column.addWidget(self.form)
        column.addStretch()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(side)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setFixedWidth(max(320, side.minimumSizeHint().width() + 20))
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.message.setContentsMargins(100, 0, 100, 0)
        self._stack.addWidget(self.message)
        self._stack.addWidget(self.preview)
        layout = QGridLayout(self)
        layout.addWidget(scroller, 0, 0, 2, 1)
        layout.addWidget(self.units, 0, 1)
        layout.addWidget(self._stack, 1, 1)
        layout.addWidget(self._busy, 2, 0)
        layout.addWidget(buttons, 2, 1)
        layout.setRowStretch(1, 1)
        self.resize(self.screen().availableSize().boundedTo(QSize(1200, 680)))

    def _choose_files(self) -> None:
        if paths := choose_layers(self):
            self._paths = tuple(paths)
            self.system.clear()
            self._read_again()

    def _read_again(self) -> None:
        self._survey = None
        self.files.setText(listed(path.name for path in self._paths))
        self.form.setEnabled(False)
        self._say(self.tr("Reading…"))
        self._outdate()

    def _outdate(self) -> None:
        """What is on screen no longer answers the form, so it cannot be imported."""
        self._request += 1
        self.network = None
        self.import_button.setEnabled(False)
        self._busy.show()
        self._pause.start()

    def _start(self) -> None:
        self._pause.stop()
        request, document, read = self._request, self._document, self._layers
        source, system = (self._paths, self.code_page.value), self.system.text()
        taken = ids_to_avoid(document)
        build = self._survey and partial(
            import_network,
            self._survey,
            replace(self.form.recipe(), answers=self.units.answers),
            document.scenario,
            taken,
            locale_numbers(),
        )

        def work() -> tuple[int, Survey | NetworkImport | InputError]:
            try:
                return request, build() if build else survey_of(read(*source), system)
            except InputError as error:
                return request, error

        self._worker.submit(work)

    def _take(self, job: "Future[tuple[int, Survey | NetworkImport | InputError]]") -> None:
        if job.exception():
            self._busy.hide()
            self._say(self.tr("The network could not be built."))
        request, outcome = job.result()
        if request != self._request:
            return
        if isinstance(outcome, Survey):
            self._survey = outcome
            self.form.offer(outcome)
            self.form.setEnabled(True)
            self._say(self.tr("Joining the lines…"))
            self._start()
            return
        self._busy.hide()
        if isinstance(outcome, InputError):
            fault = outcome.findings[0]
            self._say("\n\n".join([fault.table, f"{capital(fault.cause)}.", fault.remedy]).strip())
            return
        self.network = outcome
        self.units.ask(outcome.needs)
        self._stack.setCurrentWidget(self.preview)
        self.preview.show_network(outcome, self._replacement_notes())
        self.import_button.setEnabled(outcome.scenario != self._document.scenario)

    def _replacement_notes(self) -> list[str]:
        document = self._document
        has_lines = self._survey and self._survey.lines
        if self.form.recipe().add or not (has_lines and document.scenario.tracks):
            return []
        notes = [self.tr("The present tracks go, with their capacities and fees.")]
        affected = [
            variant.name
            for variant in (() if document.variant else document.project.variants)
            if any(getattr(c, "table", "") in ("nodes", "tracks", "lines") for c in variant.changes)
        ]
        if affected:
            text = self.tr("Check these variants afterwards, as they change the old network: {}.")
            notes.append(text.format(listed(affected)))
        return notes

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self._stack.setCurrentWidget(self.message)
