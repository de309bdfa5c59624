"""The result tables about shippers: totals, shares, and their explanations."""

from dataclasses import replace

from ..causes import Explainer
from ..figures import (
    Analysis,
    Cell,
    Heading,
    ResultTable,
    Row,
    accuracy,
    disutility_check,
    observed_check,
    share_of,
    total_row,
)

_MARKET = (Heading("Origin"), Heading("Destination"), Heading("Product"))
_SPLIT = (
    Heading("All modes", "t/year", 0),
    Heading("Rail", "t/year", 0),
    Heading("Road", "t/year", 0),
    Heading("Rail share", "%", 1),
)


def summary_table(analysis: Analysis) -> ResultTable:
    totals, money = analysis.indicators, f"{analysis.scenario.settings.currency}/year"

    def split(label: str, rail: float, road: float | None, share: float | None) -> Row:
        return (label, None if road is None else rail + road, rail, road, share)

    rail_co2_t = totals.rail_tkm * analysis.scenario.settings.rail_co2_kg_per_tkm / 1000
    spending = (totals.rail_spending, totals.road_spending, totals.share_spending)
    rows = [
        split("Tonnes (t/year)", totals.rail_t, totals.road_t, totals.share_t),
        split("Tonne-km (t-km/year)", totals.rail_tkm, totals.road_tkm, totals.share_tkm),
        *(
            [split("Of which to and from terminals", 0.0, totals.access_tkm, None)]
            if totals.access_tkm
            else []
        ),
        split(f"Shippers' spending ({money})", *spending),
        split("CO₂ (t/year)", rail_co2_t, totals.co2_t - rail_co2_t, None),
        split("CO₂ with everything by road (t/year)", 0.0, totals.all_road_co2_t, None),
        split(
            "Tonnes with no limits (t/year)",
            totals.unlimited_rail_t,
            totals.total_t - totals.unlimited_rail_t,
            totals.unlimited_share,
        ),
        ("Trains (per year)", None, totals.trains, None, None),
        ("Train-km (per year)", None, totals.train_km, None, None),
    ]
    numbers = (Heading(column.title, "", 0) for column in _SPLIT[:3])
    columns = (Heading("Indicator"), *numbers, _SPLIT[3])
    return ResultTable("summary", "Summary", columns, rows, note=accuracy(analysis))


def products_table(analysis: Analysis) -> ResultTable:
    columns = (Heading("Product"), *_SPLIT)
    rows: list[Row] = [
        (analysis.names.product(product), *_split(tonnes, sum(analysis.carried[product].values())))
        for product, tonnes in analysis.product_tonnes.items()
    ]
    total = total_row(columns, rows, {"Rail share": analysis.indicators.share_t})
    return ResultTable("products", "Shares by product", columns, rows, total)


def product_carriers_table(analysis: Analysis) -> ResultTable:
    names = analysis.names
    columns = (
        Heading("Product"),
        Heading("Carrier"),
        Heading("Rail", "t/year", 0),
        Heading("Share of the product", "%", 1),
        Heading("Share of its rail tonnes", "%", 1),
    )
    rows: list[Row] = [
        (
            names.product(product),
            names.carrier(carrier),
            tonnes,
            tonnes / analysis.product_tonnes[product],
            tonnes / sum(by_carrier.values()),
        )
        for product, by_carrier in analysis.carried.items()
        for carrier, tonnes in by_carrier.items()
        if tonnes
    ]
    title = "Shares by product and carrier"
    return ResultTable("product_carriers", title, columns, rows, total_row(columns, rows))


def demand_table(analysis: Analysis) -> ResultTable:
    columns = (*_MARKET, *_SPLIT, Heading("Rail with no limits", "t/year", 0))
    rows: list[Row] = [
        (*_market(analysis, index), *_split(c.demand.tonnes, split.rail_t), c.unconstrained_rail_t)
        for index, (c, split) in enumerate(
            zip(analysis.choices, analysis.result.demand, strict=True)
        )
    ]
    total = total_row(columns, rows, {"Rail share": analysis.indicators.share_t})
    return ResultTable("demand", "Shares by demand row", columns, rows, total)


def routes_table(analysis: Analysis) -> ResultTable:
    """Where the shipper's journey is more than the carrier's, it has columns of its own."""
    names, currency = analysis.names, analysis.scenario.settings.currency
    offers = [(index, o) for index, choice in enumerate(analysis.choices) for o in choice.offers]
    door_to_door = any(o.lorry_km or o.price != o.facts.price for _, o in offers)
    journey = (
        *(Heading("Loaded at"), Heading("Unloaded at"), Heading("By lorry", "km", 0)),
        Heading("Door to door", f"{currency}/t", 2),
    )
    columns = (
        Heading("Route"),
        Heading("Carrier"),
        *_MARKET,
        Heading("Length", "km", 0),
        Heading("Price", f"{currency}/t", 2),
        Heading("Rail", "t/year", 0),
        Heading("Revenue", f"{currency}/year", 0),
        *(journey if door_to_door else ()),
    )
    rows: list[Row] = []
    for index, offer in offers:
        facts, route = offer.facts, offer.facts.route
        tonnes = analysis.route_tonnes[route.id]
        row: Row = (route.id, names.carrier(route.carrier), *_market(analysis, index))
        row += (facts.km, facts.price, tonnes, tonnes * facts.price)
        if door_to_door:
            row += (names.node(facts.start), names.node(facts.end), offer.lorry_km, offer.price)
        rows.append(row)
    total = total_row(columns, rows, dict.fromkeys(("Length", "Price", "By lorry", "Door to door")))
    return ResultTable("routes", "Routes", columns, rows, total)


def why_table(analysis: Analysis, *, in_full: bool = True) -> ResultTable:
    columns = (
        *_MARKET,
        Heading("No limits", "t/year", 0),
        Heading("Rail", "t/year", 0),
        Heading("Held back", "t/year", 0),
        Heading("Cause"),
        *([Heading("Explanation")] if in_full else []),
    )
    rows: list[Row] = [
        (
            *_market(analysis, index),
            *(why.wanted_t, why.rail_t, why.wanted_t - why.rail_t, why.label),
            *([why.text] if in_full else []),
        )
        for index, why in enumerate(analysis.shared(Explainer).all)
    ]
    return ResultTable("why", "Why this share", columns, rows, total_row(columns, rows))


def held_back_table(analysis: Analysis) -> ResultTable:
    """The demand rows that get less than their shippers would choose, the most first."""
    table = why_table(analysis, in_full=False)
    short_t = (why.wanted_t - why.rail_t for why in analysis.shared(Explainer).all)
    ranked = sorted(zip(short_t, table.rows, strict=True), key=lambda pair: -pair[0])
    return replace(table, rows=[row for tonnes, row in ranked if tonnes >= 0.5], total=None)


def checks_table(analysis: Analysis) -> ResultTable:
    checks = {"disutility": disutility_check(analysis), "observed share": observed_check(analysis)}
    columns = (
        *_MARKET,
        Heading("Stated disutility", "", 3),
        Heading("Effective disutility", "", 3),
        Heading("Modelled rail share", "%", 1),
        Heading("Observed rail share", "%", 1),
    )
    rows: list[Row] = [
        (
            *_market(analysis, index),
            *(cell for check in checks.values() for cell in check.points.get(index, (None, None))),
        )
        for index in sorted({index for check in checks.values() for index in check.points})
    ]
    note = " ".join(
        f"R² for {name}: {analysis.numbers.plain(fit, 3)}."
        for name, check in checks.items()
        if (fit := check.r_squared) is not None
    )
    return ResultTable("checks", "Model checks", columns, rows, note=note)


def _market(analysis: Analysis, index: int) -> tuple[str, str, str]:
    row, names = analysis.scenario.demand[index], analysis.names
    return names.node(row.origin), names.node(row.destination), names.product(row.product)


def _split(tonnes: float, rail_t: float) -> tuple[Cell, ...]:
    return tonnes, rail_t, tonnes - rail_t, share_of(rail_t, tonnes)
