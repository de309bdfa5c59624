"""Estimates as a coefficients table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..._files import fold
from ..._scenario import Coefficient, Scenario
from .fit import Fit
from .terms import CONSTANT, Term, plain_terms


def adopt(scenario: Scenario, fit: Fit) -> Scenario:
    """Replaces the coefficients: any that stayed, like a pivot, would add to the fitted ones."""
    old = {(row.mode, row.attribute, frozenset(row.products)): row for row in scenario.coefficients}
    rows = []
    for estimate in fit.estimates:
        term = estimate.term
        for mode in term.modes:
            new = Coefficient(
                name=term.name, mode=mode, attribute=term.attribute, value=0, uncertain=True
            )
            row = old.get((mode, term.attribute, frozenset(term.products)), new)
            rows.append(
                replace(
                    row,
                    products=term.products,
                    value=_rounded(estimate.value, 9),
                    deviation=_rounded(estimate.deviation, 4),
                )
            )
    for product in _products_left_bare(scenario, fit):
        if value := rail_constant(scenario, product):
            rows.append(constant_row(scenario, product, value))
    if any(flow.rail_pivot for flow in scenario.demand):
        flows = [replace(flow, rail_pivot=0.0) for flow in scenario.demand]
        scenario = scenario.with_rows("demand", flows)
    return scenario.with_rows("coefficients", with_distinct_names(rows))


def _products_left_bare(scenario: Scenario, fit: Fit) -> list[str]:
    """Where all constants are by product, those never observed. They keep the one they had."""
    scopes = [estimate.term.products for estimate in fit.estimates if estimate.term.is_constant]
    if not scopes or not all(scopes):
        return []
    covered = set(fit.observations.products).union(*scopes)
    return [product.id for product in scenario.products if product.id not in covered]


def matching_attributes(scenario: Scenario, fit: Fit) -> dict[str, Term | None]:
    """For each attribute of an imported table, the scenario's of that name, if it has one."""
    known = {fold(term.attribute): term for term in plain_terms(scenario)}
    names = [estimate.term.attribute for estimate in fit.estimates]
    return {name: known.get(fold(name)) for name in names if name != CONSTANT}


def with_attributes(fit: Fit, attributes: Mapping[str, Term]) -> Fit:
    """The fit with an imported table's attributes standing for the scenario's."""

    def converted(term: Term) -> Term:
        own = attributes.get(term.attribute, term)
        return replace(term, attribute=own.attribute, modes=own.modes)

    return replace(fit, estimates=tuple(replace(e, term=converted(e.term)) for e in fit.estimates))


def rail_constant(scenario: Scenario, product: str) -> float:
    """All constants that apply to a product, as one against rail."""
    return sum(
        row.value if row.mode == "rail" else -row.value
        for row in scenario.coefficients
        if row.attribute == CONSTANT and product in (row.products or (product,))
    )


def constant_row(scenario: Scenario, product: str, value: float) -> Coefficient:
    return Coefficient(
        name=scenario.display_name("products", product),
        mode="rail",
        attribute=CONSTANT,
        products=(product,),
        value=_rounded(value, 9),
    )


def with_distinct_names(rows: Iterable[Coefficient]) -> list[Coefficient]:
    named: dict[tuple[str, str], Coefficient] = {}
    for row in rows:
        name, number = row.name, 1
        while (name, row.mode) in named:
            number += 1
            name = f"{row.name} {number}"
        named[name, row.mode] = replace(row, name=name)
    return list(named.values())


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")
