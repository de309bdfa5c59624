"""A run's conduct: CBC as a process, stopping, time limits, progress and repeatability."""

import subprocess
import tempfile
import threading
from dataclasses import replace

import psutil
import pytest

import cases
import railmodal
from plan_faults import plan_faults
from railmodal._algorithm import running as run
from railmodal._algorithm.engines import cbc
from two_terminals import changed

EXACT = railmodal.Options(gap=1e-5, time_limit=300)
ENDLESS = railmodal.Options(gap=0, time_limit=300)
OPTIMUM = pytest.approx(30_857.19, abs=0.4)


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    folder = tmp_path / "Zoë Müller" / "données"
    folder.mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def started(monkeypatch):
    """Every CBC process, as it starts."""
    processes = []

    class Watched(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            self.folder = options["cwd"]
            processes.append(self)

    monkeypatch.setattr(subprocess, "Popen", Watched)
    return processes


def test_cbc_proves_the_optimum_in_a_path_with_a_space_and_an_accent(temporary, started):
    result = railmodal.solve(cases.scenario("break-of-gauge"), EXACT)
    assert (result.status, result.notices, result.objective) == ("optimal", (), OPTIMUM)
    assert started and all(p.folder.parent == temporary and p.returncode == 0 for p in started)
    assert list(temporary.iterdir()) == []


def test_highs_by_choice_starts_no_process(started):
    result = railmodal.solve(cases.scenario("break-of-gauge"), replace(EXACT, engine="highs"))
    assert (result.objective, result.notices, started) == (OPTIMUM, (), [])


def test_highs_takes_over_when_cbc_is_killed(temporary, started):
    def kill_cbc():
        for process in started:
            process.kill()
        return False

    options = replace(EXACT, gap=0.001)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(run, "_REPORT_EVERY", 0.001)
        result = railmodal.solve(cases.scenario("break-of-gauge"), options, should_stop=kill_cbc)
    assert any(process.returncode for process in started)
    assert result.status == "optimal"
    assert "HiGHS took over" in result.notices[0]
    assert (plan_faults(result), list(temporary.iterdir())) == ([], [])


def test_highs_takes_over_when_cbc_cannot_start(tmp_path, monkeypatch):
    monkeypatch.setattr(cbc, "cbc_executable", lambda: tmp_path / "gone")
    reports = []
    result = railmodal.solve(cases.scenario("break-of-gauge"), EXACT, reports.append)
    assert result.objective == OPTIMUM
    assert "HiGHS took over" in result.notices[0]
    assert reports[-1].notices == result.notices


def test_a_stop_while_cbc_works_keeps_the_plan_and_leaves_nothing_behind(temporary, started):
    threads = threading.active_count()
    result = railmodal.solve(cases.scenario("corridors-cf"), ENDLESS, should_stop=lambda: started)
    assert (result.status, plan_faults(result)) == ("stopped", [])
    assert 0 < result.gap < 0.01
    assert not any(psutil.pid_exists(process.pid) for process in started)
    assert (list(temporary.iterdir()), threading.active_count()) == ([], threads)


def test_a_stop_before_the_start_gives_all_road():
    result = railmodal.solve(cases.scenario("corridors-cf"), should_stop=lambda: True)
    assert (result.status, result.rail_t, result.objective) == ("stopped", 0, result.all_road)


def test_a_run_out_of_time_returns_a_checked_plan():
    result = railmodal.solve(cases.scenario("corridors-cf"), replace(ENDLESS, time_limit=0.01))
    assert (result.status, plan_faults(result)) == ("time_limit", [])
    assert result.lower_bound < result.objective


def test_a_run_says_when_nothing_improves(monkeypatch):
    monkeypatch.setattr(run, "_STALLED_AFTER", 0.5)
    reports = []
    railmodal.solve(
        cases.scenario("corridors-cf"),
        ENDLESS,
        reports.append,
        lambda: bool(reports) and reports[-1].stalled and reports[-1].rail_t > 0,
    )
    assert not reports[0].stalled
    assert reports[-2].stalled


def test_an_error_in_a_callback_ends_the_run(temporary):
    def fail(progress):
        if progress.rail_t:
            raise KeyboardInterrupt

    threads = threading.active_count()
    with pytest.raises(KeyboardInterrupt):
        railmodal.solve(cases.scenario("corridors-cf"), ENDLESS, fail)
    assert (list(temporary.iterdir()), threading.active_count()) == ([], threads)


def test_the_same_input_gives_the_same_plan():
    first = cases.solved("corridors-cf")
    second = railmodal.solve(first.scenario, first.options)
    for part in ("routes", "wagons", "trains", "fleet", "objective", "reliefs"):
        assert getattr(second, part) == getattr(first, part)


def test_a_variant_started_from_its_base_respects_its_own_limits():
    base = cases.solved("corridors-cf")
    scarce = base.reliefs[0].limits[0].id
    tracks = [
        replace(t, capacity=t.capacity - 60) if t.id == scarce else t for t in base.scenario.tracks
    ]
    result = railmodal.solve(base.scenario.with_rows("tracks", tracks), base.options, start=base)
    assert (result.status, plan_faults(result)) == ("optimal", [])
    assert result.lower_bound > base.objective


def test_errors_in_the_scenario_or_the_options_are_refused():
    with pytest.raises(railmodal.InputError, match=r"tracks.*length_km"):
        railmodal.solve(changed(tracks={"length_km": -1.0}))
    with pytest.raises(railmodal.InputError, match="the gap cannot be -1"):
        railmodal.solve(changed(), railmodal.Options(gap=-1))
