"""What is to be carried: the demand table with its totals, the products, and their growth."""

from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout

from railmodal._editing import demand_totals, route_counts, tonnes_by_product
from railmodal._scenario import unlisted_products, with_loads_for_new_products, with_products_listed

from ...formatting import number, percent, plain_label, tooltip
from ...theme import with_role
from ...widgets.tables.editor import TableEditor
from ...widgets.tables.fields import Derived
from ...widgets.tables.form import SettingsForm
from ...workspace import Page, Workspace
from .scaling import ScaleDialog

_MOST_NAMED = 30


class DemandPage(Page):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.editors = {
            "demand": self._demand_editor(),
            "products": self._products_editor(),
            "growth": self._growth_editor(),
        }
        self.year = SettingsForm(workspace, ("year",), helped=False)
        self.year.setMaximumWidth(230)
        self.editors["growth"].add_tool(self.year)
        self.scale_button = QPushButton(self.tr("Scale…"))
        self.scale_button.setToolTip(self.tr("Raise or lower the tonnes by a percentage"))
        self.import_button = QPushButton(self.tr("Import…"))
        self.import_button.setToolTip(self.tr("Read demand from a CSV file or a workbook"))
        self.products_button = with_role(QPushButton(), "primary")
        for button in (self.scale_button, self.import_button, self.products_button):
            self.editors["demand"].add_tool(button)
        self.tonnes, self.road_tkm, self.with_route, self.observed = (Figure() for _ in range(4))
        self.tabs = QTabWidget()
        self.tabs.addTab(self.editors["demand"], self.tr("Demand"))
        self.tabs.addTab(self.editors["products"], self.tr("Products"))
        self.tabs.addTab(self.editors["growth"], self.tr("Growth"))

        figures = QHBoxLayout()
        for figure in (self.tonnes, self.road_tkm, self.with_route, self.observed):
            figures.addWidget(figure, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 12, 16, 12)
        layout.addLayout(figures)
        layout.addWidget(self.tabs, 1)

        self.scale_button.clicked.connect(self._scale)
        self.import_button.clicked.connect(self._import)
        self.products_button.clicked.connect(self._list_products)
        self.editors["demand"].filter_box.textChanged.connect(self.invalidate)
        self.document.scenario_changed.connect(self.invalidate)

    def refresh(self) -> None:
        scenario, shown = self.document.scenario, self.editors["demand"].shown_rows()
        totals, filtered = demand_totals(scenario, shown), len(shown) < len(scenario.demand)
        self.tonnes.show_figure(
            number(totals.tonnes),
            self.tr("t/year in the filtered rows") if filtered else self.tr("t/year in all"),
        )
        self.road_tkm.show_figure(
            number(totals.road_tkm / 1e6, 1), self.tr("million t-km/year if all went by road")
        )
        self.with_route.show_figure(
            percent(totals.with_route_t / totals.tonnes) if totals.tonnes > 0 else "–",
            self.tr("of the tonnes have a rail route")
            if scenario.settings.services == "listed"
            else self.tr("of the tonnes have a terminal at both ends"),
        )
        self.observed.setVisible(totals.observed_share is not None)
        self.observed.show_figure(
            percent(totals.observed_share or 0), self.tr("by rail, where it was observed")
        )
        self.scale_button.setEnabled(bool(scenario.demand))
        self._offer_products(unlisted_products(scenario))

    def reveal(self, table: str, index: int, column: str) -> None:
        self.tabs.setCurrentWidget(self.editors[table])
        self.editors[table].reveal(index, column)

    def _demand_editor(self) -> TableEditor:
        routes = Derived(
            self.tr("Rail routes"),
            route_counts,
            help=self.tr("The routes on the Carriers page that offer to carry this row."),
            applies=lambda scenario: scenario.settings.services == "listed",
        )
        hint = self.tr(
            "No demand yet. A row says how many tonnes of a product go from one zone or terminal "
            "to another in a year, by rail and road together.\n\n"
            "Press Add, import a file, or paste rows from a spreadsheet."
        )
        return TableEditor(self.workspace, "demand", [routes], hint=hint)

    def _products_editor(self) -> TableEditor:
        tonnes = Derived(
            self.tr("Demand"), tonnes_by_product, "t/year", help=self.tr("Over all demand rows.")
        )
        hint = self.tr(
            "No products yet. A product is a kind of goods, such as grain or steel.\n\n"
            "Press Add, or paste rows from a spreadsheet."
        )
        return TableEditor(self.workspace, "products", [tonnes], hint=hint)

    def _growth_editor(self) -> TableEditor:
        hint = self.tr(
            "Demand stays as it is in every year.\n\nPress Add to say how it grows: a factor of "
            "1.2 for 2040 is 20% more than in the base year."
        )
        return TableEditor(self.workspace, "growth", hint=hint)

    def _offer_products(self, names: list[str]) -> None:
        one, many = self.tr("Add the new product"), self.tr("Add the {} new products")
        self.products_button.setText(one if len(names) == 1 else many.format(number(len(names))))
        lacking = self.tr("Not on the Products tab yet: {}").format("; ".join(names[:_MOST_NAMED]))
        self.products_button.setToolTip(tooltip(lacking))
        self.products_button.setVisible(bool(names))

    def _list_products(self) -> None:
        self.editors["demand"].view.setFocus()
        before = self.document.scenario
        listed = with_loads_for_new_products(before, with_products_listed(before))
        self.document.edit(self.tr("Add products"), listed)

    def _scale(self) -> None:
        editor = self.editors["demand"]
        dialog = ScaleDialog(self, self.document, editor.shown_rows(), editor.selected_rows())
        dialog.exec()
        dialog.deleteLater()

    def _import(self) -> None:
        from ...dialogs.importing.actions import import_tables

        import_tables(self, self.workspace, table="demand")


class Figure(QFrame):
    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.value = with_role(plain_label(), "figure")
        self.caption = with_role(plain_label(wrap=True), "muted")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 8, 14, 8)
        layout.setSpacing(0)
        layout.addWidget(self.value)
        layout.addWidget(self.caption)

    def show_figure(self, value: str, caption: str) -> None:
        self.value.setText(value)
        self.caption.setText(caption)
