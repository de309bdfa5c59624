"""The pages of the side bar. Each is imported and built on its first visit."""

from importlib import import_module
from typing import NamedTuple

from PySide6.QtCore import QT_TRANSLATE_NOOP, QCoreApplication
from PySide6.QtWidgets import QStackedWidget

from ..workspace import Page, Workspace

START = "start"


class _Entry(NamedTuple):
    label: object
    page_class: str
    """In the module ``page`` of the folder that has the page's name."""
    tables: tuple[str, ...] = ()


PAGES = {
    "network": _Entry(QT_TRANSLATE_NOOP("pages", "Network"), "NetworkPage", ("nodes", "tracks")),
    "carriers": _Entry(
        QT_TRANSLATE_NOOP("pages", "Carriers"),
        "CarriersPage",
        ("carriers", "fleet", "wagons", "loads", "locomotives", "yard_costs", "lines", "routes"),
    ),
    "demand": _Entry(QT_TRANSLATE_NOOP("pages", "Demand"), "DemandPage", ("demand", "products")),
    "choice": _Entry(
        QT_TRANSLATE_NOOP("pages", "Choice model"), "ChoicePage", ("coefficients", "settings")
    ),
    "run": _Entry(QT_TRANSLATE_NOOP("pages", "Run"), "RunPage"),
    "results": _Entry(QT_TRANSLATE_NOOP("pages", "Results"), "ResultsPage"),
    "compare": _Entry(QT_TRANSLATE_NOOP("pages", "Compare"), "ComparePage"),
}


def page_label(name: str) -> str:
    return QCoreApplication.translate("pages", str(PAGES[name].label))


def page_holding(table: str) -> str | None:
    return next((name for name, entry in PAGES.items() if table in entry.tables), None)


class PageStack(QStackedWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._built: dict[str, Page] = {}

    def add(self, name: str, page: Page) -> None:
        self._built[name] = page
        self.addWidget(page)

    def page(self, name: str) -> Page:
        if name not in self._built:
            module = import_module(f"railmodal_gui.{name}.page")
            self.add(name, getattr(module, PAGES[name].page_class)(self._workspace))
        return self._built[name]
