"""Each kind of fault is found, at its table, row and column."""

import math
from dataclasses import replace

import pytest

import cases
from railmodal import validate
from two_terminals import changed

BASE, GAUGES = changed(), cases.scenario("break-of-gauge")
ACROSS = replace(GAUGES.lines[0], id="across", nodes=("A", "G", "J", "B"))


def added(table, scenario=BASE, **cells):
    rows = scenario.rows(table)
    return scenario.with_rows(table, [*rows, replace(rows[0], source_row=None, **cells)])


@pytest.mark.parametrize(
    ("scenario", "severity", "table", "column", "words"),
    [
        (added("nodes"), "error", "nodes", "id", "duplicate"),
        (added("demand"), "error", "demand", "origin", "duplicate"),
        (added("tracks", id="second"), "error", "tracks", "to", "already joins"),
        (added("tracks", id="loop", end="A"), "error", "tracks", "to", "starts and ends"),
        (added("locomotives", id="flat"), "error", "locomotives", "id", "a wagon has the same id"),
        (changed(routes={"carrier": "c1"}), "error", "routes", "carrier", "Did you mean 'C1'"),
        (changed(tracks={"length_km": -5.0}), "error", "tracks", "length_km", "negative"),
        (changed(demand={"tonnes": math.nan}), "error", "demand", "tonnes", "not a finite"),
        (changed(lines={"slots": math.inf}), "error", "lines", "slots", "not a finite"),
        (changed(nodes={"kind": "port"}), "error", "nodes", "kind", "terminal, yard, junction"),
        (changed(nodes={"kind": "junction"}), "error", "lines", "nodes", "a junction"),
        (changed(nodes={"kind": "yard"}), "error", "demand", "origin", "terminals"),
        (changed(settings={"idle_share": 2.0}), "error", "settings", "idle_share", "too large"),
        (replace(BASE, tracks=()), "error", "lines", "nodes", "missing track"),
        (GAUGES.with_rows("lines", [*GAUGES.lines, ACROSS]), "error", "lines", "nodes", "gauge"),
        (changed(routes={"lines": ("L1", "L1")}), "error", "routes", "lines", "end at 'A'"),
        (
            added("routes", GAUGES, id="new", lines=GAUGES.routes[0].lines[::-1]),
            "error",
            "routes",
            "lines",
            "do not join",
        ),
        (changed(coefficients={"attribute": "risk"}), "error", "coefficients", "attribute", "risk"),
        (replace(BASE, loads=()), "warning", "products", "id", "no wagon can carry"),
        (changed(wagons={"gauges": ("iberian",)}), "warning", "routes", "product", "no wagon"),
        (replace(BASE, fleet=BASE.fleet[:1]), "warning", "lines", "carrier", "no locomotive"),
        (replace(BASE, routes=()), "warning", "demand", "origin", "no route"),
        (added("demand", origin="B", destination="A"), "warning", "demand", "origin", "no route"),
        (changed(demand={"road_price": 0.0}), "warning", "demand", "road_price", "cost nothing"),
        (replace(BASE, demand=()), "warning", "routes", "origin", "no demand row"),
    ],
)
def test_a_fault_is_found(scenario, severity, table, column, words):
    findings = validate(scenario)
    assert any(
        (f.severity, f.table, f.column) == (severity, table, column)
        and words in str(f)
        and f.remedy
        for f in findings
    ), findings
    assert (findings[0].severity == "error") == (severity == "error")


def test_all_faults_are_reported_at_once_with_their_rows():
    faulty = added("demand", changed(tracks={"length_km": 0.0}), product="milk", tonnes=-1.0)
    errors = [(f.table, f.index, f.column) for f in validate(faulty) if f.severity == "error"]
    assert errors == [("tracks", 0, "length_km"), ("demand", 1, "product"), ("demand", 1, "tonnes")]


@pytest.mark.parametrize("name", ["two-terminals", "break-of-gauge"])
def test_a_sound_scenario_has_no_findings(name):
    assert validate(cases.scenario(name)) == []


def test_an_empty_cell_is_named_by_its_heading():
    assert validate(changed(tracks={"start": ""}))[0].remedy == "Fill in 'From'."
