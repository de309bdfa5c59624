"""Take the pictures of the manual and the README in the real window."""

import os
import tempfile
import time
from collections.abc import Callable

from PIL import Image, ImageOps
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QTabBar, QWidget

import railmodal
import tutorials
from environment import ROOT
from railmodal._resources import resource_path
from railmodal_gui.dialogs.variants.commands import add_variant
from railmodal_gui.pages.results.page import ResultsPage
from railmodal_gui.shell.application import create_application
from railmodal_gui.shell.locations import HOME_VARIABLE
from railmodal_gui.shell.window import MainWindow
from railmodal_gui.theme import apply_theme

IMAGES = ROOT / "docs" / "images"
SIZE = (1366, 768)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ.update({HOME_VARIABLE: home, "QT_QPA_PLATFORM": "offscreen"})
        apply_theme(create_application(), False)
        QLocale.setDefault(QLocale("en_GB"))
        window = MainWindow()
        window.showNormal()
        window.resize(*SIZE)
        try:
            first_scenario(window)
            workshop(window)
        finally:
            window.workspace.shut_down()


def first_scenario(window: MainWindow) -> None:
    workspace, scenario = window.workspace, tutorials.first_scenario()
    workspace.document.open(railmodal.Project(scenario))
    go(window, "demand")
    save(window, "first-demand", height=360)
    run(window)
    go(window, "results", "Overview")
    save(window, "first-result")
    add_variant(workspace, "Road charge 0.02 €/t-km", tutorials.ROAD_CHARGE)
    add_variant(workspace, "Close Hamburg – Berlin", tutorials.first_closure(scenario))
    run(window)
    go(window, "compare", "Answer")
    wait(3)
    save(window, "first-compare", height=390)


def workshop(window: MainWindow) -> None:
    document = window.workspace.document
    document.open(railmodal.load(resource_path("examples", "pyrenees")))
    run(window)
    page = go(window, "results", "Overview")
    assert isinstance(page, ResultsPage)
    wait_until(lambda: page.tabs.is_filled and not page.likely.busy)
    save(window, "results")
    document.select([("tracks", (tutorials.WORKSHOP_TRACKS[0],))])
    page.tabs.overview.inspector.close_button.click()
    wait_until(lambda: page.what_if.plan)
    save(window, "what-if")
    page.present_button.click()
    presentation = QApplication.activeModalWidget()
    assert presentation is not None
    presentation.showNormal()
    presentation.resize(*SIZE)
    save(presentation, "workshop-present")


def go(window: MainWindow, name: str, tab: str = "") -> QWidget:
    page = window.show_page(name)
    if tab:
        tabs, index = next(
            (tabs, index)
            for tabs in page.findChildren(QTabBar)
            for index in range(tabs.count())
            if tabs.tabText(index).replace("&", "") == tab
        )
        tabs.setCurrentIndex(index)
    return page


def run(window: MainWindow) -> None:
    window.commands.run.trigger()
    wait_until(lambda: not window.workspace.runner.busy)


def wait_until(condition: Callable[[], object]) -> None:
    while not condition():
        wait(0.1)


def wait(seconds: float) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        QApplication.processEvents()
        time.sleep(0.02)


def save(widget: QWidget, name: str, height: int = SIZE[1]) -> None:
    wait(1.5)
    path = IMAGES / f"{name}.png"
    widget.grab().copy(0, 0, SIZE[0], height).save(str(path))
    framed = ImageOps.expand(Image.open(path).convert("RGB"), border=1, fill="#B8C2CC")
    # A palette of 256 colours makes the file a third of the size.
    picture = framed.quantize(method=Image.Quantize.MAXCOVERAGE, kmeans=3)
    picture.save(path, optimize=True)
    print(path)


if __name__ == "__main__":
    main()
