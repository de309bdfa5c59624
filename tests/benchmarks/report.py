"""Seconds to lay out and write a report from results that are already there."""

import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from pypdf import PdfReader
from PySide6.QtGui import QGuiApplication

import cases
import railmodal
from railmodal._project import Variant
from railmodal._scenario import presets
from railmodal_gui.report.options import SECTIONS, ReportOptions

RUNS = 3


def solved_corridors():
    variants = (
        Variant(name="Free slots", changes=presets.free_slots()),
        Variant(name="Monopoly", changes=presets.monopoly()),
    )
    project = railmodal.Project(cases.scenario("corridors-cf"), variants)
    for name in project.names:
        result = railmodal.solve(project.scenario(name), railmodal.Options(time_limit=15))
        project = project.with_result(result, name)
    return project


def timed(project, names, options, path):
    """The first call also loads the report's modules, the font and the base map."""
    started = time.perf_counter()
    from railmodal_gui.report.writing import write_report

    write_report(project, names, path, options)
    return time.perf_counter() - started


def main():
    QGuiApplication(["benchmark", "-platform", "offscreen"])
    project, everything = solved_corridors(), ReportOptions(sections=frozenset(SECTIONS))
    reports = {
        "Corridors": (["Base"], ReportOptions()),
        "Corridors, every section": (["Base"], everything),
        "Three corridor scenarios compared": (project.names, ReportOptions()),
    }
    print(f"| Report | Pages | Size (kB) | First (s) | Median of {RUNS} more (s) |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "report.pdf")
        for title, (names, options) in reports.items():
            first, *later = (timed(project, names, options, path) for _ in range(RUNS + 1))
            size = f"{len(PdfReader(path).pages)} | {path.stat().st_size / 1000:.0f}"
            print(f"| {title} | {size} | {first:.2f} | {statistics.median(later):.2f} |")


if __name__ == "__main__":
    main()
