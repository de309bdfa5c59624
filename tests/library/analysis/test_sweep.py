from dataclasses import replace

import pytest

import cases
import railmodal
from railmodal import Project
from railmodal._analysis.comparison.sweep import Parameter, find_sweeps, paper_grid, sweep_variants
from railmodal._project import Variant
from railmodal._scenario import presets

CORRIDORS = cases.scenario("corridors-cf")


@pytest.mark.parametrize(
    ("parameter", "name"),
    [
        (Parameter("robustness"), "Robustness 2"),
        (Parameter("setting", key=("robustness_rail",)), "Rail robustness 2"),
        (Parameter("road_price"), "Road prices 2%"),
        (Parameter("setting", key=("carbon_price",)), "Carbon price 2"),
        (Parameter("demand"), "Demand 2%"),
        (Parameter("capacity", "tracks", ("VLC-SAG",)), "Capacity of track València – Sagunt: 2"),
        (Parameter("capacity", "lines", ("L1",)), "Slots of line L1: 2"),
    ],
)
def test_a_sweep_is_recognised_from_its_variants_whatever_their_names(parameter, name):
    base = CORRIDORS.with_rows("demand", [replace(CORRIDORS.demand[0], observed_rail_t=5.0)])
    variants = sweep_variants(base, None, parameter, [110.0, 2.0, 57.0])
    assert variants[0].name == name
    renamed = tuple(replace(v, name=v.id) for v in reversed(variants))
    (sweep,) = find_sweeps(Project(base, renamed))
    assert sweep.parameter == parameter
    (curve,) = sweep.curves
    assert dict(curve.points) == {parameter.value_in(base): "Base"} | {
        value: variant.id for value, variant in zip((2, 57, 110), variants, strict=True)
    }


def test_a_variant_that_has_other_changes_too_is_no_point_of_the_sweep():
    sweep = sweep_variants(CORRIDORS, None, Parameter("road_price"), [90, 110])
    other = Variant(name="Both", changes=(*presets.free_slots(), *presets.scale_road_prices(1.2)))
    (found,) = find_sweeps(Project(CORRIDORS, (*sweep, other)))
    assert found.variant_ids == [variant.id for variant in sweep]


def test_the_grid_holds_the_papers_nine_cases():
    project = Project(CORRIDORS, tuple(paper_grid(CORRIDORS)))
    (sweep,) = find_sweeps(project)
    names = [curve.name for curve in sweep.curves]
    assert names == ["Fixed slots (CF)", "Free slots (CD)", "Monopoly (M)"]
    grid = [project.scenario(variant_id) for variant_id in sweep.variant_ids]
    assert [
        (s.settings.slots, len(s.carriers), s.settings.robustness_rail, s.settings.robustness_road)
        for s in grid
    ] == [(*market, n, n) for market in (("fixed", 5), ("free", 5), ("free", 1)) for n in (0, 1, 4)]


def test_the_table_gives_the_shares_by_hand_with_the_bases_own_point():
    base = cases.scenario("two-terminals")
    project = Project(base, tuple(sweep_variants(base, None, Parameter("robustness"), [1, 4])))
    rows = railmodal.compare(project)["Sweep: Robustness"].values.tolist()
    assert [(row[0], row[-1]) for row in rows] == [(0, "“Base” as it is"), (1, ""), (4, "")]
    assert [row[1] for row in rows] == pytest.approx([26.89414, 21.41650, 18.24255], abs=1e-3)
