"""Opening, editing and saving in the window, at the size of a country.

Usage: national_editing.py [--processor] [CASE]...  Where a real case is absent, the invented one of
national.py stands in. The window is 1366×768, off screen unless QT_QPA_PLATFORM says otherwise.

- Open: in a new window, until it is painted. The project holds a solved base and ten variants.
- Save: those eleven results, for the first time. Solving them first takes a few minutes.
- An edit: the median of 9, until the window is painted, with the results in the project. The edits
  are half a second apart, so that the check for problems and the recovery copy are at work too.

With --processor the times are those of the process and, for edits, of the window's thread.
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

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import cases
import railmodal
from railmodal._project import Variant
from railmodal._scenario.presets import close_track, scale_demand, scale_road_prices
from railmodal_gui.shell.application import create_application
from railmodal_gui.shell.locations import HOME_VARIABLE
from railmodal_gui.shell.window import MainWindow

CASES = ("etis-germany", "etis-germany-zones")
REPEATS, PAUSE_MS = 9, 500
PROCESSOR = "--processor" in sys.argv
WHOLE, OWN = (time.process_time, time.thread_time) if PROCESSOR else (time.perf_counter,) * 2


def seconds(action, *arguments, clock=WHOLE):
    started = clock()
    action(*arguments)
    # The first round lays out, the second paints.
    QApplication.processEvents()
    QApplication.processEvents()
    return clock() - started


def pause():
    loop = QEventLoop()
    QTimer.singleShot(PAUSE_MS, loop.quit)
    loop.exec()


def report(what, figure, target):
    print(f"| {what} | {figure} | {target} |", flush=True)


def new_window():
    create_application()
    window = MainWindow()
    window.resize(1366, 768)
    seconds(window.show)
    return window


def close(window):
    window.workspace.shut_down()
    window.files.recovery.drop()


def solved_project(base):
    changes = [close_track(track.id) for track in base.tracks[:6]]
    changes += [scale_demand(base, factor) for factor in (0.9, 1.2)]
    changes += [scale_road_prices(factor) for factor in (1.1, 1.2)]
    variants = (Variant(name=f"Variant {n}", changes=own) for n, own in enumerate(changes, 1))
    project = railmodal.Project(base, tuple(variants))
    for name in project.names:
        result = railmodal.solve(project.scenario(name), railmodal.Options(gap=0.01))
        project = project.with_result(result, name)
    return project


def open_solve_and_save(folder, path):
    window = new_window()
    report("Open the folder of tables", f"{seconds(window.open_path, folder):.2f} s", "3 s")
    document = window.workspace.document
    document.open(solved_project(document.scenario), path)
    report("Save ten solved variants", f"{seconds(window.files.save):.2f} s", "5 s")
    report("Size of the file", f"{path.stat().st_size / 1e6:.1f} MB", "")
    close(window)


def edits(window):
    """By name, functions that go to the place of an edit and return what makes it."""
    from pointing import at_node, drag

    document = window.workspace.document

    def type_into(field, text):
        field.selectAll()
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Return)

    def track():
        form = window.show_page("network").form
        document.select([("tracks", (document.scenario.tracks[-1].id,))])
        return lambda turn: type_into(form.input("length_km"), str(50 + turn))

    def node():
        view = window.show_page("network").editor.view
        terminal = next(node.id for node in document.scenario.nodes if node.kind == "terminal")
        view.show_items([("nodes", (terminal,))])
        return lambda turn: drag(
            view, start := at_node(view, terminal), start + QPoint(12 * (-1) ** turn, 0)
        )

    def setting():
        settings = window.show_page("choice").settings
        document.reveal_requested.emit("settings", -1, "carbon_price")
        return lambda turn: type_into(settings.input("carbon_price"), str(50 + turn))

    def in_table(table, column, editor_of):
        def prepare():
            document.reveal_requested.emit(table, 0, column)
            editor = editor_of(window.pages.page(window.pages.current_name))
            return lambda turn: editor.model.setData(editor.cell(0, column), str(20 + turn))

        return prepare

    return {
        "a track": track,
        "a node's place": node,
        "a demand row": in_table("demand", "road_km", lambda page: page.editors["demand"]),
        "a carrier": in_table("carriers", "tariff_per_t", lambda page: page.tables["carriers"]),
        "a coefficient": in_table("coefficients", "value", lambda page: page.editor),
        "a setting": setting,
    }


def open_and_edit(path):
    window = new_window()
    report("Open that project", f"{seconds(window.open_path, path):.2f} s", "3 s")
    document = window.workspace.document
    variants = document.project.variants
    for where, scenario_id in (
        ("the base", "Base"),
        ("a closure", variants[0].id),
        ("a variant with all demand scaled", variants[7].id),
    ):
        document.choose_scenario(scenario_id)
        for what, prepare in edits(window).items():
            edit, steps, times = prepare(), document.undo_stack.count(), []
            for turn in range(REPEATS):
                pause()
                times.append(seconds(edit, turn + 10 * len(where), clock=OWN))
            assert document.undo_stack.count() == steps + REPEATS, what
            report(f"Edit {what} in {where}", f"{1000 * median(times):.0f} ms", "200 ms")
    close(window)


def folder_of(name, scratch):
    if (cases.SHARED / "scenarios" / name).exists() or not name.startswith("etis"):
        return cases.folder(name)
    import national

    print(f"{name} is absent, so an invented case of its size stands in.")
    railmodal.save(railmodal.Project(national.national_scenario()), scratch / "national")
    return scratch / "national"


def main(names):
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            folder, path = folder_of(name, Path(scratch)), Path(scratch) / "study.railmodal"
            print(f"\n| {name} | Time | Target |\n|---|--:|--:|", flush=True)
            # Each opening has a process of its own, so that no import is missing from its time.
            for step in (["--save", folder, path], ["--edit", path]):
                command = [sys.executable, __file__, *step, *["--processor"] * PROCESSOR]
                subprocess.run(command, env={**os.environ, HOME_VARIABLE: scratch}, check=True)


if __name__ == "__main__":
    words = [word for word in sys.argv[1:] if word != "--processor"]
    if words[:1] == ["--save"]:
        open_solve_and_save(Path(words[1]), Path(words[2]))
    elif words[:1] == ["--edit"]:
        open_and_edit(Path(words[1]))
    else:
        main(words or CASES)
