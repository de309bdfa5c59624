import csv
import json
import zipfile
from dataclasses import replace

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import three_towns
from railmodal import InputError
from railmodal._analysis.figures.analysis import Analysis
from railmodal._analysis.tables.export import write_csv_folder, write_geojson, write_workbook
from railmodal._analysis.tables.result_tables import about_table, all_tables
from three_towns import FORMULA, MARKUP, POLISH


@pytest.fixture
def towns():
    return Analysis(three_towns.result())


def with_rows(analysis, table, rows):
    return Analysis(replace(analysis.result, scenario=analysis.scenario.with_rows(table, rows)))


def test_the_workbook_holds_every_cell_and_total_and_no_formula(towns, tmp_path):
    tables = [about_table(towns, FORMULA, out_of_date=False), *all_tables(towns)]
    write_workbook(tables, path := tmp_path / "results.xlsx")
    with CalamineWorkbook.from_path(path) as book:
        sheets = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    assert list(sheets) == [table.title for table in tables]
    for table in tables:
        expected = [[column.label for column in table.columns], *table.rows]
        expected += [[None] * len(table.columns), table.total] if table.total else []
        written = sheets[table.title][: len(expected)]
        assert written == [["" if cell is None else cell for cell in row] for row in expected]
    assert sheets["Routes"][1][:5] == ["R1", MARKUP, POLISH, "B", FORMULA]
    assert ["Data", "Illustrative: invented to show the method."] in sheets["About"]
    with zipfile.ZipFile(path) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_csv_files_spare_the_scenarios_own_and_run_no_formula(towns, tmp_path):
    (tmp_path / "demand.csv").write_text("input")
    write_csv_folder(all_tables(towns), tmp_path, decimal=",")
    assert (tmp_path / "demand.csv").read_text() == "input"
    text = (tmp_path / "result_demand.csv").read_text(encoding="utf-8-sig")
    header, steel, fruit, _ = csv.reader(text.splitlines(), delimiter=";")
    assert steel == [POLISH, "B", f"'{FORMULA}", "10000", "3000", "7000", "30", "5000"]
    assert fruit[header.index("Rail share (%)")] == "12,5"


def test_geojson_follows_the_tracks_shape_and_splits_the_tonnes(towns, tmp_path):
    first, second = towns.scenario.tracks
    shaped = with_rows(towns, "tracks", [replace(first, shape=("2.5 41.2",)), second])
    write_geojson(shaped, path := tmp_path / "flows.geojson")
    feature = json.loads(path.read_bytes())["features"][0]
    assert feature["geometry"]["coordinates"] == [[2, 41], [2.5, 41.2], [3, 42]]
    assert feature["properties"] == {
        **{"track": "AG", "from": POLISH, "to": "G", "length_km": 100},
        **{"tonnes": 3500, "trains": 6, "capacity": 10, "utilisation": approx(0.3)},
        **{"tonnes_carrier_C1": 2500, "tonnes_carrier_C2": 1000},
        **{"tonnes_product_steel": 3000, "tonnes_product_fruit": 500},
    }


def test_geojson_is_refused_without_coordinates(towns, tmp_path):
    nowhere = with_rows(towns, "nodes", [replace(n, lon=None) for n in towns.scenario.nodes])
    with pytest.raises(InputError, match="Give the nodes coordinates"):
        write_geojson(nowhere, tmp_path / "flows.geojson")
    assert list(tmp_path.iterdir()) == []
