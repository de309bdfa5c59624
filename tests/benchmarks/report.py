"""Seconds from runs that are already there to a saved report, and to a filled Compare page.

Usage: report.py [CASE]...  Where a real case is absent, the invented one of national.py stands in.
Each row has a process of its own, so that no preview, appraisal or range is there beforehand.
"Held" is the longest that the window's thread worked at a stretch.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtWidgets import QApplication, QWidget

import cases
import railmodal
from national import national_scenario
from railmodal._analysis.figures.analysis import Analysis
from railmodal._project import Variant
from railmodal._scenario import presets
from railmodal_gui.shell.locations import HOME_VARIABLE, keep_settings_in_data_folder
from railmodal_gui.workspace import Workspace

CASES = ("pyrenees", "corridors-cf", "etis-germany")
ROWS = {
    "base": "The base",
    "closure": "A closure against the base",
    "measure": "A measure, appraised from nothing",
    "compare": "Compare page, 20 scenarios",
}


def prepared(name):
    if name.startswith("etis-") and not (cases.SHARED / "scenarios" / name).exists():
        base = national_scenario()
    else:
        base = cases.scenario(name)
    base = base.with_settings(year=base.settings.year or 2026)
    result = railmodal.solve(base)
    analysis = Analysis(result)
    traffic, use = analysis.traffic(), analysis.utilisation
    busiest = sorted(traffic, key=lambda track: -traffic[track].tonnes)
    closures = [Variant(name=f"Close {key}", changes=presets.close_track(key)) for key in busiest]
    wider = presets.set_track_capacity(max(use, key=use.get), 1e6)
    variants = (
        replace(closures[0], name="closure"),
        Variant(name="measure", changes=wider, investment=railmodal.Investment(cost=5e7)),
        *closures[1:18],
    )
    project = railmodal.Project(base, variants).with_result(result)
    for key in ("closure", "measure"):
        project = project.with_result(railmodal.solve(project.scenario(key)), key)
    return project


def held_until(condition):
    longest = 0.0
    while True:
        started = time.thread_time()
        QApplication.processEvents()
        longest = max(longest, time.thread_time() - started)
        if condition():
            return longest
        time.sleep(0.005)


def report(workspace, row):
    from railmodal._project import id_of
    from railmodal_gui.dialogs.report.dialog import ReportDialog
    from railmodal_gui.report.writing import file_bytes

    parent, ids = QWidget(), dict.fromkeys(["Base", id_of(workspace.document.project, row)])
    dialog = ReportDialog(parent, workspace, list(ids))
    dialog.show()
    held = held_until(dialog.pdf_button.isEnabled)
    pages = dialog.preview.report
    size = len(file_bytes(pages, Path("report.pdf")))
    yield held, f"{len(pages.pages)} pages, {size / 1000:.0f} kB"
    started = time.perf_counter()
    file_bytes(pages, Path("report.docx"))
    yield f"; Word {time.perf_counter() - started:.1f} s more"


def compare(workspace, _):
    from railmodal_gui.pages.compare.page import ComparePage

    page, started = ComparePage(workspace), time.thread_time()
    page.resize(1190, 610)
    page.show()
    held = max(time.thread_time() - started, held_until(lambda: not page.working_out.busy))
    for tab in range(page.tabs.count()):
        started = time.thread_time()
        page.tabs.setCurrentIndex(tab)
        QApplication.processEvents()
        held = max(held, time.thread_time() - started)
    yield held, f"{len(page.comparison.runs)} answers"
    yield ""


def measure(path, row):
    os.environ[HOME_VARIABLE] = str(Path(path).parent)
    application = QApplication(["benchmark"])
    keep_settings_in_data_folder()
    workspace = Workspace(application)
    workspace.document.open(railmodal.load(path))
    held_until(lambda: workspace.document.has_been_checked)
    wall, processor = time.perf_counter(), time.process_time()
    steps = (compare if row == "compare" else report)(workspace, row)
    held, outcome = next(steps)
    seconds = f"{time.perf_counter() - wall:.1f} | {time.process_time() - processor:.1f}"
    print(f"{seconds} | {1000 * held:.0f} | {outcome}{next(steps)} |")
    workspace.shut_down()


def main():
    print("| Case | What | Seconds | Processor | Held (ms) | Outcome |\n|---|---|---|---|---|---|")
    for name in sys.argv[1:] or CASES:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "study.railmodal")
            railmodal.save(prepared(name), path)
            for row, title in ROWS.items():
                print(f"| {name} | {title} | ", end="", flush=True)
                subprocess.run([sys.executable, __file__, "--measure", path, row], check=True)


if __name__ == "__main__":
    measure(*sys.argv[2:]) if sys.argv[1:2] == ["--measure"] else main()
