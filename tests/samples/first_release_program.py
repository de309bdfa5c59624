"""A program written against release 1.0.0, using every public name, argument and flag.

Every later release must run it as it is. Never edit it to make a test pass.
"""

import json
import warnings
from dataclasses import replace

import railmodal
from railmodal import (
    Finding,
    InputError,
    Options,
    Progress,
    Project,
    Result,
    Scenario,
    SolverError,
    load,
    save,
    solve,
    validate,
)

RAIL_T = 26_894.14
COLUMNS = {
    "nodes": "id name kind lon lat capacity formation_cost breakup_cost",
    "tracks": "id start end length_km speed_kmh gauges capacity max_train_length_m "
    "max_train_weight_t fee_per_km fee_per_train shape",
    "products": "id name",
    "wagons": "id length_m tare_t gauges",
    "loads": "wagon product load_t",
    "locomotives": "id max_haul_t gauges cost_per_km",
    "carriers": "id name tariff_per_t tariff_per_tkm",
    "fleet": "carrier vehicle available cost_per_year",
    "yard_costs": "carrier yard locomotive formation_cost breakup_cost",
    "lines": "id carrier corridor nodes slots layover_h",
    "demand": "origin destination product tonnes road_km road_price road_hours observed_rail_t",
    "routes": "id carrier origin destination product lines price",
    "coefficients": "name mode attribute products value deviation uncertain",
}
SETTINGS = """name currency illustrative effective_hours slots robustness_rail robustness_road
cost_markup idle_share limits profitability shipment_t road_speed_kmh road_co2_kg_per_tkm
rail_co2_kg_per_tkm"""
FIGURES = "status objective lower_bound all_road gap relative_error seconds rail_t rail_share"
LISTS = {
    "history": "seconds upper lower",
    "demand": "origin destination product rail_t road_t",
    "routes": "id tonnes",
    "wagons": "line start wagon origin destination product count",
    "trains": "line start locomotive bound_for count",
    "fleet": "carrier wagon count",
    "carriers": "id revenue cost",
    "prices": "limit side price",
    "reliefs": "limits raised_to gain extra_rail_t",
}


def read(item, names):
    return {name: getattr(item, name) for name in names.split()}


def use_the_library(scenarios, project_file, work):
    project = load(scenarios / "two-terminals", decimal=".", encoding="utf-8")
    base = project.base
    assert isinstance(base, Scenario) and project.names == ("Base",)
    assert base.with_settings(**read(base.settings, SETTINGS)) == base
    for table, names in COLUMNS.items():
        rows = [replace(row, **read(row, f"{names} extra")) for row in getattr(base, table)]
        assert base.with_rows(table, rows) == base

    reports = []
    options = Options(gap=1e-4, time_limit=60, engine="highs", method="fast")
    result = solve(base, options, reports.append, lambda: False, start=None)
    assert isinstance(result, Result) and abs(result.rail_t - RAIL_T) < 5
    assert (result.status, result.options, result.scenario) == ("optimal", options, base)
    assert result.version == railmodal.__version__ and result.notices == ()
    assert isinstance(reports[-1], Progress)
    read(reports[-1], "seconds upper lower gap rail_t activity")

    tight = solve(
        scenario=load(path=str(scenarios / "yard-limit")).base,
        options=replace(options, engine="cbc"),
        on_progress=None,
        should_stop=None,
        start=result,
    )
    assert read(tight, FIGURES)["rail_t"] == tight.demand[0].rail_t
    assert abs(tight.rail_t - 10_000) < 1
    for name, fields in LISTS.items():
        assert [read(item, fields) for item in getattr(tight, name)], name
    assert read(tight.prices[0].limit, "kind id carrier")["kind"] == "yard"
    assert all(isinstance(train.count, int) for train in tight.trains)
    assert solve(base, should_stop=lambda: True).status == "stopped"

    faulty = base.with_settings(idle_share=2)
    finding = validate(scenario=faulty)[0]
    assert isinstance(finding, Finding) and str(finding).startswith("error: settings")
    assert read(finding, "severity table row column cause remedy")["column"] == "idle_share"
    try:
        solve(faulty)
    except InputError as error:
        assert isinstance(error, ValueError) and finding in error.findings
    else:
        raise AssertionError("a faulty scenario was solved")
    assert issubclass(SolverError, RuntimeError)

    kept = Project(base).with_result(result=result, name="Base")
    for name in ("study.railmodal", "study.xlsx", "tables"):
        save(project=kept, path=work / name, overwrite=False)
        with warnings.catch_warnings(action="error"):
            assert load(work / name).scenario(name="Base") == base
    assert load(work / "study.railmodal").result(name="Base").rail_t == result.rail_t
    stored = load(project_file)
    assert all(isinstance(stored.scenario(name), Scenario) for name in stored.names)


def use_the_commands(run, scenarios, work):
    """``run(*words)`` gives the exit status of ``railmodal WORDS``."""
    case, out = scenarios / "two-terminals", work / "result.json"
    reading = ("--decimal", "point", "--encoding", "utf-8")
    solving = ("--scenario", "Base", "--gap", "0.0001", "--time-limit", "60")
    assert run("--version") == run("self-test", "--help") == 0
    assert run("check", case, *reading) == 0
    assert run("check", work / "missing.xlsx") == 2

    for engine, method in (("cbc", "fast"), ("highs", "published")):
        how = ("--engine", engine, "--method", method, "--set", "slots=free", "--set", "limits=on")
        assert run("solve", case, *reading, *solving, *how, "--json", out) == 0
        result = json.loads(out.read_text("utf-8"))
        assert {*FIGURES.split(), *LISTS, "version", "notices"} <= result.keys()
        assert (result["engine"], result["method"]) == (engine, method)
        assert abs(result["rail_t"] - RAIL_T) < 5
        assert all(set(LISTS[n].split()) <= item.keys() for n in LISTS for item in result[n])

    project, pdf = work / "converted.railmodal", work / "report.pdf"
    assert run("convert", case, project, *reading, "--scenario", "Base", "--force") == 0
    sections = "shares,carriers,bottlenecks,assumptions,accuracy,operations,flows"
    layout = ("--paper", "letter", "--title", "Study", "--sections", sections)
    assert run("report", case, "--pdf", pdf, *reading, *solving, *layout) == 0
    assert run("report", project, "--pdf", pdf, "--all", "--sections", "none") == 0
    assert pdf.read_bytes().startswith(b"%PDF")

    table = work / "choices.csv"
    table.write_text("rail,road,rail_hours,road_hours\n100,200,7,5\n100,400,9,5\n100,800,11,5\n")
    assert run("estimate", table, *reading, "--no-constant", "--json", out) == 0
    fit = json.loads(out.read_text("utf-8"))
    assert {"errors", "observations", "log_likelihood", "mcfadden_r2", "warnings"} <= fit.keys()
    [hours] = fit["coefficients"]
    assert {"name", "value", "std_error", "interval_95", "deviation"} <= hours.keys()
    assert abs(hours["value"] - 0.346574) < 1e-5 and fit["notes"] is not None
