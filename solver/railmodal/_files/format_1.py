"""Opens format 1, whose users may have given their own columns names that now have a meaning."""

from collections.abc import Iterator
from typing import Any

from .json_values import expect

NEW_NAMES = {
    "settings": (
        *("services", "max_detour", "road_detour", "road_per_t", "road_per_tkm"),
        *("access_terminals", "access_max_km", "access_per_t", "access_per_tkm"),
        *("road_charge_per_tkm", "carbon_price", "rail_subsidy_per_tkm"),
        *("year", "appraisal_years", "discount_rate", "carbon_value"),
        *("road_external_per_tkm", "rail_external_per_tkm"),
    ),
    "nodes": ("handling_per_t", "handling_h", "throughput_t"),
    "products": ("money_weight",),
    "carriers": ("tariff_cost_factor", "terminals"),
    "lines": ("slots_of",),
    "demand": ("rail_pivot",),
    "routes": ("start",),
    "coefficients": ("source",),
}
"""By table, those that format 2 declares and format 1 did not."""
OWN = " (own)"
"""Ends the name of a user's column or setting that would otherwise be taken for one of them."""

_ATTRIBUTES = (*NEW_NAMES["demand"], *NEW_NAMES["routes"])

_Mention = tuple[str, Any, Any]
"""A table, and the list or object and the place in it that hold the name of one of its columns."""


def from_format_1(project: Any) -> Any:
    """The stored JSON, changed in place so that such columns stay the user's own."""
    holders: list[tuple[str, dict[str, Any]]] = []
    mentions = list(_in_project(project, holders))
    taken = {expect(str, holder[place]) for _, holder, place in mentions}
    taken.update(name for _, cells in holders for name in cells)

    def own(table: str, name: str) -> str:
        # An attribute may be a column of either table, so both keep one spelling.
        names = _ATTRIBUTES if table in ("demand", "routes") else NEW_NAMES.get(table, ())
        clashes = name in names
        while clashes:
            name += OWN
            clashes = name in taken
        return name

    for table, holder, place in mentions:
        holder[place] = own(table, holder[place])
    for table, cells in holders:
        renamed = {own(table, name): cell for name, cell in cells.items()}
        cells.clear()
        cells.update(renamed)
    return project


def _in_project(project: Any, holders: list[tuple[str, Any]]) -> Iterator[_Mention]:
    """Also gathers the rows' unknown cells in ``holders``."""

    def in_row(table: str, row: Any) -> Iterator[_Mention]:
        if "extra" in expect(dict, row):
            holders.append((table, expect(dict, row["extra"])))
        if table == "coefficients":
            yield "demand", row, "attribute"

    def in_table(table: str, stored: Any) -> Iterator[_Mention]:
        headers = expect(list, expect(dict, stored).get("extra_columns", []))
        yield from ((table, headers, place) for place in range(len(headers)))
        for row in [stored["row"]] if "row" in stored else expect(list, stored.get("rows", [])):
            yield from in_row(table, row)

    results = expect(dict, expect(dict, project)["results"]).values()
    outdated = [result["scenario"] for result in results if "scenario" in expect(dict, result)]
    for scenario in (project["base"], *outdated):
        yield from in_row("settings", expect(dict, scenario)["settings"])
        for table, stored in expect(dict, scenario["tables"]).items():
            yield from in_table(table, stored)
    for variant in expect(list, project["variants"]):
        for change in expect(list, expect(dict, variant)["changes"]):
            table = expect(str, expect(dict, change).get("table", "settings"))
            yield from in_table(table, change)
            if change["change"] == "set_setting":
                yield table, change, "key"
            elif "column" in change:
                yield table, change, "column"
                if (table, change["column"]) == ("coefficients", "attribute") and "value" in change:
                    yield "demand", change, "value"
