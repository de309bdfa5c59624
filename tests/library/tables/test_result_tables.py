import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

import cases
import railmodal
import three_towns
from railmodal._analysis.figures.analysis import Analysis
from railmodal._analysis.tables.export import write_workbook
from railmodal._analysis.tables.result_tables import about_table, all_tables
from two_terminals import LOGIT_T, changed


def test_the_frames_are_the_workbooks_sheets(tmp_path):
    result = three_towns.result()
    analysis, frames = Analysis(result), railmodal.result_tables(result)
    tables = [about_table(analysis, "", out_of_date=False), *all_tables(analysis)]
    write_workbook(tables, path := tmp_path / "results.xlsx")
    with CalamineWorkbook.from_path(path) as book:
        assert list(frames) == book.sheet_names
        for name, frame in frames.items():
            assert list(frame.columns) == book.get_sheet_by_name(name).to_python()[0]
    products = frames["Shares by product"]
    assert list(products["Rail (t/year)"]) == [3000, 500]
    assert list(products["Rail share (%)"]) == approx([30, 10])
    assert frames["Use of slots"]["Slots (trains/year)"].isna().sum() == 2


def test_a_preview_has_the_same_tables_with_fractions_marked():
    frames = railmodal.result_tables(railmodal.preview(cases.scenario("two-terminals")))
    assert list(frames) == list(railmodal.result_tables(cases.solved("two-terminals")))
    services = frames["Train services"]
    assert list(services["Trains (per year)"]) == approx([LOGIT_T / 1000] * 2, rel=1e-3)
    assert services.attrs["note"].startswith("Unrounded preview")
    assert "unrounded preview" in dict(frames["About"].values)["Accuracy"]
    assert frames["Bottlenecks"].empty


@pytest.mark.parametrize(("capacity", "state"), [(10.5, "full"), (27.5, "")])
def test_a_preview_fills_a_track_only_to_the_last_fraction(capacity, state):
    frames = railmodal.result_tables(railmodal.preview(changed(tracks={"capacity": capacity})))
    assert set(frames["Use of tracks"]["State"]) == {state}
    assert frames["Why this share"]["Cause"][0].startswith("Track capacity") == bool(state)


def test_a_previews_accounts_are_those_of_the_solver():
    preview = railmodal.preview(cases.scenario("corridors-cf"))
    carriers = railmodal.result_tables(preview)["Carriers"]
    assert list(carriers["Cost (€/year)"]) == approx([own.cost for own in preview.carriers], abs=1)
