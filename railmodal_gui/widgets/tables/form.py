"""Forms: the properties of the selected items, and settings."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QGridLayout,
    QLabel,
    QVBoxLayout,
    QWidget,
)

from railmodal._editing import Refusal, applies_to, editable_columns, read_cells
from railmodal._scenario import (
    TABLES,
    Column,
    Settings,
    columns_of,
    count_of,
    indexes_of,
    short_name,
)

from ...formatting import plain_label
from ...theme import with_role
from ...workspace import Workspace
from ..numbers import decimal_mark
from . import commands
from .banner import Banner
from .fields import default_text
from .form_field import FormField
from .live import LiveWidget
from .scrolling import scrolling


class RecordForm(LiveWidget):
    """Edits the selected rows together, with a section per table."""

    def __init__(
        self,
        workspace: Workspace,
        tables: Collection[str] | None = None,
        hidden: Collection[str] = (),
    ) -> None:
        super().__init__(workspace)
        self._tables, self._hidden = tables or TABLES, hidden
        self._sections: dict[str, _Section] = {}
        self.banner = Banner()
        self.banner.appeared.connect(workspace.status_message)
        self.hint = with_role(plain_label(wrap=True), "muted")
        self.hint.setText(self.tr("Select one or more items to see and edit their properties."))
        content = QWidget()
        self._stack = QVBoxLayout(content)
        self._stack.setContentsMargins(0, 0, 4, 0)
        self._stack.addWidget(self.hint)
        self._stack.addStretch()
        scroll = scrolling(content)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(scroll, 1)
        layout.addWidget(self.banner)
        self.document.selection_changed.connect(self._follow_selection)

    def input(self, column: str, table: str = "") -> QWidget:
        self.catch_up()
        shown = (s for name, s in self._sections.items() if s.indexes and table in ("", name))
        return next(s.fields[column].input for s in shown if column in s.fields)

    def refresh(self) -> None:
        scenario = self.document.scenario
        found = indexes_of(scenario, (i for i in self.document.selection if i[0] in self._tables))
        for table in dict.fromkeys([*self._sections, *found]):
            columns = [c for c in editable_columns(scenario, table) if c.name not in self._hidden]
            section = self._sections.get(table)
            if section is None or section.columns != columns:
                if section:
                    section.hide()
                    section.deleteLater()
                section = self._sections[table] = _Section(self, table, columns)
                self._stack.insertWidget(self._stack.count() - 1, section)
            section.show_rows(found.get(table, []))
        self.hint.setVisible(not found)

    def _follow_selection(self) -> None:
        self.banner.say([])
        # What is being typed belongs to the rows that were selected until now.
        for section in list(self._sections.values()):
            for field in section.fields.values() if section.isVisible() else ():
                field.commit()
        self.invalidate()


class _Section(QWidget):
    def __init__(self, form: RecordForm, table: str, columns: list[Column]) -> None:
        super().__init__(form)
        self._document, self._banner, self._table = form.document, form.banner, table
        self.columns = columns
        self.indexes: list[int] = []
        self.fields = {column.name: FormField(table, column) for column in columns}
        self._title = with_role(plain_label(wrap=True), "heading")
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 8)
        self._layout.setVerticalSpacing(4)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._layout.addRow(self._title)
        for field in self.fields.values():
            label = plain_label(field.column.label)
            label.setMaximumWidth(130)
            label.setToolTip(field.input.toolTip())
            self._layout.addRow(label, field)
            field.entered.connect(self._enter)
        self.sources = with_role(plain_label(wrap=True), "muted")
        self._layout.addRow(self.sources)

    def show_rows(self, indexes: list[int]) -> None:
        scenario, table = self._document.scenario, self._table
        self.indexes = indexes
        if indexes:
            records = [scenario.rows(table)[index] for index in indexes]
            single = (
                f"{TABLES[table].singular.capitalize()} {short_name(scenario, table, indexes[0])}"
            )
            self._title.setText(single if len(indexes) == 1 else count_of(table, len(indexes)))
            for name, field in self.fields.items():
                field.show_values(scenario, records)
                shown = len(indexes) == 1 if name == "id" else applies_to(field.column, records)
                self._layout.setRowVisible(field, shown)
            self._show_sources()
        self.setVisible(bool(indexes))

    def _show_sources(self) -> None:
        labels = defaultdict(list)
        for field in self.fields.values():
            if field.default:
                labels[field.default.source or self.tr("illustrative")].append(field.column.label)
        lines = [f"{', '.join(names)}: {source}." for source, names in labels.items()]
        self.sources.setText("\n".join([self.tr("In italics, defaults:"), *lines]))
        self._layout.setRowVisible(self.sources, bool(lines))

    def _enter(self, column: Column, text: str) -> None:
        entries = [(index, column, text) for index in self.indexes]
        scenario = self._document.scenario
        cells, refusals = read_cells(scenario, entries, decimal_mark(), sure=False)
        refusals += commands.set_cells(self._document, self._table, cells)
        self._banner.say(_reasons(self, refusals))


class SettingsForm(LiveWidget):
    """The given settings, each with its unit and its help."""

    def __init__(self, workspace: Workspace, keys: Sequence[str], *, helped: bool = True) -> None:
        super().__init__(workspace)
        declared = {column.name: column for column in columns_of(Settings)}
        unit_width = self.fontMetrics().horizontalAdvance("kg/t-km ")
        self._helps: dict[str, QLabel] = {}
        self.fields = {key: FormField("settings", declared[key], unit_width) for key in keys}
        self.banner = Banner()
        self.banner.appeared.connect(workspace.status_message)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for place, field in enumerate(self.fields.values()):
            label = plain_label(field.column.label)
            grid.addWidget(label, 2 * place, 0)
            grid.addWidget(field, 2 * place, 1)
            if helped:
                help_label = with_role(plain_label(field.column.help, wrap=True), "muted")
                self._helps[field.column.name] = help_label
                help_label.setContentsMargins(0, 0, 0, 12)
                grid.addWidget(help_label, 2 * place + 1, 0, 1, 2)
            field.entered.connect(self._enter)
        grid.addWidget(self.banner, 2 * len(keys), 0, 1, 2)
        grid.setRowStretch(2 * len(keys) + 1, 1)

    def input(self, key: str) -> QWidget:
        self.catch_up()
        return self.fields[key].input

    def reveal(self, key: str) -> None:
        self.input(key).setFocus()

    def refresh(self) -> None:
        scenario = self.document.scenario
        for field in self.fields.values():
            field.show_values(scenario, [scenario.settings])
            if label := self._helps.get(field.column.name):
                own = field.column.help
                label.setText(f"{own}\n{default_text(field.default)}" if field.default else own)

    def _enter(self, column: Column, text: str) -> None:
        scenario = self.document.scenario
        entries = [(0, column, text)]
        cells, refusals = read_cells(scenario, entries, decimal_mark(), sure=False)
        self.banner.say(_reasons(self, refusals))
        for _, key, value in cells:
            if value != scenario.settings.cell(key):
                edited = replace(scenario, settings=scenario.settings.with_cell(key, value))
                self.document.edit(self.tr("Set {}").format(column.label.lower()), edited)


def _reasons(form: QWidget, refusals: Sequence[Refusal]) -> list[str]:
    message = form.tr("{} is unchanged: {}. {}")
    return list(dict.fromkeys(message.format(r.label, r.cause, r.remedy) for r in refusals))
