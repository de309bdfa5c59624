"""A scenario as arrays: the network, the routes that can carry something, and the objective.

The objective here is (21) less its all-road value: Σ_r (u_r − ũ) h_r + Σ_ω entropy(rail tonnes).
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._choice import choices
from .._scenario import Scenario
from .chains import Chain, Chains, chains_of
from .convexity import entropy, least_value
from .network import Network
from .program import Floats, Indexes, Keys, dot, keys_of, least, named, sums

_ROWS_A_CHECK = 5000


@dataclass(frozen=True, eq=False)
class Model:
    """An offer is a route that can carry its demand row, and a market is a row with an offer.

    A step is an offer on one of its legs. Offers stand in the order of their markets, and steps
    in the order of travel.
    """

    scenario: Scenario
    network: Network
    all_road: float
    market_row: Indexes
    market_product: Indexes
    market_keys: Keys
    tonnes: Floats
    routes: list[str]
    offer_market: Indexes
    offer_keys: Keys
    handicap: Floats
    """An offer's disutility less the road's."""
    price: Floats
    """What its carrier earns on a tonne."""
    step_offer: Indexes
    step_leg: Indexes

    @cached_property
    def first_step(self) -> Indexes:
        """By offer, with one more at the end."""
        return np.searchsorted(self.step_offer, np.arange(len(self.routes) + 1))

    @cached_property
    def chains(self) -> Chains:
        return chains_of(self.network)

    @cached_property
    def route_chains(self) -> list[Chain]:
        """The through trains that follow a route: the likeliest to be of use."""
        return self.chains.along(self.step_leg, self.first_step)

    @cached_property
    def offer_owner(self) -> Indexes:
        return self.network.owner[self.step_leg[self.first_step[:-1]]]

    @cached_property
    def best_handicap(self) -> Floats:
        return self.best_of(self.handicap)

    @cached_property
    def unconstrained_bound(self) -> float:
        return float(least_value(self.best_handicap, self.tonnes).sum())

    def best_of(self, handicaps: Floats) -> Floats:
        return least(self.offer_market, handicaps, len(self.tonnes))

    def rail_tonnes(self, x: Floats) -> Floats:
        """By market. The offers' tonnes are the first columns of every formulation."""
        return sums(self.offer_market, x[: len(self.routes)], len(self.tonnes))

    def objective(self, x: Floats) -> float:
        linear = dot(self.handicap, x[: len(self.routes)])
        return float(linear + entropy(self.rail_tonnes(x), self.tonnes).sum())


def build_model(scenario: Scenario, check: Callable[[], object] = lambda: None) -> Model:
    """``check`` is called often, and may raise to give up."""
    network = Network(scenario)
    check()
    product_at = {product.id: n for n, product in enumerate(scenario.products)}
    carries = (network.fits @ (network.load_t.T > 0)).tolist()
    products = frozenset(range(len(product_at)))
    goods = [frozenset(p for p in products if on_leg[p]) for on_leg in carries]
    paths: dict[tuple[tuple[str, str], ...], tuple[list[int], frozenset[int], int]] = {}

    def path_over(named_legs: tuple[tuple[str, str], ...]) -> tuple[list[int], frozenset[int], int]:
        """Its legs, the products that they can all carry, and its key."""
        legs = [network.leg_at[key] for key in named_legs if key in network.leg_at]
        usable = products if len(legs) == len(named_legs) else frozenset()
        key = hash(network.leg_keys[legs].tobytes())
        paths[named_legs] = legs, usable.intersection(*(goods[leg] for leg in legs)), key
        return paths[named_legs]

    all_road, routes, found, step_leg = 0.0, [], [], []
    for row, choice in enumerate(choices(scenario)):
        if row % _ROWS_A_CHECK == 0:
            check()
        demand, road = choice.demand, choice.road_disutility
        all_road += road * demand.tonnes
        for offer in choice.offers if demand.tonnes > 0 else ():
            facts = offer.facts
            legs, usable, key = paths.get(facts.legs) or path_over(facts.legs)
            if product_at[demand.product] in usable:
                routes.append(facts.route.id)
                found.append((row, len(legs), key, offer.disutility - road, facts.price))
                step_leg += legs
    fields = [("row", np.intp), ("legs", np.intp), ("key", np.int64), ("u", float), ("p", float)]
    offers = np.array(found, dtype=fields)
    market_row, offer_market = np.unique(offers["row"], return_inverse=True)
    rows = [scenario.demand[row] for row in market_row.tolist()]
    market_keys = keys_of((row.origin, row.destination, row.product) for row in rows)
    return Model(
        scenario=scenario,
        network=network,
        all_road=all_road,
        market_row=market_row,
        market_product=np.array([product_at[row.product] for row in rows], dtype=np.intp),
        market_keys=market_keys,
        tonnes=np.array([row.tonnes for row in rows], dtype=float),
        routes=routes,
        offer_market=offer_market,
        offer_keys=named("offer", market_keys[offer_market], offers["key"].astype(np.uint64)),
        handicap=offers["u"].copy(),
        price=offers["p"].copy(),
        step_offer=np.repeat(np.arange(len(routes)), offers["legs"]),
        step_leg=np.array(step_leg, dtype=np.intp),
    )
