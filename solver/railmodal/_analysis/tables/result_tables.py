"""Every result table, by its key."""

from collections.abc import Callable
from dataclasses import replace

from ..._wording import ILLUSTRATIVE_NOTE
from ..causes import caveats, key_findings
from ..figures import Analysis, Heading, ResultTable, accuracy, elasticities_table
from . import capacity_tables, market_tables, operation_tables, place_tables

_BUILDERS: dict[str, Callable[[Analysis], ResultTable]] = {
    "summary": market_tables.summary_table,
    "products": market_tables.products_table,
    "product_carriers": market_tables.product_carriers_table,
    "demand": market_tables.demand_table,
    "routes": market_tables.routes_table,
    "pairs": place_tables.pairs_table,
    "terminals": place_tables.terminals_table,
    "catchments": place_tables.catchments_table,
    "carriers": operation_tables.carriers_table,
    "costs": operation_tables.costs_table,
    "fleet": operation_tables.fleet_table,
    "services": operation_tables.services_table,
    "lines": operation_tables.lines_table,
    "tracks": capacity_tables.tracks_table,
    "yards": capacity_tables.yards_table,
    "slots": capacity_tables.slots_table,
    "bottlenecks": capacity_tables.bottlenecks_table,
    "next_limits": capacity_tables.next_limits_table,
    "why": market_tables.why_table,
    "checks": market_tables.checks_table,
    "elasticities": elasticities_table,
}
_COUNTING = ("summary", "carriers", "fleet", "services", "lines", "tracks", "yards", "slots")
"""The tables that count wagons or trains."""
_COUNT_UNITS = ("trains/year", "per year")


def result_table(analysis: Analysis, key: str) -> ResultTable:
    table = analysis.shared(_BUILDERS[key])
    return _unrounded(table) if analysis.result.unrounded and key in _COUNTING else table


def all_tables(analysis: Analysis) -> list[ResultTable]:
    return [result_table(analysis, key) for key in _BUILDERS]


def about_table(analysis: Analysis, scenario_name: str, *, out_of_date: bool) -> ResultTable:
    """What a reader of exported tables must know about where they come from."""
    result, settings = analysis.result, analysis.scenario.settings
    stale = "The scenario was changed after this run. These tables show it as it was."
    facts = [
        ("OUT OF DATE", stale if out_of_date else ""),
        ("Project", settings.name),
        ("Scenario", scenario_name),
        ("Data", ILLUSTRATIVE_NOTE if settings.is_illustrative else ""),
        ("Accuracy", accuracy(analysis)),
        *(("Notice", notice) for notice in result.notices),
        *(("Warning", caveat) for caveat in analysis.shared(caveats)),
        *(("Finding", finding) for finding in key_findings(analysis)),
        ("Solved", result.finished_at),
        ("RailModal version", result.version),
    ]
    rows = [fact for fact in facts if fact[1]]
    return ResultTable("about", "About", (Heading("Item"), Heading("Text")), rows)


def _unrounded(table: ResultTable) -> ResultTable:
    """A third of a train must not read as none."""
    columns = [replace(c, decimals=1) if c.unit in _COUNT_UNITS else c for c in table.columns]
    note = "Unrounded preview: wagons and trains are split as needed."
    return replace(table, columns=columns, note=f"{note}\n{table.note}".strip())
