"""A unit in a heading is converted or asked about, never ignored."""

import pytest

import railmodal
from file_cases import grid, write_folder
from railmodal import InputError
from railmodal._files.headers import match_headers
from railmodal._files.numbers import CellError
from railmodal._files.units import conversion, unit_phrase
from railmodal._scenario.tables import TABLES

ASKED = None


def column(name):
    table, _, name = name.partition(".")
    return TABLES[table].row_type.column(name)


@pytest.mark.parametrize(
    ("name", "heading", "factor"),
    [
        ("tracks.capacity", "Capacity (trains/day)", 365),
        ("tracks.capacity", "daily_trains", 365),
        ("tracks.capacity", "Züge pro Tag", 365),
        ("tracks.capacity", "Capacity (per day, 250 days)", 250),
        ("tracks.capacity", "Trains/day (both directions)", 182.5),
        ("tracks.capacity", "Capacity [paths per week]", 52),
        ("tracks.capacity", "Capacity (trains/24h)", 365),
        ("tracks.capacity", "Capacity (trains per 24 hours)", 365),
        ("tracks.capacity", "Capacity (trains/working day, two-way)", 125),
        ("tracks.capacity", "capacity_d", 365),
        ("tracks.capacity", "Capacity (Mt)", ASKED),
        ("tracks.length_km", "dist_mi_rail", 1.609344),
        ("tracks.length_km", "LENGTHFT", 0.0003048),
        ("tracks.length_km", "Length (miles and chains)", ASKED),
        ("nodes.lon", "Longitude (W)", -1),
        ("nodes.lat", "Latitude (N)", 1),
        ("demand.tonnes", "tonnes_k", 1e3),
        ("demand.tonnes", "tonnes_000", 1e3),
        ("demand.tonnes", "Tonnes in thousands ('000s)", 1e3),
        ("demand.tonnes", "Miles de toneladas", 1e3),
        ("demand.tonnes", "Tonnes (10^4 t)", 1e4),
        ("demand.tonnes", "Tonnes (100 million t)", 1e8),
        ("demand.tonnes", "NST 10 tonnes", 1),
        ("demand.tonnes", "Tonnes per 2 weeks", 26),
        ("demand.tonnes", "Tonnes (6 months)", 2),
        ("demand.tonnes", "Tonnes (per month, 11 months)", 11),
        ("demand.tonnes", "tonnes_m", ASKED),
        ("demand.road_hours", "Road time (mn)", 1 / 60),
        ("demand.road_price", "Road price (€/20 t)", 0.05),
        ("tracks.length_km", "length_ft", 0.0003048),
        ("tracks.length_km", "Shape_Length_m", 0.001),
        ("tracks.length_km", "length_km (miles)", 1.609344),
        ("tracks.length_km", "DistanceKM", 1),
        ("tracks.length_km", "min length", 1),
        ("tracks.speed_kmh", "Speed (m/s)", 3.6),
        ("tracks.speed_kmh", "vmax_mph", 1.609344),
        ("tracks.speed_kmh", "speed_min", 1),
        ("tracks.max_train_length_m", "Longest train (feet)", 0.3048),
        ("tracks.fee_per_km", "Fee (€/km)", 1),
        ("tracks.fee_per_km", "Fee (€/train)", ASKED),
        ("demand.tonnes", "Tonnes (Mt)", 1e6),
        ("demand.tonnes", "Total traffic (mTon)", 1e6),
        ("demand.tonnes", "Tonnes ('000)", 1e3),
        ("demand.tonnes", "Menge in 1.000 t", 1e3),
        ("demand.tonnes", "flow (kt/month)", 12e3),
        ("demand.tonnes", "Volume (TEU of 11 t)", 11),
        ("demand.tonnes", "Weight (short tons)", 0.90718474),
        ("demand.tonnes", "Tonnes O/D 2030", 1),
        ("demand.tonnes", "truck tonnes", 1),
        ("demand.tonnes", "TEU", ASKED),
        ("demand.tonnes", "trucks_per_day", ASKED),
        ("demand.tonnes", "Amount (MT)", ASKED),
        ("demand.tonnes", "mio_tkm", ASKED),
        ("demand.observed_rail_t", "Rail (%)", ASKED),
        ("demand.road_hours", "time_min", 1 / 60),
        ("demand.road_hours", "Road time (days)", 24),
        ("demand.road_price", "Road price (ct/kg)", 10),
        ("demand.road_price", "Road price (€/lorry)", ASKED),
        ("demand.road_price", "cost_per_km", ASKED),
        ("carriers.tariff_per_tkm", "Tariff (€/1000 tkm)", 0.001),
        ("fleet.cost_per_year", "Cost per wagon (€/day)", 365),
        ("fleet.cost_per_year", "Rent (k€/year)", 1000),
        ("fleet.available", "Available (wagons)", 1),
    ],
)
def test_factors(name, heading, factor):
    found = conversion(heading, column(name))
    if factor is ASKED:
        with pytest.raises(CellError, match="cannot be converted"):
            found.factor({})
    else:
        assert (found.factor({}) if found else 1) == pytest.approx(factor)


def test_a_columns_own_label_and_unit_convert_nothing():
    for own in (c for table in TABLES.values() for c in table.columns):
        for heading in (own.label, f"{own.label} ({own.unit.format(currency='€')})"):
            assert conversion(heading, own) is None, heading


def test_a_name_with_a_word_that_is_no_unit_is_another_column():
    headers = ["speed_min", "capacity_total", "Longest train (in)"]
    assert match_headers(TABLES["tracks"].columns, headers, converting=True) == {}


def test_a_name_with_another_unit_finds_its_column_and_no_other():
    headers = ["road_minutes", "Road distance (mi)", "tonnes_2030", "Daily tonnes"]
    matched = match_headers(TABLES["demand"].columns, headers, converting=True)
    assert {at: c.name for at, c in matched.items()} == {0: "road_hours", 1: "road_km", 3: "tonnes"}


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("Rail freight 2022, in thousand tonnes", "thousand tonnes"),
        ("Flows (kt)", "1000 t"),
        ("Tonnes lifted (thousands)", "thousands"),
        ("Flows in tonnes per working day", "tonnes per workday"),
        ("Daily flows", "daily"),
        ("Monthly bulletin", ""),
        ("Demand, 5 Mt in all", ""),
        ("From Spain to France", ""),
    ],
)
def test_the_unit_in_a_title(title, unit):
    assert unit_phrase(title) == unit


def demand(header, cell, above=""):
    return f"{above}origin,destination,product,{header}\nA,B,steel,{cell}\n"


@pytest.mark.parametrize(
    ("text", "tonnes", "note"),
    [
        (demand("Tonnes (kt)", 2.5), 2500, "multiplied by 1000"),
        (demand("tonnes_per_week", 2), 104, "52 weeks a year"),
        (demand("Tonnes (kt)", "7 t"), 7, "multiplied"),
        (demand("Tonnes (kt/week)", "7 t"), 364, "52 weeks a year"),
        (demand("tonnes\n,,,thousands", 3), 3000, "multiplied by 1000"),
        (demand("tonnes", 3, ",,,kt\n"), 3000, "multiplied by 1000"),
        (demand("tonnes\n,,,1000 t", 3), 3000, "multiplied by 1000"),
        (demand("tonnes", 3, "In million tonnes\n"), 3, "speaks of 'million tonnes'"),
        (demand("tonnes,unit", "3,kt"), 3, "speaks of 'kt'"),
        (demand("tonnes,Tonnes (kt),Road price (CHF/t)", "3,9,1"), 3, "nothing was converted"),
    ],
)
def test_plain_tables_convert_and_say_so(text, tonnes, note, tmp_path):
    with pytest.warns(UserWarning) as notes:
        assert railmodal.load(write_folder(tmp_path, demand=text)).base.demand[0].tonnes == tonnes
    assert any(note in str(said.message) for said in notes)


def test_a_unit_under_other_words_is_pointed_out(tmp_path):
    tracks = "id,from,to,length_km,Züge pro Tag\nT,A,B,5,40\n"
    with pytest.warns(UserWarning, match="meant to be 'capacity'"):
        railmodal.load(write_folder(tmp_path, tracks=tracks))


def test_plain_tables_refuse_what_only_the_planner_can_convert(tmp_path):
    with pytest.raises(InputError, match=r"without the tonnes in one TEU.*\(TEU of 11 t\)"):
        railmodal.load(write_folder(tmp_path, demand=demand("Tonnes (TEU)", 2)))
    with pytest.raises(InputError, match=r"0\.15 for 15%"):
        railmodal.load(write_folder(tmp_path, settings="key,value\nCost mark-up (%),15\n"))


def test_settings_and_a_row_of_units_are_converted(tmp_path):
    header, *rows = grid("tracks")
    folder = write_folder(
        tmp_path,
        tracks=[header, ["", "", "", "miles"], *rows],
        settings="key,value,unit\nroad_speed_kmh,50,mph\nEffective hours (h/day),10,\n",
    )
    with pytest.warns(UserWarning):
        base = railmodal.load(folder).base
    assert base.tracks[0].length_km == pytest.approx(rows[0][3] * 1.609344)
    assert (base.settings.road_speed_kmh, base.settings.effective_hours) == (80.4672, 3650)
