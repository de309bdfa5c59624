"""What the planner writes on the report."""

from base64 import b64encode
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QImageReader
from PySide6.QtWidgets import QFormLayout, QLineEdit, QPlainTextEdit, QPushButton, QWidget

from railmodal import Project
from railmodal._report_details import ReportDetails

from ...widgets import messages
from ...widgets.charts.pictures import png_bytes

_LARGEST_LOGO = QSize(900, 360)
"""Sharp in print, and small enough to keep in the project."""


class DetailsForm(QWidget):
    changed = Signal()

    def __init__(self, project: Project) -> None:
        super().__init__()
        details, self._logo = project.report, project.report.logo
        self.title = QLineEdit(details.title, placeholderText=project.base.settings.name)
        self.question = QLineEdit(details.question, placeholderText=self.tr("In your own words"))
        self.author, self.organisation = QLineEdit(details.author), QLineEdit(details.organisation)
        self.logo_button = QPushButton(autoDefault=False)
        self.commentary = QPlainTextEdit(tabChangesFocus=True)
        self.commentary.setPlainText(details.commentary)
        self.commentary.setPlaceholderText(self.tr("What you conclude. It is kept in the project."))
        form = QFormLayout(self)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        for label, line in (
            (self.tr("&Title"), self.title),
            (self.tr("&Question"), self.question),
            (self.tr("A&uthor"), self.author),
            (self.tr("Or&ganisation"), self.organisation),
        ):
            form.addRow(label, line)
            line.textChanged.connect(self.changed)
        form.addRow(self.logo_button)
        form.addRow(self.tr("Co&mmentary"), self.commentary)
        self.commentary.textChanged.connect(self.changed)
        self.logo_button.clicked.connect(self._change_logo)
        self._label_logo_button()

    @property
    def details(self) -> ReportDetails:
        return ReportDetails(
            title=self.title.text(),
            question=self.question.text(),
            author=self.author.text(),
            organisation=self.organisation.text(),
            commentary=self.commentary.toPlainText(),
            logo=self._logo,
        )

    def _label_logo_button(self) -> None:
        self.logo_button.setText(
            self.tr("Remove the &logo") if self._logo else self.tr("Add a &logo…")
        )

    def _change_logo(self) -> None:
        kinds = self.tr("Pictures (*.png *.jpg *.jpeg *.svg *.bmp)")
        if self._logo:
            self._logo = ""
        elif path := messages.open_file(self, self.tr("Choose a logo"), kinds):
            self._logo = self._read_logo(path)
        self._label_logo_button()
        self.changed.emit()

    def _read_logo(self, path: Path) -> str:
        reader = QImageReader(str(path))
        reader.setDecideFormatFromContent(True)
        reader.setAutoTransform(True)
        size = reader.size()
        if size.boundedTo(_LARGEST_LOGO) != size or path.suffix.lower() == ".svg":
            fitted = size.scaled(_LARGEST_LOGO, Qt.AspectRatioMode.KeepAspectRatio)
            reader.setScaledSize(fitted.expandedTo(QSize(1, 1)))
        if (image := reader.read()).isNull():
            text = self.tr(
                "'{0}' cannot be read as a picture. Save it as a PNG file and try again."
            )
            messages.show_error(self, self.tr("No logo added"), text.format(path.name))
            return ""
        return b64encode(png_bytes(image)).decode()
