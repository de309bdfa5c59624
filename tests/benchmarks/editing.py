"""How soon an edit in a table shows.

Usage: editing.py [CASE]...  The window is drawn off screen unless QT_QPA_PLATFORM says otherwise.
Each figure is the median of five, in milliseconds, from the key or click until the window has
been repainted. The problem list follows after a pause in typing and is not counted.
"""

import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import pytest
from PySide6.QtWidgets import QApplication

import cases
from railmodal import Project
from railmodal._project import BASE, Variant
from railmodal._scenario import presets, validate_as_listed
from railmodal_gui.shell.application import create_application
from railmodal_gui.shell.locations import HOME_VARIABLE
from railmodal_gui.shell.window import MainWindow
from railmodal_gui.widgets.tables.editor import TableEditor
from table_driving import activate, click_header, paste, press, type_text

CASES = ("corridors-cf", "ten-markets", "etis-iberia-france")
# Processor time leaves out what other programs take of a busy machine.
CLOCK = time.process_time if os.environ.get("PROCESSOR_TIME") else time.perf_counter


def at_cell(window, table, column, row):
    window.workspace.document.reveal_requested.emit(table, row, column)
    editors = window.findChildren(TableEditor)
    editor = next(editor for editor in editors if editor.table == table and editor.isVisible())
    editor.reveal(row, column)
    return editor


def typing(table, column, text="{}"):
    def prepare(window, turn):
        at_cell(window, table, column, turn)
        type_text(text.format(turn + 101))
        return lambda: type_text("\n")

    return prepare


def doing(table, column, action):
    def prepare(window, turn):
        editor = at_cell(window, table, column, turn)
        return lambda: action(editor, turn)

    return prepare


def undoing(window, turn):
    typing("demand", "tonnes", "7{}")(window, turn)()
    return window.workspace.document.undo_stack.undo


STEPS = {
    "Type tonnes": typing("demand", "tonnes"),
    "Type a coefficient": typing("coefficients", "value", "0.{}"),
    "Type a track's length": typing("tracks", "length_km"),
    "Type a route's price": typing("routes", "price"),
    "Rename a node": typing("nodes", "id", "Node{}"),
    "Rename a product": typing("products", "id", "goods{}"),
    "Add a demand row": doing("demand", "tonnes", lambda *_: press("Ins")),
    "Undo": undoing,
    "Paste 100 × 3 cells": doing("demand", "tonnes", lambda _, n: paste(f"{n}\t2\t3,5\n" * 100)),
    "Select all demand": doing("demand", "tonnes", lambda *_: press("Ctrl+A")),
    "Sort demand": doing(
        "demand", "tonnes", lambda e, n: click_header(e.view.horizontalHeader(), n)
    ),
    "Filter demand": doing("demand", "tonnes", lambda e, n: e.filter_box.setText(str(n))),
}


def milliseconds(window, prepare):
    document, times = window.workspace.document, []
    for turn in range(5):
        act = prepare(window, turn % len(window.workspace.document.scenario.products))
        document.take_findings(document.scenario, validate_as_listed(document.scenario))
        QApplication.processEvents()
        start = CLOCK()
        act()
        window.repaint()
        times.append(CLOCK() - start)
    return 1000 * median(times)


def main():
    create_application()
    window = MainWindow()
    window.resize(1366, 730)
    window.show()
    activate(window)
    columns = {}
    for name in sys.argv[1:] or CASES:
        try:
            scenario = cases.scenario(name)
        except pytest.skip.Exception:
            continue
        variant = Variant(name="Growth", changes=presets.scale_demand(scenario, 1.1))
        for heading, chosen in ((name, BASE), (f"{name}, a variant", variant.id)):
            window.workspace.document.open(Project(scenario, (variant,)))
            window.workspace.document.choose_scenario(chosen)
            columns[heading] = [milliseconds(window, prepare) for prepare in STEPS.values()]
    print(f"| Edit (ms) | {' | '.join(columns)} |\n{'|---' * (len(columns) + 1)}|")
    for step, *times in zip(STEPS, *columns.values(), strict=True):
        print(f"| {step} | {' | '.join(f'{t:.0f}' for t in times)} |")
    window.workspace.shut_down()
    window.files.recovery.drop()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ[HOME_VARIABLE]:
        main()
