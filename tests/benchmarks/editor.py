"""How quickly the editor opens a large scenario, takes an edit, pans and zooms.

Usage: editor.py [CASE]...  The window is 1366×768, off screen unless QT_QPA_PLATFORM says
otherwise. Each case has a process of its own, and every time lasts until the window is painted.

- Open: a project file, in a window that has only shown its start page.
- An edit: the median of 9. The problem list follows once the planner pauses; its time is "Check".
- Pan and zoom: 90 mouse events at most 60 a second, each painted. A map that takes over 25 ms to
  draw is redrawn only now and then, and shifted in between; "Redraw" is one full drawing.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import cases
import railmodal
from railmodal_gui.shell.application import create_application
from railmodal_gui.shell.locations import HOME_VARIABLE
from railmodal_gui.shell.window import MainWindow

CASES = ("ten-markets", "etis-iberia-france")
REPEATS, FRAMES = 9, 90
HEADINGS = (
    "Open (s)",
    "Edit a track (ms)",
    "Drag a node (ms)",
    "Edit a line (ms)",
    "Check (ms)",
    "Pan (frames/s)",
    "Zoom (frames/s)",
    "Redraw (ms)",
)


def seconds(action, *arguments):
    started = time.perf_counter()
    action(*arguments)
    # The first round lays out, the second paints.
    QApplication.processEvents()
    QApplication.processEvents()
    return time.perf_counter() - started


def median_ms(action):
    return 1000 * median(seconds(action, turn) for turn in range(REPEATS))


def frames_a_second(action, arguments):
    started = time.perf_counter()
    for argument in arguments:
        time.sleep(max(0, 1 / 60 - seconds(action, argument)))
    return FRAMES / (time.perf_counter() - started)


def typing_ms(form, column):
    def enter(turn):
        field = form.input(column)
        field.selectAll()
        QTest.keyClicks(field, str(500 + turn))
        QTest.keyClick(field, Qt.Key.Key_Return)

    steps = form.document.undo_stack.count()
    taken = median_ms(enter)
    assert form.document.undo_stack.count() == steps + REPEATS
    return taken


def measure(path):
    create_application()
    window = MainWindow()
    window.resize(1366, 768)
    seconds(window.show)
    opening = seconds(window.open_path, path)
    # Only now, or NumPy's import would be missing from the time to open.
    from pointing import LEFT, at_node, drag, wheel

    document, page = window.workspace.document, window.show_page("network")
    view, scenario = page.editor.view, document.scenario
    seconds(document.select, [("tracks", (scenario.tracks[0].id,))])
    track = typing_ms(page.form, "length_km")

    def drag_a_terminal(turn):
        start = at_node(view, scenario.demand[0].origin)
        drag(view, start, start + QPoint(12 * (-1) ** turn, 0))

    node = median_ms(drag_a_terminal)
    assert document.undo_stack.count() == 2 * REPEATS
    check = median_ms(lambda _: railmodal.validate(document.scenario))
    redraw = median_ms(lambda _: view.fit())

    corner, middle, before = QPoint(300, 8), view.rect().center(), view.framing
    QTest.mousePress(view, LEFT, pos=corner)
    steps = (corner + QPoint(2 * frame, frame) for frame in range(5, FRAMES + 5))
    pan = frames_a_second(lambda step: QTest.mouseMove(view, step), steps)
    QTest.mouseRelease(view, LEFT, pos=corner)
    assert view.framing != before
    notches = ((-1) ** (frame // 9) for frame in range(FRAMES))
    zoom = frames_a_second(lambda notch: wheel(view, middle, notch), notches)

    window.show_page("carriers").show_table("lines")
    lines = window.pages.page("carriers").lines
    seconds(document.select, [("lines", (scenario.lines[0].id,))])
    line = typing_ms(lines.form, "slots")
    whole = " | ".join(f"{figure:.0f}" for figure in (track, node, line, check, pan, zoom, redraw))
    print(f"| {path.stem} | {opening:.2f} | {whole} |")
    window.workspace.shut_down()
    window.files.recovery.drop()


def main(names):
    print(f"| Case | {' | '.join(HEADINGS)} |")
    print("|---" * (len(HEADINGS) + 1) + "|")
    print("| Target | ≤ 2 | ≤ 100 | ≤ 100 | ≤ 100 | | ≥ 30 | ≥ 30 | |", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            if name.startswith("etis") and not (cases.SHARED / "scenarios" / name).exists():
                continue
            path = Path(folder) / f"{name}.railmodal"
            railmodal.save(railmodal.Project(cases.scenario(name)), path)
            environment = {**os.environ, HOME_VARIABLE: folder}
            subprocess.run([sys.executable, __file__, "--file", path], env=environment, check=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--file"]:
        measure(Path(sys.argv[2]))
    else:
        main(sys.argv[1:] or CASES)
