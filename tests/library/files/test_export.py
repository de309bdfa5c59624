"""Exported tables import as the same scenario."""

import zipfile
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cases
import railmodal
from file_cases import full_scenario
from railmodal import InputError, Project, Scenario
from railmodal._files.cells import cell_text
from railmodal._files.grid import read_sheets
from railmodal._files.headers import TABLE_NAMES
from railmodal._files.spreadsheet import add_table, csv_bytes, new_workbook
from railmodal._scenario.rows import Product

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
TARGETS = ["tables", "tables.xlsx"]
ODD_TEXT = [
    *("=1+1", "+49 30", "-5", "-x", "@home", "'=1", "'quoted'", '="007"', "007", "1e5", "1,234"),
    *("NA", "TRUE", "#N/A", "# 1", "1-2", "<b>A&B", "<r>x</r>", "_x000D_", 'a "b", c;d', "a\nb"),
    *("{=A1}", "http://example.org", "Małaszewicze", "铁路 🚂", "Total", "id"),
]


def round_trip(scenario, path):
    railmodal.save(Project(scenario), path)
    return railmodal.load(path).base


@pytest.mark.parametrize("target", TARGETS)
def test_scenarios_round_trip(target, tmp_path):
    for scenario in (cases.scenario("corridors-cf"), full_scenario(), Scenario()):
        assert round_trip(scenario, tmp_path / target) == scenario


@pytest.mark.parametrize("target", TARGETS)
def test_text_stays_text(target, tmp_path):
    products = [Product(id=text, name=text, extra={"=note": text}) for text in ODD_TEXT]
    scenario = full_scenario().with_rows("products", products)
    scenario = scenario.with_extra_columns("nodes", ["empty"])
    scenario = scenario.with_settings(name="=A1", currency='"$', extra={"-by": "007"})
    assert round_trip(scenario, tmp_path / target) == scenario


@settings(max_examples=6)
@given(
    st.lists(st.text().map(cell_text).map(cell_text), min_size=5, max_size=5),
    st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=5, max_size=5),
)
def test_any_name_and_every_digit_survive(tmp_path_factory, names, numbers):
    rows = zip(full_scenario().nodes, names, numbers, strict=True)
    nodes = [replace(node, name=name, lon=lon, lat=0.1 + 0.2) for node, name, lon in rows]
    scenario = full_scenario().with_rows("nodes", nodes)
    for target in TARGETS:
        assert round_trip(scenario, tmp_path_factory.mktemp("export") / target) == scenario


def test_a_shape_longer_than_a_cell_survives_and_other_text_is_refused(tmp_path):
    scenario, path = full_scenario(), tmp_path / "long.xlsx"
    shape = tuple(f"{number / 997:.6f} 45.123456" for number in range(5000))
    long = scenario.with_rows(
        "tracks", [replace(scenario.tracks[0], shape=shape), scenario.tracks[1]]
    )
    assert round_trip(long, path) == long
    with pytest.raises(InputError, match="longer than"):
        railmodal.save(Project(scenario.with_settings(name="x" * 40_000)), path)
    assert railmodal.load(path).base == long


def test_the_template_has_every_table_with_units_help_and_drop_downs(tmp_path):
    path = tmp_path / "template.xlsx"
    railmodal.save(Project(), path)
    assert [sheet.name for sheet in read_sheets(path)] == [*TABLE_NAMES, "Guide"]
    with zipfile.ZipFile(path) as archive:
        nodes, tracks = (archive.read(f"xl/worksheets/sheet{n}.xml").decode() for n in (2, 3))
        assert "(trains/year)" in archive.read("xl/styles.xml").decode()
    assert '"terminal,yard,junction"' in nodes
    assert "OFFSET(nodes!$A$2" in tracks
    assert "The mean speed of a freight train." in tracks


def test_no_spreadsheet_runs_users_text(tmp_path):
    assert csv_bytes([["=1+1", "@a", "-2", -2.5, None]], ",") == b"'=1+1;'@a;-2;-2,5;\r\n"
    with new_workbook(tmp_path / "t.xlsx") as book:
        for title in ("a/b:" + "c" * 40, "A?B*" + "C" * 40):
            add_table(book, title, ["=head"], [["=1+1"], [0.5]])
    first, second = read_sheets(tmp_path / "t.xlsx")
    assert first.rows == second.rows == [["=head"], ["=1+1"], [0.5]]


def test_a_folder_is_never_left_with_two_files_for_a_table(tmp_path):
    (tmp_path / "NODES.CSV").write_text("id,kind\nold,yard\n")
    assert round_trip(full_scenario(), tmp_path) == full_scenario()
    (tmp_path / "Demand.xlsx").touch()
    with pytest.raises(InputError, match="would clash"):
        railmodal.save(Project(), tmp_path)
    assert "Portbou" in (tmp_path / "NODES.CSV").read_text("utf-8")
