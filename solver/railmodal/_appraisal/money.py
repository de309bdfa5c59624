"""How disutility turns into money, and the variants for which it does not."""

from collections.abc import Iterator
from dataclasses import dataclass

from .._scenario import TABLES, Finding, Scenario, Settings, rows_by_key
from .._wording import Names, listed

_SHARED_SETTINGS = (
    *("year", "appraisal_years", "discount_rate", "carbon_value"),
    *("shipment_t", "robustness_rail", "robustness_road"),
)


@dataclass(frozen=True)
class PriceWeights:
    """A product's disutility of one unit of money per tonne."""

    rail: float
    road: float
    difference: float
    stated: float
    """From the products table; it plays no part in the choice."""

    @property
    def modelled(self) -> float:
        return self.rail + self.difference or self.road

    @property
    def money(self) -> float:
        return self.modelled or self.stated


def price_weights(scenario: Scenario) -> dict[str, PriceWeights]:
    def weight(product: str, mode: str, attribute: str) -> float:
        return scenario.settings.shipment_t * sum(
            c.value
            for c in scenario.coefficients
            if (c.mode, c.attribute) == (mode, attribute) and product in (c.products or (product,))
        )

    return {
        product.id: PriceWeights(
            weight(product.id, "rail", "price"),
            weight(product.id, "road", "price"),
            weight(product.id, "rail", "price_difference"),
            product.money_weight or 0.0,
        )
        for product in scenario.products
    }


def unpriced_products(scenario: Scenario) -> list[str]:
    """Those with demand whose shippers' gain cannot be put in money."""
    wanted = {row.product for row in scenario.demand if row.tonnes}
    return [
        p for p, weights in price_weights(scenario).items() if p in wanted and weights.money <= 0
    ]


def money_faults(scenario: Scenario) -> Iterator[Finding]:
    weights, names = price_weights(scenario), Names(scenario)
    unpriced = unpriced_products(scenario)
    if lacking := [names.product(p) for p in unpriced if not weights[p].money]:
        yield Finding(
            table="coefficients",
            cause=f"no price coefficient applies to {listed(lacking, 12)}, so what its shippers "
            "gain has no value in money",
            remedy="Add a coefficient of price or price_difference. To leave the forecast as it "
            "is, fill in money_weight in the products table instead.",
        )
    if perverse := [names.product(p) for p in unpriced if weights[p].money]:
        yield Finding(
            table="coefficients",
            cause=f"the price coefficient of {listed(perverse, 12)} is below 0, as if shippers "
            "liked to pay more",
            remedy="Give it a value above 0.",
        )


def comparison_faults(base: Scenario, variant: Scenario, name: str) -> Iterator[Finding]:
    """A benefit compares the same shippers, with the same goods, on the same terms."""
    changed = ["the demand"] if not _same_demand(base, variant) else []
    changed += [
        f"the {TABLES[table].label.lower()}"
        for table in ("growth", "carbon_values")
        if set(base.rows(table)) != set(variant.rows(table))
    ]
    if _tastes(base) != _tastes(variant):
        changed.append("the coefficients")
    for key in _SHARED_SETTINGS:
        if base.settings.cell(key) != variant.settings.cell(key):
            column = Settings.column(key)
            changed.append(f"the setting '{column.label if column else key}'")
    if changed:
        yield Finding(
            cause=f"{name} changes {listed(changed)}, so it has no benefit to appraise",
            remedy="Make that change in the base, or take it out of the variant.",
        )


def _same_demand(base: Scenario, variant: Scenario) -> bool:
    """Road prices, distances and times may differ."""

    def wanted(scenario: Scenario) -> dict[object, object]:
        rows = rows_by_key(scenario, "demand").items()
        return {k: (r.cell("tonnes"), r.cell("rail_pivot")) for k, r in rows if r.cell("tonnes")}

    return base.demand is variant.demand or wanted(base) == wanted(variant)


def _tastes(scenario: Scenario) -> set[object]:
    robust = scenario.settings.robustness_rail or scenario.settings.robustness_road
    return {
        *(
            (c.name, c.mode, c.attribute, c.products, c.value, robust and c.uncertain * c.deviation)
            for c in scenario.coefficients
        ),
        *((p.id, p.money_weight) for p in scenario.products if p.money_weight),
    }
