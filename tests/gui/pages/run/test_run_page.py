import gc
import tempfile
import threading
from dataclasses import replace

import psutil
import pytest
from PySide6.QtCore import Qt

import cases
import railmodal
from railmodal import Options, Progress, Project, SolverError
from railmodal_gui.pages.run import bounds_plot
from railmodal_gui.shell.garbage import GarbageCollector

PATIENCE_MS = 90_000


def open_run_page(window, name):
    window.workspace.document.open(Project(cases.scenario(name)))
    return window.show_page("run")


def wait_for_end(qtbot, window):
    qtbot.waitUntil(lambda: not window.workspace.runner.busy, timeout=PATIENCE_MS)


def start_endless_run(qtbot, window):
    page, runner = open_run_page(window, "corridors-cd"), window.workspace.runner
    window.workspace.document.set_options(Options(gap=0, time_limit=600))
    window.commands.run.trigger()
    qtbot.waitUntil(lambda: any(at.rail_t for at in runner.history), timeout=PATIENCE_MS)
    return page


def pixels_of(view, colour):
    image = view.grab().toImage()
    row_by_row = memoryview(image.constBits()).cast("I")
    return sum(pixel == colour.rgb() for pixel in row_by_row)


def scripted(monkeypatch, *reports):
    """A solver that reports these, and ends when it is stopped."""
    result = cases.solved("two-terminals")

    def solve(scenario, options, on_progress, should_stop):
        for report in reports:
            on_progress(report)
        while not should_stop():
            threading.Event().wait(0.005)
        return replace(result, status="stopped", notices=reports[-1].notices)

    monkeypatch.setattr(railmodal, "solve", solve)


def report(seconds, upper, lower, **more):
    values = {"all_road": 1000, "rail_t": 25_000, "activity": "Rounding"} | more
    return Progress(seconds=seconds, upper=upper, lower=lower, **values)


def test_open_run_save_and_reopen_without_solving(window, qtbot, modals, tmp_path, monkeypatch):
    window.open_path(cases.folder("two-terminals"))
    qtbot.waitUntil(window.isActiveWindow)
    qtbot.keyClick(window, Qt.Key_F5)
    wait_for_end(qtbot, window)
    assert window.pages.current_name == "results"
    page = window.show_page("run")
    assert (page.title.text(), page.figures.tonnes.text()) == ("Finished", "26,894\xa0t")
    assert page.figures.share.text() == "26.9%"
    assert window.isWindowModified()
    modals.choose_file(tmp_path / "solved")
    window.commands.save.trigger()
    window.close_project()
    assert window.show_page("run").title.text() == "Nothing to run yet"

    monkeypatch.delattr(railmodal, "solve")
    window.open_path(tmp_path / "solved.railmodal")
    assert window.pages.current_name == "results"
    window.show_page("run")
    result = window.workspace.document.result
    assert page.figures.tonnes.text() == "26,894\xa0t"
    assert page.plot.upper_curve.getData()[0][-1] == result.seconds
    qtbot.mouseClick(page.results_button, Qt.LeftButton)
    assert window.pages.current_name == "results"


def test_the_page_sets_what_is_solved(window, qtbot):
    page = open_run_page(window, "two-terminals")
    page.settings.input("robustness_rail").selectAll()
    qtbot.keyClicks(page.settings.input("robustness_rail"), "1")
    qtbot.keyClick(page.settings.input("robustness_rail"), Qt.Key_Return)
    page.options.accuracy.setCurrentText("Within 0.001%")
    page.options.time_limit.setValue(30)
    assert not page.options.engine.isVisible()
    qtbot.mouseClick(page.options.advanced, Qt.LeftButton)
    qtbot.keyClick(page.options.engine, Qt.Key_Down)
    qtbot.mouseClick(page.run_button, Qt.LeftButton)
    wait_for_end(qtbot, window)
    result = window.workspace.document.result
    assert result.options == Options(gap=1e-5, time_limit=30, engine="highs")
    assert result.rail_t == pytest.approx(21416.50)


def test_a_run_can_have_options_of_its_own(workspace, qtbot):
    workspace.document.open(Project(cases.scenario("two-terminals")))
    with qtbot.waitSignal(workspace.runner.solved, timeout=PATIENCE_MS):
        workspace.runner.solve(["Base"], Options(gap=0.05))
    assert (workspace.document.result.options.gap, workspace.document.options.gap) == (0.05, 0.002)


def test_stop_keeps_the_best_plan_of_the_snapshot(window, qtbot):
    page, document = start_endless_run(qtbot, window), window.workspace.document
    best = window.workspace.runner.history[-1].upper
    document.edit("Mark-up", document.scenario.with_settings(cost_markup=9))
    qtbot.mouseClick(page.stop_button, Qt.LeftButton)
    wait_for_end(qtbot, window)
    assert document.result.status == "stopped"
    assert document.result.objective <= best < document.result.all_road
    assert document.result.scenario == cases.scenario("corridors-cd")
    assert page.notices.text().startswith("Out of date")


def test_a_run_cut_short_does_not_replace_a_more_accurate_result(window, qtbot, monkeypatch):
    page, good = open_run_page(window, "two-terminals"), cases.solved("two-terminals")
    window.workspace.document.store_result("Base", good)
    rough = replace(good, status="stopped", objective=good.all_road)
    monkeypatch.setattr(railmodal, "solve", lambda *_, **__: rough)
    window.commands.run.trigger()
    wait_for_end(qtbot, window)
    assert window.workspace.document.result is good
    assert page.results_button.isVisible()
    assert "more accurate result stays" in window.statusBar().currentMessage()


def test_closing_during_a_run_leaves_nothing(window, qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    process = psutil.Process()
    children = set(process.children(recursive=True))
    start_endless_run(qtbot, window)
    qtbot.waitUntil(lambda: set(process.children(recursive=True)) > children, timeout=PATIENCE_MS)
    assert window.close()
    assert not window.workspace.runner.busy
    assert set(process.children(recursive=True)) <= children
    assert list(tmp_path.iterdir()) == []


def test_a_run_never_lands_in_the_next_project(window, qtbot, monkeypatch):
    scripted(monkeypatch, report(1, 900, 0))
    open_run_page(window, "two-terminals")
    window.commands.run.trigger()
    window.open_path(cases.folder("yard-limit"))
    qtbot.wait(30)
    assert window.workspace.document.project.results == {}


@pytest.mark.parametrize("error", [SolverError("no engine would start"), MemoryError("no room")])
def test_a_failure_is_a_message_and_the_project_is_intact(
    window, qtbot, modals, monkeypatch, error
):
    def fail(*arguments, **named):
        raise error

    project = Project(cases.scenario("two-terminals")).with_result(cases.solved("two-terminals"))
    window.workspace.document.open(project)
    monkeypatch.setattr(railmodal, "solve", fail)
    modals.click()
    window.commands.run.trigger()
    qtbot.waitUntil(lambda: bool(modals.texts))
    assert str(error) in modals.texts[0]
    assert window.workspace.document.project is project
    assert window.commands.run.isEnabled()


def test_curves_and_notices_show_while_it_runs(window, qtbot, monkeypatch):
    fallback = ("CBC could not start, so HiGHS took over.",)
    scripted(
        monkeypatch,
        report(0, 1000, float("-inf")),
        report(1, 900, 0),
        report(2, 200, 100),
        report(4, 109, 100, stalled=True, notices=fallback),
    )
    page = open_run_page(window, "two-terminals")
    window.commands.run.trigger()
    qtbot.waitUntil(lambda: page.figures.accuracy.text() == "within 1%")
    assert (page.activity.text(), page.figures.share.text()) == ("Rounding", "25.0%")
    assert page.notices.text().startswith(f"{fallback[0]}\nNothing has improved")
    assert page.plot.gap_curve.getData()[1][-1] == pytest.approx(-2)
    assert pixels_of(page.plot.bounds_view, bounds_plot.UPPER) > 100
    assert pixels_of(page.plot.bounds_view, bounds_plot.LOWER) > 100
    assert pixels_of(page.plot.gap_view, bounds_plot.GAP) > 100

    window.commands.stop.trigger()
    wait_for_end(qtbot, window)
    window.show_page("run")
    assert (page.title.text(), page.notices.text()) == ("Stopped", fallback[0])


def test_garbage_made_in_a_thread_is_collected_on_the_windows(window, qtbot):
    collected_in = []

    class Cycle:
        def __init__(self):
            self.itself = self

        def __del__(self):
            collected_in.append(threading.current_thread())

    gc.enable()
    GarbageCollector(window)
    worker = threading.Thread(target=lambda: [Cycle() and None for _ in range(20_000)])
    worker.start()
    worker.join()
    qtbot.waitUntil(lambda: len(collected_in) == 20_000)
    assert set(collected_in) == {threading.main_thread()}
