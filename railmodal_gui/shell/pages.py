"""The pages of the side bar. Each is imported and built on its first visit."""

from importlib import import_module
from typing import NamedTuple

from PySide6.QtCore import QT_TRANSLATE_NOOP, QCoreApplication, QEvent, Qt
from PySide6.QtWidgets import QScrollArea, QStackedWidget

from ..workspace import Page, Workspace

START = "start"


class _Entry(NamedTuple):
    label: object
    page_class: str
    """In the module ``page`` of the folder that has the page's name."""
    tables: tuple[str, ...] = ()


PAGES = {
    "network": _Entry(
        QT_TRANSLATE_NOOP("pages", "Network"), "NetworkPage", ("nodes", "tracks", "zones", "access")
    ),
    "carriers": _Entry(
        QT_TRANSLATE_NOOP("pages", "Carriers"),
        "CarriersPage",
        ("carriers", "fleet", "wagons", "loads", "locomotives", "yard_costs", "lines", "routes"),
    ),
    "demand": _Entry(
        QT_TRANSLATE_NOOP("pages", "Demand"),
        "DemandPage",
        ("demand", "products", "growth"),
    ),
    "choice": _Entry(
        QT_TRANSLATE_NOOP("pages", "Choice model"),
        "ChoicePage",
        ("coefficients", "settings", "carbon_values"),
    ),
    "run": _Entry(QT_TRANSLATE_NOOP("pages", "Run"), "RunPage"),
    "results": _Entry(QT_TRANSLATE_NOOP("pages", "Results"), "ResultsPage"),
    "compare": _Entry(QT_TRANSLATE_NOOP("pages", "Compare"), "ComparePage"),
    "invest": _Entry(QT_TRANSLATE_NOOP("pages", "Invest"), "InvestPage"),
}


def page_label(name: str) -> str:
    return QCoreApplication.translate("pages", str(PAGES[name].label))


def page_holding(table: str) -> str | None:
    return next((name for name, entry in PAGES.items() if table in entry.tables), None)


class PageStack(QStackedWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._frames: dict[str, _PageFrame] = {}
        self.current_name = START

    def add(self, name: str, page: Page) -> None:
        self._frames[name] = _PageFrame(page)
        self.addWidget(self._frames[name])

    def page(self, name: str) -> Page:
        if name not in self._frames:
            module = import_module(f"railmodal_gui.pages.{name}.page")
            self.add(name, getattr(module, PAGES[name].page_class)(self._workspace))
        return self._frames[name].page

    def turn_to(self, name: str) -> Page:
        page = self.page(name)
        self.current_name = name
        self.setCurrentWidget(self._frames[name])
        return page


class _PageFrame(QScrollArea):
    """Scrolls a page only when it cannot shrink further, so that the window fits any screen.

    ``setWidgetResizable`` would scroll as soon as a page with wrapped text prefers more room.
    """

    def __init__(self, page: Page) -> None:
        super().__init__()
        self.page = page
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(page)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self.page.resize(self.viewport().size().expandedTo(self.page.minimumSizeHint()))
        return super().viewportEvent(event)
