"""How strongly each product's shippers respond, beside what has been published."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ..._choice import Choice
from ..._scenario import Scenario
from ..._wording import listed
from .analysis import Analysis
from .table import Heading, ResultTable, Row, share_of

TO_RAIL_PRICE, TO_ROAD_PRICE = (-1.12, -0.07), (0.07, 1.03)
VALUES_OF_TIME = (0.14, 9.47)
"""In euros a tonne-hour."""
_SOURCES = (
    "Published, by product: −0.07 to −1.12 to rail cost and 0.07 to 1.03 to road cost (Jourquin "
    "2025, doi:10.1016/j.retrec.2025.101566); time is worth 0.14 to 9.47 € a tonne-hour (STraM, "
    "NTNU)."
)


@dataclass(frozen=True)
class Elasticities:
    """The per cent by which rail tonnes move for 1% more; None where no flow has a route."""

    rail_price: float | None
    road_price: float | None
    rail_time: float | None
    ignores_price: bool
    value_of_time: float | None
    """Of an hour by rail, per tonne."""


def product_elasticities(analysis: Analysis) -> dict[str, Elasticities]:
    """By product, of the logit on each flow's best route: limits only ever damp them."""
    flows = defaultdict(list)
    for choice in analysis.choices:
        flows[choice.demand.product].append(choice)
    return {p: _of(analysis.scenario, flows[p], p) for p in analysis.product_tonnes}


def _of(scenario: Scenario, flows: Sequence[Choice], product: str | None) -> Elasticities:
    slopes = {own: _slopes(scenario, own) for own in {flow.demand.product for flow in flows}}
    rail_t, moves = 0.0, [0.0, 0.0, 0.0]
    for flow in flows:
        if (best := flow.best_offer) and (tonnes := flow.unconstrained_rail_t):
            rail_t += tonnes
            undecided = tonnes * (1 - tonnes / flow.demand.tonnes)
            for place, amount in enumerate((-best.price, flow.road_price, -best.hours)):
                moves[place] += undecided * slopes[flow.demand.product][place] * amount
    rail, road, hours = slopes[product] if product else (1, 1, 0)
    to_rail, to_road, to_time = (share_of(move, rail_t) for move in moves)
    worth = hours / rail if hours and rail > 0 else None
    return Elasticities(to_rail, to_road, to_time, not (rail or road), worth)


def _slopes(scenario: Scenario, product: str) -> tuple[float, float, float]:
    """What a unit of rail's price, road's price and rail's time weighs against that mode."""
    total: dict[tuple[str, str], float] = defaultdict(float)
    for row in scenario.coefficients:
        if product in (row.products or (product,)):
            total[row.mode, row.attribute] += row.value
    shipment_t, difference = scenario.settings.shipment_t, total["rail", "price_difference"]
    return (
        shipment_t * (total["rail", "price"] + difference),
        shipment_t * (total["road", "price"] + difference)
        + (total["road", "road_price"] - total["rail", "road_price"]),
        total["rail", "hours"],
    )


def _doubts(own: Elasticities, currency: str) -> list[str]:
    if own.ignores_price:
        return ["ignores price"]
    found = []
    for mode, value, (low, high) in (
        ("rail", own.rail_price, TO_RAIL_PRICE),
        ("road", own.road_price, TO_ROAD_PRICE),
    ):
        if value is not None and not low <= round(value, 2) <= high:
            strong = abs(value) > max(abs(low), abs(high))
            wrong = value * high < 0
            how = "the wrong way" if wrong else "too strongly" if strong else "too weakly"
            found.append(f"responds to {mode} price {how}")
    low, high = VALUES_OF_TIME
    if own.value_of_time is not None and currency == "€" and not low <= own.value_of_time <= high:
        found.append(f"values time too {'little' if own.value_of_time < low else 'much'}")
    return found


def elasticity_warnings(analysis: Analysis) -> list[str]:
    names = defaultdict(list)
    for product, own in analysis.shared(product_elasticities).items():
        for doubt in _doubts(own, analysis.scenario.settings.currency):
            names[doubt].append(analysis.names.product(product))
    return [
        f"{listed(products)}: {doubt}, so no charge, fee or subsidy moves it."
        if doubt == "ignores price"
        else f"{listed(products)}: {doubt}, judged by the published range."
        for doubt, products in names.items()
    ]


def elasticities_table(analysis: Analysis) -> ResultTable:
    currency = analysis.scenario.settings.currency

    def row(name: str, own: Elasticities, check: str) -> Row:
        return name, own.rail_price, own.road_price, own.rail_time, own.value_of_time, check

    rows = [
        row(analysis.names.product(product), own, "; ".join(_doubts(own, currency)) or fine)
        for product, own in analysis.shared(product_elasticities).items()
        for fine in ["no rail route" if own.rail_price is None else "within the range"]
    ]
    columns = [
        Heading("Product"),
        Heading("To rail price", "published −0.07 to −1.12", 2),
        Heading("To road price", "published 0.07 to 1.03", 2),
        Heading("To rail time", decimals=2),
        Heading("Value of time", f"{currency}/t-h", 2),
        Heading("Check"),
    ]
    meaning = (
        "The per cent by which shippers' demand for rail moves when that rises by 1%, door to "
        "door and before limits."
    )
    note = "\n".join(
        [*(f"Warning. {text}" for text in elasticity_warnings(analysis)), f"{meaning} {_SOURCES}"]
    )
    total = row("All products", _of(analysis.scenario, analysis.choices, None), "")
    return ResultTable("elasticities", "Elasticities", columns, rows, total, note)
