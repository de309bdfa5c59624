"""What shippers did, and what they could choose from."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..._choice import choices, rail_attribute, road_attribute
from ..._scenario import Scenario, errors_among, validate
from ..._services import Designer
from .terms import Term

Numbers = NDArray[np.float64]


@dataclass(frozen=True, kw_only=True, eq=False)
class Observations:
    """A row is one choice or one flow. It has one rail offer or several, which are adjacent."""

    rail: Numbers
    road: Numbers
    products: tuple[str, ...]
    """By row; blank where unknown."""
    trips: tuple[tuple[str, str], ...] = ()
    """By row, its origin and destination, where known."""
    offer_rows: NDArray[np.intp]
    attribute: Callable[[str, str], Numbers]
    """``attribute(mode, name)``, by offer."""
    are_choices: bool
    """Each row is one independent decision, not a number of tonnes."""
    notes: tuple[str, ...] = ()
    """What was left out."""

    def against_rail(self, term: Term) -> Numbers:
        """What one unit of the term's coefficient adds to rail's disutility less road's."""
        signs = {"rail": 1.0, "road": -1.0}
        amounts = np.zeros(len(self.offer_rows))
        for mode in term.modes:
            amounts += signs[mode] * self.attribute(mode, term.attribute)
        if term.products:
            amounts *= np.isin(self.products, term.products)[self.offer_rows]
        return amounts


def observed_demand(scenario: Scenario) -> Observations:
    """The demand rows that have observed rail tonnes and a rail route."""
    faulty = False
    if scenario.settings.services == "automatic":
        wanted = any(row.observed_rail_t is not None for row in scenario.demand)
        faulty = wanted and bool(errors_among(validate(scenario)))
        scenario = Designer(scenario).served if wanted and not faulty else scenario
    observed = [c for c in choices(scenario) if c.demand.observed_rail_t is not None]
    possible = [c for c in observed if 0 <= (c.demand.observed_rail_t or 0) <= c.demand.tonnes]
    carried = [c for c in possible if c.demand.tonnes > 0]
    usable = [c for c in carried if c.offers]
    # The route that is best today comes first, and the search starts from it.
    offers = [
        (c.demand, offer.facts)
        for c in usable
        for offer in sorted(c.offers, key=lambda offer: offer.disutility)
    ]
    known: dict[tuple[str, str], Numbers] = {}

    def attribute(mode: str, name: str) -> Numbers:
        if (mode, name) not in known:
            known[mode, name] = np.array(
                [rail_attribute(scenario, row, facts, name) for row, facts in offers]
                if mode == "rail"
                else [road_attribute(scenario, row, name) for row, _ in offers]
            )
        return known[mode, name]

    no_route = "no rail route" + (" while the scenario has errors" if faulty else "")
    left_out = {
        "no observed rail tonnes": len(scenario.demand) - len(observed),
        "observed rail tonnes below 0 or above their total": len(observed) - len(possible),
        "no tonnes": len(possible) - len(carried),
        no_route: len(carried) - len(usable),
    }
    rail = np.array([c.demand.observed_rail_t for c in usable], dtype=float)
    return Observations(
        rail=rail,
        road=np.array([c.demand.tonnes for c in usable], dtype=float) - rail,
        products=tuple(c.demand.product for c in usable),
        trips=tuple((c.demand.origin, c.demand.destination) for c in usable),
        offer_rows=np.repeat(np.arange(len(usable)), [len(c.offers) for c in usable]),
        attribute=attribute,
        are_choices=False,
        notes=tuple(
            f"Demand rows left out for having {why}: {count}."
            for why, count in left_out.items()
            if count
        ),
    )
