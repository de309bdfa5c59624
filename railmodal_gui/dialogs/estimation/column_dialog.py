"""Says which columns of a survey hold the choice and each attribute."""

from collections.abc import Sequence

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from railmodal._analysis.estimation import ChoiceColumns, Pair, guess_columns, values_of
from railmodal._files import Sheet, find_header

from ...formatting import plain_label
from ...theme import with_role
from ..importing.views import Grid, choice_box, choose, offer


class ColumnDialog(QDialog):
    def __init__(self, parent: QWidget | None, file: str, sheets: Sequence[Sheet]) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Columns of {}").format(file))
        self._sheets, self.pairs = sheets, list[tuple[QLineEdit, QComboBox, QComboBox]]()
        self.sheets = choice_box(self.tr("Sheet"), [(sheet.name, None) for sheet in sheets])
        self.choice, self.product = choice_box(self.tr("Choice")), choice_box(self.tr("Product"))
        self.rail, self.road = choice_box(self.tr("Rail")), choice_box(self.tr("Road"))
        self.file, self._scroll = Grid(self.tr("The file")), QScrollArea(widgetResizable=True)
        self.add_button = QPushButton(self.tr("&Add an attribute"), autoDefault=False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(self.tr("Import"), QDialogButtonBox.ButtonRole.AcceptRole).setDefault(
            True
        )
        form = QFormLayout()
        form.addRow(self.tr("&Sheet"), self.sheets)
        form.setRowVisible(self.sheets, len(sheets) > 1)
        form.addRow(self.tr("The &mode chosen is in"), self.choice)
        form.addRow(self.tr("&Rail is"), self.rail)
        form.addRow(self.tr("R&oad is"), self.road)
        form.addRow(self.tr("&Product"), self.product)
        side = QVBoxLayout()
        side.addLayout(form)
        side.addWidget(with_role(plain_label(self.tr("Attributes")), "heading"))
        side.addWidget(self._scroll, 1)
        side.addWidget(self.add_button)
        layout = QGridLayout(self)
        layout.addLayout(side, 0, 0)
        layout.addWidget(self.file, 0, 1)
        layout.addWidget(buttons, 1, 0, 1, 2)
        layout.setColumnStretch(0, 1)
        layout.setColumnStretch(1, 1)
        self.resize(1080, 560)
        self._take_sheet()
        self.sheets.currentIndexChanged.connect(self._take_sheet)
        self.choice.currentIndexChanged.connect(lambda: self._offer_modes(ChoiceColumns()))
        self.add_button.clicked.connect(lambda: self._add(Pair("", "", "")))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def columns(self) -> ChoiceColumns:
        pairs = (Pair(n.text().strip(), a.currentData(), b.currentData()) for n, a, b in self.pairs)
        chosen = (
            box.currentData() or "" for box in (self.choice, self.rail, self.road, self.product)
        )
        choice, rail, road, product = chosen
        return ChoiceColumns(
            choice, rail, road, product, tuple(p for p in pairs if p.rail or p.road)
        )

    def _take_sheet(self) -> None:
        self.sheet = self._sheets[self.sheets.currentIndex()]
        self.header_row = find_header(self.sheet.rows)
        self._headers = [(header, header) for header in self.sheet.headers(self.header_row)]
        guess, _ = guess_columns(self.sheet, self.header_row)
        self.file.show_sheet(self.sheet)
        amounts = self.tr("(no column: each mode has its tonnes)")
        offer(self.choice, [(amounts, ""), *self._headers], guess.choice)
        offer(self.product, [(self.tr("(none)"), ""), *self._headers], guess.product)
        self._offer_modes(guess)
        holder, self.pairs = QWidget(), []
        column, self._grid = QVBoxLayout(holder), QGridLayout()
        column.addLayout(self._grid)
        column.addStretch()
        for at, text in enumerate((self.tr("Name"), self.tr("By rail"), self.tr("By road"))):
            self._grid.addWidget(with_role(plain_label(text), "muted"), 0, at)
            self._grid.setColumnStretch(at, 1)
        for pair in guess.pairs or (Pair("price", "", ""), Pair("hours", "", "")):
            self._add(pair)
        self._scroll.setWidget(holder)

    def _offer_modes(self, guess: ChoiceColumns) -> None:
        header = self.choice.currentData()
        values = values_of(self.sheet, self.header_row, header) if header else []
        choices = [("", ""), *([(value, value) for value in values] if header else self._headers)]
        offer(self.rail, choices, guess.rail)
        offer(self.road, choices, guess.road)

    def _add(self, pair: Pair) -> None:
        name, choices = QLineEdit(pair.name), [(self.tr("(none)"), ""), *self._headers]
        name.setAccessibleName(self.tr("Name"))
        rail, road = (
            choice_box(self.tr("By rail"), choices),
            choice_box(self.tr("By road"), choices),
        )
        choose(rail, pair.rail)
        choose(road, pair.road)
        self.pairs.append((name, rail, road))
        for at, widget in enumerate(self.pairs[-1]):
            self._grid.addWidget(widget, len(self.pairs), at)
