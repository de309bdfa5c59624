"""The Results page as a planner works it, for tests and the manual's pictures."""

import time

from PySide6.QtWidgets import QApplication

from railmodal_gui.pages.results.panels import Panel

PATIENCE_S = 120


def until(condition):
    end = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < end, "it never came"
        QApplication.processEvents()
        time.sleep(0.001)


def settle(page):
    """Until the page shows the answer to what was last asked."""
    until(lambda: page.reading and not page.what_if.behind and page.tabs.is_filled)
    return page


def tab(page, title):
    tabs = page.tabs
    tabs.setCurrentIndex([tabs.tabText(place) for place in range(tabs.count())].index(title))
    settle(page)
    return tabs.currentWidget().findChild(Panel)


def slide(page, key, value):
    row = page.tabs.overview.levers.sliders[key]
    assert row.slider.isEnabled(), row.lever.obstacle
    row.slider.setValue(row.lever.stops.index(value))
    return settle(page)
