"""Why a change moves no tonne.

Goods move only if shippers get another offer, or if a limit that holds them back gives way. Each
function takes one kind of change, and says only what it has found in the two answers.
"""

from collections.abc import Iterator

from ..._result import DemandSplit
from ..._scenario import Demand, Key, Scenario
from ..._wording import listed
from ..causes import Explainer
from ..figures import Analysis
from .edits import SETTINGS, Edits
from .movements import LEAST_SHIFT_T, Difference, differences, wanted_by_flow
from .network_reasons import (
    closures,
    crowding_out,
    displaced_terminals,
    idle_tracks,
    limits,
    new_places,
    new_tracks,
    train_size,
)

_ROAD_PRICES = {
    "demand": "road_price",
    SETTINGS: "road_per_t road_per_tkm road_charge_per_tkm carbon_price",
}
_TARIFFS = {"carriers": "tariff_per_t tariff_per_tkm tariff_cost_factor"}
_RAIL_PRICES = _TARIFFS | {
    "routes": "price",
    "nodes": "handling_per_t",
    "access": "price_per_t",
    SETTINGS: "rail_subsidy_per_tkm access_per_t access_per_tkm carbon_price",
}
_COSTS = {
    "tracks": "fee_per_km fee_per_train max_train_length_m max_train_weight_t speed_kmh",
    "nodes": "formation_cost breakup_cost",
    "yard_costs": "formation_cost breakup_cost",
    "locomotives": "cost_per_km max_haul_t",
    "fleet": "cost_per_year",
    "loads": "load_t",
    "wagons": "length_m tare_t",
}
_RAIL_TIMES = {
    "tracks": "speed_kmh",
    "lines": "layover_h",
    "nodes": "handling_h",
    "access": "hours",
}
_TRAIN_SIZES = {
    "tracks": "max_train_length_m max_train_weight_t",
    "locomotives": "max_haul_t",
    "loads": "load_t",
    "wagons": "length_m tare_t",
}
_ROAD_TIMES = {"demand": "road_hours", SETTINGS: "road_speed_kmh"}
_ROBUSTNESS = {SETTINGS: "robustness_rail robustness_road"}

_Terms = tuple[tuple[str, str], ...]
"""Each a coefficient's mode and attribute."""
_RAIL_PRICE: _Terms = (("rail", "price"), ("rail", "price_difference"))
_ROAD_PRICE: _Terms = (("road", "price"), ("rail", "price_difference"))


def why_no_change(before: Analysis, after: Analysis, edits: Edits) -> list[str]:
    """Never empty."""
    if not edits:
        return ["The two scenarios differ in nothing that bears on the tonnes."]
    found = [
        *new_tracks(before, after, edits),
        *new_places(after, edits),
        *idle_tracks(before, after, edits),
        *limits(before, after, edits),
        *train_size(before, after, edits),
        *(ignored := dict(_ignored(after, edits))),
        *_fixed_prices(before, after, edits),
        *_room_for_any_train(before, after, edits),
        *_robustness(after, edits),
        *_wishes(before, after),
    ]
    if all(ignored.get(reason) is False for reason in found):
        found.append(_same_offers(before, after))
    return found


def reservations(before: Analysis, after: Analysis, edits: Edits) -> list[str]:
    """Where tonnes do move: the parts of the change that the scenario keeps from working."""
    return [
        *closures(before, after, edits),
        *displaced_terminals(before, after, edits),
        *crowding_out(before, after),
        *new_tracks(before, after, edits),
        *new_places(after, edits),
        *train_size(before, after, edits),
        *dict(_ignored(after, edits)),
        *_fixed_prices(before, after, edits),
    ]


def _ignored(after: Analysis, edits: Edits) -> Iterator[tuple[str, bool]]:
    """Each sentence with whether it holds for all products."""
    scenario = after.result.scenario
    via_costs = edits.touch(_COSTS) and _prices_follow_costs(scenario)
    kinds: list[tuple[bool, _Terms, str, str]] = [
        (edits.touch(_ROAD_PRICES), _ROAD_PRICE, "price", "the road's price"),
        (edits.touch(_RAIL_PRICES) or via_costs, _RAIL_PRICE, "price", "rail's price"),
        (edits.touch(_RAIL_TIMES), (("rail", "hours"),), "time", "how long rail takes"),
        (edits.touch(_ROAD_TIMES), (("road", "hours"),), "time", "how long the road takes"),
    ]
    ignored: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for touched, terms, kind, what in kinds:
        if touched and (products := _products_without(after, terms)):
            ignored.setdefault((kind, products), []).append(what)
    for (kind, products), whats in ignored.items():
        for_all = len(products) == len(after.product_tonnes)
        who = "shippers" if for_all else f"shippers of {listed(map(after.names.product, products))}"
        yield f"No {kind} coefficient: in this scenario {who} ignore {listed(whats)}.", for_all


def _products_without(analysis: Analysis, terms: _Terms) -> tuple[str, ...]:
    coefficients = analysis.result.scenario.coefficients
    own = [c for c in coefficients if (c.mode, c.attribute) in terms and c.value]
    return tuple(
        product
        for product in analysis.product_tonnes
        if not any(product in (c.products or (product,)) for c in own)
    )


def _prices_follow_costs(scenario: Scenario) -> bool:
    return any(c.tariff_cost_factor for c in scenario.carriers) and not _all_priced(scenario)


def _all_priced(scenario: Scenario) -> bool:
    listed_only = scenario.settings.services == "listed"
    return listed_only and all(route.price is not None for route in scenario.routes)


def _fixed_prices(before: Analysis, after: Analysis, edits: Edits) -> Iterator[str]:
    scenario = after.result.scenario
    if edits.touch(_TARIFFS) and _all_priced(scenario):
        yield "Every route has a price of its own, so the carriers' tariffs do not apply."
    if edits.touch({SETTINGS: "cost_markup"}):
        yield f"The cost mark-up does not enter prices. {_carriers_bear_it(before, after)}"
    elif edits.touch(_COSTS) and not _prices_follow_costs(scenario):
        cause = "every route has a price of its own"
        if not _all_priced(scenario):
            cause = "no carrier's tariff has a cost factor"
        yield f"Prices do not follow costs here: {cause}. {_carriers_bear_it(before, after)}"


def _carriers_bear_it(before: Analysis, after: Analysis) -> str:
    cost = Difference(*(sum(c.cost for c in a.result.carriers) for a in (before, after)))
    if abs(cost.change) < 1:
        return "The carriers' costs stay the same."
    amount = after.numbers.rough(abs(cost.change), after.scenario.settings.currency)
    return f"The carriers' costs {'rise' if cost.change > 0 else 'fall'} by {amount} a year."


def _room_for_any_train(before: Analysis, after: Analysis, edits: Edits) -> Iterator[str]:
    if edits.touch(_TRAIN_SIZES) and not before.result.prices and not after.result.prices:
        yield "No limit binds, so it does not matter how many trains the goods need."


def _robustness(after: Analysis, edits: Edits) -> Iterator[str]:
    coefficients = after.result.scenario.coefficients
    if edits.touch(_ROBUSTNESS) and not any(c.uncertain and c.deviation for c in coefficients):
        yield "No coefficient is marked as uncertain, so robustness has nothing to act on."


def _wishes(before: Analysis, after: Analysis) -> Iterator[str]:
    """Where shippers would choose otherwise, and still nothing moves."""
    found = differences(before, after, wanted_by_flow)
    change = sum(wish.after - wish.before for wish in found.values())
    if not any(abs(wish.after - wish.before) > 1e-9 * wish.before for wish in found.values()):
        return
    if abs(Difference(after.result.rail_t, after.result.rail_t + change).change) < LEAST_SHIFT_T:
        yield "What shippers would choose changes too little to show in the total."
        return
    amount = after.numbers.rough(abs(change), "t")
    yield (
        f"With no limits, shippers would send {amount} a year {'more' if change > 0 else 'less'} "
        "by rail, but they do not get all that they choose."
    )
    # The limit shows where shippers want the most.
    eager = after if change > 0 else before
    most = max(eager.shared(wanted_by_flow), key=lambda key: found[key].change * change)
    index = next(n for n, s in enumerate(eager.result.demand) if most == _flow(s))
    for cause in eager.shared(Explainer).demand(index).causes[:1]:
        yield f"For {eager.names.market(eager.scenario.demand[index])}: {cause.text}"


def _flow(row: Demand | DemandSplit) -> Key:
    return row.origin, row.destination, row.product


def _binding(analysis: Analysis) -> str:
    limits = list(dict.fromkeys(price.limit for price in analysis.result.prices))
    return analysis.names.limits(limits) if limits else ""


def _same_offers(before: Analysis, after: Analysis) -> str:
    if not after.routes:
        return "No carrier offers a route for this demand, before or after."
    same = "The change makes no flow's best rail offer more or less attractive against the road"
    if binding := _binding(after):
        return f"{same}, and rail is still held back by {binding}."
    if _binding(before):
        return f"{same}, and no limit binds after it."
    return f"{same}, and no limit binds before or after it."
