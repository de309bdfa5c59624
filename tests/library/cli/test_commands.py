import json
import os
import signal
import subprocess
import sys
from dataclasses import replace
from itertools import pairwise

import pytest

import cases
import railmodal
from file_cases import full_scenario, grid, write_folder
from railmodal import Project, SolverError
from railmodal._cli import progress
from railmodal._cli.main import run_command as main
from railmodal._project import Variant
from railmodal._scenario.changes import ScaleColumn, SetCell

TWO_TERMINALS = cases.folder("two-terminals")
DOUBLE = Variant(name="Double", changes=(ScaleColumn("demand", "tonnes", 2),))


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def project_file(tmp_path):
    solved = cases.solved("two-terminals")
    railmodal.save(
        Project(solved.scenario, (DOUBLE,)).with_result(solved), tmp_path / "p.railmodal"
    )
    return tmp_path / "p.railmodal"


def test_check_passes_a_scenario_with_only_warnings(run, tmp_path):
    status, out, err = run("check", write_folder(tmp_path, routes=grid("routes")[:-1]))
    assert status == 0
    assert "5 nodes, 5 tracks" in out
    assert "0 errors, 1 warning." in out
    assert err.startswith("warning: demand, row 5, column origin: no route carries")


@pytest.mark.parametrize("command", ["check", "solve", "convert"])
def test_bad_input_gives_status_2_and_every_problem(command, run, tmp_path):
    loads = "wagon,product,load_t\nstd,stel,55\nib,fruit,-1\n"
    folder = write_folder(tmp_path / "in", loads=loads, settings="key,value\n\nidle_share,3\n")
    status, _, err = run(command, folder, *[tmp_path / "out.xlsx"] * (command == "convert"))
    assert status == 2
    assert "error: settings, row 3, column idle_share: 3 is too large. Enter 1 or less." in err
    assert "error: loads, row 2, column product: 'stel' is an unknown id" in err
    assert "error: loads, row 3, column load_t: -1 is negative" in err
    assert not (tmp_path / "out.xlsx").exists()


def test_check_covers_the_variants(run, tmp_path):
    broken = Variant(name="Short", changes=(SetCell("tracks", ("AG",), "length_km", 0.0),))
    railmodal.save(Project(full_scenario(), (broken,)), tmp_path / "p.railmodal")
    status, _, err = run("check", tmp_path / "p.railmodal")
    assert status == 2
    assert "column length_km: in the variant 'Short', 0 is not above zero" in err


def test_the_reading_options_settle_what_is_ambiguous(run, tmp_path):
    loads = "wagon;product;load_t\nstd;steel;1,234\nstd;fruit;3\n"
    products = "id,name\nsteel,Plzeň\nfruit,\n".encode("cp1250")
    folder = write_folder(tmp_path / "in", loads=loads, products=products)
    status, _, err = run("check", folder)
    assert (status, "--decimal comma" in err, "--encoding" in err) == (2, True, True)
    assert (
        run("convert", folder, tmp_path / "out", "--decimal", "comma", "--encoding", "cp1250")[0]
        == 0
    )
    scenario = railmodal.load(tmp_path / "out").base
    assert (scenario.loads[0].load_t, scenario.products[0].name) == (1.234, "Plzeň")
    assert run("check", folder, "--encoding", "klingon")[0] == 2


def test_solve_prints_a_summary_and_writes_the_promised_fields(run, tmp_path):
    status, out, _ = run("solve", TWO_TERMINALS, "--gap", "0.00001", "--json", tmp_path / "r.json")
    result = json.loads((tmp_path / "r.json").read_text())
    assert (status, result["status"]) == (0, "optimal")
    assert "26,894 t by rail" in out
    assert result["demand"][0]["rail_t"] == pytest.approx(26894.14, abs=0.01)
    assert result["lower_bound"] <= result["objective"] < result["all_road"]
    assert 0 <= result["gap"] <= 1e-5
    assert result["relative_error"] < 1e-5 < result["seconds"]
    fields = {
        "history": "seconds upper lower",
        "demand": "origin destination product rail_t road_t",
        "routes": "id tonnes",
        "wagons": "line start wagon origin destination product count",
        "trains": "line start locomotive bound_for count",
        "fleet": "carrier wagon count",
        "carriers": "id revenue cost",
    }
    for name, promised in fields.items():
        assert set(result[name][0]) >= set(promised.split())
    assert any(row["product"] is None for row in result["wagons"])


@pytest.mark.parametrize(
    ("options", "rail_t"),
    [
        (["--set", "Robustness_Rail=1", "--set", "limits=OFF"], 21416.50),
        (["--scenario", "Double"], 53788.28),
    ],
)
def test_solve_takes_settings_and_variants(options, rail_t, run, project_file):
    before = project_file.read_bytes()
    status, out, _ = run("solve", project_file, *options, "--engine", "highs", "--json", "-")
    assert (status, json.loads(out)["rail_t"]) == (0, pytest.approx(rail_t, abs=0.02))
    assert project_file.read_bytes() == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--set", "slot=free"], "Did you mean 'slots'"),
        (["--set", "slots"], "KEY=VALUE"),
        (["--set", "shipment_t=0"], "not above zero"),
        (["--scenario", "Triple"], "Base, Double"),
        (["--gap", "nan"], "the gap cannot be nan"),
        (["--time-limit", "-1"], "the time limit cannot be"),
        (["--engine", "steam"], "invalid choice"),
        (["--json", "no/such/folder/r.json"], "its folder does not exist"),
        (["--json", "other.railmodal"], "would overwrite"),
    ],
)
def test_solve_refuses_bad_options(options, message, run, project_file):
    status, out, err = run("solve", project_file, *options)
    assert (status, out) == (2, "")
    assert message in err


def test_a_solver_failure_is_status_1(run, monkeypatch):
    def fail(*_, **__):
        raise SolverError("the engine has gone")

    monkeypatch.setattr(progress, "solve", fail)
    assert run("solve", TWO_TERMINALS) == (1, "", "error: the solver failed: the engine has gone\n")


def test_ctrl_c_keeps_the_best_plan(run, monkeypatch):
    def interrupted(*arguments, **more):
        signal.raise_signal(signal.SIGINT)
        return railmodal.solve(*arguments, **more)

    monkeypatch.setattr(progress, "solve", interrupted)
    status, out, _ = run("solve", cases.folder("break-of-gauge"), "--gap", "0", "--json", "-")
    assert (status, json.loads(out)["status"]) == (0, "stopped")
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_convert_goes_round_all_three_forms(run, tmp_path):
    names = ["in", "a.xlsx", "b.railmodal", "Study 1.2"]
    write_folder(tmp_path / "in")
    for source, target in pairwise(names):
        assert run("convert", tmp_path / source, tmp_path / target)[::2] == (0, "")
    assert railmodal.load(tmp_path / "Study 1.2").base == full_scenario()
    assert run("convert", tmp_path / "in", tmp_path / "a.pdf")[0] == 2


def test_convert_says_what_tables_cannot_hold(run, project_file, tmp_path):
    status, _, err = run("convert", project_file, tmp_path / "base")
    assert (status, "leaves out 1 variant and 1 result" in err) == (0, True)
    assert run("convert", project_file, tmp_path / "double", "--scenario", "Double")[::2] == (0, "")
    assert railmodal.load(tmp_path / "double").base.demand[0].tonnes == 200_000
    assert run("convert", project_file, tmp_path / "copy.railmodal")[0] == 0
    assert railmodal.load(tmp_path / "copy.railmodal") == railmodal.load(project_file)


@pytest.mark.parametrize("reason", ["holds 1 variant and 1 result", "damaged"])
def test_convert_loses_no_work_unless_forced(reason, run, project_file):
    if reason == "damaged":
        project_file.write_bytes(project_file.read_bytes()[:-30])
    before = project_file.read_bytes()
    status, _, err = run("convert", TWO_TERMINALS, project_file)
    assert (status, reason in err, project_file.read_bytes()) == (2, True, before)
    assert run("convert", TWO_TERMINALS, project_file, "--force")[0] == 0
    assert railmodal.load(project_file).variants == ()


def test_a_console_without_the_letters_gets_no_traceback(tmp_path):
    nodes = [replace(full_scenario().nodes[0], id="Małaszewicze")] * 2
    railmodal.save(
        Project(full_scenario().with_settings(name="Łódź").with_rows("nodes", nodes)), tmp_path
    )
    code = "import sys; from railmodal._cli import run_command as r; sys.exit(r(sys.argv[1:]))"
    done = subprocess.run(
        [sys.executable, "-c", code, "check", tmp_path],
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, b"Traceback" in done.stderr) == (2, False)
    assert b"aszewicze' is a duplicate" in done.stderr


def test_the_result_names_the_services_that_its_plan_runs_on(run):
    status, out, summary = run("solve", cases.folder("diversion"), "--json", "-")
    result = json.loads(out)
    lines, routes = result["services"]["lines"], result["services"]["routes"]
    assert (status, [line["nodes"] for line in lines]) == (0, [["A", "B"], ["A", "J", "B"]])
    assert [(r["start"], r["lines"], r["price"]) for r in routes] == [
        ("A", ["L1"], 30),
        ("A", [lines[1]["id"]], 35),
    ]
    assert [flow["id"] for flow in result["routes"]] == [route["id"] for route in routes]
    assert {train["line"] for train in result["trains"]} == {lines[1]["id"]}
    assert "The gap is proven for the services found" in summary
    listed = run("solve", cases.folder("diversion"), "--set", "services=listed", "--json", "-")
    assert json.loads(listed[1])["rail_t"] == 0
