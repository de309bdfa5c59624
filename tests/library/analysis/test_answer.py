from dataclasses import replace

import pytest

import cases
import railmodal
from railmodal._analysis.comparison.answer import answer_in_words
from railmodal._analysis.figures.analysis import Analysis
from railmodal._scenario import presets
from railmodal._scenario.changes import apply_changes
from railmodal._scenario.rows import Node
from random_networks import random_scenario
from two_terminals import changed

BASE = cases.scenario("two-terminals")
PRICE_BLIND = BASE.with_rows(
    "coefficients", [c for c in BASE.coefficients if "price" not in c.attribute]
)
FULL = changed(tracks={"capacity": 10})
BOTH_FULL = changed(FULL, nodes={"capacity": 10})
TRACK = BASE.tracks[0]


def answer(before, after):
    found = answer_in_words(*(Analysis(railmodal.preview(s)) for s in (before, after)))
    return found, " ".join(found.sentences).replace("\xa0", " ")


def moved(found):
    return not found.headline.startswith("No change")


def with_link(scenario, kind="junction", **cells):
    """A second way from A to B, by C."""
    links = [replace(TRACK, id=a + b, start=a, end=b, **cells) for a, b in ("AC", "CB")]
    scenario = scenario.with_rows("nodes", [*scenario.nodes, Node(id="C", kind=kind)])
    return scenario.with_rows("tracks", [*scenario.tracks, *links])


def test_a_change_is_told_in_tonnes_shares_flows_and_co2():
    found, text = answer(BASE, apply_changes(BASE, presets.scale_road_prices(1.1)))
    assert moved(found)
    assert text == (
        "Rail gains 4,110 t a year. Its share of the tonnes rises from 26.89% to 31.00%. "
        "One flow shifts: steel from A to B (+4,110 t). "
        "CO₂ from road and rail together falls by 153 t a year."
    )


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [
        (BASE, BASE.with_settings(name="Other"), "differ in nothing that bears on the tonnes"),
        (
            changed(tracks={"capacity": 100}),
            changed(tracks={"capacity": 200}),
            "track capacity A – B had room to spare already (26.9 trains",
        ),
        (BASE, changed(tracks={"capacity": 30}), "still fits within the track capacity A – B"),
        (
            changed(settings={"limits": False}),
            changed(FULL, settings={"limits": False}),
            "switch off the limit of track capacity A – B",
        ),
        (BOTH_FULL, changed(BOTH_FULL, tracks={"capacity": 20}), "held by yard capacity at"),
        (BOTH_FULL, changed(BOTH_FULL, nodes={"capacity": 20}), "held by track capacity A – B"),
        (
            PRICE_BLIND,
            changed(PRICE_BLIND, demand={"road_price": 80}),
            "No price coefficient: in this scenario shippers ignore the road's price.",
        ),
        (BASE, changed(tracks={"speed_kmh": 120}), "No time coefficient"),
        (
            BASE,
            changed(tracks={"fee_per_train": TRACK.fee_per_train + 1000}),
            "Prices do not follow costs here: every route has a price of its own. "
            "The carriers' costs rise by 53,800 € a year.",
        ),
        (BASE, changed(carriers={"tariff_per_t": 9}), "tariffs do not apply"),
        (BASE, changed(tracks={"max_train_length_m": 740}), "The haul limits the train"),
        (
            FULL,
            changed(FULL, demand={"road_price": 44}),
            "would send 4,110 t a year more by rail, but they do not get all that they choose. "
            "For steel from A to B: Track",
        ),
        (FULL, with_link(FULL), "no line runs over tracks A – C and C – B: no train could divert"),
        (BASE, with_link(BASE, "terminal"), "at C: demand is tied to other terminals"),
        (with_link(BASE), with_link(BASE, length_km=1), "No train uses tracks A – C and C – B"),
        (BASE, changed(loads={"load_t": 40}), "does not matter how many trains the goods need"),
        (BASE, BASE.with_settings(profitability=False), "No carrier runs at a loss"),
        (BASE, BASE.with_settings(rail_co2_kg_per_tkm=0.001), "no limit binds before or after"),
    ],
)
def test_no_change_has_its_reason(before, after, reason):
    found, text = answer(before, after)
    assert not moved(found)
    assert text.startswith("No change: rail keeps")
    assert reason in text


def test_a_closure_under_listed_services_says_that_no_train_could_divert():
    before = with_link(BASE)
    found, text = answer(before, apply_changes(before, presets.close_track("AB")))
    assert found.headline.startswith("Rail loses 26,900")
    assert "no train could divert round A – B" in text


def test_only_the_products_that_ignore_price_are_named():
    corridors = cases.scenario("corridors-cf")
    _, text = answer(corridors, apply_changes(corridors, presets.scale_road_prices(1.1)))
    assert "shippers of Chemicals and Vehicles ignore the road's price" in text


DIVERSION = changed(cases.scenario("diversion"), tracks={"capacity": None})
DOORS = cases.scenario("door-to-door")
COST_PRICE = cases.scenario("cost-price")


def with_terminal(scenario, *, linked):
    scenario = scenario.with_rows("nodes", [*scenario.nodes, Node(id="N", kind="terminal")])
    siding = replace(scenario.tracks[0], id="AN", start="A", end="N", length_km=5)
    return scenario.with_rows("tracks", [*scenario.tracks, *[siding] * linked])


def with_detour(**cells):
    nodes = [*DIVERSION.nodes, Node(id="X", kind="junction")]
    links = [replace(TRACK, id=a + b, start=a, end=b, **cells) for a, b in ("AX", "XB")]
    return DIVERSION.with_rows("nodes", nodes).with_rows("tracks", [*DIVERSION.tracks, *links])


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [
        (DIVERSION, with_detour(), "no way over it was found that serves a flow better"),
        (DIVERSION, with_detour(gauges=("metre",)), "no locomotive fits the gauge"),
        (DOORS, with_terminal(DOORS, linked=False), "at N: no open track leads there"),
        (DOORS, with_terminal(DOORS, linked=True), "at N: it is within no zone's reach"),
        (
            DIVERSION,
            changed(DIVERSION, tracks={"fee_per_km": 3}),
            "Prices do not follow costs here: no carrier's tariff has a cost factor.",
        ),
        (
            changed(COST_PRICE, tracks={"max_train_length_m": 740}),
            changed(COST_PRICE, tracks={"max_train_length_m": 900}),
            "The haul limits the train",
        ),
        (
            PRICE_BLIND,
            PRICE_BLIND.with_settings(carbon_price=500),
            "shippers ignore the road's price and rail's price",
        ),
    ],
)
def test_reasons_with_zones_automatic_services_and_prices_from_costs(before, after, reason):
    found, text = answer(before, after)
    assert not moved(found)
    assert reason in text


def test_of_two_bottlenecks_in_a_row_the_other_is_named_and_no_third():
    base = cases.scenario("pyrenees")
    found, _ = answer(base, apply_changes(base, presets.set_track_capacity("NAR-MPL", 1e4)))
    assert found.reasons == (
        "More track capacity Narbonne – Montpellier does not help alone: "
        "its goods are then held by track capacity Montpellier – Nîmes.",
    )


@pytest.mark.parametrize("seed", range(12))
def test_where_nothing_binds_even_no_limit_at_all_moves_a_tonne(seed):
    base = random_scenario(seed)
    for track in (track for track in base.tracks if track.capacity):
        more, unlimited = (
            apply_changes(base, presets.set_track_capacity(track.id, capacity))
            for capacity in (track.capacity + 1, 1e6)
        )
        found, text = answer(base, more)
        assert moved(found) or found.reasons
        if "Nothing binds there" in text:
            assert not moved(answer(base, unlimited)[0])


def test_a_new_terminal_that_takes_a_used_ones_place_in_a_zones_reach_says_so():
    base = cases.scenario("door-to-door").with_rows("access", [])
    near = Node(id="C", kind="terminal", lon=2.0, lat=41.44, handling_per_t=9.0)
    spur = replace(TRACK, id="CA", start="C", end="A", length_km=20.0)
    built = replace(base, nodes=(*base.nodes, near), tracks=(*base.tracks, spur))
    assert not moved(answer(base, built)[0])
    found, text = answer(*(s.with_settings(access_terminals=1.0) for s in (base, built)))
    assert moved(found)
    assert "takes the place of A for South, by which 15,700 t went" in text


def test_a_change_that_can_move_nothing_shifts_no_flow():
    corridors = cases.scenario("corridors-cf")
    dearer = apply_changes(corridors, presets.scale_track_fees(corridors, 1.1))
    found, _ = answer(corridors, dearer)
    assert found.headline.startswith("No change:")
    assert not found.details


def test_a_better_offer_that_lowers_the_tonnes_names_the_limit_that_is_shared():
    """Foam, for which rail now costs far less, fills a train with fewer tonnes than steel."""
    foam = {
        table: [*FULL.rows(table), replace(FULL.rows(table)[0], **cells)]
        for table, cells in {
            "products": {"id": "foam"},
            "loads": {"product": "foam", "load_t": 10},
            "demand": {"product": "foam"},
            "routes": {"id": "foam", "product": "foam", "price": 200},
        }.items()
    }
    before = replace(FULL, **{table: tuple(rows) for table, rows in foam.items()})
    found, text = answer(before, changed(before, routes={"price": 30}))
    assert found.headline.startswith("Rail loses")
    assert "crowd others out of the full track capacity A – B" in text


def test_a_track_between_numbered_junctions_is_placed_by_the_nearest_name():
    base = cases.scenario("pyrenees")
    nameless = [replace(n, name="") if n.kind == "junction" else n for n in base.nodes]
    base = base.with_rows("nodes", nameless)
    _, text = answer(base, apply_changes(base, presets.set_track_capacity("NAR-MPL", 1e4)))
    assert "More track capacity NAR – MPL (near Portbou) does not help alone" in text
