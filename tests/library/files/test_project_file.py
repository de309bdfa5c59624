import errno
import json
import math
import os
import random
import typing
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cases
import railmodal
from plan_faults import plan_faults
from railmodal import InputError, Project, Scenario
from railmodal._files.project_names import CHANGE_NAMES, FORMAT_VERSION
from railmodal._project import BASE, Variant
from railmodal._scenario import changes
from railmodal._scenario.columns import Kind, columns_of
from railmodal._scenario.rows import Product, Track
from railmodal._scenario.settings import Settings
from railmodal._scenario.tables import TABLES
from railmodal._stored_import import StoredImport

SAMPLE = Path(__file__).parents[2] / "samples" / "format-1.railmodal"
EVERY_CHANGE = (
    changes.SetSetting("limits", False),
    changes.SetCell("tracks", ("AG",), "gauges", ("iberian", "standard")),
    changes.SetCell("tracks", ("AG",), "capacity", None),
    changes.AddRow("tracks", Track(id="AB", start="A", end="B", length_km=9), ("GJ",)),
    changes.RemoveRow("routes", ("RBCC1",)),
    changes.SetExtraColumns("nodes", ("owner",)),
    changes.ReplaceTable("products", (Product(id="steel", extra={"hs": "072"}),), ("hs",)),
    changes.ScaleColumn("demand", "tonnes", 1.1),
    changes.RaiseColumn("tracks", "max_train_length_m", 740),
    changes.MergeCarriers("M", "=Monopoly"),
    changes.RenameId("nodes", ("J",), "Nîmes"),
    changes.InYear(2040),
)
CHANGES_IN_SAMPLE = 11  # Later kinds of change go at the end.

TEXT = st.text(st.characters(), max_size=6)
EXTRA = st.dictionaries(TEXT.map("x{}".format), TEXT.filter(bool), max_size=2)


def records(record_type):
    def values(column):
        if column.kind is Kind.NUMBER:
            numbers = st.floats(allow_nan=False)
            return (
                numbers | st.none() if not column.required and column.default is None else numbers
            )
        lists = st.lists(TEXT, max_size=2).map(tuple)
        return {Kind.FLAG: st.booleans(), Kind.LIST: lists}.get(column.kind, TEXT)

    cells = {column.attribute: values(column) for column in columns_of(record_type)}
    return st.builds(record_type, extra=EXTRA, **cells)


@st.composite
def scenarios(draw):
    scenario = Scenario(settings=draw(records(Settings)))
    for name, table in TABLES.items():
        headed = scenario.with_extra_columns(name, draw(EXTRA))
        scenario = headed.with_rows(name, draw(st.lists(records(table.row_type), max_size=2)))
    return scenario


@pytest.fixture
def project():
    solved = cases.solved("break-of-gauge")
    variants = (Variant(name="All <changes>", changes=EVERY_CHANGE), Variant(name="Same"))
    with_results = Project(solved.scenario, variants).with_result(solved)
    return with_results.with_result(solved, "Same").with_result(solved, "All <changes>")


@pytest.fixture
def path(project, tmp_path):
    railmodal.save(project, tmp_path / "Étude 1.railmodal")
    return tmp_path / "Étude 1.railmodal"


def entries(path):
    with zipfile.ZipFile(path) as archive:
        return {name: json.loads(archive.read(name)) for name in archive.namelist()}


def rewrite(path, edit):
    stored = entries(path)
    edit(stored)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in stored.items():
            archive.writestr(name, json.dumps(data))


@settings(max_examples=15)
@given(scenarios(), TEXT)
def test_any_scenario_is_lossless_whatever_its_faults(tmp_path_factory, scenario, name):
    path = tmp_path_factory.mktemp("any") / "any.railmodal"
    project = Project(scenario, (Variant(name=name, changes=EVERY_CHANGE),))
    railmodal.save(project, path)
    assert railmodal.load(path) == project


def test_every_kind_of_change_and_every_result_round_trips(project, path):
    assert set(map(type, EVERY_CHANGE)) == set(typing.get_args(changes.Change)) == set(CHANGE_NAMES)
    assert railmodal.load(path) == project


def test_only_a_result_that_is_out_of_date_stores_its_scenario(project, path):
    outdated, same = (variant.id for variant in project.variants)
    stored = entries(path)["project.json"]["results"]
    assert {key: "scenario" in stored[key] for key in stored} == {
        BASE: False,
        same: False,
        outdated: True,
    }
    edited = replace(project, base=project.base.with_rows("demand", project.base.demand[:1]))
    railmodal.save(edited, path)
    opened = railmodal.load(path)
    assert opened.result() is None
    assert opened.results[BASE] == project.results[BASE]


def test_numbers_that_json_lacks_survive_and_a_deleted_variants_result_goes(project, path):
    result = project.result()
    endless = replace(result, options=replace(result.options, time_limit=math.inf))
    base = project.base.with_settings(cost_markup=math.nan)
    railmodal.save(Project(base, (), {BASE: endless, "gone": result}), path)
    opened = railmodal.load(path)
    assert math.isnan(opened.base.settings.cost_markup)
    assert opened.results == {BASE: endless}


def test_the_sample_of_format_1_opens_whole():
    project = railmodal.load(SAMPLE)
    assert project.names == (BASE, "Every change", "More paths", "Edited since")
    assert project.base.nodes[1].extra == {"owner": "=Adif <b>&"}
    assert project.base.settings.extra == {"author": "007"}
    assert project.variants[0].changes == EVERY_CHANGE[:CHANGES_IN_SAMPLE]
    assert project.scenario("More paths").by_id("tracks")["BC"].capacity == 40
    result = project.result()
    assert (result.status, round(result.objective), round(result.rail_t)) == (
        "optimal",
        30857,
        25654,
    )
    assert all((result.history, result.wagons, result.trains, result.fleet, result.carriers))
    assert result.prices[0].price > 0 < result.reliefs[0].gain
    assert project.result("More paths").objective <= result.objective
    assert project.result("Edited since") is None
    assert project.results[project.variants[2].id].scenario.demand[0].tonnes == 74000


def test_the_sample_of_format_2_with_long_lists_opens_whole():
    project = railmodal.load(SAMPLE.with_name("format-2-long-lists.railmodal"))
    base, result = project.base, project.result()
    assert (len(base.routes), base.routes[0].lines[:2], base.routes[0].start) == (
        256,
        ("L1", "L2"),
        "",
    )
    assert [flow.id for flow in result.routes] == [route.id for route in base.routes]
    assert result.rail_t == pytest.approx(279_715, rel=1e-3)
    assert plan_faults(result) == []


def test_the_sample_of_format_2_opens_whole():
    project = railmodal.load(SAMPLE.with_name("format-2.railmodal"))
    base, result, (every, measure) = project.base, project.result(), project.variants
    assert every.changes == EVERY_CHANGE[: CHANGES_IN_SAMPLE + 1]
    assert (base.access[1].km, base.growth[0].factor, base.carbon_values[0].value) == (
        30,
        1.25,
        250,
    )
    assert (base.demand[0].rail_pivot, base.nodes[0].throughput_t) == (-0.25, 90_000)
    assert [line.nodes for line in result.services.lines] == [("A", "B"), ("A", "J", "B")]
    assert [round(flow.tonnes) for flow in result.routes] == [10_000, 6111]
    assert railmodal.preview(base).rail_t == pytest.approx(result.rail_t, rel=1e-4)
    assert measure.investment == railmodal.Investment(
        cost=250_000, upkeep=1000, opens=2028, life=30
    )
    assert (project.package.names, round(project.package.npv)) == (("More paths",), 3_856_649)
    assert (project.report.title, project.doubts.growth) == ("Über die Grenze", 0.01)
    assert (project.unticked, project.reference) == (("every",), measure.id)
    assert (project.unit_costs.path, project.imports[0].file) == (1200, "flows.csv")


@pytest.mark.parametrize(
    "damage",
    [
        lambda stored: stored.pop("project.json"),
        lambda stored: stored["format.json"].update(version="one"),
        lambda stored: stored["project.json"].pop("variants"),
        lambda stored: stored["project.json"]["base"]["tables"].update(ships={}),
        lambda stored: stored["project.json"]["base"]["settings"].update(idle_share="x"),
        lambda stored: stored["project.json"]["base"]["tables"]["nodes"]["rows"][0].pop("id"),
        lambda stored: stored["project.json"]["variants"][0]["changes"][0].update(change="eval"),
        lambda stored: stored["project.json"]["variants"][0]["changes"][1].update(value=3),
        lambda stored: stored["project.json"]["variants"].pop(),
        lambda stored: stored["project.json"]["results"][BASE]["routes"].pop(),
        lambda stored: stored["project.json"]["results"][BASE].update(status=None),
    ],
)
def test_a_file_with_any_part_wrong_does_not_open(damage, path):
    rewrite(path, damage)
    with pytest.raises(InputError, match="damaged"):
        railmodal.load(path)


def test_a_cut_or_corrupted_file_opens_whole_or_not_at_all(project, path):
    data, chance = path.read_bytes(), random.Random(1)
    ends = [*range(0, 120, 3), *range(len(data) - 140, len(data), 2)]
    for at in [*ends, *chance.sample(range(len(data)), 30)]:
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 0x06]) + data[at + 1 :]):
            path.write_bytes(damaged)
            try:
                assert railmodal.load(path) == project
            except InputError as error:
                assert error.findings[0].table == path.name


@pytest.mark.parametrize("kind", ["newer version", "damaged"])
def test_a_newer_or_damaged_file_is_overwritten_only_on_request(kind, path):
    rewrite(path, lambda stored: stored["format.json"].update(version=FORMAT_VERSION + 1))
    if kind == "damaged":
        path.write_bytes(path.read_bytes()[:500])
    before = path.read_bytes()
    for attempt in (lambda: railmodal.load(path), lambda: railmodal.save(Project(), path)):
        with pytest.raises(InputError, match=kind):
            attempt()
    assert path.read_bytes() == before
    railmodal.save(Project(), path, overwrite=True)
    assert railmodal.load(path) == Project()


def test_what_could_not_be_opened_again_is_not_saved(project, path):
    with pytest.raises(InputError, match="wrong kind"):
        railmodal.save(Project(Scenario().with_settings(cost_markup="much")), path)
    assert railmodal.load(path) == project


@pytest.mark.parametrize(("name", "room"), [("a.railmodal", 0), ("a.xlsx", 0), ("tables", 5)])
def test_a_full_disk_leaves_the_old_files_and_no_litter(name, room, project, tmp_path, monkeypatch):
    def contents():
        return {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()}

    def fill_up(_):
        if next(writes) >= room:
            raise OSError(errno.ENOSPC, "No space left on device")

    railmodal.save(project, tmp_path / name)
    before, writes = contents(), iter(range(99))
    monkeypatch.setattr(os, "fsync", fill_up)
    with pytest.raises(OSError, match="the disk is full"):
        railmodal.save(Project(), tmp_path / name)
    assert contents() == before


@pytest.mark.skipif(os.name == "nt", reason="links and modes are POSIX")
def test_saving_keeps_a_link_and_the_files_permissions(path, tmp_path):
    link = tmp_path / "link.railmodal"
    link.symlink_to(path)
    path.chmod(0o640)
    railmodal.save(Project(), link)
    assert (link.is_symlink(), path.stat().st_mode & 0o777) == (True, 0o640)
    assert railmodal.load(path) == Project()


@pytest.fixture
def large():
    """Its demand and its results' rows are long lists, and two results are out of date."""
    small = cases.solved("two-terminals")
    odd = [{"road_km": None}, {"tonnes": math.inf}, {"tonnes": 7}, {"extra": {"$list": "0"}}, {}]
    demand = [replace(small.scenario.demand[0], product=f"é{n}", **odd[n % 5]) for n in range(300)]
    lines = [replace(small.scenario.lines[0], id=f"L{n}") for n in range(300)]
    solved = small.scenario.with_rows("demand", demand).with_rows("lines", lines)
    result = replace(small, scenario=solved, demand=small.demand * 300, wagons=small.wagons * 300)
    base = solved.with_rows("demand", demand[1:])
    return Project(base, (Variant(name="V", id="v"),), {BASE: result, "v": result})


def test_long_lists_round_trip_and_are_stored_once(large, path):
    railmodal.save(large, path)
    opened = railmodal.load(path)
    assert opened == large
    assert opened.results["v"].scenario.demand is opened.results[BASE].scenario.demand
    with zipfile.ZipFile(path) as archive:
        assert sum(name.startswith("lists/") for name in archive.namelist()) == 5
    edited = replace(opened, base=opened.base.with_rows("demand", opened.base.demand[1:]))
    railmodal.save(edited, path)
    assert railmodal.load(path) == edited


@pytest.mark.parametrize(
    "damage",
    [
        lambda columns: columns.pop("carrier"),
        lambda columns: columns.update(colour=columns["id"]),
        lambda columns: columns.update(slots=[1]),
        lambda columns: columns.update(slots=["many"] * 300),
        lambda columns: columns.update(slots=[True] * 300),
        lambda columns: columns.update(slots=[10**400] * 300),
        lambda columns: columns["id"].update(at=[-1] * 300),
        lambda columns: columns["id"].update(values=[3] * 300),
        lambda columns: columns.update(nodes=columns["id"]),
    ],
)
def test_a_long_list_with_any_part_wrong_does_not_open(damage, large, path):
    railmodal.save(large, path)
    with zipfile.ZipFile(path) as archive:
        entries = {name: json.loads(archive.read(name)) for name in archive.namelist()}
    damage(entries["lists/0.json"])
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in entries.items():
            archive.writestr(name, json.dumps(content))
    with pytest.raises(InputError, match="damaged"):
        railmodal.load(path)


def test_a_long_list_that_could_not_be_opened_again_is_not_saved(large, path):
    demand = [*large.base.demand, replace(large.base.demand[0], tonnes="many")]
    with pytest.raises(InputError, match="wrong kind"):
        railmodal.save(Project(large.base.with_rows("demand", demand)), path)
    assert railmodal.load(path).results


def test_remembered_imports_are_stored(tmp_path):
    stored = StoredImport(
        file="a.csv", sheet="a.csv", table="demand", headers=("é",), separator=";", recipe="{"
    )
    railmodal.save(Project(imports=(stored,)), tmp_path / "a.railmodal")
    assert railmodal.load(tmp_path / "a.railmodal").imports == (stored,)
