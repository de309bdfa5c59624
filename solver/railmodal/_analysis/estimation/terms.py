"""What can be estimated in a scenario, and what its coefficients table asks for."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..._scenario import Scenario

CONSTANT = "constant"
RAIL = ("rail",)
BOTH_MODES = ("rail", "road")

_BUILT_IN = (
    ("price difference", "price_difference", RAIL),
    ("price", "price", BOTH_MODES),
    ("time", "hours", BOTH_MODES),
    ("distance", "distance_km", BOTH_MODES),
    ("CO₂", "co2", BOTH_MODES),
    ("stops", "stops", RAIL),
)


@dataclass(frozen=True)
class Term:
    """One number to estimate. With both modes, rail and road share it."""

    name: str
    attribute: str
    modes: tuple[str, ...] = RAIL
    products: tuple[str, ...] = ()
    """Empty: all."""

    @property
    def is_constant(self) -> bool:
        return self.attribute == CONSTANT


COMMON_CONSTANT = Term(CONSTANT, CONSTANT)


def terms_on_offer(
    scenario: Scenario, products: Iterable[str], imported: Sequence[Term] | None = None
) -> tuple[list[Term], list[Term]]:
    """All that can be estimated for these observed products, and those to begin with."""
    observed = set(products)
    constants = [constant_for(scenario, (p.id,)) for p in scenario.products if p.id in observed]
    if imported is not None:
        return [*imported, COMMON_CONSTANT, *constants], [*imported, COMMON_CONSTANT]
    in_use = [t for t in terms_in_use(scenario) if not t.products or observed & set(t.products)]
    offered = dict.fromkeys([*plain_terms(scenario), COMMON_CONSTANT, *constants, *in_use])
    return list(offered), in_use or [COMMON_CONSTANT, plain_terms(scenario)[0]]


def plain_terms(scenario: Scenario) -> list[Term]:
    """Each built-in attribute and each further column of numbers, for all products."""
    terms = {attribute: Term(name, attribute, modes) for name, attribute, modes in _BUILT_IN}
    in_routes, in_demand = _number_columns(scenario, "routes"), _number_columns(scenario, "demand")
    for column in (*in_routes, *in_demand):
        # A column of demand alone is the same for both modes, so it can only count against one.
        modes = BOTH_MODES if column in in_routes and column in in_demand else RAIL
        if column != CONSTANT:
            terms.setdefault(column, Term(column, column, modes))
    return list(terms.values())


def terms_in_use(scenario: Scenario) -> list[Term]:
    """The coefficients table as terms; a rail row and a road row that are alike become one."""
    modes: dict[tuple[str, tuple[str, ...]], set[str]] = {}
    for row in scenario.coefficients:
        if row.attribute:
            modes.setdefault((row.attribute, row.products), set()).add(row.mode)
    plain = {term.attribute: term for term in plain_terms(scenario)}
    terms = []
    for (attribute, products), used in modes.items():
        if attribute == CONSTANT:
            terms.append(constant_for(scenario, products))
            continue
        usual = plain.get(attribute, Term(attribute, attribute))
        own = RAIL if usual.modes == RAIL else tuple(mode for mode in BOTH_MODES if mode in used)
        name = usual.name if own == usual.modes else f"{usual.name} by {' and '.join(own)}"
        suffix = f" ({_product_names(scenario, products)})" if products else ""
        terms.append(Term(name + suffix, attribute, own, products))
    return terms


def constant_for(scenario: Scenario, products: tuple[str, ...]) -> Term:
    return Term(_product_names(scenario, products) or CONSTANT, CONSTANT, RAIL, products)


def _product_names(scenario: Scenario, products: tuple[str, ...]) -> str:
    return ", ".join(scenario.display_name("products", product) for product in products)


def _number_columns(scenario: Scenario, table: str) -> list[str]:
    def holds_numbers(column: str) -> bool:
        cells = {row.extra.get(column, "") for row in scenario.rows(table)} - {""}
        try:
            return bool(cells) and all(math.isfinite(float(cell)) for cell in cells)
        except ValueError:
            return False

    return [column for column in scenario.extra_columns.get(table, ()) if holds_numbers(column)]
