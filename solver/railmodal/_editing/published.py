"""Table G.4 of Rosell, Codina and Montero (2022), fitted to any list of products."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from .._files import fold
from .._scenario import Coefficient, Product, Scenario, add_column

CREDIT = (
    "Table G.4 of Rosell, Codina and Montero, European Journal of Operational Research (2022), "
    "doi:10.1016/j.ejor.2022.03.008"
)
SHIPMENT_T = 20.0
"""Their emissions are for two containers of 10 t."""
EXCEPTION_COLUMNS = ("od_decrease", "od_increase")
"""Demand columns that hold 1 for a flow where rail does unusually well, or unusually badly."""


@dataclass(frozen=True)
class Group:
    """A kind of goods in the paper."""

    name: str
    label: str
    words: tuple[str, ...]
    """Found in the id or name of a product of this kind."""
    constant: tuple[float, float, bool] | None
    """Its value, its deviation, and whether it is uncertain."""
    heeds_price: bool = True


REFERENCE = Group("steel", "Steel and iron, or other goods", ("steel", "iron"), None)
GROUPS = (
    Group("car parts", "Car parts", ("carpart", "autopart", "automot"), (-0.5919, 0.4172, True)),
    Group("grain", "Grain", ("grain", "cereal", "wheat"), (-0.9416, 0.9416, True)),
    Group("fruit", "Fruit and vegetables", ("fruit", "vegetable"), (1.3259, 0.3917, True)),
    Group("chemicals", "Chemicals", ("chemical",), (-0.3365, 0.2121, True), heeds_price=False),
    Group("vehicles", "Vehicles", ("vehicle", "cars"), (-4.727, 0.2198, False), heeds_price=False),
    REFERENCE,
)

_GENERAL = (
    ("intercept", "rail", "constant", 4.6549, 0.3139, False),
    ("road distance", "road", "distance_km", 0.0051, 0.0015, True),
    ("rail distance", "rail", "distance_km", 0.0051, 0.0015, True),
    ("road emissions", "road", "co2", 0.0006, 0.0001, True),
    ("rail emissions", "rail", "co2", 0.0006, 0.0001, False),
)
_PRICE = ("price difference", "rail", "price_difference", 0.0009, 0.0006, True)
_EXCEPTIONS = (
    ("OD decrease", "rail", EXCEPTION_COLUMNS[0], -2.0661, 0.1378, False),
    ("OD increase", "rail", EXCEPTION_COLUMNS[1], 2.9888, 0.3321, False),
)


def likely_group(product: Product) -> Group:
    text = f"{fold(product.id)} {fold(product.name)}"
    return next((g for g in GROUPS if any(word in text for word in g.words)), REFERENCE)


def with_published_coefficients(
    scenario: Scenario, groups: Mapping[str, Group], *, exceptions: bool
) -> Scenario:
    """``groups`` says by product id which of the paper's goods each product is like."""
    coefficients = [*(_coefficient(*row) for row in _GENERAL), *_by_product(groups)]
    if exceptions:
        coefficients += (_coefficient(*row) for row in _EXCEPTIONS)
        for header in EXCEPTION_COLUMNS:
            scenario = add_column(scenario, "demand", header)
    return scenario.with_rows("coefficients", coefficients).with_settings(shipment_t=SHIPMENT_T)


def _by_product(groups: Mapping[str, Group]) -> Iterator[Coefficient]:
    priced = tuple(product for product, group in groups.items() if group.heeds_price)
    if len(priced) == len(groups):
        yield _coefficient(*_PRICE)
    elif priced:
        yield _coefficient(*_PRICE, products=priced)
    for group in GROUPS:
        products = tuple(product for product, like in groups.items() if like == group)
        if products and group.constant:
            yield _coefficient(group.name, "rail", "constant", *group.constant, products=products)


def _coefficient(
    name: str,
    mode: str,
    attribute: str,
    value: float,
    deviation: float,
    uncertain: bool,
    products: tuple[str, ...] = (),
) -> Coefficient:
    return Coefficient(
        name=name,
        mode=mode,
        attribute=attribute,
        products=products,
        value=value,
        deviation=deviation,
        uncertain=uncertain,
    )
