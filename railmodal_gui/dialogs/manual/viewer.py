"""The manual's window: contents and search on the left, the page on the right."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QMainWindow,
    QSplitter,
    QVBoxLayout,
    QWidget,
)
from shiboken6 import isValid

from ...formatting import tooltip
from .browser import ManualBrowser
from .pages import contents, excerpt, manual_folder, read_pages, search

_TARGET = Qt.ItemDataRole.UserRole


def show_manual(parent: QWidget, page: str = "index") -> "ManualWindow":
    """Open a page, given as ``name`` or ``name#heading``, in the owner's one manual window."""
    owner = parent.window()
    if (window := owner.property("manual")) is None:
        # As a child it would stay on top, and cover what the tutorial asks the reader to click.
        window = ManualWindow(manual_folder())
        window.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        # On quitting, Qt may delete the manual first.
        owner.destroyed.connect(lambda: window.deleteLater() if isValid(window) else None)
        owner.setProperty("manual", window)
    assert isinstance(window, ManualWindow)
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    window.show()
    window.open_page(page)
    window.raise_()
    window.activateWindow()
    return window


class ManualWindow(QMainWindow):
    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._pages = read_pages(folder)
        self.setWindowTitle(self.tr("RailModal manual"))
        self.resize(1120, 680)

        self.query = QLineEdit(placeholderText=self.tr("Search the manual"))
        self.query.setAccessibleName(self.query.placeholderText())
        self.query.setClearButtonEnabled(True)
        self.entries = QListWidget()
        self.entries.setAccessibleName(self.tr("Contents"))
        self.entries.setWordWrap(True)
        self.entries.setSpacing(2)
        self.entries.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.entries.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.browser = ManualBrowser(folder)
        self._lay_out()
        self._add_actions()

        self.query.textChanged.connect(self._list_entries)
        self.query.returnPressed.connect(self._open_best_match)
        self.entries.currentItemChanged.connect(self._open_entry)
        self.browser.sourceChanged.connect(self._mark_current_page)
        self.browser.address_copied.connect(self._say_copied)
        self._list_entries()
        self.browser.setFocus()

    def open_page(self, target: str) -> None:
        name, _, heading = target.partition("#")
        self.browser.open_page(name if name in self._pages else "index", heading)
        self.browser.highlight(self.query.text().split())

    def _lay_out(self) -> None:
        side = QWidget()
        column = QVBoxLayout(side)
        column.addWidget(self.query)
        column.addWidget(self.entries)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(side)
        splitter.addWidget(self.browser)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([270, 850])
        self.setCentralWidget(splitter)

    def _add_actions(self) -> None:
        bar = self.addToolBar(self.tr("Manual"))
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        browser, keys = self.browser, QKeySequence.StandardKey
        for text, key, slot, available in (
            (self.tr("Back"), keys.Back, browser.backward, browser.backwardAvailable),
            (self.tr("Forward"), keys.Forward, browser.forward, browser.forwardAvailable),
            (self.tr("Larger text"), keys.ZoomIn, lambda: browser.zoomIn(), None),
            (self.tr("Smaller text"), keys.ZoomOut, lambda: browser.zoomOut(), None),
        ):
            action = QAction(text, self)
            action.setShortcut(key)
            action.triggered.connect(slot)
            if available is not None:
                action.setEnabled(False)
                available.connect(action.setEnabled)
            bar.addAction(action)
        QShortcut(keys.Find, self, self.query.setFocus)
        QShortcut(keys.Close, self, self.close)
        QShortcut(keys.Cancel, self, self.close)

    def _list_entries(self) -> None:
        self.entries.blockSignals(True)
        self.entries.clear()
        if query := self.query.text().strip():
            for section in search(self._pages, query):
                title = self._pages[section.page].title
                place = title if title == section.heading else f"{title} › {section.heading}"
                item = self._add_entry(place, f"{section.page}#{section.anchor}")
                item.setToolTip(tooltip(excerpt(section, query)))
            if not self.entries.count():
                self._add_caption(self.tr("Nothing found. Try fewer words."))
        else:
            self._add_entry(self._pages["index"].title, "index")
            for heading, pages in contents(self._pages).items():
                self._add_caption(heading)
                for page in pages:
                    self._add_entry(page.title, page.name)
        self.entries.blockSignals(False)
        self._mark_current_page()
        self.browser.highlight(query.split())

    def _add_entry(self, text: str, target: str) -> QListWidgetItem:
        item = QListWidgetItem(text, self.entries)
        item.setData(_TARGET, target)
        return item

    def _add_caption(self, text: str) -> None:
        item = QListWidgetItem(text, self.entries)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        font = self.entries.font()
        font.setBold(True)
        item.setFont(font)
        item.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
        item.setSizeHint(QSize(0, 2 * self.fontMetrics().height()))

    def _open_entry(self, item: QListWidgetItem | None) -> None:
        if item is not None and item.data(_TARGET):
            self.open_page(item.data(_TARGET))

    def _open_best_match(self) -> None:
        self.entries.setCurrentRow(0)
        self.entries.setFocus()

    def _mark_current_page(self) -> None:
        self.entries.blockSignals(True)
        for row in range(self.entries.count()):
            if self.entries.item(row).data(_TARGET) == self.browser.page:
                self.entries.setCurrentRow(row)
        self.entries.blockSignals(False)

    def _say_copied(self, address: str) -> None:
        message = self.tr("This link leaves the manual. Its address has been copied: {0}")
        self.statusBar().showMessage(message.format(address), 10_000)
