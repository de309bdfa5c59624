"""The main window."""

from pathlib import Path

from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QWidget

import railmodal

from ..workspace import Page, Workspace
from .pages import START, PageStack
from .side_bar import SideBar


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.workspace = Workspace(self)
        self.side_bar = SideBar()
        self.pages = PageStack(self.workspace)
        self.pages.add(START, Page(self.workspace))
        centre = QWidget()
        layout = QHBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.side_bar)
        layout.addWidget(self.pages, 1)
        self.setCentralWidget(centre)
        self.side_bar.chosen.connect(self.show_page)
        self.workspace.page_requested.connect(self.show_page)
        self.resize(1366, 700)

    def open_path(self, path: Path) -> bool:
        self.workspace.document.open(railmodal.load(path))
        return True

    def show_page(self, name: str) -> Page:
        page = self.pages.page(name)
        self.pages.setCurrentWidget(page)
        self.side_bar.mark(name)
        return page

    def closeEvent(self, event: QCloseEvent) -> None:
        self.workspace.runner.shut_down()
